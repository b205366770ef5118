"""When a booked trip can go, given the two docks and its truck's other trips or its carrier."""

from collections.abc import Iterable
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
            truck = board.truck(trip.supplier, trip.truck)
            truck.add(NOBODY, truck.free_parts([(booked.start, booked.back)]))


def journey_from(board: Board, trip: HeldTrip, departure: int, truck: int | None) -> Journey:
    return _recordable(board.mode_of(trip, departure).leaving(departure, truck))


def arriving(board: Board, trip: HeldTrip, journey: Journey, arrival: int) -> Journey:
    """No sooner than it does already."""
    if arrival <= journey.arrival:
        return journey
    mode = board.mode_of(trip, journey.start)
    return _recordable(mode.arriving(journey.start, arrival, journey.truck))


def first_journey(board: Board, trip: HeldTrip, ready: int, truck: int | None) -> Journey:
    return _recordable(board.mode_of(trip, ready).first_journey(ready, truck, _away(board, trip)))


def earliest_journey(board: Board, trip: HeldTrip, ready: int) -> Journey:
    """With its carrier, or on whichever truck can leave first: its own, if that is as early."""
    mode = board.mode_of(trip, ready)
    if trip.customer and (earliest := earliest_arrival(board, board.orders_of(trip.id))) > ready:
        ready = max(ready, mode.held_until(earliest))
    trucks = range(1, mode.fleet.trucks + 1)
    # A booked trip outlasts the last of its shop's trucks.
    own = [trip.truck] if trip.truck and (trip.truck in trucks or not trucks) else []
    at_hand = ((truck, 0) for truck in chain(own, trucks))
    best = _recordable(mode.soonest(ready, at_hand, _away(board, trip)))
    longer = arriving(board, trip, best, to_ticks(trip.delayed_to)) if trip.delayed_to else best
    if board.truck(trip.supplier, best.truck).within(best.back, longer.back):
        # Announced as late, it would keep the truck from another trip, so it leaves later.
        return first_journey(board, trip, longer.arrival - mode.drive_ticks, best.truck)
    return longer


def earliest_arrival(board: Board, orders: Iterable[str]) -> int:
    """Before which no delivery may bring these orders, as far as the market has them."""
    known = filter(None, map(board.market.orders.get, orders))
    return max((to_ticks(order.earliest) for order in known if order.earliest), default=0)


def leave_by(board: Board, trip: HeldTrip, journey: Journey) -> int | None:
    """The latest departure that keeps its arrival, if it would wait at a closed gate."""
    if journey.truck and journey.start + trip.drive_ticks >= journey.arrival:
        return None
    if trip.delayed_to is not None:  # An announced delay is no wait at the gate.
        journey = min(journey, journey_from(board, trip, journey.start, journey.truck))
    return board.mode_of(trip, journey.start).leave_by(journey)


def _away(board: Board, trip: HeldTrip) -> Away:
    def until(truck: int, start: int, back: int) -> int | None:
        holds = board.trucks[trip.supplier, truck].within(start, back)
        return holds[-1].end if holds else None

    return until


def _recordable(journey: Journey | None) -> Journey:
    """No record holds a time past the year 9999. Only a carrier can have no journey at all."""
    if journey is None:
        return Journey(END_OF_TIME, END_OF_TIME, END_OF_TIME, None)
    start, arrival, back = (min(END_OF_TIME, moment) for moment in journey[:3])
    return Journey(start, arrival, back, journey.truck)
