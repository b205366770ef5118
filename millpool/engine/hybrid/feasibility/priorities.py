"""Builds a plan in a shortage: orders enter by priority, and none displaces a greater one."""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer, HasTime
from millpool.engine.hybrid.feasibility.repair import REPAIR_MOVES, filled
from millpool.engine.hybrid.individuals import Individual, Penalties

_MOVES_PER_BATCH, _MOVES_PER_ORDER = 4_000, 400


def admit_in_turn(
    annealer: Annealer, base: Individual, temperature: float, has_time: HasTime
) -> Individual:
    """Add the orders that `base` lacks, in batches that grow while they fit and else shrink."""
    shortlist, penalties, reached = annealer.shortlist, base.penalties, base
    wanted = np.flatnonzero(shortlist.is_wanted & ~base.is_placed)
    sizes = shortlist.work[wanted] * annealer.random.uniform(0.8, 1, len(wanted))
    queue, size = shortlist.in_turn(wanted, -sizes), max(1, len(wanted) // 16)
    while len(queue) and has_time(annealer.moves):
        if (is_bulky := shortlist.is_bulky[queue[:size]]).any():
            size = max(1, int(is_bulky.argmax()))
        if not len(batch := shortlist.with_room(reached.is_placed, queue[:size])):
            queue = queue[size:]
            continue
        annealer.load(reached.genes, penalties, None)
        annealer.remove_and_insert(wanted=batch)
        annealer.repair(_MOVES_PER_BATCH + _MOVES_PER_ORDER * len(batch), temperature, has_time)
        if child := annealer.best(penalties):
            reached, queue, size = child, queue[size:], size + (size + 1) // 2
        else:
            queue, size = queue[1:] if size == 1 else queue, max(1, min(size, len(queue)) // 3)
    return filled(annealer, reached)


def without(annealer: Annealer, plan: Individual, is_away: Table) -> Individual | None:
    """Trucks may then leave in another order, so even this can need a repair."""
    annealer.take_up(plan)
    annealer.remove_and_insert(dropped=np.flatnonzero(is_away))
    annealer.repair(REPAIR_MOVES, 1.0)
    return annealer.best(plan.penalties)


def displace_lesser(
    annealer: Annealer, parent: Individual, order: int, temperature: float
) -> Individual | None:
    """Place an order as if no lesser one were there. Those then take what room is left."""
    classes = annealer.shortlist.classes
    if not len(lesser := np.flatnonzero(parent.is_placed & (classes > classes[order]))):
        return None
    annealer.take_up(parent)
    annealer.remove_and_insert(lesser, np.array([order]))
    annealer.repair(3 * REPAIR_MOVES, temperature)
    if not annealer.is_placed[order] or (child := annealer.best(parent.penalties)) is None:
        return None
    allowance = annealer.moves + _MOVES_PER_BATCH * 8 + 2 * _MOVES_PER_ORDER * len(lesser)
    return admit_in_turn(annealer, child, temperature, lambda moves: moves < allowance)


def put_greater_first(
    annealer: Annealer, plan: Individual, must_end: Callable[[], bool]
) -> Individual:
    """Afterwards no order is left out that a greedy step would place once the lesser were gone."""
    shortlist, classes = annealer.shortlist, annealer.shortlist.classes
    is_missing, gainer = shortlist.is_wanted & ~plan.is_placed, None
    annealer.take_up(plan)
    for level in np.unique(classes[is_missing])[::-1]:
        lesser = np.flatnonzero(annealer.is_placed & (classes > level))
        annealer.remove_and_insert(dropped=lesser)
        if must_end() or not annealer.repair(REPAIR_MOVES, 1.0):
            break
        orders = shortlist.largest_first(is_missing & (classes == level))
        annealer.insert_gently(orders, must_end)
        # Its equals were fitted around the lesser orders, and may have to move to make room.
        if len(lesser) and not annealer.is_placed[orders].all() and not must_end():
            _insert_if_repaired(annealer, orders[~annealer.is_placed[orders]][:1], plan.penalties)
        if annealer.is_placed[orders].any():
            gainer = annealer.best(plan.penalties) or gainer
    return filled(annealer, gainer, must_end) if gainer else plan


def _insert_if_repaired(annealer: Annealer, orders: Table, penalties: Penalties) -> None:
    if (before := annealer.best(penalties)) is not None:
        annealer.remove_and_insert(wanted=orders)
        if not annealer.repair(REPAIR_MOVES, 1.0):
            annealer.take_up(before)
