"""All that keeps machines, trucks and carriers busy, with no more fields than a chart needs."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ColumnElement, exists, func, null, select

from app.db.tables import carriers, deliveries, lots, offers, orders, outages, suppliers, transfers
from app.services.booking.agenda import BEGINS, ENDS, WAITS_FOR_A_MACHINE, Choice, leaves
from app.services.ledger import holidays
from app.services.ledger.loading import rows_by_id
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.holidays import offer_on_holiday, shop_on_holiday
from millpool.domain.model.offers import Offer
from millpool.domain.model.records import Supplier
from millpool.domain.occupancy import Machine, Ride, Run, Span, van_drive


class Activity(NamedTuple):
    """What some machines and their shops' trips do in a span of time."""

    runs: list[Run]
    rides: list[Ride]
    outages: dict[str, list[Span]]  # By offer.


def machines(tx: Transaction, choice: Choice, rows: slice) -> tuple[list[Machine], int]:
    """Those at these positions, shop by shop, and how many there are in all.

    One shop's are all listed. Otherwise they are those that have had some of the chosen work.
    """
    is_chosen: ColumnElement[bool] = exists().where(
        lots.c.offer == offers.c.id, *choice.of_lots(tx)
    )
    shop = choice.supplier or tx.caller.party
    if shop and not (choice.order or choice.search):
        is_chosen |= (offers.c.status == "open") & (offers.c.supplier == shop)
    query = offers.select().join(suppliers)
    query = query.where(tx.caller.own_rows(offers), is_chosen)
    in_turn = query.order_by(suppliers.c.seq, offers.c.seq).slice(rows.start, rows.stop)
    return _with_calendars(tx, [as_model(Offer, row) for row in tx.rows(in_turn)]), tx.count(query)


def _with_calendars(tx: Transaction, found: list[Offer]) -> list[Machine]:
    rows = rows_by_id(tx, suppliers, {offer.supplier for offer in found})
    closed, zone = holidays.of(tx, rows), tx.settings.time_zone
    shops = {
        name: shop_on_holiday(as_model(Supplier, row).with_default_zone(zone), closed[name])
        for name, row in rows.items()
    }
    return [Machine.of(offer_on_holiday(o, closed[o.supplier]), shops[o.supplier]) for o in found]


def extent(tx: Transaction, choice: Choice) -> Span | None:
    """From the first start of the chosen work to its last arrival."""
    query = select(func.min(BEGINS), func.max(ENDS)).where(*choice.of_lots(tx))
    first, last = tx.connection.execute(query).one()
    for trips in (deliveries, transfers) if first else ():
        arrives = func.max(func.coalesce(trips.c.expected_arrival, trips.c.arrival))
        arrival = tx.connection.scalar(select(arrives).where(*choice.of_trips(tx, trips)))
        last = max(last, arrival or last)
    return (first, last) if first else None


def runs(tx: Transaction, *only: ColumnElement[bool]) -> list[Run]:
    names = lots.c["id", "order", "offer", "supplier", "resource_type", "step", "batch", "pieces"]
    trips = lots.c["transfer", "delivery"]
    query = select(
        *names, BEGINS, ENDS, *trips, orders.c.due, lots.c.machine_hours, WAITS_FOR_A_MACHINE
    )
    query = query.join(orders).where(*Choice().of_lots(tx), *only).order_by(BEGINS)
    return [Run._make(row) for row in tx.connection.execute(query)]


def runs_of(tx: Transaction, order_id: str) -> list[Run]:
    return runs(tx, lots.c.order == order_id)


def orders_in(tx: Transaction, choice: Choice) -> set[str]:
    return set(tx.connection.scalars(select(lots.c.order).where(*choice.of_lots(tx)).distinct()))


def rides(tx: Transaction, choice: Choice, shops: Collection[str], span: Span) -> list[Ride]:
    vans = tx.rows(carriers.select().where(carriers.c.speed_kmh.is_not(None)))
    by_id, found = {row.id: as_model(Carrier, row) for row in vans}, []
    for trips, receiver in ((deliveries, deliveries.c.customer), (transfers, transfers.c.to)):
        arrives = func.coalesce(trips.c.expected_arrival, trips.c.arrival)
        back = func.coalesce(trips.c.expected_back, trips.c.truck_back, arrives)
        who = *trips.c["id", "supplier", "truck", "carrier"], receiver
        query = select(
            *who, leaves(trips), arrives, back, trips.c.km, trips.c.get("forwards", null())
        )
        is_sent = tx.is_among(trips.c.supplier, shops)
        query = query.where(*choice.of_trips(tx, trips), is_sent)
        rows = tx.connection.execute(query.where(leaves(trips) < span[1], back > span[0]))
        for row in rows:
            *fields, arrival, returns, km, forwards = row
            drive = returns - arrival or van_drive(by_id.get(row.carrier), km)
            times = arrival, returns, drive
            found.append(Ride._make((*fields, *times, trips is transfers, forwards)))
    return found


def parties(found: Collection[Ride]) -> dict[str, list[str]]:
    """The ids of their receivers and carriers, by kind."""
    return {
        "supplier": [ride.receiver for ride in found if ride.is_transfer],
        "customer": [ride.receiver for ride in found if not ride.is_transfer],
        "carrier": [ride.carrier for ride in found if ride.carrier],
    }


def activity(tx: Transaction, drawn: Collection[Machine], span: Span) -> Activity:
    """All of it, whatever was searched for: a machine that is busy must never look idle."""
    ids = [machine.offer for machine in drawn]
    own = runs(tx, tx.is_among(lots.c.offer, ids), span[1] > BEGINS, span[0] < ENDS)
    sent = rides(tx, Choice(), {machine.supplier for machine in drawn}, span)
    is_down = tx.is_among(outages.c.offer, ids), tx.caller.own_rows(outages)
    query = outages.select().where(*is_down)
    query = query.where(outages.c.start < span[1], outages.c.end > span[0])
    down: dict[str, list[Span]] = {}
    for outage in tx.rows(query):
        down.setdefault(outage.offer, []).append((outage.start, outage.end))
    return Activity(own, sent, down)
