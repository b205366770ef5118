"""A plan, or booked work, as tables."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.model.schedule import Lot, Trip
from millpool.sheets.writing import MONEY, Table

TableName = Literal[
    "lots", "deliveries", "transfers", "orders", "suppliers", "unplaced", "summary", "carriers"
]
# The owners' own numbers, by id: {"order": {...}, "offer": {...}}.
References = Mapping[str, Mapping[str, str | None]]

_LOT = "id order offer supplier share work_hours machine_hours volume start finish delivery"
_LOT += " production_cost transport_cost holding_cost"
_DELIVERY = "id supplier customer truck departure arrival load km cost lots"
_TRANSFER = _DELIVERY.replace("customer", "to")
_IN_ITS_BATCH = "batch step resource_type part pieces continues transfer"
_LOT_FORECAST = "expected_start expected_finish"
_OF_A_BOOKED_TRIP = "status address expected_departure expected_arrival"
_WHAT_TO_MAKE = "notes requires wait_hours due address from_supplier to_supplier to_address"
# Programs may read columns by their place, so these follow all the others.
_OF_THE_GOODS = "weight_kg spares step_notes turnaround_days"
_OF_THE_WAY = "carrier leave_by weight_kg"
_MONEY = "production_cost transport_cost holding_cost cost production transport holding total"
_FORMATS = dict.fromkeys(f"{_MONEY} revenue lower_bound".split(), MONEY)
_FORMATS |= {"share": "0.0%", "utilisation": "0.0%", "gap": "0.00%"}


def _table(headings: str, rows: Iterable[Mapping[str, Any]], references: References) -> Table:
    """Each id that has references gets them in the column beside it."""
    columns = [
        (name, is_reference)
        for name in headings.split()
        for is_reference in (False, True)[: 1 + (name in references)]
    ]

    def cell(row: Mapping[str, Any], name: str, is_reference: bool) -> Any:
        value = references[name].get(row[name]) if is_reference else row[name]
        return ", ".join(value) if isinstance(value, tuple) else value

    return Table(
        [f"{name}_reference" if is_reference else name for name, is_reference in columns],
        [[cell(row, *column) for column in columns] for row in rows],
        formats=_FORMATS,
    )


def booked_tables(
    lots: Sequence[Lot],
    deliveries: Sequence[Trip],
    transfers: Sequence[Trip],
    references: References,
) -> dict[str, Table]:
    of_a_trip = f"{_OF_A_BOOKED_TRIP} {_OF_THE_WAY} tracking"
    of_a_lot = f"status {_IN_ITS_BATCH} {_WHAT_TO_MAKE} {_LOT_FORECAST} {_OF_THE_GOODS} carrier"
    return {
        "lots": _table(
            f"{_LOT} {of_a_lot}",
            _with_carriers(map(vars, lots), [*deliveries, *transfers]),
            references,
        ),
        "deliveries": _table(f"{_DELIVERY} {of_a_trip}", map(vars, deliveries), {}),
        "transfers": _table(f"{_TRANSFER} {of_a_trip}", map(vars, transfers), {}),
    }


def _with_carriers(
    lots: Iterable[Mapping[str, Any]], trips: Iterable[Trip]
) -> Iterator[Mapping[str, Any]]:
    """Where a lot names one, its `transport_cost` is that carrier's revenue, and not its shop's."""
    carriers = {trip.id: trip.carrier for trip in trips}
    return ({**lot, "carrier": carriers.get(lot["transfer"] or lot["delivery"])} for lot in lots)


def orders_table(orders: Iterable[Mapping[str, Any]]) -> Table:
    """Orders of the pool, booked or not."""
    terms = "order part pieces resource_type customer status due expected_arrival"
    return _table(f"{terms} production transport holding total weight_kg spares", orders, {})


def plan_tables(
    problem: Problem, plan: Plan, shop_name: Callable[[str], str] = str
) -> dict[str, Table]:
    references = {
        "order": {order.id: order.reference for order in problem.orders},
        "offer": {offer.id: offer.reference for offer in problem.offers},
    }
    terms = {order.id: order for order in problem.orders}
    turnarounds = {offer.id: offer.turnaround_days for offer in problem.offers}
    lots = (
        vars(lot)
        | {"part": order.part, "spares": order.spares, "turnaround_days": turnarounds[lot.offer]}
        | {"resource_type": step.resource_type, "step_notes": step.notes}
        for lot in plan.lots
        for order in [terms[lot.order]]
        for step in [order.work[lot.step - 1]]
    )
    orders = (
        vars(order)
        | vars(order.cost)
        | {
            "due": terms[order.order].due,
            "split": tuple(f"{shop_name(p.supplier)} {p.share:.1%}" for p in order.split),
        }
        for order in plan.orders
    )
    summary = vars(plan.cost) | plan.model_dump(
        include={"lower_bound", "gap", "hours_placed", "hours_ceiling"}
    )
    by_order = "order customer split arrival due production transport holding total days_late"
    by_supplier = "supplier revenue booked_hours offered_hours utilisation"
    trips = [*plan.deliveries, *plan.transfers]
    tables = {
        "summary": _table(" ".join(summary), [summary], {}),
        "lots": _table(
            f"{_LOT} {_IN_ITS_BATCH} {_OF_THE_GOODS} carrier",
            _with_carriers(lots, trips),
            references,
        ),
        "deliveries": _table(f"{_DELIVERY} {_OF_THE_WAY}", map(vars, plan.deliveries), {}),
        "transfers": _table(f"{_TRANSFER} {_OF_THE_WAY}", map(vars, plan.transfers), {}),
        "orders": _table(by_order, orders, references),
        "suppliers": _table(by_supplier, map(vars, plan.suppliers), {}),
        "unplaced": _table("order reason detail step", map(vars, plan.unplaced), references),
    }
    if plan.carriers:
        tables["carriers"] = _table("carrier trips revenue", map(vars, plan.carriers), {})
    return tables
