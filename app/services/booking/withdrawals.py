"""Taking a record out of the pool."""

from sqlalchemy import select

from app.db import tables
from app.db.rows.common import VersionedRow
from app.db.rows.pool import CarrierRow, OfferRow, OrderRow
from app.services.booking import cancelling
from app.services.pool import carriers, records
from app.services.pool.kinds import CARRIER, OFFER, ORDER, SUPPLIER, Kind
from app.services.transactions import Transaction
from app.wording import Booking, Pool
from millpool.domain.errors import ConflictError
from millpool.domain.wording import record, word


def withdraw(tx: Transaction, kind: Kind, record_id: str, versions: set[int] | None = None) -> None:
    """An offer or order stays readable with its last status. Any other is removed."""
    tx.caller.require(*([kind.owner] if kind.owner else []))
    tx.lock_market()
    row = records.locked_row(tx, kind, record_id, versions)
    if isinstance(row, OrderRow):
        cancelling.cancel_order(tx, record_id)
    elif isinstance(row, OfferRow):
        _withdraw_offer(tx, row)
    elif isinstance(row, CarrierRow):
        _remove_carrier(tx, row)
    else:
        _remove_party(tx, kind, row)


def _withdraw_offer(tx: Transaction, row: OfferRow) -> None:
    lots, name = tables.lots, row.reference or row.id
    # Posting the machine again as a new offer would otherwise sell the same hours twice.
    is_waiting = lots.c.status == "booked", lots.c.declined_at.is_(None)
    if tx.finds(select(lots.c.id).where(lots.c.offer == row.id, *is_waiting)):
        wording = Booking.SERVICE_IN_USE if row.turnaround_days else Booking.OFFER_IN_USE
        raise ConflictError(wording(id=name), code="below_booked")
    if row.status == "open":
        records.write_change(
            tx, OFFER, row, {"status": "open"}, {"status": "withdrawn"}, "withdrawn"
        )


def _remove_carrier(tx: Transaction, row: CarrierRow) -> None:
    """The trips of orders that are delivered keep its id."""
    lots, orders = tables.lots, tables.orders
    live = select(lots.c.id).join(orders).where(orders.c.status == "allocated")
    for trips, is_for in (
        (tables.deliveries, tables.deliveries.c.id == lots.c.delivery),
        (tables.transfers, tables.transfers.c.id == lots.c.transfer),
        (tables.transfers, tables.transfers.c.forwards == lots.c.id),
    ):
        is_its_own = trips.c.carrier == row.id, trips.c.status != "cancelled"
        if tx.finds(live.join(trips, is_for).where(*is_its_own)):
            message = Pool.CARRIER_IN_USE(record=record("carrier", row.id))
            raise ConflictError(message, code="in_use")
    _delete(tx, CARRIER, row)


def _remove_party(tx: Transaction, kind: Kind, row: VersionedRow) -> None:
    owned = OFFER if kind is SUPPLIER else ORDER
    is_own = owned.table.c[kind.name] == row.id
    if tx.finds(select(tables.lots.c.id).where(tables.lots.c[kind.name] == row.id)):
        raise ConflictError(
            Pool.HAS_BOOKINGS(record=record(kind.name, row.id)),
            code="in_use",
        )
    if tx.finds(select(owned.table.c.id).where(is_own, owned.table.c.status != owned.ended)):
        raise ConflictError(
            Pool.HAS_OPEN_RECORDS(record=record(kind.name, row.id), kind=word(owned.plural)),
            code="in_use",
        )
    if kind is SUPPLIER:
        _stop_collecting_at(tx, row.id)
    tx.run(owned.table.delete().where(is_own))
    _delete(tx, kind, row)


def _stop_collecting_at(tx: Transaction, shop: str) -> None:
    for row in carriers.collecting_at(tx, shop):
        if row.suppliers is None:
            continue
        # With no list at all, it would collect everywhere.
        if not (others := [name for name in row.suppliers if name != shop]):
            raise ConflictError(Pool.ONLY_STOP(record=record("carrier", row.id)), code="in_use")
        records.write_change(tx, CARRIER, row, {"suppliers": row.suppliers}, {"suppliers": others})


def _delete(tx: Transaction, kind: Kind, row: VersionedRow) -> None:
    tx.run(kind.table.delete().where(kind.table.c.id == row.id))
    tx.audit("removed", kind.name, row.id)
