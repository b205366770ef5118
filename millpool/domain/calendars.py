"""When a machine is free: windows, weekly shifts, and the free time that they add up to."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Annotated, Any, Literal, Self, get_args
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from millpool.domain.lists import at_most
from millpool.domain.units import (
    END_OF_TIME,
    TICKS_PER_DAY,
    TICKS_PER_MINUTE,
    from_ticks,
    to_ticks,
)
from millpool.domain.values import Instant, Value

Period = tuple[int, int]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]

MOST_WINDOWS = 10_000
# Ten years of daily shifts. The cap ends the search for hours in a nearly empty pattern.
MOST_SHIFTS_READ = 3_660
# Each of those days, and each closed date, can take a week to reach. A window adds its margins.
_MOST_DAYS_SCANNED = 7 * (MOST_SHIFTS_READ + 2 * MOST_WINDOWS) + 5 * MOST_WINDOWS
_LAST_SHIFT_DAY = date(9999, 12, 28)


class Window(Value):
    """A stretch of time."""

    start: Instant = Field(description="When it opens.", examples=["2037-01-05T08:00:00Z"])
    end: Instant = Field(description="When it closes.", examples=["2037-01-09T18:00:00Z"])

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end should be after start")
        return self

    @property
    def period(self) -> Period:
        return to_ticks(self.start), to_ticks(self.end)


def _check_clock(text: str) -> str:
    if text > "24:00" or text[3] > "5":
        raise ValueError("Input should be a time of day from 00:00 to 24:00")
    return text


def _refuse_timestamp(value: Any) -> Any:
    if isinstance(value, date) or (isinstance(value, str) and value[4:5] == "-"):
        return value
    raise ValueError("Input should be a date, like 2027-01-04")


Day = Annotated[date, BeforeValidator(_refuse_timestamp)]
Clock = Annotated[
    str, StringConstraints(pattern=r"^[0-9]{2}:[0-9]{2}$"), AfterValidator(_check_clock)
]


class Shift(Value):
    """A shift that repeats every week."""

    days: Annotated[tuple[Weekday, ...], Field(min_length=1), *at_most(7)] = Field(
        description="The days on which the shift starts.",
        examples=[["mon", "tue", "wed", "thu", "fri"]],
    )
    start: Clock = Field(description="Local time of day, HH:MM.", examples=["08:00"])
    end: Clock = Field(
        description="Local time of day. One at or before `start` falls on the next day.",
        examples=["17:00"],
    )

    @property
    def span(self) -> Period:
        """Wall-clock ticks from the midnight before it starts."""
        start, end = (
            (60 * int(clock[:2]) + int(clock[3:])) * TICKS_PER_MINUTE
            for clock in (self.start, self.end)
        )
        return start, end if end > start else end + TICKS_PER_DAY


class Shifts(Value):
    """A weekly pattern, in its party's time zone."""

    weekly: Annotated[tuple[Shift, ...], Field(min_length=1), *at_most(50)] = Field(
        description="The shifts of a week. They may overlap."
    )
    closed: Annotated[tuple[Day, ...], *at_most(MOST_WINDOWS)] = Field(
        default=(),
        description="Local dates on which no shift starts, and into which none runs.",
        examples=[["2037-05-01"]],
    )


def require_working_time(shifts: Shifts | None) -> Shifts | None:
    """For input. A stored or frozen offer may hold such a shift, which then adds no time."""
    if shifts and any(start == end for start, end in (shift.span for shift in shifts.weekly)):
        raise ValueError("A shift from 24:00 to 00:00 has no length; a whole day is 00:00 to 24:00")
    return shifts


def merged(periods: Iterable[Period]) -> list[Period]:
    """Sort periods and join those that touch."""
    result: list[Period] = []
    for start, end in sorted(periods):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        elif start < end:
            result.append((start, end))
    return result


def without(periods: Iterable[Period], taken: Iterable[Period]) -> list[Period]:
    """The parts of `periods` that lie outside `taken`."""
    return list(outside(merged(periods), merged(taken)))


def outside(periods: Iterable[Period], holes: Sequence[Period]) -> Iterator[Period]:
    """The same, only as far as it is asked for. Both are in order, and without overlaps."""
    for start, end in periods:
        first = bisect_right(holes, start, key=lambda hole: hole[1])
        last = bisect_left(holes, end, key=lambda hole: hole[0])
        for hole_start, hole_end in holes[first:last]:
            if start < hole_start:
                yield start, hole_start
            start = hole_end
        if start < end:
            yield start, end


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
        last = min(_LAST_SHIFT_DAY, from_ticks(min(END_OF_TIME, closes + TICKS_PER_DAY)).date())
        for ordinal in range(first.toordinal(), last.toordinal() + 1):
            yield date.fromordinal(ordinal), (opens, closes)


def _days_worked(windows: Iterable[Period], week: _Week) -> Iterator[list[Period]]:
    for day, (opens, closes) in islice(
        _days_in(windows), 0 if week.is_empty else _MOST_DAYS_SCANNED
    ):
        periods = week.periods_on(day)
        if inside := [(s, e) for s, e in periods if s < e and opens < e and s < closes]:
            yield merged((max(opens, start), min(closes, end)) for start, end in inside)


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
