"""Costs a plan and lists the rules it breaks. It shares no code with the search."""

from dataclasses import dataclass

from millpool.domain.checker import costs, machines, orders, references, trips
from millpool.domain.checker.subject import Subject, Violation
from millpool.domain.market import Market
from millpool.domain.plan import Cost, Plan, StatedPlan
from millpool.domain.problem import Problem
from millpool.domain.summaries import ZERO, offered_hours, utilisation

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
    subject = Subject(market, plan)
    cost = costs.true_cost(subject)
    violations = (
        *references.check(subject),
        *orders.check(subject),
        *machines.check(subject),
        *trips.check(subject),
        *costs.check(subject, cost),
    )
    booked = dict.fromkeys(market.suppliers, ZERO)
    for lot in subject.lots:
        booked[lot.offer.supplier] += lot.stated.machine_hours
    offered = offered_hours(market)
    return Verdict(
        cost, {key: utilisation(booked[key], offered[key]) for key in booked}, violations
    )
