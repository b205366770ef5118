"""Draws a lot that has a part in a broken rule."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.randomness import below
from millpool.engine.kernels.rules.processing import has_queue
from millpool.engine.kernels.state.timing import material_of
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_LONGEST_PATH = 200


@inlined
def _is_late(space: Workspace, lot: int) -> bool:
    row = space.lots[lot]
    is_delivered = row.after == NONE and space.shops[row.supplier].late > 0
    return bool(is_delivered and space.trips[row.trip].arrival > space.targets[row.order].due)


@inlined
def _is_overfull(space: Workspace, lot: int) -> bool:
    row = space.lots[lot]
    is_overloaded = row.trip != NONE and space.trips[row.trip].overload > 0
    return bool(is_overloaded or space.machines[row.offer].excess > 0)


@inlined
def _last_to_board(space: Workspace, lot: int) -> int:
    last = lot
    other = NONE if space.lots[lot].trip == NONE else space.trips[space.lots[lot].trip].first_lot
    while other != NONE:
        row = space.lots[other]
        if row.finish + row.wait > space.lots[last].finish + space.lots[last].wait:
            last = other
        other = row.next_in_trip
    return last


@kernel
def _on_critical_path(space: Workspace, lot: int) -> int:
    """One of the lots that this one has to wait for, back to the start, or itself."""
    chosen, is_leaving = lot, True
    for seen in range(2, _LONGEST_PATH):
        row = space.lots[lot]
        previous, last = row.previous_on_offer, _last_to_board(space, lot) if is_leaving else lot
        is_queued = previous != NONE and has_queue(space, row.offer)
        if last != lot:
            lot, is_leaving = last, False
        elif is_queued and space.lots[previous].finish >= material_of(space, lot):
            lot, is_leaving = previous, False
        elif row.before != NONE:
            lot, is_leaving = row.before, True
        else:
            break
        if below(space, seen) == 0:
            chosen = lot
    return chosen


@kernel
def infeasible_lot(space: Workspace) -> int:
    """A lot at a supplier that breaks a rule, most likely one that causes it."""
    terms = space.suppliers[space.infeasible[below(space, space.counters.infeasible)].index]
    chosen, total = NONE, 0
    usual, culpable = 1, 400 if space.rules.has_chains else 20
    for offer in range(terms.first_offer, terms.first_offer + terms.offers):
        lot = space.machines[offer].first_lot
        while lot != NONE:
            weight = culpable if _is_overfull(space, lot) or _is_late(space, lot) else usual
            total += weight
            if below(space, total) < weight:
                chosen = lot
            lot = space.lots[lot].next_on_offer
    if space.rules.has_waits and _is_late(space, chosen):
        return _on_critical_path(space, chosen)
    return chosen
