"""The booked sequence, pushed later by every known fact.

A machine keeps its lots in their booked turn. A truck does not wait for a trip that is held up,
where it can be back in time for it. A service and a carrier have no turn. Work that has no machine
keeps its booked time as a stand-in.
"""

from collections import defaultdict
from datetime import datetime

from millpool.domain.booked.facts.progress import made_by
from millpool.domain.booked.state.board import Board, Slot, booked_journey, booked_slot
from millpool.domain.booked.state.journeys import arriving, first_journey, journey_from, leave_by
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.plan import Cause
from millpool.domain.periods import Period, without
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ticks_left
from millpool.domain.rules.transport import Journey
from millpool.domain.units import END_OF_TIME, hours_to_ticks, to_ticks


def is_at_risk(expected_arrival: datetime | None, due: datetime, now: datetime) -> bool:
    """For an order that is booked and not delivered. With no arrival, work has no machine."""
    return expected_arrival is None or expected_arrival > due or due < now


class Forecast:
    """When each booked lot and trip is now expected, and why."""

    def __init__(self, market: Market, booked: BookedWork) -> None:
        self.board = board = Board(market, booked)
        self.causes: dict[str, Cause] = {}  # Of the lots and trips that are not as booked.
        # The lots with work that no machine will do, each with the time in which it ran so far.
        self.stranded: dict[str, Slot] = {}
        self.blocked: set[str] = set()  # Those, and the lots and trips that wait for them alone.
        # For each machine, each lot's booked finish, and when all so far are expected to end.
        self._turns: dict[str, list[Period]] = defaultdict(list)
        self._past_turns: dict[str, list[Period]] = defaultdict(list)
        for past in sorted(booked.past_work, key=lambda past: past.turn):
            self._past_turns[past.offer].append((to_ticks(past.turn), to_ticks(past.end)))
        in_turn = list(board.in_turn(self._booked_time))
        self.proven = _proven_times(board, in_turn)
        for name, before in in_turn:
            market.deadline.check()
            if name in board.lots:
                self._time_lot(board.lots[name], before)
            else:
                self._time_trip(board.trips[name], before)

    def made(self, name: str, moment: int) -> int:
        """The amount of a lot that is made by then."""
        board, lot = self.board, self.board.lots[name]
        if name in self.stranded:
            return made_by(board.time, lot, self.stranded[name], moment)
        if name in self.blocked:
            return lot.done
        if name in self.proven:
            return lot.size
        return made_by(board.time, lot, board.slots[name], moment)

    def has_begun(self, name: str, moment: int) -> bool:
        """Whether a lot is under way or made, or a trip has left."""
        if name in self.blocked:
            return name in self.board.lots and self.made(name, moment) > 0
        lot, place = self.board.lots.get(name), self.board.place_of(name)
        if name in self.proven or (lot and lot.done):
            return True
        is_past = place is not None and place.start < moment
        return is_past and (lot is not None or self.expected_departure(name) < moment)

    def expected_departure(self, name: str) -> int:
        """A trip leaves as late as keeps it from a closed gate, unless it is known to have left.

        Its truck is held from the start of its journey all the same.
        """
        trip, journey = self.board.trips[name], self.board.journeys[name]
        latest = leave_by(self.board, trip, journey) or journey.start
        return max(journey.start, self._left_by(trip, latest) if name in self.proven else latest)

    def expected_arrival(self, order: str) -> int | None:
        """None while some of its work has no machine."""
        is_stranded = any(lot.id in self.stranded for lot in self.board.lots_of(order))
        return None if is_stranded else self.board.arrival(order)

    def _booked_time(self, name: str) -> int:
        """By finish, so that a lot comes after those that it pauses for."""
        lot = self.board.lots.get(name)
        return to_ticks(lot.finish if lot else self.board.trips[name].departure)

    def _time_lot(self, lot: HeldLot, before: list[str]) -> None:
        board, booked = self.board, booked_slot(lot)
        if not self.blocked.isdisjoint(before):
            self.blocked.add(lot.id)
            if lot.declined_at is not None and lot.done < lot.size:
                self.stranded[lot.id] = Slot(booked.start, END_OF_TIME, ())
            board.put_slot(lot.id, self._stand_in(lot, booked))
            return
        earliest = self._machine_free(lot, booked) if lot.takes_a_machine else 0
        earliest = max(earliest, 0 if lot.done else board.ready_at(lot.id, before))
        cause = self._cause(lot, booked, earliest)
        run = self._turn_around if lot.is_service else self._run
        slot = self._stand_in(lot, booked) if cause is None else run(lot, booked, earliest)
        if lot.id in self.proven and lot.declined_at is None:
            slot = _finished_by(slot, booked, self.proven[lot.id])
        is_given_back = lot.declined_at and made_by(board.time, lot, slot, END_OF_TIME) < lot.size
        if is_given_back or slot.finish == END_OF_TIME:
            self.stranded[lot.id] = slot
            self.blocked.add(lot.id)
            slot = self._stand_in(lot, booked)
        elif lot.takes_a_machine:
            turns = self._turns[lot.offer]
            turn, finish = turns[-1] if turns else (0, 0)
            if booked.finish >= turn:  # Otherwise a report has had it made out of its turn.
                turns.append((booked.finish, max(slot.finish, finish)))
        if cause and slot[:2] != booked[:2]:
            # An outage makes nothing sooner, so one that is ahead owes that to its report.
            is_ahead = lot.progress_at is not None and slot.finish < booked.finish
            self.causes[lot.id] = "progress" if is_ahead else cause
        board.put_slot(lot.id, slot)

    def _stand_in(self, lot: HeldLot, booked: Slot) -> Slot:
        return booked._replace(holds=tuple(self.board.machines[lot.offer].free_parts(booked.holds)))

    def _machine_free(self, lot: HeldLot, booked: Slot) -> int:
        """When the lots that are booked before it have finished."""
        return max(
            next((finish for turn, finish in reversed(turns) if turn <= booked.start), 0)
            for turns in (self._turns[lot.offer], self._past_turns[lot.offer])
        )

    def _cause(self, lot: HeldLot, booked: Slot, earliest: int) -> Cause | None:
        running = [(max(start, booked.start), end) for start, end in booked.holds]
        if self.board.time.is_down(lot.offer, running) or self.board.time.loses_days(lot):
            return "outage"
        if lot.progress_at is not None:
            return "progress"
        machine = self.board.machines[lot.offer]
        is_held_up = earliest > booked.start or any(machine.within(*part) for part in running)
        return "held_up" if is_held_up else "corrected" if lot.is_retimed else None

    def _run(self, lot: HeldLot, booked: Slot, earliest: int) -> Slot:
        """A lot that the machine's calendar has no time for finishes at the end of time."""
        board, since = self.board, max(booked.start, earliest)
        report = to_ticks(lot.progress_at) if lot.progress_at else 0
        start = None
        if lot.done:
            start = since if since <= report or report < booked.start else booked.start
        pauses = without([booked[:2]], booked.holds)
        pauses += [hold[:2] for hold in board.machines[lot.offer].within(booked.start)]
        left = ticks_left(lot, booked.resetup)
        if lot.progress_at and not left:
            start, finish = min(report, since if start is None else start), report
        else:
            periods = without([(max(since, report), END_OF_TIME)], pauses)
            resumed, finished = board.time.span_within(lot.offer, periods, left)
            start = resumed if start is None else start
            finish = END_OF_TIME if finished is None else finished
        start = since if start is None else start
        held = min(start, booked.holds[0][0]) if lot.continues and booked.holds else start
        holds = board.machines[lot.offer].free_parts(without([(held, finish)], pauses))
        return Slot(start, finish, tuple(holds), booked.resetup)

    def _turn_around(self, lot: HeldLot, booked: Slot, earliest: int) -> Slot:
        since = max(booked.start, earliest)
        report = to_ticks(lot.progress_at) if lot.progress_at else 0
        if lot.progress_at and lot.done == lot.size:
            return Slot(min(since, report), report, ())
        start, finish = self.board.time.service_span(lot, since) or (since, END_OF_TIME)
        return Slot(since if lot.done else start, finish, ())

    def _time_trip(self, trip: HeldTrip, before: list[str]) -> None:
        board, booked = self.board, booked_journey(trip)
        coming = [name for name in before if name not in self.blocked]
        if len(coming) < len(before) and (trip.forwards or not coming):
            self.blocked.add(trip.id)
            board.put_journey(trip.id, booked)
            return
        ready = max(booked.start, board.ready_at(trip.id, coming))
        truck = board.truck(trip.supplier, trip.truck)
        is_held_up = ready > booked.start or truck.within(booked.start, booked.back)
        journey = first_journey(board, trip, ready, trip.truck) if is_held_up else booked
        journey = self._as_marked(trip, booked, journey)
        # Wider hours or a faster carrier bring nothing forward, which could break an `earliest`.
        journey = arriving(board, trip, journey, booked.arrival)
        if trip.delayed_to is not None:
            arrival = to_ticks(min(trip.delayed_to, trip.delivered_at or trip.delayed_to))
            journey = arriving(board, trip, journey, arrival)
        if journey != booked:
            is_told = trip.delayed_to or (trip.left_at and not is_held_up)
            self.causes[trip.id] = "late_truck" if is_told else "held_up"
        board.put_journey(trip.id, journey)

    def _as_marked(self, trip: HeldTrip, booked: Journey, journey: Journey) -> Journey:
        """A trip that left in time for its booked arrival is as booked."""
        if trip.id not in self.proven:
            return journey
        if journey.arrival <= self.proven[trip.id] and _dispatch_of(trip) is None:
            return journey
        if (departure := self._left_by(trip, journey.start)) <= booked.start:
            return booked
        marked = journey_from(self.board, trip, departure, trip.truck)
        return marked if marked.arrival > booked.arrival else booked

    def _left_by(self, trip: HeldTrip, expected: int) -> int:
        """A mark of dispatch says when it left. Other marks only say that it had come by then."""
        return _dispatch_of(trip) or min(expected, self.proven[trip.id] - trip.drive_ticks)


