"""Lots, trips and machines as a chart draws them, whether they are planned or booked."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import islice, takewhile
from typing import NamedTuple, Self

from millpool.domain.grouping import grouped
from millpool.domain.model.calendars import Shifts, Window
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Delivery, Lot, Transfer
from millpool.domain.model.records import Offer
from millpool.domain.periods import Period, without
from millpool.domain.rules.calendars import free_periods
from millpool.domain.units import as_instant

Span = tuple[datetime, datetime]

# In a longer calendar, the closed times are too thin to see.
_MOST_PERIODS = 400


class Run(NamedTuple):
    """A lot's bar on a chart."""

    id: str
    order: str
    offer: str
    supplier: str
    resource_type: str
    step: int
    batch: int | None
    pieces: int | None
    start: datetime
    finish: datetime
    transfer: str | None
    delivery: str
    due: datetime
    is_stranded: bool = False

    @classmethod
    def of(cls, lot: Lot, order: Order) -> Self:
        own = {name: value for name, value in vars(lot).items() if name in cls._fields}
        return cls(**own, resource_type=order.work[lot.step - 1].resource_type, due=order.due)


class Ride(NamedTuple):
    """A trip's bar on a chart."""

    id: str
    supplier: str
    truck: int
    receiver: str
    departure: datetime
    arrival: datetime
    back: datetime
    is_transfer: bool

    @classmethod
    def of(cls, trip: Delivery | Transfer) -> Self:
        receiver = trip.to if isinstance(trip, Transfer) else trip.customer
        times = trip.departure, trip.arrival, as_instant(trip.back_ticks)
        return cls(trip.id, trip.supplier, trip.truck, receiver, *times, isinstance(trip, Transfer))


class Machine(NamedTuple):
    """A machine's row on a chart, with the calendar that shades it."""

    offer: str
    supplier: str
    resource_type: str
    windows: Sequence[Window] | None = None
    shifts: Shifts | None = None
    time_zone: str | None = None

    @classmethod
    def of(cls, offer: Offer, time_zone: str | None) -> Self:
        calendar = offer.windows, offer.shifts, time_zone
        return cls(offer.id, offer.supplier, offer.resource_type, *calendar)

    def closed(self, start: int, end: int) -> list[Period]:
        periods = free_periods(start, self.windows, self.shifts, self.time_zone)
        free = list(islice(takewhile(lambda period: period[0] < end, periods), _MOST_PERIODS))
        return without([(start, end)], free) if len(free) < _MOST_PERIODS else []


def hand_overs(runs: Sequence[Run]) -> Iterator[tuple[str, str]]:
    """The path of one order's goods, as pairs of ids: from a lot or a trip, to the next."""
    steps = grouped((run for run in runs if run.batch), lambda run: (run.batch, run.step))
    for run in runs:
        following = steps.get((run.batch, run.step + 1), [])
        ride = run.transfer or (None if following else run.delivery)
        if ride:
            yield run.id, ride
        yield from ((ride or run.id, after.id) for after in following)
