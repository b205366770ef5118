"""The five edits that every move is made of. Each is journalled, and prices itself at once.

Only the clock is left for later: see `trials`.
"""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.conversions import route_of, steps_for, units_for
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace

RESIZED, RESEATED, OPENED_LOT, OPENED_TRIP, DELAYED = range(5)


@inlined
def has_room(space: Workspace) -> bool:
    """Whether the tables can take another lot, another trip and the edits that go with them."""
    counters = space.counters
    return bool(
        max(counters.lots, counters.trips) < counters.lot_limit
        and counters.edits < counters.edit_limit
    )


@inlined
def touch(space: Workspace, supplier: int) -> None:
    counters = space.counters
    if space.shops[supplier].stamp != counters.stamp:
        space.shops[supplier].stamp = counters.stamp
        space.touched[counters.touched].index = supplier
        counters.touched += 1


@inlined
def _journal(space: Workspace, action: int, subject: int) -> int:
    position = space.counters.edits
    space.counters.edits += 1
    space.edits[position].action = action
    space.edits[position].subject = subject
    return int(position)


@inlined
def _production_cost(space: Workspace, offer: int, steps: int) -> float:
    # The nudge keeps a half cent that binary rounding left just short from going down.
    return float(int(steps * space.offers[offer].step_cost * (1 + 1e-14) + 0.5))


@inlined
def _load(space: Workspace, trip: int, units: int, lots: int) -> None:
    """Change what a trip carries. It costs money while it carries any lot."""
    row, counters = space.trips[trip], space.counters
    room = space.suppliers[row.supplier].truck_units - row.load
    overload = max(0, units - room) - max(0, -room)
    counters.penalty_change += overload * space.supplier_penalties[row.supplier].overload
    counters.cost_change += row.cost * (int(row.lots + lots > 0) - int(row.lots > 0))
    row.load += units
    row.lots += lots


@kernel
def resize(space: Workspace, lot: int, work: int) -> None:
    """Give a lot new work. One left with none is removed when the move is kept."""
    row, counters = space.lots[lot], space.counters
    edit = space.edits[_journal(space, RESIZED, lot)]
    edit.work, edit.steps, edit.units = row.work, row.steps, row.units
    steps = steps_for(space, row.offer, work) if work else 0
    units = units_for(space, row.order, work)
    machine = space.machines[row.offer]
    room = space.offers[row.offer].most_steps - machine.steps
    excess = max(0, steps - row.steps - room) - max(0, -room)
    counters.penalty_change += excess * space.offer_penalties[row.offer].excess
    counters.cost_change += _production_cost(space, row.offer, steps)
    counters.cost_change -= _production_cost(space, row.offer, row.steps)
    machine.steps += steps - row.steps
    _load(space, row.trip, units - row.units, int(work > 0) - int(row.work > 0))
    row.work, row.steps, row.units = work, steps, units
    touch(space, row.supplier)


@inlined
def board(space: Workspace, lot: int, trip: int) -> None:
    space.lots[lot].trip = trip
    space.lots[lot].next_in_trip = space.trips[trip].first_lot
    space.trips[trip].first_lot = lot


@inlined
def alight(space: Workspace, lot: int) -> None:
    trip = space.trips[space.lots[lot].trip]
    if trip.first_lot == lot:
        trip.first_lot = space.lots[lot].next_in_trip
        return
    before = trip.first_lot
    while space.lots[before].next_in_trip != lot:
        before = space.lots[before].next_in_trip
    space.lots[before].next_in_trip = space.lots[lot].next_in_trip


@kernel
def reseat(space: Workspace, lot: int, trip: int) -> None:
    """Put a lot on another trip of the same route."""
    row = space.lots[lot]
    space.edits[_journal(space, RESEATED, lot)].trip = row.trip
    _load(space, row.trip, -row.units, -int(row.work > 0))
    _load(space, trip, row.units, int(row.work > 0))
    alight(space, lot)
    board(space, lot, trip)
    touch(space, row.supplier)


@kernel
def place_by_rank(space: Workspace, order: int, offer: int) -> int:
    """The lot that a new one would follow, going by rank."""
    before, lot, rank = NONE, space.machines[offer].first_lot, space.orders[order].rank
    while lot != NONE and space.orders[space.lots[lot].order].rank <= rank:
        before, lot = lot, space.lots[lot].next_on_offer
    return before


