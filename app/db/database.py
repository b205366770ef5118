"""Connections and transactions, with the same guarantees on SQLite and PostgreSQL."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from enum import IntEnum
from functools import cache
from typing import Any

from sqlalchemy import (
    JSON,
    Column,
    ColumnElement,
    Connection,
    Insert,
    Table,
    any_,
    cast,
    func,
    literal,
    make_url,
    select,
    type_coerce,
)
from sqlalchemy.dialects import postgresql, sqlite

from app.db.engines import (
    postgresql_engine,
    sqlite_engine,
)

# A frozen process must not hold its locks for ever. A reader holds none that a request waits for.
_IDLE_SECONDS_WRITING, _IDLE_SECONDS_READING = 30, 600
_IDLE_SECONDS_PER_RECORD = 0.005
_LOCK_SPACE = 0x4D504F4C  # "MPOL": keeps these locks apart from any other program's.


class Lock(IntEnum):
    """What a transaction may hold against all others, in any process."""

    SCHEMA = 1
    MARKET = 2
    KEYS = 3
    IMPORTS = 4


class Database:
    """One SQLite or PostgreSQL database, and the ways to open a transaction on it."""

    def __init__(self, url: str) -> None:
        self.is_sqlite = make_url(url).get_backend_name() == "sqlite"
        self.engine = sqlite_engine(url) if self.is_sqlite else postgresql_engine(url)
        self._glances = self.engine
        if not self.is_sqlite:
            self._glances = self.engine.execution_options(isolation_level="AUTOCOMMIT")

    @property
    def address(self) -> str:
        """The URL without its password."""
        return self.engine.url.set(query={}).render_as_string(hide_password=True)

    @contextmanager
    def glancing(self) -> Iterator[Connection]:
        """A connection for a single statement, which needs no transaction around it."""
        with self._glances.connect() as connection:
            yield connection

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A transaction that sees one moment's data throughout."""
        with self.engine.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
                _limit_idling(connection, _IDLE_SECONDS_READING)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction that commits at the end of the block, or leaves nothing."""
        with self.engine.begin() as connection:
            if self.is_sqlite:
                # A reader that later turns writer fails at once; one that starts as a writer waits.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                _limit_idling(connection, _IDLE_SECONDS_WRITING)
            yield connection

    def close(self) -> None:
        self.engine.dispose()


def _limit_idling(connection: Connection, seconds: float) -> None:
    # Set for each transaction, since behind PgBouncer the next may run in another session.
    connection.exec_driver_sql(f"SET LOCAL idle_in_transaction_session_timeout = '{seconds:.0f}s'")


def allow_time_for(connection: Connection, records: int) -> None:
    """Tell PostgreSQL that Python will work on this many records between two statements."""
    seconds = _IDLE_SECONDS_PER_RECORD * records
    if connection.dialect.name == "postgresql" and seconds > _IDLE_SECONDS_WRITING / 3:
        _limit_idling(connection, _IDLE_SECONDS_WRITING + seconds)


def hold_lock(connection: Connection, lock: Lock, *, shared: bool = False) -> None:
    """Hold a lock until the transaction ends. An SQLite writer is alone already."""
    if connection.dialect.name == "postgresql":
        take = func.pg_advisory_xact_lock_shared if shared else func.pg_advisory_xact_lock
        connection.execute(select(take(_LOCK_SPACE, int(lock))))


def shared_clock(connection: Connection) -> datetime:
    """The time by the database's clock, on which runners on different machines agree."""
    if connection.dialect.name == "sqlite":
        return datetime.now(UTC)
    now: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
    return now.astimezone(UTC)


def upsert_into(connection: Connection, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes ON CONFLICT."""
    return (sqlite.insert if connection.dialect.name == "sqlite" else postgresql.insert)(table)


def insert_if_new(connection: Connection, table: Table, row: dict[str, Any]) -> bool:
    """Insert a row, unless a unique column has its value already."""
    return connection.execute(_insert_if_new(connection.dialect.name, table), row).rowcount == 1


@cache
def _insert_if_new(dialect: str, table: Table) -> Insert:
    """Building the statement takes longer than running it."""
    insert = (sqlite.insert if dialect == "sqlite" else postgresql.insert)(table)
    return insert.on_conflict_do_nothing().inline().execution_options(preserve_rowcount=True)


def part_of_json(
    connection: Connection, text: ColumnElement[str], *path: str
) -> ColumnElement[Any]:
    """One part of a document that is stored as text, so that Python need not read the rest."""
    as_json = type_coerce if connection.dialect.name == "sqlite" else cast
    return as_json(text, JSON)[path]


def is_among(
    connection: Connection, column: ColumnElement[Any], values: Sequence[str]
) -> ColumnElement[bool]:
    """IN, with one parameter however many values there are."""
    if len(values) == 1:
        return column == values[0]
    if connection.dialect.name == "sqlite":
        return column.in_(select(Column("value")).select_from(func.json_each(json.dumps(values))))
    return column == any_(literal(list(values), postgresql.ARRAY(column.type)))
