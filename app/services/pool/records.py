"""Suppliers, customers, carriers, offers and orders: create, read, list and change."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from sqlalchemy import ColumnElement, bindparam, select

from app.db.database import insert_if_new
from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, OrderRow
from app.services.access.parties import require_parties
from app.services.ledger import risks
from app.services.paging import as_model, own_row, page_of, require_version
from app.services.pool import carriers, intake
from app.services.pool.booked import limits
from app.services.pool.booked.consequences import Consequences, needs_the_market
from app.services.pool.booked.placements import placements
from app.services.pool.kinds import CARRIER, ORDER, Kind
from app.services.pool.quoting import quotes
from app.services.transactions import Fields, Transaction
from app.wording import Pool
from millpool.domain.errors import ConflictError, Fault
from millpool.domain.model.revisions import with_stored_notes
from millpool.domain.model.values import Value
from millpool.domain.wording import word
from millpool.messages.pages import Page, PageRequest
from millpool.messages.records import Stored


def create(tx: Transaction, kind: Kind, new: Value) -> Stored:
    fields = intake.with_hours(intake.claimed(tx, kind, new), None)
    if kind is CARRIER:
        carriers.require_room(tx, 1)
    require_parties(tx, fields)
    row = intake.new_row(tx, kind, fields)
    if not insert_if_new(tx.connection, kind.table, row):
        is_id_taken = tx.finds(select(kind.table.c.seq).where(kind.table.c.id == fields["id"]))
        raise _duplicate(kind, "id" if is_id_taken else "reference", fields)
    # Nothing is booked yet, so all of an offer's hours are free.
    return as_model(kind.stored, row | {"free_hours": fields.get("hours")})


def get(tx: Transaction, kind: Kind, record_id: str) -> Stored:
    return _views(tx, kind, [own_row(tx, kind.table, kind.name, record_id)])[0]


def page(
    tx: Transaction, kind: Kind, request: PageRequest, *only: ColumnElement[bool]
) -> Page[Stored]:
    conditions = list(only)
    if (wanted := vars(request).get("at_risk")) is not None:
        conditions.append(risks.at_risk(tx.now) if wanted else ~risks.at_risk(tx.now))
        request = request.model_copy(update={"at_risk": None})
    return page_of(tx, kind.table, request, lambda tx, rows: _views(tx, kind, rows), *conditions)


def change(
    tx: Transaction,
    kind: Kind,
    record_id: str,
    changes: Value,
    versions: set[int] | None = None,
    taking: limits.Taking = "once running",
) -> Stored:
    """Change the fields that `changes` sets, if the record has one of `versions`."""
    wanted = changes.model_dump(include=changes.model_fields_set)
    tx.lock_market(shared=not needs_the_market(kind, wanted))
    row = locked_row(tx, kind, record_id, versions)
    wanted = intake.with_hours(wanted, row)
    current = as_model(kind.record, row).model_dump()
    if steps := vars(changes).get("steps"):
        wanted["steps"] = with_stored_notes(steps, current)
    if not tx.caller.is_operator:
        wanted = intake.keeping_refusals(row, current, wanted)
    before, after = intake.differences(current, intake.with_consequences(kind, current, wanted))
    if after:
        require_parties(tx, after)
        consequences = Consequences(tx, [record_id])
        if faults := [*consequences.faults(kind, row, after, taking)]:
            raise ConflictError(str(faults[0]), faults, code=faults[0].code)
        if after.get("reference") and _is_reference_taken(tx, kind, row, after["reference"]):
            raise _duplicate(kind, "reference", after)
        write_changes(tx, consequences, [(kind, row, before, after)])
        consequences.after_writing()
    return get(tx, kind, record_id)


def write_changes(
    tx: Transaction,
    consequences: Consequences,
    changes: Sequence[tuple[Kind, VersionedRow, Fields, Fields]],
) -> None:
    """Changes that users ask for. `consequences.after_writing` follows, once all is written."""
    reopened = consequences.before_writing([(row, after) for _, row, _, after in changes])
    written = []
    for kind, row, before, after in changes:
        if kind is ORDER and row.id in reopened:
            before, after = before | {"status": "allocated"}, after | {"status": "open"}
        if after:
            written.append((kind, row, before, after))
    _write(tx, written, "changed")


def locked_row(
    tx: Transaction, kind: Kind, record_id: str, versions: set[int] | None
) -> VersionedRow:
    row = own_row(tx, kind.table, kind.name, record_id, lock=True)
    return require_version(row, kind.name, versions)


def write_change(
    tx: Transaction,
    kind: Kind,
    row: VersionedRow,
    before: Fields,
    after: Fields,
    action: str = "changed",
) -> None:
    _write(tx, [(kind, row, before, after)], action)


def _write(
    tx: Transaction, changes: Sequence[tuple[Kind, VersionedRow, Fields, Fields]], action: str
) -> None:
    """Neighbours that change the same fields take one statement. The order counts: a reference
    that one record gives up may be the next one's."""
    rows = [(kind, _new_columns(tx, row, after)) for kind, row, _, after in changes]
    for (kind, _), same in groupby(rows, lambda pair: (pair[0], pair[1].keys())):
        update = kind.table.update().where(kind.table.c.seq == bindparam("row"))
        tx.run(update, [columns for _, columns in same])
    for kind, row, before, after in changes:
        tx.audit(action, kind.name, row.id, before=before, after=after)
    quotes.drop_outdated(tx, [(row, after) for _, row, _, after in changes])


def _new_columns(tx: Transaction, row: VersionedRow, after: Fields) -> Fields:
    stamps: Fields = {"row": row.seq, "version": row.version + 1, "updated_at": tx.now}
    if isinstance(row, OrderRow):
        excluded = after.get("excluded_suppliers", row.excluded_suppliers)
        refusals = [name for name in row.declined_by if name in excluded]
        stamps |= {"declined_by": after.get("declined_by", refusals), "unplaced": None}
    return intake.with_derived(after) | stamps


def _views(tx: Transaction, kind: Kind, rows: Sequence[VersionedRow]) -> list[Stored]:
    orders = (row for row in rows if isinstance(row, OrderRow))
    placed = placements(
        tx, {row.id: row.due for row in orders if row.status in ("allocated", "delivered")}
    )

    def derived(row: VersionedRow) -> Fields:
        if isinstance(row, OrderRow):
            return {"placement": placed.get(row.id), "at_risk": risks.shows_at_risk(row, tx.now)}
        return {"free_hours": row.free_hours} if isinstance(row, OfferRow) else {}

    return [as_model(kind.stored, row, **derived(row)) for row in rows]


def _is_reference_taken(tx: Transaction, kind: Kind, row: VersionedRow, reference: str) -> bool:
    columns, owner = kind.table.c, str(kind.owner)
    same = (
        columns[owner] == getattr(row, owner),
        columns.reference == reference,
        columns.status != kind.ended,
    )
    return tx.finds(select(columns.seq).where(*same))


def duplicate_fault(kind: Kind, field: str, value: Any, prefix: str = "") -> Fault:
    message = Pool.DUPLICATE(kind=word(kind.name), field=word(field), text=value)
    return Fault(prefix + field, "duplicate", message)


def _duplicate(kind: Kind, field: str, fields: Fields) -> ConflictError:
    fault = duplicate_fault(kind, field, fields[field])
    return ConflictError(str(fault), [fault], code="duplicate")
