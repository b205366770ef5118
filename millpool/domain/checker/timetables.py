"""What counts in working days: a dock's or a service's hours, and a carrier's rounds."""

from collections.abc import Iterable
from datetime import date
from zoneinfo import ZoneInfo

from millpool.domain.checker.calendars import LAST_DAY, WEEKDAYS, Calendar, on_the_wall_clock
from millpool.domain.model.calendars import Shifts
from millpool.domain.units import (
    MICRO,
    TICKS_PER_HOUR,
    TICKS_PER_MINUTE,
    as_instant,
    in_zone,
)


class WorkingDays:
    """Some days of the week, less the closed dates. Days are the ordinals of local dates."""

    def __init__(self, weekdays: Iterable[str] = WEEKDAYS, closed: Iterable[date] = ()) -> None:
        self._weekdays = {WEEKDAYS.index(name) for name in weekdays}
        self._closed = {day.toordinal() for day in closed}

    def __contains__(self, day: int) -> bool:
        return day % 7 in self._weekdays and day not in self._closed

    def after(self, day: int, count: int = 1) -> int | None:
        """The date that lies so many working days later, unless time ends first."""
        for later in range(day + 1, LAST_DAY + 1):
            count -= later in self
            if not count:
                return later
        return None


class OpeningHours:
    """A place's clock, and when it is open. With no shifts, that is always."""

    def __init__(self, time_zone: str | None, shifts: Shifts | None, calendar: Calendar) -> None:
        self._zone, self._shifts, self.calendar = time_zone or "UTC", shifts, calendar
        self.days = WorkingDays()
        if shifts is not None:
            weekdays = (weekday for shift in shifts.weekly for weekday in shift.days)
            self.days = WorkingDays(weekdays, shifts.closed)

    def opens(self, moment: int) -> int | None:
        """The first open moment from this one on."""
        if self._shifts is None:
            return moment
        # From a tick earlier, since its closing time counts as open.
        return next((max(start, moment) for start, _ in self.calendar.periods(moment - 1)), None)

    def local(self, moment: int) -> tuple[int, int]:
        """The day, and the ticks since midnight that the clock shows."""
        shown = in_zone(as_instant(moment), ZoneInfo(self._zone))
        clock = shown.hour * TICKS_PER_HOUR + shown.minute * TICKS_PER_MINUTE
        return shown.toordinal(), clock + shown.second * MICRO + shown.microsecond

    def at(self, day: int, clock: int) -> int:
        return on_the_wall_clock(self._zone, day, clock)

    def turnaround(self, material: int, days: int) -> tuple[int, int] | None:
        """When a service with these hours starts and finishes a lot, if it ever does."""
        if (start := self.opens(material)) is None:
            return None
        day, clock = self.local(start)
        last = self.days.after(day, days)
        finish = None if last is None else self.opens(self.at(last, clock))
        return None if finish is None else (start, finish)
