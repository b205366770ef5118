"""The machine and truck time that no new plan may sell.

Work that is pushed later holds its booked time as well, since the fact may be corrected.
"""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, literal, select

from app.db.tables import deliveries, lots, offers, outages, transfers
from app.services.ledger.loading import past_calendar_of
from app.services.transactions import Transaction
from millpool.domain.booked.state.free_capacity import closed_before
from millpool.domain.model.problem import BookedTrip
from millpool.domain.periods import Period
from millpool.domain.units import to_ticks


class Taken(NamedTuple):
    held: dict[str, list[Period]]  # By offer.
    down: dict[str, list[Period]]
    trips: list[BookedTrip]


def taken_after(tx: Transaction, start: datetime, *only_offers: ColumnElement[bool]) -> Taken:
    taken = Taken(defaultdict(list), defaultdict(list), _trips(tx, start))
    is_ahead = (lots.c.finish > start) | (lots.c.expected_finish > start)
    query = select(
        *lots.c["offer", "periods", "start", "finish", "expected_finish", "setup_hours"]
    ).join(offers)
    query = query.where(is_ahead, lots.c.status != "cancelled", *only_offers)
    for offer, periods, begins, finish, expected, setup in tx.connection.execute(query):
        # A lot booked into the time before a late one would still have to wait its turn, and one
        # in the pause of a lot with a set-up would undo it.
        taken.held[offer] += [
            *map(tuple, periods),
            (to_ticks(begins if setup else finish), to_ticks(max(finish, expected or finish))),
        ]
    query = select(*outages.c["offer", "start", "end"]).join(offers)
    for offer, *ends in tx.connection.execute(query.where(outages.c.end > start, *only_offers)):
        taken.down[offer].append((to_ticks(ends[0]), to_ticks(ends[1])))
    has_changed = offers.c.past_calendar.is_not(None), literal(start < tx.now)
    for row in tx.rows(
        select(offers.c.id, offers.c.past_calendar).where(*has_changed, *only_offers)
    ):
        taken.down[row["id"]] += closed_before(past_calendar_of(row), to_ticks(start))
    return taken


def _trips(tx: Transaction, start: datetime) -> list[BookedTrip]:
    found = []
    for trips in (deliveries.c, transfers.c):
        is_ahead = (trips.truck_back > start) | (trips.expected_back > start)
        times = trips["departure", "truck_back", "expected_departure", "expected_back"]
        query = select(trips.supplier, trips.truck, *times).order_by(trips.seq)
        for row in tx.connection.execute(query.where(is_ahead, trips.status != "cancelled")):
            found += [
                BookedTrip(supplier=row.supplier, truck=row.truck, start=leaves, end=returns)
                for leaves, returns in dict.fromkeys((tuple(row[2:4]), tuple(row[4:6])))
                if returns is not None and returns > max(start, leaves)
            ]
    return found
