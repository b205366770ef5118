"""Proves that no plan places an order, and names the limit and the step that rule it out."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order, stated_hours
from millpool.domain.model.plan import Reason
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.units import (
    TICKS_PER_HOUR,
    from_ticks,
    show_number,
    show_time,
    to_ticks,
)
from millpool.estimating.explaining.hold_ups import hold_ups
from millpool.estimating.explaining.upper_bounds import Limits, UpperBounds

_MOST_HOLD_UPS_NAMED = 2


class Proof(NamedTuple):
    """The step and the limit that rule an order out."""

    operation: Operation
    reason: Reason
    detail: str


def is_impossible(supply: Supply, order: Order, due: int | None = None) -> bool:
    """Whether it is proven that no plan delivers the order by `due`, or else by its latest."""
    due = supply.market.problem.latest_of(order) if due is None else due
    lack = UpperBounds(supply, order).lack(Limits(due, trucks=True, splitting=True))
    return lack is not None or next(_shared_machines(supply, order), None) is not None


def proof(supply: Supply, order: Order) -> Proof:
    """For an order that is impossible: the first limit, added one by one, that rules it out."""
    return next(_proofs(supply, order))


def _proofs(supply: Supply, order: Order) -> Iterator[Proof]:
    for operation in supply.market.operations(order):
        if cause := _lack_of_offers(supply, operation):
            yield Proof(operation, "no_offer", cause)
    yield from _lack_of_roads(supply, order)
    bounds = UpperBounds(supply, order)
    for limits, reason, sentence in _tests(supply, order):
        if lack := bounds.lack(limits):
            hours = lack.operation.hours * lack.amount / bounds.whole_amount
            detail = sentence.format(show_hours(hours))
            if reason == "does_not_fit_truck":
                detail += _about_trucks(supply, lack.operation)
            elif reason == "cannot_meet_due_date":
                detail += _about_dates(bounds, limits)
            yield Proof(lack.operation, reason, detail)
        if not limits.in_turn:
            yield from _shared_machines(supply, order)


def show_hours(hours: Fraction) -> str:
    return show_number(stated_hours(hours)) if hours else "0"


def _lack_of_offers(supply: Supply, operation: Operation) -> str | None:
    kind = repr(operation.resource_type)
    machines = [machine for own in supply.offering(operation).values() for machine in own]
    if not machines:
        return f"there is no unexpired offer of {kind}"
    objections = [machine.objections(operation) for machine in machines]
    if not (capable := [own for own in objections if "lacks_capability" not in own]):
        held = {key for machine in machines for key in supply.market.capabilities(machine.offer)}
        unknown = [name for key, name in operation.requires.items() if key not in held]
        wanted = " and ".join(map(repr, unknown or operation.requires.values()))
        return f"no offer of {kind} has {wanted}, which it requires"
    if not (eligible := [own for own in capable if "not_quoted" not in own]):
        return f"it is quoted_only, and no suitable offer of {kind} has quoted"
    if all("excluded" in own for own in eligible):
        which = "" if len(eligible) == len(machines) else "suitable "
        return f"every {which}supplier of {kind} is excluded"
    return None


def _lack_of_roads(supply: Supply, order: Order) -> Iterator[Proof]:
    operations, stages = supply.market.operations(order), supply.stages(order)
    for operation, sources in reversed(list(zip(operations, stages, strict=True))):
        if not sources:
            target = order.customer if operation.is_last else f"one of step {operation.number + 1}"
            kind = "distance" if operation.is_last else "supplier distance"
            detail = f"no supplier of {operation.resource_type!r} has a distance to {target}; "
            yield Proof(operation, "no_route", f"{detail}state a {kind}, or give both a location")
            return


def _shared_machines(supply: Supply, order: Order) -> Iterator[Proof]:
    """Steps of one type draw on the same hours."""
    unquoted = (op for op in supply.market.operations(order) if not supply.market.quotes(op))
    for alike in grouped(unquoted, lambda operation: operation.key).values():
        if len(alike) < 2:
            continue
        sources: list[Source] = [source for op in alike for source in supply.sources(op)]
        machines = {mode.machine for source in sources for mode in source.modes}
        made = sum((machine.most_work_hours() for machine in machines), Fraction(0))
        if made < (needed := sum((operation.hours for operation in alike), Fraction(0))):
            steps = ", ".join(str(operation.number) for operation in alike)
            detail = f"the steps {steps} need {show_hours(needed)} h of this type, and the free "
            detail += f"hours on offer make at most {show_hours(made)} h"
            yield Proof(alike[-1], "not_enough_capacity", detail)


def _tests(supply: Supply, order: Order) -> list[tuple[Limits, Reason, str]]:
    """Each sentence has a place for the hours."""
    due = supply.market.problem.latest_of(order)
    by_then = "by the due date" if due == to_ticks(order.due) else "by its latest date"
    late = f"at most {{}} h can be made and delivered {by_then}"
    bulky = (
        f"its volume is {show_number(order.volume)} and the trucks can take at most {{}} h of it"
    )
    split = f"with {_split_limits(supply, order)}, at most {{}} h can be placed {by_then}"
    in_turn = "the machines' free times let at most {} h follow the steps before and after"
    whole = " in whole pieces" if order.quantity else ""
    return [
        (
            Limits(in_turn=False),
            "not_enough_capacity",
            f"the free hours on offer make at most {{}} h{whole}",
        ),
        (Limits(), "not_enough_capacity", in_turn),
        (Limits(trucks=True), "does_not_fit_truck", bulky),
        (Limits(due, trucks=True), "cannot_meet_due_date", late),
        (Limits(due, splitting=True), "split_limits", split),
        (Limits(trucks=True, splitting=True), "does_not_fit_truck", bulky),
        (Limits(due, trucks=True, splitting=True), "split_limits", split),
    ]


def _about_trucks(supply: Supply, operation: Operation) -> str:
    order, sources = operation.order, supply.stages(operation.order)[operation.number - 1]
    largest = show_number(max(supply.market.fleet(s.supplier.id).capacity for s in sources))
    trucks = f"; the largest truck of its shops holds {largest}"
    if not supply.market.rules.split_deliveries:
        return f"{trucks}, so split_deliveries or larger trucks would help"
    if order.quantity is None:
        return f"{trucks}, so larger trucks or a smaller volume_step would help"
    piece = show_number(round(order.volume / order.quantity, 6))
    return f"{trucks}, one piece takes {piece}, and a piece cannot be divided"


def _about_dates(bounds: UpperBounds, limits: Limits) -> str:
    market, order = bounds.market, bounds.order
    if limits.due <= market.start:
        advice = "a later `latest`, or the rule late_days, would let it be late"
        return f", which has passed when the plan starts; {advice}"
    words = ""
    if (ready := market.ready(order)) > market.start:
        zone = market.customers[order.customer].time_zone
        words = f", with its material ready on {show_time(from_ticks(ready), zone)}"
    found = hold_ups(market, bounds.operations, bounds.windows_for(limits))
    waits = [
        f"{show_number(round(Decimal(own.ticks) / TICKS_PER_HOUR, 2))} h {own.cause}"
        for own in found[:_MOST_HOLD_UPS_NAMED]
    ]
    return f"{words}; on its fastest way it waits {', and '.join(waits)}" if waits else words


def _split_limits(supply: Supply, order: Order) -> str:
    problem = supply.market.problem
    limits = [f"min_share {show_number(problem.min_share_of(order))}"]
    if most := problem.max_suppliers_of(order):
        limits.append(f"max_suppliers {most}")
    sources = (source for stage in supply.stages(order) for source in stage)
    if any(mode.machine.least_steps for source in sources for mode in source.modes):
        limits.append("the offers' min_lot_hours")
    if not problem.rules.split_deliveries:
        limits.append("one lot a supplier")
    return " and ".join(limits)
