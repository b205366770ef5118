"""Figures about jobs, from SQL, so that they cover every worker on every machine."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple, get_args

from sqlalchemy import func, or_, select

from app.db.database import shared_clock
from app.db.tables import allocations, webhook_messages
from app.services.transactions import Transaction
from millpool.messages.allocations import Status


class Spread(NamedTuple):
    """A histogram of one figure of all jobs."""

    at_most: list[int]  # How many values are at most each limit; last, how many there are.
    total: float


class Backlog(NamedTuple):
    """How long the oldest queued job has waited, and whether no runner takes it."""

    oldest_seconds: float
    is_stalled: bool


def backlog(tx: Transaction) -> Backlog:
    """A queue is stalled when a job waits in it, and yet no runner is at work or lately was."""
    jobs = allocations.c
    queued_at = func.coalesce(jobs.requeued_at, jobs.created_at)
    oldest = tx.connection.scalar(select(func.min(queued_at)).where(jobs.status == "queued"))
    if oldest is None:
        return Backlog(0.0, False)
    # A message that the broker lost is sent again after one lease, which is no stall.
    lately = tx.now - timedelta(seconds=1.5 * tx.settings.lease_seconds)
    is_at_work = or_(
        (jobs.status == "running") & (jobs.lease_until > shared_clock(tx.connection)),
        (jobs.finished_at > lately) & jobs.started_at.is_not(None),
    )
    is_stalled = oldest < lately and not tx.finds(select(jobs.id).where(is_at_work))
    return Backlog(max(0.0, (tx.now - oldest).total_seconds()), is_stalled)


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