def _dispatch_of(trip: HeldTrip) -> int | None:
    """One that a delivery implied bears the same time, and says nothing."""
    if trip.dispatched_at is None or trip.dispatched_at == trip.delivered_at:
        return None
    return to_ticks(trip.dispatched_at)


def _proven_times(board: Board, in_turn: list[tuple[str, list[str]]]) -> dict[str, int]:
    """The lots that are known to be made and the trips that are known to have left, and by when.

    Goods that are on a truck, or are being worked on, have been through all that comes before.
    """
    proven: dict[str, int] = {}
    for name, before in reversed(in_turn):
        lot, trip = board.lots.get(name), board.trips.get(name)
        if trip is not None and trip.left_at is not None:
            proven[name] = min(proven.get(name, END_OF_TIME), to_ticks(trip.left_at))
        moment = proven.get(name, END_OF_TIME)
        if lot is not None and lot.done and lot.progress_at is not None:
            moment = min(moment, to_ticks(lot.progress_at))
        for other in before if moment < END_OF_TIME else ():
            wait = hours_to_ticks(board.lots[other].wait_hours) if other in board.lots else 0
            proven[other] = min(proven.get(other, END_OF_TIME), moment - wait)
    return proven


def _finished_by(slot: Slot, booked: Slot, moment: int) -> Slot:
    """A mark that comes early does not bring the booking forward."""
    finish = max(moment, booked.finish)
    if slot.finish <= finish:
        return slot
    holds = tuple(without(slot.holds, [(finish, END_OF_TIME)]))
    return Slot(slot.start if slot.start < finish else booked.start, finish, holds, slot.resetup)
