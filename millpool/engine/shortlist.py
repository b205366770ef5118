"""Which orders to go for when there may not be room for all."""

from functools import cache

import numpy as np

from millpool.domain.deadlines import OutOfTimeError
from millpool.engine.arrays import Table
from millpool.engine.bounds.relaxation import cheapest_pairs
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.kernels.bounds.pricing import work_by_due_dates
from millpool.engine.kernels.workspace import Workspace
from millpool.estimating.explaining.proofs import is_impossible

# A step that its cheapest offers could make several times over needs no slower screening.
_AMPLE = 1.5
_SHARE_FOR_PROOFS = 0.15
# An order of more slows every move down, so it enters a plan by itself, after the greater ones.
_MOST_LOADS = 40


class Shortlist:
    """A test that every set of placed orders passes: by each last date, for each kind of work,
    the steps due need no more than the machines can have made."""

    def __init__(self, encoding: Encoding, space: Workspace, run: Run) -> None:
        self.classes, self._orders, operations = encoding.classes, space.orders, space.operations
        self.work: Table = space.orders["work"]
        self.is_bulky: Table = space.orders["loads"] > _MOST_LOADS
        self._owner, self._kind, self._load = (
            operations[n] for n in ("order", "kind", "least_work")
        )
        self._encoding, self._run = encoding, run
        self._seconds_for_proofs = _SHARE_FOR_PROOFS * run.options.seconds_allowed
        self.is_impossible = cache(self._is_impossible)
        shares = cheapest_pairs(space, np.arange(len(operations))).rows["most_share"]
        self.is_wanted = ~self._in_any_step(shares.sum(axis=1) == 0)
        has_limit = (space.orders["most_parts"] < len(space.suppliers))[self._owner]
        is_doubtful = (shares.sum(axis=1) < _AMPLE) | (has_limit & (shares.max(axis=1) < 1))
        for order in np.flatnonzero(self.is_wanted & self._in_any_step(is_doubtful)):
            self.is_wanted[order] = not self.is_impossible(order)
        by_due = np.lexsort((space.orders["latest"][self._owner], self._kind))
        self._by_due: dict[int, Table] = {
            kind: by_due[self._kind[by_due] == kind] for kind in np.unique(self._kind)
        }
        self._supply = np.zeros(len(operations))
        work_by_due_dates(space, self._supply)
        self._supply = self._supply * (1 + 1e-12) + 1e-3  # The sums are floats.
        self._place = np.zeros(len(operations), np.int64)
        for own in self._by_due.values():
            self._place[own] = np.arange(len(own))

    def _is_impossible(self, order: int, due: int | None = None) -> bool:
        """Whether that is proven, in the time that all the proofs have together."""
        encoding, run, began = self._encoding, self._run, self._run.seconds
        try:
            with encoding.market.within(self._seconds_for_proofs, run.is_overdue):
                encoding.market.deadline.check()
                return is_impossible(encoding.supply, encoding.orders[order], due)
        except OutOfTimeError:
            return False
        finally:
            self._seconds_for_proofs -= run.seconds - began

    def _in_any_step(self, is_so: Table) -> Table:
        return np.bincount(self._owner, is_so, len(self.work)) > 0

    def _operations_of(self, order: int) -> range:
        first = self._orders["first_operation"][order]
        return range(first, first + self._orders["operations"][order])

    def rivals(self, order: int) -> Table:
        """The orders that need a kind of work that this one needs."""
        kinds = dict.fromkeys(self._kind[operation] for operation in self._operations_of(order))
        return np.unique(self._owner[np.concatenate([self._by_due[kind] for kind in kinds])])

    def overflow(self, is_placed: Table, order: int) -> float:
        """How much placed work would have to give way to this order. Negative: room to spare."""
        most = -np.inf
        for operation in self._operations_of(order):
            alike = self._by_due[self._kind[operation]]
            owners = self._owner[alike]
            needed = np.cumsum(self._load[alike] * (is_placed[owners] | (owners == order)))
            most = max(most, (needed - self._supply[alike])[self._place[operation] :].max())
        return float(most)

    def could_fit(self, is_placed: Table, order: int) -> bool:
        """Whether there would be room if all orders of no higher priority gave way."""
        return self.overflow(is_placed & (self.classes < self.classes[order]), order) <= 0

    def in_turn(self, orders: Table, tie_break: Table) -> Table:
        queue: Table = orders[np.lexsort((tie_break, self.classes[orders]))]
        return queue

    def largest_first(self, is_meant: Table) -> Table:
        """By priority, and the largest first within one: small orders fill the gaps best."""
        orders = np.flatnonzero(is_meant)
        return self.in_turn(orders, -self.work[orders])

    def with_room(self, is_placed: Table, orders: Table) -> Table:
        """Those of the orders, in turn, for which the hours add up."""
        is_taken = is_placed.copy()
        for order in orders:
            is_taken[order] = self.overflow(is_taken, order) <= 0
        return orders.compress(is_taken[orders])

    def first_choice(self) -> Table:
        is_short = np.zeros(len(self.work), bool)
        for alike in self._by_due.values():
            wanted = alike[self.is_wanted[self._owner[alike]]]
            is_short[self._owner[wanted]] |= (
                self._load[wanted].cumsum() > self._supply[wanted]
            ).any()
        is_chosen: Table = self.is_wanted & ~is_short
        is_chosen[self.with_room(is_chosen, self.largest_first(is_short))] = True
        return is_chosen

    def shortfall(self, is_placed: Table, days: Table | None = None) -> bytes:
        """For each priority, unplaced work and then days late. It sorts as the objective does."""
        missing = np.zeros((self.classes.max(initial=0) + 1, 2), np.int64)
        np.add.at(missing[:, 0], self.classes[~is_placed], self.work[~is_placed])
        if days is not None:
            np.add.at(missing[:, 1], self.classes[is_placed], days[is_placed])
        return missing.astype(">i8").tobytes()
