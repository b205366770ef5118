"""What one trip takes, what it costs, and how its lots share that."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.rules.money import CENT, EXACT, in_cents
from millpool.domain.rules.transport.goods import Goods, Loaded, load_of
from millpool.domain.units import MICRO, ZERO, to_micros

# More units or milligrams than any load has, and small enough to add to in 64 bits.
NO_LIMIT = 2**60


class Tariff(NamedTuple):
    """The limits and the price of a trip on one route. A truck's counts volume alone."""

    fixed: Decimal
    per_kg: Decimal = ZERO
    minimum: Decimal = ZERO
    most_volume: Decimal | None = None
    most_units: int = NO_LIMIT  # The same in volume steps.
    most_weight: int = NO_LIMIT  # In milligrams.

    @property
    def counts_weight(self) -> bool:
        """Then it takes no goods of unknown weight."""
        return bool(self.per_kg) or self.most_weight < NO_LIMIT

    def takes(self, load: Loaded) -> bool:
        if self.most_volume is not None and load.volume > self.most_volume:
            return False
        if load.weight_kg is None:
            return not self.counts_weight
        return to_micros(load.weight_kg) <= self.most_weight

    def accepts(self, goods: Goods) -> bool:
        """Whether all that it counts is known of them."""
        return goods.whole_weight is not None or not self.counts_weight

    def lots_held(self, goods: Goods, amounts: Sequence[int]) -> int:
        """How many of these lots, from the first on, go on one trip. It must accept the goods."""
        # The weight is scaled by the whole amount, so that no share of it is rounded.
        units, weight = self.most_units, self.most_weight * goods.whole_amount
        for count, own in enumerate(amounts):
            units, weight = units - goods.units(own), weight - own * (goods.whole_weight or 0)
            if units < 0 or weight < 0:
                return count
        return len(amounts)

    def trips_for(self, load: Loaded) -> Decimal:
        """How many it would fill, if it could be cut anywhere."""
        by_volume = load.volume / self.most_volume if self.most_volume else ZERO
        return max(by_volume, (load.weight_kg or ZERO) * MICRO / self.most_weight)

    def full_load(self, goods: Goods, *, round_up: bool = False) -> int:
        """The largest amount that one trip takes."""
        amount = goods.amount_in(self.most_units, round_up=round_up)
        if not self.counts_weight:
            return amount
        if goods.whole_weight is None:
            return 0
        return min(amount, goods.amount_weighing(self.most_weight, round_up=round_up))

    def cost(self, load: Loaded) -> Decimal:
        price = EXACT.fma(self.per_kg, load.weight_kg or ZERO, self.fixed)
        return in_cents(max(self.minimum, price))

    def rough_cost(self, weight: int) -> float:
        """For ranking, of so many milligrams."""
        return max(float(self.minimum), float(self.fixed) + float(self.per_kg) * weight / MICRO)

    def rough_freight(self, load: Loaded) -> float:
        """For ranking: of as many like trips as it would fill, and at least one."""
        trips = max(1.0, float(self.trips_for(load)))
        return trips * self.rough_cost(int(to_micros(load.weight_kg or 0) / trips))

    def shares(self, cost: Decimal, lots: Sequence[Loaded]) -> list[Decimal]:
        """What each lot pays of a trip's cost: by weight where that counts, or else by volume."""
        if self.counts_weight:
            return shared_by_volume(cost, [lot.weight_kg or ZERO for lot in lots])
        return shared_by_volume(cost, [lot.volume for lot in lots])

    def freights(self, lots: Sequence[Loaded]) -> list[Decimal]:
        """What each lot of one load pays."""
        return self.shares(self.cost(load_of(lots)), lots)


def shared_by_volume(cost: Decimal, volumes: Sequence[Decimal]) -> list[Decimal]:
    """Split a trip's cost into whole cents that add up to it, by largest remainder."""
    weights = volumes if any(volumes) else [Decimal(1)] * len(volumes)
    total = sum(weights, Decimal(0))
    parts = [EXACT.divmod(EXACT.multiply(cost * 100, weight), total) for weight in weights]
    spare_cents = int(cost * 100 - sum(whole for whole, _ in parts))
    favoured = set(sorted(range(len(parts)), key=lambda index: -parts[index][1])[:spare_cents])
    return [(whole + (index in favoured)) * CENT for index, (whole, _) in enumerate(parts)]
