"""The periods of machines and docks, read as far as a plan can reach."""

from collections.abc import Sequence

import numpy as np

from millpool.domain.model.operations import Operation
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine
from millpool.domain.units import TICKS_PER_DAY, to_ticks
from millpool.engine.arrays import Table
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NEVER

_MARGIN = 366 * TICKS_PER_DAY


def horizon_of(
    market: Market, operations: Sequence[Operation], machines: Sequence[Machine], last_date: int
) -> int:
    """Calendars are not read out to a far date, but only as far as any sensible plan goes.

    That is a year more than each step of the longest order needs to sell out the slowest machine.
    """
    finishes = (m.finish(m.steps_by(last_date), market.start) for m in machines)
    slowest = max(filter(None, finishes), default=market.start) - market.start
    ready = max((market.ready(operation.order) for operation in operations), default=0)
    earliest = (to_ticks(op.order.earliest) for op in operations if op.order.earliest)
    # A run may have to wait for the last booked time to end.
    booked = (end for m in machines for _, end in market.booked_times(m.offer)[-1:])
    ready = max(ready, max(booked, default=0), max(earliest, default=0))
    steps = max((operation.number for operation in operations), default=0)
    wait = max((operation.wait_ticks for operation in operations), default=0)
    transit = max((network.longest_transit for network in market.networks.values()), default=0)
    return min(last_date, ready + steps * (slowest + wait + transit) + _MARGIN)


class Calendars:
    """The table of periods. A calendar's last is endless, so a plan that overruns is only late."""

    def __init__(self, start: int, horizon: int) -> None:
        self._start, self._horizon = start, horizon
        self._rows: list[tuple[int, int, int]] = []
        self._ranges: dict[tuple[FreeTime, bool], tuple[int, int]] = {}

    def range_of(self, free_time: FreeTime | None, *, to_horizon: bool) -> tuple[int, int]:
        """Otherwise it is given as far as it has been read."""
        if free_time is None:
            return 0, 0
        if (free_time, to_horizon) not in self._ranges:
            ends_early = to_horizon and not free_time.is_read_to(self._horizon)
            periods = [*zip(free_time.starts, free_time.ends, strict=True)]
            periods += [(self._horizon + 1, NEVER)] * ends_early
            periods[-1] = periods[-1][0], NEVER
            self._ranges[free_time, to_horizon] = len(self._rows), len(periods)
            self._rows += [
                (start - self._start, end - self._start, before)
                for (start, end), before in zip(periods, free_time.totals, strict=False)
            ]
        return self._ranges[free_time, to_horizon]

    def table(self) -> Table:
        return np.array(self._rows, tables.PERIOD)
