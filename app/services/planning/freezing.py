"""Freezes the pool, less what is booked, into a problem document."""

from collections.abc import Container, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, NotRequired, TypedDict

from sqlalchemy import ColumnElement, Text, cast, func, select

from app.db import tables
from app.db.database import allow_time_for
from app.db.rows.pool import (
    CarrierRow,
    DistanceRow,
    OfferRow,
    OrderRow,
    PartyRow,
    QuoteRow,
    SupplierDistanceRow,
    SupplierRow,
)
from app.db.typed_tables import Row, RowT, RowTable
from app.services.ledger import holidays
from app.services.ledger.holidays import Holidays
from app.services.ledger.loading import Ledger, load, rows_by_id
from app.services.ledger.markets import on_sale
from app.services.paging import as_model
from app.services.planning.taken_time import Taken, taken_after
from app.services.pool.roads import supplier_distances
from app.services.transactions import Transaction
from app.settings import Settings
from app.wording import Job
from millpool.domain.booked.state import free_capacity
from millpool.domain.deadlines import Deadline
from millpool.domain.errors import InvalidInputError
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.holidays import offer_on_holiday, shop_on_holiday
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import MOST_RECORDS, Problem, Rules
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Customer, Distance, Supplier, SupplierDistance
from millpool.domain.model.values import resource_key
from millpool.domain.units import to_ticks
from millpool.domain.wording import word

_MOST_CALENDAR_CHARACTERS = 3_000_000  # For an estimate: about 45,000 windows.


class Basis(TypedDict):
    """What accepting a plan needs beside its problem."""

    orders: dict[str, list[int]]  # The `seq` and `version` of each that was open.
    time_zone: NotRequired[str]


class Snapshot(NamedTuple):
    """The rows that a problem is made of. Making it needs no transaction."""

    start: datetime
    settings: Settings
    suppliers: list[SupplierRow]
    customers: list[PartyRow]
    distances: list[DistanceRow]
    supplier_distances: list[SupplierDistanceRow]
    carriers: list[CarrierRow]
    offers: list[OfferRow]
    taken: Taken
    holidays: Holidays


