"""What a page shows beside the lots and trips that it lists."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from sqlalchemy import func, select

from app.db.tables import lots, transfers
from app.services.booking import work
from app.services.booking.agenda import BEGINS, ENDS, Choice
from app.services.booking.work import Trip, TripTable
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.messages.work import BookedLot


def trips_of(tx: Transaction, carried: Sequence[BookedLot]) -> dict[str, Trip]:
    """By id: the trips that take these lots on, and those that forward their material to them."""
    is_theirs = tx.is_among(transfers.c.forwards, [lot.id for lot in carried])
    query = select(transfers.c.id).where(is_theirs, *Choice().of_trips(tx, transfers))
    onward = (name for lot in carried for name in (lot.transfer, lot.delivery) if name)
    return work.trips_named(tx, [*onward, *tx.connection.scalars(query)])


def cargo_of(tx: Transaction, trips: Sequence[Trip]) -> dict[str, list[BookedLot]]:
    """By trip: the caller's own lots that are on board or, for a receiver, that wait for it."""
    aboard = [name for trip in trips for name in trip.lots]
    is_wanted = tx.is_among(lots.c.id, aboard)
    is_wanted |= tx.is_among(lots.c.inbound_transfer, [trip.id for trip in trips])
    found = work.lot_views(tx, tx.rows(lots.select().where(*Choice().of_lots(tx), is_wanted)))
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
    is_theirs = tx.is_among(lots.c.order, {lot.order for lot in found})
    query = select(*lots.c["offer", "supplier", "order", "batch", "step"])
    rows = tx.connection.execute(query.where(*Choice().of_lots(tx), is_theirs))
    return {tuple(key): offer for offer, *key in rows}


def steps_of_lots(tx: Transaction, order_id: str) -> dict[str, int]:
    """Of cancelled ones too."""
    query = select(lots.c.id, lots.c.step).where(tx.caller.own_rows(lots), lots.c.order == order_id)
    return dict(tx.connection.execute(query).all())


def amounts_by_step(tx: Transaction, order_id: str) -> dict[int, tuple[int, Decimal]]:
    """The pieces and hours of the steps that have any work."""
    query = lots.select().where(*Choice(order=order_id).of_lots(tx)).order_by(lots.c.step)
    by_step = grouped((lot for lot in tx.rows(query) if lot.work_hours), lambda lot: lot.step)
    return {
        step: (
            sum(lot.pieces or 0 for lot in own),
            sum((lot.work_hours for lot in own), Decimal(0)),
        )
        for step, own in by_step.items()
    }


def next_starts(tx: Transaction, offers: list[str], after: datetime) -> dict[str, datetime]:
    is_ahead = tx.is_among(lots.c.offer, offers), after <= BEGINS
    query = select(lots.c.offer, func.min(BEGINS)).where(*Choice().of_lots(tx), *is_ahead)
    return dict(tx.connection.execute(query.group_by(lots.c.offer)).all())


def is_made(lot: BookedLot, now: datetime) -> bool:
    """By its shop's word, or else by the forecast."""
    if lot.done_hours is not None and lot.done_hours >= lot.work_hours:
        return True
    return lot.expected_finish is not None and lot.expected_finish <= now


def unfinished_on(tx: Transaction, trips: TripTable, trip_id: str) -> list[BookedLot]:
    """The caller's lots that are to leave on a trip, and are not yet made."""
    is_aboard = work.leaving_on(tx, trips, [trip_id]), lots.c.status == "booked"
    found = tx.rows(lots.select().where(*Choice().of_lots(tx), *is_aboard).order_by(ENDS))
    return [lot for lot in work.lot_views(tx, found) if not is_made(lot, tx.now)]
