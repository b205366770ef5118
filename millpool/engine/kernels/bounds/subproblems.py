"""The cheapest way for each order alone, at prices that stand for its effect on the others."""

from math import ceil, inf
from typing import Any

from millpool.engine.kernels.jit.compiling import entry_point, inlined
from millpool.engine.kernels.rules.processing import least_run_cost, running_steps, setup_steps
from millpool.engine.kernels.rules.routes import place_of, route_of
from millpool.engine.kernels.rules.tariffs import capacity, least_freight
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def _toll(
    space: Workspace, operation: int, supplier: int, place: int, tolls: Any, riders: Any
) -> tuple[float, int]:
    """With the cheapest carrier, by load and for needing it at all; and that carrier's row."""
    order, route = space.operations[operation].order, route_of(space, supplier, place)
    least, best = inf, NONE
    for carrier in range(space.rules.carriers):
        loads, toll = least_freight(space, order, supplier, route, carrier)
        own, key = tolls[route + carrier], (route + carrier) * space.rules.operations + operation
        rider = riders[key % len(riders)]
        toll += own.per_load * loads + own.per_weight * rider.weight * (rider.key == key)
        if toll < least:
            least, best = toll, route + carrier
    return least, best


@entry_point
def price_paths(
    space: Workspace, orders: Any, stages: Any, stops: Any, tolls: Any, riders: Any, chosen: Any
) -> float:
    """Sum the orders' shortest paths through their `stops`, and note each operation's in `chosen`.

    `stages` has the range of each operation's stops. A chosen stop is given its onward `route`.
    """
    total = 0.0
    for order in orders:
        terms = space.orders[order]
        last = terms.first_operation + terms.operations - 1
        parents = range(0)
        for operation in range(terms.first_operation, last + 1):
            own = range(stages[operation].first, stages[operation].first + stages[operation].count)
            for stop in own:
                row, best = stops[stop], inf if operation > terms.first_operation else 0.0
                for parent in parents:
                    score, sender = stops[parent].score, stops[parent].supplier
                    if score < best and sender != row.supplier:
                        place = place_of(space, row.supplier)
                        score += _toll(space, operation - 1, sender, place, tolls, riders)[0]
                    if score < best:
                        best, row.parent = score, parent
                row.score = best + row.cost + row.steps * row.dual
            parents = own
        best, end = inf, NONE
        for stop in parents:
            toll, _ = _toll(space, last, stops[stop].supplier, terms.customer, tolls, riders)
            score = stops[stop].score + toll
            if score < best:
                best, end = score, stop
        if end == NONE:
            return inf
        total += best
        place = terms.customer
        for operation in range(last, terms.first_operation - 1, -1):
            row = stops[end]
            row.route = _toll(space, operation, row.supplier, place, tolls, riders)[1]
            chosen[operation], end, place = end, row.parent, place_of(space, row.supplier)
    return total


@inlined
def _lot_price(space: Workspace, operation: int, offer: int, share: float, steps: float) -> float:
    cost = least_run_cost(space, operation, offer, share, steps)
    return float(cost + steps * space.offers[offer].dual)


@inlined
def _add_lots(space: Workspace, operation: int, pair: Any, costs: Any) -> None:
    """`costs[n]`: the least for n units that are all full and billed in whole steps; all full and
    billed exactly; and billed exactly, with a unit of room wasted on the way."""
    terms, offer = space.orders[space.operations[operation].order], pair.offer
    unit, per_unit = 1 / terms.units, running_steps(space, operation, offer) / terms.units
    fewest = max(1, ceil((terms.least_part - 1) / terms.amount * terms.units - 1e-9))
    most = min(capacity(space, space.offers[offer].supplier), terms.units)
    for units in range(terms.units, -1, -1):
        for size in range(fewest, min(most, units + 1) + 1):
            share, steps = size * unit, setup_steps(space, operation, offer) + size * per_unit
            freight = share * pair.freight
            if size <= units:
                rest = costs[units - size]
                whole = _lot_price(space, operation, offer, share, float(ceil(steps - 1e-6)))
                exact = freight + _lot_price(space, operation, offer, share, steps)
                costs[units, 0] = min(costs[units, 0], rest[0] + freight + whole)
                costs[units, 1] = min(costs[units, 1], rest[1] + exact)
                costs[units, 2] = min(costs[units, 2], rest[2] + exact)
            rest = costs[units - size + 1]
            wasteful = freight + _lot_price(space, operation, offer, share - unit, steps - per_unit)
            costs[units, 2] = min(costs[units, 2], min(rest[1], rest[2]) + wasteful)


@entry_point
def price_whole_units(space: Workspace, operation: int, pairs: Any, costs: Any) -> None:
    """For a one-step order with one lot on each of these offers, whose volume is whole units."""
    costs[:] = inf
    costs[0, :2] = 0.0
    for position in range(len(pairs)):
        _add_lots(space, operation, pairs[position], costs)
