"""The caller's booked lots and trips in the order of time, as they are now expected."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, Table, func, or_, select, union_all

from app.db.tables import deliveries, lots, transfers
from app.services.booking import work
from app.services.booking.work import Trip
from app.services.searching import matching
from app.services.transactions import Transaction
from millpool.messages.work import BookedDelivery, BookedLot, BookedTransfer

# Work that waits for a machine has no expected times, and stands at its booked ones.
BEGINS = func.coalesce(lots.c.expected_start, lots.c.start)
ENDS = func.coalesce(lots.c.expected_finish, lots.c.finish)
WAITS_FOR_A_MACHINE = lots.c.expected_finish.is_(None) & (lots.c.status == "booked")


def leaves(trips: Table) -> ColumnElement[datetime]:
    return func.coalesce(trips.c.expected_departure, trips.c.leave_by, trips.c.departure)


class Choice(NamedTuple):
    """Which booked work is wanted. What is left out does not narrow it."""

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
            carries = [trips.c.id.in_(select(lots.c[n]).where(*is_aboard)) for n in links]
            if trips is transfers:
                carries.append(trips.c.forwards.in_(select(lots.c.id).where(*is_aboard)))
            yield or_(*carries)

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
    """Booked lots, with the trips that carry them."""

    lots: list[BookedLot]
    deliveries: list[BookedDelivery]
    transfers: list[BookedTransfer]


def everything(tx: Transaction, choice: Choice) -> Work:
    """In the order in which it was booked."""
    made = lots.select().where(*choice.of_lots(tx)).order_by(lots.c.seq)
    sent = deliveries.select().where(*choice.of_trips(tx, deliveries)).order_by(deliveries.c.seq)
    moved = transfers.select().where(*choice.of_trips(tx, transfers)).order_by(transfers.c.seq)
    return Work(
        work.lot_views(tx, tx.rows(made)),
        work.delivery_views(tx, tx.rows(sent)),
        work.transfer_views(tx, tx.rows(moved)),
    )


def lots_in_turn(
    tx: Transaction, choice: Choice, rows: slice, *only: ColumnElement[bool]
) -> tuple[list[BookedLot], int]:
    """Those at these positions, and how many there are in all. Delivered ones go latest first."""
    query = lots.select().where(*choice.of_lots(tx), *only)
    in_turn = query.order_by(BEGINS.desc() if choice.is_delivered else BEGINS, lots.c.seq)
    return work.lot_views(tx, tx.rows(in_turn.slice(rows.start, rows.stop))), tx.count(query)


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
    ids = list(tx.connection.scalars(query.order_by(both.c.id).slice(rows.start, rows.stop)))
    views = work.trips_named(tx, ids)
    return [views[name] for name in ids], tx.count(select(both))


def lots_during(
    tx: Transaction, offers: list[str], days: tuple[datetime, datetime], most: int
) -> tuple[list[BookedLot], int]:
    """With those from before that still wait for a machine."""
    is_then = days[1] > BEGINS, (days[0] <= ENDS) | WAITS_FOR_A_MACHINE
    are_on = tx.is_among(lots.c.offer, offers)
    return lots_in_turn(tx, Choice(), slice(0, most), are_on, *is_then)
