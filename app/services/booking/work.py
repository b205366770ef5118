"""Booked lots and deliveries, as each party may see them."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Table, select, true

from app.db.database import is_among
from app.db.tables import deliveries, lots
from app.services.paging import as_model, as_models, own_row, page_of
from app.services.transactions import Row, Transaction
from millpool.domain.summaries import grouped
from millpool.messages.pages import Page
from millpool.messages.work import (
    BookedDelivery,
    BookedLot,
    DeliveryFilter,
    LotFilter,
)


def _shown(table: Table, request: DeliveryFilter) -> ColumnElement[bool]:
    return true() if request.status else table.c.status != "cancelled"


def lot_page(tx: Transaction, request: LotFilter) -> Page[BookedLot]:
    return page_of(tx, lots, request, as_models(BookedLot), _shown(lots, request))


def delivery_page(tx: Transaction, request: DeliveryFilter) -> Page[BookedDelivery]:
    return page_of(tx, deliveries, request, _with_cargo, _shown(deliveries, request))


def upcoming_page(tx: Transaction, request: DeliveryFilter) -> Page[BookedDelivery]:
    """With no status given, the deliveries that are still to be made."""
    is_ahead = true() if request.status else deliveries.c.status.in_(("booked", "dispatched"))
    return page_of(tx, deliveries, request, _with_cargo, is_ahead)


def lots_on(tx: Transaction, delivery_ids: list[str]) -> list[BookedLot]:
    on_board = is_among(tx.connection, lots.c.delivery, delivery_ids), lots.c.status != "cancelled"
    rows = tx.rows(select(lots).where(tx.caller.own_rows(lots), *on_board))
    return as_models(BookedLot)(tx, rows)


def everything(
    tx: Transaction, allocation_id: str | None = None
) -> tuple[list[BookedLot], list[BookedDelivery]]:
    """All the caller's work that is not cancelled, or one allocation's."""

    def rows(table: Table) -> list[Row]:
        query = select(table).where(tx.caller.own_rows(table), table.c.status != "cancelled")
        if allocation_id is not None:
            query = query.where(table.c.allocation == allocation_id)
        return tx.rows(query.order_by(table.c.seq))

    return as_models(BookedLot)(tx, rows(lots)), _with_cargo(tx, rows(deliveries))


def get_lot(tx: Transaction, lot_id: str) -> BookedLot:
    return as_model(BookedLot, own_row(tx, lots, "lot", lot_id))


def get_delivery(tx: Transaction, delivery_id: str) -> BookedDelivery:
    return _with_cargo(tx, [own_row(tx, deliveries, "delivery", delivery_id)])[0]


def _with_cargo(tx: Transaction, rows: Sequence[Row]) -> list[BookedDelivery]:
    on_board = is_among(tx.connection, lots.c.delivery, [row["id"] for row in rows])
    query = select(lots.c.id, lots.c.delivery).where(on_board, lots.c.status != "cancelled")
    cargo = grouped(tx.rows(query.order_by(lots.c.seq)), lambda lot: lot["delivery"])
    return [
        as_model(BookedDelivery, row, lots=[lot["id"] for lot in cargo.get(row["id"], [])])
        for row in rows
    ]
