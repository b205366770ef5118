"""A carrier's or a dock's new days and times: booked trips that no longer fit them are moved."""

from collections.abc import Collection

from sqlalchemy import or_, select

from app.db.rows.common import VersionedRow
from app.db.rows.pool import CarrierRow, PartyRow, SupplierRow
from app.db.tables import deliveries, transfers
from app.services.ledger import books
from app.services.transactions import Fields, Transaction
from app.wording import Event
from millpool.domain.booked.facts.carrier_changes import on_todays_timetables
from millpool.domain.units import to_ticks


def senders_reached(
    tx: Transaction, changes: Collection[tuple[VersionedRow, Fields]], on_holiday: Collection[str]
) -> set[str]:
    """The shops with trips that have yet to leave, and that these changes may not allow."""
    retimed = [row for row, after in changes if "dock" in after or "time_zone" in after]
    shops = {*on_holiday, *(row.id for row in retimed if isinstance(row, SupplierRow))}
    named = {
        "supplier": shops,
        "to": shops,
        "customer": {row.id for row in retimed if type(row) is PartyRow},
        "carrier": {row.id for row, _ in changes if isinstance(row, CarrierRow)},
    }
    found = set[str]()
    for trips in (deliveries, transfers) if any(named.values()) else ():
        ends = (tx.is_among(trips.c[end], ids) for end, ids in named.items() if end in trips.c)
        query = select(trips.c.supplier).where(trips.c.status == "booked", or_(*ends))
        found.update(tx.connection.scalars(query.distinct()))
    return found


def follow(tx: Transaction, senders: Collection[str]) -> None:
    if senders:
        book = books.open_book(tx, senders)
        work = on_todays_timetables(book.forecast(), to_ticks(tx.now))
        book.save(work, Event.TRIP_TIMES_CHANGED())
