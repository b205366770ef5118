"""Accepting a plan: all that it books and changes is stored in one transaction."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select

from app.db import tables
from app.db.database import Lock, allow_time_for, hold_lock
from app.services.callers import SYSTEM
from app.services.ledger import risks
from app.services.ledger.books import Book
from app.services.ledger.loading import load, rows_by_id
from app.services.ledger.markets import market_of
from app.services.planning import advice, allocations, jobs, plans
from app.services.planning.freezing import Basis
from app.services.planning.jobs import Claim
from app.services.pool import time_zones
from app.services.transactions import Transaction
from app.services.webhooks import outbox
from millpool.domain.advice import Advice
from millpool.domain.booked.acceptance import Decision, decide
from millpool.domain.booked.repricing import changed
from millpool.domain.errors import ConflictError, Fault, first_faults
from millpool.domain.market import Market
from millpool.domain.plan import Plan
from millpool.domain.problem import Problem
from millpool.messages.allocations import Allocation

_CAUSES_IN_A_SENTENCE = 3


def accept(
    tx: Transaction, allocation_id: str, *, allow_past_start: bool = False, partial: bool = False
) -> Allocation:
    """Every refusal comes before the first write, so a caller may catch it and go on."""
    tx.caller.require()
    hold_lock(tx.connection, Lock.MARKET)
    job = allocations.row_of(tx, allocation_id, lock=True)
    if job["accepted_at"] is None:
        plan = plans.get(tx, allocation_id)
        allow_time_for(tx.connection, job["orders"] + len(plan.lots))
        book, decision, basis = _judged(tx, allocation_id, plan)
        if decision.faults and not partial:
            raise _stale([fault for own in decision.faults.values() for fault in own])
        if job["start"] < tx.now and not allow_past_start:
            raise ConflictError(
                f"The plan's start, {time_zones.shown(tx, job['start'])}, has passed. "
                "Allocate again, or accept with allow_past_start.",
                code="start_passed",
            )
        _book(tx, book, allocation_id, plan, decision)
        _tell_the_unplaced(tx, plan, basis)
        advice.publish(tx, allocation_id)
    return allocations.get(tx, allocation_id)


class Standing(NamedTuple):
    """What accepting a plan would do now."""

    holding: int  # Of the orders that it books or changes.
    skipped: dict[str, list[Fault]]
    has_open_orders: bool


def standing(tx: Transaction, allocation_id: str) -> Standing:
    """It takes no lock and writes nothing, so it is a forecast: accepting judges again."""
    tx.caller.require()
    plan = plans.get(tx, allocation_id)
    _, decision, basis = _judged(tx, allocation_id, plan)
    touched = {*decision.new_orders, *(change.order for change in plan.changes)}
    return Standing(
        len(touched - decision.faults.keys()), dict(decision.faults), bool(basis["orders"])
    )


class _Judged(NamedTuple):
    book: Book
    decision: Decision
    basis: Basis


def _judged(tx: Transaction, allocation_id: str, plan: Plan) -> _Judged:
    then, basis = _frozen(tx, allocation_id, plan)
    book = _book_for(tx, then, len(plan.lots))
    gone = _gone(tx, book, then)
    return _Judged(book, decide(then, book.market, plan, f"{allocation_id}.", gone), basis)


def finish_job(
    tx: Transaction, held: Claim, plan: Plan, findings: Sequence[Advice] | None = None
) -> bool:
    """Write the plan, and book it if that was asked, provided that the claim still holds."""
    if not jobs.succeed(tx, held, plan):
        return False
    if findings is not None:
        advice.keep(tx, held.id, findings)
    job = allocations.row_of(tx, held.id)
    if job["accept"]:
        terms = {"allow_past_start": job["allow_past_start"], "partial": job["accept_partial"]}
        try:
            accept(tx, held.id, **terms)
        except ConflictError as error:
            allocations.update(tx, held.id, accept_error=error.detail)
    return True


def _frozen(tx: Transaction, allocation_id: str, plan: Plan) -> tuple[Market, Basis]:
    """The plan's problem, less all that it did not use, which may be most of a large one."""
    documents = tables.allocation_documents.c
    query = select(documents.basis, documents.problem).where(documents.allocation == allocation_id)
    basis, text = tx.connection.execute(query).one()
    if tx.caller is SYSTEM and "time_zone" in basis:  # A worker need not be told the zone.
        tx.settings = tx.settings.model_copy(update={"time_zone": basis["time_zone"]})
    problem: dict[str, Any] = json.loads(text)
    orders, offers = {lot.order for lot in plan.lots}, {lot.offer for lot in plan.lots}
    if "booked" in problem:
        offers = {offer["id"] for offer in problem["offers"]}
    quotes = problem.get("quotes", ())
    problem |= {
        "orders": [order for order in problem["orders"] if order["id"] in orders],
        "offers": [offer for offer in problem["offers"] if offer["id"] in offers],
        "quotes": [q for q in quotes if q["order"] in orders and q["offer"] in offers],
    }
    unused = dict.fromkeys(("distances", "supplier_distances", "booked_times"), ())
    return Market(Problem.model_validate(problem | unused)), basis


def _book_for(tx: Transaction, then: Market, lots: int) -> Book:
    start, shops = then.problem.start, {offer.supplier for offer in then.problem.offers}
    ledger = load(tx, shops, start, then.offers)
    allow_time_for(tx.connection, 2 * lots + len(ledger.rows))
    market = market_of(tx, ledger, start, then.orders, then.rules, 2 * lots)
    return Book(tx, ledger, market)


def _gone(tx: Transaction, book: Book, then: Market) -> dict[str, Fault]:
    columns = tables.orders.c["id", "status"]
    faults = []
    for kind, names, rows in (
        ("order", then.orders, rows_by_id(tx, tables.orders, then.orders, *columns)),
        ("offer", then.offers, book.ledger.offers),
    ):
        for name in names:
            status = rows[name]["status"] if name in rows else "removed"
            if status in ("allocated", "delivered"):
                faults.append(changed(kind, name, "has been booked by another plan", "booked"))
            elif status != "open":
                code = "removed" if status == "removed" else "changed"
                faults.append(changed(kind, name, f"has been {status}", code))
    return {fault.path: fault for fault in faults}


def _causes(faults: list[Fault]) -> str:
    more = len(faults) - _CAUSES_IN_A_SENTENCE
    causes = "; ".join(fault.message for fault in faults[:_CAUSES_IN_A_SENTENCE])
    return causes + (f" (and {more} more)" if more > 0 else "")


def _stale(found: list[Fault]) -> ConflictError:
    faults = first_faults(dict.fromkeys(found))
    remedy = "Allocate again, or accept with `partial` to book the orders that still hold."
    detail = f"Since the plan was made, {_causes(faults)}. {remedy}"
    return ConflictError(detail, faults, code="stale_plan")


def _book(tx: Transaction, book: Book, allocation_id: str, plan: Plan, decision: Decision) -> None:
    details = {
        name: change.detail
        for change in plan.changes
        for name in (change.id, f"{allocation_id}.{change.id}")
    }
    risks.set_status(tx, decision.new_orders, "allocated", allocation_id)
    book.save(decision.work, "A plan has been accepted.", details.get, allocation_id)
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
