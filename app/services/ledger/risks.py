"""Keeps each booked order's expected arrival, and says when it comes to be at risk."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import ColumnElement, bindparam, select

from app.db.rows.pool import OrderRow
from app.db.tables import lots, orders
from app.db.typed_tables import Row
from app.services.ledger import history
from app.services.transactions import Fields, Transaction
from app.services.webhooks import outbox
from app.wording import Event
from millpool.domain.booked.facts.forecast import Forecast, is_at_risk
from millpool.domain.booked.state.board import Board
from millpool.domain.booked.state.records import price_of
from millpool.domain.units import as_instant
from millpool.domain.wording import Message

_MOST_OVERDUE_AT_ONCE = 1_000


class Outlook(Row):
    """The part of an order's row that says whether it will be on time."""

    id: str
    customer: str
    due: datetime
    expected_arrival: datetime | None
    is_announced: bool


def at_risk(now: datetime) -> ColumnElement[bool]:
    """`is_at_risk`, for a query."""
    expected, due = orders.c.expected_arrival, orders.c.due
    return (orders.c.status == "allocated") & (expected.is_(None) | (expected > due) | (due < now))


def expected_late(tx: Transaction) -> set[str]:
    """The orders at risk that a replan may help: those that are not just waiting for a mark."""
    is_late = orders.c.expected_arrival.is_(None) | (orders.c.expected_arrival > orders.c.due)
    query = select(orders.c.id).where(tx.caller.own_rows(orders), at_risk(tx.now), is_late)
    return set(tx.connection.scalars(query))


def shows_at_risk(order: OrderRow, now: datetime) -> bool:
    is_booked = order.status == "allocated"
    return is_booked and is_at_risk(order.expected_arrival, order.due, now)


def update(
    tx: Transaction, old: Board, forecast: Forecast, changed: Collection[str], why: Message
) -> None:
    """An order whose deliveries are all marked is delivered. One with no lots has no forecast."""
    new, rows, risky = forecast.board, list[Fields](), list[str]()
    names = dict.fromkeys(lot.order for board in (old, new) for lot in board.lots.values())
    query = orders.select_part(Outlook).where(tx.is_among(orders.c.id, names))
    for row in tx.rows(query.order_by(orders.c.seq)):
        name, own = row.id, new.lots_of(row.id)
        ticks = forecast.expected_arrival(name) if own else None
        arrival = None if ticks is None else as_instant(ticks)
        is_delivered = bool(own) and all(new.trips[lot.delivery].delivered_at for lot in own)
        is_risky = bool(own) and not is_delivered and is_at_risk(arrival, row.due, tx.now)
        if (arrival, is_risky) != (row.expected_arrival, row.is_announced):
            rows.append({"name": name, "expected_arrival": arrival, "is_announced": is_risky})
        # Its part of a shared trip's freight can change while all its lots stay as they are.
        is_changed = name in changed or price_of(own) != price_of(old.lots_of(name) or own)
        if own and (is_changed or arrival != row.expected_arrival or is_delivered):
            event = "delivered" if is_delivered else "changed" if is_changed else "forecast"
            _note(tx, old, new, row, event if old.lots_of(name) else "booked", arrival, why)
        if is_risky and not row.is_announced:
            _note_risk(tx, row, arrival)
            risky.append(name)
        if is_delivered:
            set_status(tx, [name], "delivered", delivered_at=arrival)
    tx.run(orders.update().where(orders.c.id == bindparam("name")), rows)
    announce(tx, "order.changed", changed)
    announce(tx, "order.at_risk", risky)


def _note(
    tx: Transaction,
    old: Board,
    new: Board,
    row: Outlook,
    event: str,
    arrival: datetime | None,
    why: Message,
) -> None:
    name, was = row.id, old.lots_of(row.id)
    before = {"expected_arrival": row.expected_arrival, "price": price_of(was)} if was else None
    after = {"expected_arrival": arrival, "price": price_of(new.lots_of(name))}
    parties = {"order": name, "customer": row.customer}
    history.note(tx, event, name, why, before=before, after=after, **parties)


def _note_risk(tx: Transaction, row: Outlook, arrival: datetime | None) -> None:
    detail = Event.OVERDUE()
    if arrival is None or arrival > row.due:
        detail = Event.EXPECTED_LATE() if arrival else Event.NO_MACHINE()
    history.note(tx, "at_risk", row.id, detail, order=row.id, customer=row.customer)


def set_status(
    tx: Transaction, ids: list[str], status: str, allocation: str | None = None, **values: object
) -> None:
    update = orders.update().where(tx.is_among(orders.c.id, ids))
    stamps = {"version": orders.c.version + 1, "updated_at": tx.now}
    tx.run(update.values(status=status, unplaced=None, **stamps, **values))
    for order in ids:
        tx.audit(status, "order", order, **({"allocation": allocation} if allocation else {}))


def announce(tx: Transaction, event: str, names: Collection[str]) -> None:
    """A message also names the allocation that last booked work for the order."""
    if names:
        query = select(lots.c.order, lots.c.allocation).order_by(lots.c.seq)
        query = query.where(tx.is_among(lots.c.order, names))
        latest = dict(tx.connection.execute(query).all())
        outbox.announce_all(tx, event, [(job, order) for order, job in latest.items()])


def overdue(tx: Transaction) -> list[Outlook]:
    """Orders that have come to be at risk by the clock alone."""
    is_new = orders.c.status == "allocated", orders.c.is_announced.is_(False), orders.c.due < tx.now
    return tx.rows(orders.select_part(Outlook).where(*is_new).limit(_MOST_OVERDUE_AT_ONCE))


def announce_overdue(tx: Transaction) -> None:
    tx.lock_market()
    rows = overdue(tx)
    names = [row.id for row in rows]
    tx.run(orders.update().where(tx.is_among(orders.c.id, names)).values(is_announced=True))
    for row in rows:
        _note_risk(tx, row, row.expected_arrival)
    announce(tx, "order.at_risk", names)
