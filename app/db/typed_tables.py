"""A table is made from the class of its rows, so the two cannot differ.

SQLAlchemy's own `TypedColumns` types a row's fields by position only; by name they are `Any`.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Generic,
    Literal,
    TypeVar,
    Union,
    cast,
    dataclass_transform,
    get_args,
    get_origin,
    get_type_hints,
)

from sqlalchemy import (
    Boolean,
    Column,
    ColumnElement,
    Float,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Select,
    Table,
    Text,
)
from sqlalchemy.schema import SchemaItem

from app.db.columns import Document, Exact, Moment, Serial

_SQL_TYPES: dict[object, Any] = {
    str: Text,
    Literal: Text,
    int: Integer,
    float: Float,
    bool: Boolean,
    bytes: LargeBinary,
    Decimal: Exact,
    datetime: Moment,
    list: Document,
    dict: Document,
}


@dataclass_transform(frozen_default=True)
class Row:
    """A frozen dataclass with one field for each column. `| None` lets a column be null."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)


@dataclass(frozen=True)
class Sql:
    """What a field's type does not say of its column, as in `Annotated[str, Sql(unique=True)]`."""

    refers_to: str | None = None  # The table whose `id` it holds.
    cascades: bool = False  # The row is deleted with the one that it refers to.
    default: str | ColumnElement[Any] | None = None  # What a row from an earlier schema holds.
    primary_key: bool = False
    unique: bool = False
    index: bool = False
    counts_up: bool = False  # The database numbers the rows.


RowT = TypeVar("RowT", bound=Row, covariant=True)
PartT = TypeVar("PartT", bound=Row)


class RowQuery(Select[*tuple[Any, ...]], Generic[RowT]):
    """A SELECT of the fields of `row_type`, in their order."""

    inherit_cache = True
    row_type: type[RowT]


class RowTable(Table, Generic[RowT]):
    """A table whose columns are the fields of `row_type`."""

    inherit_cache = True
    row_type: type[RowT]

    def select(self) -> RowQuery[RowT]:
        return self.select_part(self.row_type)

    def select_part(self, part: type[PartT]) -> RowQuery[PartT]:
        """For when a few columns will do. `part` has some of the fields of the table's rows."""
        return _query(self, cast(Hashable, part))


def table_of(name: str, metadata: MetaData, row: type[PartT], *more: SchemaItem) -> RowTable[PartT]:
    hints = get_type_hints(row, include_extras=True)
    columns = [_column(field, hint) for field, hint in hints.items()]
    counts_up = any(column.autoincrement is True for column in columns)
    made: Table = RowTable(name, metadata, *columns, *more, sqlite_autoincrement=counts_up)
    table = cast("RowTable[PartT]", made)
    table.row_type = row
    return table


def _column(name: str, hint: Any) -> Column[Any]:
    hint, *others = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    if others not in ([], [NoneType]):
        raise TypeError(f"The column {name!r} should have one type, or one type and None.")
    hint, sql = get_args(hint) if get_origin(hint) is Annotated else (hint, Sql())
    on_delete = "CASCADE" if sql.cascades else None
    return Column(
        name,
        Serial if sql.counts_up else _SQL_TYPES[get_origin(hint) or hint],
        *([ForeignKey(f"{sql.refers_to}.id", ondelete=on_delete)] if sql.refers_to else []),
        nullable=bool(others),
        server_default=sql.default,
        primary_key=sql.primary_key,
        autoincrement=sql.counts_up,
        unique=sql.unique,
        index=sql.index,
    )


@cache
def _query(table: RowTable[Row], part: Any) -> RowQuery[Any]:
    fields, stored = get_type_hints(part), get_type_hints(table.row_type)
    if wrong := [name for name, hint in fields.items() if stored.get(name) != hint]:
        raise TypeError(f"{part.__name__} differs from the rows of {table.name} in {wrong}.")
    query: RowQuery[Any] = RowQuery(*(table.c[name] for name in fields))
    query.row_type = part
    return query
