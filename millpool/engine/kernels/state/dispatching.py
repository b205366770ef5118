"""Times one supplier's trips from its lots' finishes, and prices the waiting and the lateness."""

from millpool.domain.units import TICKS_PER_DAY
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.journeys import last_boarding, park_trucks, send_out, time_with
from millpool.engine.kernels.rules.routes import has_choice
from millpool.engine.kernels.rules.tariffs import cheapest_carrier, holding_cost
from millpool.engine.kernels.state import events
from millpool.engine.kernels.state.lists import leave_queue
from millpool.engine.kernels.tables import NEVER, NONE, TIE_TICKS
from millpool.engine.kernels.workspace import Workspace

# Where a target is sooner than the order's limit, a tick past the limit counts this much more.
WEIGHT_OF_A_LIMIT = 8.0


@inlined
def _gather(space: Workspace, trip: int) -> None:
    """Find when a trip's lots can all leave, and the first of their targets."""
    ready, gate, due, releases, haste = 0, 0, NEVER, 0.0, 0.0
    lot = space.trips[trip].first_lot
    while lot != NONE:
        row = space.lots[lot]
        if row.amount:
            ready = max(ready, row.finish + row.wait)
            gate = max(gate, space.targets[row.order].gate)
            due = min(due, space.targets[row.order].due)
            releases += row.finish + row.wait
            haste += space.targets[row.order].haste
        lot = row.next_in_trip
    own = space.trips[trip]
    own.ready, own.due, own.releases, own.haste = ready, due, releases, haste
    own.gate = gate if own.place < space.rules.customers else 0
    own.queues_at = max(ready, last_boarding(space, trip, own.gate)) if own.gate else ready


@inlined
def _leaves_first(space: Workspace, trip: int, other: int) -> bool:
    one, two = space.trips[trip], space.trips[other]
    lead = two.queues_at + two.delay - one.queues_at - one.delay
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
def _lateness(space: Workspace, trip: int) -> float:
    late, arrival, lot = 0.0, space.trips[trip].arrival, space.trips[trip].first_lot
    while lot != NONE:
        row = space.lots[lot]
        target, limit = space.targets[row.order], space.orders[row.order].limit
        if row.amount and arrival > target.due:
            days = (arrival - target.due - 1) // TICKS_PER_DAY + 1
            late += target.weight * (float(arrival - target.due) + days * target.ticks_per_day)
            if target.due < limit < arrival:
                late += WEIGHT_OF_A_LIMIT * (arrival - limit)
        lot = row.next_in_trip
    return late


@inlined
def _arrive(space: Workspace, trip: int) -> None:
    row, counters = space.trips[trip], space.counters
    if row.timed != counters.stamp:
        row.timed, row.old_arrival = counters.stamp, row.arrival
        space.retimed_trips[counters.retimed_trips].index = trip
        counters.retimed_trips += 1
    row.arrival = row.reaches
    lot = row.first_lot if row.place >= space.rules.customers else NONE
    while lot != NONE:
        events.wake_lot(space, space.lots[lot].after)
        lot = space.lots[lot].next_in_trip


@kernel
def _hurry(space: Workspace, trip: int) -> tuple[int, float]:
    """Send a late delivery the cheapest way that is in time, or else the soonest.

    Returns its truck, and what it then costs more.
    """
    row = space.trips[trip]
    best, least, load = row.carrier, (row.reaches, row.cost), (row.load, row.weight, row.unweighed)
    for carrier in range(space.rules.carriers):
        _, overload, fare = cheapest_carrier(space, row.supplier, row.route, load, carrier)
        if overload == 0 and carrier != row.carrier:
            time_with(space, trip, carrier, row.ready)
            if (max(row.reaches, row.due), fare) < least:
                best, least = carrier, (max(row.reaches, row.due), fare)
    return time_with(space, trip, best, row.ready), least[1] - row.cost


@kernel
def time_trips(space: Workspace, supplier: int) -> None:
    """Set a supplier's departures and arrivals, and its `trial_holding` and `trial_late`.

    The first is all that the clock costs, so it includes what deliveries pay to hurry.
    """
    shop = space.shops[supplier]
    _queue_trips(space, supplier)
    park_trucks(space, supplier)
    waited, extra, late, trip = 0.0, 0.0, 0.0, shop.first_trip
    while trip != NONE:
        row = space.trips[trip]
        if row.lots:
            is_delivery = row.place < space.rules.customers
            # A transfer really waits out its delay, or it could wait for what follows from it.
            ready = row.ready if is_delivery else row.ready + row.delay - row.delay % TIE_TICKS
            truck = time_with(space, trip, row.carrier, ready)
            if has_choice(space) and is_delivery and row.reaches > row.due:
                truck, surcharge = _hurry(space, trip)
                extra += surcharge
            send_out(space, trip, truck)
            if row.reaches != row.arrival:
                _arrive(space, trip)
            waited += float(row.departure) * row.lots - row.releases
            extra += row.haste * row.arrival
            if is_delivery and row.arrival > row.due:
                late += _lateness(space, trip)
        trip = row.next
    shop.trial_holding, shop.trial_late = holding_cost(space, supplier, waited) + extra, late
