"""A supplier's booked work: its chart, declining, and marking trips."""

from collections.abc import Callable
from typing import Any

from fastapi import Response

from app.console import gantt
from app.console.guard import console_router, open_to
from app.console.visits import Visit, Visiting
from app.db.tables import deliveries, transfers
from app.services.booking import cancelling, shipping, work
from app.services.pool import records, time_zones
from app.services.pool.kinds import OFFER, ORDER, SUPPLIER, Kind
from app.services.transactions import Transaction
from millpool.domain.booked.marks import Mark
from millpool.domain.documents import validated
from millpool.domain.plan import Trip
from millpool.domain.values import Text
from millpool.messages.work import DeliveryFilter, TransferFilter

router = console_router()


def _page(visit: Visit) -> Response:
    with visit.reading() as tx:
        request = visit.paging(DeliveryFilter, newest_first=False)
        page = work.delivery_page(tx, request, ahead=True)
        terms = request.model_dump(include={"supplier", "allocation", "status", "limit"})
        cursor = visit.query.get("transfers") or None
        moves = work.transfer_page(
            tx, validated(TransferFilter, terms | {"cursor": cursor}), ahead=True
        )
        found = work.lots_for(tx, *([trip.id for trip in own.items] for own in (page, moves)))
        lots = [lot for lot in found if request.customer in (None, lot.customer)]
        lots.sort(key=lambda lot: lot.start)
        names = {lot.order: lot.order_reference or lot.part or _short(lot.order) for lot in lots}
        offers = _records(tx, OFFER, {lot.offer for lot in lots})
        stored = _records(tx, SUPPLIER, {lot.supplier for lot in lots})
        suppliers = {name: s.with_default_zone(tx.settings.time_zone) for name, s in stored.items()}
        dues = {lot.order: lot.due for lot in lots if lot.due}
        context = gantt.Context(offers, suppliers, names, dues, time_zones.of_caller(tx))
    trips: list[Trip] = [*page.items, *moves.items]
    trips.sort(key=lambda trip: trip.departure)
    sent = [trip for trip in trips if trip.supplier in suppliers]
    chart = gantt.chart_of(lots[0].start, lots, sent, context) if lots else None
    pages = {"page": page, "moves": moves}
    return visit.page(
        "schedule", trips=trips, lots=lots, chart=chart, known=context, now=tx.now, **pages
    )


def _short(order_id: str) -> str:
    """For an order with no reference or part: a made id is long."""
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
def mark_delivery(visit: Visiting, id: Text, status: Mark) -> Response:
    return _marked(visit, lambda tx: shipping.mark(tx, deliveries, id, status))


@router.post("/transfers/{id}/{status}", **open_to("supplier"))
def mark_transfer(visit: Visiting, id: Text, status: Mark) -> Response:
    return _marked(visit, lambda tx: shipping.mark(tx, transfers, id, status))


def _marked(visit: Visit, mark: Callable[[Transaction], Trip]) -> Response:
    def act(tx: Transaction) -> str:
        mark(tx)
        return "/console/schedule?done=marked"

    return visit.submit(act, _page)
