"""When a party loads and unloads. Its opening and closing times both count as open."""

from bisect import bisect_left, bisect_right

from millpool.domain.rules.calendars import FreeTime
from millpool.domain.units import TICKS_PER_DAY

# Calendars are not read further ahead than this to work back from a date.
FURTHEST_LOOK_BACK = 730 * TICKS_PER_DAY


class Dock:
    """The hours in which one party loads and unloads."""

    def __init__(self, hours: FreeTime | None) -> None:
        self.hours = hours  # None: always open.

    def next_open(self, moment: int) -> int | None:
        if self.hours is None:
            return moment
        if not self.hours.is_read_to(moment):
            return None
        return max(moment, self.hours.starts[bisect_left(self.hours.ends, moment)])

    def end_of(self, start: int) -> int:
        """Loading takes no time. See `Timetable` for what does."""
        return start

    def last_start(self, end: int) -> int:
        """Nothing that starts after this is over by `end`."""
        return self.closed_after(end)

    def closed_after(self, moment: int) -> int:
        """A time after which it is closed until `moment`. Years ahead, that is `moment` itself."""
        if self.hours is None or not self.hours.is_read_to(0):
            return moment
        if moment > self.hours.starts[0] + FURTHEST_LOOK_BACK:
            return moment
        self.hours.is_read_to(moment)
        index = bisect_right(self.hours.starts, moment) - 1
        return min(moment, self.hours.ends[index]) if index >= 0 else 0
