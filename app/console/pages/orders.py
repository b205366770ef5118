"""Listing, following and ending orders."""

from typing import Any

from fastapi import Response

from app.console import order_history
from app.console.gantt.axis import WHOLE, Axis
from app.console.gantt.chart import MACHINES_PER_PAGE, Chart, Scene
from app.console.guard import console_router, open_to
from app.console.rendering import address
from app.console.visits import QuestionError, Visiting
from app.services.booking import agenda, cancelling, lookups, timelines
from app.services.ledger import history
from app.services.monitoring import attention
from app.services.pool import records
from app.services.pool.kinds import ORDER
from app.services.pool.lookups import catalogue, labels
from app.services.pool.lookups.history import edits_of
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.domain.model.values import Text
from millpool.domain.occupancy import Machine, hand_overs
from millpool.messages.history import HistoryFilter
from millpool.messages.records import OrderFilter

router = console_router()

_MOST_LOTS, _MOST_ENTRIES = 100, 500


@router.get("/orders", **open_to("customer"))
def show_orders(visit: Visiting) -> Response:
    with visit.reading() as tx:
        state = attention.state_of_order(tx, visit.query.get("status", ""))
        if state is None:
            orders = records.page(tx, ORDER, visit.paging(OrderFilter))
        else:
            orders = records.page(tx, ORDER, visit.paging(OrderFilter, status=None), state)
        needs = attention.of_orders(tx)
        names = labels.of(tx, orders.items, order=[vars(order)["id"] for order in orders.items])
    return visit.page("orders", orders=orders, needs=needs, names=names)


@router.get("/orders/{id}", **open_to("customer"))
def show_order(visit: Visiting, id: Text) -> Response:
    choice, zone = agenda.Choice(order=id), visit.zone
    with visit.reading() as tx:
        order: Any = records.get(tx, ORDER, id)
        lots = visit.numbered(
            "lots", lambda rows: agenda.lots_in_turn(tx, choice, rows), _MOST_LOTS
        )
        trips = lookups.trips_of(tx, lots.items)
        entries = history.page(tx, visit.paging(HistoryFilter, order=id, limit=_MOST_ENTRIES))
        edits = [] if "cursor" in visit.query else edits_of(tx, ORDER, id)
        steps = lookups.steps_of_lots(tx, id) if order.steps else {}
        lines = order_history.story_of(order, entries.items[::-1], edits, steps)
        kept = lookups.amounts_by_step(tx, id) if order.closed_at else {}
        extent = timelines.extent(tx, choice)
        axis = extent and Axis(visit.query, WHOLE, extent, tx.now, zone)
        scene = (
            _path_of(tx, id, axis, {trip.supplier for trip in trips.values()})
            if axis
            else Scene([], [], [])
        )
        shown = order, *scene.runs, *scene.rides, *lots.items, *entries.items, *trips.values()
        names = labels.of(tx, shown, order=[id])
        on_offer = catalogue.read(tx) if order.status == "open" else None
    chart = axis and Chart(scene, axis, names, visit.language, tx.now)
    story: dict[str, Any] = {"lots": lots, "trips": trips, "entries": entries, "lines": lines}
    story |= {"kept": kept, "rides": _rides_by_step(scene)}
    return visit.page("order", order=order, chart=chart, names=names, catalogue=on_offer, **story)


def _rides_by_step(scene: Scene) -> dict[int, list[str]]:
    """The trips that take each step's goods on. A closed order's may leave after any step."""
    steps = {run.id: run.step for run in scene.runs}
    pairs = dict.fromkeys((steps[one], two) for one, two in hand_overs(scene.runs) if one in steps)
    by_step = grouped((pair for pair in pairs if pair[1] not in steps), lambda pair: pair[0])
    return {step: [name for _, name in own] for step, own in by_step.items()}


def _path_of(tx: Transaction, order_id: str, axis: Axis, senders: set[str]) -> Scene:
    """The order alone. What else its machines do is no concern of its customer."""
    runs = timelines.runs_of(tx, order_id)
    machines = {run.offer: Machine(run.offer, run.supplier, run.resource_type) for run in runs}
    shops = senders | {run.supplier for run in runs}
    rides = timelines.rides(tx, agenda.Choice(order=order_id), shops, axis.span)
    on_path = {name for pair in hand_overs(runs, rides) for name in pair}
    own = [ride for ride in rides if ride.id in on_path]
    return Scene(list(machines.values())[: 3 * MACHINES_PER_PAGE], runs, own, picked=order_id)


@router.post("/orders/{id}/cancel", **open_to("customer"))
def cancel_order(visit: Visiting, id: Text) -> Response:
    def cancel(tx: Transaction) -> str:
        cancelling.cancel_order(tx, id)
        return address("orders", id) + "?done=cancelled"

    return visit.submit(cancel)


@router.post("/orders/{id}/close", **open_to("customer"))
def close_order(visit: Visiting, id: Text) -> Response:
    def close(tx: Transaction) -> str:
        before: Any = records.get(tx, ORDER, id)
        order: Any = cancelling.close_order(tx, id)
        if not visit.is_sure and before.placement and not before.closed_at:
            # Asked with its real outcome, which the question rolls back.
            outcome = {"order": order, "kept": lookups.amounts_by_step(tx, id)}
            raise QuestionError("closing", price=before.placement.cost.total, **outcome)
        status = order.status
        return address("orders", id) + f"?done={'cancelled' if status == 'cancelled' else 'closed'}"

    return visit.submit(close)
