"""The caller's booked lots and trips in the order of time, as they are now expected."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, Table, func, or_, select, union_all

from app.db.database import is_among
from app.db.tables import deliveries, lots, transfers
from app.services.booking import work
from app.services.searching import matching
from app.services.transactions import Transaction
from millpool.messages.work import BookedDelivery, BookedLot, BookedTransfer

Trip = BookedDelivery | BookedTransfer

# Work that waits for a machine has no expected times, and stands at its booked ones.
BEGINS = func.coalesce(lots.c.expected_start, lots.c.start)
ENDS = func.coalesce(lots.c.expected_finish, lots.c.finish)


def leaves(trips: Table) -> ColumnElement[datetime]:
    return func.coalesce(trips.c.expected_departure, trips.c.departure)


class Choice(NamedTuple):
    """Which work. What is left out does not narrow it."""

    supplier: str | None = None
    order: str | None = None
    search: str | None = None
    allocation: str | None = None
    is_delivered: bool | None = None

    def of_lots(self, tx: Transaction) -> Iterator[ColumnElement[bool]]:
        yield from self._common(tx, lots)
        yield from [lots.c.supplier == self.supplier] * (self.supplier is not None)
        yield from self._of_cargo()

    def of_trips(self, tx: Transaction, trips: Table) -> Iterator[ColumnElement[bool]]:
        """A shop's trips are those that it sends, and those that it receives."""
        yield from self._common(tx, trips)
        if self.supplier is not None:
            ends = (trips.c[end] for end in ("supplier", "to") if end in trips.c)
            yield or_(*(end == self.supplier for end in ends))
        if narrowing := list(self._of_cargo()):
            is_aboard = tx.caller.own_rows(lots), lots.c.status != "cancelled", *narrowing
            links = (
                ["delivery"] if trips is deliveries else ["outbound_transfer", "inbound_transfer"]
            )
            yield or_(*(trips.c.id.in_(select(lots.c[n]).where(*is_aboard)) for n in links))

    def _of_cargo(self) -> Iterator[ColumnElement[bool]]:
        if self.order is not None:
            yield lots.c.order == self.order
        if self.search is not None:
            yield matching(lots, self.search)

    def _common(self, tx: Transaction, table: Table) -> Iterator[ColumnElement[bool]]:
        yield tx.caller.own_rows(table) & (table.c.status != "cancelled")
        if self.allocation is not None:
            yield table.c.allocation == self.allocation
        if self.is_delivered is not None:
            yield (table.c.status == "delivered") == self.is_delivered


class Work(NamedTuple):
    lots: list[BookedLot]
    deliveries: list[BookedDelivery]
    transfers: list[BookedTransfer]


def everything(tx: Transaction, choice: Choice) -> Work:
    """In the order in which it was booked."""
    found = tx.rows(select(lots).where(*choice.of_lots(tx)).order_by(lots.c.seq))
    sent, moved = (
        tx.rows(select(trips).where(*choice.of_trips(tx, trips)).order_by(trips.c.seq))
        for trips in (deliveries, transfers)
    )
    trips = work.delivery_views(tx, sent), work.transfer_views(tx, moved)
    return Work(work.lot_views(tx, found), *trips)


def count(tx: Transaction, query: Select[*tuple[Any, ...]]) -> int:
    return tx.connection.scalar(select(func.count()).select_from(query.subquery())) or 0


def lots_in_turn(
    tx: Transaction, choice: Choice, rows: slice, *only: ColumnElement[bool]
) -> tuple[list[BookedLot], int]:
    """Those at these positions, and how many there are in all. Delivered ones go latest first."""
    query = select(lots).where(*choice.of_lots(tx), *only)
    in_turn = query.order_by(BEGINS.desc() if choice.is_delivered else BEGINS, lots.c.seq)
    return work.lot_views(tx, tx.rows(in_turn.slice(rows.start, rows.stop))), count(tx, query)


def trips_in_turn(
    tx: Transaction, choice: Choice, rows: slice, days: tuple[datetime, datetime] | None = None
) -> tuple[list[Trip], int]:
    """With `days`: those that are to leave by their end, less those that arrived before them."""

    def chosen(trips: Table) -> Select[*tuple[Any, ...]]:
        query = select(trips.c.id, leaves(trips).label("leaves"))
        if days is not None:
            is_open = trips.c.delivered_at.is_(None) | (trips.c.delivered_at >= days[0])
            query = query.where(leaves(trips) < days[1], is_open)
        return query.where(*choice.of_trips(tx, trips))

    both = union_all(chosen(deliveries), chosen(transfers)).subquery()
    query = select(both).order_by(both.c.leaves.desc() if choice.is_delivered else both.c.leaves)
    found = tx.rows(query.order_by(both.c.id).slice(rows.start, rows.stop))
    views = _trips_named(tx, [row["id"] for row in found])
    return [views[row["id"]] for row in found], count(tx, select(both))


