"""A shop's holidays close its dock and all its machines. A problem holds them as closed dates."""

from collections.abc import Collection
from datetime import date
from typing import TypeVar, get_args

from millpool.domain.model.calendars import MOST_WINDOWS, Shift, Shifts, Weekday
from millpool.domain.model.offers import Offer
from millpool.domain.model.records import Supplier

ALL_WEEK = Shifts(weekly=(Shift(days=get_args(Weekday), start="00:00", end="24:00"),))

Shop = TypeVar("Shop", bound=Supplier)
Machine = TypeVar("Machine", bound=Offer)


def closed_on(shifts: Shifts | None, holidays: Collection[date]) -> Shifts | None:
    """No shifts stand for around the clock."""
    weekly, closed = (shifts.weekly, set(shifts.closed)) if shifts else (ALL_WEEK.weekly, set())
    if closed.issuperset(holidays):
        return shifts
    # Past its limit, one shop's calendar would make the whole problem unreadable.
    dates = sorted(closed.union(holidays))[:MOST_WINDOWS]
    return Shifts.model_construct(weekly=weekly, closed=tuple(dates))


def shop_on_holiday(shop: Shop, holidays: Collection[date]) -> Shop:
    return shop.model_copy(update={"dock": closed_on(shop.dock, holidays)}) if holidays else shop


def offer_on_holiday(offer: Machine, holidays: Collection[date]) -> Machine:
    """A service with no shifts keeps to its shop's dock, and is closed with that."""
    if not holidays or (offer.is_service and offer.shifts is None):
        return offer
    return offer.model_copy(update={"shifts": closed_on(offer.shifts, holidays)})
