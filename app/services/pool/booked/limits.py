"""A change to a record may not take away what has been booked on it."""

from collections.abc import Iterator
from typing import Literal

from sqlalchemy import ColumnElement, select

from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, PostedRow, SupplierRow
from app.db.tables import deliveries, lots, orders, transfers
from app.services.ledger import order_terms
from app.services.ledger.holidays import Holidays
from app.services.pool import time_zones
from app.services.pool.booked import calendar_changes
from app.services.pool.kinds import Kind
from app.services.transactions import Fields, Transaction
from app.wording import Booking, Pool
from millpool.domain.errors import Fault
from millpool.domain.model.values import resource_key
from millpool.domain.wording import clauses, record, word

# When a new calendar may take time from booked lots. What it takes becomes outages.
Taking = Literal["never", "once running", "always"]


def faults_in_change(
    tx: Transaction, kind: Kind, row: VersionedRow, after: Fields, taking: Taking, new: Holidays
) -> Iterator[Fault]:
    if isinstance(row, PostedRow) and row.status not in ("open", "allocated"):
        message = Pool.ENDED(record=record(kind.name, row.id), status=word(row.status))
        yield Fault("", "not_open", message)
        return
    if isinstance(row, OfferRow) and row.bookings:
        yield from _offer_faults(tx, row, after)
    elif isinstance(row, SupplierRow) and row.bookings:
        yield from _supplier_faults(tx, row, after)
    yield from _lost_time(tx, row, after, taking, new)


def _lost_time(
    tx: Transaction, row: VersionedRow, after: Fields, taking: Taking, new: Holidays
) -> Iterator[Fault]:
    for change in () if taking == "always" else calendar_changes.changes_in(tx, row, after, new):
        if change.loss.is_running and taking == "once running":
            continue
        short = [lot for lot in change.lots if lot.id in change.loss.short]
        terms = order_terms.by_id(tx, {lot.order for lot in short}) if short else {}
        for lot in short:
            start, finish = (time_zones.local(tx, end) for end in (lot.start, lot.finish))
            order = terms[lot.order].reference or lot.order
            needed = Booking.TIME_NEEDED(lot=lot.id, id=order, start=start, finish=finish)
            yield Fault(change.field, "below_booked", clauses(needed, Booking.REPORT_AN_OUTAGE()))


def _offer_faults(tx: Transaction, row: OfferRow, after: Fields) -> Iterator[Fault]:
    if after.get("hours") is not None and after["hours"] < row.booked_hours:
        yield Fault("hours", "below_booked", Booking.FEWER_HOURS(hours=row.booked_hours))
    if resource_key(after.get("resource_type", row.resource_type)) != row.resource_key:
        if row.booked_hours:
            yield Fault("resource_type", "below_booked", Booking.OTHER_TYPE(hours=row.booked_hours))
        elif _has_lots(tx, row):
            yield Fault("resource_type", "below_booked", Booking.OTHER_TYPE_OF_SERVICE())
    if row.changes_kind(after) and _has_lots(tx, row, orders.c.status == "allocated"):
        yield Fault("turnaround_days", "below_booked", Booking.OTHER_KIND())


def _has_lots(tx: Transaction, row: OfferRow, *only: ColumnElement[bool]) -> bool:
    is_booked = lots.c.offer == row.id, lots.c.status != "cancelled"
    return tx.finds(select(lots.c.id).join(orders).where(*is_booked, *only))


def _supplier_faults(tx: Transaction, row: SupplierRow, after: Fields) -> Iterator[Fault]:
    ahead = (
        t.select().filter_by(supplier=row.id, status="booked") for t in (deliveries, transfers)
    )
    trips = [trip for query in ahead for trip in tx.rows(query) if trip.truck]
    for field, needed in (
        ("trucks", max((trip.truck or 0 for trip in trips), default=0)),
        ("truck_capacity", max((trip.load for trip in trips), default=0)),
    ):
        if after.get(field) is not None and after[field] < needed:
            yield Fault(field, "below_booked", Booking.TRIP_NEEDS(least=needed))
