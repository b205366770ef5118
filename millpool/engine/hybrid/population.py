"""The population, kept diverse: of two plans that are too alike, only the better lives."""

from math import inf

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.kernels.workspace import Workspace


class Population:
    def __init__(self, space: Workspace, size: int) -> None:
        self.size = size
        self.members: list[Individual] = []
        self._space = space
        self._shares: dict[Individual, tuple[Table, Table]] = {}

    def add(self, child: Individual, least_distance: float) -> None:
        if len(self.members) >= self.size and not child.beats(self.members[-1]):
            return
        self._shares[child] = self._split_of(child)
        alike = [member for member in self.members if self.distance(child, member) < least_distance]
        if not alike or child.beats(alike[0]):
            # Only one gives way, so that a child between two niches does not empty both.
            self.members = [member for member in self.members if member not in alike[:1]]
            self.members = sorted([*self.members, child], key=lambda member: member.rank)[
                : self.size
            ]
        self._shares = {member: self._shares[member] for member in self.members}

    def cutoff(self, among: int) -> float:
        """The cost of the worst of the `among` best, where all of them place the same work."""
        breeders = self.members[: max(1, among)]
        is_alike = breeders[0].shortfall == breeders[-1].shortfall
        return breeders[-1].cost if is_alike else inf

    def parents(self, among: int, random: np.random.Generator) -> tuple[Individual, Individual]:
        """The better of two, and any other, from the `among` best."""
        count = min(len(self.members), max(2, among))
        first = int(random.integers(count, size=2).min())
        second = (first + 1 + int(random.integers(max(1, count - 1)))) % count
        return self.members[first], self.members[second]

    def distance(self, one: Individual, two: Individual) -> float:
        """The part of the work that the two give to different suppliers."""
        (keys, shares), (other_keys, other_shares) = self._shares[one], self._shares[two]
        if not len(keys) or not len(other_keys):
            return float(len(keys) != len(other_keys))
        places = np.minimum(np.searchsorted(other_keys, keys), len(other_keys) - 1)
        common = np.minimum(shares, other_shares[places])[other_keys[places] == keys].sum()
        return float(1 - common / max(shares.sum(), other_shares.sum()))

    def _split_of(self, individual: Individual) -> tuple[Table, Table]:
        genes, space = individual.genes, self._space
        pairs = genes["operation"] * len(space.suppliers) + space.offers["supplier"][genes["offer"]]
        keys, key = np.unique(pairs, return_inverse=True)
        return keys, np.bincount(key, genes["amount"] / space.orders["amount"][genes["order"]])
