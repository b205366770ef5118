"""The machine and truck time that no new plan may sell.

Work that is pushed later holds its booked time as well, since the fact may be corrected.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import ColumnElement, literal

from app.db.tables import deliveries, lots, offers, outages, transfers
from app.db.typed_tables import Row
from app.services.ledger.loading import past_calendar_of
from app.services.transactions import Transaction
from millpool.domain.booked.state.free_capacity import closed_before
from millpool.domain.booked.state.service_days import AFTERMATH
from millpool.domain.model.problem import BookedTrip
from millpool.domain.periods import Period
from millpool.domain.units import to_ticks


class Taken(NamedTuple):
    """The time that booked lots hold, in which machines are down, and in which trucks are away."""

    held: dict[str, list[Period]]  # By offer.
    down: dict[str, list[Period]]
    trips: list[BookedTrip]


class _Held(Row):
    """Every estimate reads all the lots ahead, so it reads no more of them than this."""

    offer: str
    start: datetime
    finish: datetime
    expected_finish: datetime | None
    periods: list[list[int]]
    setup_hours: Decimal | None


class _Away(Row):
    supplier: str
    truck: int | None
    departure: datetime
    truck_back: datetime | None
    expected_held_from: datetime | None
    expected_back: datetime | None


def taken_after(tx: Transaction, start: datetime, *only_offers: ColumnElement[bool]) -> Taken:
    taken = Taken(defaultdict(list), defaultdict(list), list(_trips(tx, start)))
    is_ahead = (lots.c.finish > start) | (lots.c.expected_finish > start)
    query = lots.select_part(_Held).join(offers).where(lots.c.turnaround_days.is_(None))
    for lot in tx.rows(query.where(is_ahead, lots.c.status != "cancelled", *only_offers)):
        taken.held[lot.offer] += _time_of(lot)
    is_felt = outages.c.end > start - AFTERMATH
    for outage in tx.rows(outages.select().join(offers).where(is_felt, *only_offers)):
        taken.down[outage.offer].append((to_ticks(outage.start), to_ticks(outage.end)))
    has_changed = offers.c.past_calendar.is_not(None), literal(start < tx.now)
    for offer in tx.rows(offers.select().where(*has_changed, *only_offers)):
        taken.down[offer.id] += closed_before(past_calendar_of(offer), to_ticks(start))
    return taken


def _time_of(lot: _Held) -> list[Period]:
    # A lot booked into the time before a late one would still have to wait its turn, and one
    # in the pause of a lot with a set-up would undo it.
    first = lot.start if lot.setup_hours else lot.finish
    last = max(lot.finish, lot.expected_finish or lot.finish)
    return [*((start, end) for start, end in lot.periods), (to_ticks(first), to_ticks(last))]


def _trips(tx: Transaction, start: datetime) -> Iterable[BookedTrip]:
    for trips in (deliveries, transfers):
        is_ahead = (trips.c.truck_back > start) | (trips.c.expected_back > start)
        query = trips.select_part(_Away).where(is_ahead, trips.c.status != "cancelled")
        for trip in tx.rows(query.order_by(trips.c.seq)):
            spans = (trip.departure, trip.truck_back), (trip.expected_held_from, trip.expected_back)
            for leaves, back in dict.fromkeys(spans):
                if trip.truck and leaves and back and back > max(start, leaves):
                    yield BookedTrip(
                        supplier=trip.supplier, truck=trip.truck, start=leaves, end=back
                    )
