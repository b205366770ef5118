"""The values that records have had, worked out from the audit trail."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import Text, cast, func, or_, select

from app.db.rows.access import AuditRow
from app.db.rows.common import VersionedRow
from app.db.rows.pool import PostedRow
from app.db.tables import audit_entries
from app.services.paging import as_model, own_row
from app.services.pool.kinds import Kind
from app.services.transactions import Fields, Transaction
from millpool.domain.grouping import grouped

# Of one record's latest changes; and of all records'. An import reads them under the market lock.
_MOST_CHANGES, _MOST_CHARACTERS = 100, 200_000
_MOST_ENTRIES = 200_000


class Edit(NamedTuple):
    """One change to a record, with the fields before and after it."""

    at: datetime
    action: str
    before: Fields
    after: Fields


def edits_of(tx: Transaction, kind: Kind, record_id: str) -> list[Edit]:
    """The latest changes to one of the caller's records, oldest first, without who made them."""
    entries, since = audit_entries.c, own_row(tx, kind.table, kind.name, record_id).created_at
    query = audit_entries.select().filter_by(kind=kind.name, record=record_id)
    query = query.where(entries.action.in_(("changed", "cancelled")), entries.at >= since)
    return [
        Edit(row.at, row.action, row.changes.get("before", {}), row.changes.get("after", {}))
        for row in tx.rows(query.order_by(entries.seq.desc()).limit(_MOST_CHANGES))[::-1]
    ]


def once_called(tx: Transaction, kind: Kind, references: list[str]) -> list[tuple[str, PostedRow]]:
    """The caller's ended records that had one of these references before it was changed."""
    table, former = kind.table, audit_entries.c.changes["before", "reference"].as_string()
    query = table.select().join(
        audit_entries, (audit_entries.c.record == table.c.id) & (audit_entries.c.kind == kind.name)
    )
    is_wanted = table.c.status == kind.ended, tx.is_among(former, references)
    query = query.where(tx.caller.own_rows(table), *is_wanted).limit(_MOST_ENTRIES)
    return [
        (name, row) for row, name in tx.joined_rows(query, former) if isinstance(row, PostedRow)
    ]


def states_of(tx: Transaction, kind: Kind, rows: Sequence[VersionedRow]) -> dict[str, list[Fields]]:
    """Each record as it stands, as it stood before its latest changes, and as it was created."""
    if not rows:
        return {}
    entries = audit_entries.c
    latest_first: dict[str, Any] = {"partition_by": entries.record, "order_by": entries.seq.desc()}
    age = func.row_number().over(**latest_first)
    size = func.sum(func.length(cast(entries.changes, Text))).over(**latest_first)
    is_theirs = tx.is_among(entries.record, [row.id for row in rows])
    query = select(entries.seq, entries.action, age.label("age"), size.label("size"))
    trail = query.where(entries.kind == kind.name, is_theirs).subquery()
    is_recent = (trail.c.age <= _MOST_CHANGES) & (trail.c.size <= _MOST_CHARACTERS)
    chosen = audit_entries.select()
    chosen = chosen.join(trail, trail.c.seq == entries.seq).order_by(trail.c.age)
    found = tx.rows(chosen.where(or_(is_recent, trail.c.action == "created")).limit(_MOST_ENTRIES))
    by_record = grouped(found, lambda entry: entry.record)
    return {row.id: list(_undone(kind, row, by_record.get(row.id, []))) for row in rows}


def _undone(kind: Kind, row: VersionedRow, newest_first: Sequence[AuditRow]) -> Iterator[Fields]:
    yield (state := as_model(kind.record, row).model_dump())
    for entry in newest_first:
        if entry.action == "created":
            yield kind.record.model_validate(entry.changes["after"]).model_dump()
            return  # Anything older is about a removed record that had the same id.
        before = entry.changes.get("before", {})
        if names := before.keys() & state.keys():
            # Field by field, so that a long calendar is not read again for each change of price.
            readers = {name: _reader(kind, name) for name in names}
            state = state | {
                n: r.dump_python(r.validate_python(before[n])) for n, r in readers.items()
            }
            yield state


@cache
def _reader(kind: Kind, name: str) -> TypeAdapter[Any]:
    field = kind.record.model_fields[name]
    parts: Any = (field.annotation, None, *field.metadata)
    return TypeAdapter(Annotated[parts])
