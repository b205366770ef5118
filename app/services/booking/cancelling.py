"""Cancelling and declining: what was booked for an order is freed."""

from sqlalchemy import Table, bindparam, select

from app.db.database import Lock, hold_lock
from app.db.tables import deliveries, lots, orders, transfers
from app.services.booking import accepting, work
from app.services.paging import as_model, own_row
from app.services.pool import records, time_zones
from app.services.pool.kinds import ORDER
from app.services.transactions import Row, Transaction
from millpool.domain.cargo import deliveries_cargo, freights_after_unloading, transfers_cargo
from millpool.domain.errors import (
    ConflictError,
    Fault,
    ForbiddenError,
    InvalidInputError,
    NotFoundError,
)
from millpool.messages.records import Stored
from millpool.messages.work import BookedLot


def cancel_order(tx: Transaction, order_id: str) -> Stored:
    hold_lock(tx.connection, Lock.MARKET)
    order = own_row(tx, orders, "order", order_id)
    if order["status"] != "cancelled":
        _free(tx, order_id)
        before = {"status": order["status"]}
        records.write_change(tx, ORDER, order, before, {"status": "cancelled"}, "cancelled")
    return records.get(tx, ORDER, order_id)


def decline(tx: Transaction, order_id: str, supplier: str | None) -> None:
    """An order is placed whole or not at all, so every supplier's part of it is freed."""
    tx.caller.require("supplier")
    if not tx.caller.is_operator and supplier not in (None, tx.caller.party):
        raise ForbiddenError(f"This key may decline for {tx.caller.party!r} only.")
    supplier = supplier or tx.caller.party
    if supplier is None:
        raise InvalidInputError.of([Fault("supplier", "missing", "Say which supplier declines")])
    hold_lock(tx.connection, Lock.MARKET)
    order = tx.row(select(orders).where(orders.c.id == order_id))
    if order is not None and supplier in order["declined_by"]:
        return
    if order is None or all(lot["supplier"] != supplier for lot in _live_lots(tx, order_id)):
        raise NotFoundError(f"{supplier!r} has no booked part of an order {order_id!r}.")
    _free(tx, order_id)
    before = {name: order[name] for name in ("status", "excluded_suppliers")}
    lists = {name: [*order[name], supplier] for name in ("excluded_suppliers", "declined_by")}
    after = {"status": "open", **lists}
    records.write_change(tx, ORDER, order, before, after, "declined")


def _live_lots(tx: Transaction, order_id: str) -> list[Row]:
    is_live = (lots.c.order == order_id, lots.c.status != "cancelled")
    return tx.rows(select(lots).where(*is_live).order_by(lots.c.seq))


def _free(tx: Transaction, order_id: str) -> None:
    freed = _live_lots(tx, order_id)
    if any(lot["status"] != "booked" for lot in freed):
        raise ConflictError(f"Goods for {order_id!r} have been dispatched.", code="work_started")
    if freed and (start := min(lot["start"] for lot in freed)) <= tx.now:
        detail = f"Work on {order_id!r} started on {time_zones.shown(tx, start)}."
        raise ConflictError(detail, code="work_started")
    tx.run(lots.update().where(lots.c.order == order_id).values(status="cancelled"))
    accepting.add_booked_hours(tx, freed, -1)
    for lot in freed:
        tx.audit("cancelled", "lot", lot["id"], order=order_id)
    unloaded = [as_model(BookedLot, row) for row in freed]
    for trips, cargo in (
        (deliveries, deliveries_cargo(unloaded)),
        (transfers, transfers_cargo(unloaded)),
    ):
        left = work.cargo_on(tx, trips, list(cargo))
        for name, own in cargo.items():
            _reload(tx, trips, name, left.get(name, []), own)


def _reload(
    tx: Transaction, trips: Table, name: str, left: list[BookedLot], freed: list[BookedLot]
) -> None:
    """The trip keeps its time. Its price falls only by the part of a customer that has left it."""
    update = trips.update().where(trips.c.id == name)
    if not left:
        tx.run(update.values(status="cancelled"))
        tx.audit("cancelled", "delivery", name)
        return
    customers = {lot.order: lot.customer for lot in (*left, *freed)}
    freights = freights_after_unloading(left, freed, customers)
    after = {"load": sum(lot.volume for lot in left), "cost": sum(freights.values())}
    tx.run(update.values(after))
    tx.audit("changed", "delivery", name, after=after)
    rows = [{"lot": lot, "transport_cost": freight} for lot, freight in freights.items()]
    tx.run(lots.update().where(lots.c.id == bindparam("lot")), rows)
