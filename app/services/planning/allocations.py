"""Allocation jobs as their owner sees them: request, follow, stop and cancel."""

import logging
from typing import Any

from sqlalchemy import func, select

from app.db import tables
from app.db.database import insert_if_new, part_of_json
from app.db.rows.planning import AllocationRow
from app.db.rows.pool import OrderRow
from app.db.tables import allocation_documents, allocations, lots
from app.services.paging import as_model, as_models, own_row, page_of
from app.services.planning import freezing
from app.services.transactions import Fields, Transaction, new_id
from app.services.webhooks import outbox
from app.wording import Job, Pool
from millpool.domain.errors import ConflictError, Fault, InvalidInputError, TooManyError
from millpool.domain.model.consistency import unknown
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.problem import MOST_RECORDS, Problem, Rules, default_start
from millpool.domain.wording import Record, word
from millpool.messages.allocations import (
    UNDER_WAY,
    Allocation,
    AllocationFilter,
    AllocationRequest,
    Status,
)
from millpool.messages.pages import Page

_log = logging.getLogger("millpool.job")


def request(tx: Transaction, wish: AllocationRequest) -> Allocation:
    """Freeze the pool and queue a job on it."""
    tx.caller.require()
    tx.lock_market()
    _require_room_in_queue(tx)
    start = wish.start or default_start(tx.now)
    chosen, freeze_hours = _chosen_orders(tx, wish), wish.freeze_hours if wish.replan else None
    problem, basis = freezing.freeze(tx, start, wish.rules, chosen, freeze_hours)
    job_id = wish.id or new_id("alc")
    job = {
        "id": job_id,
        "status": "queued",
        "options": wish.model_dump(mode="json", include=set(SolveOptions.model_fields)),
        "start": start,
        "created_at": tx.now,
        "orders": len(problem.orders),
        "accept": wish.accept or wish.accept_partial,
        "accept_partial": wish.accept_partial,
        "replan": wish.replan,
        "allow_past_start": wish.allow_past_start,
        "stop_requested": False,
    } | dict.fromkeys(("attempts", "iterations", "progress"), 0)
    if not insert_if_new(tx.connection, allocations, job):
        fault = Fault("id", "duplicate", Pool.DUPLICATE_ALLOCATION(id=wish.id))
        raise ConflictError(str(fault), [fault], code="duplicate")
    frozen = problem.as_document()
    tx.run(allocation_documents.insert().values(allocation=job_id, problem=frozen, basis=basis))
    tx.audit("created", "allocation", job_id)
    tx.has_errands = True
    _log.info("Job requested.", extra={"job_id": job_id})
    return get(tx, job_id)


def _require_room_in_queue(tx: Transaction) -> None:
    queued = tx.connection.scalar(select(func.count()).where(allocations.c.status == "queued"))
    if (queued or 0) >= tx.settings.max_queued_jobs:
        raise TooManyError(
            Job.QUEUE_FULL(most=tx.settings.max_queued_jobs),
            code="queue_full",
        )


def _chosen_orders(tx: Transaction, wish: AllocationRequest) -> list[OrderRow]:
    """The open ones. A replan has all the booked ones, so naming one is harmless."""
    orders, ids, allowed = tables.orders, wish.orders, ("open", "allocated")[: 1 + wish.replan]
    chosen = orders.c.status == "open" if ids is None else tx.is_among(orders.c.id, ids)
    query = orders.select().where(chosen).order_by(orders.c.seq)
    rows = tx.rows(query.limit(MOST_RECORDS["orders"] + 1))
    statuses = {row.id: row.status for row in rows}
    faults = [
        _not_to_plan(f"orders[{index}]", name, statuses.get(name))
        for index, name in enumerate(ids or ())
        if statuses.get(name) not in allowed
    ]
    if faults:
        raise InvalidInputError.of(faults)
    return [row for row in rows if row.status == "open"]


def _not_to_plan(path: str, name: str, status: str | None) -> Fault:
    if status is None:
        return unknown(path, "order", name)
    return Fault(path, "not_open", Pool.NOT_OPEN(record=Record.ORDER(id=name), status=word(status)))


def row_of(tx: Transaction, allocation_id: str, *, lock: bool = False) -> AllocationRow:
    return own_row(tx, allocations, "allocation", allocation_id, lock=lock)


def get(tx: Transaction, allocation_id: str) -> Allocation:
    return as_model(Allocation, row_of(tx, allocation_id))


def page(tx: Transaction, request: AllocationFilter) -> Page[Allocation]:
    return page_of(tx, allocations, request, as_models(Allocation))


def problem_json(tx: Transaction, allocation_id: str) -> str:
    row_of(tx, allocation_id)
    documents = allocation_documents.c
    query = select(documents.problem).where(documents.allocation == allocation_id)
    return str(tx.connection.scalar(query))


def problem(tx: Transaction, allocation_id: str) -> Problem:
    return Problem.model_validate_json(problem_json(tx, allocation_id))


def terms_of(tx: Transaction, allocation_id: str) -> Fields:
    """The fields of its request that only its problem keeps."""
    hours = _part_of_problem(tx, allocation_id, "booked", "freeze_hours")
    return {"rules": rules_of(tx, allocation_id)} | (
        {} if hours is None else {"freeze_hours": hours}
    )


def rules_of(tx: Transaction, allocation_id: str) -> Rules:
    return Rules.model_validate(_part_of_problem(tx, allocation_id, "rules"))


def _part_of_problem(tx: Transaction, allocation_id: str, *path: str) -> Any:
    part = part_of_json(tx.connection, allocation_documents.c.problem, *path)
    return tx.connection.scalar(
        select(part).where(allocation_documents.c.allocation == allocation_id)
    )


def booking_rules(tx: Transaction, order_id: str | None = None) -> Rules:
    """Those under which work was last booked: for this order, or for any."""
    query = select(lots.c.allocation).order_by(lots.c.seq.desc()).limit(1)
    last = tx.connection.scalar(query if order_id is None else query.filter_by(order=order_id))
    return Rules() if last is None else rules_of(tx, last)


def update(tx: Transaction, allocation_id: str, **values: object) -> None:
    tx.run(allocations.update().where(allocations.c.id == allocation_id).values(values))


def stop(tx: Transaction, allocation_id: str) -> Allocation:
    """Have the job finish now with its best plan."""
    if _is_under_way(tx, allocation_id, harmless="succeeded"):
        update(tx, allocation_id, stop_requested=True)
        tx.audit("stopped", "allocation", allocation_id)
    return get(tx, allocation_id)


def cancel(tx: Transaction, allocation_id: str) -> Allocation:
    """Drop the job. Its runner finds the claim gone, and writes nothing."""
    if _is_under_way(tx, allocation_id, harmless="cancelled"):
        end(tx, allocation_id, "cancelled")
    return get(tx, allocation_id)


def end(tx: Transaction, allocation_id: str, status: Status, **values: object) -> None:
    """The one place where a job ends. The caller holds its row."""
    update(
        tx, allocation_id, status=status, finished_at=tx.now, claim=None, lease_until=None, **values
    )
    tx.audit(status, "allocation", allocation_id)
    outbox.announce(tx, f"allocation.{status}", allocation_id)


def _is_under_way(tx: Transaction, allocation_id: str, harmless: Status) -> bool:
    status = row_of(tx, allocation_id, lock=True).status
    if status not in (*UNDER_WAY, harmless):
        raise ConflictError(Job.ENDED(status=word(status)), code="already_ended")
    return status in UNDER_WAY
