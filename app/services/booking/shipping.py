"""Marking deliveries and transfers dispatched and delivered. Their lots and orders follow."""

from typing import Literal

from sqlalchemy import Table, select

from app.db.database import Lock, hold_lock, is_among
from app.db.tables import deliveries, lots, transfers
from app.services.booking import accepting, work
from app.services.paging import own_row
from app.services.pool import time_zones
from app.services.transactions import Row, Transaction
from millpool.domain.errors import ConflictError, ForbiddenError
from millpool.messages.work import BookedDelivery, BookedTransfer

Stage = Literal["dispatched", "delivered"]

_STAGES = ("booked", "dispatched", "delivered")


def mark(tx: Transaction, delivery_id: str, status: Stage) -> BookedDelivery:
    _advance(tx, deliveries, _live_trip(tx, deliveries, "delivery", delivery_id), status)
    return work.get_delivery(tx, delivery_id)


def mark_transfer(tx: Transaction, transfer_id: str, status: Stage) -> BookedTransfer:
    trip = _live_trip(tx, transfers, "transfer", transfer_id)
    if status == "dispatched" and tx.caller.party == trip["to"]:
        raise ForbiddenError("Only the shop that sends a transfer marks it dispatched.")
    if not _may_have_come(tx, trip):
        raise ConflictError(
            f"The transfer {transfer_id!r} is not dispatched, and is booked to leave on "
            f"{time_zones.shown(tx, trip['departure'])}. Until then only its sender can mark it.",
            code="not_dispatched",
        )
    _advance(tx, transfers, trip, status)
    return work.get_transfer(tx, transfer_id)


def _may_have_come(tx: Transaction, transfer: Row) -> bool:
    """No shop can declare another's work done before its time: a mark cannot be taken back."""
    is_own = tx.caller.is_operator or tx.caller.party == transfer["supplier"]
    return bool(is_own or transfer["status"] != "booked" or transfer["departure"] <= tx.now)


def _live_trip(tx: Transaction, table: Table, noun: str, trip_id: str) -> Row:
    tx.caller.require("supplier")
    hold_lock(tx.connection, Lock.MARKET)
    trip = own_row(tx, table, noun, trip_id)
    if trip["status"] == "cancelled":
        raise ConflictError(f"The {noun} {trip_id!r} is cancelled.", code="cancelled")
    return trip


def _advance(tx: Transaction, table: Table, trip: Row, status: Stage) -> None:
    """A trip only moves forward, and a mark that it already has is harmless.

    Goods that leave a shop have come there, so the transfers that brought them are delivered too.
    """
    if _STAGES.index(status) <= _STAGES.index(trip["status"]):
        return
    marked = _set_status(tx, table, trip, status)
    orders = list({lot["order"] for lot in marked})
    while inbound := list({lot["inbound_transfer"] for lot in marked} - {None}):
        is_awaited = transfers.c.status.in_(_STAGES[:2])
        query = select(transfers).where(
            is_among(tx.connection, transfers.c.id, inbound), is_awaited
        )
        come = [row for row in tx.rows(query) if _may_have_come(tx, row)]
        marked = [lot for row in come for lot in _set_status(tx, transfers, row, "delivered")]
    if table is deliveries:
        _close_delivered(tx, orders)


def _close_delivered(tx: Transaction, orders: list[str]) -> None:
    is_theirs = is_among(tx.connection, lots.c.order, orders)
    is_awaited = lots.c.outbound_transfer.is_(None), lots.c.status.in_(_STAGES[:2])
    awaited = tx.connection.scalars(select(lots.c.order).where(is_theirs, *is_awaited))
    accepting.set_order_status(tx, sorted(set(orders).difference(awaited)), "delivered")


def _set_status(tx: Transaction, table: Table, trip: Row, status: Stage) -> list[Row]:
    """Return the lots that follow it: all that its shop made of the batches on board."""
    times = {"dispatched_at": trip["dispatched_at"] or tx.now, f"{status}_at": tx.now}
    tx.run(table.update().where(table.c.seq == trip["seq"]).values(status=status, **times))
    tx.audit(status, "delivery", trip["id"])
    is_live = lots.c.status != "cancelled"
    update = (
        lots.update().where(work.leaving_on(tx, table, [trip["id"]]), is_live).values(status=status)
    )
    return tx.rows(update.returning(lots.c.order, lots.c.inbound_transfer))
