"""Connections and transactions, with the same guarantees on SQLite and PostgreSQL."""

import json
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from enum import IntEnum
from functools import cache
from typing import Any

from pydantic_core import to_json
from sqlalchemy import (
    Column,
    ColumnElement,
    Connection,
    Engine,
    Insert,
    Table,
    any_,
    create_engine,
    event,
    func,
    literal,
    make_url,
    select,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import InvalidatePoolError

_BUSY_SECONDS = 60
_SECONDS_UNTIL_PING = 0.25
_LOCK_SPACE = 0x4D504F4C  # "MPOL": keeps these locks apart from any other program's.


class Lock(IntEnum):
    SCHEMA = 1
    MARKET = 2
    KEYS = 3


class Database:
    def __init__(self, url: str) -> None:
        self.is_sqlite = make_url(url).get_backend_name() == "sqlite"
        self.engine = _sqlite_engine(url) if self.is_sqlite else _postgresql_engine(url)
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
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction that commits at the end of the block, or leaves nothing."""
        with self.engine.begin() as connection:
            if self.is_sqlite:
                # A reader that later turns writer fails at once; one that starts as a writer waits.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def close(self) -> None:
        self.engine.dispose()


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


def is_among(
    connection: Connection, column: ColumnElement[Any], values: Sequence[str]
) -> ColumnElement[bool]:
    """IN, with one parameter however many values there are."""
    if len(values) == 1:
        return column == values[0]
    if connection.dialect.name == "sqlite":
        return column.in_(select(Column("value")).select_from(func.json_each(json.dumps(values))))
    return column == any_(literal(list(values), postgresql.ARRAY(column.type)))


def _engine(url: str, **options: Any) -> Engine:
    return create_engine(
        url,
        # Parameters hold prices and key digests, which have no place in a log.
        hide_parameters=True,
        json_serializer=lambda value: to_json(value).decode(),
        pool_size=16,
        max_overflow=4,
        **options,
    )


def _postgresql_engine(url: str) -> Engine:
    defaults = {"connect_timeout": 3, "tcp_user_timeout": 15_000, "keepalives_idle": 15}
    stated = make_url(url).query
    arguments = {name: value for name, value in defaults.items() if name not in stated}
    engine = _engine(url, pool_timeout=10, connect_args=arguments)

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _: Any) -> None:
        # In any other zone the last day of 9999 cannot be read back.
        connection.execute("SET TIME ZONE 'UTC'")
        # A frozen process must not hold its locks for ever.
        connection.execute(f"SET idle_in_transaction_session_timeout = '{_BUSY_SECONDS // 2}s'")
        connection.commit()

    @event.listens_for(engine, "checkout")
    def ping_if_rested(connection: Any, record: Any, _: Any) -> None:
        """A restart of the server is noticed, and a busy connection is spared the round trip."""
        now = time.monotonic()
        last_used, record.info["used"] = record.info.get("used", now), now
        try:
            if now - last_used > _SECONDS_UNTIL_PING:
                engine.dialect.do_ping(connection)
        except engine.dialect.loaded_dbapi.Error as error:
            raise InvalidatePoolError from error

    return engine


def _sqlite_engine(url: str) -> Engine:
    # With no isolation level the driver starts no transactions, which leaves them to `Database`.
    arguments = {"timeout": _BUSY_SECONDS, "isolation_level": None}
    engine = _engine(url, pool_timeout=_BUSY_SECONDS, connect_args=arguments)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: Any) -> None:
        _switch_to_wal(connection)
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")

    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    """The switch does not wait on the busy timeout, so processes that start together retry."""
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
