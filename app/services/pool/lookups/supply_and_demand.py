"""Supply against demand, for each resource type."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import Float, cast, func, select

from app.db.rows.pool import OfferRow
from app.db.tables import offers, orders, suppliers
from app.services.ledger.markets import is_on_offer, on_sale
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.booked.state.free_capacity import hours_ahead
from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation, operations_of
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import MOST_RECORDS
from millpool.domain.units import to_ticks


class Balance(NamedTuple):
    """One resource type's free and wanted work hours, whatever the due dates."""

    resource_type: str
    offers: int = 0
    supply: float = 0.0
    orders: int = 0
    demand: float = 0.0
    unlimited: int = 0  # Those of its offers that state no hours: services, and some machines.


def balances(tx: Transaction) -> list[Balance]:
    tx.caller.require()
    free = cast(offers.c.hours, Float) - cast(offers.c.booked_hours, Float)
    is_endless = is_on_offer(tx.now) & offers.c.windows.is_(None)
    of_offers = {
        "offers": func.count(),
        "supply": func.coalesce(func.sum(free * cast(offers.c.efficiency, Float)), 0.0),
        "unlimited": func.count() - func.count(offers.c.hours),
    }
    of_orders = {"orders": func.count(), "demand": func.sum(cast(orders.c.hours, Float))}
    has_no_steps = (orders.c.status == "open") & orders.c.step_keys.is_(None)
    found: dict[str, Balance] = {}
    for table, is_counted, sums in (
        (offers, is_endless, of_offers),
        (orders, has_no_steps, of_orders),
    ):
        key, name = table.c.resource_key, func.min(table.c.resource_type)
        query = select(key, name, *sums.values()).group_by(key)
        for row in tx.connection.execute(query.where(is_counted)):
            entry = found.get(row[0], Balance(row[1]))
            found[row[0]] = entry._replace(**dict(zip(sums, row[2:], strict=True)))
    for offer, ahead in _within_windows(tx):
        entry = found.get(offer.resource_key, Balance(offer.resource_type))
        supply = entry.supply + float(ahead * offer.efficiency)
        found[offer.resource_key] = entry._replace(offers=entry.offers + 1, supply=supply)
    for kind, own in grouped(_open_steps(tx), lambda operation: operation.key).items():
        entry = found.get(kind, Balance(own[0].resource_type))
        found[kind] = entry._replace(
            orders=entry.orders + len({operation.order.id for operation in own}),
            demand=entry.demand
            + sum(float(operation.hours) for operation in own if operation.is_timed),
        )
    return [found[key] for key in sorted(found)]


def _within_windows(tx: Transaction) -> Iterator[tuple[OfferRow, Decimal]]:
    """Hours whose windows have passed are no supply."""
    query = (
        offers.select().join(suppliers).where(is_on_offer(tx.now), offers.c.windows.is_not(None))
    )
    for row, zone in tx.joined_rows(query.limit(MOST_RECORDS["offers"]), suppliers.c.time_zone):
        if hours := hours_ahead(on_sale(row), zone or tx.settings.time_zone, to_ticks(tx.now)):
            yield row, hours


def _open_steps(tx: Transaction) -> Iterator[Operation]:
    query = orders.select().where(orders.c.status == "open", orders.c.step_keys.is_not(None))
    for row in tx.rows(query.limit(MOST_RECORDS["orders"])):
        yield from operations_of(as_model(Order, row))
