"""Freezes the pool, less what is booked, into a problem document."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Text, cast, func, select

from app.db import tables
from app.db.database import allow_time_for, is_among
from app.services.paging import as_model
from app.services.pool import supplier_distances
from app.services.transactions import Row, Transaction
from app.settings import Settings
from millpool.domain.calendars import MOST_WINDOWS, Period, Window, without
from millpool.domain.deadlines import Deadline
from millpool.domain.errors import InvalidInputError
from millpool.domain.orders import Order, Quote
from millpool.domain.problem import MOST_RECORDS, BookedTrip, Problem, Rules
from millpool.domain.records import Customer, Distance, Offer, Supplier, SupplierDistance
from millpool.domain.units import from_ticks, to_ticks
from millpool.domain.values import resource_key

# For each kind, each record's state when it was frozen: {"offers": {id: [seq, version, bookings]}}.
Basis = dict[str, dict[str, list[int]]]

_MOST_CALENDAR_CHARACTERS = 3_000_000  # For an estimate: about 45,000 windows.
_OPEN_END = to_ticks(datetime(9999, 1, 1, tzinfo=UTC))


def state_of(row: Row) -> list[int]:
    return [row["seq"], row["version"], row.get("bookings", 0)]


class Snapshot(NamedTuple):
    """The rows that a problem is made of. Making it needs no transaction."""

    start: datetime
    settings: Settings
    suppliers: list[Row]
    customers: list[Row]
    distances: list[Row]
    supplier_distances: list[Row]
    offers: list[Row]
    busy: dict[str, list[Period]]
    trips: list[Row]


def freeze(
    tx: Transaction, start: datetime, rules: Rules, order_rows: Sequence[Row]
) -> tuple[Problem, Basis]:
    """The problem of placing these orders anywhere in the pool."""
    _require_room(orders=order_rows)
    has_steps = any(len(row["steps"] or ()) > 1 for row in order_rows)
    pool = _snapshot(tx, start, {row["customer"] for row in order_rows}, has_steps)
    quotes = _quotes_for(tx, order_rows, pool.offers)
    windows = sum(len(row["windows"] or ()) for row in pool.offers)
    lists = order_rows, quotes, pool.offers, pool.distances, pool.supplier_distances
    records = sum(map(len, lists))
    allow_time_for(tx.connection, records + windows // 50)
    orders = [as_model(Order, row) for row in order_rows]
    problem = problem_of(pool, rules, orders, Deadline(), [as_model(Quote, row) for row in quotes])
    kinds = {"suppliers": pool.suppliers, "offers": pool.offers, "orders": order_rows}
    kinds["customers_with_own_zones"] = [row for row in pool.customers if row["time_zone"]]
    return problem, {
        name: {row["id"]: state_of(row) for row in rows} for name, rows in kinds.items()
    }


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
    is_cut = tx.row(query.limit(1)) is not None
    is_kept = [offers.id.not_in(query)] if is_cut else []
    return _snapshot(
        tx, start, {order.customer}, len(order.work) > 1, is_usable[0], *is_kept
    ), not is_cut


def _snapshot(
    tx: Transaction,
    start: datetime,
    customer_ids: set[str],
    has_steps: bool,
    *only_offers: ColumnElement[bool],
) -> Snapshot:
    wanted = list(customer_ids)
    offers = _rows(tx, tables.offers, tables.offers.c.status == "open", *only_offers)
    distances = _rows(
        tx, tables.distances, is_among(tx.connection, tables.distances.c.customer, wanted)
    )
    is_between_them = supplier_distances.joins(tx, {row["supplier"] for row in offers})
    roads = _rows(tx, tables.supplier_distances, is_between_them) if has_steps else []
    # Parties are read last, so that a record posted meanwhile cannot name one that is missed.
    suppliers = _rows(tx, tables.suppliers)
    customers = _rows(tx, tables.customers, is_among(tx.connection, tables.customers.c.id, wanted))
    _require_room(suppliers=suppliers, customers=customers, distances=distances, offers=offers)
    _require_room(supplier_distances=roads)
    busy, trips = _busy_periods(tx, start, *only_offers), _booked_trips(tx, start)
    return Snapshot(start, tx.settings, suppliers, customers, distances, roads, offers, busy, trips)


def problem_of(
    pool: Snapshot,
    rules: Rules,
    orders: Sequence[Order],
    deadline: Deadline,
    quotes: Sequence[Quote] = (),
) -> Problem:
    """Every party's time zone is stated, so that the problem means the same wherever it is read."""
    known = {row["id"] for row in pool.suppliers}
    if "road_factor" not in rules.model_fields_set:
        rules = rules.model_copy(update={"road_factor": pool.settings.road_factor})
    offers = []
    for row in pool.offers:
        deadline.check()
        offers.append(_what_is_left(row, pool.busy[row["id"]], pool.start))
    roads = []
    for row in pool.supplier_distances:
        deadline.check()
        roads.append(as_model(SupplierDistance, row))
    return Problem(
        start=pool.start,
        rules=rules,
        suppliers=tuple(as_model(Supplier, row) for row in pool.suppliers),
        customers=tuple(as_model(Customer, row) for row in pool.customers),
        distances=tuple(as_model(Distance, row) for row in pool.distances),
        supplier_distances=tuple(roads),
        offers=tuple(offers),
        orders=tuple(_without_removed_suppliers(order, known) for order in orders),
        quotes=tuple(quotes),
        booked_trips=tuple(BookedTrip(**row) for row in pool.trips),
    ).with_default_zone(pool.settings.time_zone)


