"""The population, kept diverse: of two members that are too alike, only the better lives."""

from collections.abc import Callable
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np


class Ranked(Protocol):
    """What a population can hold: the lower its rank, the better."""

    @property
    def rank(self) -> Any: ...

    def beats(self, other: Self) -> bool: ...


Member = TypeVar("Member", bound=Ranked)


class Population(Generic[Member]):
    """The best members so far, in order of rank."""

    def __init__(self, size: int, distance: Callable[[Member, Member], float]) -> None:
        self.size = size
        self.members: list[Member] = []
        self._distance = distance

    def add(self, child: Member, least_distance: float) -> None:
        if len(self.members) >= self.size and not child.beats(self.members[-1]):
            return
        alike = next((m for m in self.members if self._distance(child, m) < least_distance), None)
        if alike is None or child.beats(alike):
            # Only one gives way, so that a child between two niches does not empty both.
            others = [member for member in self.members if member is not alike]
            self.members = sorted([*others, child], key=lambda member: member.rank)[: self.size]

    def parents(self, among: int, random: np.random.Generator) -> tuple[Member, Member]:
        """The better of two, and any other, from the `among` best."""
        count = min(len(self.members), max(2, among))
        first = int(random.integers(count, size=2).min())
        second = (first + 1 + int(random.integers(max(1, count - 1)))) % count
        return self.members[first], self.members[second]
