"""Every id in a plan names something, and the things that it joins belong together."""

from collections import Counter
from collections.abc import Iterator

from millpool.domain.checker.subject import Subject, Violation, Work


def check(subject: Subject) -> Iterator[Violation]:
    yield from ids_are_known(subject)
    yield from ids_are_unique(subject)
    for lot in subject.lots:
        if (named := lot.stated.supplier) != lot.offer.supplier:
            detail = f"{lot} names {named}, but the offer is {lot.offer.supplier}'s"
            yield Violation("lot_supplier", detail)
        yield from _rides_the_right_truck(lot)


def ids_are_known(subject: Subject) -> Iterator[Violation]:
    market, lots = subject.market, subject.stated_lots
    deliveries, transfers = subject.stated_deliveries, subject.stated_transfers
    senders = [trip.supplier for trips in (deliveries, transfers) for trip in trips]
    for kind, named, known in (
        ("order", [lot.order for lot in lots], market.orders),
        ("order", [entry.order for entry in subject.plan.unplaced], market.orders),
        ("offer", [lot.offer for lot in lots], market.offers),
        ("delivery", [lot.delivery for lot in lots], {trip.id for trip in deliveries}),
        ("transfer", [x.transfer for x in lots if x.transfer], {trip.id for trip in transfers}),
        ("supplier", senders + [trip.to for trip in transfers], market.suppliers),
        ("customer", [trip.customer for trip in deliveries], market.customers),
    ):
        for name in dict.fromkeys(named):
            if name not in known:
                yield Violation("unknown_id", f"there is no {kind} {name}")
    for name, step in dict.fromkeys((lot.order, lot.step) for lot in lots):
        if name in market.orders and not 1 <= step <= len(market.operations(market.orders[name])):
            yield Violation("unknown_id", f"{name} has no step {step}")


def ids_are_unique(subject: Subject) -> Iterator[Violation]:
    for kind, names in (
        ("lot", [lot.id for lot in subject.stated_lots if lot.id is not None]),
        ("delivery", [delivery.id for delivery in subject.stated_deliveries]),
        ("transfer", [transfer.id for transfer in subject.stated_transfers]),
        ("unplaced order", [entry.order for entry in subject.plan.unplaced]),
    ):
        for name, count in Counter(names).items():
            if count > 1:
                yield Violation("duplicate_id", f"{kind} {name} stands {count} times")


def _rides_the_right_truck(lot: Work) -> Iterator[Violation]:
    sender, haul, is_last = lot.offer.supplier, lot.haul, lot.operation.is_last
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
