"""When a booked trip can go, given the two docks and its truck's other trips."""

from millpool.domain.booked.state.board import Board, Journey, booked_journey
from millpool.domain.booked.state.timelines import NOBODY
from millpool.domain.model.booked_work import HeldTrip
from millpool.domain.units import END_OF_TIME, to_ticks


def keep_booked_times(board: Board, but_for: str | None = None) -> None:
    """Outside a replan, a trip that is pushed later keeps its booked time too."""
    for trip in board.trips.values():
        booked = booked_journey(trip)
        if board.journeys.get(trip.id, booked) != booked and board.orders_of(trip.id) != [but_for]:
            board.trucks[trip.supplier, trip.truck].add(NOBODY, [(booked.start, booked.back)])


def journey_from(board: Board, trip: HeldTrip, departure: int, truck: int) -> Journey:
    arrival = board.time.next_open(board.receiver(trip), departure + trip.drive_ticks)
    return arriving(Journey(departure, departure, departure, truck), trip, arrival)


def arriving(journey: Journey, trip: HeldTrip, arrival: int) -> Journey:
    """No sooner than it does already. No record holds a time past the year 9999."""
    arrival = max(journey.arrival, arrival)
    times = (min(END_OF_TIME, t) for t in (journey.start, arrival, arrival + trip.drive_ticks))
    return Journey._make((*times, journey.truck))


def first_journey(board: Board, trip: HeldTrip, ready: int, truck: int) -> Journey:
    sender, timeline = board.market.suppliers[trip.supplier], board.trucks[trip.supplier, truck]
    while True:  # Each turn passes one of the truck's trips.
        journey = journey_from(board, trip, board.time.next_open(sender, ready), truck)
        if not (clashes := timeline.within(journey.start, journey.back)):
            return journey
        ready = clashes[-1].end


def earliest_journey(board: Board, trip: HeldTrip, ready: int) -> Journey:
    """On whichever truck can leave first, and on its own if that is as early."""
    sender = board.market.suppliers[trip.supplier]
    first = board.time.next_open(sender, ready)
    best = first_journey(board, trip, ready, trip.truck if trip.truck <= sender.trucks else 1)
    for truck in range(1, sender.trucks + 1):
        if best.start == first:
            break
        best = min(best, first_journey(board, trip, ready, truck), key=lambda own: own.start)
    longer = arriving(best, trip, to_ticks(trip.delayed_to)) if trip.delayed_to else best
    if board.trucks[trip.supplier, best.truck].within(best.back, longer.back):
        # Announced as late, it would keep the truck from another trip, so it leaves later.
        return first_journey(board, trip, longer.arrival - trip.drive_ticks, best.truck)
    return longer
