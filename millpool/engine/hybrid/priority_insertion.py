"""Builds a plan in a shortage: orders enter by priority, and none displaces an earlier one."""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.insertion import repair_or_drop

_MOVES_PER_BATCH, _MOVES_PER_ORDER = 4_000, 400


def admit_in_turn(
    annealer: Annealer, base: Individual, temperature: float, has_time: Callable[[int], bool]
) -> Individual:
    """Add the orders that `base` lacks, in batches that grow while they fit and else shrink.

    `has_time` is given the moves made so far.
    """
    shortlist, penalties = annealer.shortlist, base.penalties
    wanted = np.flatnonzero(shortlist.is_wanted & ~base.is_placed)
    sizes = shortlist.work[wanted] * annealer.random.uniform(0.8, 1, len(wanted))
    queue, size = shortlist.in_turn(wanted, -sizes), max(1, len(wanted) // 16)
    genes, is_placed = base.genes, base.is_placed
    annealer.load(genes, penalties, None)
    while len(queue) and has_time(annealer.moves):
        batch = _with_room(annealer, queue[:size], is_placed)
        annealer.remove_and_insert(wanted=batch)
        if annealer.repair(_MOVES_PER_BATCH + _MOVES_PER_ORDER * len(batch), temperature):
            queue, size = queue[size:], size + (size + 1) // 2
            genes, is_placed = annealer.current_genes(), annealer.is_placed
            annealer.reprice(penalties)
        else:
            queue, size = queue[1:] if size == 1 else queue, max(1, min(size, len(queue)) // 3)
            annealer.load(genes, penalties, None)
    reached = repair_or_drop(annealer, temperature, penalties)
    if annealer.space.signals["halt"]:
        return reached
    # With no time left for turns, the rest are tried at once.
    annealer.remove_and_insert(wanted=_with_room(annealer, queue, is_placed))
    hurried = repair_or_drop(annealer, temperature, penalties)
    return reached if len(base.genes) and reached.beats(hurried) else hurried


def _with_room(annealer: Annealer, orders: Table, is_placed: Table) -> Table:
    """Those of the orders, in turn, for which the hours add up."""
    is_taken = is_placed.copy()
    for order in orders:
        is_taken[order] = annealer.shortlist.overflow(is_taken, order) <= 0
    return orders.compress(is_taken[orders])
