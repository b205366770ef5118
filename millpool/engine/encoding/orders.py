"""The tables of orders, their operations and their quotes."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import inf

import numpy as np

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules.market import Market, running_order
from millpool.domain.rules.money import as_cents
from millpool.domain.rules.processing import ProcessingMode, own_setup_of
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.transport import Goods, gate_opens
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
    ratios = [_units_per_part(market.goods(order)) for order in orders]
    steps = [len(market.operations(order)) for order in orders]
    table = table_of(
        tables.ORDER,
        len(orders),
        amount=[market.whole_amount(order) for order in orders],
        has_pieces=[order.quantity is not None for order in orders],
        work=[to_micros(order.hours) for order in orders],
        units_numerator=[ratio.numerator for ratio in ratios],
        units_denominator=[ratio.denominator for ratio in ratios],
        units=[market.goods(order).units() for order in orders],
        volume=[float(market.goods(order).exact_units) for order in orders],
        weight=[market.goods(order).whole_weight or 0 for order in orders],
        loads=_fewest_loads(market, orders),
        gate=[_gate_of(market, order) for order in orders],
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


def _fewest_loads(market: Market, orders: Sequence[Order]) -> list[float]:
    fleets = [market.fleet(name) for name in market.suppliers]
    units = max((fleet.units for fleet in fleets), default=0)
    weight = max((n.tariff(None).most_weight for n in market.networks.values()), default=0)
    return [
        min(
            goods.units() / units if units else inf,
            (goods.whole_weight or 0) / weight if weight else inf,
        )
        for goods in map(market.goods, orders)
    ]


def _gate_of(market: Market, order: Order) -> int:
    if order.earliest is None:
        return 0
    dock = market.dock(market.customers[order.customer])
    return max(0, gate_opens(dock, to_ticks(order.earliest)) - market.start)


def _units_per_part(goods: Goods) -> Fraction:
    """Exact where 64 bits allow it; otherwise a shade too high, which only wastes room."""
    ratio = goods.exact_units / goods.whole_amount
    if max(ratio.numerator * goods.whole_amount, ratio.denominator) < _LARGEST_PRODUCT:
        return ratio
    denominator = _LARGEST_PRODUCT // (goods.units() + 1)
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
        [
            ProcessingMode.of(market, op, market.offers[offer])
            for offer in sorted(market.quotes(op).keys() & index.keys(), key=index.__getitem__)
        ]
        for op in operations
    ]
    per_part = [op.hours * MICRO / market.whole_amount(op.order) for op in operations]
    table = table_of(
        tables.OPERATION,
        len(operations),
        order=np.cumsum([op.number == 1 for op in operations]) - 1,
        kind=[kinds[op.key] for op in operations],
        number=[op.number - 1 for op in operations],
        is_last=[op.is_last for op in operations],
        wait=[op.wait_ticks for op in operations],
        numerator=[micros.numerator * MICRO for micros in per_part],
        denominator=[micros.denominator for micros in per_part],
        setup=[NONE if setup is None else setup for setup in map(own_setup_of, operations)],
        first_candidate=[first for first, _ in usable],
        candidates=[count for _, count in usable],
        is_restricted=[first >= len(index) for first, _ in usable],
        first_quote=firsts([len(own) for own in quotes]),
        quotes=[len(own) for own in quotes],
        work=[float(op.hours) * MICRO for op in operations],
    )
    table["least_work"] = table["work"]
    for row, operation, own in zip(table, operations, quotes, strict=True):
        if own:
            works = [float(mode.work) for mode in own]
            row["least_work"] = min(works + [row["work"]] * (not operation.order.quoted_only))
            row["rounding"] = _most_rounded_off(operation, own)
    rows = [
        (
            index[mode.offer.id],
            mode.quoted_time or 0,
            -1.0 if price is None else float(as_cents(price)),
        )
        for own in quotes
        for mode in own
        for price in [mode.quoted_price]
    ]
    return {"operations": table, "quotes": np.array(rows, tables.QUOTE)}


def _most_rounded_off(operation: Operation, quoted: Sequence[ProcessingMode]) -> float:
    """Half a cent for each lot that could be made at a quoted price, unless it is whole cents."""
    priced = [mode for mode in quoted if mode.quoted_price is not None]
    if all(mode.is_quoted_in_whole_cents for mode in priced):
        return 0.0
    lots = sum(map(_most_lots_rounded, priced))
    return 0.5 * min(lots, operation.order.pieces or lots)


def _most_lots_rounded(mode: ProcessingMode) -> float:
    """At a service, more lots than this would pay more in charges than rounding saves."""
    if mode.machine.has_queue:
        return mode.machine.most_steps
    return 1 + float(as_cents(mode.shared_price)) / (mode.machine.least_lot_cents + 0.5)
