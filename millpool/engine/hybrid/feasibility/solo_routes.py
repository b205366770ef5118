"""An order whose steps must overlap finely is beyond repair's reach. Its estimate shows the way."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from millpool.domain.deadlines import OutOfTimeError
from millpool.engine.arrays import Table
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.feasibility import repair
from millpool.engine.hybrid.improvement import operators
from millpool.engine.hybrid.individuals import Individual
from millpool.estimating.placing.greedy import any_placement

_MOST_SECONDS = 1.0


def solo_genes(encoding: Encoding, order: int, run: Run) -> Table | None:
    """A plan of this order alone, if it has several steps and one is found in the time."""
    market, wanted = encoding.market, encoding.orders[order]
    if len(market.operations(wanted)) > 1:
        with suppress(OutOfTimeError), market.within(_MOST_SECONDS, run.is_interrupted):
            if draft := any_placement(encoding.supply, wanted, market.problem.latest_of(wanted)):
                return encoding.genes_of(order, draft)
    return None


def graft(
    annealer: Annealer, parent: Individual, order: int, solo: Table, temperature: float
) -> Individual | None:
    """Lay an order's own plan over the parent. Orders in its way are placed afresh, or give way."""
    is_new = np.arange(len(parent.is_placed)) == order
    genes = operators.interleaved(annealer.space, np.concatenate([parent.genes, solo]), is_new)
    with_it = replace(parent, is_placed=parent.is_placed | is_new)
    operators.take_up_mixed(annealer, genes, with_it, _in_its_way(genes, order))
    if not annealer.is_placed[order]:
        return None
    first_class = annealer.shortlist.classes[order]
    return repair.make_room(annealer, parent, order, first_class, [], temperature)


def _in_its_way(genes: Table, order: int) -> Table:
    """The orders with a lot just before one of this order's, on the same machine."""
    is_held_up = (genes["order"][1:] == order) & (genes["offer"][1:] == genes["offer"][:-1])
    ahead: Table = np.setdiff1d(genes["order"][:-1][is_held_up], [order])
    return ahead
