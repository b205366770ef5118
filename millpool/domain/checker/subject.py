"""The plan under check, with its lots joined into batches, and the form of a finding."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import (
    Delivery,
    Lot,
    Plan,
    StatedDelivery,
    StatedLot,
    StatedPlan,
    StatedTransfer,
    Transfer,
)
from millpool.domain.model.records import Offer, Party
from millpool.domain.rules.market import Market
from millpool.domain.rules.roads import Route
from millpool.domain.rules.shares import exact_share
from millpool.domain.units import to_ticks

AnyLot = Lot | StatedLot
AnyDelivery = Delivery | StatedDelivery
AnyTransfer = Transfer | StatedTransfer


@dataclass(frozen=True)
class Violation:
    rule: str
    detail: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.detail}"


@dataclass(eq=False)
class Haul:
    """A delivery or a transfer, with what the problem says of it."""

    stated: AnyDelivery | AnyTransfer
    receiver: Party
    route: Route | None


@dataclass(eq=False)
class Work:
    """A lot, with what the problem and its batch say of it."""

    stated: AnyLot
    operation: Operation
    offer: Offer
    share: Fraction = Fraction(0)
    before: "Work | None" = None
    after: "Work | None" = None
    haul: Haul | None = None

    @property
    def order(self) -> Order:
        return self.operation.order

    @property
    def released(self) -> int:
        """When it has finished and waited."""
        return to_ticks(self.stated.finish) + self.operation.wait_ticks

    def __str__(self) -> str:
        step = "" if self.operation.is_only else f"step {self.operation.number} of "
        return f"the lot of {step}{self.order.id} on {self.offer.id}"


class Subject:
    """`lots` and the hauls leave out those with unknown ids, which no rule can judge."""

    def __init__(self, market: Market, plan: Plan | StatedPlan) -> None:
        self.market = market
        self.plan = plan
        self.stated_lots: Sequence[AnyLot] = plan.lots
        self.stated_deliveries: Sequence[AnyDelivery] = plan.deliveries
        self.stated_transfers: Sequence[AnyTransfer] = plan.transfers
        suppliers, customers = market.suppliers, market.customers
        self.deliveries = {
            trip.id: Haul(
                trip, customers[trip.customer], market.route(trip.supplier, trip.customer)
            )
            for trip in self.stated_deliveries
            if trip.supplier in suppliers and trip.customer in customers
        }
        self.transfers = {
            trip.id: Haul(trip, suppliers[trip.to], market.transfer_route(trip.supplier, trip.to))
            for trip in self.stated_transfers
            if trip.supplier in suppliers and trip.to in suppliers
        }
        self.hauls = [*self.deliveries.values(), *self.transfers.values()]
        self.lots = [work for lot in self.stated_lots if (work := self._work(lot))]
        batches = grouped(
            self.lots,
            lambda lot: lot if lot.stated.batch is None else (lot.order.id, lot.stated.batch),
        )
        self.batches = [sorted(own, key=lambda lot: lot.stated.step) for own in batches.values()]
        for batch in self.batches:
            _join(batch)

    def _work(self, lot: AnyLot) -> Work | None:
        order, offer = self.market.orders.get(lot.order), self.market.offers.get(lot.offer)
        if not (order and offer and 1 <= lot.step <= len(self.market.operations(order))):
            return None
        operation = self.market.operations(order)[lot.step - 1]
        is_last = operation.is_last
        haul = (
            self.deliveries.get(lot.delivery) if is_last else self.transfers.get(lot.transfer or "")
        )
        return Work(lot, operation, offer, haul=haul)


def _join(batch: Sequence[Work]) -> None:
    """A batch is as large as its first lot."""
    share = exact_share(batch[0].stated, batch[0].operation)
    for lot in batch:
        lot.share = share
    for one, two in pairwise(batch):
        if two.stated.step == one.stated.step + 1:
            one.after, two.before = two, one
