"""Lots, trips and machines as a chart draws them, whether they are planned or booked."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import islice, pairwise, takewhile
from typing import NamedTuple, Self

from millpool.domain.grouping import grouped
from millpool.domain.model.calendars import Shifts, Window
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.records import Supplier
from millpool.domain.model.schedule import Delivery, Lot, Transfer, Trip
from millpool.domain.periods import Period, without
from millpool.domain.rules.calendars import free_periods, idle_shifts, service_shifts
from millpool.domain.rules.transport import Network
from millpool.domain.units import as_instant

Span = tuple[datetime, datetime]

# In a longer calendar, the closed times are too thin to see.
_MOST_PERIODS = 400
# A shorter wait is shown as part of the drive.
_LONG_WAIT = timedelta(hours=2)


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
    machine_hours: Decimal  # A service's lot has none.
    is_stranded: bool = False

    @classmethod
    def of(cls, lot: Lot, order: Order) -> Self:
        own = {name: value for name, value in vars(lot).items() if name in cls._fields}
        return cls(**own, resource_type=order.work[lot.step - 1].resource_type, due=order.due)


def waits_long(leaves: datetime, arrival: datetime, drive: timedelta) -> bool:
    """Whether goods are loaded long before the drive that brings them, as before a weekend."""
    return bool(drive) and arrival - leaves - drive > _LONG_WAIT


def truck_drive(trip: Trip) -> timedelta:
    """The way back meets no dock, so it takes just the drive. A carrier's trip has none."""
    return as_instant(trip.back_ticks) - trip.arrival


def van_drive(carrier: Carrier | None, km: Decimal | None) -> timedelta:
    """Zero for a parcel, which is under way from its pickup to its arrival."""
    return timedelta(microseconds=Network(carrier).drive_ticks(km) if carrier else 0)


class Ride(NamedTuple):
    """A trip's bar on a chart."""

    id: str
    supplier: str
    truck: int | None
    carrier: str | None
    receiver: str
    leaves: datetime
    arrival: datetime
    back: datetime
    drive: timedelta
    is_transfer: bool
    forwards: str | None  # The lot whose material it takes on from a shop that gave it up.

    @classmethod
    def of(cls, trip: Delivery | Transfer, carrier: Carrier | None) -> Self:
        receiver = trip.to if isinstance(trip, Transfer) else trip.customer
        who = trip.id, trip.supplier, trip.truck, trip.carrier, receiver
        drive = truck_drive(trip) or van_drive(carrier, trip.km)
        times = trip.leaves, trip.arrival, as_instant(trip.back_ticks), drive
        return cls(*who, *times, isinstance(trip, Transfer), vars(trip).get("forwards"))

    @property
    def sets_off(self) -> datetime:
        """Nobody stands at a closed gate: goods that are loaded early wait in their own yard."""
        is_early = waits_long(self.leaves, self.arrival, self.drive)
        return self.arrival - self.drive if is_early else self.leaves


class Machine(NamedTuple):
    """A machine's row on a chart, with the calendar that shades it."""

    offer: str
    supplier: str
    resource_type: str
    windows: Sequence[Window] | None = None
    shifts: Shifts | None = None
    time_zone: str | None = None

    @classmethod
    def of(cls, offer: Offer, shop: Supplier) -> Self:
        shifts = service_shifts(offer, shop) if offer.is_service else idle_shifts(offer)
        calendar = offer.windows, shifts, shop.time_zone
        return cls(offer.id, offer.supplier, offer.resource_type, *calendar)

    def closed(self, start: int, end: int) -> list[Period]:
        periods = free_periods(start, self.windows, self.shifts, self.time_zone)
        free = list(islice(takewhile(lambda period: period[0] < end, periods), _MOST_PERIODS))
        return without([(start, end)], free) if len(free) < _MOST_PERIODS else []


def hand_overs(runs: Sequence[Run], rides: Sequence[Ride] = ()) -> Iterator[tuple[str, str]]:
    """The path of one order's goods, as pairs of ids: from a lot or a trip, to the next."""
    steps = grouped((run for run in runs if run.batch), lambda run: (run.batch, run.step))
    forwardings = grouped(sorted(rides, key=lambda ride: ride.leaves), lambda ride: ride.forwards)
    ways_in = {run.id: [*(own.id for own in forwardings.get(run.id, ())), run.id] for run in runs}
    for run in runs:
        yield from pairwise(ways_in[run.id])
        following = steps.get((run.batch, run.step + 1), [])
        ride = run.transfer or (None if following else run.delivery)
        if ride:
            yield run.id, ride
        yield from ((ride or run.id, ways_in[after.id][0]) for after in following)
