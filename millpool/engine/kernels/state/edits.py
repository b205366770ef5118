"""The seven edits that every move is made of. Each is journalled, and prices itself at once.

Only the clock is left for later: see `timing`.
"""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.processing import lot_cost, run_cost, steps_for
from millpool.engine.kernels.rules.tariffs import (
    Load,
    add_load,
    choose_carrier,
    load_for,
    load_of,
    set_route,
)
from millpool.engine.kernels.state import lists
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace

RESIZED, RESEATED, MOVED, OPENED_LOT, OPENED_TRIP, DELAYED, PINNED = range(7)


@inlined
def has_room(space: Workspace) -> bool:
    """Whether the tables can take another batch, its trips and the edits that go with them."""
    counters = space.counters
    return bool(
        max(counters.lots, counters.trips) < counters.lot_limit
        and counters.edits < counters.edit_limit
    )


@inlined
def touch(space: Workspace, supplier: int) -> None:
    counters, shop = space.counters, space.shops[supplier]
    if shop.stamp != counters.stamp:
        shop.stamp, shop.trial_holding, shop.trial_late = counters.stamp, shop.holding, shop.late
        space.touched[counters.touched].index = supplier
        counters.touched += 1


@inlined
def _touch_machine(space: Workspace, lot: int) -> None:
    if lot != NONE:
        counters, offer = space.counters, space.lots[lot].offer
        if space.machines[offer].stamp != counters.stamp:
            space.machines[offer].stamp = counters.stamp
            space.touched_machines[counters.touched_machines].index = offer
            counters.touched_machines += 1


@inlined
def note_times(space: Workspace, lot: int) -> None:
    """Keep a lot's times from before the move, so that undoing it needs no timing."""
    counters, row = space.counters, space.lots[lot]
    if row.timed != counters.stamp:
        row.timed, row.old_finish, row.old_running = counters.stamp, row.finish, row.running
        row.turn, row.visits = row.finish, 0
        space.retimed_lots[counters.retimed_lots].index = lot
        counters.retimed_lots += 1


@inlined
def _journal(space: Workspace, action: int, subject: int) -> int:
    position = space.counters.edits
    space.counters.edits += 1
    space.edits[position].action = action
    space.edits[position].subject = subject
    return int(position)


@inlined
def _account(space: Workspace, trip: int, cost: float, overload: int) -> None:
    """Price a trip's change from this cost and overload. It costs money while it has any lot."""
    row, counters = space.trips[trip], space.counters
    price = space.supplier_penalties[row.supplier].overload
    counters.penalty_change += (row.overload - overload) * price
    counters.cost_change += row.cost * (row.lots > 0) - cost


@inlined
def _load(space: Workspace, trip: int, load: Load, lots: int, sign: int) -> None:
    """Put a load of so many lots on a trip, or take it off."""
    if trip == NONE:
        return
    row = space.trips[trip]
    cost, overload = row.cost * (row.lots > 0), row.overload
    add_load(space, trip, load, sign)
    row.lots += sign * lots
    _account(space, trip, cost, overload)


@kernel
def _price_runs(space: Workspace, operation: int) -> None:
    """Find what an operation's runs cost beyond their lots' lines."""
    need, surcharge = space.needs[operation], 0.0
    first = need.first_lot
    while first != NONE:
        row = space.lots[first]
        if row.amount and not row.continues:
            lines, lot = row.cost, lists.next_in_run(space, first)
            while lot != NONE:
                lines, lot = lines + space.lots[lot].cost, lists.next_in_run(space, lot)
            surcharge += run_cost(space, row.offer, lines) - lines
        first = row.next_in_operation
    space.counters.cost_change += surcharge - need.surcharge
    need.surcharge = surcharge


@kernel
def _bill(space: Workspace, lot: int, amount: int) -> None:
    row, counters = space.lots[lot], space.counters
    edit = space.edits[_journal(space, RESIZED, lot)]
    edit.amount, edit.steps, edit.continues, edit.cost = (
        row.amount,
        row.steps,
        row.continues,
        row.cost,
    )
    edit.units, edit.weight, edit.unweighed = load_of(space, lot)
    edit.surcharge = space.needs[row.operation].surcharge
    steps, load, cost, continues = 0, (0, 0, 0), 0.0, False
    if amount:
        continues = lists.continues_run(space, lot)
        steps = steps_for(space, row.operation, row.offer, amount, continues)
        load = load_for(space, row.order, amount)
        cost = lot_cost(space, row.operation, row.offer, amount, steps, continues)
    machine = space.machines[row.offer]
    room = space.offers[row.offer].most_steps - machine.steps
    excess = max(0, steps - row.steps - room) - max(0, -room)
    counters.penalty_change += excess * space.offer_penalties[row.offer].excess
    counters.cost_change += cost - row.cost
    machine.steps += steps - row.steps
    lots = int(amount > 0) - int(row.amount > 0)
    counters.lots_change += lots
    more = load[0] - row.units, load[1] - row.weight, load[2] - row.unweighed
    _load(space, row.trip, more, lots, 1)
    row.amount, row.steps, row.continues, row.cost = amount, steps, continues, cost
    row.units, row.weight, row.unweighed = load
    if space.offers[row.offer].prices_runs:
        _price_runs(space, row.operation)
    touch(space, row.supplier)
    _touch_machine(space, lot)


