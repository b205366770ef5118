"""Judges the journalled edits as one move, and keeps or undoes them."""

from math import inf

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.tariffs import Load, add_load, choose_carrier, load_of
from millpool.engine.kernels.state import edits, lists
from millpool.engine.kernels.state.splitting import is_move_lawful
from millpool.engine.kernels.state.timing import FEW_VISITS, MANY_VISITS, time_move
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def begin(space: Workspace) -> None:
    counters = space.counters
    counters.edits, counters.touched, counters.touched_machines, counters.events = 0, 0, 0, 0
    counters.retimed_lots, counters.retimed_trips, counters.lots_change = 0, 0, 0
    counters.cost_change, counters.penalty_change = 0.0, 0.0
    counters.stamp += 1


@inlined
def _unload(space: Workspace, trip: int, load: Load, lots: int, sign: int) -> None:
    if trip != NONE:
        add_load(space, trip, load, -sign)
        space.trips[trip].lots -= sign * lots


@inlined
def _undo_edit(space: Workspace, position: int) -> None:
    edit = space.edits[position]
    if edit.action == edits.RESIZED:
        row = space.lots[edit.subject]
        space.machines[row.offer].steps += edit.steps - row.steps
        more = row.units - edit.units, row.weight - edit.weight, row.unweighed - edit.unweighed
        _unload(space, row.trip, more, int(row.amount > 0) - int(edit.amount > 0), 1)
        row.amount, row.steps = edit.amount, edit.steps
        row.units, row.weight, row.unweighed = edit.units, edit.weight, edit.unweighed
        row.continues, row.cost = edit.continues, edit.cost
        space.needs[row.operation].surcharge = edit.surcharge
    elif edit.action == edits.RESEATED:
        row = space.lots[edit.subject]
        _unload(space, row.trip, load_of(space, edit.subject), int(row.amount > 0), 1)
        _unload(space, edit.trip, load_of(space, edit.subject), int(row.amount > 0), -1)
        lists.alight(space, edit.subject)
        lists.board(space, edit.subject, edit.trip)
    elif edit.action == edits.OPENED_LOT:
        lists.close_lot(space, edit.subject)
    elif edit.action == edits.OPENED_TRIP:
        lists.close_trip(space, edit.subject)
    elif edit.action == edits.MOVED:
        lists.dequeue(space, edit.subject)
        lists.enqueue(space, edit.subject, edit.offer, edit.previous)
    elif edit.action == edits.PINNED:
        space.trips[edit.subject].pinned = edit.amount
        choose_carrier(space, edit.subject)
    else:
        space.trips[edit.subject].delay = edit.amount


@kernel
def undo(space: Workspace) -> None:
    counters = space.counters
    for position in range(counters.edits - 1, -1, -1):
        _undo_edit(space, position)
    for position in range(counters.retimed_lots):
        lot = space.lots[space.retimed_lots[position].index]
        lot.finish, lot.running = lot.old_finish, lot.old_running
    for position in range(counters.retimed_trips):
        trip = space.trips[space.retimed_trips[position].index]
        trip.arrival = trip.old_arrival
    begin(space)


@inlined
def _note_feasibility(space: Workspace, supplier: int) -> None:
    counters, shop = space.counters, space.shops[supplier]
    is_infeasible = shop.excess > 0 or shop.overload > 0 or shop.late > 0
    if is_infeasible and shop.slot == NONE:
        shop.slot, space.infeasible[counters.infeasible].index = counters.infeasible, supplier
        counters.infeasible += 1
    elif not is_infeasible and shop.slot != NONE:
        counters.infeasible -= 1
        last = space.infeasible[counters.infeasible].index
        space.infeasible[shop.slot].index, space.shops[last].slot = last, shop.slot
        shop.slot = NONE


@inlined
def _keep_at_shop(space: Workspace, supplier: int) -> None:
    shop = space.shops[supplier]
    space.counters.cost += shop.trial_holding - shop.holding
    shop.holding, shop.late, shop.overload = shop.trial_holding, shop.trial_late, 0
    trip = shop.first_trip
    while trip != NONE:
        row = space.trips[trip]
        shop.overload += row.overload
        if row.first_lot == NONE:
            lists.close_trip(space, trip)
        trip = row.next
    _note_feasibility(space, supplier)


@kernel
def keep(space: Workspace) -> None:
    """Make a timed move part of the plan."""
    counters = space.counters
    counters.cost += counters.cost_change
    for position in range(counters.touched_machines):
        offer = space.touched_machines[position].index
        machine, terms = space.machines[offer], space.offers[offer]
        excess = max(0, machine.steps - terms.most_steps)
        space.shops[terms.supplier].excess += excess - machine.excess
        machine.excess = excess
    for position in range(counters.edits):
        edit = space.edits[position]
        if edit.action in (edits.RESIZED, edits.OPENED_LOT):
            row = space.lots[edit.subject]
            if row.amount == 0 and row.slot != NONE:
                lists.close_lot(space, edit.subject)
    for position in range(counters.touched):
        _keep_at_shop(space, space.touched[position].index)
    begin(space)


@kernel
def force(space: Workspace) -> bool:
    """Keep a move whatever it costs. One that would be a deadlock is undone, and gives False."""
    if time_move(space, inf, MANY_VISITS) == inf:
        undo(space)
        return False
    keep(space)
    return True


@inlined
def _most_saved(space: Workspace, is_focused: bool) -> float:
    """What the clock could save. A move that is aimed at lateness may end it at any supplier."""
    counters, saved = space.counters, 0.0
    reaches_far = is_focused and space.rules.has_chains != 0
    for position in range(counters.touched):
        supplier = space.touched[position].index
        shop = space.shops[supplier]
        saved += shop.holding
        if not reaches_far:
            saved += shop.late * space.supplier_penalties[supplier].late
    for position in range(counters.infeasible if reaches_far else 0):
        supplier = space.infeasible[position].index
        saved += space.shops[supplier].late * space.supplier_penalties[supplier].late
    return saved


@kernel
def try_move(space: Workspace, allowance: float, is_focused: bool) -> bool:
    """Keep the move if it is lawful and adds less than the allowance to cost and penalties."""
    left = allowance - (space.counters.cost_change + space.counters.penalty_change)
    # The clock is the dear part, so it is skipped where no saving on it could be enough.
    limit = left + _most_saved(space, is_focused)
    if limit > 0 and is_move_lawful(space) and time_move(space, limit, FEW_VISITS) < left:
        keep(space)
        return True
    undo(space)
    return False
