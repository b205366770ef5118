"""A supplier's own trucks."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from millpool.domain.model.records import Supplier
from millpool.domain.periods import Period
from millpool.domain.rules.docks import Dock
from millpool.domain.rules.money import EXACT, in_cents
from millpool.domain.rules.transport.tariffs import Tariff
from millpool.domain.units import TICKS_PER_HOUR, TICKS_PER_MINUTE, ZERO, to_micros


def drive_ticks(km: Decimal, speed_kmh: Decimal) -> int:
    """A drive is rounded up to whole minutes."""
    minutes, rest = EXACT.divmod(km * 60, speed_kmh)
    return (int(minutes) + bool(rest)) * TICKS_PER_MINUTE


class Fleet:
    """What a supplier's modes share: its dock, its trucks if it has any, and their booked trips."""

    def __init__(
        self, supplier: Supplier, step: Decimal, dock: Dock, booked: Mapping[int, Sequence[Period]]
    ) -> None:
        self._supplier, self.dock, self.booked = supplier, dock, booked
        self.trucks = supplier.trucks
        self.capacity = (supplier.truck_capacity or ZERO) if self.trucks else ZERO
        self.units = to_micros(self.capacity) // to_micros(step)
        self.holding_per_tick = float(supplier.holding_per_hour) / TICKS_PER_HOUR  # For ranking.

    def holding_cost(self, waited_ticks: int) -> Decimal:
        """For a finished lot that waits for its trip."""
        hourly = EXACT.multiply(max(0, waited_ticks), self._supplier.holding_per_hour)
        return in_cents(EXACT.divide(hourly, TICKS_PER_HOUR))

    def tariff(self, km: Decimal) -> Tariff:
        price = in_cents(EXACT.multiply(km, self._supplier.freight_per_km or ZERO))
        return Tariff(price, most_volume=self.capacity, most_units=self.units)

    def drive_ticks(self, km: Decimal) -> int | None:
        """None where it has no truck."""
        speed = self._supplier.speed_kmh
        return drive_ticks(km, speed) if self.trucks and speed else None

    def away_until(self, truck: int, start: int, back: int) -> int | None:
        for leaves, returns in self.booked.get(truck, ()):
            if start < returns and back > leaves:
                return returns
        return None
