"""Finds a cheap way for some of an order through all its steps, beside the lots already planned.

Each offer keeps one label: the best way to it, by cost plus a price on time.
"""

from math import inf

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import queueing, sampling
from millpool.engine.kernels.randomness import below, uniform
from millpool.engine.kernels.rules.calendars import clock_at
from millpool.engine.kernels.rules.eligibility import can_use
from millpool.engine.kernels.rules.journeys import soonest_arrival
from millpool.engine.kernels.rules.processing import cost_alone, smallest_amount, steps_for
from millpool.engine.kernels.rules.routes import can_reach, goes, place_of, route_of
from millpool.engine.kernels.rules.tariffs import (
    added_fare,
    fare_of,
    full_load,
    holding_cost,
    load_for,
    weight_for,
)
from millpool.engine.kernels.tables import LABELS_PER_STEP, NONE
from millpool.engine.kernels.workspace import Workspace

# Over any price, so that a way that breaks a rule is the last resort.
_BREACH = 1e15
_ENOUGH_LABELS = 4


@inlined
def _new_trips(
    space: Workspace, order: int, amount: int, label: int, place: int, time_price: float
) -> tuple[int, int, float]:
    """The best carrier, or NONE if it needs several trips; the arrival, and its score."""
    supplier = space.offers[space.labels[label].offer].supplier
    released, route = space.labels[label].released, route_of(space, supplier, place)
    gate = space.targets[order].gate if place < space.rules.customers else 0
    best, best_arrival, least = NONE, released, inf
    for carrier in range(space.rules.carriers):
        if goes(space, route, carrier):
            load = full_load(space, order, supplier, carrier)
            trips = (amount + load - 1) // max(1, load)
            arrival = max(gate, soonest_arrival(space, supplier, place, carrier, released))
            weight = weight_for(space, order, amount) // max(1, trips)
            score = trips * fare_of(space, route, carrier, weight)
            score += time_price * (arrival - released) + _BREACH * (load == 0)
            if score < least:
                best, best_arrival, least = carrier if amount <= load else NONE, arrival, score
    return best, best_arrival, least


@kernel
def best_ride(
    space: Workspace, order: int, amount: int, label: int, place: int, time_price: float
) -> tuple[int, int, int, float]:
    """From a label to a place: a trip to join or NONE, a new one's carrier, arrival and score."""
    supplier = space.offers[space.labels[label].offer].supplier
    released = space.labels[label].released
    if place == place_of(space, supplier):
        return NONE, NONE, released, 0.0
    carrier, arrival, score = _new_trips(space, order, amount, label, place, time_price)
    load, gate = load_for(space, order, amount), space.targets[order].gate
    chosen, trip = NONE, space.shops[supplier].first_trip if space.rules.any_sequence else NONE
    while trip != NONE:
        row = space.trips[trip]
        if row.place == place and row.arrival <= space.targets[order].due:
            soonest = soonest_arrival(space, supplier, place, row.carrier, released)
            waited = float(row.arrival - released)
            shared = time_price * waited + holding_cost(space, supplier, waited)
            shared += added_fare(space, trip, load)
            is_early = place < space.rules.customers and row.arrival < gate
            if soonest <= row.arrival and shared < score and not is_early:
                chosen, arrival, score = trip, row.arrival, shared
        trip = row.next
    return chosen, carrier, arrival, score


@inlined
def _may_take(space: Workspace, operation: int, offer: int, amount: int) -> bool:
    """The limits on splitting, given the batches that the order has already."""
    supplier, need = space.offers[offer].supplier, space.needs[operation]
    if not can_use(space, operation, offer) or smallest_amount(space, operation, offer) > amount:
        return False
    if sampling.lot_at_supplier(space, operation, supplier, NONE) != NONE:
        return bool(space.rules.in_lots)
    return bool(need.first_lot == NONE or need.most_parts > 1)


@kernel
def _label_offer(
    space: Workspace, operation: int, amount: int, label: int, parents: range, time_price: float
) -> bool:
    """Fill in a label whose offer is set; False where no way leads there."""
    step, row = space.operations[operation], space.labels[label]
    offer, order = row.offer, step.order
    place = place_of(space, space.offers[offer].supplier)
    row.parent, row.score, material = NONE, inf if step.number else 0.0, space.orders[order].ready
    for parent in parents:
        if can_reach(space, space.offers[space.labels[parent].offer].supplier, place):
            _, _, arrival, score = best_ride(space, order, amount, parent, place, time_price)
            score += space.labels[parent].score
            if score < row.score:
                row.parent, row.score, material = parent, score, arrival
    if row.score == inf:
        return False
    steps = steps_for(space, operation, offer, amount, False)
    _, running = queueing.first_gap(space, operation, offer, material, steps)
    row.released = clock_at(space, offer, running) + step.wait
    cost = cost_alone(space, operation, offer, amount, steps)
    cost += steps * space.offers[offer].dual
    excess = min(steps, space.machines[offer].steps + steps - space.offers[offer].most_steps)
    row.score += cost * (1 + 0.05 * uniform(space)) + time_price * (row.released - material)
    row.score += _BREACH * max(0, excess) / max(1, steps)
    return True


@kernel
def _label_step(
    space: Workspace, operation: int, amount: int, parents: range, time_price: float
) -> range:
    """Label the promising offers, and others for those that are out of reach."""
    step = space.operations[operation]
    first = end = step.number * LABELS_PER_STEP
    turn = below(space, step.candidates)
    for position in range(step.choices + step.candidates):
        is_choice = position < step.choices
        is_all_seen = step.choices == step.candidates
        if not is_choice and (is_all_seen or end - first >= step.choices + _ENOUGH_LABELS):
            break
        offer = sampling.offer_in_turn(space, operation, position, turn)
        space.labels[end].offer = offer
        if _may_take(space, operation, offer, amount):
            end += _label_offer(space, operation, amount, end, parents, time_price)
    return range(first, end)


@kernel
def find_path(space: Workspace, order: int, amount: int, time_price: float) -> tuple[float, int]:
    """Write the offers to `legs`; return the score, infinite for no way, and the arrival."""
    terms, labels = space.orders[order], range(0)
    for operation in range(terms.first_operation, terms.first_operation + terms.operations):
        labels = _label_step(space, operation, amount, labels, time_price)
    best, best_score, best_arrival = NONE, inf, 0
    for label in labels:
        _, _, arrival, score = best_ride(space, order, amount, label, terms.customer, time_price)
        if space.labels[label].score + score < best_score:
            best, best_score, best_arrival = label, space.labels[label].score + score, arrival
    while best != NONE:
        leg = space.legs[best // LABELS_PER_STEP]
        leg.offer, leg.lot, best = space.labels[best].offer, NONE, space.labels[best].parent
    return best_score, best_arrival
