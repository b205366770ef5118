"""Proves that no plan places an order, and names the limit and the step that rule it out."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Reason
from millpool.domain.model.records import Party
from millpool.domain.rules.supply import Supply
from millpool.domain.wording import Message, Unplaced
from millpool.estimating.explaining.lacks import described, shown_hours
from millpool.estimating.explaining.no_offer import lack_of_offers
from millpool.estimating.explaining.no_route import lack_of_routes
from millpool.estimating.explaining.upper_bounds import Limits, UpperBounds


class Proof(NamedTuple):
    """The step and the limit that rule an order out."""

    operation: Operation
    reason: Reason
    detail: Message


def is_impossible(supply: Supply, order: Order, due: int | None = None) -> bool:
    """Whether it is proven that no plan delivers the order by `due`, or else by its latest."""
    due = supply.market.problem.latest_of(order) if due is None else due
    lack = UpperBounds(supply, order).lack(Limits(due, loads=True, splitting=True))
    return lack is not None or next(_shared_machines(supply, order), None) is not None


def proof(supply: Supply, order: Order) -> Proof:
    """For an order that is impossible: the first limit, added one by one, that rules it out."""
    return next(_proofs(supply, order))


def _proofs(supply: Supply, order: Order) -> Iterator[Proof]:
    for operation in supply.market.operations(order):
        if cause := lack_of_offers(supply, operation):
            yield Proof(operation, "no_offer", cause)
    yield from _lack_of_routes(supply, order)
    bounds = UpperBounds(supply, order)
    for limits, reason in _tests(supply.market.problem.latest_of(order)):
        if lack := bounds.lack(limits):
            yield Proof(lack.operation, reason, described(bounds, limits, lack, reason))
        if not limits.in_turn:
            yield from _shared_machines(supply, order)


def _tests(due: int) -> list[tuple[Limits, Reason]]:
    return [
        (Limits(in_turn=False), "not_enough_capacity"),
        (Limits(), "not_enough_capacity"),
        (Limits(loads=True), "does_not_fit_truck"),
        (Limits(due, loads=True), "cannot_meet_due_date"),
        (Limits(due, splitting=True), "split_limits"),
        (Limits(loads=True, splitting=True), "does_not_fit_truck"),
        (Limits(due, loads=True, splitting=True), "split_limits"),
    ]


def _lack_of_routes(supply: Supply, order: Order) -> Iterator[Proof]:
    operations, stages = supply.market.operations(order), supply.stages(order)
    receivers: list[Party] = [supply.market.customers[order.customer]]
    for operation, sources in reversed(list(zip(operations, stages, strict=True))):
        if not sources:
            yield Proof(operation, "no_route", lack_of_routes(supply, operation, receivers))
            return
        receivers = [source.supplier for source in sources]


def _shared_machines(supply: Supply, order: Order) -> Iterator[Proof]:
    """Steps of one type draw on the same hours, unless a service can do them."""
    unquoted = (op for op in supply.market.operations(order) if not supply.market.quotes(op))
    for of_a_type in grouped(unquoted, lambda operation: operation.key).values():
        if len(of_a_type) < 2:
            continue
        usable = [(op, supply.machines_for(op)) for op in of_a_type]
        usable = [(op, own) for op, own in usable if all(machine.has_queue for machine in own)]
        alike, machines = [op for op, _ in usable], {m for _, own in usable for m in own}
        made = sum((machine.most_work_hours() for machine in machines), Fraction(0))
        needed = sum((operation.hours for operation in alike), Fraction(0))
        if len(alike) > 1 and made < needed:
            steps = ", ".join(str(operation.number) for operation in alike)
            detail = Unplaced.SHARED_HOURS(
                steps=steps, hours=shown_hours(needed), most=shown_hours(made)
            )
            yield Proof(alike[-1], "not_enough_capacity", detail)
