"""Where a booked order is made, as its record shows it."""

from collections.abc import Mapping
from datetime import datetime

from app.db.tables import deliveries, lots
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.domain.model.plan import Placement
from millpool.domain.model.schedule import Lot
from millpool.domain.rules.summaries import placement_of


def placements(tx: Transaction, dues: Mapping[str, datetime]) -> dict[str, Placement]:
    """The split, arrival and cost of booked orders that the caller may see."""
    if not dues:
        return {}
    is_live = (tx.is_among(lots.c.order, dues), lots.c.status != "cancelled")
    query = lots.select().join(deliveries).where(*is_live)
    rows = tx.joined_rows(query.order_by(lots.c.seq), deliveries.c.arrival)
    arrivals = {row.delivery: arrival for row, arrival in rows}
    by_order = grouped((as_model(Lot, row) for row, _ in rows), lambda lot: lot.order)
    return {order: placement_of(own, arrivals, dues[order]) for order, own in by_order.items()}
