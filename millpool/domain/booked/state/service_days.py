"""A service works in days, so an outage closes each working date that it touches."""

from collections.abc import Iterable
from datetime import timedelta

from millpool.domain.model.calendars import Shifts
from millpool.domain.model.holidays import ALL_WEEK, closed_on
from millpool.domain.model.offers import Offer
from millpool.domain.model.records import Supplier
from millpool.domain.periods import Period, without
from millpool.domain.rules.calendars import dates_touched, service_shifts
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY

# An outage that is over still closes the rest of its date, and a night shift that starts on it.
AFTERMATH = timedelta(days=2)
# No service is waited for longer, and so an outage with no end closes only so many dates.
LONGEST_WAIT = 3_650 * TICKS_PER_DAY
_MARGIN = 50 * TICKS_PER_DAY  # For a calendar that is read from some weeks before a lot.


def shifts_left(offer: Offer, shop: Supplier, down: Iterable[Period], since: int) -> Shifts | None:
    """Its calendar from `since` on: its shifts or else its shop's dock, less the outages."""
    shifts = service_shifts(offer, shop)
    too_early = since - AFTERMATH.days * TICKS_PER_DAY
    outages = without(down, [(0, too_early), (since + LONGEST_WAIT + _MARGIN, END_OF_TIME)])
    return closed_on(shifts, dates_touched(shifts or ALL_WEEK, shop.time_zone, outages))
