"""Which orders to go for when there may not be room for all."""

from functools import cache

import numpy as np

from millpool.engine.encoding import Encoding, Table
from millpool.engine.kernels.pricing import work_by_due_dates
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.relaxation import cheapest_pairs
from millpool.estimating.reasons import is_impossible

# An order that its cheapest offers could make several times over needs no slower screening.
_AMPLE = 1.5


class Shortlist:
    """A test that every set of placed orders passes: by each due date, for each kind of work,
    the orders due need no more than the machines can have made."""

    def __init__(self, encoding: Encoding, space: Workspace) -> None:
        self.classes = encoding.classes
        self.work: Table = space.orders["work"]
        self.kind: Table = space.orders["kind"]
        self.due: Table = space.orders["due"]
        self.is_impossible = cache(lambda o: is_impossible(encoding.supply, encoding.orders[o]))
        everyone = np.arange(len(self.work))
        shares = cheapest_pairs(space, everyone).rows["most_share"]
        self.is_wanted: Table = np.asarray(shares.any(axis=1))
        has_limit = space.orders["most_parts"] < len(space.suppliers)
        is_doubtful = (shares.sum(axis=1) < _AMPLE) | (has_limit & (shares.max(axis=1) < 1))
        for order in np.flatnonzero(self.is_wanted & is_doubtful):
            self.is_wanted[order] = not self.is_impossible(order)
        by_due = np.lexsort((self.due, self.kind))
        self._by_due: dict[int, Table] = {
            kind: by_due[self.kind[by_due] == kind] for kind in np.unique(self.kind)
        }
        self._supply = np.zeros(len(self.work))
        work_by_due_dates(space, self._supply)
        self._place = np.zeros(len(self.work), np.int64)
        for orders in self._by_due.values():
            self._place[orders] = np.arange(len(orders))

    def rivals(self, order: int) -> Table:
        """The orders of the same kind."""
        return self._by_due[self.kind[order]]

    def overflow(self, is_placed: Table, order: int) -> float:
        """How much placed work would have to give way to this order. Negative: room to spare."""
        rivals = self.rivals(order)
        spare = self._supply[rivals] - np.cumsum(self.work[rivals] * is_placed[rivals], dtype=float)
        return float(self.work[order] - spare[self._place[order] :].min())

    def could_fit(self, is_placed: Table, order: int) -> bool:
        """Whether there would be room if all orders of no higher priority gave way."""
        return self.overflow(is_placed & (self.classes < self.classes[order]), order) <= 0

    def in_turn(self, orders: Table, tie_break: Table) -> Table:
        queue: Table = orders[np.lexsort((tie_break, self.classes[orders]))]
        return queue

    def first_choice(self) -> Table:
        """By priority, and the largest first within one: small orders fill the gaps best."""
        is_chosen = self.is_wanted.copy()
        for rivals in self._by_due.values():
            wanted = rivals[self.is_wanted[rivals]]
            if (np.cumsum(self.work[wanted], dtype=float) > self._supply[wanted]).any():
                is_chosen[rivals] = False
                for order in self.in_turn(wanted, -self.work[wanted]):
                    is_chosen[order] = self.overflow(is_chosen, order) <= 0
        return is_chosen

    def shortfall(self, is_placed: Table) -> bytes:
        """Unplaced work by priority, in a form that sorts as the objective does."""
        missing = np.zeros(self.classes.max(initial=0) + 1, np.int64)
        np.add.at(missing, self.classes[~is_placed], self.work[~is_placed])
        return missing.astype(">i8").tobytes()
