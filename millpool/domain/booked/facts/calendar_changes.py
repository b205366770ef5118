"""What a change to a machine's calendar takes from the lots that are booked on it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from millpool.domain.booked.state.records import windows_of
from millpool.domain.booked.state.working_time import calendar_periods
from millpool.domain.model.booked_work import PastCalendar
from millpool.domain.model.calendars import MOST_WINDOWS
from millpool.domain.model.offers import Offer
from millpool.domain.periods import Period, merged, without
from millpool.domain.rules.timetables import WorkingDays, by_date, zone_of
from millpool.domain.units import END_OF_TIME, from_ticks

Calendar = tuple[Offer, str]  # With its time zone. A service with no shifts is given its dock's.

# A lot that an outage touches is timed by the calendar itself, so the rest need no record.
_MOST_OUTAGES = 200


class Loss(NamedTuple):
    """The time that a new calendar would take from booked lots."""

    periods: list[Period]  # They become outages, where the change is made.
    short: list[str]  # The lots that would lack time.
    is_running: bool  # Whether one of them has begun.

    def with_earlier(self, earlier: Sequence[Period], after: Calendar, now: int) -> list[Period]:
        """These outages, and as much of those from earlier changes as still stands."""
        until = max((end for _, end in earlier), default=now)
        standing = without(earlier, _free(after, None, now, until))
        return merged([*standing, *self.periods])[:_MOST_OUTAGES]


def loss_of(
    before: Calendar, after: Calendar, lots: Mapping[str, Sequence[Period]], now: int
) -> Loss:
    """Hours that are past may leave the calendar. `lots` have the periods in which they run."""
    lost, short, is_running = list[Period](), list[str](), False
    for name, periods in lots.items():
        if not (ahead := without(periods, [(0, now)])):
            continue
        outside = without([(0, END_OF_TIME)], ahead)
        old, new = (
            without(_free(calendar, None, ahead[0][0], ahead[-1][1]), outside)
            for calendar in (before, after)
        )
        taken = without(old, new) if _length(new) < _length(old) else []
        if before[0].is_service:
            taken = _on_days_lost(old, before, after)
        if taken:
            lost += taken
            short.append(name)
            is_running |= periods[0][0] <= now
    return Loss(merged(lost), short, is_running)


def _on_days_lost(periods: Sequence[Period], before: Calendar, after: Calendar) -> list[Period]:
    """A service counts working days, so shorter shifts take nothing from its lots."""
    old, new = (WorkingDays.of(offer.shifts) for offer, _ in (before, after))
    parts = by_date(periods, zone_of(before[1]))
    return [part for day, part in parts if day in old and day not in new]


def past_of(
    before: Calendar, past: PastCalendar | None, since: int, now: int
) -> PastCalendar | None:
    """The calendar as it was from `since`, the first start of the machine's booked lots."""
    if since >= now or before[0].is_service:
        return None
    windows = windows_of(_free(before, past, since, now))
    return PastCalendar(offer=before[0].id, until=from_ticks(now), windows=windows)


def _free(calendar: Calendar, past: PastCalendar | None, since: int, until: int) -> list[Period]:
    periods: list[Period] = []
    for start, end in calendar_periods(*calendar, past, since):
        if start >= until or len(periods) == MOST_WINDOWS:
            break
        periods.append((start, min(end, until)))
    return periods


def _length(periods: Sequence[Period]) -> int:
    return sum(end - start for start, end in periods)
