"""The tables of orders, their operations and their quotes."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order, Quote
from millpool.domain.rules.market import running_order
from millpool.domain.rules.supply import Supply
from millpool.domain.units import MICRO, divide_up, to_micros, to_ticks
from millpool.engine.arrays import Table, firsts, indexes, ranges, table_of
from millpool.engine.encoding.candidates import Candidates
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NEVER, NONE

_LARGEST_PRODUCT = 2**61


def order_tables(
    supply: Supply, orders: Sequence[Order], customers: Sequence[str], horizon: int
) -> dict[str, Table]:
    market, problem = supply.market, supply.market.problem
    is_free = market.rules.sequencing == "optimized"
    # Where any sequence goes, rank is only a first guess, and due dates make the best one.
    queue = sorted(orders, key=(lambda order: order.due) if is_free else running_order)
    rank = {order.id: position for position, order in enumerate(queue)}
    supplier_index = {name: index for index, name in enumerate(market.suppliers)}
    customer_index = {name: index for index, name in enumerate(customers)}
    excluded = [[supplier_index[name] for name in order.excluded_suppliers] for order in orders]
    ratios = [_units_per_grain(supply, order) for order in orders]
    steps = [len(market.operations(order)) for order in orders]
    table = table_of(
        tables.ORDER,
        len(orders),
        amount=[market.grains(order) for order in orders],
        has_pieces=[order.quantity is not None for order in orders],
        work=[to_micros(order.hours) for order in orders],
        units_numerator=[ratio.numerator for ratio in ratios],
        units_denominator=[ratio.denominator for ratio in ratios],
        units=[supply.volume_units(order) for order in orders],
        volume=[to_micros(order.volume) / supply.volume_step for order in orders],
        ready=[market.ready(order) - market.start for order in orders],
        due=[to_ticks(order.due) - market.start for order in orders],
        latest=[problem.latest_of(order) - market.start for order in orders],
        least_part=[supply.least_part(order) for order in orders],
        most_parts=[problem.max_suppliers_of(order) or NEVER for order in orders],
        rank=[rank[order.id] for order in orders],
        customer=[customer_index[order.customer] for order in orders],
        first_operation=firsts(steps),
        operations=steps,
        first_exclusion=firsts([len(names) for names in excluded]),
        exclusions=[len(names) for names in excluded],
    )
    table["limit"] = np.minimum(table["latest"], horizon - market.start)
    return {
        "orders": table,
        "exclusions": indexes([index for names in excluded for index in names]),
        "customers": ranges(table["customer"], len(customers)),
    }


def _units_per_grain(supply: Supply, order: Order) -> Fraction:
    """Exact where 64 bits allow it; otherwise a shade too high, which only wastes room."""
    grains = supply.market.grains(order)
    ratio = Fraction(to_micros(order.volume), grains * supply.volume_step)
    if max(ratio.numerator * grains, ratio.denominator) < _LARGEST_PRODUCT:
        return ratio
    denominator = _LARGEST_PRODUCT // (supply.volume_units(order) + 1)
    return Fraction(divide_up(ratio.numerator * denominator, ratio.denominator), denominator)


def operation_tables(
    supply: Supply,
    operations: Sequence[Operation],
    kinds: Mapping[str, int],
    candidates: Candidates,
    usable: Sequence[tuple[int, int]],
) -> dict[str, Table]:
    market, index = supply.market, candidates.index
    quotes = [
        sorted(
            (q for q in market.quotes(op).values() if q.offer in index),
            key=lambda q: index[q.offer],
        )
        for op in operations
    ]
    per_grain = [op.hours * MICRO / market.grains(op.order) for op in operations]
    table = table_of(
        tables.OPERATION,
        len(operations),
        order=np.cumsum([op.number == 1 for op in operations]) - 1,
        kind=[kinds[op.key] for op in operations],
        number=[op.number - 1 for op in operations],
        is_last=[op.is_last for op in operations],
        wait=[op.wait_ticks for op in operations],
        numerator=[micros.numerator * MICRO for micros in per_grain],
        denominator=[micros.denominator for micros in per_grain],
        setup=[NONE if op.setup_hours is None else to_micros(op.setup_hours) for op in operations],
        first_candidate=[first for first, _ in usable],
        candidates=[count for _, count in usable],
        is_restricted=[bool(op.requires) or op.order.quoted_only for op in operations],
        first_quote=firsts([len(own) for own in quotes]),
        quotes=[len(own) for own in quotes],
        work=[float(op.hours) * MICRO for op in operations],
    )
    table["least_work"] = table["work"]
    for row, operation, own in zip(table, operations, quotes, strict=True):
        if own:
            works = [float(q.hours * market.offers[q.offer].efficiency) * MICRO for q in own]
            row["least_work"] = min(works + [row["work"]] * (not operation.order.quoted_only))
            row["rounding"] = _most_rounded_off(supply, operation, own)
    rows = [
        (index[q.offer], to_micros(q.hours), -1.0 if q.price is None else float(q.price * 100))
        for own in quotes
        for q in own
    ]
    return {"operations": table, "quotes": np.array(rows, tables.QUOTE)}


def _most_rounded_off(supply: Supply, operation: Operation, quotes: Sequence[Quote]) -> float:
    """Half a cent for each lot that could be made at a quoted price, unless it is whole cents."""
    market, quantity = supply.market, operation.order.quantity
    priced = [(q, market.offers[q.offer]) for q in quotes if q.price is not None]
    terms = [market.terms(operation, offer) for _, offer in priced]
    per_piece = (Fraction(t.price or 0) / (quantity or MICRO**3) for t in terms)
    setups = (Fraction(t.setup_hours * t.price_per_hour) for t in terms)
    if all((100 * amount).denominator == 1 for amount in (*per_piece, *setups)):
        return 0.0
    lots = sum(offer.hours // market.rules.billing_step_hours for _, offer in priced)
    return 0.5 * float(min(lots, quantity or lots))
