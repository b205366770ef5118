"""Taking a record out of the pool."""

from sqlalchemy import select

from app.db import tables
from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, OrderRow
from app.services.booking import cancelling
from app.services.pool import records
from app.services.pool.kinds import OFFER, ORDER, SUPPLIER, Kind
from app.services.transactions import Transaction
from app.wording import Booking, Pool
from millpool.domain.errors import ConflictError
from millpool.domain.wording import record, word


def withdraw(tx: Transaction, kind: Kind, record_id: str, versions: set[int] | None = None) -> None:
    """An offer or order stays readable with its last status. A party is removed."""
    tx.caller.require(*([kind.owner] if kind.owner else []))
    tx.lock_market()
    row = records.locked_row(tx, kind, record_id, versions)
    if isinstance(row, OrderRow):
        cancelling.cancel_order(tx, record_id)
    elif isinstance(row, OfferRow):
        _withdraw_offer(tx, row)
    else:
        _remove_party(tx, kind, row)


def _withdraw_offer(tx: Transaction, row: OfferRow) -> None:
    lots, name = tables.lots, row.reference or row.id
    # Posting the machine again as a new offer would otherwise sell the same hours twice.
    is_waiting = lots.c.status == "booked", lots.c.declined_at.is_(None)
    if tx.finds(select(lots.c.id).where(lots.c.offer == row.id, *is_waiting)):
        raise ConflictError(
            Booking.OFFER_IN_USE(id=name),
            code="below_booked",
        )
    if row.status == "open":
        records.write_change(
            tx, OFFER, row, {"status": "open"}, {"status": "withdrawn"}, "withdrawn"
        )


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
    tx.run(owned.table.delete().where(is_own))
    tx.run(kind.table.delete().where(kind.table.c.id == row.id))
    tx.audit("removed", kind.name, row.id)
