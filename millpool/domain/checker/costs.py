"""What a plan really costs, and whether it says so."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from millpool.domain.checker.subject import Haul, Subject, Violation, Work
from millpool.domain.model.plan import Cost, Plan, StatedPlan
from millpool.domain.rules import costing
from millpool.domain.rules.summaries import cost_from
from millpool.domain.units import ZERO, to_ticks


def true_cost(subject: Subject) -> Cost:
    lines = (
        sum((_production(subject, lot) for lot in subject.lots), ZERO),
        sum(map(_transport, subject.hauls), ZERO),
        sum((_holding(subject, lot) for lot in subject.lots), ZERO),
    )
    return cost_from(*lines)


def check(subject: Subject, cost: Cost) -> Iterator[Violation]:
    for lot in subject.lots:
        yield from _compare(str(lot), lot.stated.production_cost, _production(subject, lot))
        yield from _compare(f"holding {lot}", lot.stated.holding_cost, _holding(subject, lot))
    for haul in subject.hauls:
        yield from _compare(haul.stated.id, haul.stated.cost, _transport(haul))
    if not _is_rounded_in_sum(subject, cost.total):
        yield from check_totals(subject.plan, cost)


def check_totals(plan: Plan | StatedPlan, cost: Cost) -> Iterator[Violation]:
    for part, amount in cost if plan.cost is not None else ():
        yield from _compare(f"the plan's {part}", getattr(plan.cost, part), amount)


def _is_rounded_in_sum(subject: Subject, total: Decimal) -> bool:
    """A plan that states nothing but its total may have rounded only that, and not each line."""
    stated = {part: amount for part, amount in subject.plan.cost or () if amount is not None}
    if stated.keys() != {"total"}:
        return False
    lines = 2 * len(subject.lots) + len(subject.hauls)
    return bool(abs(stated["total"] - total) <= lines * costing.CENT / 2)


def _compare(name: str, stated: Decimal | None, true: Decimal) -> Iterator[Violation]:
    if stated is not None and stated != true:
        yield Violation("cost", f"{name} comes to {true:,.2f}, not {stated:,f}")


def _production(subject: Subject, lot: Work) -> Decimal:
    # Capped, so that an absurd figure is a broken rule and not an overflow.
    share, hours = min(lot.share, Fraction(10**9)), min(lot.stated.machine_hours, Decimal(10**9))
    terms = subject.market.terms(lot.operation, lot.offer)
    return terms.production_cost(share, lot.stated.continues, hours)


def _transport(haul: Haul) -> Decimal:
    return haul.route.cost if haul.route else ZERO


def _holding(subject: Subject, lot: Work) -> Decimal:
    if lot.haul is None:
        return ZERO
    rate = subject.market.suppliers[lot.haul.stated.supplier].holding_per_hour
    return costing.holding_cost(to_ticks(lot.haul.stated.departure) - lot.released, rate)
