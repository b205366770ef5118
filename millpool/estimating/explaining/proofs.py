"""Proves that no plan places an order, and names the limit and the step that rule it out."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order, stated_hours
from millpool.domain.model.plan import Reason
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.units import (
    ZERO,
    from_ticks,
    local_time,
    to_ticks,
)
from millpool.domain.wording import Joint, Message, Unplaced, clauses
from millpool.estimating.explaining.hold_ups import hold_ups
from millpool.estimating.explaining.upper_bounds import Limits, UpperBounds

_MOST_HOLD_UPS_NAMED = 2


class Proof(NamedTuple):
    """The step and the limit that rule an order out."""

    operation: Operation
    reason: Reason
    detail: Message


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
            detail = sentence(hours=shown_hours(hours))
            if reason == "does_not_fit_truck":
                detail = clauses(detail, _about_trucks(supply, lack.operation))
            elif reason == "cannot_meet_due_date":
                detail = _with_dates(detail, bounds, limits)
            yield Proof(lack.operation, reason, detail)
        if not limits.in_turn:
            yield from _shared_machines(supply, order)


def shown_hours(hours: Fraction) -> Decimal:
    return stated_hours(hours) if hours else ZERO


def _lack_of_offers(supply: Supply, operation: Operation) -> Message | None:
    kind = operation.resource_type
    machines = [machine for own in supply.offering(operation).values() for machine in own]
    if not machines:
        return Unplaced.NO_OFFER(type=kind)
    objections = [machine.objections(operation) for machine in machines]
    if not (capable := [own for own in objections if "lacks_capability" not in own]):
        held = {key for machine in machines for key in supply.market.capabilities(machine.offer)}
        unknown = [name for key, name in operation.requires.items() if key not in held]
        wanted = [Joint.QUOTED(text=name) for name in unknown or operation.requires.values()]
        return Unplaced.NO_CAPABLE_OFFER(type=kind, wanted=Joint.AND.joining(wanted))
    if not (eligible := [own for own in capable if "not_quoted" not in own]):
        return Unplaced.NO_QUOTE(type=kind)
    if all("excluded" in own for own in eligible):
        is_all = len(eligible) == len(machines)
        return (Unplaced.ALL_EXCLUDED if is_all else Unplaced.SUITABLE_EXCLUDED)(type=kind)
    return None


def _lack_of_roads(supply: Supply, order: Order) -> Iterator[Proof]:
    operations, stages = supply.market.operations(order), supply.stages(order)
    for operation, sources in reversed(list(zip(operations, stages, strict=True))):
        if not sources:
            kind = operation.resource_type
            detail = (
                Unplaced.NO_ROAD_TO_CUSTOMER(type=kind, customer=order.customer)
                if operation.is_last
                else Unplaced.NO_ROAD_TO_STEP(type=kind, step=operation.number + 1)
            )
            yield Proof(operation, "no_route", detail)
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
            detail = Unplaced.SHARED_HOURS(
                steps=steps, hours=shown_hours(needed), most=shown_hours(made)
            )
            yield Proof(alike[-1], "not_enough_capacity", detail)


def _tests(supply: Supply, order: Order) -> list[tuple[Limits, Reason, Callable[..., Message]]]:
    """Each message still lacks its `hours`."""
    due = supply.market.problem.latest_of(order)
    by = Unplaced.BY_DUE() if due == to_ticks(order.due) else Unplaced.BY_LATEST()
    late = partial(Unplaced.LATE, by=by)
    bulky = partial(Unplaced.BULKY, volume=order.volume)
    split = partial(Unplaced.SPLIT, limits=_split_limits(supply, order), by=by)
    few = Unplaced.FEW_HOURS_IN_PIECES if order.quantity else Unplaced.FEW_HOURS
    return [
        (Limits(in_turn=False), "not_enough_capacity", few),
        (Limits(), "not_enough_capacity", Unplaced.OUT_OF_TURN),
        (Limits(trucks=True), "does_not_fit_truck", bulky),
        (Limits(due, trucks=True), "cannot_meet_due_date", late),
        (Limits(due, splitting=True), "split_limits", split),
        (Limits(trucks=True, splitting=True), "does_not_fit_truck", bulky),
        (Limits(due, trucks=True, splitting=True), "split_limits", split),
    ]


def _about_trucks(supply: Supply, operation: Operation) -> Message:
    order, sources = operation.order, supply.stages(operation.order)[operation.number - 1]
    largest = max(supply.market.fleet(s.supplier.id).capacity for s in sources)
    if not supply.market.rules.split_deliveries:
        return Unplaced.UNSPLIT_LOAD(volume=largest)
    if order.quantity is None:
        return Unplaced.COARSE_LOAD(volume=largest)
    return Unplaced.LARGE_PIECE(volume=largest, piece=round(order.volume / order.quantity, 6))


def _with_dates(late: Message, bounds: UpperBounds, limits: Limits) -> Message:
    market, order = bounds.market, bounds.order
    if limits.due <= market.start:
        return clauses(Unplaced.DATE_PASSED(words=late), Unplaced.LATENESS_HELPS())
    if (ready := market.ready(order)) > market.start:
        zone = market.customers[order.customer].time_zone
        late = Unplaced.MATERIAL_READY(words=late, time=local_time(from_ticks(ready), zone))
    found = hold_ups(market, bounds.operations, bounds.windows_for(limits))
    if waits := [own.message for own in found[:_MOST_HOLD_UPS_NAMED]]:
        return clauses(late, Unplaced.WAITS(words=Joint.COMMA_AND.joining(waits)))
    return late


def _split_limits(supply: Supply, order: Order) -> Message:
    problem = supply.market.problem
    limits = [Unplaced.MIN_SHARE(share=problem.min_share_of(order))]
    if most := problem.max_suppliers_of(order):
        limits.append(Unplaced.MAX_SUPPLIERS(most=most))
    sources = (source for stage in supply.stages(order) for source in stage)
    if any(mode.machine.least_steps for source in sources for mode in source.modes):
        limits.append(Unplaced.MIN_LOT_HOURS())
    if not problem.rules.split_deliveries:
        limits.append(Unplaced.ONE_LOT())
    return Joint.AND.joining(limits)
