"""Rules 1 and 2: an order is placed whole or not at all, on machines that may take it."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from millpool.domain.checker.network import Network, pieces_of
from millpool.domain.checker.rounding import TOLERANCE
from millpool.domain.checker.subject import Subject, Violation, Work
from millpool.domain.grouping import grouped
from millpool.domain.model.orders import Order
from millpool.domain.model.values import resource_key
from millpool.domain.units import show_number


def check(subject: Subject) -> Iterator[Violation]:
    network, batches = subject.network, grouped(subject.batches, lambda batch: batch[0].order.id)
    unplaced = {entry.order for entry in subject.plan.unplaced}
    for order in network.orders.values():
        if (order.id in batches) == (order.id in unplaced):
            state = "both placed and" if order.id in batches else "neither placed nor"
            yield Violation("whole_order", f"{order.id} is {state} listed as unplaced")
        if own := batches.get(order.id):
            yield from _is_whole(order, own)
            for batch in own:
                yield from _goes_through_every_step(network, batch)
            lots = (lot for batch in own for lot in batch)
            for step in grouped(lots, lambda lot: lot.stated.step).values():
                yield from _is_split_within_limits(network, step)
    for lot in subject.lots:
        yield from _has_its_batchs_size(lot)
        yield from suits_its_machine(network, lot)


def _shown(value: Fraction) -> str:
    return show_number(Decimal(value.numerator) / value.denominator)


def _is_whole(order: Order, batches: Sequence[Sequence[Work]]) -> Iterator[Violation]:
    if (share := sum((batch[0].share for batch in batches), Fraction(0))) != 1:
        size, unit = (pieces_of(order), "pieces") if order.quantity else (order.hours, "h")
        needs, gets = _shown(Fraction(size)), _shown(share * Fraction(size))
        yield Violation("whole_order", f"{order.id} needs {needs} {unit} and gets {gets} {unit}")


def _goes_through_every_step(network: Network, batch: Sequence[Work]) -> Iterator[Violation]:
    first, steps = batch[0], [lot.stated.step for lot in batch]
    if steps != [task.number for task in network.tasks[first.order.id]]:
        listed = ", ".join(map(str, steps[:60]))
        yield Violation("batch", f"the batch of {first} has the steps {listed}, not each step once")
    if not first.share:
        yield Violation("whole_order", f"{first} holds no work")
    for lot in batch:
        if lot.stated.delivery != batch[-1].stated.delivery:
            yield Violation("batch", f"{lot} does not name its batch's delivery")


def _has_its_batchs_size(lot: Work) -> Iterator[Violation]:
    stated, started, share = lot.stated, pieces_of(lot.order), float(lot.share)
    if started and stated.pieces != lot.share * started:
        yield Violation("pieces", f"{lot} should state its batch's whole pieces")
    if abs(float(stated.share) - share) > TOLERANCE:
        yield Violation("share", f"{lot} has a share of {share:.6f}, not {stated.share}")
    if abs(float(stated.work_hours) - (work := share * float(lot.task.hours))) > TOLERANCE:
        yield Violation("work_hours", f"{lot} has {work:.6f} h of work, not {stated.work_hours}")


def suits_its_machine(network: Network, lot: Work) -> Iterator[Violation]:
    task, offer = lot.task, lot.offer
    if resource_key(offer.resource_type) != resource_key(task.resource_type):
        detail = f"{lot} needs {task.resource_type}, not {offer.resource_type}"
        yield Violation("resource_type", detail)
    if task.requires:
        shop = network.suppliers[offer.supplier]
        has = set(map(resource_key, shop.capabilities + offer.capabilities))
        for name in (name for name in task.requires if resource_key(name) not in has):
            yield Violation("requires", f"{lot} requires {name}, which {offer.id} lacks")
    if lot.order.quoted_only and lot.quote is None:
        yield Violation("quoted_only", f"{lot} has no quote")
    if not (task.is_timed or offer.turnaround_days or lot.quote):
        yield Violation("no_time", f"{lot} has no time, so it needs a service or a quote")
    if lot.quote is None or lot.quote.price is None:
        if offer.price_per_piece and lot.order.quantity is None:
            yield Violation("no_quantity", f"{lot} is priced by the piece, and has no quantity")
        if offer.price_per_kg and lot.order.weight_kg is None:
            yield Violation("no_weight", f"{lot} is priced by the kilogram, and has no weight")


def _is_split_within_limits(network: Network, lots: Sequence[Work]) -> Iterator[Violation]:
    """The lots are those of one step."""
    name, order, rules = lots[0].task, lots[0].order, network.rules
    parts = grouped(lots, lambda lot: lot.offer.supplier)
    most = rules.max_suppliers if order.max_suppliers is None else order.max_suppliers
    least = rules.min_share if order.min_share is None else order.min_share
    if most is not None and len(parts) > most:
        yield Violation("max_suppliers", f"{name} has {len(parts)} suppliers, over {most}")
    for supplier, own in parts.items():
        if (share := sum((lot.share for lot in own), Fraction(0))) < Fraction(least):
            detail = f"{supplier} takes {float(share):.6f} of {name}, under {least}"
            yield Violation("min_share", detail)
        if supplier in order.excluded_suppliers:
            yield Violation("excluded_suppliers", f"{order.id} excludes {supplier}")
        if len(own) > 1 and not rules.split_deliveries:
            yield Violation("split_deliveries", f"{supplier} makes {name} as {len(own)} lots")
