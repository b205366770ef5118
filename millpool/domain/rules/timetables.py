"""What takes working days, and not hours: a service's turnaround and a carrier's transit."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Self, get_args
from zoneinfo import ZoneInfo

from millpool.domain.model.calendars import MOST_WINDOWS, Shifts, Weekday
from millpool.domain.periods import Period
from millpool.domain.rules.calendars import LAST_SHIFT_DAY, MOST_SHIFTS_READ, FreeTime, free_periods
from millpool.domain.rules.docks import Dock
from millpool.domain.units import END_OF_TIME, from_ticks, in_zone, to_ticks

_WEEKDAYS = get_args(Weekday)
_DAY = timedelta(days=1)
# Ten years, and as many closed dates as a calendar can have.
_MOST_DATES = MOST_SHIFTS_READ + MOST_WINDOWS


def zone_of(time_zone: str | None) -> ZoneInfo:
    return ZoneInfo(time_zone or "UTC")


def local(moment: int, zone: ZoneInfo) -> datetime:
    return in_zone(from_ticks(min(moment, END_OF_TIME)), zone)


def moment_of(day: date, clock: time, zone: ZoneInfo) -> int:
    return END_OF_TIME if day > LAST_SHIFT_DAY else to_ticks(datetime.combine(day, clock, zone))


def midnight_after(moment: int, zone: ZoneInfo) -> int:
    day = min(LAST_SHIFT_DAY, local(moment, zone).date())
    return moment_of(day + _DAY, time(), zone)


def by_date(periods: Iterable[Period], zone: ZoneInfo) -> Iterator[tuple[date, Period]]:
    """The periods cut at midnight, each part with its local date."""

    def parts() -> Iterator[tuple[date, Period]]:
        for start, end in periods:
            while start < end:
                midnight = max(start + 1, midnight_after(start, zone))
                yield local(start, zone).date(), (start, min(end, midnight))
                start = midnight

    return islice(parts(), 2 * _MOST_DATES)


class WorkingDays:
    """The dates on which a party works."""

    def __init__(self, weekdays: Iterable[Weekday], closed: Iterable[date] = ()) -> None:
        self._weekdays = {_WEEKDAYS.index(weekday) for weekday in weekdays}
        self._closed = set(closed)
        self._later: dict[tuple[date, int], date] = {}

    @classmethod
    def of(cls, shifts: Shifts | None) -> Self:
        """Those on which a shift starts."""
        if shifts is None:
            return cls(_WEEKDAYS)
        return cls((day for shift in shifts.weekly for day in shift.days), shifts.closed)

    def __contains__(self, day: date) -> bool:
        return day.weekday() in self._weekdays and day not in self._closed

    def after(self, day: date, count: int) -> date:
        """The working day that is so many after this date, which need not be one."""
        if (day, count) not in self._later:
            later, left = day, count
            while left and later <= LAST_SHIFT_DAY:
                later += _DAY
                left -= later in self
            self._later[day, count] = later
        return self._later[day, count]


class Timetable(Dock):
    """The moments at which something can start, where its end follows from its start."""

    hours: FreeTime

    def __init__(self, hours: FreeTime, end_of: Callable[[int], int]) -> None:
        super().__init__(hours)
        self._end_of = end_of
        self._last_starts: dict[int, int] = {}

    def end_of(self, start: int) -> int:
        return max(start, self._end_of(start))

    def days_until(self, moment: int) -> Iterator[Period]:
        """Its periods, ends included. None spans two dates that it tells apart."""
        self.hours.is_read_to(moment)
        periods = zip(self.hours.starts, self.hours.ends, strict=True)
        return ((opens, min(closes, moment)) for opens, closes in periods if opens <= moment)

    def least_end(self, since: int) -> int | None:
        """Nothing that starts from this moment on ends sooner."""
        start = self.next_open(since)
        return None if start is None else self.end_of(start)

    def last_start(self, end: int) -> int:
        if end not in self._last_starts:
            in_time, too_late = 0, end + 1
            while too_late - in_time > 1:
                middle = (in_time + too_late) // 2
                least = self.least_end(middle)
                if least is not None and least <= end:
                    in_time = middle
                else:
                    too_late = middle
            self._last_starts[end] = in_time
        return self._last_starts[end]


class Turnaround(Timetable):
    """A service's: a lot is done at the same time of day, so many working days on."""

    def __init__(
        self,
        days: int,
        shifts: Shifts | None,
        time_zone: str | None,
        since: int,
        check: Callable[[], None] = lambda: None,
    ) -> None:
        # A tick earlier, since the moment of closing still counts as open.
        hours = FreeTime(free_periods(since - 1, None, shifts, time_zone), check)
        super().__init__(hours, self._days_later)
        self.zone, self._days, self._working_days = zone_of(time_zone), days, WorkingDays.of(shifts)

    def _days_later(self, start: int) -> int:
        taken = local(start, self.zone)
        return moment_of(
            self._working_days.after(taken.date(), self._days), taken.time(), self.zone
        )

    def days_until(self, moment: int) -> Iterator[Period]:
        for opens, closes in super().days_until(moment):
            # The moment of closing counts as open, and at midnight it is of the next date.
            for _, (start, end) in by_date([(opens, closes + 1)], self.zone):
                yield start, end - 1

    def span(self, since: int) -> Period | None:
        """When a lot starts and finishes, whose material is there from `since`."""
        start = self.next_open(since)
        end = END_OF_TIME if start is None else self.end_of(start)
        finish = None if end == END_OF_TIME else self.next_open(end)
        return None if start is None or finish is None else (start, finish)

    def least_end(self, since: int) -> int | None:
        """A night shift that runs into a day off returns its later lots before its earlier ones."""
        if (span := self.span(since)) is None:
            return None
        later = self.span(midnight_after(span[0], self.zone))
        return min(span[1], later[1]) if later else span[1]
