"""The cheapest way for each order alone, at prices that stand for its effect on the others."""

from math import ceil, inf
from typing import Any

from millpool.engine.kernels.compiling import entry_point, inlined
from millpool.engine.kernels.conversions import pace_of, setup_of
from millpool.engine.kernels.eligibility import place_of, route_of
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def _fare(space: Workspace, operation: int, route: int, tolls: Any, riders: Any) -> float:
    """By volume, and what this operation pays for needing the route at all."""
    if space.routes[route].drive == NONE:
        return inf
    fare = tolls[route].per_unit * space.orders[space.operations[operation].order].volume
    key = route * space.rules.operations + operation
    rider = riders[key % len(riders)]
    return float(fare + tolls[route].per_weight * rider.weight if rider.key == key else fare)


@entry_point
def price_paths(
    space: Workspace, orders: Any, stages: Any, stops: Any, tolls: Any, riders: Any, chosen: Any
) -> float:
    """Sum the orders' shortest paths through their `stops`, and note each operation's in `chosen`.

    `stages` has the range of each operation's stops.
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
                        route = route_of(space, sender, place_of(space, row.supplier))
                        score += _fare(space, operation - 1, route, tolls, riders)
                    if score < best:
                        best, row.parent = score, parent
                row.score = best + row.cost + row.steps * row.dual
            parents = own
        best, end = inf, NONE
        for stop in parents:
            route = route_of(space, stops[stop].supplier, terms.customer)
            score = stops[stop].score + _fare(space, last, route, tolls, riders)
            if score < best:
                best, end = score, stop
        if end == NONE:
            return inf
        total += best
        for operation in range(last, terms.first_operation - 1, -1):
            chosen[operation], end = end, stops[end].parent
    return total


@inlined
def _add_lots(space: Workspace, operation: int, pair: Any, costs: Any) -> None:
    """`costs[n]`: the least for n units that are all full and billed in whole steps; all full and
    billed exactly; and billed exactly, with a unit of room wasted on the way."""
    terms, offer = space.orders[space.operations[operation].order], space.offers[pair.offer]
    numerator, denominator = pace_of(space, operation, pair.offer)
    steps_per_unit = terms.amount * (numerator / denominator) / space.rules.step / terms.units
    setup = setup_of(space, operation, pair.offer, False) / space.rules.step
    rate, fare = offer.floor_cost + offer.dual, pair.freight / terms.units
    fewest = max(1, ceil((terms.least_part - 1) / terms.amount * terms.units - 1e-9))
    most = min(space.suppliers[offer.supplier].truck_units, terms.units)
    for units in range(terms.units, -1, -1):
        for size in range(fewest, min(most, units + 1) + 1):
            steps = setup + size * steps_per_unit
            if size <= units:
                rest, exact = costs[units - size], size * fare + steps * rate
                costs[units, 0] = min(
                    costs[units, 0], rest[0] + size * fare + ceil(steps - 1e-6) * rate
                )
                costs[units, 1] = min(costs[units, 1], rest[1] + exact)
                costs[units, 2] = min(costs[units, 2], rest[2] + exact)
            rest, wasteful = costs[units - size + 1], size * fare + (steps - steps_per_unit) * rate
            costs[units, 2] = min(costs[units, 2], min(rest[1], rest[2]) + wasteful)


@entry_point
def price_whole_units(space: Workspace, operation: int, pairs: Any, costs: Any) -> None:
    """For a one-step order with one lot on each of these offers, whose volume is whole units."""
    costs[:] = inf
    costs[0, :2] = 0.0
    for position in range(len(pairs)):
        _add_lots(space, operation, pairs[position], costs)
