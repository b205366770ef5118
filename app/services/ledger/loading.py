"""Reads the booked work of some shops, with all the work that it can hold up."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar

from sqlalchemy import ColumnElement, Subquery, func, select

from app.db.database import allow_time_for
from app.db.rows.booked import LotRow, OutageRow, TripRow
from app.db.rows.common import IdentifiedRow
from app.db.rows.pool import OfferRow
from app.db.tables import deliveries, lots, offers, orders, outages, transfers
from app.db.typed_tables import RowTable
from app.services.ledger import order_terms
from app.services.ledger.order_terms import OrderTerms
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.booked.state.records import holds_of, windows_of
from millpool.domain.booked.state.service_days import AFTERMATH
from millpool.domain.model.booked_work import (
    BarredMachine,
    BookedWork,
    HeldLot,
    HeldTrip,
    Outage,
    PastCalendar,
    PastWork,
)
from millpool.domain.model.offers import Offer
from millpool.domain.model.problem import BookedTrip
from millpool.domain.periods import Period, without
from millpool.domain.rules.processing import setup_hours_of
from millpool.domain.units import to_ticks

_IS_LIVE = orders.c.status == "allocated", lots.c.status != "cancelled"
_Identified = TypeVar("_Identified", bound=IdentifiedRow)


@dataclass
class Ledger:
    """The work of orders that are booked and not delivered, and the rows that it came from."""

    booked: BookedWork
    away: tuple[BookedTrip, ...]  # The trucks' other trips.
    lots: dict[str, LotRow]
    trips: dict[str, TripRow]
    offers: dict[str, OfferRow]  # Every one that `booked` names.

    @property
    def size(self) -> int:
        return len(self.lots) + len(self.trips)


def load(
    tx: Transaction, shops: Collection[str] | None, since: datetime, offer_ids: Iterable[str] = ()
) -> Ledger:
    """With no `shops`, all of it. Facts are read as far back as `since`, or its first lot."""
    names, shops = _linked(tx, shops)
    is_theirs = tx.is_among(lots.c.order, names)
    lot_rows = tx.rows(
        lots.select().where(is_theirs, lots.c.status != "cancelled").order_by(lots.c.seq)
    )
    allow_time_for(tx.connection, len(lot_rows))
    terms = order_terms.by_id(tx, names)
    machines = rows_by_id(tx, offers, {*offer_ids, *(row.offer for row in lot_rows)})
    trips = {row.id: row for row in _trips_of(tx, lot_rows)}
    first = min([since, *(row.start for row in lot_rows)])
    booked = BookedWork.model_construct(
        lots=tuple(_lot(row, terms[row.order], machines[row.offer]) for row in lot_rows),
        trips=tuple(as_model(HeldTrip, row) for row in trips.values()),
        outages=tuple(as_model(Outage, row) for row in _outages_of(tx, list(machines), first)),
        barred=tuple(entry for entry in _barred(tx, is_theirs) if entry.offer in machines),
        past_work=tuple(_past_work(tx, list(machines), since)),
        past_calendars=tuple(filter(None, map(past_calendar_of, machines.values()))),
    )
    away = tuple(_away(tx, shops, since, trips))
    return Ledger(booked, away, {row.id: row for row in lot_rows}, trips, machines)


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


def rows_by_id(
    tx: Transaction, table: RowTable[_Identified], ids: Iterable[str]
) -> dict[str, _Identified]:
    query = table.select().where(tx.is_among(table.c.id, ids))
    return {row.id: row for row in tx.rows(query.order_by(table.c.seq))}


def periods_of(lot: LotRow) -> list[Period]:
    return [(start, end) for start, end in lot.periods]


def _lot(row: LotRow, order: OrderTerms, offer: OfferRow) -> HeldLot:
    step = order.step(row.step)
    # A lot from before set-ups were stored is taken to have today's.
    if (setup := row.setup_hours) is None:
        setup = setup_hours_of(step, as_model(Offer, offer))
    return as_model(
        HeldLot,
        row,
        setup_hours=setup,
        wait_hours=step.wait_hours if row.machine_hours or row.turnaround_days else 0,
        holds=holds_of(to_ticks(row.start), to_ticks(row.finish), periods_of(row)),
    )


def _trips_of(tx: Transaction, own: Sequence[LotRow]) -> Iterable[TripRow]:
    for table, column, names in (
        (deliveries, "id", {lot.delivery for lot in own}),
        (transfers, "id", {lot.transfer for lot in own if lot.transfer}),
        (transfers, "forwards", {lot.id for lot in own}),
    ):
        is_named = tx.is_among(table.c[column], names)
        query = table.select().where(is_named, table.c.status != "cancelled")
        yield from tx.rows(query.order_by(table.c.seq))


def _outages_of(tx: Transaction, offer_ids: list[str], since: datetime) -> list[OutageRow]:
    query = outages.select().where(tx.is_among(outages.c.offer, offer_ids))
    return tx.rows(query.where(outages.c.end > since - AFTERMATH).order_by(outages.c.seq))


def _barred(tx: Transaction, is_theirs: ColumnElement[bool]) -> tuple[BarredMachine, ...]:
    query = select(lots.c.order, lots.c.offer).where(is_theirs, lots.c.declined_at.is_not(None))
    rows = tx.connection.execute(query.distinct().order_by(lots.c.order, lots.c.offer))
    return tuple(BarredMachine(order=order, offer=offer) for order, offer in rows)


def _first_starts(by: str) -> Subquery:
    """Delivered work matters only from the first start of what is still booked beside it."""
    query = select(lots.c[by].label("key"), func.min(lots.c.start).label("start")).join(orders)
    return query.where(*_IS_LIVE).group_by(lots.c[by]).subquery()


def _past_work(tx: Transaction, offer_ids: list[str], since: datetime) -> Iterable[PastWork]:
    is_delivered = orders.c.status == "delivered", lots.c.status != "cancelled"
    firsts, ended = _first_starts("offer"), lots.c.expected_finish
    had_a_machine = lots.c.turnaround_days.is_(None)
    is_recent = (ended > since) | (ended > firsts.c.start)
    query = lots.select().join(orders).outerjoin(firsts, firsts.c.key == lots.c.offer)
    query = query.where(
        *is_delivered, had_a_machine, tx.is_among(lots.c.offer, offer_ids), is_recent
    )
    for lot in tx.rows(query.order_by(lots.c.seq)):
        pauses = without([(to_ticks(lot.start), to_ticks(lot.finish))], periods_of(lot))
        for window in windows_of(without([(to_ticks(lot.begins), to_ticks(lot.ends))], pauses)):
            yield PastWork(offer=lot.offer, start=window.start, end=window.end, turn=lot.finish)


def past_calendar_of(offer: OfferRow) -> PastCalendar | None:
    return PastCalendar(offer=offer.id, **offer.past_calendar) if offer.past_calendar else None


def _away(
    tx: Transaction, shops: set[str] | None, since: datetime, loaded: Collection[str]
) -> Iterable[BookedTrip]:
    for trips in (deliveries, transfers):
        firsts, back = _first_starts("supplier"), trips.c.expected_back
        is_ahead = (back > since) | (back > firsts.c.start), trips.c.status == "delivered"
        query = trips.select().outerjoin(firsts, firsts.c.key == trips.c.supplier)
        if shops is not None:
            query = query.where(tx.is_among(trips.c.supplier, shops))
        for trip in tx.rows(query.where(*is_ahead).order_by(trips.c.seq)):
            if trip.truck and trip.id not in loaded and trip.held_from < trip.returns:
                yield BookedTrip(
                    supplier=trip.supplier, truck=trip.truck, start=trip.held_from, end=trip.returns
                )
