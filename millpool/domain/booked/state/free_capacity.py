"""What booked work and outages leave of a machine for other orders."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal

from millpool.domain.booked.state.records import windows_of
from millpool.domain.booked.state.service_days import AFTERMATH, shifts_left
from millpool.domain.booked.state.working_time import calendar_periods
from millpool.domain.model.booked_work import PastCalendar
from millpool.domain.model.calendars import MOST_WINDOWS
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import BookedTime
from millpool.domain.model.records import Supplier
from millpool.domain.model.values import MOST_HOURS
from millpool.domain.periods import Period, merged, without
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.processing import with_setups
from millpool.domain.units import (
    END_OF_TIME,
    TICKS_PER_MICRO,
    from_micros,
    from_ticks,
    hours_to_ticks,
    to_ticks,
)

NO_CAP = Decimal("Infinity")  # The free hours of an offer that states none.
_OPEN_END = to_ticks(datetime(9999, 1, 1, tzinfo=UTC))


def what_is_left(
    offer: Offer, shop: Supplier, held: Sequence[Period], down: Sequence[Period], start: int
) -> Offer:
    """`held` is the time of its booked lots, which a service sells again.

    `down` reaches back before `start` by an outage's `AFTERMATH`.
    """
    if offer.is_service:
        return _on_its_open_days(offer, shop, down, start)
    if not (taken := [*held, *(period for period in down if period[1] > start)]):
        return offer
    stated = [(start, _OPEN_END)] if offer.windows is None else [w.period for w in offer.windows]
    free = [period for period in without(stated, taken) if period[1] > start]
    return offer.model_copy(update={"windows": windows_of(free[:MOST_WINDOWS])})


def _on_its_open_days(offer: Offer, shop: Supplier, down: Sequence[Period], start: int) -> Offer:
    if not down or (shifts := shifts_left(offer, shop, down, start)) is None:
        return offer
    first = (from_ticks(start) - AFTERMATH).date()
    closed = tuple(day for day in shifts.closed if day >= first)[:MOST_WINDOWS]
    return offer.model_copy(update={"shifts": shifts.model_copy(update={"closed": closed})})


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


def hours_ahead(offer: Offer, time_zone: str | None, now: int, until: int = END_OF_TIME) -> Decimal:
    """Of an offer's hours, those that its calendar still has time for; with none, up to `until`."""
    if offer.is_service:
        return Decimal(0)
    free = FreeTime(calendar_periods(offer, time_zone, None, now))
    last, most = (until, Decimal(MOST_HOURS)) if offer.hours is None else (END_OF_TIME, offer.hours)
    return from_micros(free.running_by(last, hours_to_ticks(most)) // TICKS_PER_MICRO)
