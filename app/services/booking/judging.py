"""Whether a plan still holds against today's records and bookings."""

import json
from typing import Any, NamedTuple

from sqlalchemy import func, or_, select

from app.db import tables
from app.db.database import allow_time_for
from app.services.callers import SYSTEM
from app.services.ledger.books import Book
from app.services.ledger.loading import load
from app.services.ledger.markets import market_of
from app.services.planning.freezing import Basis
from app.services.transactions import Transaction
from millpool.domain.booked.accepting.decision import Decision, decide
from millpool.domain.booked.accepting.stale import changed
from millpool.domain.errors import Fault
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.rules.market import Market
from millpool.domain.wording import Stale, word


class Judgement(NamedTuple):
    """What today's market makes of a plan, with all that is needed to book it."""

    book: Book
    decision: Decision
    basis: Basis
    then: Market


class Standing(NamedTuple):
    """What accepting a plan would do now."""

    holding: int  # Of the orders that it books or changes.
    skipped: dict[str, list[Fault]]
    has_open_orders: bool


def judged(tx: Transaction, allocation_id: str, plan: Plan) -> Judgement:
    then, basis = _frozen(tx, allocation_id, plan)
    book = _book_for(tx, then, len(plan.lots))
    gone = _gone(tx, book, then)
    return Judgement(book, decide(then, book.market, plan, f"{allocation_id}.", gone), basis, then)


def standing(tx: Transaction, allocation_id: str, plan: Plan, *, is_sure: bool = False) -> Standing:
    """It takes no lock and writes nothing, so it is a forecast: accepting judges again.

    With `is_sure`, the plan is taken to hold.
    """
    tx.caller.require()
    if is_sure:
        query = select(tables.allocation_documents.c.basis).filter_by(allocation=allocation_id)
        basis, faults = tx.connection.execute(query).scalar_one(), {}
    else:
        judgement = judged(tx, allocation_id, plan)
        basis, faults = judgement.basis, dict(judgement.decision.faults)
    were_open = basis["orders"]
    touched = {order.order for order in plan.orders if order.order in were_open}
    touched |= {change.order for change in plan.changes}
    return Standing(len(touched - faults.keys()), faults, bool(were_open))


def is_untouched(tx: Transaction, allocation_id: str) -> bool:
    """By the audit trail, nothing since the freeze could have harmed the plan.

    Freezing holds the market lock alone, so each change has its entry before that one, or after.
    A first stated distance has no entry, so where one makes a trip dearer, only judging finds it.
    """
    entries = tables.audit_entries.c
    is_freeze = entries.kind == "allocation", entries.record == allocation_id
    freeze = select(func.max(entries.seq)).where(*is_freeze, entries.action == "created")
    is_harmless = or_(
        entries.kind.in_(("key", "webhook")),
        (entries.kind == "allocation") & (entries.action != "accepted"),
        entries.kind.in_(("order", "offer")) & (entries.action == "created"),
    )
    since = entries.seq > (tx.connection.scalar(freeze) or 0)
    return not tx.finds(select(entries.seq).where(since, ~is_harmless))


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
    allow_time_for(tx.connection, 2 * lots + ledger.size)
    market = market_of(tx, ledger, start, then.orders, then.rules, 2 * lots)
    return Book(tx, ledger, market)


def _gone(tx: Transaction, book: Book, then: Market) -> dict[str, Fault]:
    orders = tables.orders.c
    is_used = tx.is_among(orders.id, then.orders)
    of_orders = dict(tx.connection.execute(select(orders.id, orders.status).where(is_used)).all())
    of_offers = {name: row.status for name, row in book.ledger.offers.items()}
    faults = []
    for kind, names, statuses in (
        ("order", then.orders, of_orders),
        ("offer", then.offers, of_offers),
    ):
        for name in names:
            status = statuses.get(name, "removed")
            if status in ("allocated", "delivered"):
                faults.append(changed(kind, name, Stale.BOOKED(), "booked"))
            elif status != "open":
                code = "removed" if status == "removed" else "changed"
                faults.append(changed(kind, name, Stale.ENDED(status=word(status)), code))
    return {fault.path: fault for fault in faults}
