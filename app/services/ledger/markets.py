"""Today's records around some booked work, as a market that the domain's rules can read."""

from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement

from app.db import tables
from app.db.rows.pool import OfferRow
from app.db.typed_tables import Row
from app.services.ledger import holidays
from app.services.ledger.loading import Ledger, rows_by_id
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.deadlines import Deadline
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.holidays import offer_on_holiday, shop_on_holiday
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import Problem, Rules
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Customer, Distance, Supplier, SupplierDistance
from millpool.domain.rules.market import Market

_LONG_AGO = datetime(1970, 1, 1, tzinfo=UTC)
_SECONDS, _SECONDS_PER_LOT = 20, 0.005


def is_on_offer(now: datetime) -> ColumnElement[bool]:
    """For a query: the offer is open, and a plan that starts now would not find it expired."""
    offers = tables.offers.c
    return (offers.status == "open") & (offers.valid_until.is_(None) | (offers.valid_until >= now))


def on_sale(offer: OfferRow) -> Offer:
    """With the hours that are free. One that is withdrawn has expired."""
    expiry = {"valid_until": _LONG_AGO} if offer.status == "withdrawn" else {}
    return as_model(Offer, offer, hours=offer.free_hours, **expiry)


def market_of(
    tx: Transaction,
    ledger: Ledger,
    start: datetime,
    orders: Collection[str] = (),
    rules: Rules | None = None,
    lots: int = 0,
) -> Market:
    """A forecast needs no `orders`. Those that are named come with their roads and quotes.

    Its deadline allows for the ledger's work, and so many more `lots`.
    """
    order_rows = rows_by_id(tx, tables.orders, orders).values()
    shops = {row.supplier for row in ledger.offers.values()}
    shops |= {name for trip in ledger.booked.trips for name in (trip.supplier, trip.to) if name}
    shops |= {trip.supplier for trip in ledger.away}
    buyers = {lot.customer for lot in ledger.booked.lots} | {row.customer for row in order_rows}
    closed = holidays.of(tx, shops)
    lists: dict[str, Any] = {
        "suppliers": tuple(
            shop_on_holiday(as_model(Supplier, row), closed[name])
            for name, row in rows_by_id(tx, tables.suppliers, shops).items()
        ),
        "customers": _models(Customer, rows_by_id(tx, tables.customers, buyers).values()),
        "carriers": _models(Carrier, tx.rows(tables.carriers.select().order_by("seq"))),
        "offers": tuple(
            offer_on_holiday(on_sale(row), closed[row.supplier]) for row in ledger.offers.values()
        ),
        "orders": _models(Order, order_rows),
    }
    if orders:
        for model, table, ends in (
            (Distance, tables.distances, {"supplier": shops, "customer": buyers}),
            (SupplierDistance, tables.supplier_distances, {"supplier": shops, "to": shops}),
            (Quote, tables.quotes, {"order": orders, "offer": ledger.offers}),
        ):
            are_named = (tx.is_among(table.c[n], ids) for n, ids in ends.items())
            lists[table.name] = _models(model, tx.rows(table.select().where(*are_named)))
    problem = Problem.model_construct(
        start=start,
        rules=rules or Rules(road_factor=tx.settings.road_factor),
        booked=ledger.booked,
        booked_trips=ledger.away,
        **lists,
    )
    seconds = _SECONDS + _SECONDS_PER_LOT * (lots + ledger.size)
    return Market(problem.with_default_zone(tx.settings.time_zone), Deadline(seconds))


def _models(model: Any, rows: Collection[Row]) -> tuple[Any, ...]:
    return tuple(as_model(model, row) for row in rows)
