"""A valid plan as the population holds it."""

from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding.workspaces import NO_GENES
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.shortlist import Shortlist


class Penalties(NamedTuple):
    """The prices at which an individual's rules came to hold. Its children start from them."""

    offers: Table
    suppliers: Table


@dataclass(frozen=True, eq=False)
class Individual:
    """A valid plan, with all that the objective ranks it by."""

    genes: Table
    is_placed: Table  # (orders,)
    days: Table | None  # (orders,) Days late; None where no order may be.
    shortfall: bytes
    cost: float
    penalties: Penalties

    @property
    def rank(self) -> tuple[bytes, float]:
        """The objective: first place orders, and on time, then spend least."""
        return self.shortfall, self.cost

    def later_than(self, days: Table) -> Table:
        """The placed orders that are more than so many days late."""
        return np.flatnonzero(self.is_placed & (False if self.days is None else self.days > days))

    def beats(self, other: "Individual") -> bool:
        # The margin is far below a cent and above the drift of the kernels' running sums.
        return self.rank < (other.shortfall, other.cost * (1 - 1e-12) - 1e-3)


def empty_plan(shortlist: Shortlist, penalties: Penalties) -> Individual:
    nothing = np.zeros(len(shortlist.work), bool)
    return Individual(NO_GENES, nothing, None, shortlist.shortfall(nothing), 0.0, penalties)


class Splits:
    """Measures how far individuals are apart, by each supplier's share of each step."""

    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._known = WeakKeyDictionary[Individual, tuple[Table, Table]]()

    def distance(self, one: Individual, two: Individual) -> float:
        """The part of the work that the two give to different suppliers."""
        (keys, shares), (other_keys, other_shares) = self._of(one), self._of(two)
        if not len(keys) or not len(other_keys):
            return float(len(keys) != len(other_keys))
        places = np.minimum(np.searchsorted(other_keys, keys), len(other_keys) - 1)
        common = np.minimum(shares, other_shares[places])[other_keys[places] == keys].sum()
        return float(1 - common / max(shares.sum(), other_shares.sum()))

    def _of(self, individual: Individual) -> tuple[Table, Table]:
        if individual not in self._known:
            genes, space = individual.genes, self._space
            suppliers = space.offers["supplier"][genes["offer"]]
            pairs = genes["operation"] * len(space.suppliers) + suppliers
            keys, key = np.unique(pairs, return_inverse=True)
            shares = genes["amount"] / space.orders["amount"][genes["order"]]
            self._known[individual] = keys, np.bincount(key, shares)
        return self._known[individual]
