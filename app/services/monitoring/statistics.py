"""Figures about jobs, from SQL, so that they cover every worker on every machine."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from sqlalchemy import func, select

from app.db.tables import allocations, webhook_messages
from app.services.transactions import Transaction
from millpool.messages.allocations import Status


class Spread(NamedTuple):
    at_most: list[int]  # How many values are at most each limit; last, how many there are.
    total: float


def jobs_by_status(tx: Transaction) -> dict[str, int]:
    query = select(allocations.c.status, func.count()).group_by(allocations.c.status)
    counted: dict[str, int] = dict(tx.connection.execute(query).all())
    return {status: counted.get(status, 0) for status in get_args(Status)}


def spread_of(tx: Transaction, name: str, limits: Sequence[float]) -> Spread:
    column = allocations.c[name]
    counts = [func.count().filter(column <= limit) for limit in limits]
    query = select(*counts, func.count(column), func.coalesce(func.sum(column), 0.0))
    *at_most, total = tx.connection.execute(query).one()
    return Spread(at_most, total)


def pending_messages(tx: Transaction) -> int:
    query = select(func.count()).where(webhook_messages.c.next_attempt_at.is_not(None))
    return tx.connection.scalar(query) or 0
