"""What needs the operator, or a customer, now."""

from datetime import timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, exists, func, select

from app.db.tables import allocations, orders, planned_lots
from app.services.ledger import risks
from app.services.monitoring import statistics
from app.services.paging import as_models
from app.services.planning import timetable
from app.services.pool import records
from app.services.pool.kinds import ORDER
from app.services.transactions import Transaction
from millpool.messages.allocations import UNDER_WAY, Allocation
from millpool.messages.pages import PageRequest
from millpool.messages.timetables import StoredTimetable

_MOST_SHOWN = 8
_MOST_PLANS = 5
# A plan that has waited longer than this is no longer a thing to do. It can still be accepted.
_PLAN_LIFE = timedelta(days=7)


class Group(NamedTuple):
    """How many orders are in one state, and those of them that are due soonest."""

    total: int
    first: list[Any]


class Orders(NamedTuple):
    """The orders that need a person, by their state."""

    at_risk: Group
    unplaced: Group
    new: Group


class Jobs(NamedTuple):
    """The jobs that the operator should know of."""

    to_accept: list[Allocation]
    under_way: list[Allocation]
    stalled_seconds: float | None
    failed: Allocation | None  # The last job, if it failed.
    timetable: StoredTimetable | None


def state_of_order(tx: Transaction, state: str) -> ColumnElement[bool] | None:
    """The states that an order's `status` does not tell apart."""
    is_open = orders.c.status == "open"
    return {
        "at_risk": risks.at_risk(tx.now),
        "unplaced": is_open & orders.c.unplaced.is_not(None),
        "new": is_open & orders.c.unplaced.is_(None),
    }.get(state)


def of_orders(tx: Transaction) -> Orders:
    """In each group, those that are due soonest."""

    def group(state: str) -> Group:
        is_in = [own for own in [state_of_order(tx, state)] if own is not None]
        is_in.append(tx.caller.own_rows(orders))
        soonest = select(orders.c.id).where(*is_in).order_by(orders.c.due).limit(_MOST_SHOWN)
        ids = list(tx.connection.scalars(soonest))
        first: list[Any] = records.page(tx, ORDER, PageRequest(), orders.c.id.in_(ids)).items
        total = tx.connection.scalar(select(func.count()).select_from(orders).where(*is_in))
        return Group(total or 0, sorted(first, key=lambda order: order.due))

    return Orders(*map(group, Orders._fields))


def of_jobs(tx: Transaction) -> Jobs:
    tx.caller.require()
    backlog, last = statistics.backlog(tx), _latest(tx)[:1]
    return Jobs(
        _to_accept(tx),
        _latest(tx, allocations.c.status.in_(UNDER_WAY)),
        backlog.oldest_seconds if backlog.is_stalled else None,
        next((job for job in last if job.status == "failed"), None),
        timetable.find(tx),
    )


def _to_accept(tx: Transaction) -> list[Allocation]:
    """A plan waits while it has open orders, and no other plan has booked any. A replan is about
    all the booked work, so it waits until a later plan is booked, or another replan is made."""
    jobs, later = allocations.c, allocations.alias()
    is_placed = planned_lots.c.allocation == jobs.id, planned_lots.c.order == orders.c.id
    has_open_orders = exists().where(*is_placed, orders.c.status == "open")
    is_taken = exists().where(*is_placed, orders.c.status.in_(("allocated", "delivered")))
    is_newer = (later.c.seq > jobs.seq) & (later.c.status == "succeeded")
    is_overtaken = exists().where(is_newer, later.c.replan | later.c.accepted_at.is_not(None))
    is_needed = exists().where(risks.at_risk(tx.now) | (orders.c.status == "open"))
    return _latest(
        tx,
        jobs.status == "succeeded",
        jobs.accepted_at.is_(None),
        jobs.finished_at > tx.now - _PLAN_LIFE,
        (has_open_orders & ~is_taken) | (jobs.replan & is_needed & ~is_overtaken),
    )


def _latest(tx: Transaction, *conditions: ColumnElement[bool]) -> list[Allocation]:
    query = allocations.select().where(*conditions).order_by(allocations.c.seq.desc())
    return as_models(Allocation)(tx, tx.rows(query.limit(_MOST_PLANS)))
