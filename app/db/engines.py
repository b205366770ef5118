"""Opens connections to SQLite and PostgreSQL, and refuses a database that cannot serve."""

import sqlite3
import time
from typing import Any

from pydantic_core import to_json
from sqlalchemy import Engine, create_engine, event, make_url
from sqlalchemy.exc import InvalidatePoolError

from millpool.domain.errors import MillpoolError

_BUSY_SECONDS = 60
_SECONDS_UNTIL_PING = 0.25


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


def wrong_encoding(encoding: str) -> MillpoolError:
    return MillpoolError(
        f"The database's encoding is {encoding}, and Millpool needs UTF8. "
        "Make one with `createdb --encoding UTF8 --template template0`.",
        code="unsupported_database",
    )


def postgresql_engine(url: str) -> Engine:
    defaults = {"connect_timeout": 3, "tcp_user_timeout": 15_000, "keepalives_idle": 15}
    stated = make_url(url).query
    arguments = {name: value for name, value in defaults.items() if name not in stated}
    engine = _engine(url, pool_timeout=10, connect_args=arguments)

    # Before SQLAlchemy's own first queries, which stumble over text that arrives as bytes.
    @event.listens_for(engine, "connect", insert=True)
    def inspect(connection: Any, _: Any) -> None:
        if connection.info.parameter_status("client_encoding") == "SQL_ASCII":
            connection.close()
            raise wrong_encoding("SQL_ASCII")
        # A prepared statement lives in one session, which a pooler does not keep for its client.
        # A pooler shows itself by the process id that it makes up for cancel requests.
        (process,) = connection.execute("SELECT pg_backend_pid()").fetchone()
        connection.rollback()
        if process != connection.info.backend_pid:
            connection.prepare_threshold = None

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _: Any) -> None:
        # In any other zone the last day of 9999 cannot be read back. PgBouncer carries it along.
        connection.execute("SET TIME ZONE 'UTC'")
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


def sqlite_engine(url: str) -> Engine:
    if sqlite3.sqlite_version_info < (3, 35):  # The first with RETURNING.
        raise MillpoolError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and Millpool needs 3.35 or later. "
            "Use a newer Python, or set MILLPOOL_DATABASE_URL to a PostgreSQL database.",
            code="unsupported_database",
        )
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
