"""Every id in a plan names something, and the things that it joins belong together."""

from collections import Counter
from collections.abc import Iterator

from millpool.domain.checker.subject import Subject, Violation, name_of
from millpool.domain.market import suits


def check(subject: Subject) -> Iterator[Violation]:
    yield from _ids_are_known(subject)
    yield from _ids_are_unique(subject)
    yield from _lots_match(subject)


def _ids_are_known(subject: Subject) -> Iterator[Violation]:
    market = subject.market
    deliveries = {delivery.id for delivery in subject.stated_deliveries}
    for kind, named, known in (
        ("order", [lot.order for lot in subject.stated_lots], market.orders),
        ("order", [entry.order for entry in subject.plan.unplaced], market.orders),
        ("offer", [lot.offer for lot in subject.stated_lots], market.offers),
        ("delivery", [lot.delivery for lot in subject.stated_lots], deliveries),
        ("supplier", [trip.supplier for trip in subject.stated_deliveries], market.suppliers),
        ("customer", [trip.customer for trip in subject.stated_deliveries], market.customers),
    ):
        for name in dict.fromkeys(named):
            if name not in known:
                yield Violation("unknown_id", f"there is no {kind} {name}")


def _ids_are_unique(subject: Subject) -> Iterator[Violation]:
    for kind, names in (
        ("lot", [lot.id for lot in subject.stated_lots if lot.id is not None]),
        ("delivery", [delivery.id for delivery in subject.stated_deliveries]),
        ("unplaced order", [entry.order for entry in subject.plan.unplaced]),
    ):
        for name, count in Counter(names).items():
            if count > 1:
                yield Violation("duplicate_id", f"{kind} {name} stands {count} times")


def _lots_match(subject: Subject) -> Iterator[Violation]:
    for lot in subject.lots:
        order, offer = subject.market.orders[lot.order], subject.market.offers[lot.offer]
        if not suits(offer, order):
            detail = f"{name_of(lot)} needs {order.resource_type}, not {offer.resource_type}"
            yield Violation("resource_type", detail)
        if lot.supplier != offer.supplier:
            detail = f"{name_of(lot)} names {lot.supplier}, but the offer is {offer.supplier}'s"
            yield Violation("lot_supplier", detail)
        trip = subject.deliveries.get(lot.delivery)
        if trip and (trip.supplier, trip.customer) != (offer.supplier, order.customer):
            yield Violation(
                "delivery_parties",
                f"{name_of(lot)} goes from {offer.supplier} to {order.customer}, "
                f"but {trip.id} goes from {trip.supplier} to {trip.customer}",
            )
