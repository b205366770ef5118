"""Rules 1 and 2: an order is placed whole or not at all, within its limits on splitting."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import reduce

from millpool.domain.checker.subject import Subject, Violation, name_of
from millpool.domain.costing import EXACT
from millpool.domain.market import Market
from millpool.domain.plan import LotTerms
from millpool.domain.records import Order
from millpool.domain.summaries import ZERO, grouped
from millpool.domain.units import show_number

# `work_hours` is the authority. `share` may be printed to as few as three decimals.
_SHARE_TOLERANCE = Decimal("0.0005")


def check(subject: Subject) -> Iterator[Violation]:
    lots = grouped(subject.lots, lambda lot: lot.order)
    unplaced = {entry.order for entry in subject.plan.unplaced}
    for order in subject.market.problem.orders:
        if (order.id in lots) == (order.id in unplaced):
            state = "both placed and" if order.id in lots else "neither placed nor"
            yield Violation("whole_order", f"{order.id} is {state} listed as unplaced")
        if order.id in lots:
            yield from _is_whole(order, lots[order.id])
            yield from _is_split_within_limits(subject.market, order, lots[order.id])


def _work_in(lots: Sequence[LotTerms]) -> Decimal:
    return reduce(EXACT.add, (lot.work_hours for lot in lots), ZERO)


def _is_whole(order: Order, lots: Sequence[LotTerms]) -> Iterator[Violation]:
    if (work := _work_in(lots)) != order.hours:
        detail = f"{order.id} needs {show_number(order.hours)} h and gets {show_number(work)} h"
        yield Violation("whole_order", detail)
    for lot in lots:
        share = lot.work_hours / order.hours
        if not share:
            yield Violation("whole_order", f"{name_of(lot)} holds no work")
        if abs(lot.share - share) > _SHARE_TOLERANCE:
            yield Violation("share", f"{name_of(lot)} has a share of {share:.6f}, not {lot.share}")


def _is_split_within_limits(
    market: Market, order: Order, lots: Sequence[LotTerms]
) -> Iterator[Violation]:
    parts = grouped(lots, lambda lot: market.offers[lot.offer].supplier)
    most = market.problem.max_suppliers_of(order)
    least = market.problem.min_share_of(order)
    if most is not None and len(parts) > most:
        yield Violation("max_suppliers", f"{order.id} has {len(parts)} suppliers, over {most}")
    for supplier, own in parts.items():
        if (work := _work_in(own)) < EXACT.multiply(least, order.hours):
            detail = f"{supplier} takes {work / order.hours:.6f} of {order.id}, under {least}"
            yield Violation("min_share", detail)
        if supplier in order.excluded_suppliers:
            yield Violation("excluded_suppliers", f"{order.id} excludes {supplier}")
        if len(own) > 1 and not market.rules.split_deliveries:
            yield Violation("split_deliveries", f"{supplier} makes {order.id} as {len(own)} lots")
