"""Every id in a plan names something, and the things that it joins belong together."""

from collections import Counter
from collections.abc import Iterator

from millpool.domain.checker.network import Network
from millpool.domain.checker.subject import Subject, Violation, Work
from millpool.domain.model.plan import Plan, StatedPlan
from millpool.domain.model.schedule import TripTerms


def check(subject: Subject) -> Iterator[Violation]:
    yield from ids_are_known(subject.network, subject.plan)
    yield from ids_are_unique(subject.plan)
    for lot in subject.lots:
        if (named := lot.stated.supplier) != lot.offer.supplier:
            detail = f"{lot} names {named}, but the offer is {lot.offer.supplier}'s"
            yield Violation("lot_supplier", detail)
        yield from _rides_the_right_truck(lot)


def ids_are_known(network: Network, plan: Plan | StatedPlan) -> Iterator[Violation]:
    lots, deliveries, transfers = plan.lots, plan.deliveries, plan.transfers
    trips: list[TripTerms] = [*deliveries, *transfers]
    senders = [trip.supplier for trip in trips]
    for kind, named, known in (
        ("order", [lot.order for lot in lots], network.orders),
        ("order", [entry.order for entry in plan.unplaced], network.orders),
        ("offer", [lot.offer for lot in lots], network.offers),
        ("delivery", [lot.delivery for lot in lots], {trip.id for trip in deliveries}),
        ("transfer", [x.transfer for x in lots if x.transfer], {trip.id for trip in transfers}),
        ("supplier", senders + [trip.to for trip in transfers], network.suppliers),
        ("customer", [trip.customer for trip in deliveries], network.customers),
        ("carrier", [trip.carrier for trip in trips if trip.carrier], network.carriers),
    ):
        for name in dict.fromkeys(named):
            if name not in known:
                yield Violation("unknown_id", f"there is no {kind} {name}")
    for name, step in dict.fromkeys((lot.order, lot.step) for lot in lots):
        if name in network.orders and not 1 <= step <= len(network.tasks[name]):
            yield Violation("unknown_id", f"{name} has no step {step}")


def ids_are_unique(plan: Plan | StatedPlan) -> Iterator[Violation]:
    for kind, names in (
        ("lot", [lot.id for lot in plan.lots if lot.id is not None]),
        ("delivery", [delivery.id for delivery in plan.deliveries]),
        ("transfer", [transfer.id for transfer in plan.transfers]),
        ("unplaced order", [entry.order for entry in plan.unplaced]),
    ):
        for name, count in Counter(names).items():
            if count > 1:
                yield Violation("duplicate_id", f"{kind} {name} stands {count} times")


def _rides_the_right_truck(lot: Work) -> Iterator[Violation]:
    sender, haul, is_last = lot.offer.supplier, lot.haul, lot.task.is_last
    if not (is_last or lot.after):
        return  # Its batch is broken, which another rule says.
    receiver = lot.after.offer.supplier if lot.after else lot.order.customer
    needs_transfer = not is_last and receiver != sender
    if bool(lot.stated.transfer) != needs_transfer:
        fault = f"needs a transfer to {receiver}" if needs_transfer else "needs no transfer"
        yield Violation("transfer", f"{lot} {fault}")
    elif haul and (haul.stated.supplier, haul.receiver.id) != (sender, receiver):
        yield Violation(
            "delivery_parties" if is_last else "transfer",
            f"{lot} goes from {sender} to {receiver}, "
            f"but {haul.stated.id} goes from {haul.stated.supplier} to {haul.receiver.id}",
        )
