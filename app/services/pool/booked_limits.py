"""A change to a record may not take away what has been booked on it."""

from collections.abc import Iterator

from sqlalchemy import select

from app.db.tables import deliveries, lots, offers, suppliers, transfers
from app.services.paging import as_model
from app.services.pool import time_zones
from app.services.pool.kinds import OFFER, SUPPLIER, Kind
from app.services.transactions import Fields, Row, Transaction
from millpool.domain.calendars import FreeTime, free_periods, without
from millpool.domain.errors import Fault
from millpool.domain.records import Offer
from millpool.domain.units import hours_to_ticks, show_number, show_time, to_ticks
from millpool.domain.values import resource_key

_Calendar = tuple[Offer, str | None]  # An offer, and its supplier's own time zone.


def faults_in_change(tx: Transaction, kind: Kind, row: Row, after: Fields) -> Iterator[Fault]:
    if row.get("status", "open") != "open":
        message = f"The {kind.name} {row['id']!r} is {row['status']}; only an open one can change"
        yield Fault("", "not_open", message)
    elif kind is OFFER and row["booked_hours"]:
        yield from _offer_faults(tx, row, after)
    elif kind is SUPPLIER and row["bookings"]:
        yield from _supplier_faults(tx, row, after)


def _offer_faults(tx: Transaction, row: Row, after: Fields) -> Iterator[Fault]:
    booked = f"{show_number(row['booked_hours'])} h are booked on this offer"
    if after.get("hours", row["hours"]) < row["booked_hours"]:
        yield Fault("hours", "below_booked", f"{booked}, so it cannot have fewer")
    if resource_key(after.get("resource_type", row["resource_type"])) != row["resource_key"]:
        yield Fault("resource_type", "below_booked", f"{booked}, so its type cannot change")
    if field := next((name for name in ("windows", "shifts") if name in after), None):
        zone = tx.connection.scalar(
            select(suppliers.c.time_zone).where(suppliers.c.id == row["supplier"])
        )
        before, changed = as_model(Offer, row), as_model(Offer, row, **after)
        yield from _lots_left_without_time(tx, (before, zone), (changed, zone), field)


def _supplier_faults(tx: Transaction, row: Row, after: Fields) -> Iterator[Fault]:
    ahead = (
        select(t).filter_by(supplier=row["id"], status="booked") for t in (deliveries, transfers)
    )
    trips = [trip for query in ahead for trip in tx.rows(query)]
    for field, column in (("trucks", "truck"), ("truck_capacity", "load")):
        needed = max((trip[column] for trip in trips), default=0)
        if field in after and after[field] < needed:
            yield Fault(field, "below_booked", f"A booked trip needs at least {needed}")
    if "time_zone" in after:
        by_shifts = (offers.c.supplier == row["id"], offers.c.shifts.is_not(None))
        for stored in tx.rows(select(offers).where(*by_shifts, offers.c.bookings > 0)):
            offer = as_model(Offer, stored)
            calendars = (offer, row["time_zone"]), (offer, after["time_zone"])
            yield from _lots_left_without_time(tx, *calendars, "time_zone")


def _lots_left_without_time(
    tx: Transaction, before: _Calendar, after: _Calendar, field: str
) -> Iterator[Fault]:
    """Hours that are past may leave the calendar, so only lots yet to start are held to it."""
    waiting = (lots.c.offer == before[0].id, lots.c.status == "booked", lots.c.start > tx.now)
    rows = tx.rows(select(lots).where(*waiting).order_by(lots.c.start))
    if not rows:
        return
    since = to_ticks(rows[0]["start"])
    old, new = (
        FreeTime(free_periods(since, offer.windows, offer.shifts, zone or tx.settings.time_zone))
        for offer, zone in (before, after)
    )
    # A lot booked under another deployment zone may lack time already, by no fault of this change.
    short = [
        lot
        for lot in rows
        if (left := _running(new, lot)) < hours_to_ticks(lot["machine_hours"])
        and left < _running(old, lot)
    ]
    shown_in = str(time_zones.of_caller(tx)) if short else None
    for lot in short:
        span = f"{show_time(lot['start'], shown_in)} to {show_time(lot['finish'], shown_in)}"
        yield Fault(field, "below_booked", f"The lot {lot['id']} is booked from {span}")


def _running(free: FreeTime, lot: Row) -> int:
    """A lot also holds the wait before it in a run, which is no time to run in."""
    own = without(map(tuple, lot["periods"]), [(0, to_ticks(lot["start"]))])
    return sum(free.running_by(end) - free.running_by(start) for start, end in own)
