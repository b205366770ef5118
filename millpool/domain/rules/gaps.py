"""The gaps between a machine's booked times. A run with a set-up lies within one of them."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

from millpool.domain.periods import Period
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.units import END_OF_TIME


class Gaps:
    """The stretches of one machine's time that no booked time interrupts."""

    def __init__(self, free_time: FreeTime, booked: Sequence[Period]) -> None:
        """The booked times are in order, and none touches another."""
        self._free_time = free_time
        self._openings = [0, *(end for _, end in booked)]
        self._closings = [*(start for start, _ in booked), END_OF_TIME]

    def _index(self, moment: int) -> int:
        return bisect_right(self._openings, moment, lo=1) - 1

    def opening(self, moment: int) -> int:
        """The end of the last booked time that is over by this moment, or 0."""
        return self._openings[self._index(moment)]

    def closing(self, moment: int) -> int:
        """The start of the first booked time that is not yet over, or the end of time."""
        return self._closings[self._index(moment)]

    def between(self, since: int, until: int) -> Iterator[Period]:
        """Each gap, as far as it lies between two moments."""
        for index in range(self._index(since), self._index(until) + 1):
            opens, closes = max(since, self._openings[index]), min(until, self._closings[index])
            if opens < closes:
                yield opens, closes

    def start_of_run(self, since: int, lots: Iterable[tuple[int, int]]) -> int:
        """The first moment from `since` at which a run can start and stay in its gap.

        Each lot is given as the moment at which its material is there, and its ticks.
        """
        free_time, length, least_end = self._free_time, 0, 0
        running = free_time.running_by(since)
        for material, ticks in lots:
            if not length:
                running = max(running, free_time.running_by(material))
            length += ticks
            least_end = max(least_end, free_time.running_by(material)) + ticks
        while (start := free_time.resumes(running)) is not None:
            end, closes = max(running + length, least_end), self.closing(start)
            if closes == END_OF_TIME or (reached := free_time.running_by(closes, end)) == end:
                return start
            running = reached
        return END_OF_TIME