def _quotes_for(tx: Transaction, orders: Sequence[Row], offers: Sequence[Row]) -> list[Row]:
    ends = (tables.quotes.c.order, orders), (tables.quotes.c.offer, offers)
    are_named = (is_among(tx.connection, end, [row["id"] for row in rows]) for end, rows in ends)
    quotes = _rows(tx, tables.quotes, *are_named)
    _require_room(quotes=quotes)
    return quotes


def _require_room(**lists: Sequence[Row]) -> None:
    for name, rows in lists.items():
        if len(rows) > MOST_RECORDS[name]:
            raise InvalidInputError(
                f"One allocation takes at most {MOST_RECORDS[name]:,} {name}, and the pool has "
                "more. Name the orders to place in `orders`, or withdraw records.",
                code="too_many_records",
            )


def _rows(tx: Transaction, table: Any, *conditions: ColumnElement[bool]) -> list[Row]:
    query = select(table).where(*conditions).order_by(table.c.seq)
    return tx.rows(query.limit(MOST_RECORDS[table.name] + 1))


def _busy_periods(
    tx: Transaction, start: datetime, *only_offers: ColumnElement[bool]
) -> dict[str, list[Period]]:
    """The booked time on each offer's machine that reaches past `start`."""
    lots = tables.lots
    ahead = (lots.c.finish > start, lots.c.status != "cancelled", *only_offers)
    query = select(lots.c.offer, lots.c.periods).join(tables.offers).where(*ahead)
    busy: dict[str, list[Period]] = defaultdict(list)
    for offer, periods in tx.connection.execute(query):
        busy[offer] += map(tuple, periods)
    return busy


def _what_is_left(row: Row, busy: list[Period], start: datetime) -> Offer:
    offer = as_model(Offer, row, hours=row["hours"] - row["booked_hours"])
    if not busy:
        return offer
    stated = [(to_ticks(start), _OPEN_END)]
    if offer.windows is not None:
        stated = [window.period for window in offer.windows]
    free = [period for period in without(stated, busy) if period[1] > to_ticks(start)]
    windows = [Window(start=from_ticks(s), end=from_ticks(e)) for s, e in free[:MOST_WINDOWS]]
    return offer.model_copy(update={"windows": tuple(windows)})


def _without_removed_suppliers(order: Order, known: set[str]) -> Order:
    if known.issuperset(order.excluded_suppliers):
        return order
    excluded = tuple(name for name in order.excluded_suppliers if name in known)
    return order.model_copy(update={"excluded_suppliers": excluded})


def _booked_trips(tx: Transaction, start: datetime) -> list[Row]:
    rows = []
    for trips in (tables.deliveries.c, tables.transfers.c):
        times = trips.departure.label("start"), trips.truck_back.label("end")
        ahead = (
            trips.truck_back > start,
            trips.truck_back > trips.departure,
            trips.status != "cancelled",
        )
        rows += tx.rows(
            select(trips.supplier, trips.truck, *times).where(*ahead).order_by(trips.seq)
        )
    return rows
