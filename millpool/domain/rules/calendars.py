"""The free time that windows and weekly shifts add up to."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import islice
from typing import get_args
from zoneinfo import ZoneInfo

from millpool.domain.model.calendars import MOST_WINDOWS, Shift, Shifts, Weekday, Window
from millpool.domain.model.offers import Offer
from millpool.domain.model.records import Supplier
from millpool.domain.periods import Period, merged
from millpool.domain.units import (
    END_OF_TIME,
    TICKS_PER_DAY,
    TICKS_PER_MINUTE,
    from_ticks,
    hours_to_ticks,
    to_ticks,
)

# Ten years of daily shifts. The cap ends the search for hours in a nearly empty pattern.
MOST_SHIFTS_READ = 3_660
# Each of those days, and each closed date, can take a week to reach. A window adds its margins.
_MOST_DAYS_SCANNED = 7 * (MOST_SHIFTS_READ + 2 * MOST_WINDOWS) + 5 * MOST_WINDOWS
LAST_SHIFT_DAY = date(9999, 12, 28)


class _Week:
    """A weekly pattern, laid on the days of one time zone."""

    def __init__(self, shifts: Shifts, zone: ZoneInfo) -> None:
        self._zone = zone
        self._closed = set(shifts.closed)
        spans = [(shift.days, shift.span) for shift in shifts.weekly]
        self._spans = [
            {span for days, span in spans if weekday in days and span[0] < span[1]}
            for weekday in get_args(Weekday)
        ]

    @property
    def is_empty(self) -> bool:
        return not any(self._spans)

    def periods_on(self, day: date) -> list[Period]:
        spans = self._spans[day.weekday()]
        if not spans or day in self._closed:
            return []
        last = TICKS_PER_DAY if day + timedelta(days=1) in self._closed else 2 * TICKS_PER_DAY
        midnight = datetime(day.year, day.month, day.day, tzinfo=self._zone)

        def moment(wall_ticks: int) -> int:
            # Adding to an aware time moves the wall clock, which is what a shift follows.
            return to_ticks(midnight + timedelta(microseconds=wall_ticks))

        first = moment(0)
        if moment(last) - first == last:  # The clocks do not change.
            return [(first + start, first + min(end, last)) for start, end in spans]
        return [(moment(start), moment(min(end, last))) for start, end in spans]


def _days_in(windows: Iterable[Period]) -> Iterator[tuple[date, Period]]:
    for opens, closes in windows:
        # Two days of margin cover a night shift and any offset from UTC.
        first = from_ticks(opens - 2 * TICKS_PER_DAY).date()
        last = min(LAST_SHIFT_DAY, from_ticks(min(END_OF_TIME, closes + TICKS_PER_DAY)).date())
        for ordinal in range(first.toordinal(), last.toordinal() + 1):
            yield date.fromordinal(ordinal), (opens, closes)


def _days_worked(windows: Iterable[Period], week: _Week) -> Iterator[list[Period]]:
    for day, (opens, closes) in islice(
        _days_in(windows), 0 if week.is_empty else _MOST_DAYS_SCANNED
    ):
        periods = week.periods_on(day)
        if inside := [(s, e) for s, e in periods if s < e and opens < e and s < closes]:
            yield merged((max(opens, start), min(closes, end)) for start, end in inside)


def dates_touched(shifts: Shifts, time_zone: str | None, periods: Sequence[Period]) -> set[date]:
    """The working dates whose open hours any of these periods touches."""
    week = _Week(shifts, ZoneInfo(time_zone or "UTC"))
    return {
        day
        for day, (opens, closes) in islice(_days_in(periods), _MOST_DAYS_SCANNED)
        if any(max(opens, start) < min(closes, end) for start, end in week.periods_on(day))
    }


def service_shifts(offer: Offer, shop: Supplier) -> Shifts | None:
    """A service keeps its own shifts, or else its shop's dock hours."""
    return offer.shifts or shop.dock


def idle_shifts(offer: Offer) -> Shifts | None:
    """Its shifts, each cut to its part of `hours_per_week`."""
    if offer.shifts is None or offer.hours_per_week is None:
        return offer.shifts
    weekly, idle = offer.shifts.weekly, hours_to_ticks(offer.hours_per_week)
    week = sum((shift.span[1] - shift.span[0]) * len(shift.days) for shift in weekly)
    if idle >= week:
        return offer.shifts
    shortened = tuple(_shortened(shift, idle, week) for shift in weekly)
    return offer.shifts.model_copy(update={"weekly": shortened})


def _shortened(shift: Shift, idle: int, week: int) -> Shift:
    """To whole minutes. With none left, it is the one shift that has no length."""
    start, end = (ticks // TICKS_PER_MINUTE for ticks in shift.span)
    if not (minutes := (end - start) * idle // week):
        return shift.model_copy(update={"start": "24:00", "end": "00:00"})
    hour, minute = divmod((start + minutes) % (24 * 60), 60)
    return shift.model_copy(update={"end": f"{hour:02}:{minute:02}"})


def free_periods(
    since: int, windows: Sequence[Window] | None, shifts: Shifts | None, time_zone: str | None
) -> Iterator[Period]:
    """Yield a machine's free periods from `since`, in order, only as far as they are asked for."""
    stated = [(since, END_OF_TIME)] if windows is None else [window.period for window in windows]
    ahead = merged((max(start, since), end) for start, end in stated)
    if shifts is None:
        yield from ahead
        return
    reached = since
    days = _days_worked(ahead, _Week(shifts, ZoneInfo(time_zone or "UTC")))
    for periods in islice(days, MOST_SHIFTS_READ + len(ahead)):
        for start, end in periods:
            if end > reached:
                yield max(start, reached), end
                reached = end


class FreeTime:
    """Converts between the clock and a machine's running time, both in ticks."""

    def __init__(self, periods: Iterator[Period], check: Callable[[], None] = lambda: None) -> None:
        """`check` is called before each period is read, and may raise to end a long reading."""
        self._unread = periods
        self._check = check
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.totals = [0]  # The running time before each period, and after the last.

    def read_ahead(self, running: int, until: int = END_OF_TIME) -> int:
        """Read periods until they hold `running` time or pass `until`; return the time read."""
        while self.totals[-1] < running and (not self.ends or self.ends[-1] < until):
            self._check()
            period = next(self._unread, None)
            if period is None:
                break
            self.starts.append(period[0])
            self.ends.append(period[1])
            self.totals.append(self.totals[-1] + period[1] - period[0])
        return self.totals[-1]

    def running_by(self, moment: int, at_most: int = END_OF_TIME) -> int:
        """How long the machine can have run by `moment`."""
        self.read_ahead(at_most, moment)
        index = bisect_right(self.starts, moment) - 1
        if index < 0:
            return 0
        return min(at_most, self.totals[index] + min(moment, self.ends[index]) - self.starts[index])

    def reaches(self, running: int) -> int | None:
        """The moment at which the machine has run this long, if it ever does."""
        if self.read_ahead(running) < running:
            return None
        index = bisect_left(self.totals, running) - 1
        return self.starts[index] + running - self.totals[index]

    def resumes(self, running: int) -> int | None:
        """The moment at which the machine goes on, after running this long."""
        moment = self.reaches(running + 1)
        return None if moment is None else moment - 1

    def is_read_to(self, moment: int) -> bool:
        """Read as far as `moment`, and say whether any period reaches it."""
        self.read_ahead(END_OF_TIME, moment)
        return bool(self.ends) and self.ends[-1] >= moment
