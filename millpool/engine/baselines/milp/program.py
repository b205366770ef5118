"""A mixed-integer program, collected in lists and handed to HiGHS in one piece."""

from collections.abc import Iterable
from math import inf
from typing import Any

import numpy as np

from millpool.engine.highs import quiet_highs

# Pairs of a column and its coefficient. No column stands twice in one row.
Terms = Iterable[tuple[int, float]]


class Program:
    """The columns and rows so far."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self._limits: list[float] = []
        self._wholes: list[int] = []
        self._sides: list[tuple[float, float]] = []
        self._starts: list[int] = []
        self._entries: list[tuple[int, float]] = []

    def real(self, most: float, cost: float = 0.0) -> int:
        """Add a column from 0 to `most`."""
        self.costs.append(cost)
        self._limits.append(most)
        return len(self.costs) - 1

    def whole(self, most: float, cost: float = 0.0) -> int:
        self._wholes.append(self.real(most, cost))
        return self._wholes[-1]

    def flag(self, cost: float = 0.0) -> int:
        return self.whole(1, cost)

    def between(self, least: float, terms: Terms, most: float) -> None:
        self._sides.append((least, most))
        self._starts.append(len(self._entries))
        self._entries.extend(terms)

    def at_most(self, terms: Terms, most: float = 0.0) -> None:
        self.between(-inf, terms, most)

    def at_least(self, terms: Terms, least: float = 0.0) -> None:
        self.between(least, terms, inf)

    def to_highs(self) -> Any:
        highs, count = quiet_highs(), len(self.costs)
        highs.addVars(count, np.zeros(count), np.array(self._limits, float))
        wholes = np.array(self._wholes, np.int32)
        highs.changeColsIntegrality(len(wholes), wholes, np.ones(len(wholes), np.uint8))
        (least, most), (columns, values) = np.array(self._sides).T, np.array(self._entries).T
        rows = np.array(self._starts, np.int32), columns.astype(np.int32), values.copy()
        highs.addRows(len(least), least.copy(), most.copy(), len(values), *rows)
        return highs


def each(columns: Iterable[int], coefficient: float = 1.0) -> list[tuple[int, float]]:
    return [(column, coefficient) for column in columns]
