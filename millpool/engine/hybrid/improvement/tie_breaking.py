"""Of plans that cost the same, shops want the one with fewer lots, and urgent work done first."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.kernels import tables

# In cents: no move that costs one is ever kept, and no earlier arrival is worth another lot.
_PRICE_OF_A_LOT, _PRICE_OF_ALL_THE_TIME, _TEMPERATURE = 0.02, 0.005, 1e-9
# The least urgent order's time, against the most urgent one's.
_LEAST_URGENCY = 0.02
_PARAMETERS = replace(
    MoveParameters(),
    lot_penalty=_PRICE_OF_A_LOT / _TEMPERATURE,
    merge_lot=0.6,
    move_lot=0.9,
    sibling=0.6,
    rebatch=0.1,
    change_turn=0.08,
    change_sequence=0.15,
    rise=0,
)
# A power of two, so that a penalty that a move incurs and then mends cancels exactly.
_FORBIDDEN = 2.0**80
_MOVES_PER_LOT, _MOST_MOVES, _SLICE = 1_000, 40_000, 1_000


def tidied(annealer: Annealer, best: Individual, must_end: Callable[[], bool]) -> Table:
    """The annealer's last task. It is brief, and runs even once the search has been halted."""
    space = annealer.space
    space.attach("signals", np.zeros(1, tables.SIGNALS))
    annealer.adopt(_PARAMETERS)
    annealer.take_up(best)
    genes = annealer.current_genes()
    queue = np.lexsort((space.orders["due"], annealer.shortlist.classes))
    urgency = np.geomspace(1, _LEAST_URGENCY, len(queue))[np.argsort(queue)]
    space.targets["haste"] = _PRICE_OF_ALL_THE_TIME * urgency / genes["arrival"].max(initial=1)
    annealer.load(genes, best.penalties, best.days)
    for prices in (space.offer_penalties, space.supplier_penalties):
        prices[:] = _FORBIDDEN
    for _ in range(0, min(_MOVES_PER_LOT * len(genes), _MOST_MOVES), _SLICE):
        if not must_end():
            annealer.anneal(_SLICE, _TEMPERATURE, _TEMPERATURE, 1.0, _SLICE + 1)
    tidy = annealer.current_genes()
    space.targets["haste"] = 0
    annealer.load(tidy, best.penalties, best.days)
    return tidy if annealer.is_valid and space.counters["cost"] < best.cost + 0.5 else best.genes
