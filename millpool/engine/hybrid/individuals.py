"""A valid plan as the population holds it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table


class Penalties(NamedTuple):
    """The prices at which an individual's rules came to hold. Its children start from them."""

    offers: Table
    suppliers: Table


@dataclass(frozen=True, eq=False)
class Individual:
    genes: Table
    is_placed: Table  # (orders,)
    days: Table | None  # (orders,) Days late; None where no order may be.
    shortfall: bytes
    cost: float
    penalties: Penalties

    @property
    def rank(self) -> tuple[bytes, float]:
        """The objective: first serve orders, and on time, then spend least."""
        return self.shortfall, self.cost

    def later_than(self, days: Table) -> Table:
        """The placed orders that are more than so many days late."""
        return np.flatnonzero(self.is_placed & (False if self.days is None else self.days > days))

    def beats(self, other: "Individual") -> bool:
        # The margin is far below a cent and above the drift of the kernels' running sums.
        return self.rank < (other.shortfall, other.cost * (1 - 1e-12) - 1e-3)