def trips_of(tx: Transaction, carried: Sequence[BookedLot]) -> dict[str, Trip]:
    """By id: the transfers and deliveries that take these lots on."""
    return _trips_named(tx, [name for x in carried for name in (x.transfer, x.delivery) if name])


def _trips_named(tx: Transaction, ids: list[str]) -> dict[str, Trip]:
    views: dict[str, Trip] = {}
    for trips, view in ((deliveries, work.delivery_views), (transfers, work.transfer_views)):
        is_wanted = tx.caller.own_rows(trips), is_among(tx.connection, trips.c.id, ids)
        views |= {trip.id: trip for trip in view(tx, tx.rows(select(trips).where(*is_wanted)))}
    return views


def cargo_of(tx: Transaction, trips: Sequence[Trip]) -> dict[str, list[BookedLot]]:
    """By trip: the caller's own lots that are on board or, for a receiver, that wait for it."""
    aboard = [name for trip in trips for name in trip.lots]
    is_wanted = is_among(tx.connection, lots.c.id, aboard)
    is_wanted |= is_among(tx.connection, lots.c.inbound_transfer, [trip.id for trip in trips])
    found = work.lot_views(tx, tx.rows(select(lots).where(*Choice().of_lots(tx), is_wanted)))
    by_id, awaiting = {lot.id: lot for lot in found}, dict[str | None, dict[object, BookedLot]]()
    for lot in sorted(found, key=lambda lot: -lot.step):
        awaiting.setdefault(lot.inbound_transfer, {})[lot.order, lot.batch] = lot
    return {
        trip.id: [by_id[name] for name in trip.lots if name in by_id]
        or list(awaiting.get(trip.id, {}).values())
        for trip in trips
    }


def machines_beside(tx: Transaction, found: Sequence[BookedLot]) -> dict[tuple[object, ...], str]:
    """The offers of the caller's lots of these orders, by shop, order, batch and step."""
    is_theirs = is_among(tx.connection, lots.c.order, list({lot.order for lot in found}))
    query = select(*lots.c["offer", "supplier", "order", "batch", "step"])
    rows = tx.connection.execute(query.where(*Choice().of_lots(tx), is_theirs))
    return {tuple(key): offer for offer, *key in rows}


def steps_of_lots(tx: Transaction, order_id: str) -> dict[str, int]:
    """Of cancelled ones too."""
    query = select(lots.c.id, lots.c.step).where(tx.caller.own_rows(lots), lots.c.order == order_id)
    return dict(tx.connection.execute(query).all())


def amounts_by_step(tx: Transaction, order_id: str) -> dict[int, tuple[int, Decimal]]:
    """The pieces and hours of the steps that have any work."""
    query = select(*lots.c["step", "pieces", "work_hours"]).order_by(lots.c.step)
    found: dict[int, tuple[int, Decimal]] = {}
    for step, pieces, hours in tx.connection.execute(
        query.where(*Choice(order=order_id).of_lots(tx))
    ):
        if hours:
            before = found.get(step, (0, Decimal(0)))
            found[step] = before[0] + (pieces or 0), before[1] + hours
    return found


def next_starts(tx: Transaction, offers: list[str], after: datetime) -> dict[str, datetime]:
    is_ahead = is_among(tx.connection, lots.c.offer, offers), after <= BEGINS
    query = select(lots.c.offer, func.min(BEGINS)).where(*Choice().of_lots(tx), *is_ahead)
    return dict(tx.connection.execute(query.group_by(lots.c.offer)).all())


def lots_during(
    tx: Transaction, offers: list[str], days: tuple[datetime, datetime], most: int
) -> tuple[list[BookedLot], int]:
    """With those from before that still wait for a machine."""
    is_left = lots.c.expected_finish.is_(None) & (lots.c.status == "booked")
    is_then = days[1] > BEGINS, (days[0] <= ENDS) | is_left
    are_on = is_among(tx.connection, lots.c.offer, offers)
    return lots_in_turn(tx, Choice(), slice(0, most), are_on, *is_then)


def is_made(lot: BookedLot, now: datetime) -> bool:
    """By its shop's word, or else by the forecast."""
    if lot.done_hours is not None and lot.done_hours >= lot.work_hours:
        return True
    return lot.expected_finish is not None and lot.expected_finish <= now


def unfinished_on(tx: Transaction, trips: Table, trip_id: str) -> list[BookedLot]:
    """The caller's lots that are to leave on a trip, and are not yet made."""
    is_aboard = work.leaving_on(tx, trips, [trip_id]), lots.c.status == "booked"
    found = tx.rows(select(lots).where(*Choice().of_lots(tx), *is_aboard).order_by(ENDS))
    return [lot for lot in work.lot_views(tx, found) if not is_made(lot, tx.now)]
