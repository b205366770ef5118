"""Works out the clock: when lots finish, when trucks leave, and what the waiting costs."""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.conversions import finish_after, route_of
from millpool.engine.kernels.edits import leave_queue
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def time_machine(space: Workspace, offer: int) -> None:
    steps, lot = 0, space.machines[offer].first_lot
    while lot != NONE:
        row = space.lots[lot]
        steps += row.steps
        row.finish = finish_after(space, offer, steps)
        lot = row.next_on_offer


@inlined
def _gather(space: Workspace, trip: int) -> None:
    """Find when a trip's lots are all finished, and the first of their due dates."""
    ready, due, finishes = 0, NEVER, 0.0
    lot = space.trips[trip].first_lot
    while lot != NONE:
        row = space.lots[lot]
        if row.work:
            ready = max(ready, row.finish)
            due = min(due, space.orders[row.order].due)
            finishes += row.finish
        lot = row.next_in_trip
    space.trips[trip].ready, space.trips[trip].due = ready, due
    space.trips[trip].finishes = finishes


@inlined
def _leaves_first(space: Workspace, trip: int, other: int) -> bool:
    one, two = space.trips[trip], space.trips[other]
    lead = two.ready + two.delay - one.ready - one.delay
    return bool(lead > 0 or (lead == 0 and one.serial < two.serial))


@inlined
def _queue_trips(space: Workspace, supplier: int) -> None:
    """An insertion sort: a move leaves the queue nearly in order."""
    shop = space.shops[supplier]
    trip = shop.first_trip
    while trip != NONE:
        row = space.trips[trip]
        following, behind = row.next, row.previous
        _gather(space, trip)
        if behind != NONE and _leaves_first(space, trip, behind):
            leave_queue(space, trip)
            ahead = space.trips[behind].previous
            while ahead != NONE and _leaves_first(space, trip, ahead):
                behind, ahead = ahead, space.trips[ahead].previous
            row.previous, row.next, space.trips[behind].previous = ahead, behind, trip
            if ahead == NONE:
                shop.first_trip = trip
            else:
                space.trips[ahead].next = trip
        trip = following


@kernel
def _dispatch(space: Workspace, supplier: int, ready: int, round_trip: int) -> int:
    """Send the truck that can leave first. `scratch` holds the time that each is back."""
    terms = space.suppliers[supplier]
    booking, last_booking = terms.first_booking, terms.first_booking + terms.bookings
    best_truck, best_departure = 0, 2 * NEVER - 1
    for truck in range(terms.trucks):
        departure = max(ready, space.scratch[truck].index)
        while booking < last_booking and space.bookings[booking].truck == truck:
            away = space.bookings[booking]
            if departure < away.end and departure + round_trip > away.start:
                departure = away.end
            booking += 1
        if departure < best_departure:
            best_truck, best_departure = truck, departure
        if departure == ready:
            break
    space.scratch[best_truck].index = min(NEVER, best_departure + round_trip)
    return best_departure


@kernel
def time_shop(space: Workspace, supplier: int) -> None:
    """Set a supplier's departures, `trial_holding` and `trial_late` from its lots' finishes."""
    terms, shop = space.suppliers[supplier], space.shops[supplier]
    _queue_trips(space, supplier)
    is_simple = terms.trucks == 1 and terms.bookings == 0
    for truck in range(terms.trucks):
        space.scratch[truck].index = 0
    back, waited, late = 0, 0.0, 0.0
    trip = shop.first_trip
    while trip != NONE:
        row = space.trips[trip]
        if row.lots:
            drive = space.routes[route_of(space, supplier, row.customer)].drive
            if is_simple:
                row.departure = max(row.ready, back)
                back = min(NEVER, row.departure + 2 * drive)
            else:
                row.departure = _dispatch(space, supplier, row.ready, 2 * drive)
            waited += float(row.departure) * row.lots - row.finishes
            late += max(0, row.departure + drive - row.due)
        trip = row.next
    shop.trial_holding, shop.trial_late = waited * terms.holding_per_tick, late
