"""When a machine is free or a dock is open, found by walking forward from a moment."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice
from zoneinfo import ZoneInfo

from millpool.domain.deadlines import Deadline
from millpool.domain.model.calendars import Shift, Shifts
from millpool.domain.periods import Period, merged, outside
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, TICKS_PER_MINUTE, to_ticks

# No walk goes further, so that it ends in a nearly empty week too.
_MOST_WORKING_DAYS = 3_660
WEEKDAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat")  # By a date's ordinal, modulo 7.
_FIRST_DAY, LAST_DAY = date(1970, 1, 1).toordinal(), date(9999, 12, 28).toordinal()
_MIDNIGHT = 24 * 60


class Week:
    """Weekly shifts on the wall clock of a time zone. Days are the ordinals of local dates."""

    def __init__(
        self,
        shifts: Shifts,
        time_zone: str | None,
        deadline: Deadline,
        hours_per_week: Decimal | None = None,
    ) -> None:
        self._zone, self._deadline = time_zone or "UTC", deadline
        self._closed = {day.toordinal() for day in shifts.closed}
        starts = [
            (WEEKDAYS.index(weekday), minute_of(shift.start), _length_of(shift))
            for shift in shifts.weekly
            for weekday in shift.days
        ]
        whole = sum(length for *_, length in starts)
        free = Fraction(whole if hours_per_week is None else 60 * hours_per_week)
        self._minutes: list[list[Period]] = [[] for _ in WEEKDAYS]
        for weekday, start, length in starts:
            if length and (minutes := min(length, length * free // whole)):
                self._minutes[weekday].append((start, start + minutes))
        self.days_a_week = sum(map(bool, self._minutes))

    def working_days(self, since: int, until: int) -> Iterator[list[Period]]:
        return (shifts for _, shifts in self.dated_shifts(since, until))

    def dated_shifts(self, since: int, until: int) -> Iterator[tuple[int, list[Period]]]:
        """The shifts that start on each day, in order, as far as they lie between two moments."""
        # The margins hold last night's shift, and any offset from UTC.
        first, last = (_FIRST_DAY + moment // TICKS_PER_DAY for moment in (since, until))
        for day in range(first - 2, min(last + 1, LAST_DAY) + 1) if self.days_a_week else ():
            if not self._minutes[day % 7] or day in self._closed:
                continue
            self._deadline.check()
            closes = _MIDNIGHT if day + 1 in self._closed else 2 * _MIDNIGHT
            shifts = []
            for start, end in self._minutes[day % 7]:
                start = max(since, _moment(self._zone, day, start))
                end = min(until, _moment(self._zone, day, min(end, closes)))
                if start < end:
                    shifts.append((start, end))
            if shifts:
                yield day, sorted(shifts)


def minute_of(clock: str) -> int:
    hour, minute = clock.split(":")
    return 60 * int(hour) + int(minute)


def _length_of(shift: Shift) -> int:
    minutes = minute_of(shift.end) - minute_of(shift.start)
    return minutes if minutes > 0 else minutes + _MIDNIGHT


def _moment(zone: str, day: int, minute: int) -> int:
    midnight = _steady_midnight(zone, day)
    if midnight is None:
        return on_the_wall_clock(zone, day, minute * TICKS_PER_MINUTE)
    return midnight + minute * TICKS_PER_MINUTE


@lru_cache(maxsize=2**15)
def _steady_midnight(zone: str, day: int) -> int | None:
    """When a day begins, unless the clocks change on it or on the next."""
    begins, ends = (on_the_wall_clock(zone, day, clock) for clock in (0, 2 * TICKS_PER_DAY))
    return begins if ends - begins == 2 * TICKS_PER_DAY else None


def on_the_wall_clock(zone: str, day: int, clock: int) -> int:
    """The moment at which the clock shows so many ticks after that day's midnight."""
    local = datetime.fromordinal(day) + timedelta(microseconds=clock)
    return to_ticks(local.replace(tzinfo=ZoneInfo(zone)))


class Calendar:
    """Windows, each open throughout or in the shifts of a week, less the outages."""

    def __init__(
        self, start: int, windows: Sequence[tuple[Period, Week | None]], down: Sequence[Period] = ()
    ) -> None:
        """`start` is the problem's. Both lists are in order, and without overlaps."""
        self._start, self._windows, self._down = start, windows, down
        self._closings = [closes for (_, closes), _ in windows]
        self._days_a_week = max((week.days_a_week for _, week in windows if week), default=0)

    def reaches(self, moment: int) -> bool:
        """Whether an open moment lies within the working days that a plan may use."""
        weeks = (moment - self._start) // (7 * TICKS_PER_DAY) + 2
        return weeks * self._days_a_week <= _MOST_WORKING_DAYS or moment <= self._last_moment

    @cached_property
    def _last_moment(self) -> int:
        return max((end for _, end in self._shifts(self._start, END_OF_TIME)), default=0)

    def periods(self, since: int, until: int = END_OF_TIME) -> Iterator[Period]:
        periods = self._shifts(since, until)
        return outside(periods, self._down) if self._down else periods

    def _shifts(self, since: int, until: int) -> Iterator[Period]:
        ahead = range(bisect_right(self._closings, since), len(self._windows))
        for day in islice(self._days(ahead, since, until), _MOST_WORKING_DAYS + len(ahead)):
            for start, end in day:
                if end > since:  # Shifts may overlap.
                    yield max(start, since), end
                    since = end

    def _days(self, windows: range, since: int, until: int) -> Iterator[list[Period]]:
        for index in windows:
            (opens, closes), week = self._windows[index]
            if (part := (max(opens, since), min(closes, until)))[0] >= until:
                return
            yield from week.working_days(*part) if week else [[part]]

    def open_time(self, periods: Iterable[Period]) -> int:
        parts = (part for period in merged(periods) for part in self.periods(*period))
        return sum(end - start for start, end in parts)

    def run(self, since: int, ticks: int, pauses: Sequence[Period] = ()) -> Period | None:
        """The start and finish of so much work, if there is ever time for it."""
        periods, first = self.periods(since), END_OF_TIME
        for start, end in outside(periods, pauses) if pauses else periods:
            first = min(first, start)
            if ticks <= end - start:
                return first, start + ticks
            ticks -= end - start
        return None
