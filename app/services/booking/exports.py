"""Plans and booked work as files. A party gets only its own part of what is booked."""

from collections.abc import Sequence
from datetime import tzinfo
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import select

from app.services.booking import agenda
from app.services.booking.agenda import Choice
from app.services.callers import Caller
from app.services.planning import allocations, plans
from app.services.pool import records, time_zones
from app.services.pool.kinds import OFFER, ORDER
from app.services.pool.lookups import labels
from app.services.transactions import Service, Transaction
from app.wording import Pool
from millpool.domain.errors import Fault, InvalidInputError, NotFoundError
from millpool.domain.model.labels import Labels
from millpool.domain.model.plan import Cost
from millpool.domain.model.problem import MOST_RECORDS, Problem
from millpool.messages.exports import ExportOptions, WorkExportOptions
from millpool.messages.records import OrderFilter, StoredOrder
from millpool.messages.work import BookedLot
from millpool.sheets import exports, templates
from millpool.sheets.exports import References
from millpool.sheets.plain_layout import Translate, in_plain_words, sheet_name
from millpool.sheets.templates import TemplateName
from millpool.sheets.writing import MEDIA_TYPES, Format, Table, as_csv, as_workbook


class Download(NamedTuple):
    """A file to send. Its name is never made from a user's text, so it is safe in a header."""

    name: str
    content: bytes

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[self.name.rpartition(".")[2]]


class _Export(NamedTuple):
    tables: dict[str, Table]
    labels: Labels
    zone: tzinfo


def of_allocation(
    service: Service,
    caller: Caller,
    allocation_id: str,
    options: ExportOptions,
    say: Translate = str,
) -> Download:
    """As with every export, the file is made after the transaction has ended."""
    if not caller.is_operator:
        export = _booked(service, caller, Choice(allocation=allocation_id))
        if not export.tables["lots"].rows:
            raise NotFoundError(Pool.NO_WORK_TO_EXPORT(id=allocation_id))
        return _download("plan", export, options, say)
    with service.reading(caller) as tx:
        plan, zone = plans.get(tx, allocation_id), time_zones.of_caller(tx)
        frozen = allocations.problem_json(tx, allocation_id)
    names = Labels.of_problem(problem := Problem.model_validate_json(frozen))
    tables = exports.plan_tables(
        problem, plan, names.supplier if options.layout == "plain" else str
    )
    return _download("plan", _Export(tables, names, zone), options, say)


def of_booked_work(
    service: Service, caller: Caller, options: WorkExportOptions, say: Translate = str
) -> Download:
    choice = Choice(supplier=options.supplier, search=options.search)
    export = _booked(service, caller, choice)
    if options.layout == "plain" and caller.role != "supplier" and options.supplier is None:
        export = _with_orders(service, caller, export, options.search)
    return _download("booked-work", export, options, say)


def _with_orders(service: Service, caller: Caller, export: _Export, search: str | None) -> _Export:
    """The latest, as many as one import takes."""
    found: list[Any] = []
    request = OrderFilter(search=search, limit=1_000, newest_first=True)
    with service.reading(caller) as tx:
        while len(found) < MOST_RECORDS["orders"]:
            found += (page := records.page(tx, ORDER, request)).items
            if page.next_cursor is None:
                break
            request = request.model_copy(update={"cursor": page.next_cursor})
        names = labels.of(tx, found, order=[order.id for order in found])
    tables = {"orders": exports.orders_table(map(_row_of, found))} | export.tables
    return _Export(tables, names.over(export.labels), export.zone)


def _row_of(order: StoredOrder) -> dict[str, Any]:
    costs = vars(order.placement.cost) if order.placement else dict.fromkeys(Cost.model_fields)
    status = (
        "at_risk" if order.at_risk else "booked" if order.status == "allocated" else order.status
    )
    steps = tuple(step.resource_type for step in order.work)
    own = {"order": order.id, "pieces": order.quantity, "resource_type": steps, "status": status}
    return vars(order) | costs | own


def template(role: str, name: TemplateName, format: Format) -> Download:
    if (name, format) == ("workbook", "csv"):
        raise InvalidInputError.of([Fault("format", "not_csv", Pool.NOT_CSV())])
    return Download(f"millpool-{name}.{format}", templates.template(name, format, role))


def _booked(service: Service, caller: Caller, choice: Choice) -> _Export:
    with service.reading(caller) as tx:
        booked = agenda.everything(tx, choice)
        references, zone = _references(tx, booked.lots), time_zones.of_caller(tx)
        names = labels.of(tx, chain(*booked))
    return _Export(exports.booked_tables(*booked, references), names, zone)


def _references(tx: Transaction, lots: Sequence[BookedLot]) -> References:
    """A machine's reference is its shop's own, so a customer does not get it."""
    found = {"order": {lot.order: lot.order_reference for lot in lots}}
    if tx.caller.role != "customer":
        columns, ids = OFFER.table.c, list({lot.offer for lot in lots})
        query = select(columns.id, columns.reference).where(tx.is_among(columns.id, ids))
        found["offer"] = dict(tx.connection.execute(query).all())
    return found


def _download(name: str, export: _Export, options: ExportOptions, say: Translate) -> Download:
    """A workbook holds every table, and a CSV file the one that is named."""
    tables, is_plain = export.tables, options.layout == "plain"
    if options.table not in tables:
        message = Pool.NO_SUCH_TABLE(tables=", ".join(tables))
        raise InvalidInputError.of([Fault("table", "no_such_table", message)])
    tables = in_plain_words(tables, export.labels, say) if is_plain else tables
    if options.format == "csv":
        content = as_csv(tables[options.table], export.zone if is_plain else None)
        return Download(f"{name}-{options.table}.csv", content)
    sheets = {sheet_name(own, say) if is_plain else own: table for own, table in tables.items()}
    return Download(f"{name}.xlsx", as_workbook(sheets, export.zone, has_filters=True))