@kernel
def _mend_run(space: Workspace, lot: int) -> None:
    """A lot that comes or goes may cost the one after it a set-up, or spare it one."""
    following = lists.live_neighbour(space, lot, True)
    if following != NONE:
        row = space.lots[following]
        if row.continues != lists.continues_run(space, following):
            _bill(space, following, row.amount)


@inlined
def resize(space: Workspace, lot: int, amount: int) -> None:
    """Give a lot a new amount. One left with none is removed when the move is kept."""
    comes_or_goes = (space.lots[lot].amount > 0) != (amount > 0)
    _bill(space, lot, amount)
    if comes_or_goes and space.rules.has_runs:
        _mend_run(space, lot)


@kernel
def resize_batch(space: Workspace, lot: int, amount: int) -> None:
    lot = lists.first_of_batch(space, lot)
    while lot != NONE:
        resize(space, lot, amount)
        lot = space.lots[lot].after


@kernel
def reseat(space: Workspace, lot: int, trip: int) -> None:
    """Put a lot on another of its supplier's trips, or on none."""
    row = space.lots[lot]
    space.edits[_journal(space, RESEATED, lot)].trip = row.trip
    _load(space, row.trip, load_of(space, lot), int(row.amount > 0), -1)
    _load(space, trip, load_of(space, lot), int(row.amount > 0), 1)
    lists.alight(space, lot)
    lists.board(space, lot, trip)
    touch(space, row.supplier)
    _touch_machine(space, row.after)


@kernel
def move(space: Workspace, lot: int, offer: int, previous: int) -> None:
    """Run a lot after `previous`. At another supplier it is left with no trip."""
    row = space.lots[lot]
    amount = row.amount
    resize(space, lot, 0)
    if row.trip != NONE and space.offers[offer].supplier != row.supplier:
        reseat(space, lot, NONE)
    edit = space.edits[_journal(space, MOVED, lot)]
    edit.offer, edit.previous = row.offer, row.previous_on_offer
    lists.dequeue(space, lot)
    lists.enqueue(space, lot, offer, previous)
    note_times(space, lot)
    row.running = NONE
    resize(space, lot, amount)
    _touch_machine(space, row.after)


@kernel
def open_lot(space: Workspace, operation: int, offer: int, trip: int, previous: int) -> int:
    """Make a lot with no work yet, which runs after the lot `previous`."""
    lot = space.lot_slots[space.counters.lots].index
    row, need, terms = space.lots[lot], space.needs[operation], space.operations[operation]
    row.slot = space.counters.lots
    space.counters.lots += 1
    row.order, row.operation, row.wait = terms.order, operation, terms.wait
    row.amount, row.steps, row.continues, row.cost = 0, 0, 0, 0.0
    row.units, row.weight, row.unweighed = 0, 0, 0
    row.before, row.after, row.finish, row.running = NONE, NONE, 0, NONE
    row.next_in_operation, need.first_lot = need.first_lot, lot
    lists.enqueue(space, lot, offer, previous)
    lists.board(space, lot, trip)
    _journal(space, OPENED_LOT, lot)
    _touch_machine(space, lot)
    return int(lot)


@inlined
def join(space: Workspace, before: int, lot: int) -> None:
    """Make two newly opened lots successive steps of one batch."""
    if before != NONE:
        space.lots[before].after, space.lots[lot].before = lot, before


@kernel
def open_trip(space: Workspace, supplier: int, place: int) -> int:
    """Make an empty trip."""
    counters, shop = space.counters, space.shops[supplier]
    trip = space.trip_slots[counters.trips].index
    row = space.trips[trip]
    row.slot, row.serial = counters.trips, counters.serial
    counters.trips += 1
    counters.serial += 1
    set_route(space, trip, supplier, place)
    row.delay, row.ready, row.gate, row.queues_at, row.first_lot = 0, 0, 0, 0, NONE
    row.asked, row.departure, row.arrival = NONE, 0, 0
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
    space.edits[_journal(space, DELAYED, trip)].amount = space.trips[trip].delay
    space.trips[trip].delay = ticks
    touch(space, space.trips[trip].supplier)


@kernel
def pin(space: Workspace, trip: int, carrier: int) -> None:
    """Keep a trip to one carrier, whatever its load. With NONE it takes the cheapest again."""
    row = space.trips[trip]
    cost, overload = row.cost * (row.lots > 0), row.overload
    space.edits[_journal(space, PINNED, trip)].amount = row.pinned
    row.pinned = carrier
    choose_carrier(space, trip)
    _account(space, trip, cost, overload)
    touch(space, row.supplier)
