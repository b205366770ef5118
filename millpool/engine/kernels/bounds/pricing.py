"""Prices every pair of operation and offer under the LP's duals, without storing the pairs."""

from math import inf
from typing import Any

from millpool.engine.kernels.jit.compiling import entry_point, inlined, kernel
from millpool.engine.kernels.randomness import uniform
from millpool.engine.kernels.rules.eligibility import (
    is_allowed,
    is_large_enough,
    may_be_in_time,
    timely_steps,
)
from millpool.engine.kernels.rules.processing import (
    amount_in_steps,
    cost_alone,
    least_run_cost,
    least_setup_cost,
    running_steps,
    setup_steps,
    smallest_amount,
    steps_between,
    steps_for,
    work_in,
)
from millpool.engine.kernels.rules.routes import route_of
from millpool.engine.kernels.rules.tariffs import largest_load, least_fare, least_freight
from millpool.engine.kernels.workspace import Workspace

# The part of a trip that even a small order is likely to pay.
LIKELY_LOAD = 0.6


@kernel
def _most_amount(space: Workspace, operation: int, offer: int) -> int:
    """A ceiling on what an offer can do of an operation; the spare part covers rounding."""
    step, supplier = space.operations[operation], space.offers[offer].supplier
    terms = space.orders[step.order]
    steps, spare = timely_steps(space, operation, offer, terms.latest), 1 - terms.has_pieces
    amount = amount_in_steps(space, operation, offer, steps, False)
    if not may_be_in_time(space, operation, offer, terms.latest):
        return 0
    if step.is_last:
        load = largest_load(space, step.order, supplier, terms.customer)
        amount = amount if space.rules.in_lots and load else min(amount, load)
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
    """The bound is the last step's, in full trips. The guess keeps all steps near the customer."""
    step = space.operations[operation]
    terms = space.orders[step.order]
    route, least = route_of(space, supplier, terms.customer), inf
    is_likely = is_guessed and terms.operations > 1
    for carrier in range(space.rules.carriers if is_likely or step.is_last else 0):
        loads, cost = least_freight(space, step.order, supplier, route, carrier)
        loads = max(LIKELY_LOAD, loads) if is_likely else loads
        least = min(least, cost + loads * least_fare(space, route, carrier))
    return least if least < inf else 0.0


@kernel
def _describe_whole(space: Workspace, operation: int, pair: Any) -> None:
    """Add what the whole operation takes and costs as one lot."""
    offer, amount = pair.offer, space.orders[space.operations[operation].order].amount
    pair.whole_steps = steps_for(space, operation, offer, amount, False)
    pair.whole_cost = cost_alone(space, operation, offer, amount, pair.whole_steps)
    least = least_run_cost(space, operation, offer, 1.0, float(pair.whole_steps))
    pair.rounding = max(0.0, least + pair.freight - pair.cost)
    pair.least_setup_cost = least_setup_cost(space, operation, offer)


@entry_point
def price_pairs(
    space: Workspace, operations: Any, pairs: Any, counts: Any, is_guessed: bool, weight: float
) -> None:
    """Fill `pairs[i]` with the cheapest offers for `operations[i]`, and `counts[i]` with how many.

    Figures are for the whole order, at the rate of the largest run that the offer can make. A pair
    is `priced` at its cost times the `weight`, plus its steps at the offer's dual.
    """
    for position in range(len(operations)):
        operation, count, row = operations[position], 0, pairs[position]
        step = space.operations[operation]
        for entry in range(step.first_candidate, step.first_candidate + step.candidates):
            offer = space.candidates[entry].index
            if not is_allowed(space, operation, offer):
                continue
            is_padded = not is_large_enough(space, operation, offer)
            if is_padded and (is_guessed or not _can_pad(space, operation, offer)):
                continue
            terms, steps = space.offers[offer], running_steps(space, operation, offer)
            freight = _freight(space, operation, terms.supplier, is_guessed)
            cost = freight + least_run_cost(space, operation, offer, 1.0, steps)
            # The jitter spreads orders over offers that tie, and only ever lowers a price.
            jitter = 1 - 1e-10 * uniform(space)
            priced = (weight * cost + steps * terms.dual) * jitter
            if count == len(row) and priced >= row[count - 1].priced:
                continue
            share = _most_amount(space, operation, offer) / space.orders[step.order].amount
            if share == 0:
                continue
            steps += setup_steps(space, operation, offer) / share
            steps = max(steps, float(terms.least_steps * is_padded))
            cost = freight + least_run_cost(space, operation, offer, share, share * steps) / share
            priced = (weight * cost + steps * terms.dual) * jitter
            place = _keep_if_cheap(row, count, priced)
            if place < len(row):
                pair = row[place]
                pair.offer, pair.cost, pair.priced, pair.steps = offer, cost, priced, steps
                pair.freight, pair.most_share = freight, share
                count = min(len(row), count + 1)
        counts[position] = count
        for place in range(count):
            _describe_whole(space, operation, row[place])


@entry_point
def price_rides(space: Workspace, rides: Any) -> None:
    """Fill in each ride's `loads` and `cost`."""
    for position in range(len(rides)):
        ride = rides[position]
        ride.loads, ride.cost = least_freight(
            space, ride.order, ride.supplier, ride.route, ride.carrier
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
            supply[operation] += work_in(space, offer, steps_between(space, offer, 0, latest))


@entry_point
def steps_by_moments(space: Workspace, moments: Any, steps: Any) -> None:
    """Fill `steps[offer, i]` with how many it can have run by `moments[i]`."""
    for offer in range(space.rules.offers):
        for position in range(len(moments)):
            steps[offer, position] = steps_between(space, offer, 0, moments[position])