def freeze(
    tx: Transaction,
    start: datetime,
    rules: Rules,
    order_rows: Sequence[OrderRow],
    freeze_hours: Decimal | None = None,
) -> tuple[Problem, Basis]:
    """The problem of placing these orders anywhere in the pool; with `freeze_hours`, a replan."""
    states = {row.id: [row.seq, row.version] for row in order_rows}
    ledger = None
    if freeze_hours is not None:
        on_offer = select(tables.offers.c.id).where(tables.offers.c.status == "open")
        ledger = load(tx, None, start, tx.connection.scalars(on_offer).all())
        booked = dict.fromkeys(lot.order for lot in ledger.booked.lots)
        order_rows = [*rows_by_id(tx, tables.orders, booked).values(), *order_rows]
    _require_room(orders=order_rows)
    has_steps = any(len(row.steps or ()) > 1 for row in order_rows)
    pool = _snapshot(tx, start, {row.customer for row in order_rows}, has_steps, ledger)
    quotes = _quotes_for(tx, order_rows, pool.offers)
    windows = sum(len(row.windows or ()) for row in pool.offers)
    lists = order_rows, quotes, pool.offers, pool.distances, pool.supplier_distances
    records = sum(map(len, lists))
    allow_time_for(tx.connection, records + windows // 50)
    orders = [as_model(Order, row) for row in order_rows]
    problem = problem_of(pool, rules, orders, Deadline(), [as_model(Quote, row) for row in quotes])
    if ledger is not None:
        work = ledger.booked.model_copy(update={"freeze_hours": freeze_hours})
        problem = problem.model_copy(update={"booked": work, "booked_trips": ledger.away})
    return problem, {"orders": states, "time_zone": tx.settings.time_zone}


def snapshot_for(tx: Transaction, start: datetime, order: Order) -> tuple[Snapshot, bool]:
    """The part of the pool that one order could use, and whether it is all there.

    The longest calendars are left out where reading them would leave no time for the others.
    """
    offers = tables.offers.c
    keys = {resource_key(step.resource_type) for step in order.work}
    is_usable = (offers.resource_key.in_(keys), offers.status == "open")
    windows, shifts = (
        func.length(cast(column, Text)) for column in (offers.windows, offers.shifts)
    )
    size = func.coalesce(windows, 0) + func.coalesce(shifts, 0)
    total = func.sum(size).over(order_by=(size, offers.seq)).label("total")
    sizes = select(offers.id, total).where(*is_usable).subquery()
    query = select(sizes.c.id).where(sizes.c.total > _MOST_CALENDAR_CHARACTERS)
    is_cut = tx.finds(query)
    is_kept = [offers.id.not_in(query)] if is_cut else []
    return _snapshot(
        tx, start, {order.customer}, len(order.work) > 1, None, is_usable[0], *is_kept
    ), not is_cut


def _snapshot(
    tx: Transaction,
    start: datetime,
    customer_ids: set[str],
    has_steps: bool,
    ledger: Ledger | None,
    *only_offers: ColumnElement[bool],
) -> Snapshot:
    """A replan's `ledger` has its offers, and carries booked time itself."""
    wanted, is_open = list(customer_ids), tables.offers.c.status == "open"
    offers = (
        [*ledger.offers.values()] if ledger else _rows(tx, tables.offers, is_open, *only_offers)
    )
    distances = _rows(tx, tables.distances, tx.is_among(tables.distances.c.customer, wanted))
    is_between_them = supplier_distances.joins(tx, {row.supplier for row in offers})
    roads = _rows(tx, tables.supplier_distances, is_between_them) if has_steps else []
    carriers = _rows(tx, tables.carriers)
    # Parties are read last, so that a record posted meanwhile cannot name one that is missed.
    suppliers = _rows(tx, tables.suppliers)
    customers = _rows(tx, tables.customers, tx.is_among(tables.customers.c.id, wanted))
    _require_room(suppliers=suppliers, customers=customers, distances=distances, offers=offers)
    _require_room(supplier_distances=roads)
    taken = Taken({}, {}, []) if ledger else taken_after(tx, start, *only_offers)
    closed = holidays.of(tx, {row.supplier for row in offers}, None if ledger else start)
    lists = suppliers, customers, distances, roads, carriers, offers
    return Snapshot(start, tx.settings, *lists, taken, closed)


def problem_of(
    pool: Snapshot,
    rules: Rules,
    orders: Sequence[Order],
    deadline: Deadline,
    quotes: Sequence[Quote] = (),
) -> Problem:
    """Every party's time zone is stated, so that the problem means the same wherever it is read."""
    zone = pool.settings.time_zone
    closed, shops = pool.holidays, dict[str, Supplier]()
    for shop in (as_model(Supplier, row).with_default_zone(zone) for row in pool.suppliers):
        shops[shop.id] = shop_on_holiday(shop, closed.get(shop.id, ()))
    if "road_factor" not in rules.model_fields_set:
        rules = rules.model_copy(update={"road_factor": pool.settings.road_factor})
    offers, start, (held, down, trips) = [], to_ticks(pool.start), pool.taken
    for row in pool.offers:
        deadline.check()
        taken = held.get(row.id, ()), down.get(row.id, ())
        offer = offer_on_holiday(on_sale(row), closed[row.supplier])
        offers.append(free_capacity.what_is_left(offer, shops[row.supplier], *taken, start))
    roads = []
    for road in pool.supplier_distances:
        deadline.check()
        roads.append(as_model(SupplierDistance, road))
    return Problem(
        start=pool.start,
        rules=rules,
        suppliers=tuple(shops.values()),
        customers=tuple(as_model(Customer, row) for row in pool.customers),
        distances=tuple(as_model(Distance, row) for row in pool.distances),
        supplier_distances=tuple(roads),
        carriers=tuple(as_model(Carrier, row) for row in pool.carriers),
        offers=tuple(offers),
        orders=tuple(_without_removed_suppliers(order, shops) for order in orders),
        quotes=tuple(quotes),
        booked_trips=tuple(trips),
        booked_times=free_capacity.booked_times(offers, orders, held, start),
    ).with_default_zone(zone)


def _quotes_for(
    tx: Transaction, orders: Sequence[OrderRow], offers: Sequence[OfferRow]
) -> list[QuoteRow]:
    ends = (tables.quotes.c.order, orders), (tables.quotes.c.offer, offers)
    are_named = (tx.is_among(end, [row.id for row in rows]) for end, rows in ends)
    quotes = _rows(tx, tables.quotes, *are_named)
    _require_room(quotes=quotes)
    return quotes


def _require_room(**lists: Sequence[Row]) -> None:
    for name, rows in lists.items():
        if len(rows) > MOST_RECORDS[name]:
            raise InvalidInputError(
                Job.MANY_RECORDS(most=MOST_RECORDS[name], kind=word(name)),
                code="too_many_records",
            )


def _rows(tx: Transaction, table: RowTable[RowT], *conditions: ColumnElement[bool]) -> list[RowT]:
    query = table.select().where(*conditions).order_by(table.c.seq)
    return tx.rows(query.limit(MOST_RECORDS[table.name] + 1))


def _without_removed_suppliers(order: Order, known: Container[str]) -> Order:
    excluded = tuple(name for name in order.excluded_suppliers if name in known)
    return order.model_copy(update={"excluded_suppliers": excluded})
