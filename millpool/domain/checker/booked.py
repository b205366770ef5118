"""Checks a plan whose problem carries booked work."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from millpool.domain.booked.accepting.planned_work import planned_work
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.board import Board
from millpool.domain.checker import costs, machines, orders, promises, references, replans, trips
from millpool.domain.checker.subject import Subject, Violation
from millpool.domain.errors import InvalidInputError
from millpool.domain.model.booked_consistency import faults_in_booked_work
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.documents import validated
from millpool.domain.model.plan import Cost, Delivery, Lot, Plan, StatedPlan, Transfer
from millpool.domain.rules.market import Market
from millpool.domain.rules.summaries import cost_of


class Findings(NamedTuple):
    cost: Cost
    lots: Sequence[Lot]
    violations: list[Violation]


def check_replan(market: Market, booked: BookedWork, plan: Plan | StatedPlan) -> Findings:
    """Booked prices are the problem's own, so a replan must state every figure of its work."""
    try:
        lots = [_whole(Lot, lot) for lot in plan.lots]
        hauls = [_whole(Delivery, trip, lots=()) for trip in plan.deliveries]
        hauls += [_whole(Transfer, trip, lots=()) for trip in plan.transfers]
    except InvalidInputError as error:
        detail = f"a replan states all the fields of its lots and trips, unlike {error.detail}"
        return Findings(cost_of([]), [], [Violation("incomplete", detail)])
    cost, whole = cost_of(lots), Subject(market, plan)
    if faults := [*references.ids_are_known(whole), *references.ids_are_unique(whole)]:
        return Findings(cost, [], faults)
    work = planned_work(market, lots, hauls, booked)
    if broken := list(faults_in_booked_work(vars(market.problem) | {"booked": work})):
        return Findings(cost, lots, [Violation("batch", str(fault)) for fault in broken])
    replan = replans.Replan(Forecast(market, booked), Board(market, work))
    found = [
        *_new_orders_keep_the_rules(replan, plan),
        *replans.check(replan),
        *promises.check(replan, {change.id for change in plan.changes}),
        *costs.check_totals(plan, cost),
    ]
    return Findings(cost, lots, found)


def _whole(kind: type[Any], stated: Any, **more: Any) -> Any:
    return stated if isinstance(stated, kind) else validated(kind, vars(stated) | more)


def _new_orders_keep_the_rules(
    replan: replans.Replan, plan: Plan | StatedPlan
) -> Iterator[Violation]:
    problem, booked = replan.market.problem, replan.standing.arrivals
    offers = tuple(
        offer.model_copy(update={"hours": offer.hours + replan.old.hours[offer.id]})
        for offer in problem.offers
    )
    open_orders = tuple(order for order in problem.orders if order.id not in booked)
    lists = {"orders": open_orders, "offers": offers, "booked": None}
    own: dict[str, Any] = {"lots": [lot for lot in plan.lots if lot.order not in booked]}
    for name in ("deliveries", "transfers"):
        is_new = (
            not booked.keys() >= set(replan.new.orders_of(trip.id)) for trip in getattr(plan, name)
        )
        own[name] = [trip for trip, new in zip(getattr(plan, name), is_new, strict=True) if new]
    market = Market(problem.model_copy(update=lists), replan.market.deadline)
    subject = Subject(market, plan.model_copy(update=own | {"cost": None}))
    for rules in (references.check, orders.check, machines.check_hours, trips.check):
        yield from rules(subject)
    yield from costs.check(subject, costs.true_cost(subject))
