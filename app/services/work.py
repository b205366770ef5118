"""Booked lots and deliveries, as each party may see them."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field
from sqlalchemy import ColumnElement, Table, select, true

from app.db.database import is_among
from app.db.tables import deliveries, lots
from app.services.context import Row, Transaction
from app.services.kinds import ByCustomer, BySupplier
from app.services.pages import Page, PageRequest, as_model, as_models, own_row, page_of
from millpool.domain.plan import Delivery, Lot, Placement, PlanPart
from millpool.domain.records import CustomerId, ResourceType
from millpool.domain.summaries import grouped, placement_of
from millpool.domain.values import Instant, Text

WorkStatus = Literal["booked", "dispatched", "delivered", "cancelled"]
_Moment = Annotated[Instant | None, Field(examples=["2027-01-05T13:00:00Z"])]


class Booked(PlanPart):
    allocation: str = Field(description="The allocation that booked it.", examples=["round-1"])
    status: WorkStatus = Field(description="How far it has come.", examples=["booked"])


class BookedLot(Booked, Lot):
    """A lot of an accepted plan, at the prices of that plan."""

    customer: CustomerId
    resource_type: ResourceType


class BookedDelivery(Booked, Delivery):
    """A delivery of an accepted plan."""

    dispatched_at: _Moment = Field(description="When it was marked dispatched.")
    delivered_at: _Moment = Field(description="When it was marked delivered.")


class DeliveryFilter(PageRequest):
    supplier: BySupplier = None
    customer: ByCustomer = None
    allocation: Text | None = Field(
        default=None, description="Only this allocation's.", examples=["round-1"]
    )
    status: WorkStatus | None = Field(
        default=None, description="Left out: all but cancelled.", examples=["booked"]
    )


class LotFilter(DeliveryFilter):
    order: Text | None = Field(default=None, description="Only this order's.", examples=["shafts"])
    offer: Text | None = Field(
        default=None, description="Only on this offer.", examples=["lathe-1"]
    )
    delivery: Text | None = Field(
        default=None, description="Only on this delivery.", examples=["round-1.D1"]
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


def placements(tx: Transaction, orders: list[str]) -> dict[str, Placement]:
    """The split, arrival and cost of booked orders that the caller may see."""
    if not orders:
        return {}
    is_live = (is_among(tx.connection, lots.c.order, orders), lots.c.status != "cancelled")
    query = select(lots, deliveries.c.arrival).join(deliveries).where(*is_live)
    rows = tx.rows(query.order_by(lots.c.seq))
    arrivals = {row["delivery"]: row["arrival"] for row in rows}
    by_order = grouped((as_model(Lot, row) for row in rows), lambda lot: lot.order)
    return {order: placement_of(own, arrivals) for order, own in by_order.items()}