@kernel
def place_in_queue(space: Workspace, order: int, offer: int) -> int:
    """The lot that a new one would follow: by rank or, where the rules allow, anywhere."""
    if not space.rules.any_sequence or chance(space, 0.2):
        return place_by_rank(space, order, offer)
    before, lot = NONE, space.machines[offer].first_lot
    for _ in range(below(space, space.machines[offer].lots + 1)):
        before, lot = lot, space.lots[lot].next_on_offer
    return before


@kernel
def open_lot(space: Workspace, order: int, offer: int, trip: int, before: int) -> int:
    """Make a lot with no work yet, which runs after the lot `before`."""
    lot = space.lot_slots[space.counters.lots].index
    row, machine = space.lots[lot], space.machines[offer]
    row.slot = space.counters.lots
    space.counters.lots += 1
    row.order, row.offer, row.supplier = order, offer, space.offers[offer].supplier
    row.work, row.steps, row.units = 0, 0, 0
    row.next_in_order, space.needs[order].first_lot = space.needs[order].first_lot, lot
    if before == NONE:
        row.next_on_offer, machine.first_lot = machine.first_lot, lot
    else:
        row.next_on_offer, space.lots[before].next_on_offer = space.lots[before].next_on_offer, lot
    machine.lots += 1
    board(space, lot, trip)
    _journal(space, OPENED_LOT, lot)
    return int(lot)


@kernel
def open_trip(space: Workspace, supplier: int, customer: int) -> int:
    """Make an empty trip."""
    counters, shop = space.counters, space.shops[supplier]
    trip = space.trip_slots[counters.trips].index
    row = space.trips[trip]
    row.slot, row.serial = counters.trips, counters.serial
    counters.trips += 1
    counters.serial += 1
    row.supplier, row.customer = supplier, customer
    row.cost = space.routes[route_of(space, supplier, customer)].cost
    row.load, row.lots, row.delay, row.ready, row.first_lot = 0, 0, 0, 0, NONE
    row.due, row.previous, row.next = NEVER, NONE, shop.first_trip
    if shop.first_trip != NONE:
        space.trips[shop.first_trip].previous = trip
    shop.first_trip = trip
    _journal(space, OPENED_TRIP, trip)
    touch(space, supplier)
    return int(trip)


@kernel
def delay(space: Workspace, trip: int, ticks: int) -> None:
    """Queue a trip as if it were ready this much later, so that others can go first."""
    space.edits[_journal(space, DELAYED, trip)].work = space.trips[trip].delay
    space.trips[trip].delay = ticks
    touch(space, space.trips[trip].supplier)


@kernel
def close_lot(space: Workspace, lot: int) -> None:
    """Free a lot that holds no work."""
    row = space.lots[lot]
    machine, need = space.machines[row.offer], space.needs[row.order]
    alight(space, lot)
    if machine.first_lot == lot:
        machine.first_lot = row.next_on_offer
    else:
        before = machine.first_lot
        while space.lots[before].next_on_offer != lot:
            before = space.lots[before].next_on_offer
        space.lots[before].next_on_offer = row.next_on_offer
    machine.lots -= 1
    if need.first_lot == lot:
        need.first_lot = row.next_in_order
    else:
        before = need.first_lot
        while space.lots[before].next_in_order != lot:
            before = space.lots[before].next_in_order
        space.lots[before].next_in_order = row.next_in_order
    space.counters.lots -= 1
    last = space.lot_slots[space.counters.lots].index
    space.lot_slots[row.slot].index, space.lots[last].slot = last, row.slot
    space.lot_slots[space.counters.lots].index, row.slot = lot, NONE


@inlined
def leave_queue(space: Workspace, trip: int) -> None:
    row = space.trips[trip]
    if row.previous == NONE:
        space.shops[row.supplier].first_trip = row.next
    else:
        space.trips[row.previous].next = row.next
    if row.next != NONE:
        space.trips[row.next].previous = row.previous


@kernel
def close_trip(space: Workspace, trip: int) -> None:
    """Free a trip that carries no lot."""
    leave_queue(space, trip)
    space.counters.trips -= 1
    last, slot = space.trip_slots[space.counters.trips].index, space.trips[trip].slot
    space.trip_slots[slot].index, space.trips[last].slot = last, slot
    space.trip_slots[space.counters.trips].index = trip
