"""Lays an order of several steps into a plan. What does not fit is left to the search."""

from math import inf

from millpool.engine.kernels.insertion.shortest_paths import best_ride, find_path
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import connections, queueing
from millpool.engine.kernels.rules.eligibility import timely_span
from millpool.engine.kernels.rules.gaps import keeps_to_gaps, longest_run
from millpool.engine.kernels.rules.processing import amount_in_steps, cost_alone, steps_for
from millpool.engine.kernels.rules.routes import place_of
from millpool.engine.kernels.rules.tariffs import largest_load
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_MOST_PATHS, _BATCHES_ONCE_HALTED = 8, 50
# What using up all an order's time counts for, as a part of its cost: tried until it is in time.
_PRICES_OF_TIME = (0.03, 0.3, 3.0, 100.0)


@inlined
def _place_after(space: Workspace, order: int, number: int) -> int:
    if number + 1 == space.orders[order].operations:
        return int(space.orders[order].customer)
    return place_of(space, space.offers[space.legs[number + 1].offer].supplier)


@kernel
def _choose_path(space: Workspace, order: int, amount: int) -> float:
    """Return the price of time at which the path in `legs` was found, or infinity for none."""
    terms, due = space.orders[order], space.targets[order].due
    cost = 1.0
    for operation in range(terms.first_operation, terms.first_operation + terms.operations):
        offer = space.candidates[space.operations[operation].first_candidate].index
        steps = steps_for(space, operation, offer, amount, False)
        cost += cost_alone(space, operation, offer, amount, steps)
    for part in _PRICES_OF_TIME:
        time_price = part * cost / max(1, due - terms.ready)
        score, arrival = find_path(space, order, amount, time_price)
        if score == inf:
            return inf
        if arrival <= due:
            break
    return float(time_price)


@kernel
def _limits_of_path(space: Workspace, order: int) -> tuple[int, int]:
    """The most that the machines in `legs` have hours for, and that all the trips take at once."""
    terms = space.orders[order]
    room = load = terms.amount
    for number in range(terms.operations):
        offer = space.legs[number].offer
        supplier = space.offers[offer].supplier
        steps = space.offers[offer].most_steps - space.machines[offer].steps
        operation = terms.first_operation + number
        if keeps_to_gaps(space, operation, offer):
            since, until = timely_span(space, operation, offer, space.targets[order].due)
            steps = min(steps, longest_run(space, operation, offer, since, until))
        room = min(room, amount_in_steps(space, operation, offer, steps, False))
        place = _place_after(space, order, number)
        if place != place_of(space, supplier):
            load = min(load, largest_load(space, order, supplier, place))
    return room, load


@kernel
def _lay_batch(space: Workspace, order: int, amount: int, time_price: float) -> None:
    """The first batch on a path takes gaps and free seats. The others follow it in a run."""
    terms, before = space.orders[order], NONE
    material = terms.ready
    for number in range(terms.operations):
        operation, leg = terms.first_operation + number, space.legs[number]
        previous, is_first = leg.lot, leg.lot == NONE
        if is_first:
            steps = steps_for(space, operation, leg.offer, amount, False)
            previous, _ = queueing.first_gap(space, operation, leg.offer, material, steps)
        lot = leg.lot = edits.open_lot(space, operation, leg.offer, NONE, previous)
        edits.join(space, before, lot)
        edits.resize(space, lot, amount)
        label, place = space.labels[0], _place_after(space, order, number)
        label.offer, label.released = leg.offer, queueing.expect(space, lot, material)
        trip, carrier, _, _ = best_ride(space, order, amount, 0, place, time_price)
        if is_first and trip != NONE:
            edits.reseat(space, lot, trip)
        elif place != place_of(space, space.lots[lot].supplier):
            # A delivery hurries by itself, where it has to.
            is_transfer = number + 1 < terms.operations
            connections.send_alone(space, lot, place, carrier if is_transfer else NONE)
        material, before = connections.arrival_of(space, lot), lot


@kernel
def route(space: Workspace, order: int, may_split: bool) -> bool:
    """Give each path in turn what it has room for. The last takes what is left."""
    terms = space.orders[order]
    left, least = terms.amount, max(1, terms.least_part)
    for paths in range(1, _MOST_PATHS + 1):
        time_price = _choose_path(space, order, left)
        if time_price == inf:
            return False
        room, load = _limits_of_path(space, order)
        amount = min(room if space.rules.in_lots else min(room, load), left)
        amount = amount if amount == left else min(amount, left - least)
        if not may_split or amount < least or paths == min(_MOST_PATHS, terms.most_parts):
            amount = left
        left -= amount
        batches = (amount + load - 1) // load if space.rules.in_lots and load else 1
        for batch in range(batches):
            if not edits.has_room(space) or (space.signals.halt and batch > _BATCHES_ONCE_HALTED):
                return False
            _lay_batch(space, order, (amount + batch) // batches, time_price)
        if left == 0:
            break
    return True
