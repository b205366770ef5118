"""The LP in which steps split freely, deliveries run full and transfers are free.

Its value is a lower bound on any plan's cost. Its duals say what an hour of each machine is really
worth, and so which offers are promising for each operation.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.highs import LinearProgram
from millpool.engine.kernels import tables
from millpool.engine.kernels.bounds.pricing import price_pairs
from millpool.engine.kernels.workspace import Workspace

CHOICES = 24
_COLUMNS_PER_ROUND = 6
_MOST_ROUNDS = 30


class Pairs(NamedTuple):
    """The cheapest offers of some operations, at the present duals."""

    rows: Table  # (operations, width) of PAIR, cheapest first
    counts: Table  # (operations,)

    @property
    def is_filled(self) -> Table:
        return np.arange(self.rows.shape[1]) < self.counts[:, None]

    def greedy_shares(self) -> Table:
        """Each operation fills its cheapest offers to their ceilings, with no eye on capacity."""
        ceilings = np.where(self.is_filled, self.rows["most_share"], 0.0)
        return np.diff(np.minimum(1.0, np.cumsum(ceilings, axis=1)), axis=1, prepend=0.0)

    def priced_each(self) -> Table:
        """What is left over after the listed offers costs at least as much as the last of them."""
        shares, prices = self.greedy_shares(), self.rows["priced"]
        each: Table = (shares * prices).sum(axis=1) + (1 - shares.sum(axis=1)) * prices.max(axis=1)
        return each


def cheapest_pairs(
    space: Workspace,
    operations: Table,
    width: int = CHOICES,
    *,
    is_guessed: bool = False,
    weight: float = 1.0,
) -> Pairs:
    """With `is_guessed` the freight is a likely figure, and no bound. Money has the `weight`."""
    count = len(operations)
    pairs = Pairs(np.zeros((count, width), tables.PAIR), np.zeros(count, np.int64))
    price_pairs(space, operations, pairs.rows, pairs.counts, is_guessed, weight)
    return pairs


def relax(space: Workspace, operations: Table, must_end: Callable[[], bool]) -> float:
    """Set the offers' duals for these operations and return the bound, in cents.

    Any duals give a valid bound, so ending early only weakens it.
    """
    bound = 0.0
    kinds = space.operations["kind"][operations]
    for kind in np.unique(kinds):
        first, count = space.kinds[kind]
        offers = space.candidates["index"][first : first + count]
        bound += _relax_kind(space, operations[kinds == kind], offers, must_end)
    return bound


def bound_at_duals(space: Workspace, operations: Table) -> float:
    return _bound_at(space, cheapest_pairs(space, operations), np.arange(len(space.offers)))


def _bound_at(space: Workspace, pairs: Pairs, offers: Table) -> float:
    rent = space.offers["dual"][offers] * space.offers["most_steps"][offers]
    return float(pairs.priced_each().sum() - rent.sum())


def _relax_kind(
    space: Workspace, operations: Table, offers: Table, must_end: Callable[[], bool]
) -> float:
    duals = space.offers["dual"]
    # Those that were left by other orders may be far off for these.
    starts = [_merit_order_duals(space, operations, offers)] + [duals[offers]] * bool(
        duals[offers].any()
    )
    tried = []
    for start in starts:
        duals[offers] = start
        pairs = cheapest_pairs(space, operations)
        tried.append((_bound_at(space, pairs, offers), start, pairs))
    best_bound, best_duals, pairs = max(tried, key=lambda own: own[0])
    master = _Master(space, operations, offers)
    for _ in range(_MOST_ROUNDS):
        if must_end() or not master.add(pairs) or (solved := master.solve(must_end)) is None:
            break
        duals[offers] = solved
        pairs = cheapest_pairs(space, operations)
        if (bound := _bound_at(space, pairs, offers)) > best_bound:
            best_bound, best_duals = bound, solved
        if best_bound >= master.value * (1 - 1e-7):
            break
    duals[offers] = best_duals
    return best_bound


def _merit_order_duals(space: Workspace, operations: Table, offers: Table) -> Table:
    """A first guess that ignores freight: every offer cheaper than the marginal one is full."""
    rows = space.offers[offers]
    work_per_step = space.rules["step"] * rows["efficiency"] / 1e6
    rates = rows["least_step_cost"] / work_per_step
    queue = np.argsort(rates, kind="stable")
    supplied = np.cumsum((rows["most_steps"] * work_per_step)[queue])
    marginal = min(
        len(queue) - 1, np.searchsorted(supplied, space.operations["work"][operations].sum())
    )
    duals = np.maximum(0.0, rates[queue[marginal]] - rates) * work_per_step
    return np.where(rows["openings"] > 0, 0.0, duals)


class _Master:
    """The LP over the pairs met so far. Rows: each operation is whole, then each offer's steps."""

    def __init__(self, space: Workspace, operations: Table, offers: Table) -> None:
        self.operations, self.offers = operations, offers
        self.capacities = space.offers["most_steps"][offers].astype(float)
        self.known: Table = np.zeros(0, np.int64)
        self.unit = 1.0
        self.value = np.inf
        self.program = LinearProgram()
        self.program.add_rows(np.ones(len(operations)), np.ones(len(operations)))
        self.program.add_rows(np.full(len(offers), -np.inf), np.ones(len(offers)))

    def add(self, pairs: Pairs) -> bool:
        """Add each operation's cheapest pairs; say whether any was new."""
        is_wanted = (np.arange(pairs.rows.shape[1]) < _COLUMNS_PER_ROUND) | (
            pairs.greedy_shares() > 0
        )
        row, place = np.nonzero(is_wanted & pairs.is_filled)
        rows = pairs.rows[row, place]
        offer = np.searchsorted(self.offers, rows["offer"])
        keys = row * len(self.offers) + offer
        is_new = ~np.isin(keys, self.known)
        if not is_new.any():
            return False
        if not len(self.known):
            self._add_way_out(pairs)
        self.known = np.concatenate([self.known, keys[is_new]])
        row, offer, rows = row[is_new], offer[is_new], rows[is_new]
        self.program.add_columns(
            rows["cost"] / self.unit,
            rows["most_share"],
            np.column_stack([row, len(self.operations) + offer]),
            np.column_stack([np.ones(len(rows)), rows["steps"] / self.capacities[offer]]),
        )
        return True

    def _add_way_out(self, pairs: Pairs) -> None:
        """Leaving work undone at a high price keeps the LP feasible and its duals bounded."""
        dearest = pairs.rows["priced"].max(axis=1)
        self.unit = max(float(dearest.mean()), 1e-9) / 1e3
        rows = np.arange(len(self.operations))[:, None]
        self.program.add_columns(
            2 * dearest / self.unit, np.ones(len(rows)), rows, np.ones(rows.shape)
        )

    def solve(self, must_end: Callable[[], bool]) -> Table | None:
        """Return the duals, in cents a step."""
        solution = self.program.solve(must_end)
        if solution is None:
            return None
        self.value = solution.value * self.unit
        rents = np.maximum(0.0, -solution.row_duals[len(self.operations) :])
        duals: Table = rents * self.unit / self.capacities
        return duals
