"""Prices every pair of order and offer under the LP's duals, without storing the pairs."""

from typing import Any

from millpool.domain.units import MICRO
from millpool.engine.kernels.compiling import entry_point, kernel
from millpool.engine.kernels.conversions import (
    can_use,
    route_of,
    steps_by,
    timely_steps,
    work_in_steps,
    work_in_units,
)
from millpool.engine.kernels.randomness import uniform
from millpool.engine.kernels.workspace import Workspace


@kernel
def _most_work(space: Workspace, order: int, offer: int) -> int:
    """A ceiling on the work that an offer can do for an order; the spare micro covers rounding."""
    terms, supplier = space.orders[order], space.suppliers[space.offers[offer].supplier]
    work = work_in_steps(space, offer, timely_steps(space, order, offer))
    if terms.units and supplier.truck_units == 0:
        return 0
    if not space.rules.in_lots:
        work = min(work, work_in_units(space, order, supplier.truck_units))
        if work + 1 < terms.least_part:
            return 0
    if work + 1 < space.offers[offer].smallest_work or work == 0:
        return 0
    return int(min(terms.work, work + 1 + (work >> 30)))


@kernel
def _keep_if_cheap(pairs: Any, count: int, priced: float) -> int:
    """Shift dearer pairs down a sorted list; return the place that opens, if any."""
    place = count
    while place > 0 and pairs[place - 1].priced > priced:
        if place < len(pairs):
            pairs[place] = pairs[place - 1]
        place -= 1
    return place


@entry_point
def price_pairs(space: Workspace, orders: Any, pairs: Any, counts: Any) -> None:
    """Fill `pairs[i]` with the cheapest offers for `orders[i]`, and `counts[i]` with how many.

    Figures are for the whole order: cents at the LP's prices, and billing steps.
    """
    for position in range(len(orders)):
        order, count, row = orders[position], 0, pairs[position]
        terms, kind = space.orders[order], space.kinds[space.orders[order].kind]
        for entry in range(kind.first, kind.first + kind.count):
            offer = space.kind_offers[entry].index
            if not can_use(space, order, offer):
                continue
            quote = space.offers[offer]
            route = space.routes[route_of(space, quote.supplier, terms.customer)]
            freight = (
                route.cost * terms.volume / max(1, space.suppliers[quote.supplier].truck_units)
            )
            steps = terms.work * (MICRO / quote.efficiency) / space.rules.step
            # The jitter spreads orders over offers that tie, and only ever lowers a price.
            jitter = 1 - 1e-10 * uniform(space)
            least = (steps * (quote.floor_cost + quote.dual) + freight) * jitter
            if count == len(row) and least >= row[count - 1].priced:
                continue
            most_work = _most_work(space, order, offer)
            if most_work == 0:
                continue
            steps += quote.setup / space.rules.step * terms.work / most_work
            cost = steps * quote.floor_cost + freight
            priced = (cost + steps * quote.dual) * jitter
            place = _keep_if_cheap(row, count, priced)
            if place < len(row):
                pair = row[place]
                pair.offer, pair.cost, pair.priced, pair.steps = offer, cost, priced, steps
                pair.freight, pair.most_share = freight, most_work / terms.work
                count = min(len(row), count + 1)
        counts[position] = count


@entry_point
def work_by_due_dates(space: Workspace, supply: Any) -> None:
    """For each order, a ceiling on the work of its kind that can be made by its due date."""
    for order in range(space.rules.orders):
        terms, kind = space.orders[order], space.kinds[space.orders[order].kind]
        supply[order] = 0.0
        for entry in range(kind.first, kind.first + kind.count):
            offer = space.kind_offers[entry].index
            supply[order] += work_in_steps(space, offer, steps_by(space, offer, terms.due))
