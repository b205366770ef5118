"""Joins lots that are apart for no gain: at the same cost, shops want the simpler plan."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from millpool.engine.encoding import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.tuning import MoveParameters
from millpool.engine.kernels import tables

# A lot is then worth a fiftieth of a cent, and no move that costs a cent is ever kept.
_TEMPERATURE = 1e-3
_PARAMETERS = replace(
    MoveParameters(), lot_penalty=20, merge_lot=0.6, move_lot=0.9, sibling=0.6, rise=0
)
# A power of two, so that a penalty that a move incurs and then mends cancels exactly.
_FORBIDDEN = 2.0**80
_MOVES_PER_LOT, _MOST_MOVES, _SLICE = 1_000, 40_000, 1_000


def with_lots_merged(annealer: Annealer, best: Individual, must_end: Callable[[], bool]) -> Table:
    """The annealer's last task. It is brief, and runs even once the search has been halted."""
    space = annealer.space
    space.attach("signals", np.zeros(1, tables.SIGNALS))
    annealer.adopt(_PARAMETERS)
    annealer.load(best.genes, best.penalties)
    for prices in (space.offer_penalties, space.supplier_penalties):
        prices[:] = _FORBIDDEN
    for _ in range(0, min(_MOVES_PER_LOT * len(best.genes), _MOST_MOVES), _SLICE):
        if not must_end():
            annealer.anneal(_SLICE, _TEMPERATURE, _TEMPERATURE, 1.0, _SLICE + 1)
    is_sound = annealer.is_valid and space.counters["cost"] < best.cost + 0.5
    return annealer.current_genes() if is_sound else best.genes
