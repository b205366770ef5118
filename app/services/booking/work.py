"""Booked lots, deliveries and transfers, as each party may see them."""

from collections.abc import Iterable, Sequence

from sqlalchemy import ColumnElement, Table, select, true

from app.db.rows.booked import DeliveryRow, LotRow, TransferRow, TripRow
from app.db.tables import customers, deliveries, lots, suppliers, transfers
from app.db.typed_tables import RowT, RowTable
from app.services.ledger import order_terms
from app.services.ledger.loading import rows_by_id
from app.services.ledger.order_terms import OrderTerms
from app.services.paging import as_model, as_models, own_row, page_of
from app.services.pool import carriers
from app.services.transactions import Fields, Transaction
from millpool.domain.model.cargo import deliveries_cargo, transfers_cargo
from millpool.domain.units import ZERO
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

Trip = BookedDelivery | BookedTransfer
TripTable = RowTable[TripRow]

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


def get_trip(tx: Transaction, trips: TripTable, trip_id: str) -> Trip:
    return (get_transfer if trips is transfers else get_delivery)(tx, trip_id)


def trips_named(tx: Transaction, ids: list[str]) -> dict[str, Trip]:
    """By id: those of these deliveries and transfers that the caller may see."""

    def own(trips: RowTable[RowT]) -> list[RowT]:
        is_wanted = tx.caller.own_rows(trips), tx.is_among(trips.c.id, ids)
        return tx.rows(trips.select().where(*is_wanted))

    found: list[Trip] = [*delivery_views(tx, own(deliveries)), *transfer_views(tx, own(transfers))]
    return {trip.id: trip for trip in found}


def leaving_on(tx: Transaction, trips: TripTable, ids: list[str]) -> ColumnElement[bool]:
    """The lots whose goods leave their shop on one of these trips, at once or after more steps."""
    if trips is transfers:
        return tx.is_among(lots.c.outbound_transfer, ids)
    return tx.is_among(lots.c.delivery, ids) & lots.c.outbound_transfer.is_(None)


def _addresses(tx: Transaction, parties: Table, ids: Iterable[str]) -> dict[str, str | None]:
    wanted = list(set(ids))
    query = select(parties.c.id, parties.c.address).where(tx.is_among(parties.c.id, wanted))
    return dict(tx.connection.execute(query).all()) if wanted else {}


def lot_views(tx: Transaction, rows: Sequence[LotRow]) -> list[BookedLot]:
    if not rows:
        return []
    own_orders = order_terms.by_id(tx, {lot.order for lot in rows})
    ends = {name for lot in rows for name in (lot.inbound_transfer, lot.outbound_transfer) if name}
    trips = rows_by_id(tx, transfers, ends) if ends else {}
    at_customers = _addresses(tx, customers, (lot.customer for lot in rows))
    at_shops = _addresses(tx, suppliers, (trip.to for trip in trips.values()))
    is_shop = tx.caller.role == "supplier"
    by_carrier = _by_carrier(tx, {lot.transfer or lot.delivery for lot in rows}) if is_shop else ()

    def view(lot: LotRow) -> BookedLot:
        inbound = trips.get(lot.inbound_transfer or "")
        outbound = trips.get(lot.outbound_transfer or "")
        sender, to = inbound.supplier if inbound else None, outbound.to if outbound else None
        more: Fields = {"from_supplier": sender, "to_supplier": to}
        # A cancelled lot's order may have changed since, and is no longer this shop's concern.
        if lot.status != "cancelled":
            more |= _what_to_make(own_orders[lot.order], lot)
            more |= {"address": at_customers[lot.customer], "to_address": to and at_shops[to]}
        own = as_model(BookedLot, lot, **more)
        if is_shop:  # The freight to it is another shop's price, and a carrier's is no shop's.
            freight = ZERO if (lot.transfer or lot.delivery) in by_carrier else own.freight
            return own.model_copy(update={"transport_cost": freight, "forwarding_cost": ZERO})
        return own

    return list(map(view, rows))


def _by_carrier(tx: Transaction, ids: set[str]) -> set[str]:
    """Those of these deliveries and transfers that a carrier takes."""
    queries = (
        select(trips.c.id).where(tx.is_among(trips.c.id, ids), trips.c.carrier.is_not(None))
        for trips in (deliveries, transfers)
    )
    return {name for query in queries for name in tx.connection.scalars(query)}


def _what_to_make(order: OrderTerms, lot: LotRow) -> Fields:
    step = order.step(lot.step)
    return {
        "order_reference": order.reference,
        "part": order.part,
        "notes": order.notes,
        "step_notes": step.notes,
        "spares": order.spares,
        "due": order.due,
        "requires": tuple(dict.fromkeys((*order.requires, *step.requires))),
        "wait_hours": step.wait_hours,
    }


def cargo_on(tx: Transaction, trips: TripTable, ids: list[str]) -> dict[str, list[BookedLot]]:
    """All the lots on board, whoever asks, by trip."""
    query = lots.select().where(leaving_on(tx, trips, ids), _IS_LIVE)
    leaving = as_models(BookedLot)(tx, tx.rows(query.order_by(lots.c.seq)))
    return transfers_cargo(leaving) if trips is transfers else deliveries_cargo(leaving)


def delivery_views(tx: Transaction, rows: Sequence[DeliveryRow]) -> list[BookedDelivery]:
    cargo = cargo_on(tx, deliveries, [row.id for row in rows])
    addresses = _addresses(tx, customers, (row.customer for row in rows))
    names = carriers.names(tx, [row.carrier for row in rows])
    return [
        as_model(
            BookedDelivery,
            row,
            lots=[lot.id for lot in cargo.get(row.id, [])],
            address=None if row.status == "cancelled" else addresses[row.customer],
            carrier_name=names.get(row.carrier),
        )
        for row in rows
    ]


def transfer_views(tx: Transaction, rows: Sequence[TransferRow]) -> list[BookedTransfer]:
    caller, cargo = tx.caller, cargo_on(tx, transfers, [row.id for row in rows])
    addresses = _addresses(tx, suppliers, (row.to for row in rows))
    names = carriers.names(tx, [row.carrier for row in rows])

    def view(row: TransferRow) -> BookedTransfer:
        own, part = cargo.get(row.id, []), Fields()
        if caller.role == "customer" and not row.forwards:
            own = [lot for lot in own if lot.customer == caller.party]
            cost = sum(lot.freight for lot in own)
            weight = row.weight_kg and sum(lot.weight_kg or 0 for lot in own)
            part = {"load": sum(lot.volume for lot in own), "weight_kg": weight, "cost": cost}
        elif caller.role == "supplier" and caller.party != row.supplier:
            part = {"cost": None}
        ids = [row.forwards] if row.forwards else [lot.id for lot in own]
        labels = {"address": addresses[row.to], "carrier_name": names.get(row.carrier)}
        return as_model(BookedTransfer, row, lots=ids, **labels, **part)

    return list(map(view, rows))
