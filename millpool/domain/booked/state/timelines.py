"""Who holds a machine or a truck, and when."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from millpool.domain.periods import Period, merged, without
from millpool.domain.units import END_OF_TIME

NOBODY = ""  # Holds the time of work that is not on the board.


class Hold(NamedTuple):
    """A time that one lot or trip has taken."""

    start: int
    end: int
    holder: str


class Gap(NamedTuple):
    """A time between two holds."""

    start: int
    end: int
    after: str  # The holder of the time before it.


class Timeline:
    """The holds of one machine or truck. Time that two claim is the first's, until it lets go."""

    def __init__(self) -> None:
        self.holds: list[Hold] = []
        self._by_holder: dict[str, list[Hold]] = {}
        self._waiting: list[Hold] = []  # Facts can put one truck on two trips at once.

    def add(self, holder: str, periods: Iterable[Period]) -> None:
        free = self.free_parts(claimed := merged(periods))
        for start, end in free:
            insort(self.holds, hold := Hold(start, end, holder))
            self._by_holder.setdefault(holder, []).append(hold)
        if free != claimed:
            self._waiting += [Hold(*period, holder) for period in without(claimed, free)]

    def remove(self, holder: str) -> None:
        for hold in self._by_holder.pop(holder, ()):
            del self.holds[bisect_left(self.holds, hold)]
        waiting, self._waiting = self._waiting, []
        for start, end, other in waiting:
            if other != holder:
                self.add(other, [(start, end)])

    def within(self, start: int, end: int = END_OF_TIME) -> list[Hold]:
        """The holds that overlap this time."""
        if start >= end:
            return []
        return self.holds[self._first_past(start) : bisect_left(self.holds, (end,))]

    def free_parts(self, periods: Iterable[Period]) -> list[Period]:
        parts: list[Period] = []
        for start, end in periods:
            taken = [hold[:2] for hold in self.within(start, end)]
            parts += without([(start, end)], taken) if taken else [(start, end)] * (start < end)
        return parts

    def gaps(self, since: int, yields: Callable[[str], bool] | None = None) -> Iterator[Gap]:
        """The gaps that end after `since`. A holder that `yields` is taken to be away."""
        first = self._first_past(since)
        opens, after = self.holds[first - 1][1:] if first else (0, NOBODY)
        for index in range(first, len(self.holds)):
            hold = self.holds[index]
            if yields is None or not yields(hold.holder):
                if max(opens, since) < hold.start:
                    yield Gap(opens, hold.start, after)
                opens, after = hold.end, hold.holder
        yield Gap(opens, END_OF_TIME, after)

    def next_holder(self, moment: int) -> str:
        index = self._first_past(moment)
        return self.holds[index].holder if index < len(self.holds) else NOBODY

    def _first_past(self, moment: int) -> int:
        return bisect_right(self.holds, moment, key=lambda hold: hold.end)
