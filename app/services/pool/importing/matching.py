"""Finds the stored record that each imported one stands for, and what a person should be told."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import select

from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, OrderRow, PostedRow
from app.services.paging import as_model
from app.services.pool import intake
from app.services.pool.kinds import OFFER, Kind
from app.services.pool.lookups import history
from app.services.transactions import Fields, Transaction
from app.wording import Import
from millpool.domain.errors import MOST_FAULTS, Fault, InvalidInputError
from millpool.domain.model.revisions import changed_work, with_stored_work
from millpool.domain.model.values import Value
from millpool.domain.units import show_number
from millpool.sheets.faults import some

_MOST_NAMED = 20
_MOST_NAMESAKES = 10


class Entry(NamedTuple):
    """A record to import, and the stored one that it matches, if any."""

    path: str
    fields: Fields
    row: VersionedRow | None
    before: Fields
    after: Fields
    is_nameless: bool
    is_revived: bool  # It is new, under the reference of a record that has ended.
    remark: str  # What its booked work makes of it.


class _Candidates(NamedTuple):
    """The stored records that an imported one may stand for."""

    live: VersionedRow | None  # By its reference.
    ended: list[VersionedRow]  # Only where there is no such live one.
    same_id: VersionedRow | None


def matched(
    tx: Transaction, kind: Kind, records: Sequence[Value], positions: Sequence[int] = ()
) -> list[Entry]:
    """`positions` are those in the whole list, where these are only some of it."""
    claimed = [intake.claimed(tx, kind, record) for record in records]
    candidates = list(_candidates(tx, kind, claimed))
    past = history.states_of(tx, kind, [row for own in candidates for row in own.ended])
    entries, faults = [], list[Fault]()
    places = positions or range(len(records))
    for position, record, fields, own in zip(places, records, claimed, candidates, strict=True):
        stated = {name: fields[name] for name in record.model_fields_set}
        live, ended, same_id = own
        path, is_by_hours = f"{kind.plural}[{position}].", "free_hours" not in stated
        stated, fields = (
            intake.with_hours(part, live or same_id, path) for part in (stated, fields)
        )
        # Sent again as it once was, an ended record stays ended. With other values it is a new one.
        repeated = next((r for r in ended if _once_was(r, past[r.id], record, stated)), None)
        row, before, after = live or repeated or same_id, Fields(), Fields()
        is_revived = bool(ended) and row is None
        if row and not repeated and len(faults) < MOST_FAULTS:
            current = as_model(kind.record, row).model_dump()
            try:
                wanted = intake.with_consequences(
                    kind, current, _wanted(row, current, record, stated)
                )
                before, after = intake.differences(current, wanted)
            except InvalidInputError as error:
                faults += [_beside_stored(fault, path) for fault in error.faults]
        remark = _remark(row, stated, after, is_by_hours)
        if (
            isinstance(row, OrderRow)
            and row.status == "delivered"
            and not changed_work(before, after)
        ):
            before, after = Fields(), Fields()
        fields["id"] = stated.get("id") or (row.id if row else fields["id"])
        is_nameless = not (stated.get("id") or stated.get("reference"))
        entries.append(Entry(path, fields, row, before, after, is_nameless, is_revived, remark))
    if faults:
        raise InvalidInputError.of(faults)
    return entries


def _remark(row: VersionedRow | None, stated: Fields, after: Fields, is_by_hours: bool) -> str:
    if isinstance(row, OfferRow) and row.booked_hours and is_by_hours and stated.get("hours"):
        booked, free = row.booked_hours, stated["hours"] - row.booked_hours
        return (
            f"has {show_number(free)} h free, since its hours include the {show_number(booked)} "
            "that are booked; to state what is left, use `free_hours`"
        )
    if isinstance(row, OrderRow) and after and row.status == "delivered":
        return "is delivered, and stays as it is"
    if isinstance(row, OrderRow) and row.status == "allocated" and changed_work(vars(row), after):
        return "was booked; with other work it is freed, and open again"
    return ""


def _beside_stored(fault: Fault, path: str) -> Fault:
    message = Import.WITH_STORED_FIELDS(words=fault.message)
    return Fault(path + fault.path, fault.code, message)


def _candidates(tx: Transaction, kind: Kind, records: Sequence[Fields]) -> Iterator[_Candidates]:
    by_id = {row.id: row for row in rows_with(tx, kind, "id", records)}
    by_reference = _namesakes(tx, kind, records) if kind.owner else {}
    for fields in records:
        # Each is handed out once. A row that repeats another is refused, and need not be compared.
        namesakes = by_reference.pop((fields.get(kind.owner or ""), fields.get("reference")), [])
        same_id = by_id.pop(fields["id"], None)
        live = next((row for row in namesakes if not _has_ended(row)), None)
        others = () if live else (*namesakes, same_id)
        yield _Candidates(live, [row for row in others if row and _has_ended(row)], same_id)


def _namesakes(
    tx: Transaction, kind: Kind, records: Sequence[Fields]
) -> dict[tuple[Any, Any], list[PostedRow]]:
    """By owner and reference: the live record that has it, then the latest ended ones that had."""
    references = [fields["reference"] for fields in records if fields["reference"]]
    pairs = [(row.reference, row) for row in with_references(tx, kind, records)]
    pairs += history.once_called(tx, kind, references) if references else []
    pairs.sort(key=lambda pair: (pair[1].has_ended, -pair[1].seq))
    found = defaultdict(list)
    for reference, row in pairs:
        found[row.owner, reference].append(row)
    return {name: rows[:_MOST_NAMESAKES] for name, rows in found.items()}


def _has_ended(row: VersionedRow) -> bool:
    return isinstance(row, PostedRow) and row.has_ended


def _once_was(row: VersionedRow, states: Sequence[Fields], record: Value, stated: Fields) -> bool:
    return any(
        not intake.differences(state, _wanted(row, state, record, stated))[1] for state in states
    )


def rows_with(
    tx: Transaction, kind: Kind, field: str, records: Sequence[Fields]
) -> list[VersionedRow]:
    values = [fields[field] for fields in records if fields[field] is not None]
    matches = tx.is_among(kind.table.c[field], values)
    return tx.rows(kind.table.select().where(matches)) if values else []


def with_references(tx: Transaction, kind: Kind, records: Sequence[Fields]) -> list[PostedRow]:
    return [row for row in rows_with(tx, kind, "reference", records) if isinstance(row, PostedRow)]


def _wanted(row: VersionedRow, state: Fields, record: Any, stated: Fields) -> Fields:
    """Shifts that say nothing of closed dates leave the stored ones, and steps their terms."""
    if isinstance(row, OrderRow):
        stated = with_stored_work(record, stated, state)
    if stated.get("truck_capacity") and not (state["trucks"] or state["truck_capacity"]):
        stated = {"trucks": record.trucks} | stated  # A shop that had none describes its first.
    for name in ("shifts", "dock"):
        if stated.get(name) and state[name] and "closed" not in vars(record)[name].model_fields_set:
            stated = stated | {name: stated[name] | {"closed": state[name]["closed"]}}
    return intake.keeping_refusals(row, state, stated)


def notes_on(kind: Kind, entries: Sequence[Entry]) -> Iterator[str]:
    if kind.owner and (nameless := sum(entry.is_nameless for entry in entries)):
        yield f"{kind.plural} with no reference: {nameless}. Sent again, they are added again"
    notes, shops = [], {entry.fields.get("supplier") for entry in entries}
    for entry in entries:
        name = f"The {kind.name} {entry.fields.get('reference') or entry.fields['id']!r}"
        if entry.row is not None and _has_ended(entry.row):
            notes.append(f"{name} is {kind.ended}, and stays so")
        elif entry.is_revived:
            notes.append(f"{name} was {kind.ended}; with these new values it is added again")
        elif entry.after:
            owner = f" of {entry.fields['supplier']!r}" if kind is OFFER and len(shops) > 1 else ""
            notes.append(f"{name}{owner} changes its {', '.join(entry.after)}")
        if entry.remark and entry.row is not None and not _has_ended(entry.row):
            notes.append(f"{name} {entry.remark}")
    yield from first_notes(notes, kind.plural)


def first_notes(notes: Sequence[str], plural: str) -> Iterator[str]:
    yield from notes[:_MOST_NAMED]
    if len(notes) > _MOST_NAMED:
        yield f"The same for {len(notes) - _MOST_NAMED:,} more {plural}"


def left_out(tx: Transaction, kind: Kind, entries: Sequence[Entry]) -> Iterator[str]:
    """Where a list has most of its owners' records, the rest may have been deleted from it."""
    known = [entry.row for entry in entries if isinstance(entry.row, PostedRow)]
    if not (kind.owner and known):
        return
    table, ids = kind.table, {row.id for row in known}
    owners = tx.is_among(table.c[kind.owner], {row.owner for row in known})
    query = select(table.c.id, table.c.reference).where(owners, tx.caller.own_rows(table))
    is_live = table.c.status.in_(("open", "allocated"))
    rows = tx.connection.execute(query.where(is_live).order_by(table.c.seq).limit(2 * len(ids)))
    if 0 < len(names := [reference or own for own, reference in rows if own not in ids]) < len(ids):
        yield f"{kind.plural} that are not in this import stay in the pool: {some(names)}"
