"""One order's goods between two parties: the ways that are open to them, and the choice of one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from millpool.domain.rules.transport.goods import Goods
from millpool.domain.rules.transport.modes import Journey, TransportMode, Yard


class Shipment(NamedTuple):
    """One trip of a leg, and its rough cost with the holding of its lots."""

    way: TransportMode
    journey: Journey
    cost: float


class Leg:
    """A delivery or a transfer of one order's goods. With no `ways`, there can be none."""

    def __init__(self, modes: Iterable[TransportMode], goods: Goods, earliest: int = 0) -> None:
        self.ways = [mode for mode in modes if mode.serves(goods)]
        self._goods, self._earliest = goods, earliest

    def taking(self, amount: int, *, round_up: bool = False) -> list[TransportMode]:
        """The ways on which a lot of this amount fits."""
        goods = self._goods
        return [w for w in self.ways if w.tariff.full_load(goods, round_up=round_up) >= amount]

    def journey(self, way: TransportMode, ready: int, yard: Yard | None = None) -> Journey | None:
        """The next that does not arrive too soon. With no yard, no other trip is in its way."""
        if self._earliest:
            ready = max(ready, way.held_until(self._earliest))
        return way.unhindered(ready) if yard is None else yard.next_journey(way, ready)

    def last_departure(self, way: TransportMode, due: int) -> int:
        """No trip that leaves later is there by then. It is 0 if all that are come too soon."""
        departure = way.last_free_departure(due)
        return 0 if self._earliest and departure < way.held_until(self._earliest) else departure

    def send(
        self, yard: Yard, amounts: Sequence[int], releases: Sequence[int], due: int
    ) -> Shipment | None:
        """Dispatch these lots together, by the cheapest way that takes them and is in time."""
        weight, ready, best = self._goods.weight(sum(amounts)), max(releases), None
        for way in self.ways:
            is_dearer = best is not None and way.load_cost(weight) >= best.cost
            if is_dearer or way.tariff.lots_held(self._goods, amounts) < len(amounts):
                continue
            if (journey := self.journey(way, ready, yard)) and journey.arrival <= due:
                cost = way.load_cost(weight, len(releases) * journey.start - sum(releases))
                if best is None or cost < best.cost:
                    best = Shipment(way, journey, cost)
        if best:
            yard.send_out(best.journey)
        return best
