"""The one owner of carrying goods: what fits, what a trip costs, and when it leaves and arrives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Self

from millpool.domain.model.records import Supplier
from millpool.domain.periods import Period
from millpool.domain.rules.docks import Dock
from millpool.domain.rules.money import CENT, EXACT, in_cents
from millpool.domain.units import TICKS_PER_HOUR, TICKS_PER_MINUTE, divide_up, to_micros


class Journey(NamedTuple):
    """The times of one trip, and its truck."""

    start: int  # Its departure, named as a lot's start is.
    arrival: int
    back: int
    truck: int


# For a truck and a journey's start and return: the end of other work that is in its way, if any.
Away = Callable[[int, int, int], int | None]


class Goods:
    """The room that an order's or a lot's goods take. A unit is one volume step."""

    def __init__(self, volume: Decimal, whole_amount: int, step: Decimal) -> None:
        self.whole_amount, self._step = whole_amount, step
        self.exact_units = Fraction(to_micros(volume), to_micros(step))
        self._numerator = self.exact_units.numerator
        self._denominator = self.exact_units.denominator * whole_amount

    def units(self, amount: int | None = None) -> int:
        """Rounded up, for a lot of this amount; for all the goods by default."""
        amount = self.whole_amount if amount is None else amount
        return divide_up(amount * self._numerator, self._denominator)

    def volume(self, amount: int) -> Decimal:
        return EXACT.multiply(self.units(amount), self._step)

    def amount_in(self, units: int, *, round_up: bool = False) -> int:
        if not self._numerator:
            return self.whole_amount
        amount, rest = divmod(units * self._denominator, self._numerator)
        return min(self.whole_amount, amount + bool(round_up and rest))


class Fleet:
    """What a supplier's modes share: its trucks, its dock, and the trips already booked."""

    def __init__(
        self, supplier: Supplier, step: Decimal, dock: Dock, booked: Mapping[int, Sequence[Period]]
    ) -> None:
        self._supplier, self.dock, self.booked = supplier, dock, booked
        self.trucks, self.capacity = supplier.trucks, supplier.truck_capacity
        self.units = to_micros(self.capacity) // to_micros(step)
        self.holding_per_tick = float(supplier.holding_per_hour) / TICKS_PER_HOUR  # For ranking.

    def fits(self, volume: Decimal) -> bool:
        return volume <= self.capacity

    def truckload(self, goods: Goods, *, round_up: bool = False) -> int:
        """The largest amount that one truck takes."""
        return goods.amount_in(self.units, round_up=round_up)

    def trips_for(self, volume: Decimal) -> Decimal:
        """In full trucks, with no rounding."""
        return volume / self.capacity

    def holding_cost(self, waited_ticks: int) -> Decimal:
        """For a finished lot that waits for its truck."""
        hourly = EXACT.multiply(max(0, waited_ticks), self._supplier.holding_per_hour)
        return in_cents(EXACT.divide(hourly, TICKS_PER_HOUR))

    def trip_cost(self, km: Decimal) -> Decimal:
        return in_cents(EXACT.multiply(km, self._supplier.freight_per_km))

    def to(self, dock: Dock, km: Decimal) -> "TransportMode":
        """A drive is rounded up to whole minutes."""
        minutes, rest = EXACT.divmod(km * 60, self._supplier.speed_kmh)
        drive_ticks = (int(minutes) + bool(rest)) * TICKS_PER_MINUTE
        return TransportMode(self, self.dock, dock, km, drive_ticks, self.trip_cost(km))

    def away_until(self, truck: int, start: int, back: int) -> int | None:
        for leaves, returns in self.booked.get(truck, ()):
            if start < returns and back > leaves:
                return returns
        return None


