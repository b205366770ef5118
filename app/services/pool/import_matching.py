"""Finds the stored record that each imported one stands for, and what a person should be told."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import select

from app.db.database import is_among
from app.services.pool import intake
from app.services.pool.kinds import Kind
from app.services.transactions import Fields, Row, Transaction
from millpool.domain.values import Value

_MOST_NAMED = 20


class Entry(NamedTuple):
    """A record to import, and the stored one that it matches, if any."""

    path: str
    fields: Fields
    row: Row | None
    before: Fields
    after: Fields
    is_nameless: bool


def matched(tx: Transaction, kind: Kind, records: Sequence[Value]) -> list[Entry]:
    claimed = [intake.claimed(tx, kind, record) for record in records]
    by_id = {row["id"]: row for row in _rows_with(tx, kind, "id", claimed)}
    # A live record comes before ended ones with its reference, and a later before an earlier.
    referenced = _rows_with(tx, kind, "reference", claimed) if kind.owner else []
    referenced.sort(key=lambda row: (row["status"] != kind.ended, row["seq"]))
    by_reference = {(row[str(kind.owner)], row["reference"]): row for row in referenced}
    entries = []
    for position, (record, fields) in enumerate(zip(records, claimed, strict=True)):
        stated = {name: fields[name] for name in record.model_fields_set}
        row = by_reference.get((fields.get(kind.owner or ""), fields.get("reference")))
        # Sent again as it was, an ended record stays ended. With other values it is a new one.
        if row and row["status"] == kind.ended and _differences(kind, row, record, stated)[1]:
            row = None
        row = row or by_id.get(fields["id"])
        before, after = _differences(kind, row, record, stated) if row else ({}, {})
        fields["id"] = stated.get("id") or (row["id"] if row else fields["id"])
        is_nameless = not (stated.get("id") or stated.get("reference"))
        entries.append(
            Entry(f"{kind.plural}[{position}].", fields, row, before, after, is_nameless)
        )
    return entries


def _rows_with(tx: Transaction, kind: Kind, field: str, records: Sequence[Fields]) -> list[Row]:
    values = [fields[field] for fields in records if fields[field] is not None]
    matches = is_among(tx.connection, kind.table.c[field], values)
    return tx.rows(select(kind.table).where(matches)) if values else []


def _differences(kind: Kind, row: Row, record: Any, stated: Fields) -> tuple[Fields, Fields]:
    """Shifts that say nothing of closed dates leave the stored ones."""
    if stated.get("shifts") and row["shifts"] and "closed" not in record.shifts.model_fields_set:
        closed = type(record.shifts).model_validate(row["shifts"]).closed
        stated = stated | {"shifts": stated["shifts"] | {"closed": closed}}
    return intake.differences(kind, row, intake.keeping_refusals(row, stated))


def notes_on(kind: Kind, entries: Sequence[Entry]) -> Iterator[str]:
    if kind.owner and (nameless := sum(entry.is_nameless for entry in entries)):
        yield f"{kind.plural} with no reference: {nameless}. Sent again, they are added again"
    notes = []
    for entry in entries:
        name = f"The {kind.name} {entry.fields.get('reference') or entry.fields['id']!r}"
        if entry.row is not None and kind.ended and entry.row["status"] == kind.ended:
            notes.append(f"{name} is {kind.ended}, and stays so")
        elif entry.after:
            notes.append(f"{name} changes its {', '.join(entry.after)}")
    yield from notes[:_MOST_NAMED]
    if len(notes) > _MOST_NAMED:
        yield f"The same for {len(notes) - _MOST_NAMED:,} more {kind.plural}"
