"""Makes a plan of an assignment, with real trucks."""

from dataclasses import replace

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding.workspaces import NO_ORDERS
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.feasibility import repair
from millpool.engine.hybrid.improvement.operators import take_up_mixed
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.state import SearchState


def decode(state: SearchState, genes: Table, share: float, more_orders: Table = NO_ORDERS) -> None:
    """Mending may take this share of the budget. `more_orders` have no genes, and are inserted."""
    is_placed = np.zeros(len(state.space.orders), bool)
    is_placed[genes["order"]] = is_placed[more_orders] = True
    parent, has_time = state.best, state.pacer(state.run.part_way(share))

    def mended(annealer: Annealer) -> Individual | None:
        if len(genes) > annealer.space.counters["lot_limit"]:
            return None
        take_up_mixed(annealer, genes, replace(parent, is_placed=is_placed))
        child = repair.settle(annealer, parent, has_time)
        return child and repair.filled(annealer, child)

    for child in state.threads.map([mended] * state.threads.width):
        state.offer(child)
