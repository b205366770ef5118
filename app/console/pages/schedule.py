"""A supplier's booked work: its chart, declining, and marking deliveries."""

from typing import Any, Literal

from fastapi import Response

from app.console import gantt
from app.console.guard import console_router, open_to
from app.console.visits import Visit, Visiting
from app.services.booking import cancelling, exports, shipping, work
from app.services.pool import records, time_zones
from app.services.pool.kinds import OFFER, ORDER, SUPPLIER, Kind
from app.services.transactions import Transaction
from millpool.domain.values import Text
from millpool.messages.work import DeliveryFilter

router = console_router()


def _page(visit: Visit) -> Response:
    with visit.reading() as tx:
        request = visit.paging(DeliveryFilter, newest_first=False)
        page = work.upcoming_page(tx, request)
        trips = sorted(page.items, key=lambda trip: trip.departure)
        lots = sorted(work.lots_on(tx, [trip.id for trip in trips]), key=lambda lot: lot.start)
        references = exports.references_of(tx, lots).get("order", {})
        names = {lot.order: references.get(lot.order) or _short(lot.order) for lot in lots}
        offers = _records(tx, OFFER, {lot.offer for lot in lots})
        stored = _records(tx, SUPPLIER, {lot.supplier for lot in lots})
        suppliers = {name: s.with_default_zone(tx.settings.time_zone) for name, s in stored.items()}
        context = gantt.Context(offers, suppliers, names, {}, time_zones.of_caller(tx))
    chart = gantt.chart_of(lots[0].start, lots, trips, context) if lots else None
    return visit.page(
        "schedule", page=page, trips=trips, lots=lots, chart=chart, known=context, now=tx.now
    )


def _short(order_id: str) -> str:
    """A supplier does not get the customer's reference, and a made id is long."""
    return f"order {order_id[-6:]}" if order_id.startswith(f"{ORDER.prefix}_") else order_id


def _records(tx: Transaction, kind: Kind, ids: set[str]) -> dict[str, Any]:
    return {name: records.get(tx, kind, name) for name in ids}


@router.get("/schedule", **open_to("supplier"))
def show_schedule(visit: Visiting) -> Response:
    return _page(visit)


@router.post("/orders/{id}/decline", **open_to("supplier"))
def decline_order(visit: Visiting, id: Text, supplier: Text) -> Response:
    def decline(tx: Transaction) -> str:
        cancelling.decline(tx, id, supplier)
        return "/console/schedule?done=declined"

    return visit.submit(decline, _page)


@router.post("/deliveries/{id}/{status}", **open_to("supplier"))
def mark_delivery(
    visit: Visiting, id: Text, status: Literal["dispatched", "delivered"]
) -> Response:
    def mark(tx: Transaction) -> str:
        shipping.mark(tx, id, status)
        return "/console/schedule?done=marked"

    return visit.submit(mark, _page)
