"""Accepting a plan: all that it books and changes is stored in one transaction."""

from collections.abc import Sequence

from sqlalchemy import bindparam

from app.db import tables
from app.db.database import allow_time_for
from app.services.booking.judging import judged
from app.services.ledger import risks
from app.services.ledger.books import Book
from app.services.planning import advice, allocations, jobs, plans
from app.services.planning.freezing import Basis
from app.services.planning.jobs import Claim
from app.services.pool import time_zones
from app.services.transactions import Transaction
from app.services.webhooks import outbox
from app.wording import Event, Job
from millpool.domain.booked.accepting.decision import Decision
from millpool.domain.booked.changing.differences import detail_of
from millpool.domain.errors import ConflictError, Fault, first_faults
from millpool.domain.model.advice import Advice
from millpool.domain.model.plan import Plan
from millpool.domain.wording import Joint
from millpool.messages.allocations import Allocation

_CAUSES_IN_A_SENTENCE = 3


def accept(
    tx: Transaction, allocation_id: str, *, allow_past_start: bool = False, partial: bool = False
) -> Allocation:
    """Every refusal comes before the first write, so a caller may catch it and go on."""
    tx.caller.require()
    tx.lock_market()
    job = allocations.row_of(tx, allocation_id, lock=True)
    if job.accepted_at is None:
        plan = plans.get(tx, allocation_id)
        allow_time_for(tx.connection, job.orders + len(plan.lots))
        book, decision, basis, then = judged(tx, allocation_id, plan)
        if decision.faults and not partial:
            raise _stale([fault for own in decision.faults.values() for fault in own])
        if job.start < tx.now and not allow_past_start:
            raise ConflictError(
                Job.START_PASSED(time=time_zones.local(tx, job.start)),
                code="start_passed",
            )
        _book(tx, book, allocation_id, plan, decision)
        _tell_the_unplaced(tx, plan, basis)
        skipped = (then.orders[name] for name in decision.faults if name in then.orders)
        advice.publish(
            tx, allocation_id, {op.key for own in skipped for op in then.operations(own)}
        )
    return allocations.get(tx, allocation_id)


def finish_job(
    tx: Transaction, held: Claim, plan: Plan, findings: Sequence[Advice] | None = None
) -> bool:
    """Write the plan, and book it if that was asked, provided that the claim still holds."""
    if not jobs.succeed(tx, held, plan):
        return False
    if findings is not None:
        advice.keep(tx, held.id, findings)
    job = allocations.row_of(tx, held.id)
    if job.accept:
        terms = {"allow_past_start": job.allow_past_start, "partial": job.accept_partial}
        try:
            accept(tx, held.id, **terms)
        except ConflictError as error:
            allocations.update(tx, held.id, accept_error=error.detail)
    return True


def _causes(faults: list[Fault]) -> str:
    more = len(faults) - _CAUSES_IN_A_SENTENCE
    causes = Joint.CLAUSES.joining([fault.message for fault in faults[:_CAUSES_IN_A_SENTENCE]])
    return Joint.AND_MORE(words=causes, count=more) if more > 0 else causes


def _stale(found: list[Fault]) -> ConflictError:
    faults = first_faults(dict.fromkeys(found))
    return ConflictError(Job.STALE(causes=_causes(faults)), faults, code="stale_plan")


def _book(tx: Transaction, book: Book, allocation_id: str, plan: Plan, decision: Decision) -> None:
    details = {
        name: detail_of(change)
        for change in plan.changes
        for name in (change.id, f"{allocation_id}.{change.id}")
    }
    risks.set_status(tx, decision.new_orders, "allocated", allocation_id)
    book.save(decision.work, Event.ACCEPTED(), details.get, allocation_id)
    skipped = [
        {"order": order, "code": faults[0].code, "detail": _causes(faults)}
        for order, faults in decision.faults.items()
    ]
    allocations.update(tx, allocation_id, accepted_at=tx.now, accept_error=None, skipped=skipped)
    tx.audit("accepted", "allocation", allocation_id)
    outbox.announce(tx, "allocation.accepted", allocation_id)


def _tell_the_unplaced(tx: Transaction, plan: Plan, basis: Basis) -> None:
    """This is news of an order and no change to it, so its version stays."""
    orders = tables.orders
    rows = [
        {"was": state[0], "at_version": state[1], "unplaced": entry.model_dump(mode="json")}
        for entry in plan.unplaced
        for state in [basis["orders"][entry.order]]
    ]
    is_as_planned = orders.c.seq == bindparam("was"), orders.c.version == bindparam("at_version")
    tx.run(orders.update().where(*is_as_planned), rows)
