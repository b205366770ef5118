"""An import is matched before its transaction, so that others need not wait for that.

What has changed since is matched again here. A record that the import leaves as it is needs no
second look: for that one, the import simply came first.
"""

from collections.abc import Sequence

from sqlalchemy import select

from app.services.pool.importing.matching import Entry, matched, rows_with, with_references
from app.services.pool.kinds import Kind
from app.services.transactions import Transaction
from millpool.domain.model.values import Value

_STAMPS = ("seq", "version", "status", "booked_hours", "bookings")


def refreshed(
    tx: Transaction, kind: Kind, records: Sequence[Value], entries: Sequence[Entry], *, lock: bool
) -> list[Entry]:
    """With `lock`, the records that are to change stay so until the transaction ends."""
    stale = sorted(
        _changed(tx, kind, entries, lock) | (set() if lock else _taken(tx, kind, entries))
    )
    again = matched(tx, kind, [records[position] for position in stale], stale) if stale else []
    fresh = dict(zip(stale, again, strict=True))
    return [fresh.get(position, entry) for position, entry in enumerate(entries)]


def _changed(tx: Transaction, kind: Kind, entries: Sequence[Entry], lock: bool) -> set[int]:
    rows = {n: entry.row for n, entry in enumerate(entries) if entry.row and entry.after}
    if not rows:
        return set()
    table, names = kind.table, [name for name in _STAMPS if name in kind.table.c]
    among = tx.is_among(table.c.id, [row.id for row in rows.values()])
    query = select(*(table.c[name] for name in names)).where(among).order_by(table.c.seq)
    now = set(
        map(tuple, tx.connection.execute(query.with_for_update(key_share=True) if lock else query))
    )
    return {n for n, row in rows.items() if tuple(getattr(row, name) for name in names) not in now}


def _taken(tx: Transaction, kind: Kind, entries: Sequence[Entry]) -> set[int]:
    """The new records whose id or reference another request has stored meanwhile."""
    new = {n: entry.fields for n, entry in enumerate(entries) if entry.row is None}
    ids = {row.id for row in rows_with(tx, kind, "id", list(new.values()))}
    found = {n for n, fields in new.items() if fields["id"] in ids}
    if kind.owner:
        rows = with_references(tx, kind, list(new.values()))
        live = {(row.owner, row.reference) for row in rows if not row.has_ended}
        found |= {n for n, own in new.items() if (own[kind.owner], own["reference"]) in live}
    return found
