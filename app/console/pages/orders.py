"""Estimating, ordering, following and cancelling."""

from urllib.parse import quote

from fastapi import Response

from app.console.forms import record_in
from app.console.guard import console_router, open_to
from app.console.visits import Visit, Visiting
from app.services.booking import cancelling, work
from app.services.planning import estimates
from app.services.pool import records
from app.services.pool.kinds import ORDER
from app.services.transactions import Transaction
from millpool.domain.values import Text
from millpool.messages.estimates import Estimate, EstimateRequest
from millpool.messages.records import OrderFilter
from millpool.messages.work import LotFilter

router = console_router()


def _list(visit: Visit, estimate: Estimate | None = None) -> Response:
    with visit.reading() as tx:
        orders = records.page(tx, ORDER, visit.paging(OrderFilter))
    return visit.page("orders", orders=orders, estimate=estimate, now=tx.now)


def _address(order_id: str, notice: str) -> str:
    return f"/console/orders/{quote(order_id, safe='')}?done={notice}"


@router.get("/orders", **open_to("customer"))
def show_orders(visit: Visiting) -> Response:
    return _list(visit)


@router.post("/estimates", **open_to("customer"))
def estimate_order(visit: Visiting) -> Response:
    estimate = None
    with visit.mending():
        with visit.reading() as tx:
            request = record_in(tx, visit.form, "orders", EstimateRequest)
        estimate = estimates.estimate_order(visit.service, visit.caller, request)
    return _list(visit, estimate)


@router.post("/orders", **open_to("customer"))
def place_order(visit: Visiting) -> Response:
    def place(tx: Transaction) -> str:
        order = records.create(tx, ORDER, record_in(tx, visit.form, "orders", ORDER.new))
        return _address(vars(order)["id"], "ordered")

    return visit.submit(place, _list)


@router.get("/orders/{id}", **open_to("customer"))
def show_order(visit: Visiting, id: Text) -> Response:
    with visit.reading() as tx:
        order = records.get(tx, ORDER, id)
        lots = work.lot_page(tx, visit.paging(LotFilter, order=id, newest_first=False))
        trips = {lot.delivery: work.get_delivery(tx, lot.delivery) for lot in lots.items}
    return visit.page("order", order=order, lots=lots, trips=trips, now=tx.now)


@router.post("/orders/{id}/cancel", **open_to("customer"))
def cancel_order(visit: Visiting, id: Text) -> Response:
    def cancel(tx: Transaction) -> str:
        cancelling.cancel_order(tx, id)
        return _address(id, "cancelled")

    return visit.submit(cancel, lambda visit: show_order(visit, id))
