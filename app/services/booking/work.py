"""Booked lots, deliveries and transfers, as each party may see them."""

from collections.abc import Iterable, Sequence

from sqlalchemy import Column, ColumnElement, Table, select, true

from app.db.database import is_among
from app.db.tables import customers, deliveries, lots, orders, suppliers, transfers
from app.services.paging import as_model, as_models, own_row, page_of
from app.services.transactions import Fields, Row, Transaction
from millpool.domain.model.cargo import deliveries_cargo, transfers_cargo
from millpool.messages.pages import Page
from millpool.messages.work import (
    BookedDelivery,
    BookedLot,
    BookedTransfer,
    DeliveryFilter,
    LotFilter,
    TransferFilter,
    WorkFilter,
)

_IS_LIVE = lots.c.status != "cancelled"


def _shown(table: Table, request: WorkFilter) -> ColumnElement[bool]:
    """With no status given: all but what is cancelled."""
    return true() if request.status else table.c.status != "cancelled"


def lot_page(tx: Transaction, request: LotFilter) -> Page[BookedLot]:
    return page_of(tx, lots, request, lot_views, _shown(lots, request))


def delivery_page(tx: Transaction, request: DeliveryFilter) -> Page[BookedDelivery]:
    return page_of(tx, deliveries, request, delivery_views, _shown(deliveries, request))


def transfer_page(tx: Transaction, request: TransferFilter) -> Page[BookedTransfer]:
    return page_of(tx, transfers, request, transfer_views, _shown(transfers, request))


def get_lot(tx: Transaction, lot_id: str) -> BookedLot:
    return lot_views(tx, [own_row(tx, lots, "lot", lot_id)])[0]


def get_delivery(tx: Transaction, delivery_id: str) -> BookedDelivery:
    return delivery_views(tx, [own_row(tx, deliveries, "delivery", delivery_id)])[0]


def get_transfer(tx: Transaction, transfer_id: str) -> BookedTransfer:
    return transfer_views(tx, [own_row(tx, transfers, "transfer", transfer_id)])[0]


def leaving_on(tx: Transaction, trips: Table, ids: list[str]) -> ColumnElement[bool]:
    """The lots whose goods leave their shop on one of these trips, at once or after more steps."""
    if trips is transfers:
        return is_among(tx.connection, lots.c.outbound_transfer, ids)
    return is_among(tx.connection, lots.c.delivery, ids) & lots.c.outbound_transfer.is_(None)


def _by_id(tx: Transaction, ids: Iterable[str | None], *columns: Column[object]) -> dict[str, Row]:
    key, wanted = columns[0].table.c.id, list(filter(None, set(ids)))
    query = select(key, *columns).where(is_among(tx.connection, key, wanted))
    return {row["id"]: row for row in tx.rows(query)} if wanted else {}


def _addresses(tx: Transaction, parties: Table, ids: Iterable[str]) -> dict[str, str | None]:
    return {name: row["address"] for name, row in _by_id(tx, ids, parties.c.address).items()}


def lot_views(tx: Transaction, rows: Sequence[Row]) -> list[BookedLot]:
    shown = orders.c["reference", "part", "notes", "due", "requires", "wait_hours", "steps"]
    own_orders = _by_id(tx, (row["order"] for row in rows), *shown)
    ends = (row[name] for row in rows for name in ("inbound_transfer", "outbound_transfer"))
    trips = _by_id(tx, ends, transfers.c.supplier, transfers.c.to)
    at_customers = _addresses(tx, customers, (row["customer"] for row in rows))
    at_shops = _addresses(tx, suppliers, (trip["to"] for trip in trips.values()))

    def view(row: Row) -> BookedLot:
        inbound, outbound = trips.get(row["inbound_transfer"]), trips.get(row["outbound_transfer"])
        sender, to = inbound and inbound["supplier"], outbound and outbound["to"]
        more: Fields = {"from_supplier": sender, "to_supplier": to}
        # A cancelled lot's order may have changed since, and is no longer this shop's concern.
        if row["status"] != "cancelled":
            more |= _what_to_make(own_orders[row["order"]], row)
            more |= {"address": at_customers[row["customer"]], "to_address": to and at_shops[to]}
        if tx.caller.role == "supplier":  # The freight to it is another shop's price.
            freight = row["transport_cost"] - row["forwarding_cost"]
            more |= {"transport_cost": freight, "forwarding_cost": 0}
        return as_model(BookedLot, row, **more)

    return list(map(view, rows))


def _what_to_make(order: Row, lot: Row) -> Fields:
    step = order["steps"][lot["step"] - 1] if order["steps"] else order
    requires = tuple(dict.fromkeys((*order["requires"], *step["requires"])))
    labels = {name: order[name] for name in ("part", "notes", "due")}
    terms = {"requires": requires, "wait_hours": step["wait_hours"]}
    return {"order_reference": order["reference"]} | labels | terms


def cargo_on(tx: Transaction, trips: Table, ids: list[str]) -> dict[str, list[BookedLot]]:
    """All the lots on board, whoever asks, by trip."""
    query = select(lots).where(leaving_on(tx, trips, ids), _IS_LIVE)
    leaving = as_models(BookedLot)(tx, tx.rows(query.order_by(lots.c.seq)))
    return transfers_cargo(leaving) if trips is transfers else deliveries_cargo(leaving)


def delivery_views(tx: Transaction, rows: Sequence[Row]) -> list[BookedDelivery]:
    cargo = cargo_on(tx, deliveries, [row["id"] for row in rows])
    addresses = _addresses(tx, customers, (row["customer"] for row in rows))
    return [
        as_model(
            BookedDelivery,
            row,
            lots=[lot.id for lot in cargo.get(row["id"], [])],
            address=None if row["status"] == "cancelled" else addresses[row["customer"]],
        )
        for row in rows
    ]


def transfer_views(tx: Transaction, rows: Sequence[Row]) -> list[BookedTransfer]:
    caller, cargo = tx.caller, cargo_on(tx, transfers, [row["id"] for row in rows])
    addresses = _addresses(tx, suppliers, (row["to"] for row in rows))

    def view(row: Row) -> BookedTransfer:
        own, part = cargo.get(row["id"], []), Fields()
        if caller.role == "customer" and not row["forwards"]:
            own = [lot for lot in own if lot.customer == caller.party]
            cost = sum(lot.transport_cost - lot.forwarding_cost for lot in own)
            part = {"load": sum(lot.volume for lot in own), "cost": cost}
        elif caller.role == "supplier" and caller.party != row["supplier"]:
            part = {"cost": None}
        ids = [row["forwards"]] if row["forwards"] else [lot.id for lot in own]
        return as_model(BookedTransfer, row, lots=ids, address=addresses[row["to"]], **part)

    return list(map(view, rows))
