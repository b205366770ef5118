"""The openings of services' and carriers' timetables, read as far as a plan can reach."""

from collections.abc import Iterator

import numpy as np

from millpool.domain.periods import Period
from millpool.domain.rules.timetables import Timetable
from millpool.engine.arrays import Table
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NEVER

Opening = tuple[int, int, int]


class Timetables:
    """The table of openings. A timetable's last is endless, so a plan that overruns is late."""

    def __init__(self, start: int, horizon: int) -> None:
        self._start, self._horizon = start, horizon
        self._rows: list[Opening] = []
        self._ranges: dict[Timetable, tuple[int, int]] = {}

    def range_of(self, timetable: Timetable) -> tuple[int, int]:
        if timetable not in self._ranges:
            days = timetable.days_until(self._horizon)
            rows = [row for day in days for row in _openings(timetable, day)]
            rows.append((self._horizon + 1, NEVER, rows[-1][2] if rows else 0))
            self._ranges[timetable] = len(self._rows), len(rows)
            self._rows += [(a - self._start, b - self._start, ticks) for a, b, ticks in rows]
        return self._ranges[timetable]

    def durations(self, timetable: Timetable) -> list[int]:
        first, count = self.range_of(timetable)
        return [ticks for _, _, ticks in self._rows[first : first + count]]

    def table(self) -> Table:
        return np.array(self._rows, tables.OPENING)


def _openings(timetable: Timetable, period: Period) -> Iterator[Opening]:
    """All that starts within a day takes as long, unless the clocks change at its start or end."""
    opens, closes = period

    def ticks(start: int) -> int:
        return timetable.end_of(start) - start

    while (first := ticks(opens)) != ticks(closes):
        same, other = opens, closes
        while other - same > 1:
            middle = (same + other) // 2
            same, other = (middle, other) if ticks(middle) == first else (same, middle)
        yield opens, same, first
        opens = other
    yield opens, closes, first
