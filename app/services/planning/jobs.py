"""Allocation jobs as runners and the sweeper see them. SQL alone says who holds a job."""

import secrets
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import ColumnElement, or_, select

from app.db.database import shared_clock
from app.db.rows.planning import AllocationRow
from app.db.tables import allocations as jobs
from app.services.planning import allocations, plans
from app.services.transactions import Transaction
from app.wording import Job
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.plan import Plan
from millpool.messages.allocations import UNDER_WAY


class Claim(NamedTuple):
    """One runner's hold on a job, which ends when another token takes its place."""

    id: str
    token: str
    options: SolveOptions


def next_queued(tx: Transaction) -> str | None:
    query = select(jobs.c.id).where(jobs.c.status == "queued").order_by(jobs.c.seq).limit(1)
    return tx.connection.scalar(query)


def claim(tx: Transaction, allocation_id: str) -> Claim | None:
    """Take a queued job. Of any number of runners that try, one gets it."""
    token = secrets.token_hex(16)
    update = jobs.update().where(jobs.c.id == allocation_id, jobs.c.status == "queued")
    update = update.values(
        status="running", claim=token, attempts=jobs.c.attempts + 1, started_at=tx.now, **_lease(tx)
    )
    options = tx.connection.scalar(update.returning(jobs.c.options))
    return None if options is None else Claim(allocation_id, token, SolveOptions(**options))


def _lease(tx: Transaction) -> dict[str, object]:
    return {
        "lease_until": shared_clock(tx.connection) + timedelta(seconds=tx.settings.lease_seconds)
    }


def _is_held(held: Claim) -> ColumnElement[bool]:
    return (jobs.c.id == held.id) & (jobs.c.claim == held.token)


def renew(
    tx: Transaction,
    held: Claim,
    progress: float,
    iterations: int,
    best_cost: Decimal | None,
    orders_placed: int | None,
) -> bool | None:
    """Extend the lease. Return whether a stop is requested, or None if the claim is gone."""
    update = jobs.update().where(_is_held(held))
    update = update.values(
        progress=progress,
        iterations=iterations,
        best_cost=best_cost,
        orders_placed=orders_placed,
        **_lease(tx),
    )
    is_stopped: bool | None = tx.connection.scalar(update.returning(jobs.c.stop_requested))
    return is_stopped


def _held_row(tx: Transaction, held: Claim) -> AllocationRow | None:
    return tx.row(jobs.select().where(_is_held(held)).with_for_update(key_share=True))


def succeed(tx: Transaction, held: Claim, plan: Plan) -> bool:
    """Write the plan, provided that the claim still holds."""
    # Always before a job's row, as in accepting: locks taken in one order cannot deadlock.
    tx.lock_market()
    if _held_row(tx, held) is None:
        return False
    plans.store(tx, held.id, plan)
    allocations.end(
        tx,
        held.id,
        "succeeded",
        progress=1.0,
        iterations=plan.solver.iterations,
        best_cost=plan.cost.total,
        gap=plan.gap,
        seconds=plan.solver.seconds,
        orders_placed=len(plan.orders),
    )
    return True


def fail(tx: Transaction, held: Claim, cause: str) -> None:
    if _held_row(tx, held) is not None:
        allocations.end(tx, held.id, "failed", error=cause)


def _queued_again(tx: Transaction) -> dict[str, object]:
    cleared = dict.fromkeys(("claim", "lease_until", "sent_at", "best_cost", "orders_placed"))
    return {"status": "queued", "requeued_at": tx.now, "progress": 0, "iterations": 0} | cleared


def release(tx: Transaction, held: Claim) -> bool:
    """Hand a job back, if it is still held. That is no fault of its own, so it costs no attempt."""
    update = jobs.update().where(_is_held(held))
    return bool(tx.run(update.values(attempts=jobs.c.attempts - 1, **_queued_again(tx))))


def refund_attempt(tx: Transaction, allocation_id: str) -> None:
    """For a runner that was well, and lost the job only because it could not reach the database."""
    is_open = (jobs.c.id == allocation_id, jobs.c.status.in_(UNDER_WAY), jobs.c.attempts > 0)
    tx.run(jobs.update().where(*is_open).values(attempts=jobs.c.attempts - 1))


def recover_lost(tx: Transaction) -> list[str]:
    """Queue again, or give up on, each job whose runner has gone silent."""
    is_lost = (jobs.c.status == "running", jobs.c.lease_until < shared_clock(tx.connection))
    lost = tx.rows(jobs.select().where(*is_lost).with_for_update(key_share=True, skip_locked=True))
    for job in lost:
        if job.attempts < tx.settings.max_attempts:
            allocations.update(tx, job.id, **_queued_again(tx))
        else:
            cause = Job.RUNNERS_DIED(attempts=job.attempts)
            allocations.end(tx, job.id, "failed", error=cause)
    return [job.id for job in lost]


def unsent(tx: Transaction) -> list[str]:
    """The queued jobs that the broker never got, or has had for a whole lease and may have lost."""
    long_ago = tx.now - timedelta(seconds=tx.settings.lease_seconds)
    is_due = or_(jobs.c.sent_at.is_(None), jobs.c.sent_at < long_ago)
    query = select(jobs.c.id).where(jobs.c.status == "queued", is_due).order_by(jobs.c.seq)
    return list(tx.connection.scalars(query))


def mark_sent(tx: Transaction, allocation_id: str) -> None:
    is_waiting = (jobs.c.id == allocation_id, jobs.c.status == "queued")
    tx.run(jobs.update().where(*is_waiting).values(sent_at=tx.now))
