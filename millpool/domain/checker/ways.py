"""One way from a shop to another party: when goods can leave and arrive, and at what price."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from millpool.domain.checker.calendars import minute_of
from millpool.domain.checker.rounding import Exact, in_cents, rounded_up
from millpool.domain.checker.timetables import OpeningHours, WorkingDays
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.records import Supplier
from millpool.domain.units import TICKS_PER_MINUTE, ZERO

# A sender and a carrier may have no day in common, so the look for one must end.
_MOST_DAYS_TRIED = 3_660


@dataclass(frozen=True)
class Way:
    """By a carrier, or else by the sender's own truck. `km` is None where it is not known."""

    sender: Supplier
    carrier: Carrier | None
    km: Decimal | None
    loading: OpeningHours
    unloading: OpeningHours
    days: WorkingDays

    @property
    def lacks_a_distance(self) -> bool:
        firm = self.carrier
        counts_km = firm is None or firm.speed_kmh or firm.price_per_km or firm.most_km
        return self.km is None and bool(counts_km)

    @property
    def counts_kg(self) -> bool:
        return self.carrier is not None and bool(self.carrier.price_per_kg or self.carrier.most_kg)

    @property
    def network(self) -> Carrier | None:
        """Its carrier, if that keeps to a timetable and does not drive straight there."""
        return self.carrier if self.carrier and self.carrier.transit_days else None

    @cached_property
    def drive_ticks(self) -> int:
        """One way. A network's trip has none."""
        speed = (self.carrier or self.sender).speed_kmh
        minutes = rounded_up(Decimal(1), 60, self.km or 0, 1 / Fraction(speed)) if speed else 0
        return int(minutes) * TICKS_PER_MINUTE

    def cost(self, kg: Exact = 0) -> Decimal:
        km, firm = self.km or ZERO, self.carrier
        if firm is None:
            return in_cents(km, self.sender.freight_per_km or 0)
        by_weight = Fraction(firm.price_per_kg) * Fraction(kg)
        charged = (
            Fraction(firm.base_charge) + by_weight + Fraction(firm.price_per_km) * Fraction(km)
        )
        return in_cents(max(charged, Fraction(firm.minimum_charge)))

    def next_departure(self, moment: int) -> int | None:
        """The first from this moment on, however many trucks are away."""
        if self.carrier is None:
            return self.loading.opens(moment)
        for _ in range(_MOST_DAYS_TRIED):
            if (leaves := self._loads(moment)) is None:
                return None
            day, _ = self.loading.local(leaves)
            if day in self.days:
                return leaves
            if (working := self.days.after(day)) is None:
                return None
            moment = self.loading.at(working, 0)
        return None

    def _loads(self, moment: int) -> int | None:
        """When the sender can next hand goods over, whether or not its carrier works then."""
        if self.network is None:
            return self.loading.opens(moment)
        clock = minute_of(self.network.pickup) * TICKS_PER_MINUTE
        today, _ = self.loading.local(moment)
        if today in self.loading.days and (pickup := self.loading.at(today, clock)) >= moment:
            return pickup
        day = self.loading.days.after(today)
        return None if day is None else self.loading.at(day, clock)

    def at_the_gate(self, departure: int) -> int | None:
        """When the goods reach the receiver, whose dock may be closed."""
        if self.network is None:
            return departure + self.drive_ticks
        day = self.days.after(self.loading.local(departure)[0], self.network.transit_days or 1)
        clock = minute_of(self.network.drop_off) * TICKS_PER_MINUTE
        # Eastwards over the date line, the next day's drop-off can come before the pickup.
        return None if day is None else max(departure, self.unloading.at(day, clock))

    def arrival(self, departure: int) -> int | None:
        reached = self.at_the_gate(departure)
        return None if reached is None else self.unloading.opens(reached)
