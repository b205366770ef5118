"""Costs a plan and lists the rules it breaks.

This is a second reading of the model. It knows the records, and works out every rule for itself,
so a mistake in a rule's owner shows here as a broken rule.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from millpool.domain.checker import machines, orders, references, trips
from millpool.domain.checker.costs import Bill
from millpool.domain.checker.network import Network
from millpool.domain.checker.replans import check_replan
from millpool.domain.checker.subject import Subject, Violation
from millpool.domain.deadlines import Deadline
from millpool.domain.model.offers import Offer
from millpool.domain.model.plan import Cost, Plan, StatedPlan
from millpool.domain.model.problem import Problem
from millpool.domain.model.schedule import LotTerms
from millpool.domain.periods import without
from millpool.domain.units import TICKS_PER_MICRO, ZERO, from_micros, to_ticks

__all__ = ["Verdict", "Violation", "check_plan", "check_within"]


@dataclass(frozen=True)
class Verdict:
    """The rules that a plan breaks, with its cost and utilisation worked out afresh."""

    cost: Cost
    utilisation: dict[str, float]
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations


def check_plan(problem: Problem, plan: Plan | StatedPlan) -> Verdict:
    return check_within(problem, plan, Deadline())


def check_within(problem: Problem, plan: Plan | StatedPlan, deadline: Deadline) -> Verdict:
    """The same, unless the deadline ends it with its error."""
    network = Network(problem, deadline)
    if problem.booked is not None:
        cost, lots, found = check_replan(network, problem.booked, plan)
        return Verdict(cost, _utilisation(network, lots), tuple(found))
    subject = Subject(network, plan)
    bill = Bill(subject)
    violations = (
        *references.check(subject),
        *orders.check(subject),
        *machines.check(subject),
        *trips.check(subject),
        *bill.check(),
    )
    return Verdict(bill.cost, _utilisation(network, (x.stated for x in subject.lots)), violations)


def _utilisation(network: Network, lots: Iterable[LotTerms]) -> dict[str, float]:
    """In a replan an offer's hours are those that are free, so the booked ones are added."""
    used, offered = (dict.fromkeys(network.suppliers, ZERO) for _ in range(2))
    last_due = max((to_ticks(order.due) for order in network.orders.values()), default=0)
    for offer in network.offers.values():
        if not (network.has_expired(offer) or offer.turnaround_days):
            offered[offer.supplier] += _offered_hours(network, offer, last_due)
    for held in network.problem.booked.lots if network.problem.booked else ():
        offered[held.supplier] += held.machine_hours
    for lot in lots:
        used[network.offers[lot.offer].supplier] += lot.machine_hours
    return {
        name: round(float(used[name] / hours), 6) if hours else 0.0
        for name, hours in offered.items()
    }


def _offered_hours(network: Network, offer: Offer, until: int) -> Decimal:
    if offer.hours is not None:
        return offer.hours
    periods = without([(network.start, until)], network.booked_times[offer.id])
    return from_micros(network.calendar(offer.id).open_time(periods) // TICKS_PER_MICRO)
