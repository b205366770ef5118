"""The twin of `TransportMode` and `Yard`: when a trip leaves and arrives, and on which truck."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.calendars import last_open, next_open
from millpool.engine.kernels.rules.routes import goes, place_of, route_of
from millpool.engine.kernels.rules.timetables import last_start, next_start
from millpool.engine.kernels.tables import NEVER, NONE, TRUCK
from millpool.engine.kernels.workspace import Workspace


@inlined
def least_arrival_by(space: Workspace, route: int, carrier: int, ready: int) -> int:
    """Goods that are ready then are not there sooner. It knows no dock but a carrier's."""
    way = space.routes[route + carrier]
    if carrier != TRUCK:
        ready = next_start(space, way.first_opening, way.openings, ready)[1]
    return int(ready + way.drive)


@inlined
def _last_boarding_by(space: Workspace, route: int, carrier: int, arrival: int) -> int:
    """The inverse."""
    way = space.routes[route + carrier]
    if carrier == TRUCK:
        return int(arrival - way.drive)
    return last_start(space, way.first_opening, way.openings, arrival - way.drive)


@inlined
def least_arrival(space: Workspace, trip: int, ready: int) -> int:
    """Goods that are ready then are not there sooner on this trip."""
    row = space.trips[trip]
    if row.carrier == TRUCK:
        return int(ready + row.drive)
    return least_arrival_by(space, row.route, row.carrier, ready)


@inlined
def last_boarding(space: Workspace, trip: int, arrival: int) -> int:
    """Goods that are ready after this make the trip arrive later than that."""
    row = space.trips[trip]
    return _last_boarding_by(space, row.route, row.carrier, arrival)


@kernel
def last_handover(space: Workspace, route: int, arrival: int) -> int:
    """Goods that are ready after this are not there by then, whoever takes them."""
    last = -NEVER
    for carrier in range(space.rules.carriers):
        if goes(space, route, carrier):
            last = max(last, _last_boarding_by(space, route, carrier, arrival))
    return last


@kernel
def journey(
    space: Workspace, supplier: int, place: int, carrier: int, ready: int
) -> tuple[int, int]:
    """The departure and the arrival, with a truck at hand."""
    way = space.routes[route_of(space, supplier, place) + carrier]
    if carrier == TRUCK:
        departure = end = next_open(space, place_of(space, supplier), ready)
    else:
        departure, end = next_start(space, way.first_opening, way.openings, ready)
    return departure, next_open(space, place, end + way.drive)


@inlined
def soonest_arrival(space: Workspace, supplier: int, place: int, carrier: int, ready: int) -> int:
    return journey(space, supplier, place, carrier, ready)[1]


@kernel
def _last_reaching(space: Workspace, supplier: int, place: int, carrier: int, gate: int) -> int:
    """The last departure that is at the receiver's gate by then."""
    departure = _last_boarding_by(space, route_of(space, supplier, place), carrier, gate)
    return last_open(space, place_of(space, supplier), departure) if carrier == TRUCK else departure


@inlined
def last_departure(space: Workspace, supplier: int, place: int, carrier: int, arrival: int) -> int:
    """With a truck at hand."""
    return _last_reaching(space, supplier, place, carrier, last_open(space, place, arrival))


@inlined
def _time_journey(space: Workspace, trip: int, carrier: int, moment: int) -> None:
    """Set when a trip leaves, `reaches` its place and is back, if it may go from this moment."""
    row = space.trips[trip]
    if row.asked != moment or row.sent_with != carrier:
        row.asked, row.sent_with = moment, carrier
        row.departure, row.reaches = journey(space, row.supplier, row.place, carrier, moment)
        row.back = min(NEVER >> 1, row.reaches + space.routes[row.route].drive)


@kernel
def _first_truck(space: Workspace, trip: int, ready: int) -> tuple[int, int]:
    """The truck that `Yard.dispatch` takes, and from when."""
    row = space.trips[trip]
    terms = space.suppliers[row.supplier]
    booking, last_booking = terms.first_booking, terms.first_booking + terms.bookings
    best_truck, best_moment, best_turn = 0, 0, (2 * NEVER - 1, 0)
    for truck in range(terms.trucks):
        departure = moment = at_hand = max(ready, space.scratch[truck].index)
        if terms.bookings:
            _time_journey(space, trip, TRUCK, moment)
            while booking < last_booking and space.bookings[booking].truck == truck:
                away = space.bookings[booking]
                if row.departure < away.end and row.back > away.start:
                    moment = away.end
                    _time_journey(space, trip, TRUCK, moment)
                booking += 1
            departure = row.departure
        if (departure, at_hand) < best_turn:
            best_truck, best_moment, best_turn = truck, moment, (departure, at_hand)
        if moment == ready:
            break
    return best_truck, best_moment


@inlined
def park_trucks(space: Workspace, supplier: int) -> None:
    """Begin a supplier's dispatching. `scratch` then says when each of its trucks is back."""
    for truck in range(space.suppliers[supplier].trucks):
        space.scratch[truck].index = 0


@inlined
def time_with(space: Workspace, trip: int, carrier: int, ready: int) -> int:
    """Time a supplier's next trip; return the first truck that can take it, or NONE."""
    row, truck = space.trips[trip], NONE
    if row.gate:
        ready = max(
            ready, _last_reaching(space, row.supplier, row.place, carrier, row.gate - 1) + 1
        )
    if carrier == TRUCK:
        terms = space.suppliers[row.supplier]
        if terms.trucks > 1 or terms.bookings:
            truck, ready = _first_truck(space, trip, ready)
        else:
            truck, ready = 0, max(ready, space.scratch[0].index)
    _time_journey(space, trip, carrier, ready)
    return truck


@inlined
def send_out(space: Workspace, trip: int, truck: int) -> None:
    if truck != NONE:
        space.scratch[truck].index = space.trips[trip].back
