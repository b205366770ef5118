"""The plan under check, and the form of a finding."""

from collections.abc import Sequence
from dataclasses import dataclass

from millpool.domain.market import Market
from millpool.domain.plan import (
    Delivery,
    Lot,
    LotTerms,
    Plan,
    StatedDelivery,
    StatedLot,
    StatedPlan,
)


@dataclass(frozen=True)
class Violation:
    rule: str
    detail: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.detail}"


class Subject:
    """`lots` and `deliveries` leave out those with unknown ids, which no rule can judge."""

    def __init__(self, market: Market, plan: Plan | StatedPlan) -> None:
        self.market = market
        self.plan = plan
        self.stated_lots: Sequence[Lot | StatedLot] = plan.lots
        self.stated_deliveries: Sequence[Delivery | StatedDelivery] = plan.deliveries
        self.deliveries = {
            delivery.id: delivery
            for delivery in self.stated_deliveries
            if delivery.supplier in market.suppliers and delivery.customer in market.customers
        }
        self.lots = [
            lot
            for lot in self.stated_lots
            if lot.order in market.orders and lot.offer in market.offers
        ]


def name_of(lot: LotTerms) -> str:
    return f"the lot of {lot.order} on {lot.offer}"
