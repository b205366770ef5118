"""Prices every pair of operation and offer under the LP's duals, without storing the pairs."""

from typing import Any

from millpool.domain.units import MICRO
from millpool.engine.kernels.clocks import steps_between
from millpool.engine.kernels.compiling import entry_point, inlined, kernel
from millpool.engine.kernels.conversions import (
    amount_in_steps,
    amount_in_units,
    pace_of,
    production_cost,
    quote_of,
    setup_of,
    smallest_amount,
    steps_for,
)
from millpool.engine.kernels.eligibility import is_allowed, is_large_enough, route_of, timely_steps
from millpool.engine.kernels.randomness import uniform
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

# The part of a trip that even a small order is likely to pay.
LIKELY_LOAD = 0.6


@kernel
def _most_amount(space: Workspace, operation: int, offer: int) -> int:
    """A ceiling on what an offer can do of an operation; the spare grain covers rounding."""
    step, supplier = space.operations[operation], space.suppliers[space.offers[offer].supplier]
    terms = space.orders[step.order]
    steps, spare = timely_steps(space, operation, offer, terms.latest), 1 - terms.has_pieces
    amount = amount_in_steps(space, operation, offer, steps, False)
    if step.is_last:
        truckload = amount_in_units(space, step.order, supplier.truck_units)
        amount = amount if space.rules.in_lots and truckload else min(amount, truckload)
    least = max(
        smallest_amount(space, operation, offer), terms.least_part * (1 - space.rules.in_lots)
    )
    if amount == 0 or amount + spare < least:
        return 0
    return int(min(terms.amount, amount + spare + (amount >> 30)))


@kernel
def _can_pad(space: Workspace, operation: int, offer: int) -> bool:
    """Whether many lots, each rounded up, could make a least run. Only a proof counts on that."""
    amount = space.orders[space.operations[operation].order].amount
    most_steps = steps_for(space, operation, offer, amount, False) + amount - 1
    return bool(space.rules.in_lots and most_steps >= space.offers[offer].least_steps)


@kernel
def _keep_if_cheap(pairs: Any, count: int, priced: float) -> int:
    """Shift dearer pairs down a sorted list; return the place that opens, if any."""
    place = count
    while place > 0 and pairs[place - 1].priced > priced:
        if place < len(pairs):
            pairs[place] = pairs[place - 1]
        place -= 1
    return place


@inlined
def _freight(space: Workspace, operation: int, supplier: int, is_guessed: bool) -> float:
    """A floor: the last step's, in full trucks. The guess keeps all steps near the customer."""
    step = space.operations[operation]
    terms = space.orders[step.order]
    fare = space.routes[route_of(space, supplier, terms.customer)].cost
    trucks = terms.volume / max(1, space.suppliers[supplier].truck_units)
    if is_guessed and terms.operations > 1:
        return float(fare * max(LIKELY_LOAD, trucks))
    return float(fare * trucks * step.is_last)


@entry_point
def price_pairs(
    space: Workspace, operations: Any, pairs: Any, counts: Any, is_guessed: bool
) -> None:
    """Fill `pairs[i]` with the cheapest offers for `operations[i]`, and `counts[i]` with how many.

    Figures are for the whole order: cents at the LP's prices, and billing steps.
    """
    for position in range(len(operations)):
        operation, count, row = operations[position], 0, pairs[position]
        step = space.operations[operation]
        amount = space.orders[step.order].amount
        for entry in range(step.first_candidate, step.first_candidate + step.candidates):
            offer = space.candidates[entry].index
            if not is_allowed(space, operation, offer):
                continue
            is_padded = not is_large_enough(space, operation, offer)
            if is_padded and (is_guessed or not _can_pad(space, operation, offer)):
                continue
            terms, quote = space.offers[offer], quote_of(space, operation, offer)
            numerator, denominator = pace_of(space, operation, offer)
            steps = amount * (numerator / denominator) / space.rules.step
            is_priced = quote != NONE and space.quotes[quote].price >= 0
            freight = _freight(space, operation, terms.supplier, is_guessed)
            cost = freight + (space.quotes[quote].price if is_priced else steps * terms.floor_cost)
            # The jitter spreads orders over offers that tie, and only ever lowers a price.
            jitter = 1 - 1e-10 * uniform(space)
            if count == len(row) and (cost + steps * terms.dual) * jitter >= row[count - 1].priced:
                continue
            most_share = _most_amount(space, operation, offer) / amount
            if most_share == 0:
                continue
            setup = setup_of(space, operation, offer, False) / space.rules.step
            setups = setup / most_share
            steps += setups
            cost += setups * (terms.step_cost if is_priced else terms.floor_cost)
            if is_padded:
                padding = max(0.0, terms.least_steps - steps)
                steps, cost = (
                    steps + padding,
                    cost + (0.0 if is_priced else padding * terms.floor_cost),
                )
            priced = (cost + steps * terms.dual) * jitter
            place = _keep_if_cheap(row, count, priced)
            if place < len(row):
                pair = row[place]
                pair.offer, pair.cost, pair.priced, pair.steps = offer, cost, priced, steps
                pair.freight, pair.most_share = freight, most_share
                pair.setup, pair.rate = setup, 0.0 if is_priced else terms.floor_cost
                count = min(len(row), count + 1)
        counts[position] = count
        for place in range(count):
            pair = row[place]
            pair.whole_steps = steps_for(space, operation, pair.offer, amount, False)
            pair.whole_cost = production_cost(
                space, operation, pair.offer, amount, pair.whole_steps, False
            )


@entry_point
def work_by_due_dates(space: Workspace, supply: Any) -> None:
    """For each operation, a ceiling on the work of its kind that can be made by its last date."""
    for operation in range(space.rules.operations):
        step = space.operations[operation]
        kind, latest = space.kinds[step.kind], space.orders[step.order].latest
        supply[operation] = 0.0
        for entry in range(kind.first, kind.first + kind.count):
            offer = space.candidates[entry].index
            running = steps_between(space, offer, 0, latest) * space.rules.step
            running = max(0, running - space.offers[offer].least_setup)
            supply[operation] += running * (space.offers[offer].efficiency / MICRO)


@entry_point
def steps_by_moments(space: Workspace, moments: Any, steps: Any) -> None:
    """Fill `steps[offer, i]` with how many it can have run by `moments[i]`."""
    for offer in range(space.rules.offers):
        for position in range(len(moments)):
            steps[offer, position] = steps_between(space, offer, 0, moments[position])
