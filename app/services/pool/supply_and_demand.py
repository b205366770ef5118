"""Supply against demand, for each resource type."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import Float, cast, func, or_, select

from app.db.tables import offers, orders
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.operations import Operation, operations_of
from millpool.domain.orders import Order
from millpool.domain.problem import MOST_RECORDS
from millpool.domain.summaries import grouped


class Balance(NamedTuple):
    """In work hours, whatever the calendars and due dates."""

    resource_type: str
    offers: int = 0
    supply: float = 0.0
    orders: int = 0
    demand: float = 0.0


def balances(tx: Transaction) -> list[Balance]:
    tx.caller.require()
    free = cast(offers.c.hours, Float) - cast(offers.c.booked_hours, Float)
    is_current = or_(offers.c.valid_until.is_(None), offers.c.valid_until >= tx.now)
    found: dict[str, Balance] = {}
    for table, hours, conditions, names in (
        (offers, free * cast(offers.c.efficiency, Float), [is_current], ("offers", "supply")),
        (orders, cast(orders.c.hours, Float), [orders.c.step_keys.is_(None)], ("orders", "demand")),
    ):
        key, name = table.c.resource_key, func.min(table.c.resource_type)
        query = select(key, name, func.count(), func.sum(hours)).group_by(key)
        for row in tx.connection.execute(query.where(table.c.status == "open", *conditions)):
            entry = found.get(row[0], Balance(row[1]))
            found[row[0]] = entry._replace(**dict(zip(names, row[2:], strict=True)))
    for kind, own in grouped(_open_steps(tx), lambda operation: operation.key).items():
        entry = found.get(kind, Balance(own[0].resource_type))
        found[kind] = entry._replace(
            orders=entry.orders + len({operation.order.id for operation in own}),
            demand=entry.demand + sum(float(operation.hours) for operation in own),
        )
    return [found[key] for key in sorted(found)]


def _open_steps(tx: Transaction) -> Iterator[Operation]:
    query = select(orders).where(orders.c.status == "open", orders.c.step_keys.is_not(None))
    for row in tx.rows(query.limit(MOST_RECORDS["orders"])):
        yield from operations_of(as_model(Order, row))
