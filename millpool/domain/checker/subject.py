"""The plan under check, with its lots joined into batches, and the form of a finding."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, takewhile

from millpool.domain.checker.network import Network, Task, pieces_of
from millpool.domain.checker.rounding import in_whole_milligrams, rounded_up
from millpool.domain.checker.ways import Way
from millpool.domain.grouping import grouped
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Plan, StatedPlan
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Party
from millpool.domain.model.schedule import (
    Delivery,
    Lot,
    StatedDelivery,
    StatedLot,
    StatedTransfer,
    Transfer,
)
from millpool.domain.units import ZERO, hours_to_ticks, to_ticks

AnyLot = Lot | StatedLot
AnyDelivery = Delivery | StatedDelivery
AnyTransfer = Transfer | StatedTransfer

# A plan's figures have fifteen digits, from which a share with such a denominator is read back.
_MOST_PARTS, _WRITING_ERROR = 100_000, 1e-13
_WHOLE = Fraction(1)


@dataclass(frozen=True)
class Violation:
    """A rule that a plan breaks, by its stable code, and how it breaks it."""

    rule: str
    detail: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.detail}"


@dataclass(eq=False)
class Haul:
    """A delivery or a transfer, with what the problem says of it."""

    stated: AnyDelivery | AnyTransfer
    receiver: Party
    way: Way
    cargo: "list[Work]" = field(default_factory=list)


@dataclass(eq=False)
class Work:
    """A lot, with what the problem and its batch say of it."""

    stated: AnyLot
    task: Task
    offer: Offer
    quote: Quote | None
    share: Fraction = Fraction(0)
    before: "Work | None" = None
    after: "Work | None" = None
    haul: Haul | None = None

    @property
    def order(self) -> Order:
        return self.task.order

    @property
    def released(self) -> int:
        """When it has finished and waited."""
        return to_ticks(self.stated.finish) + hours_to_ticks(self.task.wait_hours)

    @property
    def priced_share(self) -> Fraction:
        """Capped, so that an absurd figure is a broken rule and not an overflow."""
        return min(self.share, _WHOLE)

    @property
    def weight_kg(self) -> Decimal | None:
        """What it weighs on a trip."""
        whole = self.order.weight_kg
        return whole and in_whole_milligrams(whole, self.priced_share)

    @property
    def setup_hours(self) -> Decimal:
        return ZERO if self.stated.continues else self.task.setup_on(self.offer)

    def machine_hours(self, billing_step: Decimal) -> Decimal:
        """What it should state."""
        if self.offer.turnaround_days:
            return ZERO
        if self.quote is None or self.quote.hours is None:
            running = self.share * self.task.hours / Fraction(self.offer.efficiency)
        else:
            running = self.share * Fraction(self.quote.hours)
        return rounded_up(billing_step, running + Fraction(self.setup_hours))

    def __str__(self) -> str:
        return f"the lot of {self.task} on {self.offer.id}"


class Subject:
    """A plan's lots and trips, less those with unknown ids, which no rule can judge."""

    def __init__(self, network: Network, plan: Plan | StatedPlan) -> None:
        self.network = network
        self.plan = plan
        suppliers, customers = network.suppliers, network.customers
        carriers = {None, *network.carriers}
        self.deliveries = {
            trip.id: self._haul(trip, customers[trip.customer])
            for trip in plan.deliveries
            if trip.supplier in suppliers
            and trip.customer in customers
            and trip.carrier in carriers
        }
        self.transfers = {
            trip.id: self._haul(trip, suppliers[trip.to])
            for trip in plan.transfers
            if trip.supplier in suppliers and trip.to in suppliers and trip.carrier in carriers
        }
        self.hauls = [*self.deliveries.values(), *self.transfers.values()]
        self.lots = [work for lot in plan.lots if (work := work_of(network, lot))]
        for lot in self.lots:
            hauls = self.deliveries if lot.task.is_last else self.transfers
            name = lot.stated.delivery if lot.task.is_last else lot.stated.transfer
            lot.haul = hauls.get(name or "")
            if lot.haul:
                lot.haul.cargo.append(lot)
        batches = grouped(
            self.lots,
            lambda lot: lot if lot.stated.batch is None else (lot.order.id, lot.stated.batch),
        )
        self.batches = [sorted(own, key=lambda lot: lot.stated.step) for own in batches.values()]
        for batch in self.batches:
            _join(batch)

    def _haul(self, trip: AnyDelivery | AnyTransfer, receiver: Party) -> Haul:
        sender = self.network.suppliers[trip.supplier]
        return Haul(trip, receiver, self.network.way(sender, receiver, trip.carrier))


def work_of(network: Network, lot: AnyLot) -> Work | None:
    """The lot by itself, with no share yet. None where it names what is not there."""
    tasks, offer = network.tasks.get(lot.order, ()), network.offers.get(lot.offer)
    if offer is None or not 1 <= lot.step <= len(tasks):
        return None
    quote = network.quotes.get((lot.order, lot.step, lot.offer))
    return Work(lot, tasks[lot.step - 1], offer, quote)


def share_of(lot: Work) -> Fraction:
    """By its pieces, or else by its work hours."""
    if lot.stated.pieces is not None and (started := pieces_of(lot.order)):
        # Capped, so that an absurd figure is a broken rule and not an overflow.
        return Fraction(min(max(0, lot.stated.pieces), 10**24), started)
    return Fraction(lot.stated.work_hours) / lot.task.hours


def _join(batch: Sequence[Work]) -> None:
    """A batch is as large as its first lot."""
    share = share_of(batch[0])
    if batch[0].order.quantity is None and not batch[0].task.is_only:
        # A third of each step has no decimal form.
        simple = share.limit_denominator(_MOST_PARTS)
        share = simple if abs(simple - share) < _WRITING_ERROR else share
    for lot in batch:
        lot.share = share
    for one, two in pairwise(batch):
        if two.stated.step == one.stated.step + 1:
            one.after, two.before = two, one


def in_turn(lots: Iterable[Work]) -> list[Work]:
    return sorted(lots, key=lambda lot: (lot.stated.start, lot.stated.finish))


def runs_of(lots: Iterable[Work]) -> list[list[Work]]:
    """A lot that `continues` belongs to the last run of its step on its machine.

    A replan may have put it before all of them. It then belongs to the first.
    """
    runs = []
    for own in grouped(in_turn(lots), lambda lot: (lot.task, lot.offer.id)).values():
        early = list(takewhile(lambda lot: lot.stated.continues, own))
        rest = own[len(early) :]
        runs.append(rest[:1] + early)
        for lot in rest[1:]:
            if lot.stated.continues:
                runs[-1].append(lot)
            else:
                runs.append([lot])
    return runs
