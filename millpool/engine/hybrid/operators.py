"""Crossover and mutation. Each leaves a child, often not yet valid, in the annealer."""

import numpy as np

from millpool.engine.encoding import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.regions import Regions
from millpool.engine.violations import live_lots
from millpool.engine.workspaces import NO_ORDERS


def _suppliers(annealer: Annealer, genes: Table) -> Table:
    return Regions(annealer.space).suppliers_of(genes)


def _take_up(
    annealer: Annealer, genes: Table, parent: Individual, dropped: Table = NO_ORDERS
) -> None:
    """Load mixed genes, and make them place the parent's orders, each of them whole."""
    if len(genes) > annealer.space.counters["lot_limit"]:
        genes = parent.genes
    annealer.load(genes, parent.penalties)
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
    _take_up(annealer, Regions(annealer.space).grafted(mother.genes, region, father.genes), mother)


def cross_orders(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """The splits of some kinds of work, or of some customers, come from the father."""
    orders = annealer.space.orders
    by_customer = annealer.space.rules["customers"] > 1 and annealer.random.random() < 0.5
    groups = orders["customer" if by_customer else "kind"]
    is_taken = np.isin(groups, _some(annealer, groups))
    genes = np.concatenate(
        [
            mother.genes[~is_taken[mother.genes["order"]]],
            father.genes[is_taken[father.genes["order"]]],
        ]
    )
    queue = (
        genes["trip"] if annealer.space.rules["any_sequence"] else orders["rank"][genes["order"]]
    )
    is_mixed = by_customer or not annealer.space.rules["any_sequence"]
    genes = genes[np.lexsort((queue * is_mixed, genes["offer"]))]
    # Trips are numbered in order of departure, so lots with one number finish at like times.
    keys = (_suppliers(annealer, genes) * len(annealer.space.lots) + genes["trip"]) * len(orders)
    genes["trip"] = np.unique(keys + orders["customer"][genes["order"]], return_inverse=True)[1]
    _take_up(annealer, genes, mother)


def ruin_orders(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """A few orders are placed afresh."""
    placed = annealer.random.permutation(np.flatnonzero(mother.is_placed))
    count = 1 + int(annealer.random.random() * annealer.tuning.most_ruined)
    _take_up(annealer, mother.genes, mother, placed[:count])


def ruin_trip(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """One trip is struck out, and its work goes to the other lots of the same orders."""
    genes = mother.genes
    trips = _suppliers(annealer, genes) * len(annealer.space.lots) + genes["trip"]
    _take_up(annealer, genes[trips != annealer.random.choice(trips)], mother)


def reheat(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """The annealing that follows is the only mutation."""
    annealer.load(mother.genes, mother.penalties)


def breed(annealer: Annealer, mother: Individual, father: Individual) -> None:
    """Apply one operator, drawn by the tuning's weights."""
    tuning = annealer.tuning
    weights = {
        cross_suppliers: tuning.cross_suppliers * tuning.use_crossover,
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
    before = np.bincount(_suppliers(annealer, genes), genes["work"] * (genes["order"] + 1.0), count)
    is_changed = before != np.bincount(
        lots["supplier"], lots["work"] * (lots["order"] + 1.0), count
    )
    sizes = np.bincount(lots["supplier"], minlength=count)
    if (missing := annealer.tuning.intense_lots - sizes[is_changed].sum()) > 0:
        is_changed |= Regions(space).around(genes, missing, ~is_changed, annealer.random, 1)
    space.shops["intensity"] = np.where(is_changed, 1.0, annealer.tuning.rest_intensity)
