"""The checker's own forecast: what becomes of booked work if nobody plans it again.

A replan is measured against it. It says what is made, what has begun, how far the facts force
each time, and how late each order would be.
"""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from operator import itemgetter

from millpool.domain.checker.network import Network
from millpool.domain.checker.replans.bookings import (
    Bookings,
    Times,
    making_ticks,
    reported_at,
    reported_of,
    size_of,
    ticks_to_go,
)
from millpool.domain.checker.replans.journeys import Passage
from millpool.domain.checker.replans.services import is_hit_by_an_outage, service_span
from millpool.domain.errors import InvalidInputError
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.periods import Period, merged, outside, without
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, hours_to_ticks, to_ticks
from millpool.domain.wording import Fact

# The forecast counts a calendar's working days from the start of such a stretch. That decides
# whether work comes after an outage of some ten years, or has no machine.
_STRETCH = 32 * TICKS_PER_DAY


class Outlook:
    """Booked work at a replan's start, and its times once every known fact has pushed them."""

    def __init__(self, network: Network, booked: BookedWork) -> None:
        self._network, self.bookings = network, Bookings(booked.lots, booked.trips)
        self.times: dict[str, Times] = {}
        self.made: dict[str, int] = {}  # Of each lot's size.
        self.begun: set[str] = set()
        self.stranded: set[str] = set()  # The lots with work that no machine will do.
        self.blocked: set[str] = set()  # Those, and what cannot go on without them.
        # The time that is taken so far, by offer or by supplier and truck.
        self._taken: dict[object, list[Period]] = defaultdict(list)
        # By offer: a lot that is booked from the first time on waits until the second.
        self._queues: dict[str, list[Period]] = defaultdict(list)
        self._past_queues: dict[str, list[Period]] = defaultdict(list)
        for past in booked.past_work:
            self._take(past.offer, [past.period])
            queue = self._past_queues[past.offer]
            insort(queue, (to_ticks(past.turn), to_ticks(past.end)), key=itemgetter(0))
        for away in network.problem.booked_trips:
            self._take((away.supplier, away.truck), [away.period])
        inputs = dict(_in_booked_order(self.bookings))
        self._proven = _proofs(self.bookings, inputs)
        for name, own in inputs.items():
            network.deadline.check()
            if name in self.bookings.lots:
                self._follow_lot(self.bookings.lots[name], own)
            else:
                self._follow_trip(self.bookings.trips[name], own)

    def _take(self, resource: object, periods: Iterable[Period]) -> None:
        taken = self._taken[resource]
        for period in list(outside(merged(periods), taken)):
            insort(taken, period)

    def _follow_lot(self, lot: HeldLot, inputs: Sequence[str]) -> None:
        name, booked, size = lot.id, self.bookings.times[lot.id], size_of(lot)
        if self.blocked.intersection(inputs):
            times, made = booked, reported_of(lot)
            is_stranded = lot.declined_at is not None and made < size
            self.blocked.add(name)
        else:
            times = self._lot_times(lot, inputs)
            stops = to_ticks(lot.declined_at) if lot.declined_at else END_OF_TIME
            is_stranded = times.end == END_OF_TIME or self._made(lot, times, stops) < size
            made = self._made(lot, times, min(stops, self._network.start))
        if is_stranded:
            self.stranded.add(name)
            self.blocked.add(name)
        if name in self.blocked:
            times, has_begun = booked, made > 0  # Its booked times stand in.
        else:
            made = size if name in self._proven else made
            is_known = name in self._proven or reported_of(lot) > 0
            has_begun = is_known or times.start < self._network.start
            self._join_the_queue(lot, booked, times)
        self.times[name], self.made[name] = times, made
        if has_begun:
            self.begun.add(name)
        self._take(lot.offer, times.holds)

    def _join_the_queue(self, lot: HeldLot, booked: Times, times: Times) -> None:
        """A lot with no machine time holds up no other, nor does one made out of its turn."""
        queue = self._queues[lot.offer]
        turn, free = queue[-1] if queue else (0, 0)
        if lot.machine_hours and booked.end >= turn:
            queue.append((booked.end, max(free, times.end)))

    def _lot_times(self, lot: HeldLot, inputs: Sequence[str]) -> Times:
        booked = times = self.bookings.times[lot.id]
        waits = [] if reported_of(lot) else [self.bookings.goods_at(lot.id, inputs, self.times)]
        for queue in (self._queues[lot.offer], self._past_queues[lot.offer]):
            ahead = bisect_right(queue, booked.start, key=itemgetter(0))
            waits += [queue[ahead - 1][1]] if ahead and lot.machine_hours else []
        since = max([booked.start, *waits])
        if since > booked.start or self._is_disturbed(lot, booked):
            again = self._turn_around if lot.turnaround_days else self._run_again
            times = again(lot, booked, since)
        # Goods that have gone on were made by then, though no sooner than they were booked to be.
        proven = END_OF_TIME if lot.declined_at else self._proven.get(lot.id, END_OF_TIME)
        if times.end <= (end := max(proven, booked.end)):
            return times
        holds = tuple(without(times.holds, [(end, END_OF_TIME)]))
        return Times(times.start if times.start < end else booked.start, end, holds)

    def _is_disturbed(self, lot: HeldLot, booked: Times) -> bool:
        """Otherwise its booking stands, whatever its machine's calendar now says."""
        lost = self._network.outages[lot.offer], self._taken[lot.offer]
        clashes = (
            _overlapping(periods, max(start, booked.start), end)
            for start, end in booked.holds
            for periods in lost
        )
        is_told = lot.is_retimed or lot.progress_at is not None
        return is_told or any(clashes) or is_hit_by_an_outage(self._network, lot)

    def _turn_around(self, lot: HeldLot, booked: Times, since: int) -> Times:
        if lot.progress_at and reported_of(lot) == size_of(lot):
            return Times(min(since, reported_at(lot)), reported_at(lot), ())
        start, end = service_span(self._network, lot, since) or (since, END_OF_TIME)
        return Times(booked.start if reported_of(lot) else start, end, ())

    def _run_again(self, lot: HeldLot, booked: Times, since: int) -> Times:
        """It still pauses where it was booked to, and for the lots that went before it."""
        pauses = without([(booked.start, booked.end)], booked.holds)
        pauses = merged(pauses + _overlapping(self._taken[lot.offer], booked.start, END_OF_TIME))
        report = reported_at(lot)
        # A shop that reported work while the lot was held up had begun it as booked.
        start = booked.start if reported_of(lot) and booked.start <= report < since else since
        if lot.progress_at and not ticks_to_go(lot):
            start, end = min(start, report), report
        else:
            resumes, end = self._rest(lot, max(since, report), pauses)
            start = start if reported_of(lot) else resumes
        # A machine that waits for the next lot of a run stays set up for it.
        held = min(start, booked.holds[0][0]) if lot.continues and booked.holds else start
        holds = outside(without([(held, end)], pauses), self._taken[lot.offer])
        return Times(start, end, tuple(holds))

    def _rest(self, lot: HeldLot, since: int, pauses: Sequence[Period]) -> Period:
        """When what is left of it starts and finishes: at the end of time, if never."""
        calendar, ticks = self._network.calendar(lot.offer), ticks_to_go(lot)
        closed = merged([(0, since), *pauses])
        if ticks and (span := calendar.run(since - since % _STRETCH, ticks, closed)):
            return span
        for opens, closes in outside([(since, END_OF_TIME)], pauses):
            if not ticks:
                return opens, opens
            if (start := (calendar.run(opens, ticks) or (opens,))[0]) < closes:
                return start, END_OF_TIME
        return since, END_OF_TIME

    def _made(self, lot: HeldLot, times: Times, moment: int) -> int:
        """Since its last report it has been set up, if need be, and then run at an even pace."""
        size, done = size_of(lot), reported_of(lot)
        if moment >= times.end:
            return size
        setup = 0 if done else ticks_to_go(lot) - making_ticks(lot)
        making = max(0, running_ticks(self._network, lot, times, moment) - setup)
        return min(size, done + size * making // max(1, making_ticks(lot)))

    def _follow_trip(self, trip: HeldTrip, inputs: Sequence[str]) -> None:
        """It leaves without the cargo that has no machine, unless that is all that it is for."""
        name, coming = trip.id, [own for own in inputs if own not in self.blocked]
        if len(coming) < len(inputs) and (trip.forwards or not coming):
            self.blocked.add(name)
            self.times[name] = self.bookings.times[name]
        else:
            passage = Passage(self._network, trip)
            self.times[name] = self._trip_times(trip, passage, coming)
            if name in self._proven or passage.has_left(self.times[name]):
                self.begun.add(name)
        self._take((trip.supplier, trip.truck), self.times[name].holds)

    def _trip_times(self, trip: HeldTrip, passage: Passage, inputs: Sequence[str]) -> Times:
        booked = times = self.bookings.times[trip.id]
        away = self._taken[trip.supplier, trip.truck]

        def clashes(own: Times) -> list[Period]:
            return [period for hold in own.holds for period in _overlapping(away, *hold)]

        ready = self.bookings.goods_at(trip.id, inputs, self.times)
        if ready > booked.start or clashes(booked):
            times = passage.leaving(passage.next_departure(max(ready, booked.start)))
            while others := clashes(times):  # Each turn passes a trip.
                times = passage.leaving(passage.next_departure(others[-1][1]))
        if trip.id in self._proven:
            times = self._as_marked(trip, passage, times)
        announced = trip.delayed_to and min(trip.delayed_to, trip.delivered_at or trip.delayed_to)
        arrival = max(booked.end, to_ticks(announced) if announced else 0)
        return times if arrival <= times.end else passage.times(times.start, arrival)

    def _as_marked(self, trip: HeldTrip, passage: Passage, times: Times) -> Times:
        """A mark of dispatch says when it left. Any other says only that it had come by then."""
        booked, proven = self.bookings.times[trip.id], self._proven[trip.id]
        if trip.dispatched_at and trip.dispatched_at != trip.delivered_at:
            left = to_ticks(trip.dispatched_at)
        elif times.end > proven:
            left = min(times.start, proven - passage.booked_ticks)
        else:
            return times
        is_late = left > booked.start and passage.arrival(left) > booked.end
        return passage.leaving(left) if is_late else booked


def running_ticks(network: Network, lot: HeldLot, times: Times, until: int) -> int:
    """The machine's free time that a lot holds, from its last report on."""
    since = max(times.start, reported_at(lot))
    periods = ((max(start, since), min(end, until)) for start, end in times.holds)
    return network.calendar(lot.offer).open_time(periods)


def _overlapping(periods: list[Period], start: int, end: int) -> list[Period]:
    """The periods are in order, and without overlaps."""
    first = bisect_right(periods, start, key=itemgetter(1))
    return periods[first : bisect_left(periods, end, key=itemgetter(0))] if start < end else []


def _in_booked_order(bookings: Bookings) -> Iterator[tuple[str, list[str]]]:
    """Each lot and trip with its inputs: after those, and else by its finish or departure."""
    inputs = {name: bookings.inputs(name) for name in bookings.times}
    sorter, ready = TopologicalSorter(inputs), list[tuple[int, str]]()
    try:
        sorter.prepare()
    except CycleError as error:
        name = error.args[1][0]
        raise InvalidInputError(Fact.WAITS_FOR_ITSELF(lot=name)) from None
    while sorter.is_active():
        for name in sorter.get_ready():
            times = bookings.times[name]
            heappush(ready, (times.end if name in bookings.lots else times.start, name))
        _, name = heappop(ready)
        sorter.done(name)
        yield name, inputs[name]


def _proofs(bookings: Bookings, inputs: dict[str, list[str]]) -> dict[str, int]:
    """When marks and reports show lots to have been made, and trips to have left, at the latest."""
    proofs = defaultdict[str, list[int]](list)
    for name in reversed(inputs):
        lot, trip = bookings.lots.get(name), bookings.trips.get(name)
        if trip and (marked := trip.dispatched_at or trip.delivered_at):
            proofs[name].append(to_ticks(marked))
        # A lot that is being worked on proves its inputs, though not itself.
        reports = [reported_at(lot)] if lot and lot.progress_at and reported_of(lot) else []
        if moments := proofs[name] + reports:
            for other in inputs[name]:
                wait = bookings.lots[other].wait_hours if other in bookings.lots else Decimal(0)
                proofs[other].append(min(moments) - hours_to_ticks(wait))
    return {name: min(moments) for name, moments in proofs.items() if moments}
