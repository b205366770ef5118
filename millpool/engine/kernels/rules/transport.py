"""The twin of `TransportMode`: what fits, what a trip costs, and when it leaves and arrives."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.calendars import last_open, next_open
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def units_for(space: Workspace, order: int, amount: int) -> int:
    terms = space.orders[order]
    scaled = amount * terms.units_numerator
    return int(min((scaled + terms.units_denominator - 1) // terms.units_denominator, terms.units))


@inlined
def amount_in_units(space: Workspace, order: int, units: int) -> int:
    """The most that this much room holds."""
    terms = space.orders[order]
    if units >= terms.units:
        return int(terms.amount)
    return int(max(0, units) * terms.units_denominator // max(1, terms.units_numerator))


@inlined
def capacity(space: Workspace, supplier: int) -> int:
    """The units that one trip takes."""
    return int(space.suppliers[supplier].truck_units)


@inlined
def room_on(space: Workspace, trip: int) -> int:
    """Negative on a trip that is overloaded."""
    return int(capacity(space, space.trips[trip].supplier) - space.trips[trip].load)


@inlined
def truckload(space: Workspace, order: int, supplier: int) -> int:
    """The largest amount that one trip takes."""
    return amount_in_units(space, order, capacity(space, supplier))


@inlined
def place_of(space: Workspace, supplier: int) -> int:
    return int(space.rules.customers + supplier)


@inlined
def route_of(space: Workspace, supplier: int, place: int) -> int:
    return int(supplier * space.rules.places + place)


@inlined
def has_road(space: Workspace, route: int) -> bool:
    return bool(space.routes[route].drive != NONE)


@inlined
def can_reach(space: Workspace, supplier: int, place: int) -> bool:
    is_there = place == place_of(space, supplier)
    return bool(is_there or has_road(space, route_of(space, supplier, place)))


@inlined
def fare(space: Workspace, route: int) -> float:
    """The cost of one trip."""
    return float(space.routes[route].cost)


@inlined
def holding_cost(space: Workspace, supplier: int, ticks: float) -> float:
    """For lots that wait so long in all. It is not rounded."""
    return float(ticks * space.suppliers[supplier].holding_per_tick)


@inlined
def least_travel(space: Workspace, route: int) -> int:
    """No goods are on the way for less."""
    return int(space.routes[route].drive)


@inlined
def set_route(space: Workspace, trip: int, supplier: int, place: int) -> None:
    row, route = space.trips[trip], route_of(space, supplier, place)
    row.supplier, row.place = supplier, place
    row.drive, row.cost = least_travel(space, route), fare(space, route)


@inlined
def least_arrival(space: Workspace, trip: int, ready: int) -> int:
    """Goods that are ready then are not there sooner on this trip."""
    return int(ready + space.trips[trip].drive)


@inlined
def last_boarding(space: Workspace, trip: int) -> int:
    """Goods that are ready after this make the trip arrive later."""
    return int(space.trips[trip].arrival - space.trips[trip].drive)


@kernel
def soonest_arrival(space: Workspace, supplier: int, place: int, ready: int) -> int:
    """With a truck at hand."""
    departure = next_open(space, place_of(space, supplier), ready)
    return next_open(
        space, place, departure + least_travel(space, route_of(space, supplier, place))
    )


@kernel
def last_departure(space: Workspace, supplier: int, place: int, arrival: int) -> int:
    """With a truck at hand."""
    drive = least_travel(space, route_of(space, supplier, place))
    return last_open(space, place_of(space, supplier), last_open(space, place, arrival) - drive)


@inlined
def back_at(space: Workspace, trip: int) -> int:
    """When the truck of a timed journey can leave again."""
    return int(min(NEVER >> 1, space.trips[trip].reaches + space.trips[trip].drive))


@inlined
def _time_journey(space: Workspace, trip: int, moment: int) -> None:
    """Set when a trip leaves and `reaches` its place, with a truck at hand from this moment."""
    row = space.trips[trip]
    if row.asked != moment:
        row.asked, row.departure = moment, next_open(space, place_of(space, row.supplier), moment)
        row.reaches = next_open(space, row.place, row.departure + row.drive)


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
            _time_journey(space, trip, moment)
            while booking < last_booking and space.bookings[booking].truck == truck:
                away = space.bookings[booking]
                if row.departure < away.end and back_at(space, trip) > away.start:
                    moment = away.end
                    _time_journey(space, trip, moment)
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
def dispatch(space: Workspace, trip: int, ready: int) -> None:
    """Send a supplier's next trip, on the first truck that can take it."""
    terms = space.suppliers[space.trips[trip].supplier]
    truck, moment = 0, max(ready, space.scratch[0].index)
    if terms.trucks > 1 or terms.bookings:
        truck, moment = _first_truck(space, trip, ready)
    _time_journey(space, trip, moment)
    space.scratch[truck].index = back_at(space, trip)
