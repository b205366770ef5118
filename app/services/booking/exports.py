"""Plans and booked work as files. A party gets only its own part of what is booked."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select

from app.db.database import is_among
from app.services.booking import work
from app.services.planning import allocations, plans
from app.services.pool import time_zones
from app.services.pool.kinds import OFFER, ORDER
from app.services.transactions import Transaction
from millpool.domain.errors import Fault, InvalidInputError, NotFoundError
from millpool.messages.exports import ExportOptions
from millpool.messages.work import BookedLot
from millpool.sheets import exports, templates
from millpool.sheets.exports import References
from millpool.sheets.templates import TemplateName
from millpool.sheets.writing import MEDIA_TYPES, Format, Table


class Download(NamedTuple):
    """The name is never made from a user's text, so it is safe in a header."""

    name: str
    content: bytes

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[self.name.rpartition(".")[2]]


def of_allocation(tx: Transaction, allocation_id: str, options: ExportOptions) -> Download:
    if tx.caller.is_operator:
        plan = plans.get(tx, allocation_id)
        tables = exports.plan_tables(allocations.problem(tx, allocation_id), plan)
    elif not (tables := _booked_tables(tx, allocation_id))["lots"].rows:
        raise NotFoundError(f"There is no allocation {allocation_id!r} with work for this key.")
    return _download(tx, "plan", tables, options)


def of_booked_work(tx: Transaction, options: ExportOptions) -> Download:
    return _download(tx, "booked-work", _booked_tables(tx, None), options)


def template(role: str, name: TemplateName, format: Format) -> Download:
    if (name, format) == ("workbook", "csv"):
        raise InvalidInputError.of([Fault("format", "not_csv", "A CSV file holds one list only")])
    return Download(f"millpool-{name}.{format}", templates.template(name, format, role))


def _booked_tables(tx: Transaction, allocation_id: str | None) -> dict[str, Table]:
    lots, deliveries = work.everything(tx, allocation_id)
    return exports.work_tables(lots, deliveries, references_of(tx, lots), "status")


def references_of(tx: Transaction, lots: Sequence[BookedLot]) -> References:
    """A reference is its owner's own, so the other party to a lot does not get it."""
    found = {}
    for kind in (ORDER, OFFER):
        if tx.caller.is_operator or tx.caller.role == kind.owner:
            columns, ids = kind.table.c, list({getattr(lot, kind.name) for lot in lots})
            query = select(columns.id, columns.reference)
            rows = tx.rows(query.where(is_among(tx.connection, columns.id, ids)))
            found[kind.name] = {row["id"]: row["reference"] for row in rows}
    return found


def _download(
    tx: Transaction, name: str, tables: dict[str, Table], options: ExportOptions
) -> Download:
    if options.table not in tables:
        message = f"Booked work has only the tables {' and '.join(tables)}"
        raise InvalidInputError.of([Fault("table", "no_such_table", message)])
    name += f"-{options.table}" if options.format == "csv" else ""
    content = exports.written(tables, options.format, options.table, time_zones.of_caller(tx))
    return Download(f"{name}.{options.format}", content)
