"""A change to a record may not take away what has been booked on it."""

from collections.abc import Iterator
from typing import Literal

from sqlalchemy import select

from app.db.tables import deliveries, transfers
from app.services.pool import time_zones
from app.services.pool.booked import calendar_changes
from app.services.pool.kinds import OFFER, SUPPLIER, Kind
from app.services.transactions import Fields, Row, Transaction
from millpool.domain.errors import Fault
from millpool.domain.model.values import resource_key
from millpool.domain.units import show_number

# When a new calendar may take time from booked lots. What it takes becomes outages.
Taking = Literal["never", "once running", "always"]


def faults_in_change(
    tx: Transaction, kind: Kind, row: Row, after: Fields, taking: Taking = "once running"
) -> Iterator[Fault]:
    if row.get("status", "open") not in ("open", "allocated"):
        message = f"The {kind.name} {row['id']!r} is {row['status']}, and can no longer change"
        yield Fault("", "not_open", message)
        return
    if kind is OFFER and row["booked_hours"]:
        yield from _offer_faults(row, after)
    elif kind is SUPPLIER and row["bookings"]:
        yield from _supplier_faults(tx, row, after)
    yield from lost_time(tx, kind, row, after, taking)


def lost_time(
    tx: Transaction, kind: Kind, row: Row, after: Fields, taking: Taking
) -> Iterator[Fault]:
    for change in () if taking == "always" else calendar_changes.changes_in(tx, kind, row, after):
        if change.loss.is_running and taking == "once running":
            continue
        for lot in (lot for lot in change.lots if lot["id"] in change.loss.short):
            span = " to ".join(time_zones.shown(tx, lot[end]) for end in ("start", "finish"))
            order = lot["reference"] or lot["order"]
            message = f"The lot {lot['id']} of the order {order!r} is booked from {span}"
            advice = "; if the machine cannot run then, report an outage or decline the order first"
            yield Fault(change.field, "below_booked", message + advice)


def _offer_faults(row: Row, after: Fields) -> Iterator[Fault]:
    booked = f"{show_number(row['booked_hours'])} h are booked on this offer"
    if after.get("hours", row["hours"]) < row["booked_hours"]:
        yield Fault("hours", "below_booked", f"{booked}, so it cannot have fewer; see `free_hours`")
    if resource_key(after.get("resource_type", row["resource_type"])) != row["resource_key"]:
        yield Fault("resource_type", "below_booked", f"{booked}, so its type cannot change")


def _supplier_faults(tx: Transaction, row: Row, after: Fields) -> Iterator[Fault]:
    ahead = (
        select(t).filter_by(supplier=row["id"], status="booked") for t in (deliveries, transfers)
    )
    trips = [trip for query in ahead for trip in tx.rows(query)]
    for field, column in (("trucks", "truck"), ("truck_capacity", "load")):
        needed = max((trip[column] for trip in trips), default=0)
        if field in after and after[field] < needed:
            yield Fault(field, "below_booked", f"A booked trip needs at least {needed}")
