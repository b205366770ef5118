"""Plans and booked work as files. A party gets only its own part of what is booked."""

from collections.abc import Sequence
from datetime import tzinfo
from typing import NamedTuple

from sqlalchemy import select

from app.db.database import is_among
from app.services.booking import work
from app.services.callers import Caller
from app.services.planning import allocations, plans
from app.services.pool import time_zones
from app.services.pool.kinds import OFFER
from app.services.transactions import Service, Transaction
from millpool.domain.errors import Fault, InvalidInputError, NotFoundError
from millpool.domain.problem import Problem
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


def of_allocation(
    service: Service, caller: Caller, allocation_id: str, options: ExportOptions
) -> Download:
    """As with every export, the file is made after the transaction has ended."""
    if not caller.is_operator:
        tables, zone = _booked_tables(service, caller, allocation_id)
        if not tables["lots"].rows:
            raise NotFoundError(f"There is no allocation {allocation_id!r} with work for this key.")
        return _download("plan", tables, zone, options)
    with service.reading(caller) as tx:
        plan, zone = plans.get(tx, allocation_id), time_zones.of_caller(tx)
        frozen = allocations.problem_json(tx, allocation_id)
    tables = exports.plan_tables(Problem.model_validate_json(frozen), plan)
    return _download("plan", tables, zone, options)


def of_booked_work(service: Service, caller: Caller, options: ExportOptions) -> Download:
    return _download("booked-work", *_booked_tables(service, caller, None), options)


def template(role: str, name: TemplateName, format: Format) -> Download:
    if (name, format) == ("workbook", "csv"):
        raise InvalidInputError.of([Fault("format", "not_csv", "A CSV file holds one list only")])
    return Download(f"millpool-{name}.{format}", templates.template(name, format, role))


def _booked_tables(
    service: Service, caller: Caller, allocation_id: str | None
) -> tuple[dict[str, Table], tzinfo]:
    with service.reading(caller) as tx:
        booked = work.everything(tx, allocation_id)
        references, zone = _references(tx, booked.lots), time_zones.of_caller(tx)
    return exports.booked_tables(*booked, references), zone


def _references(tx: Transaction, lots: Sequence[BookedLot]) -> References:
    """A machine's reference is its shop's own, so a customer does not get it."""
    found = {"order": {lot.order: lot.order_reference for lot in lots}}
    if tx.caller.role != "customer":
        columns, ids = OFFER.table.c, list({lot.offer for lot in lots})
        query = select(columns.id, columns.reference).where(
            is_among(tx.connection, columns.id, ids)
        )
        found["offer"] = {row["id"]: row["reference"] for row in tx.rows(query)}
    return found


def _download(
    name: str, tables: dict[str, Table], zone: tzinfo, options: ExportOptions
) -> Download:
    if options.table not in tables:
        message = f"Booked work has only the tables {', '.join(tables)}"
        raise InvalidInputError.of([Fault("table", "no_such_table", message)])
    name += f"-{options.table}" if options.format == "csv" else ""
    content = exports.written(tables, options.format, options.table, zone)
    return Download(f"{name}.{options.format}", content)
