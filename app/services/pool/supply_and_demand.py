"""Supply against demand, for each resource type."""

from typing import NamedTuple

from sqlalchemy import Float, cast, func, or_, select

from app.db.tables import offers, orders
from app.services.transactions import Transaction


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
        (orders, cast(orders.c.hours, Float), [], ("orders", "demand")),
    ):
        key, name = table.c.resource_key, func.min(table.c.resource_type)
        query = select(key, name, func.count(), func.sum(hours)).group_by(key)
        for row in tx.connection.execute(query.where(table.c.status == "open", *conditions)):
            entry = found.get(row[0], Balance(row[1]))
            found[row[0]] = entry._replace(**dict(zip(names, row[2:], strict=True)))
    return [found[key] for key in sorted(found)]
