"""Reads the booked work of some shops, with all the work that it can hold up."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Subquery, Table, func, select

from app.db import tables
from app.db.database import allow_time_for, is_among
from app.db.tables import deliveries, lots, offers, orders, outages, transfers
from app.services.paging import as_model
from app.services.transactions import Row, Transaction
from millpool.domain.booked.state.records import holds_of, windows_of
from millpool.domain.model.booked_work import (
    BarredMachine,
    BookedWork,
    HeldLot,
    HeldTrip,
    Outage,
    PastCalendar,
    PastWork,
)
from millpool.domain.model.problem import BookedTrip
from millpool.domain.periods import without
from millpool.domain.units import to_ticks

_LOT_FIELDS = [name for name in HeldLot.model_fields if name in lots.c]
_IS_LIVE = orders.c.status == "allocated", lots.c.status != "cancelled"
_ORDER_TERMS = orders.c["id", "steps", "wait_hours", "setup_hours"]


@dataclass
class Ledger:
    """The work of orders that are booked and not delivered, and the rows that it came from."""

    booked: BookedWork
    away: tuple[BookedTrip, ...]  # The trucks' other trips.
    rows: dict[str, Row]  # Of lots and trips.
    offers: dict[str, Row]  # Every one that `booked` names.


def load(
    tx: Transaction, shops: Collection[str] | None, since: datetime, offer_ids: Iterable[str] = ()
) -> Ledger:
    """With no `shops`, all of it. Facts are read as far back as `since`, or its first lot."""
    names, shops = _linked(tx, shops)
    is_theirs = is_among(tx.connection, lots.c.order, names)
    lot_rows = tx.rows(
        select(lots).where(is_theirs, lots.c.status != "cancelled").order_by(lots.c.seq)
    )
    allow_time_for(tx.connection, len(lot_rows))
    terms = rows_by_id(tx, orders, names, *_ORDER_TERMS)
    machines = rows_by_id(tx, offers, {*offer_ids, *(row["offer"] for row in lot_rows)})
    trip_rows = _trips_of(tx, lot_rows)
    first = min([since, *(row["start"] for row in lot_rows)])
    booked = BookedWork.model_construct(
        lots=tuple(_lot(row, terms[row["order"]], machines[row["offer"]]) for row in lot_rows),
        trips=tuple(map(_trip, trip_rows)),
        outages=tuple(as_model(Outage, row) for row in _outages_of(tx, list(machines), first)),
        barred=tuple(entry for entry in _barred(tx, is_theirs) if entry.offer in machines),
        past_work=tuple(_past_work(tx, list(machines), since)),
        past_calendars=tuple(filter(None, map(past_calendar_of, machines.values()))),
    )
    rows = {row["id"]: row for row in (*lot_rows, *trip_rows)}
    return Ledger(booked, tuple(_away(tx, shops, since, rows)), rows, machines)


def _linked(tx: Transaction, shops: Collection[str] | None) -> tuple[list[str], set[str] | None]:
    """Shops that share an order can hold each other up, and so are read together."""
    pairs = select(lots.c.order, lots.c.supplier).join(orders).where(*_IS_LIVE).distinct()
    orders_at, shops_of = defaultdict(list), defaultdict(list)
    for order, shop in tx.connection.execute(pairs):
        orders_at[shop].append(order)
        shops_of[order].append(shop)
    if shops is None:
        return list(shops_of), None
    found, reached, queue = list[str](), set(shops), list(shops)
    while queue:
        for order in orders_at[queue.pop()]:
            if own := shops_of.pop(order, None):
                found.append(order)
                queue += set(own) - reached
                reached.update(own)
    return found, reached


def rows_by_id(tx: Transaction, table: Table, ids: Iterable[str], *columns: Any) -> dict[str, Row]:
    query = select(*columns or [table]).where(is_among(tx.connection, table.c.id, list(ids)))
    return {row["id"]: row for row in tx.rows(query.order_by(table.c.seq))}


def _lot(row: Row, order: Row, offer: Row) -> HeldLot:
    step = order["steps"][row["step"] - 1] if order["steps"] else order
    # A lot from before set-ups were stored is taken to have today's.
    setups = row["setup_hours"], step["setup_hours"], offer["setup_hours"]
    holds = holds_of(to_ticks(row["start"]), to_ticks(row["finish"]), [*map(tuple, row["periods"])])
    return HeldLot.model_validate(
        {name: row[name] for name in _LOT_FIELDS}
        | {
            "setup_hours": next(hours for hours in setups if hours is not None),
            "wait_hours": step["wait_hours"] if row["machine_hours"] else 0,
            "holds": holds,
        }
    )


def _trip(row: Row) -> HeldTrip:
    return as_model(HeldTrip, row)


def _trips_of(tx: Transaction, lot_rows: Sequence[Row]) -> list[Row]:
    def named(column: ColumnElement[Any], field: str) -> ColumnElement[bool]:
        return is_among(tx.connection, column, list({row[field] for row in lot_rows} - {None}))

    wanted = (
        (deliveries, named(deliveries.c.id, "delivery")),
        (transfers, named(transfers.c.id, "transfer")),
        (transfers, named(transfers.c.forwards, "id")),
    )
    queries = (
        select(t).where(own, t.c.status != "cancelled").order_by(t.c.seq) for t, own in wanted
    )
    return [row for query in queries for row in tx.rows(query)]


def _outages_of(tx: Transaction, offer_ids: list[str], since: datetime) -> list[Row]:
    query = select(outages).where(is_among(tx.connection, outages.c.offer, offer_ids))
    return tx.rows(query.where(outages.c.end > since).order_by(outages.c.seq))


def _barred(tx: Transaction, is_theirs: ColumnElement[bool]) -> tuple[BarredMachine, ...]:
    query = select(lots.c.order, lots.c.offer).where(is_theirs, lots.c.declined_at.is_not(None))
    rows = tx.rows(query.distinct().order_by(lots.c.order, lots.c.offer))
    return tuple(BarredMachine(**row) for row in rows)


def _first_starts(by: str) -> Subquery:
    """Delivered work matters only from the first start of what is still booked beside it."""
    query = select(lots.c[by].label("key"), func.min(lots.c.start).label("start")).join(orders)
    return query.where(*_IS_LIVE).group_by(lots.c[by]).subquery()


def _past_work(tx: Transaction, offer_ids: list[str], since: datetime) -> Iterable[PastWork]:
    times = lots.c["offer", "start", "finish", "expected_start", "expected_finish", "periods"]
    is_delivered = orders.c.status == "delivered", lots.c.status != "cancelled"
    firsts, ended = _first_starts("offer"), lots.c.expected_finish
    is_recent = (ended > since) | (ended > firsts.c.start)
    query = select(*times).join(orders).outerjoin(firsts, firsts.c.key == lots.c.offer)
    query = query.where(*is_delivered, is_among(tx.connection, lots.c.offer, offer_ids), is_recent)
    query = query.order_by(lots.c.seq)
    for offer, start, finish, began, last, periods in tx.connection.execute(query):
        pauses = without([(to_ticks(start), to_ticks(finish))], map(tuple, periods))
        for window in windows_of(without([(to_ticks(began), to_ticks(last))], pauses)):
            yield PastWork(offer=offer, start=window.start, end=window.end, turn=finish)


def past_calendar_of(offer: Row) -> PastCalendar | None:
    stored = offer["past_calendar"]
    return stored and PastCalendar(offer=offer["id"], **stored)


def _away(
    tx: Transaction, shops: set[str] | None, since: datetime, loaded: Collection[str]
) -> Iterable[BookedTrip]:
    for trips in (tables.deliveries.c, tables.transfers.c):
        start = func.coalesce(trips.expected_departure, trips.departure)
        firsts, back = _first_starts("supplier"), trips.expected_back
        is_ahead = (back > since) | (back > firsts.c.start), trips.status == "delivered"
        query = select(trips.id, trips.supplier, trips.truck, start, back).order_by(trips.seq)
        query = query.outerjoin(firsts, firsts.c.key == trips.supplier)
        if shops is not None:
            query = query.where(is_among(tx.connection, trips.supplier, list(shops)))
        for name, supplier, truck, *times in tx.connection.execute(query.where(*is_ahead)):
            if name not in loaded and times[0] < times[1]:
                yield BookedTrip(supplier=supplier, truck=truck, start=times[0], end=times[1])
