"""Puts whole orders into a plan and takes them out."""

from typing import Any

from millpool.engine.kernels.insertion import one_step
from millpool.engine.kernels.insertion.several_steps import route
from millpool.engine.kernels.jit.compiling import entry_point, kernel
from millpool.engine.kernels.moves import sampling
from millpool.engine.kernels.moves.connections import send_alone
from millpool.engine.kernels.moves.queueing import rank_of
from millpool.engine.kernels.state import acceptance, edits
from millpool.engine.kernels.state.splitting import is_move_lawful, is_split_lawfully
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_GENTLE_ATTEMPTS = 6


@kernel
def _empty(space: Workspace, order: int) -> None:
    lot = space.needs[space.orders[order].first_operation].first_lot
    while lot != NONE:
        edits.resize_batch(space, lot, 0)
        lot = space.lots[lot].next_in_operation
    acceptance.force(space)


@kernel
def _unshare_transfers(space: Workspace, rank: int) -> None:
    """Under priority sequencing, an order cannot get between two that wait for the same truck."""
    for slot in range(space.counters.lots):
        lot = space.lot_slots[slot].index
        row = space.lots[lot]
        if row.after != NONE and row.trip != NONE and rank_of(space, lot) > rank:
            other = space.trips[row.trip].first_lot
            while other != NONE and rank_of(space, other) > rank:
                other = space.lots[other].next_in_trip
            if other != NONE and edits.has_room(space):
                send_alone(space, lot, space.trips[row.trip].place, space.trips[row.trip].pinned)


@kernel
def _try_inserting(space: Workspace, order: int, attempt: int) -> bool:
    """Each attempt, from 0 to 2, is ruder than the one before."""
    terms = space.orders[order]
    if terms.operations > 1:
        if attempt == 2 and not space.rules.any_sequence:
            _unshare_transfers(space, terms.rank)
        is_whole = route(space, order, attempt == 0)
    elif attempt < 2:
        is_whole = one_step.spread(space, terms.first_operation, attempt == 0)
    else:
        is_whole = one_step.put_whole(space, terms.first_operation)
    if is_whole and is_move_lawful(space):
        return acceptance.force(space)
    acceptance.undo(space)
    return False


@kernel
def _insert(space: Workspace, order: int) -> None:
    for attempt in range(3):
        if _try_inserting(space, order, attempt):
            return


@kernel
def _give_way(space: Workspace, order: int) -> None:
    """Have the deliveries that carry this order alone queue behind all others."""
    terms = space.orders[order]
    lot = space.needs[terms.first_operation + terms.operations - 1].first_lot
    while lot != NONE and edits.has_room(space):
        if space.trips[space.lots[lot].trip].lots == 1:
            edits.delay(space, space.lots[lot].trip, terms.limit)
        lot = space.lots[lot].next_in_operation
    acceptance.force(space)


@kernel
def _insert_gently(space: Workspace, order: int) -> None:
    for attempt in range(_GENTLE_ATTEMPTS):
        if _try_inserting(space, order, attempt & 1):
            if space.counters.infeasible:
                _give_way(space, order)
            if space.counters.infeasible == 0:
                return
            _empty(space, order)
        if space.signals.halt:
            return


@kernel
def _rebalance(space: Workspace, order: int) -> bool:
    """Stretch or trim an order's batches until they add up; say whether that is lawful."""
    terms = space.orders[order]
    missing, lot = terms.amount, space.needs[terms.first_operation].first_lot
    while lot != NONE:
        missing, lot = missing - space.lots[lot].amount, space.lots[lot].next_in_operation
    while missing:
        lot = sampling.lot_of_operation(space, terms.first_operation, NONE)
        if lot == NONE:
            return False
        amount = max(0, space.lots[lot].amount + missing)
        missing -= amount - space.lots[lot].amount
        edits.resize_batch(space, lot, amount)
    is_lawful = True
    for operation in range(terms.first_operation, terms.first_operation + terms.operations):
        is_lawful = is_lawful and is_split_lawfully(space, operation)
    return is_lawful


@entry_point
def remove_and_insert(space: Workspace, dropped: Any, wanted: Any, is_gentle: bool) -> None:
    """Take some orders out, then make each wanted one whole, as far as any offer suits it.

    A gentle insertion leaves out each order with which the plan would break a rule.
    """
    for order in dropped:
        _empty(space, order)
    for order in wanted:
        if is_gentle:
            _insert_gently(space, order)
        elif _rebalance(space, order):
            acceptance.force(space)
        else:
            _empty(space, order)
            if not space.signals.halt:
                _insert(space, order)
    space.counters.best_lots, space.counters.best_cost = NONE, 1e300
