"""Judges the journalled edits as one move, and keeps or undoes them."""

from millpool.engine.kernels import edits
from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.timing import time_machine, time_shop
from millpool.engine.kernels.workspace import Workspace


@kernel
def is_split_lawfully(space: Workspace, order: int) -> bool:
    """The rules that the search never breaks: least lots, least shares and most suppliers."""
    need, parts = space.needs[order], 0
    lot = need.first_lot
    while lot != NONE:
        row = space.lots[lot]
        if row.work:
            part, is_first, other = 0, True, need.first_lot
            while other != NONE:
                sibling = space.lots[other]
                if sibling.supplier == row.supplier and sibling.work:
                    part += sibling.work
                    is_first = is_first and other >= lot
                other = sibling.next_in_order
            parts += is_first
            if part < space.orders[order].least_part or not (is_first or space.rules.in_lots):
                return False
            if row.work < space.offers[row.offer].smallest_work:
                return False
        lot = row.next_in_order
    return bool(parts <= need.most_parts)


@inlined
def _is_lawful(space: Workspace) -> bool:
    checked = NONE
    for position in range(space.counters.edits):
        edit = space.edits[position]
        if edit.action == edits.RESIZED and space.lots[edit.subject].order != checked:
            checked = space.lots[edit.subject].order
            if not is_split_lawfully(space, checked):
                return False
    return True


@kernel
def time_move(space: Workspace) -> float:
    """Re-time what the move touches; return the change in holding and lateness."""
    counters, change = space.counters, 0.0
    for position in range(counters.edits):
        edit = space.edits[position]
        if edit.action == edits.RESIZED:
            row = space.lots[edit.subject]
            machine = space.machines[row.offer]
            if machine.stamp != counters.stamp and not space.suppliers[row.supplier].untimed:
                machine.stamp = counters.stamp
                time_machine(space, row.offer)
    for position in range(counters.touched):
        supplier = space.touched[position].index
        if not space.suppliers[supplier].untimed:
            shop = space.shops[supplier]
            time_shop(space, supplier)
            change += shop.trial_holding - shop.holding
            change += (shop.trial_late - shop.late) * space.supplier_penalties[supplier].late
    return change


@inlined
def begin(space: Workspace) -> None:
    counters = space.counters
    counters.edits, counters.touched, counters.cost_change, counters.penalty_change = 0, 0, 0.0, 0.0
    counters.stamp += 1


@kernel
def undo(space: Workspace) -> None:
    for position in range(space.counters.edits - 1, -1, -1):
        edit = space.edits[position]
        if edit.action == edits.RESIZED:
            row = space.lots[edit.subject]
            machine, trip = space.machines[row.offer], space.trips[row.trip]
            machine.steps += edit.steps - row.steps
            trip.load += edit.units - row.units
            trip.lots += int(edit.work > 0) - int(row.work > 0)
            row.work, row.steps, row.units = edit.work, edit.steps, edit.units
            if machine.stamp == space.counters.stamp:
                time_machine(space, row.offer)
        elif edit.action == edits.RESEATED:
            row = space.lots[edit.subject]
            for trip_index, sign in ((row.trip, -1), (edit.trip, 1)):
                space.trips[trip_index].load += sign * row.units
                space.trips[trip_index].lots += sign * int(row.work > 0)
            edits.alight(space, edit.subject)
            edits.board(space, edit.subject, edit.trip)
        elif edit.action == edits.OPENED_LOT:
            edits.close_lot(space, edit.subject)
        elif edit.action == edits.OPENED_TRIP:
            edits.close_trip(space, edit.subject)
        else:
            space.trips[edit.subject].delay = edit.work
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
        shop.overload += max(0, row.load - space.suppliers[supplier].truck_units)
        if row.first_lot == NONE:
            edits.close_trip(space, trip)
        trip = row.next
    _note_feasibility(space, supplier)


@kernel
def keep(space: Workspace) -> None:
    """Make a timed move part of the plan."""
    counters = space.counters
    counters.cost += counters.cost_change
    for position in range(counters.edits):
        edit = space.edits[position]
        if edit.action in (edits.RESIZED, edits.OPENED_LOT):
            row = space.lots[edit.subject]
            machine = space.machines[row.offer]
            excess = max(0, machine.steps - space.offers[row.offer].most_steps)
            space.shops[row.supplier].excess += excess - machine.excess
            machine.excess = excess
            if row.work == 0 and row.slot != NONE:
                edits.close_lot(space, edit.subject)
    for position in range(counters.touched):
        _keep_at_shop(space, space.touched[position].index)
    begin(space)


@kernel
def force(space: Workspace) -> None:
    """Keep a move whatever it costs."""
    time_move(space)
    keep(space)


@kernel
def try_move(space: Workspace, allowance: float) -> bool:
    """Keep the move if it is lawful and adds less than the allowance to cost and penalties."""
    counters = space.counters
    change = counters.cost_change + counters.penalty_change
    # The clock is the dear part, so it is skipped where no saving on it could be enough.
    most_saved = 0.0
    for position in range(counters.touched):
        supplier = space.touched[position].index
        shop = space.shops[supplier]
        most_saved += shop.holding + shop.late * space.supplier_penalties[supplier].late
    if (
        change - most_saved < allowance
        and _is_lawful(space)
        and change + time_move(space) < allowance
    ):
        keep(space)
        return True
    undo(space)
    return False
