"""Many records at once: all of them are stored, or none."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from app.db.database import Lock, allow_time_for, hold_lock
from app.services.access.parties import known_parties, party_faults
from app.services.pool import booked_limits, distances, intake, quotes, records, supplier_distances
from app.services.pool.booked_changes import Consequences
from app.services.pool.import_matching import Entry, matched, notes_on
from app.services.pool.kinds import KINDS, ORDER, Kind
from app.services.transactions import Fields, Transaction
from millpool.domain.consistency import repeated_records
from millpool.domain.errors import ConflictError, Fault, InvalidInputError, first_faults
from millpool.domain.problem import MOST_RECORDS
from millpool.messages.imports import Counts, ImportReport, ProblemLists

_OF_A_JOB = ("start", "rules", "booked_trips", "booked_times", "booked")


def import_batch(
    tx: Transaction, batch: ProblemLists, *, dry_run: bool = False, update: bool = False
) -> ImportReport:
    """A known reference updates its record. A known id does so only with `update`."""
    if batch.distances or batch.supplier_distances:
        tx.caller.require()
    if batch.quotes:
        tx.caller.require("supplier")
    hold_lock(tx.connection, Lock.MARKET)
    sizes = [len(getattr(batch, name)) for name in MOST_RECORDS]
    allow_time_for(tx.connection, sum(sizes))
    entries = {kind: matched(tx, kind, getattr(batch, kind.plural)) for kind in KINDS.values()}
    _require_consistent(tx, entries, batch)
    changes = [
        (kind, entry.row, entry.before, entry.after)
        for kind, own in entries.items()
        for entry in own
        if entry.row is not None and entry.after
    ]
    target = replace(tx, audit_entries=[], history_entries=[]) if dry_run else tx
    consequences = Consequences(target, [row["id"] for kind, row, *_ in changes if kind is ORDER])
    conflicts = first_faults(
        f for kind, own in entries.items() for f in _conflicts(tx, consequences, kind, own, update)
    )
    if conflicts:
        raise ConflictError(
            InvalidInputError.of(conflicts).detail, conflicts, code=conflicts[0].code
        )
    with tx.connection.begin_nested() as savepoint:
        records.write_changes(target, consequences, changes)
        counts = {kind.plural: _write(target, kind, own) for kind, own in entries.items()}
        counts["distances"] = distances.write(target, batch.distances)
        counts["supplier_distances"] = supplier_distances.write(target, batch.supplier_distances)
        counts["quotes"] = quotes.write(target, batch.quotes)
        if dry_run:
            savepoint.rollback()
    ignored = tuple(name for name in _OF_A_JOB if getattr(batch, name))
    lists = {name: Counts(**count) for name, count in counts.items()}
    notes = tuple(note for kind, own in entries.items() for note in notes_on(kind, own))
    return ImportReport(dry_run=dry_run, ignored=ignored, notes=notes, **lists)


def _require_consistent(
    tx: Transaction, entries: dict[Kind, list[Entry]], batch: ProblemLists
) -> None:
    named = [(entry.path, entry.fields) for own in entries.values() for entry in own]
    for name in ("distances", "supplier_distances"):
        named += [(f"{name}[{n}].", vars(road)) for n, road in enumerate(getattr(batch, name))]
    known = known_parties(tx, [fields for _, fields in named])
    for role, parties in known.items():
        parties.update(entry.fields["id"] for entry in entries[KINDS[role]])
    lists: dict[str, Any] = {
        kind.plural: [kind.record.model_construct(**entry.fields) for entry in own]
        for kind, own in entries.items()
    }
    repeats = repeated_records(vars(batch) | lists)
    strangers = (f for path, fields in named for f in party_faults(fields, known, path))
    if faults := first_faults(chain(repeats, strangers)):
        raise InvalidInputError.of(faults)


def _conflicts(
    tx: Transaction, consequences: Consequences, kind: Kind, entries: Sequence[Entry], update: bool
) -> Iterator[Fault]:
    for path, fields, row, before, after, *_ in entries:
        if row is None or not after:
            continue
        is_same_reference = row.get("reference") is not None and "reference" not in after
        if "id" in after:
            yield records.duplicate_fault(kind, "reference", fields["reference"], path)
        elif kind.owner in after or not (update or (is_same_reference and fields["reference"])):
            fault = records.duplicate_fault(kind, "id", fields["id"], path)
            advice = "" if kind.owner in after else "; to change it, set the option `update`"
            yield replace(fault, message=fault.message + advice)
        elif not update and (fault_in_steps := _lost_steps(before, after, path)):
            yield fault_in_steps
        else:
            limits = booked_limits.faults_in_change(tx, kind, row, after)
            for fault in chain(limits, consequences.faults(kind, row, after)):
                yield replace(fault, path=(path + fault.path).removesuffix("."))


def _lost_steps(before: Fields, after: Fields, path: str) -> Fault | None:
    """One corrected row of a sheet must not silently become the whole order."""
    stored, stated = (len(fields.get("steps") or [fields]) for fields in (before, after))
    message = (
        f"The order has {stored} steps, and this states {stated}. Send all its steps; "
        "to take some out, set the option `update`"
    )
    return Fault(f"{path}steps", "fewer_steps", message) if stated < stored else None


def _write(tx: Transaction, kind: Kind, entries: Sequence[Entry]) -> Counter[str]:
    """The new records. Those that change are written already."""
    rows = [intake.new_row(tx, kind, entry.fields) for entry in entries if entry.row is None]
    tx.run(kind.table.insert(), rows)
    return Counter(
        "created" if entry.row is None else "updated" if entry.after else "unchanged"
        for entry in entries
    )
