"""Finds the stored record that each imported one stands for, and what a person should be told."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import select

from app.db.database import is_among
from app.services.pool import history, intake
from app.services.pool.history import State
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
    is_revived: bool  # It is new, under the reference of a record that has ended.


def matched(tx: Transaction, kind: Kind, records: Sequence[Value]) -> list[Entry]:
    claimed = [intake.claimed(tx, kind, record) for record in records]
    by_id = {row["id"]: row for row in _rows_with(tx, kind, "id", claimed)}
    by_reference = defaultdict(list)
    for stored in _rows_with(tx, kind, "reference", claimed) if kind.owner else []:
        by_reference[stored[str(kind.owner)], stored["reference"]].append(stored)
    namesakes = [
        by_reference.get((fields.get(kind.owner or ""), fields.get("reference")), [])
        for fields in claimed
    ]
    ended = {row["id"]: row for row in chain(by_id.values(), *namesakes) if _has_ended(kind, row)}
    past = history.earlier_states(tx, kind, list(ended.values()))
    entries = []
    for position, (record, fields) in enumerate(zip(records, claimed, strict=True)):
        stated = {name: fields[name] for name in record.model_fields_set}
        same_id = by_id.get(fields["id"])
        row = next((row for row in namesakes[position] if row["id"] not in ended), None)
        # Sent again as it once was, an ended record stays ended. With other values it is a new one.
        spent = (
            [] if row else [r for r in (*namesakes[position], same_id) if r and r["id"] in ended]
        )
        repeated = _repeated(kind, spent, past, record, stated)
        row = row or repeated or same_id
        before, after = (
            _differences(kind, row, record, stated) if row and not repeated else ({}, {})
        )
        fields["id"] = stated.get("id") or (row["id"] if row else fields["id"])
        is_nameless = not (stated.get("id") or stated.get("reference"))
        path, is_revived = f"{kind.plural}[{position}].", bool(spent) and row is None
        entries.append(Entry(path, fields, row, before, after, is_nameless, is_revived))
    return entries


def _has_ended(kind: Kind, row: Row) -> bool:
    return kind.ended is not None and row["status"] == kind.ended


def _repeated(
    kind: Kind, spent: Sequence[Row], past: dict[str, list[State]], record: Value, stated: Fields
) -> Row | None:
    """The latest of these ended records that has had the stated values."""
    for row in sorted(spent, key=lambda row: -row["seq"]):
        if any(not _differences(kind, s, record, stated)[1] for s in (row, *past[row["id"]])):
            return row
    return None


def _rows_with(tx: Transaction, kind: Kind, field: str, records: Sequence[Fields]) -> list[Row]:
    values = [fields[field] for fields in records if fields[field] is not None]
    matches = is_among(tx.connection, kind.table.c[field], values)
    return tx.rows(select(kind.table).where(matches)) if values else []


def _differences(kind: Kind, row: State, record: Any, stated: Fields) -> tuple[Fields, Fields]:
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
        if entry.row is not None and _has_ended(kind, entry.row):
            notes.append(f"{name} is {kind.ended}, and stays so")
        elif entry.is_revived:
            notes.append(f"{name} was {kind.ended}; with these new values it is added again")
        elif entry.after:
            notes.append(f"{name} changes its {', '.join(entry.after)}")
    yield from notes[:_MOST_NAMED]
    if len(notes) > _MOST_NAMED:
        yield f"The same for {len(notes) - _MOST_NAMED:,} more {kind.plural}"
