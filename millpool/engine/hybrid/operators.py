"""Crossover and mutation. Each leaves a child, often not yet valid, in the annealer."""

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.regions import Regions
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.violations import live_lots
from millpool.engine.workspaces import NO_ORDERS


def _suppliers(annealer: Annealer, genes: Table) -> Table:
    return Regions(annealer.space).suppliers_of(genes)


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


def _some(annealer: Annealer, values: Table) -> Table:
    """One or more of the distinct values."""
    distinct = annealer.random.permutation(np.unique(values))
    share = annealer.random.random() * annealer.tuning.cross_share
    return distinct[: 1 + int(share * len(distinct))]


def cross_suppliers(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """Some suppliers' whole schedules come from the father: trucks and machines stay sound."""
    used = _suppliers(annealer, np.concatenate([mother.genes, father.genes]))
    region = np.zeros(len(annealer.space.suppliers), bool)
    region[_some(annealer, used)] = True
    take_up_mixed(
        annealer, Regions(annealer.space).grafted(mother.genes, region, father.genes), mother
    )


def cross_orders(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """The splits of some kinds of work, or of some customers, come from the father."""
    space, orders = annealer.space, annealer.space.orders
    by_customer = space.rules["customers"] > 1 and annealer.random.random() < 0.5
    kinds = space.operations["kind"][orders["first_operation"]]
    groups = orders["customer"] if by_customer else kinds
    is_taken = np.isin(groups, _some(annealer, groups))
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
    keys = (Regions(space).suppliers_of(genes) * len(space.lots) + genes["trip"]) * (
        len(orders) + 1
    ) + apart
    genes["trip"] = np.where(genes["trip"] == NONE, NONE, np.unique(keys, return_inverse=True)[1])
    return genes


def ruin_orders(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """A few orders are placed afresh."""
    placed = annealer.random.permutation(np.flatnonzero(mother.is_placed))
    count = 1 + int(annealer.random.random() * annealer.tuning.most_ruined)
    take_up_mixed(annealer, mother.genes, mother, placed[:count])


def ruin_trip(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """One trip's batches are struck out, and their work goes to the others of the same orders."""
    genes, count = mother.genes, len(annealer.space.lots)
    trips = _suppliers(annealer, genes) * (count + 1) + genes["trip"]
    batches = genes["order"] * count + genes["batch"]
    struck = batches[trips == annealer.random.choice(trips[genes["trip"] != NONE])]
    take_up_mixed(annealer, genes[~np.isin(batches, struck)], mother)


def reheat(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """The annealing that follows is the only mutation."""
    annealer.take_up(mother)


def breed(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """Apply one operator, drawn by the tuning's weights."""
    tuning, are_apart = annealer.tuning, not annealer.space.rules["has_chains"]
    weights = {
        cross_suppliers: tuning.cross_suppliers * tuning.use_crossover * are_apart,
        cross_orders: tuning.cross_orders * tuning.use_crossover,
        ruin_orders: tuning.ruin_orders,
        ruin_trip: tuning.ruin_trip,
        reheat: tuning.reheat,
    }
    probabilities = np.array(list(weights.values()))
    list(weights)[
        annealer.random.choice(len(probabilities), p=probabilities / probabilities.sum())
    ](annealer, mother, father)
    _intensify_the_changes(annealer, mother)


def _intensify_the_changes(annealer: Annealer, mother: Individual) -> None:
    """A high temperature everywhere would spoil more of a good plan than the change can win."""
    space, lots = annealer.space, live_lots(annealer.space)
    count, genes = len(space.suppliers), mother.genes
    before = np.bincount(
        _suppliers(annealer, genes), genes["amount"] * (genes["order"] + 1.0), count
    )
    is_changed = before != np.bincount(
        lots["supplier"], lots["amount"] * (lots["order"] + 1.0), count
    )
    sizes = np.bincount(lots["supplier"], minlength=count)
    if (missing := annealer.tuning.intense_lots - sizes[is_changed].sum()) > 0:
        is_changed |= Regions(space).around(genes, missing, ~is_changed, annealer.random, 1)
    space.shops["intensity"] = np.where(is_changed, 1.0, annealer.tuning.rest_intensity)
