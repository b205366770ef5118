"""Many records at once: all of them are stored, or none."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from app.db.database import Lock, allow_time_for, hold_lock
from app.db.rows.common import VersionedRow
from app.services.access.parties import known_parties, party_faults
from app.services.pool import carriers, intake, records
from app.services.pool.booked.consequences import Consequences, reaches_booked_work
from app.services.pool.calendars import shop_calendars
from app.services.pool.importing import calendar_reports, conflicts
from app.services.pool.importing.matching import Entry, left_out, matched, notes_on
from app.services.pool.importing.rechecks import refreshed
from app.services.pool.importing.sheet_lookups import Premises
from app.services.pool.kinds import CARRIER, KINDS, OFFER, ORDER, SUPPLIER, Kind
from app.services.pool.quoting import quotes
from app.services.pool.roads import distances, supplier_distances
from app.services.transactions import Fields, Transaction
from millpool.domain.errors import (
    ConflictError,
    Fault,
    InvalidInputError,
    first_faults,
)
from millpool.domain.model.consistency import repeated_records
from millpool.domain.model.problem import MOST_RECORDS
from millpool.messages.imports import Counts, ImportReport, ProblemLists
from millpool.sheets.rows.calendars import Change

_OF_A_JOB = ("start", "rules", "booked_trips", "booked_times", "booked")

Entries = dict[Kind, list[Entry]]


@dataclass
class Matching:
    """A batch, with the stored record that each of its own stands for."""

    batch: ProblemLists
    calendars: Mapping[str, Change]
    premises: Premises
    entries: Entries = field(default_factory=dict)
    repeats: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Raised only on storing, so that a request that is sent again still gets its first answer.
    refusal: InvalidInputError | None = None


def matching(
    tx: Transaction, batch: ProblemLists, calendars: Mapping[str, Change], premises: Premises
) -> Matching:
    """The slow part, which needs no lock."""
    found = Matching(
        batch, {shop: c for shop, c in calendars.items() if c.before != c.after}, premises
    )
    if batch.distances or batch.supplier_distances:
        tx.caller.require()
    if batch.quotes or found.calendars:
        tx.caller.require("supplier")
    try:
        found.entries = {k: matched(tx, k, getattr(batch, k.plural)) for k in KINDS.values()}
    except InvalidInputError as error:
        return replace(found, refusal=error)
    lists: dict[str, Any] = {
        kind.plural: [kind.record.model_construct(**entry.fields) for entry in own]
        for kind, own in found.entries.items()
    }
    found.notes = [note for kind, own in found.entries.items() for note in left_out(tx, kind, own)]
    return replace(found, repeats=first_faults(repeated_records(vars(batch) | lists)))


def store(
    tx: Transaction, found: Matching, *, dry_run: bool, may_update: Collection[Kind]
) -> ImportReport:
    """A known reference updates its record. A known id does so only for the kinds given."""
    if found.refusal:
        raise found.refusal
    batch, entries = found.batch, _locked(tx, found)
    found.premises.require_unchanged(tx)
    if faults := first_faults(chain(found.repeats, _strangers(tx, entries, batch))):
        raise InvalidInputError.of(faults)
    carriers.require_room(tx, sum(entry.row is None for entry in entries[CARRIER]))
    stated = {entry.fields["id"]: bool(entry.after) for entry in entries[OFFER]}
    followers = list(shop_calendars.followers(tx, found.calendars, stated))
    moved = sum(bool(after) for *_, after in followers)
    changes = [*_changes(entries), *((OFFER, *follower) for follower in followers)]
    target = replace(tx, audit_entries=[], history_entries=[]) if dry_run else tx
    orders = [row.id for kind, row, *_ in changes if kind is ORDER]
    consequences = Consequences(target, orders, shop_calendars.holidays_in(found.calendars))
    refusals = first_faults(
        chain(
            *(
                conflicts.of_entries(consequences, kind, own, kind in may_update)
                for kind, own in entries.items()
            ),
            *(conflicts.of_follower(consequences, row, after) for row, _, after in followers),
        )
    )
    if refusals:
        detail = InvalidInputError.of(refusals).detail
        raise ConflictError(detail, refusals, code=refusals[0].code)
    with tx.connection.begin_nested() as savepoint:
        records.write_changes(target, consequences, changes)
        counts = {kind.plural: _write(target, kind, own) for kind, own in entries.items()}
        counts["offers"]["updated"] += moved
        calendar_reports.recount(counts["suppliers"], entries[SUPPLIER], found.calendars)
        counts["distances"] = distances.write(target, batch.distances)
        counts["supplier_distances"] = supplier_distances.write(target, batch.supplier_distances)
        counts["quotes"] = quotes.write(target, batch.quotes)
        shop_calendars.write(target, found.calendars)
        consequences.after_writing()
        if dry_run:
            savepoint.rollback()
    ignored = tuple(name for name in _OF_A_JOB if getattr(batch, name))
    lists = {name: Counts(**count) for name, count in counts.items()}
    notes = [note for kind, own in entries.items() for note in notes_on(kind, own)]
    notes += [*calendar_reports.notes_on(entries[SUPPLIER], found.calendars), *found.notes]
    if moved:
        notes.append(f"{moved:,} machines in the pool follow their shop's new calendar")
    return ImportReport(dry_run=dry_run, ignored=ignored, notes=tuple(notes), **lists)


def _locked(tx: Transaction, found: Matching) -> Entries:
    """The market is held alone only for quotes, carriers or booked work, so re-quotes go on."""

    def again(entries: Entries, *, lock: bool) -> Entries:
        # Orders before offers, as a new quote locks them.
        fresh = {
            kind: refreshed(tx, kind, getattr(found.batch, kind.plural), entries[kind], lock=lock)
            for kind in reversed(entries)
        }
        return {kind: fresh[kind] for kind in entries}

    hold_lock(tx.connection, Lock.IMPORTS)
    tx.lock_market(shared=True)
    allow_time_for(tx.connection, sum(len(getattr(found.batch, name)) for name in MOST_RECORDS))
    entries = again(found.entries, lock=False)
    # Taken before any row, for which another holder of the market could be waiting.
    # A quote rests on its order and its offer, and changes to those lock the three in any order.
    if (
        found.batch.quotes
        or found.batch.carriers
        or shop_calendars.reach_booked_work(tx, found.calendars)
        or any(reaches_booked_work(kind, row, after) for kind, row, _, after in _changes(entries))
    ):
        tx.lock_market()
    return again(entries, lock=True)


def _changes(entries: Entries) -> Iterator[tuple[Kind, VersionedRow, Fields, Fields]]:
    for kind, own in entries.items():
        yield from ((kind, e.row, e.before, e.after) for e in own if e.row is not None and e.after)


def _strangers(tx: Transaction, entries: Entries, batch: ProblemLists) -> Iterator[Fault]:
    named = [(entry.path, entry.fields) for own in entries.values() for entry in own]
    for name in ("distances", "supplier_distances"):
        named += [(f"{name}[{n}].", vars(road)) for n, road in enumerate(getattr(batch, name))]
    known = known_parties(tx, [fields for _, fields in named])
    for role, parties in known.items():
        parties.update(entry.fields["id"] for entry in entries[KINDS[role]])
    return (fault for path, fields in named for fault in party_faults(fields, known, path))


def _write(tx: Transaction, kind: Kind, entries: Sequence[Entry]) -> Counter[str]:
    """The new records. Those that change are written already."""
    rows = [intake.new_row(tx, kind, entry.fields) for entry in entries if entry.row is None]
    tx.run(kind.table.insert(), rows)
    return Counter(
        "created" if entry.row is None else "updated" if entry.after else "unchanged"
        for entry in entries
    )
