"""Cancelling, declining and closing short: what is booked for an order and not made is freed."""

from datetime import datetime

from app.db.rows.pool import OrderRow
from app.db.tables import orders
from app.services.ledger import books
from app.services.paging import own_row
from app.services.planning import allocations
from app.services.pool import records
from app.services.pool.booked import consequences
from app.services.pool.kinds import ORDER
from app.services.transactions import Transaction
from app.wording import Access, Booking, Event
from millpool.domain.booked.changing import endings
from millpool.domain.errors import (
    ConflictError,
    Fault,
    ForbiddenError,
    InvalidInputError,
    NotFoundError,
)
from millpool.domain.units import to_ticks
from millpool.domain.wording import Message
from millpool.messages.records import Stored


def cancel_order(tx: Transaction, order_id: str) -> Stored:
    tx.lock_market()
    order = own_row(tx, orders, "order", order_id)
    if order.status != "cancelled":
        _free(tx, order, Event.CANCELLED())
        before = {"status": order.status}
        records.write_change(tx, ORDER, order, before, {"status": "cancelled"}, "cancelled")
    return records.get(tx, ORDER, order_id)


def decline(tx: Transaction, order_id: str, supplier: str | None) -> None:
    """An order is placed whole or not at all, so every supplier's part of it is freed."""
    tx.caller.require("supplier")
    if not tx.caller.is_operator and supplier not in (None, tx.caller.party):
        raise ForbiddenError(Access.DECLINES_FOR_ANOTHER(supplier=tx.caller.party))
    supplier = supplier or tx.caller.party
    if supplier is None:
        raise InvalidInputError.of([Fault("supplier", "missing", Booking.WHO_DECLINES())])
    tx.lock_market()
    order = tx.row(orders.select().where(orders.c.id == order_id))
    if order is not None and supplier in order.declined_by:
        return
    if order is None or supplier not in books.shops_of(tx, [order_id]):
        raise NotFoundError(Booking.NO_PART(supplier=supplier, order=order_id))
    _free(tx, order, Event.DECLINED())
    before = {"status": order.status, "excluded_suppliers": order.excluded_suppliers}
    excluded, declined = [*order.excluded_suppliers, supplier], [*order.declined_by, supplier]
    after = {"status": "open", "excluded_suppliers": excluded, "declined_by": declined}
    records.write_change(tx, ORDER, order, before, after, "declined")


def _free(tx: Transaction, order: OrderRow, why: Message) -> None:
    if order.status == "delivered":
        raise ConflictError(Booking.NOT_CANCELLED(order=order.id), code="work_started")
    if order.status == "allocated":
        consequences.free(tx, [order.id], why)


def close_order(tx: Transaction, order_id: str, at: datetime | None = None) -> Stored:
    """With nothing made, it is cancelled. One that is closed or has ended is left as it is."""
    tx.lock_market()
    order = own_row(tx, orders, "order", order_id)
    if order.status == "open":
        return cancel_order(tx, order_id)
    if order.status == "allocated" and order.closed_at is None:
        moment, shops = at or tx.now, books.shops_of(tx, [order_id])
        if moment < tx.now and not tx.caller.is_operator:
            message = Booking.CLOSED_IN_THE_PAST()
            raise InvalidInputError.of([Fault("at", "in_the_past", message)])
        # The rules of its booking say how what is made is billed.
        book = books.open_book(tx, shops, [order_id], allocations.booking_rules(tx, order_id))
        work = endings.closed_short(book.forecast(), order_id, to_ticks(moment))
        is_left = any(lot.order == order_id for lot in work.lots)
        after = {"status": "allocated" if is_left else "cancelled", "closed_at": moment}
        records.write_change(tx, ORDER, order, {"status": "allocated"}, after, "closed")
        book.save(work, Event.SOME_ORDER_CLOSED())
    return records.get(tx, ORDER, order_id)
