"""The stretch of time that a chart shows, and its marks. Positions are per cent of its width."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from app.console.languages import Language
from millpool.domain.occupancy import Span
from millpool.domain.units import in_zone

ZOOMS = {"day": 1, "week": 7, "month": 28}
WHOLE = "all"
_FIRST_DAY, _LAST_DAY = date(1970, 3, 1), date(9999, 10, 1)
_TICK_HOURS = (1, 2, 3, 6, 12, 24, 48, 168, 336, 672, 2_184)
_MOST_TICKS, _MOST_TICKS_ON_A_PHONE = 14, 7
_MOST_DAYS_WITH_WEEKENDS = 120


class Tick(NamedTuple):
    """A labelled mark on the time axis."""

    x: float
    label: str
    short_label: str  # For a phone, which has no room for some.


def day_in(query: Mapping[str, str], name: str, otherwise: date) -> date:
    with suppress(ValueError):
        otherwise = date.fromisoformat(query.get(name, ""))
    return min(max(otherwise, _FIRST_DAY), _LAST_DAY)


def days_from(first: date, count: int, zone: tzinfo) -> Span:
    start, end = (datetime.combine(first + timedelta(n), time(), zone) for n in (0, count))
    return start.astimezone(UTC), end.astimezone(UTC)


class Axis:
    """The span of time that a chart shows, and where each moment lies on it."""

    def __init__(
        self, query: Mapping[str, str], usual_zoom: str, extent: Span, now: datetime, zone: tzinfo
    ) -> None:
        """A closer view opens on today, or else where the work begins."""
        self.zone = zone
        self.zoom = query["zoom"] if query.get("zoom") in (*ZOOMS, WHOLE) else usual_zoom
        self.today = in_zone(now, zone).date()
        first, last = (day_in({}, "", in_zone(end, zone).date()) for end in extent)
        is_current = first - timedelta(ZOOMS.get(self.zoom, 1) // 2) <= self.today <= last
        self.first_day = day_in(query, "from", self.today if is_current else first)
        self.days = ZOOMS.get(self.zoom, (last - first).days + 1)
        if self.zoom == WHOLE:
            self.first_day = first
        self.span = days_from(self.first_day, self.days, zone)
        self.last_day = self.first_day + timedelta(self.days - 1)
        self._seconds = (self.span[1] - self.span[0]).total_seconds()

    def shifted(self, views: int) -> date:
        return self.first_day + timedelta(views * self.days)

    def x(self, moment: datetime) -> float:
        """What lies outside stands at the edge."""
        share = (moment - self.span[0]).total_seconds() / self._seconds
        return round(100 * min(1.0, max(0.0, share)), 2)

    def shows(self, start: datetime, end: datetime) -> bool:
        return start < self.span[1] and end >= self.span[0]

    def ticks(self, language: Language) -> Iterator[Tick]:
        hours = 24 * self.days
        fitting = (step for step in _TICK_HOURS if hours / step <= _MOST_TICKS)
        step = next(fitting, 168 * (hours // 168 // _MOST_TICKS + 1))
        to_monday = 24 * (-self.first_day.weekday() % 7) if step >= 168 else 0
        midnight = datetime.combine(self.first_day, time(), self.zone)
        offsets = range(to_monday, hours, step)
        every = -(-len(offsets) // _MOST_TICKS_ON_A_PHONE)
        for number, moment in enumerate(midnight + timedelta(hours=own) for own in offsets):
            long, short = ("day", "short day") if step < 168 else ("day", "date")
            if moment.hour or step > 672:
                long = short = "time" if moment.hour else "month"
            x = self.x(moment.astimezone(UTC))
            is_shown = number % every == 0 and x < 88
            yield Tick(
                x, language.date(moment, long) * (x < 95), language.date(moment, short) * is_shown
            )

    def weekends(self) -> Iterator[tuple[float, float]]:
        for offset in range(-1, self.days) if self.days <= _MOST_DAYS_WITH_WEEKENDS else ():
            if (day := self.first_day + timedelta(offset)).weekday() == 5:
                start, end = map(self.x, days_from(day, 2, self.zone))
                yield start, round(end - start, 2)
