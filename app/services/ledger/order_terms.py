"""What a booked lot takes from its order: its step's terms, and the labels that its shop sees."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from app.db.rows.common import JsonObject
from app.db.tables import orders
from app.db.typed_tables import Row
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.model.orders import Step


class OrderTerms(Row):
    """The part of an order's row that its lots need. Reading the whole would slow large plans."""

    id: str
    reference: str | None
    part: str | None
    notes: str | None
    due: datetime
    spares: int
    resource_type: str
    setup_hours: Decimal | None
    wait_hours: Decimal
    requires: list[str]
    steps: list[JsonObject] | None

    def step(self, number: int) -> Step:
        if self.steps:
            return as_model(Step, self.steps[number - 1])
        return as_model(Step, self, notes=None)  # Those are the order's.


def by_id(tx: Transaction, ids: Iterable[str]) -> dict[str, OrderTerms]:
    query = orders.select_part(OrderTerms).where(tx.is_among(orders.c.id, ids))
    return {order.id: order for order in tx.rows(query)}
