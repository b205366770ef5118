"""Crossover and mutation. Each leaves a child, often not yet valid, in the annealer."""

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding.workspaces import NO_ORDERS
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

# The most groups that a child takes from its father, as a share; and the most orders ruined.
_MOST_CROSSED, _MOST_RUINED = 0.65, 6


def take_up_mixed(
    annealer: Annealer, genes: Table, parent: Individual, dropped: Table = NO_ORDERS
) -> None:
    """Load mixed genes, and make them place the parent's orders, each of them whole."""
    is_too_long = len(genes) > annealer.space.counters["lot_limit"]
    if is_too_long or not annealer.load(genes, parent.penalties, parent.days):
        annealer.take_up(parent)
        genes = parent.genes
    has_genes = np.bincount(genes["order"], minlength=len(parent.is_placed)) > 0
    strangers = np.flatnonzero(has_genes & ~parent.is_placed)
    wanted = annealer.random.permutation(np.flatnonzero(parent.is_placed))
    annealer.remove_and_insert(np.concatenate([dropped, strangers]), wanted)


def cross_orders(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """The splits of some kinds of work, or of some customers, come from the father."""
    space, orders = annealer.space, annealer.space.orders
    by_customer = space.rules["customers"] > 1 and annealer.random.random() < 0.5
    kinds = space.operations["kind"][orders["first_operation"]]
    groups = orders["customer"] if by_customer else kinds
    distinct = annealer.random.permutation(np.unique(groups))
    count = 1 + int(annealer.random.random() * _MOST_CROSSED * len(distinct))
    is_taken = np.isin(groups, distinct[:count])
    genes = np.concatenate(
        [
            mother.genes[~is_taken[mother.genes["order"]]],
            father.genes[is_taken[father.genes["order"]]],
        ]
    )
    take_up_mixed(annealer, interleaved(space, genes, is_taken, by_customer), mother)


def interleaved(
    space: Workspace, genes: Table, is_taken: Table, by_customer: bool = False
) -> Table:
    """Two plans' genes as one plan's. `is_taken` marks the orders of the second."""
    orders = space.orders
    ranks = orders["rank"][genes["order"]] * (1 - space.rules["any_sequence"])
    if space.rules["has_waits"]:
        # In order of time, and with each parent's trips apart, no lot waits for a later one.
        genes = genes[np.lexsort((genes["finish"], ranks, genes["offer"]))]
        apart = is_taken[genes["order"]]
    else:
        turns = genes["trip"] * (by_customer and space.rules["any_sequence"])
        genes = genes[np.lexsort((turns + ranks, genes["offer"]))]
        # Trips are numbered in order of departure, so lots with one number finish at like times.
        apart = genes["place"]
    trips = space.offers["supplier"][genes["offer"]] * len(space.lots) + genes["trip"]
    keys = trips * (len(orders) + 1) + apart
    genes["trip"] = np.where(genes["trip"] == NONE, NONE, np.unique(keys, return_inverse=True)[1])
    return genes


def ruin_orders(annealer: Annealer, mother: Individual) -> None:
    """Ruin and recreate: a few orders are placed afresh."""
    placed = annealer.random.permutation(np.flatnonzero(mother.is_placed))
    count = 1 + int(annealer.random.random() * _MOST_RUINED)
    take_up_mixed(annealer, mother.genes, mother, placed[:count])
