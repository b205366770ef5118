"""One way from a shop to another party, by its own truck or by a carrier, and its journeys."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, Self

from millpool.domain.periods import Period
from millpool.domain.rules.docks import FURTHEST_LOOK_BACK, Dock
from millpool.domain.rules.transport.carriers import Network
from millpool.domain.rules.transport.goods import Goods
from millpool.domain.rules.transport.tariffs import Tariff
from millpool.domain.rules.transport.trucks import Fleet
from millpool.domain.units import END_OF_TIME, TICKS_PER_MINUTE


class Journey(NamedTuple):
    """The times of one trip, and its truck. A carrier takes none, and is `back` on arrival."""

    start: int  # Its departure, named as a lot's start is.
    arrival: int
    back: int
    truck: int | None


# For a truck and a journey's start and return: the end of other work that is in its way, if any.
Away = Callable[[int, int, int], int | None]


def gate_opens(dock: Dock, earliest: int) -> int:
    """Goods that reach a receiver from then on arrive at `earliest` or later."""
    return min(earliest, dock.closed_after(earliest - 1) + TICKS_PER_MINUTE)


class TransportMode(NamedTuple):
    """One way from a supplier to another party. It has no journey once a dock stays closed."""

    fleet: Fleet  # The sender's.
    network: Network | None  # With none, it takes one of the fleet's trucks.
    departures: Dock  # The sender's dock, or the carrier's timetable there.
    dock: Dock  # The receiver's.
    km: Decimal | None
    drive_ticks: int  # No goods are on the way for less.
    tariff: Tariff

    @property
    def carrier(self) -> str | None:
        return None if self.network is None else self.network.id

    @property
    def round_trip_ticks(self) -> int:
        """The least for which a trip keeps a truck from the next."""
        return 0 if self.network else 2 * self.drive_ticks

    def serves(self, goods: Goods) -> bool:
        """A carrier does not if it lacks their weight, or works on none of the sender's days."""
        if self.network is None:
            return True
        return self.tariff.accepts(goods) and self.departures.next_open(0) is not None

    def load_cost(self, weight: int = 0, waited_ticks: int = 0) -> float:
        """For ranking: a trip, and the holding of lots that have waited so long in all."""
        return self.tariff.rough_cost(weight) + self.fleet.holding_per_tick * waited_ticks

    def arriving(self, departure: int, arrival: int, truck: int | None) -> Journey:
        """It is there by `arrival`, unless the drive takes longer."""
        arrival = max(arrival, departure + self.drive_ticks)
        if self.network:
            return Journey(departure, arrival, arrival, None)
        return Journey(departure, arrival, arrival + self.drive_ticks, truck)

    def leaving(self, departure: int, truck: int | None) -> Journey | None:
        """Goods that find the receiver's dock closed arrive when it opens."""
        there = self.departures.end_of(departure) + self.drive_ticks
        arrival = None if self.network and there >= END_OF_TIME else self.dock.next_open(there)
        return None if arrival is None else self.arriving(departure, arrival, truck)

    def unhindered(self, ready: int, truck: int | None = 1) -> Journey | None:
        """A trip that only the docks and the carrier's days hold up."""
        departure = self.departures.next_open(ready)
        return None if departure is None else self.leaving(departure, truck)

    def held_until(self, earliest: int) -> int:
        """Goods that may not arrive before `earliest` count as ready no sooner than this."""
        too_soon = gate_opens(self.dock, earliest) - self.drive_ticks - 1
        return self.departures.last_start(too_soon) + 1

    def leave_by(self, journey: Journey) -> int | None:
        """The last departure that keeps the arrival of one who would wait at a closed gate."""
        is_driven = self.network is None or self.network.drives
        if not is_driven or journey.start + self.drive_ticks >= journey.arrival:
            return None
        return max(journey.start, self.departures.last_start(journey.arrival - self.drive_ticks))

    def allows(self, journey: Journey) -> bool:
        """Whether a trip that is planned today could have these times and this truck."""
        soonest = self.unhindered(journey.start, journey.truck)
        if soonest is None or (journey.truck or 0) > self.fleet.trucks:
            return False
        return soonest.start == journey.start and soonest.arrival <= journey.arrival

    def wait_at_receiver(self, journey: Journey) -> int:
        return journey.arrival - self.departures.end_of(journey.start) - self.drive_ticks

    def first_journey(self, ready: int, truck: int | None, away: Away) -> Journey | None:
        """The first that this truck can make between its other trips."""
        # Each turn passes one of those trips.
        while (journey := self.unhindered(ready, truck)) and journey.truck:
            if (until := away(journey.truck, journey.start, journey.back)) is None:
                break
            ready = until
        return journey

    def soonest(self, ready: int, trucks: Iterable[tuple[int, int]], away: Away) -> Journey | None:
        """Of trucks, each with its return: the first to leave, then the first at hand or named."""
        if self.network:
            return self.unhindered(ready)
        best, best_turn, earliest = None, (0, 0), (self.departures.next_open(ready), ready)
        for truck, back in trucks:
            journey = self.first_journey(at_hand := max(ready, back), truck, away)
            if journey and (best is None or (journey.start, at_hand) < best_turn):
                best, best_turn = journey, (journey.start, at_hand)
            if best_turn == earliest:
                break
        return best

    def last_departure(self, arrival: int, at_latest: int | None = None) -> int:
        """By the docks and the carrier alone, no trip that leaves after this is there by then."""
        departure = self.dock.closed_after(arrival) - self.drive_ticks
        if arrival < END_OF_TIME - FURTHEST_LOOK_BACK:  # No date is worth a whole timetable.
            departure = self.departures.last_start(departure)
        if at_latest is None or departure <= at_latest:
            return departure
        return self.departures.closed_after(at_latest)

    def last_free_departure(self, arrival: int) -> int:
        """The same, on a truck that no booked trip keeps away."""
        departure, booked = self.last_departure(arrival), self.fleet.booked
        if self.network or len(booked) < self.fleet.trucks:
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
            self.send_out(journey)
        return journey

    def send_out(self, journey: Journey) -> None:
        if journey.truck:
            self._returns[journey.truck] = journey.back
