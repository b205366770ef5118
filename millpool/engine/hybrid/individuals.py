"""A valid plan as the population holds it."""

from dataclasses import dataclass
from typing import NamedTuple

from millpool.engine.encoding import Table


class Penalties(NamedTuple):
    """The prices at which an individual's rules came to hold. Its children start from them."""

    offers: Table
    suppliers: Table


@dataclass(frozen=True, eq=False)
class Individual:
    genes: Table
    is_placed: Table  # (orders,)
    shortfall: bytes
    cost: float
    penalties: Penalties

    @property
    def rank(self) -> tuple[bytes, float]:
        """The objective: first serve orders, then spend least."""
        return self.shortfall, self.cost

    def beats(self, other: "Individual") -> bool:
        # The margin is far below a cent and above the drift of the kernels' running sums.
        return self.rank < (other.shortfall, other.cost * (1 - 1e-12) - 1e-3)