class TransportMode(NamedTuple):
    """One way from a supplier to another party. It has no journey once a dock stays closed."""

    fleet: Fleet
    sender_dock: Dock
    dock: Dock  # The receiver's.
    km: Decimal
    drive_ticks: int  # No goods are on the way for less.
    cost: Decimal  # Of one trip.

    @property
    def round_trip_ticks(self) -> int:
        return 2 * self.drive_ticks

    def freights(self, volumes: Sequence[Decimal]) -> list[Decimal]:
        """What each lot of one load pays."""
        return shared_by_volume(self.cost, volumes)

    def load_cost(self, waited_ticks: int = 0) -> float:
        """For ranking: a trip, and the holding of lots that have waited so long in all."""
        return float(self.cost) + self.fleet.holding_per_tick * waited_ticks

    def arriving(self, departure: int, arrival: int, truck: int) -> Journey:
        """It is there by `arrival`, unless the drive takes longer."""
        arrival = max(arrival, departure + self.drive_ticks)
        return Journey(departure, arrival, arrival + self.drive_ticks, truck)

    def leaving(self, departure: int, truck: int) -> Journey | None:
        """Goods that find the receiver's dock closed arrive when it opens."""
        arrival = self.dock.next_open(departure + self.drive_ticks)
        return None if arrival is None else self.arriving(departure, arrival, truck)

    def unhindered(self, ready: int, truck: int = 1) -> Journey | None:
        """A trip that only the two docks hold up."""
        departure = self.sender_dock.next_open(ready)
        return None if departure is None else self.leaving(departure, truck)

    def allows(self, journey: Journey) -> bool:
        """Whether a trip that is planned today could have these times and this truck."""
        soonest = self.unhindered(journey.start, journey.truck)
        if soonest is None or journey.truck > self.fleet.trucks:
            return False
        return soonest.start == journey.start and soonest.arrival <= journey.arrival

    def wait_at_receiver(self, journey: Journey) -> int:
        return journey.arrival - journey.start - self.drive_ticks

    def first_journey(self, ready: int, truck: int, away: Away) -> Journey | None:
        """The first that this truck can make between its other trips."""
        # Each turn passes one of those trips.
        while journey := self.unhindered(ready, truck):
            if (until := away(truck, journey.start, journey.back)) is None:
                break
            ready = until
        return journey

    def soonest(self, ready: int, trucks: Iterable[tuple[int, int]], away: Away) -> Journey | None:
        """Of trucks, each with its return: the first to leave, then the first at hand or named."""
        best, best_turn, earliest = None, (0, 0), (self.sender_dock.next_open(ready), ready)
        for truck, back in trucks:
            journey = self.first_journey(at_hand := max(ready, back), truck, away)
            if journey and (best is None or (journey.start, at_hand) < best_turn):
                best, best_turn = journey, (journey.start, at_hand)
            if best_turn == earliest:
                break
        return best

    def last_departure(self, arrival: int, at_latest: int | None = None) -> int:
        """By the docks alone, no trip that leaves after this arrives by `arrival`."""
        departure = self.dock.closed_after(arrival) - self.drive_ticks
        departure = departure if at_latest is None else min(departure, at_latest)
        return self.sender_dock.closed_after(departure)

    def last_free_departure(self, arrival: int) -> int:
        """The same, on a truck that no booked trip keeps away."""
        departure, booked = self.last_departure(arrival), self.fleet.booked
        if len(booked) < self.fleet.trucks:
            return departure
        return max(self._last_gap(periods, departure) for periods in booked.values())

    def _last_gap(self, booked: Sequence[Period], departure: int) -> int:
        for start, end in reversed(booked):
            if departure < end and departure + self.round_trip_ticks > start:
                departure = start - self.round_trip_ticks
        return departure


class Yard:
    """One supplier's trucks, as a plan sends them out in turn."""

    def __init__(self, returns: Mapping[int, int] | None = None) -> None:
        self._returns = dict(returns or {})

    def copy(self) -> Self:
        return type(self)(self._returns)

    def next_journey(self, mode: TransportMode, ready: int) -> Journey | None:
        trucks = ((n, self._returns.get(n, 0)) for n in range(1, mode.fleet.trucks + 1))
        return mode.soonest(ready, trucks, mode.fleet.away_until)

    def dispatch(self, mode: TransportMode, ready: int) -> Journey | None:
        if journey := self.next_journey(mode, ready):
            self._returns[journey.truck] = journey.back
        return journey


def shared_by_volume(cost: Decimal, volumes: Sequence[Decimal]) -> list[Decimal]:
    """Split a trip's cost into whole cents that add up to it, by largest remainder."""
    weights = volumes if any(volumes) else [Decimal(1)] * len(volumes)
    total = sum(weights, Decimal(0))
    parts = [EXACT.divmod(EXACT.multiply(cost * 100, weight), total) for weight in weights]
    spare_cents = int(cost * 100 - sum(whole for whole, _ in parts))
    favoured = set(sorted(range(len(parts)), key=lambda index: -parts[index][1])[:spare_cents])
    return [(whole + (index in favoured)) * CENT for index, (whole, _) in enumerate(parts)]
