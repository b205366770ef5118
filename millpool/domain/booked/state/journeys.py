"""When a booked trip can go, given the two docks and its truck's other trips."""

from itertools import chain

from millpool.domain.booked.state.board import Board, booked_journey
from millpool.domain.booked.state.timelines import NOBODY
from millpool.domain.model.booked_work import HeldTrip
from millpool.domain.rules.transport import Away, Journey
from millpool.domain.units import END_OF_TIME, to_ticks


def keep_booked_times(board: Board, but_for: str | None = None) -> None:
    """Outside a replan, a trip that is pushed later keeps what is free of its booked time too."""
    for trip in board.trips.values():
        booked = booked_journey(trip)
        if board.journeys.get(trip.id, booked) != booked and board.orders_of(trip.id) != [but_for]:
            truck = board.trucks[trip.supplier, trip.truck]
            truck.add(NOBODY, truck.free_parts([(booked.start, booked.back)]))


def journey_from(board: Board, trip: HeldTrip, departure: int, truck: int) -> Journey:
    return _recordable(board.mode_of(trip, departure).leaving(departure, truck))


def arriving(board: Board, trip: HeldTrip, journey: Journey, arrival: int) -> Journey:
    """No sooner than it does already."""
    mode, arrival = board.mode_of(trip, journey.start), max(journey.arrival, arrival)
    return _recordable(mode.arriving(journey.start, arrival, journey.truck))


def first_journey(board: Board, trip: HeldTrip, ready: int, truck: int) -> Journey:
    return _recordable(board.mode_of(trip, ready).first_journey(ready, truck, _away(board, trip)))


def earliest_journey(board: Board, trip: HeldTrip, ready: int) -> Journey:
    """On whichever truck can leave first, and on its own if that is as early."""
    mode = board.mode_of(trip, ready)
    trucks = range(1, mode.fleet.trucks + 1)
    own_first = chain([trip.truck] if trip.truck in trucks else [], trucks)
    best = _recordable(mode.soonest(ready, ((n, 0) for n in own_first), _away(board, trip)))
    longer = arriving(board, trip, best, to_ticks(trip.delayed_to)) if trip.delayed_to else best
    if board.trucks[trip.supplier, best.truck].within(best.back, longer.back):
        # Announced as late, it would keep the truck from another trip, so it leaves later.
        return first_journey(board, trip, longer.arrival - mode.drive_ticks, best.truck)
    return longer


def _away(board: Board, trip: HeldTrip) -> Away:
    def until(truck: int, start: int, back: int) -> int | None:
        holds = board.trucks[trip.supplier, truck].within(start, back)
        return holds[-1].end if holds else None

    return until


def _recordable(journey: Journey | None) -> Journey:
    """No record holds a time past the year 9999."""
    assert journey is not None  # A board's docks always open again.
    start, arrival, back = (min(END_OF_TIME, moment) for moment in journey[:3])
    return Journey(start, arrival, back, journey.truck)
