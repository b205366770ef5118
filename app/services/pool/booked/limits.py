"""A change to a record may not take away what has been booked on it."""

from collections.abc import Iterator
from typing import Literal

from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, PostedRow, SupplierRow
from app.db.tables import deliveries, transfers
from app.services.ledger import order_terms
from app.services.pool import time_zones
from app.services.pool.booked import calendar_changes
from app.services.pool.kinds import Kind
from app.services.transactions import Fields, Transaction
from millpool.domain.errors import Fault
from millpool.domain.model.values import resource_key
from millpool.domain.units import show_number

# When a new calendar may take time from booked lots. What it takes becomes outages.
Taking = Literal["never", "once running", "always"]


def faults_in_change(
    tx: Transaction, kind: Kind, row: VersionedRow, after: Fields, taking: Taking = "once running"
) -> Iterator[Fault]:
    if isinstance(row, PostedRow) and row.status not in ("open", "allocated"):
        message = f"The {kind.name} {row.id!r} is {row.status}, and can no longer change"
        yield Fault("", "not_open", message)
        return
    if isinstance(row, OfferRow) and row.booked_hours:
        yield from _offer_faults(row, after)
    elif isinstance(row, SupplierRow) and row.bookings:
        yield from _supplier_faults(tx, row, after)
    yield from lost_time(tx, row, after, taking)


def lost_time(tx: Transaction, row: VersionedRow, after: Fields, taking: Taking) -> Iterator[Fault]:
    for change in () if taking == "always" else calendar_changes.changes_in(tx, row, after):
        if change.loss.is_running and taking == "once running":
            continue
        short = [lot for lot in change.lots if lot.id in change.loss.short]
        orders = order_terms.by_id(tx, {lot.order for lot in short}) if short else {}
        for lot in short:
            span = " to ".join(time_zones.shown(tx, end) for end in (lot.start, lot.finish))
            order = orders[lot.order].reference or lot.order
            message = f"The lot {lot.id} of the order {order!r} is booked from {span}"
            advice = "; if the machine cannot run then, report an outage or decline the order first"
            yield Fault(change.field, "below_booked", message + advice)


def _offer_faults(row: OfferRow, after: Fields) -> Iterator[Fault]:
    booked = f"{show_number(row.booked_hours)} h are booked on this offer"
    if after.get("hours", row.hours) < row.booked_hours:
        yield Fault("hours", "below_booked", f"{booked}, so it cannot have fewer; see `free_hours`")
    if resource_key(after.get("resource_type", row.resource_type)) != row.resource_key:
        yield Fault("resource_type", "below_booked", f"{booked}, so its type cannot change")


def _supplier_faults(tx: Transaction, row: SupplierRow, after: Fields) -> Iterator[Fault]:
    ahead = (
        t.select().filter_by(supplier=row.id, status="booked") for t in (deliveries, transfers)
    )
    trips = [trip for query in ahead for trip in tx.rows(query)]
    for field, needed in (
        ("trucks", max((trip.truck for trip in trips), default=0)),
        ("truck_capacity", max((trip.load for trip in trips), default=0)),
    ):
        if field in after and after[field] < needed:
            yield Fault(field, "below_booked", f"A booked trip needs at least {needed}")
