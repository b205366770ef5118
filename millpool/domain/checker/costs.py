"""What a plan really costs, and whether it says so."""

from collections.abc import Iterator
from decimal import Decimal

from millpool.domain import costing
from millpool.domain.checker.subject import Subject, Violation, name_of
from millpool.domain.plan import Cost, DeliveryTerms, LotTerms
from millpool.domain.summaries import ZERO, cost_from


def true_cost(subject: Subject) -> Cost:
    lines = (
        sum((_production(subject, lot) for lot in subject.lots), ZERO),
        sum((_transport(subject, delivery) for delivery in subject.deliveries.values()), ZERO),
        sum((_holding(subject, lot) for lot in subject.lots), ZERO),
    )
    return cost_from(*lines)


def check(subject: Subject, cost: Cost) -> Iterator[Violation]:
    for lot in subject.lots:
        yield from _compare(name_of(lot), lot.production_cost, _production(subject, lot))
        yield from _compare(f"holding {name_of(lot)}", lot.holding_cost, _holding(subject, lot))
    for delivery in subject.deliveries.values():
        yield from _compare(delivery.id, delivery.cost, _transport(subject, delivery))
    if subject.plan.cost is not None:
        for part, amount in cost:
            yield from _compare(f"the plan's {part}", getattr(subject.plan.cost, part), amount)


def _compare(name: str, stated: Decimal | None, true: Decimal) -> Iterator[Violation]:
    if stated is not None and stated != true:
        yield Violation("cost", f"{name} comes to {true:,.2f}, not {stated:,f}")


def _production(subject: Subject, lot: LotTerms) -> Decimal:
    offer = subject.market.offers[lot.offer]
    # Capped, so that an absurd figure is a broken rule and not an overflow.
    return costing.production_cost(min(lot.machine_hours, Decimal(10**9)), offer)


def _transport(subject: Subject, delivery: DeliveryTerms) -> Decimal:
    route = subject.market.route(delivery.supplier, delivery.customer)
    return route.cost if route else ZERO


def _holding(subject: Subject, lot: LotTerms) -> Decimal:
    delivery = subject.deliveries.get(lot.delivery)
    if delivery is None:
        return ZERO
    rate = subject.market.suppliers[delivery.supplier].holding_per_hour
    return costing.holding_cost(lot.finish, delivery.departure, rate)
