"""Marking deliveries dispatched and delivered. Their lots and orders follow."""

from typing import Literal

from sqlalchemy import select

from app.db.database import Lock, hold_lock
from app.db.tables import deliveries, lots
from app.services.booking import accepting, work
from app.services.paging import own_row
from app.services.transactions import Transaction
from millpool.domain.errors import ConflictError
from millpool.messages.work import BookedDelivery

_STAGES = ("booked", "dispatched", "delivered")


def mark(
    tx: Transaction, delivery_id: str, status: Literal["dispatched", "delivered"]
) -> BookedDelivery:
    """A delivery only moves forward, and a mark that it already has is harmless."""
    tx.caller.require("supplier")
    hold_lock(tx.connection, Lock.MARKET)
    trip = own_row(tx, deliveries, "delivery", delivery_id)
    if trip["status"] == "cancelled":
        raise ConflictError(f"The delivery {delivery_id!r} is cancelled.", code="cancelled")
    if _STAGES.index(status) > _STAGES.index(trip["status"]):
        times = {"dispatched_at": trip["dispatched_at"] or tx.now, f"{status}_at": tx.now}
        tx.run(
            deliveries.update()
            .where(deliveries.c.seq == trip["seq"])
            .values(status=status, **times)
        )
        on_board = (lots.c.delivery == delivery_id, lots.c.status != "cancelled")
        tx.run(lots.update().where(*on_board).values(status=status))
        tx.audit(status, "delivery", delivery_id)
        others = lots.alias()
        awaited = select(others.c.seq).where(
            others.c.order == lots.c.order, others.c.status.in_(_STAGES[:2])
        )
        complete = select(lots.c.order).where(*on_board, ~awaited.exists()).distinct()
        accepting.set_order_status(tx, list(tx.connection.scalars(complete)), "delivered")
    return work.get_delivery(tx, delivery_id)
