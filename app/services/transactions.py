"""What every use case is given: a transaction, its caller, the time and the settings."""

import secrets
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, Executable, Select, func, select

from app.db import tables
from app.db.database import Database, Lock, hold_lock, is_among
from app.db.typed_tables import RowQuery, RowT
from app.services.callers import SYSTEM, Caller
from app.services.fair_share import RoundRobin, Slots
from app.services.rate_limit import RateLimit
from app.settings import Settings
from app.wording import Server

Fields = dict[str, Any]

_AUDIT = tables.audit_entries.insert().inline()
_HISTORY = tables.history_entries.insert().inline()


@dataclass
class Transaction:
    """One caller's open transaction, with the entries that are written when it commits."""

    connection: Connection
    caller: Caller
    settings: Settings
    now: datetime
    audit_entries: list[dict[str, Any]] = field(default_factory=list)
    history_entries: list[dict[str, Any]] = field(default_factory=list)
    has_errands: bool = False

    def rows(self, query: RowQuery[RowT]) -> list[RowT]:
        return [query.row_type(*values) for values in self.connection.execute(query).all()]

    def row(self, query: RowQuery[RowT]) -> RowT | None:
        values = self.connection.execute(query).first()
        return None if values is None else query.row_type(*values)

    def joined_rows(
        self, query: RowQuery[RowT], column: ColumnElement[Any]
    ) -> list[tuple[RowT, Any]]:
        """Each row, with one more value from a table that the query joins."""
        found = self.connection.execute(query.add_columns(column)).all()
        return [(query.row_type(*values), more) for *values, more in found]

    def finds(self, query: Select[*tuple[Any, ...]]) -> bool:
        return self.connection.execute(query.limit(1)).first() is not None

    def count(self, query: Select[*tuple[Any, ...]]) -> int:
        return self.connection.scalar(select(func.count()).select_from(query.subquery())) or 0

    def run(self, statement: Executable, rows: list[dict[str, Any]] | None = None) -> int:
        """Run a statement, once or for each of `rows`; return how many rows it changed."""
        return 0 if rows == [] else self.connection.execute(statement, rows).rowcount

    def is_among(self, column: ColumnElement[Any], values: Iterable[str]) -> ColumnElement[bool]:
        return is_among(self.connection, column, list(values))

    def lock_market(self, *, shared: bool = False) -> None:
        hold_lock(self.connection, Lock.MARKET, shared=shared)

    def audit(self, action: str, kind: str, record: str, **changes: Any) -> None:
        """Note a change. The entry is committed with it, or not at all."""
        who = {"key": self.caller.key, "role": self.caller.role, "party": self.caller.party}
        what = {"action": action, "kind": kind, "record": record, "changes": changes}
        self.audit_entries.append({"at": self.now} | who | what)


class Service:
    """A deployment's database and settings."""

    def __init__(
        self, settings: Settings, clock: Callable[[], datetime] = lambda: datetime.now(UTC)
    ) -> None:
        self.settings, self.clock = settings, clock
        self.database = Database(settings.database_url)
        self.rate_limit = RateLimit(settings.requests_per_minute)
        # Each estimate holds one of the 40 threads that answer requests.
        self.estimates = Slots(Server.ESTIMATES(), each=24, in_all=32)
        self.processor = RoundRobin()
        # Parsed, a body takes many times its size in memory.
        self.large_bodies = Slots(Server.LARGE_UPLOADS(), each=2, in_all=3)
        # Set after a commit that leaves something to send, so that it does not wait for a sweep.
        self.errands = threading.Event()

    @contextmanager
    def reading(self, caller: Caller = SYSTEM) -> Iterator[Transaction]:
        with self.database.reading() as connection:
            yield Transaction(connection, caller, self.settings, self.clock())

    @contextmanager
    def writing(self, caller: Caller = SYSTEM) -> Iterator[Transaction]:
        with self.database.writing() as connection:
            tx = Transaction(connection, caller, self.settings, self.clock())
            yield tx
            tx.run(_AUDIT, tx.audit_entries)
            tx.run(_HISTORY, tx.history_entries)
        if tx.has_errands:
            self.errands.set()


def new_id(prefix: str) -> str:
    """Unguessable, and rising with time so that new ids stay together in an index."""
    return f"{prefix}_{int(time.time()):08x}{secrets.token_hex(7)}"
