"""Lists, a page at a time. A cursor is a position in an index, so every page is as quick."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel
from sqlalchemy import ColumnElement, Table

from app.db.rows.common import PagedRow, VersionedRow
from app.db.typed_tables import Row, RowT, RowTable
from app.services.searching import matching
from app.services.transactions import Fields, Transaction
from app.wording import Pool
from millpool.domain.errors import NotFoundError, StaleVersionError
from millpool.domain.model.values import resource_key
from millpool.domain.wording import record
from millpool.messages.pages import Item, Page, PageRequest

Model = TypeVar("Model", bound=BaseModel)
_Paged = TypeVar("_Paged", bound=PagedRow)
_Versioned = TypeVar("_Versioned", bound=VersionedRow)


def page_of(
    tx: Transaction,
    table: RowTable[_Paged],
    request: PageRequest,
    view: Callable[[Transaction, Sequence[_Paged]], list[Item]],
    *conditions: ColumnElement[bool],
) -> Page[Item]:
    seq = table.c.seq
    query = table.select().where(tx.caller.own_rows(table), *conditions)
    for name, value in request:
        if value is not None and name == "resource_type":
            query = query.where(has_type(table, resource_key(value)))
        elif value is not None and name == "search":
            query = query.where(matching(table, value))
        elif value is not None and name not in PageRequest.model_fields:
            query = query.where(table.c[name] == value)
    if request.cursor is not None:
        cursor = int(request.cursor)
        query = query.where(seq < cursor if request.newest_first else seq > cursor)
    rows = tx.rows(
        query.order_by(seq.desc() if request.newest_first else seq).limit(request.limit + 1)
    )
    shown = rows[: request.limit]
    next_cursor = str(shown[-1].seq) if len(rows) > request.limit else None
    return Page(items=view(tx, shown), next_cursor=next_cursor)


def has_type(table: Table, key: str) -> ColumnElement[bool]:
    is_first = table.c.resource_key == key
    if "step_keys" not in table.c:
        return is_first
    return is_first | table.c.step_keys.contains(f"\n{key}\n", autoescape=True)


def own_row(
    tx: Transaction, table: RowTable[RowT], noun: str, row_id: str, *, lock: bool = False
) -> RowT:
    """Someone else's record gets the same answer as one that does not exist."""
    query = table.select().where(table.c.id == row_id, tx.caller.own_rows(table))
    row = tx.row(query.with_for_update(key_share=True) if lock else query)
    if row is None:
        raise NotFoundError(Pool.NOT_FOUND(record=record(noun, row_id)))
    return row


def require_version(row: _Versioned, noun: str, versions: set[int] | None) -> _Versioned:
    if versions is not None and row.version not in versions:
        raise StaleVersionError(Pool.CHANGED(record=record(noun, row.id), version=row.version))
    return row


def as_model(model: type[Model], row: Row | Fields, **more: Any) -> Model:
    """Build a model from the columns that bear its fields' names."""
    columns = vars(row) if isinstance(row, Row) else row
    return model.model_validate(
        {name: columns[name] for name in model.model_fields if name in columns} | more
    )


def as_models(model: type[Model]) -> Callable[[Transaction, Sequence[Row]], list[Model]]:
    return lambda tx, rows: [as_model(model, row) for row in rows]
