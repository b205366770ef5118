"""Builds the record arrays that kernels read."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from millpool.engine.kernels import tables

Table = np.ndarray[Any, Any]


def table_of(row: np.dtype[Any], count: int, /, **columns: Any) -> Table:
    table = np.zeros(count, row)
    for name, values in columns.items():
        table[name] = values
    return table


def indexes(values: Any) -> Table:
    return table_of(tables.INDEX, len(values), index=values)


def ranges(sorted_keys: Any, count: int) -> Table:
    counts = np.bincount(np.asarray(sorted_keys, np.int64), minlength=count)
    return table_of(tables.RANGE, count, first=np.cumsum(counts) - counts, count=counts)


def firsts(counts: Sequence[int]) -> list[int]:
    return list(accumulate(counts, initial=0))[:-1]
