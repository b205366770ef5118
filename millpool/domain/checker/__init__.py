"""Costs a plan and lists the rules it breaks. It shares no code with the search."""

from collections.abc import Iterable
from dataclasses import dataclass

from millpool.domain.checker import costs, machines, orders, references, trips
from millpool.domain.checker.booked import check_replan
from millpool.domain.checker.subject import Subject, Violation
from millpool.domain.model.plan import Cost, LotTerms, Plan, StatedPlan
from millpool.domain.model.problem import Problem
from millpool.domain.rules.market import Market
from millpool.domain.rules.summaries import offered_hours, utilisation
from millpool.domain.units import ZERO

__all__ = ["Verdict", "Violation", "check_in_market", "check_plan"]


@dataclass(frozen=True)
class Verdict:
    """`cost` and `utilisation` are worked out afresh, whatever the plan states."""

    cost: Cost
    utilisation: dict[str, float]
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations


def check_plan(problem: Problem, plan: Plan | StatedPlan) -> Verdict:
    return check_in_market(Market(problem), plan)


def check_in_market(market: Market, plan: Plan | StatedPlan) -> Verdict:
    if market.problem.booked is not None:
        return _verdict(market, *check_replan(market, market.problem.booked, plan))
    subject = Subject(market, plan)
    cost = costs.true_cost(subject)
    violations = (
        *references.check(subject),
        *orders.check(subject),
        *machines.check(subject),
        *trips.check(subject),
        *costs.check(subject, cost),
    )
    return _verdict(market, cost, [lot.stated for lot in subject.lots], violations)


def _verdict(
    market: Market, cost: Cost, lots: Iterable[LotTerms], violations: Iterable[Violation]
) -> Verdict:
    booked, offered = dict.fromkeys(market.suppliers, ZERO), offered_hours(market)
    for lot in lots:
        booked[market.offers[lot.offer].supplier] += lot.machine_hours
    shares = {key: utilisation(booked[key], offered[key]) for key in booked}
    return Verdict(cost, shares, tuple(violations))
