"""Rounds on a timetable. Of any number of servers, one starts each round."""

from datetime import timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.db.database import upsert_into
from app.db.tables import allocations as jobs
from app.db.tables import orders, timetables
from app.services.ledger import risks
from app.services.paging import as_model
from app.services.planning import allocations
from app.services.transactions import Fields, Transaction
from millpool.domain.errors import MillpoolError
from millpool.domain.model.problem import default_start
from millpool.messages.allocations import UNDER_WAY, AllocationRequest
from millpool.messages.timetables import StoredTimetable, Timetable


def find(tx: Transaction) -> StoredTimetable | None:
    tx.caller.require()
    row = tx.row(timetables.select())
    return None if row is None else as_model(StoredTimetable, row, **row.terms)


def get(tx: Transaction) -> StoredTimetable:
    """With none, an empty one."""
    return find(tx) or as_model(StoredTimetable, dict.fromkeys(timetables.c.keys()), times=())


def put(tx: Transaction, terms: Timetable) -> StoredTimetable:
    tx.caller.require()
    tx.lock_market(shared=True)
    row = {"terms": _document(terms), "last_error": None} | _next_turn(tx, terms)
    insert = upsert_into(tx.connection, timetables).values(id=1, **row)
    tx.run(insert.on_conflict_do_update(index_elements=["id"], set_=row))
    tx.audit("changed timetable", "allocation", "timetable", after=row["terms"])
    return get(tx)


def _document(terms: Timetable) -> Fields:
    """Rules that are not stated stay so, since the deployment's road factor then holds."""
    rules = terms.rules.model_dump(mode="json", exclude_unset=True)
    return terms.model_dump(mode="json") | {"rules": rules}


def remove(tx: Transaction) -> None:
    tx.caller.require()
    tx.lock_market(shared=True)
    if tx.run(timetables.delete()):
        tx.audit("removed timetable", "allocation", "timetable")


def is_due(tx: Transaction) -> bool:
    return tx.finds(select(timetables.c.id).where(timetables.c.next_at <= tx.now))


def start_due_round(tx: Transaction) -> None:
    """All the rounds that were missed while no server ran come to one."""
    tx.lock_market()
    if is_due(tx):
        terms = get(tx)
        turn = {"last_at": tx.now, "last_skip": None, "last_error": None} | _turn(tx, terms)
        tx.run(timetables.update().values(turn | _next_turn(tx, terms)))


def _next_turn(tx: Transaction, terms: Timetable) -> Fields:
    return {"next_at": terms.next_after(tx.now, ZoneInfo(tx.settings.time_zone))}


def _turn(tx: Transaction, terms: StoredTimetable) -> Fields:
    is_last_one = jobs.c.id == terms.last_allocation, jobs.c.status.in_(UNDER_WAY)
    if tx.finds(select(jobs.c.id).where(*is_last_one)):
        return {"last_skip": "under_way"}
    is_wanted = orders.c.status == "open"
    is_wanted = is_wanted | risks.at_risk(tx.now) if terms.replan else is_wanted
    if not tx.finds(select(orders.c.id).where(is_wanted)):
        return {"last_skip": "nothing_to_plan"}
    wish = AllocationRequest(
        start=default_start(tx.now + timedelta(hours=terms.lead_hours - 1)),
        rules=terms.rules,
        time_limit_seconds=terms.time_limit_seconds,
        replan=terms.replan,
        accept_partial=terms.accept,
    )
    try:
        return {"last_allocation": allocations.request(tx, wish).id}
    except MillpoolError as error:
        return {"last_error": error.detail}
