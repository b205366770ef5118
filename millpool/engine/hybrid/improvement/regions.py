"""Regions are groups of suppliers that one thread searches apart from the others."""

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.individuals import Penalties
from millpool.engine.kernels.workspace import Workspace


class Regions:
    """Cuts a plan into regions, and joins the regions of several plans."""

    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._supplier_of: Table = space.offers["supplier"]
        self._count = len(space.suppliers)

    def suppliers_of(self, genes: Table) -> Table:
        return self._supplier_of.take(genes["offer"])

    def partition(self, genes: Table, parts: int, random: np.random.Generator) -> list[Table]:
        """Split all the suppliers into regions with equal numbers of lots.

        They are lined up by which of two random customers they serve cheaper, or at random, so
        that neighbours mostly stay together and yet every two suppliers meet now and then.
        """
        costs = self._space.routes["cost"].reshape(self._count, -1)
        one, two = random.integers(costs.shape[1], size=2)
        lean = costs[:, one] - costs[:, two]
        queue = np.argsort(lean + random.normal(0, 0.3 * lean.std() + 1e-9, self._count))
        sizes = np.bincount(self.suppliers_of(genes), minlength=self._count)[queue]
        part = np.zeros(self._count, np.int64)
        part[queue] = (np.cumsum(sizes) - sizes / 2) * parts // (len(genes) + 1)
        return [part == index for index in range(parts)]

    def grafted(self, genes: Table, region: Table, donor: Table) -> Table:
        """The plan with the donor's whole schedules at the region's suppliers."""
        mixed = np.concatenate(
            [genes[~region[self.suppliers_of(genes)]], donor[region[self.suppliers_of(donor)]]]
        )
        return mixed[np.argsort(mixed["offer"], kind="stable")]

    def grafted_penalties(self, penalties: Penalties, region: Table, donor: Penalties) -> Penalties:
        return Penalties(
            np.where(region[self._supplier_of], donor.offers, penalties.offers),
            np.where(region, donor.suppliers, penalties.suppliers),
        )
