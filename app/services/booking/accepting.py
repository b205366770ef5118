"""Accepting a plan: its hours, machine time and truck time are booked in one transaction."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import bindparam, select

from app.db import tables
from app.db.database import Lock, allow_time_for, hold_lock, is_among
from app.services.booking import staleness
from app.services.booking.staleness import Current, Frozen
from app.services.paging import as_model
from app.services.planning import allocations, jobs, plans
from app.services.planning.jobs import Claim
from app.services.pool import time_zones
from app.services.transactions import Row, Transaction
from app.services.webhooks import outbox
from millpool.domain.calendars import Period, without
from millpool.domain.cargo import stays_of
from millpool.domain.errors import ConflictError
from millpool.domain.plan import Lot, Plan, Trip
from millpool.domain.units import END_OF_TIME, from_ticks, to_ticks
from millpool.messages.allocations import Allocation

_CAUSES_IN_A_SENTENCE = 3


def accept(tx: Transaction, allocation_id: str, *, allow_past_start: bool = False) -> Allocation:
    """Every refusal comes before the first write, so a caller may catch it and go on."""
    tx.caller.require()
    hold_lock(tx.connection, Lock.MARKET)
    job = allocations.row_of(tx, allocation_id, lock=True)
    if job["accepted_at"] is None:
        plans.require_plan(job)
        lots = plans.planned_rows(tx, tables.planned_lots, allocation_id)
        deliveries = plans.planned_rows(tx, tables.planned_deliveries, allocation_id)
        transfers = plans.planned_rows(tx, tables.planned_transfers, allocation_id)
        current = staleness.current_rows(tx, lots, deliveries)
        allow_time_for(tx.connection, job["orders"] + len(lots))
        frozen = staleness.frozen_terms(tx, allocation_id, current)
        _require_fresh(tx, frozen, current, lots, [*deliveries, *transfers])
        if job["start"] < tx.now and not allow_past_start:
            raise ConflictError(
                f"The plan's start, {time_zones.shown(tx, job['start'])}, has passed. "
                "Allocate again, or accept with allow_past_start.",
                code="start_passed",
            )
        tx.run(tables.deliveries.insert(), list(map(_booked_trip, deliveries)))
        tx.run(tables.transfers.insert(), list(map(_booked_trip, transfers)))
        _book_lots(tx, job, lots, current, frozen)
        _mark_pool(tx, allocation_id, lots, current)
        _tell_the_unplaced(tx, allocation_id, frozen)
        allocations.update(tx, allocation_id, accepted_at=tx.now, accept_error=None)
        tx.audit("accepted", "allocation", allocation_id)
        outbox.announce(tx, "allocation.accepted", allocation_id)
    return allocations.get(tx, allocation_id)


def finish_job(tx: Transaction, held: Claim, plan: Plan) -> bool:
    """Write the plan, and book it if that was asked, provided that the claim still holds."""
    if not jobs.succeed(tx, held, plan):
        return False
    job = allocations.row_of(tx, held.id)
    if job["accept"]:
        try:
            accept(tx, held.id, allow_past_start=job["allow_past_start"])
        except ConflictError as error:
            allocations.update(tx, held.id, accept_error=error.detail)
    return True


def _require_fresh(
    tx: Transaction, frozen: Frozen, current: Current, lots: Sequence[Row], trips: Sequence[Row]
) -> None:
    faults = [
        *staleness.changed_records(frozen.basis, current, lots),
        *staleness.changed_zones(tx, frozen, current),
        *staleness.changed_docks(tx, frozen, current),
        *staleness.changed_quotes(tx, frozen, lots),
        *staleness.changed_distances(tx, frozen.rules, current, trips),
    ]
    if faults:
        causes = "; ".join(fault.message for fault in faults[:_CAUSES_IN_A_SENTENCE])
        more = len(faults) - _CAUSES_IN_A_SENTENCE
        causes += f" (and {more} more)" if more > 0 else ""
        detail = f"Since the plan was made, {causes}. Allocate again."
        raise ConflictError(detail, faults, code="stale_plan")


def _as_booked(row: Row) -> dict[str, Any]:
    """A plan's ids are its own, so booked work carries the allocation's id in front."""
    booked = {**row, "id": f"{row['allocation']}.{row['id']}", "status": "booked"}
    del booked["seq"]
    return booked


def _booked_trip(row: Row) -> dict[str, Any]:
    back = as_model(Trip, row, lots=()).back_ticks
    return _as_booked(row) | {"truck_back": from_ticks(back)}


def _book_lots(
    tx: Transaction, job: Row, lots: Sequence[Row], current: Current, frozen: Frozen
) -> None:
    """A lot holds only time that its plan was given: what it paused for may be free by now."""
    always = [(to_ticks(job["start"]), END_OF_TIME)]
    pauses = {
        name: [] if offer.windows is None else without(always, (w.period for w in offer.windows))
        for name, offer in frozen.offers.items()
    }
    planned = [as_model(Lot, row) for row in lots]
    stays, spans, rows = stays_of(planned), _held_spans(planned), []
    for lot, row in zip(planned, lots, strict=True):
        order = current["orders"][lot.order]
        trips = {"delivery": lot.delivery, "transfer": lot.transfer} | stays[lot.id]._asdict()
        rows.append(
            _as_booked(row)
            | {field: name and f"{job['id']}.{name}" for field, name in trips.items()}
            | {
                "customer": order["customer"],
                "resource_type": (order["steps"] or [order])[lot.step - 1]["resource_type"],
                "periods": without([spans[lot.id]], pauses[lot.offer]),
            }
        )
    tx.run(tables.lots.insert(), rows)


def _held_spans(lots: Sequence[Lot]) -> dict[str, Period]:
    """A machine that waits for the next lot of a run stays set up, so that time is held too."""
    spans, free = {}, dict[str, int]()
    for lot in sorted(lots, key=lambda lot: lot.start):
        start = free[lot.offer] if lot.continues else to_ticks(lot.start)
        free[lot.offer] = to_ticks(lot.finish)
        spans[lot.id] = start, free[lot.offer]
    return spans


def _mark_pool(tx: Transaction, allocation_id: str, lots: Sequence[Row], current: Current) -> None:
    add_booked_hours(tx, lots, 1)
    for table in (tables.offers, tables.suppliers):
        is_used = is_among(tx.connection, table.c.id, list(current[table.name]))
        tx.run(table.update().where(is_used).values(bookings=table.c.bookings + 1))
    set_order_status(tx, list(current["orders"]), "allocated", allocation=allocation_id)


def _tell_the_unplaced(tx: Transaction, allocation_id: str, frozen: Frozen) -> None:
    """This is news of an order and no change to it, so other plans for it stay fresh."""
    documents, orders = tables.allocation_documents.c, tables.orders
    query = select(documents.summary).where(documents.allocation == allocation_id)
    summary = tx.connection.execute(query).scalar_one()
    rows = [
        {"was": state[0], "at_version": state[1], "unplaced": entry}
        for entry in summary["unplaced"]
        for state in [frozen.basis["orders"][entry["order"]]]
    ]
    is_as_planned = orders.c.seq == bindparam("was"), orders.c.version == bindparam("at_version")
    tx.run(orders.update().where(*is_as_planned), rows)


def add_booked_hours(tx: Transaction, lots: Sequence[Row], sign: int) -> None:
    """Summed here and not in SQL, where SQLite would add them as floats."""
    offers = tables.offers
    hours: dict[str, Decimal] = defaultdict(Decimal)
    for lot in lots:
        hours[lot["offer"]] += sign * lot["machine_hours"]
    query = select(offers.c.id, offers.c.booked_hours)
    rows = tx.rows(query.where(is_among(tx.connection, offers.c.id, list(hours))))
    totals = [{"offer": r["id"], "booked_hours": r["booked_hours"] + hours[r["id"]]} for r in rows]
    tx.run(offers.update().where(offers.c.id == bindparam("offer")), totals)


def set_order_status(tx: Transaction, ids: list[str], status: str, **context: str) -> None:
    orders = tables.orders
    update = orders.update().where(is_among(tx.connection, orders.c.id, ids))
    stamps = {"version": orders.c.version + 1, "updated_at": tx.now}
    tx.run(update.values(status=status, unplaced=None, **stamps))
    for order in ids:
        tx.audit(status, "order", order, **context)
