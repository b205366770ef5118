"""What booked work and outages leave of a machine for other orders."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal

from millpool.domain.booked.state.records import windows_of
from millpool.domain.booked.state.working_time import calendar_periods
from millpool.domain.model.booked_work import PastCalendar
from millpool.domain.model.calendars import MOST_WINDOWS
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import BookedTime
from millpool.domain.model.records import Offer
from millpool.domain.periods import Period, merged, without
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.processing import with_setups
from millpool.domain.units import (
    END_OF_TIME,
    TICKS_PER_MICRO,
    from_micros,
    hours_to_ticks,
    to_ticks,
)

_OPEN_END = to_ticks(datetime(9999, 1, 1, tzinfo=UTC))


def what_is_left(offer: Offer, taken: Sequence[Period], start: int) -> Offer:
    if not taken:
        return offer
    stated = [(start, _OPEN_END)] if offer.windows is None else [w.period for w in offer.windows]
    free = [period for period in without(stated, taken) if period[1] > start]
    return offer.model_copy(update={"windows": windows_of(free[:MOST_WINDOWS])})


def closed_before(past: PastCalendar | None, start: int) -> list[Period]:
    """For a plan that starts before the last change to a calendar: when the old one was closed."""
    if past is None:
        return []
    return without([(start, to_ticks(past.until))], (window.period for window in past.windows))


def booked_times(
    offers: Iterable[Offer],
    orders: Iterable[Order],
    held: Mapping[str, Sequence[Period]],
    start: int,
) -> tuple[BookedTime, ...]:
    """Only where a set-up makes them matter, and only those with time before them."""
    return tuple(
        BookedTime(offer=offer.id, start=window.start, end=window.end)
        for offer in with_setups(offers, (step for order in orders for step in order.work))
        for window in windows_of(p for p in merged(held.get(offer.id, ())) if p[0] > start)
    )


def hours_ahead(offer: Offer, time_zone: str | None, now: int) -> Decimal:
    """Of an offer's hours, those that its calendar still has time for."""
    free = FreeTime(calendar_periods(offer, time_zone, None, now))
    return from_micros(free.running_by(END_OF_TIME, hours_to_ticks(offer.hours)) // TICKS_PER_MICRO)
