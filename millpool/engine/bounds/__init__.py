"""Proofs about every plan: lower bounds on its cost, in cents, and a ceiling on its hours."""

from collections.abc import Callable
from math import ceil

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.bounds.lagrangian import bound_with_routes
from millpool.engine.bounds.options import count_ways
from millpool.engine.bounds.relaxation import bound_at_duals, relax
from millpool.engine.bounds.trips import TripModel
from millpool.engine.bounds.units import gain_from_whole_units
from millpool.engine.kernels.workspace import Workspace

_MOST_PAIRS_WITH_TRIPS, _MOST_WAYS_BRANCHED = 4_000, 2_000


def lower_bound(space: Workspace, orders: Table, must_end: Callable[[], bool]) -> int:
    """The LPs' bound on the cost of placing these orders. It sets the offers' duals."""
    operations = _operations_of(space, orders)
    bound = relax(space, operations, must_end)
    if (
        0 < space.operations["candidates"][operations].sum() <= _MOST_PAIRS_WITH_TRIPS
        and not must_end()
    ):
        model = TripModel(space, operations, has_transfers=False)
        if solution := model.program.solve(must_end):
            bound = max(bound, solution.value * model.unit)
    return _in_cents(space, operations, bound)


def bound_by_prices(space: Workspace, orders: Table, has_time: Callable[[int], bool]) -> int:
    """From the duals that `lower_bound` has left. `has_time` is given the ways priced so far."""
    operations = _operations_of(space, orders)
    bound = bound_at_duals(space, operations) + gain_from_whole_units(space, operations, has_time)
    return _in_cents(space, operations, max(bound, bound_with_routes(space, operations, has_time)))


def branching(space: Workspace, orders: Table) -> Callable[[int, Callable[[], bool]], int] | None:
    """A lower bound with whole trips, given its most nodes and when to end.

    There is none where it would be slow, or add little, as under the paper's rules.
    """
    operations, rules = _operations_of(space, orders), space.rules
    is_small = 0 < count_ways(space, operations) <= _MOST_WAYS_BRANCHED
    if not (
        is_small and space.routes["least_fare"].any() and (rules["in_lots"] or rules["has_chains"])
    ):
        return None
    model = TripModel(space, operations, has_transfers=True)

    def bound(most_nodes: int, must_end: Callable[[], bool]) -> int:
        value = model.program.bound_with_whole(model.trips, most_nodes, must_end)
        return _in_cents(space, operations, value * model.unit)

    return bound


def _operations_of(space: Workspace, orders: Table) -> Table:
    return np.flatnonzero(np.isin(space.operations["order"], orders))


def _in_cents(space: Workspace, operations: Table, bound: float) -> int:
    bound -= float(space.operations["rounding"][operations].sum())
    # Every plan costs whole cents, so the bound rounds up, less a margin for binary rounding.
    return max(0, ceil(bound * (1 - 1e-9) - 1e-6))
