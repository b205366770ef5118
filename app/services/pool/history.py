"""The values that records have had, worked out from the audit trail."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import func, or_, select

from app.db.database import is_among
from app.db.tables import audit_entries
from app.services.pool.kinds import Kind
from app.services.transactions import Row, Transaction
from millpool.domain.summaries import grouped

_MOST_CHANGES_READ = 100

State = Mapping[Any, Any]


def earlier_states(tx: Transaction, kind: Kind, rows: Sequence[Row]) -> dict[str, list[State]]:
    """Each row as it stood before each of its latest changes, and as it was created."""
    if not rows:
        return {}
    entries = audit_entries.c
    age = func.row_number().over(partition_by=entries.record, order_by=entries.seq.desc())
    is_theirs = is_among(tx.connection, entries.record, [row["id"] for row in rows])
    query = select(entries.record, entries.action, entries.changes, age.label("age"))
    trail = query.where(entries.kind == kind.name, is_theirs).subquery()
    is_read = or_(trail.c.age <= _MOST_CHANGES_READ, trail.c.action == "created")
    found = tx.rows(select(trail).where(is_read).order_by(trail.c.age))
    by_record = grouped(found, lambda entry: entry["record"])
    return {row["id"]: list(_undone(kind, row, by_record.get(row["id"], []))) for row in rows}


def _undone(kind: Kind, row: Row, newest_first: Sequence[Row]) -> Iterator[State]:
    state = dict(row)
    for entry in newest_first:
        if entry["action"] == "created":
            yield state | kind.record.model_validate(entry["changes"]["after"]).model_dump()
            return  # Anything older is about a removed record that had the same id.
        before = entry["changes"].get("before", {})
        if undone := {name: before[name] for name in before.keys() & kind.record.model_fields}:
            state = state | undone
            yield state
