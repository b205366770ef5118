"""The openings of services' and carriers' timetables, read as far as a plan can reach."""

from collections.abc import Iterator

import numpy as np

from millpool.domain.periods import Period
from millpool.domain.rules.market import Market
from millpool.domain.rules.timetables import Timetable
from millpool.domain.units import END_OF_TIME
from millpool.engine.arrays import Table
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NEVER

Opening = tuple[int, int, int]


class Timetables:
    """The table of openings. Whatever ends past the horizon is taken to end just past it.

    So a plan that overruns is only late, and no bound counts on more time than is really taken.
    """

    def __init__(self, market: Market, horizon: int) -> None:
        self._market, self._horizon = market, horizon
        self._rows: list[Opening] = []
        self._ranges: dict[Timetable, tuple[int, int]] = {}
        self._durations: dict[Timetable, list[int]] = {}

    def range_of(self, timetable: Timetable) -> tuple[int, int]:
        if timetable not in self._ranges:
            own, start, past = list(self._read(timetable)), self._market.start, self._horizon + 1
            self._ranges[timetable] = len(self._rows), len(own) + 1
            self._durations[timetable] = [min(ticks, END_OF_TIME) for _, _, ticks in own] or [0]
            self._rows += [
                (opens - start, closes - start, min(ticks, past - opens))
                for opens, closes, ticks in (*own, (past, NEVER, 0))
            ]
        return self._ranges[timetable]

    def durations(self, timetable: Timetable) -> list[int]:
        """Of what starts in each opening."""
        self.range_of(timetable)
        return self._durations[timetable]

    def _read(self, timetable: Timetable) -> Iterator[Opening]:
        for day in timetable.days_until(self._horizon):
            self._market.deadline.check()
            yield from _openings(timetable, day)

    def table(self) -> Table:
        return np.array(self._rows, tables.OPENING)


def _openings(timetable: Timetable, period: Period) -> Iterator[Opening]:
    """All that starts within a day takes as long, unless the clocks change at its start or end."""
    opens, closes = period

    def ticks(start: int) -> int:
        end = timetable.end_of(start)
        return NEVER if end >= END_OF_TIME else end - start

    while (first := ticks(opens)) != ticks(closes):
        same, other = opens, closes
        while other - same > 1:
            middle = (same + other) // 2
            same, other = (middle, other) if ticks(middle) == first else (same, middle)
        yield opens, same, first
        opens = other
    yield opens, closes, first
