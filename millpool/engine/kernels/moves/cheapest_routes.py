"""Prices other ways for a whole order through a few of its steps, before anything is edited.

It is a shortest path over the promising offers. A seat on a trip that runs anyway costs what it
adds to the fare. Times are only guessed, so the clock may still refuse the way that is found.
"""

from math import inf

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves.connections import next_place
from millpool.engine.kernels.randomness import below, uniform
from millpool.engine.kernels.rules.journeys import least_arrival, least_arrival_by
from millpool.engine.kernels.rules.processing import run_cost, ticks_for
from millpool.engine.kernels.rules.routes import place_of, route_of
from millpool.engine.kernels.rules.tariffs import added_fare, cheapest_carrier, load_of, saved_fare
from millpool.engine.kernels.tables import LABELS_PER_STEP, NONE
from millpool.engine.kernels.workspace import Workspace

# So many of the most promising offers are priced every time, and a third of the rest.
_ALWAYS_PRICED = 8


@inlined
def _overflow(space: Workspace, offer: int, others: int, steps: int) -> float:
    """The penalty that a lot adds on a machine where the other lots take so many steps."""
    excess = min(steps, others + steps - space.offers[offer].most_steps)
    return float(max(0, excess) * space.offer_penalties[offer].excess)


@inlined
def _price_offers(space: Workspace, lot: int, level: int) -> tuple[float, float]:
    """Label a lot's offers with their own prices; return its present one, and the least."""
    row, search = space.lots[lot], space.search
    step, end = space.operations[row.operation], level * LABELS_PER_STEP
    may_eject = lot == search.lot and search.may_eject
    cost = run_cost(space, row.offer, row.cost)
    present = least = cost + _overflow(
        space, row.offer, space.machines[row.offer].steps - row.steps, row.steps
    )
    if may_eject:
        present = max(present, cost + row.steps * space.offers[row.offer].dual)
    if lot == search.lot and search.must_move:
        least = inf
    else:
        space.labels[end].offer, space.labels[end].score = row.offer, present
        space.labels[end].steps, end = row.steps, end + 1
    position = 0
    while position < step.choices:
        choice, label = space.choices[step.first_choice + position], space.labels[end]
        position += 1 if position < _ALWAYS_PRICED else 1 + below(space, 5)
        price = _overflow(space, choice.offer, space.machines[choice.offer].steps, choice.steps)
        if may_eject:
            price = choice.steps * space.offers[choice.offer].dual
        price += choice.cost
        if choice.offer != row.offer and space.shops[space.offers[choice.offer].supplier].active:
            label.offer, label.score, label.steps = choice.offer, price, choice.steps
            least, end = min(least, price), end + 1
    leg = space.legs[level]
    leg.lot, leg.end, leg.least = lot, end, least
    return present, least


@inlined
def _note_seat(
    space: Workspace, place: int, parent: int, trip: int, arrival: int, fare: float
) -> None:
    seat, score = space.seats[place], space.labels[parent].score + fare
    if seat.stamp != space.search.stamp or score < seat.score:
        seat.stamp, seat.score = space.search.stamp, score
        seat.parent, seat.trip, seat.arrival = parent, trip, arrival


@inlined
def _find_seats(space: Workspace, lot: int, parents: range, limit: int) -> None:
    """Note for each place the cheapest of a lot's labels that has a seat there by `limit`."""
    row, search = space.lots[lot], space.search
    load, gate = load_of(space, lot), space.targets[row.order].gate if row.after == NONE else 0
    search.stamp += 1
    for parent in parents:
        supplier, released = space.labels[parent].supplier, space.labels[parent].released
        _note_seat(space, place_of(space, supplier), parent, NONE, released, 0.0)
        trip = space.shops[supplier].first_trip
        while trip != NONE:
            other = space.trips[trip]
            fare, soonest = inf, least_arrival(space, trip, released)
            if trip == row.trip:
                is_barred = search.reach and other.overload
                fare = saved_fare(space, lot) if other.lots > 1 and not is_barred else inf
            elif max(gate, soonest - search.delay) <= other.arrival <= limit and other.lots > 0:
                fare = added_fare(space, trip, load)
                if fare < inf and uniform(space) <= space.probabilities.blink:
                    fare = inf
            if fare < inf and trip != search.banned_trip:
                _note_seat(space, other.place, parent, trip, max(soonest, other.arrival), fare)
            trip = other.next


@inlined
def _arrive(
    space: Workspace, lot: int, parents: range, label: int, place: int, bound: float
) -> bool:
    """Give a label the lot's cheapest way in, on a seat or a new trip, if under the bound."""
    row, seat, is_found = space.labels[label], space.seats[place], False
    if seat.stamp == space.search.stamp and seat.score < bound:
        bound, is_found = seat.score, True
        row.parent, row.trip, row.released = seat.parent, seat.trip, seat.arrival
    load = load_of(space, lot)
    for parent in parents:
        sender = space.labels[parent]
        if sender.score < bound:
            route = route_of(space, sender.supplier, place)
            carrier, overload, fare = cheapest_carrier(space, sender.supplier, route, load, NONE)
            if sender.score + fare < bound and not overload and route != space.search.banned_route:
                bound, is_found = sender.score + fare, True
                row.parent, row.trip = parent, NONE
                row.released = least_arrival_by(space, route, carrier, sender.released)
    row.score = bound
    return is_found


@inlined
def _span(space: Workspace, offer: int, steps: int) -> int:
    """A guess at the clock time that so many steps take, with their queueing."""
    return int(min(1.5 * ticks_for(space, offer, steps), 2.0**55))


@inlined
def _reach(space: Workspace, level: int, parents: range, limit: int, bound: float) -> range:
    """Keep those of a step's labels that can be reached under the bound, each with its best way."""
    leg, before, cheapest = space.legs[level], space.legs[level - 1].lot, inf
    first = end = level * LABELS_PER_STEP
    for parent in parents:
        cheapest = min(cheapest, space.labels[parent].score)
    if before != NONE:
        _find_seats(space, before, parents, limit)
    for label in range(first, leg.end):
        row = space.labels[label]
        offer, price, steps = row.offer, row.score, row.steps
        if cheapest + price >= bound:
            continue
        kept, supplier = space.labels[end], space.offers[offer].supplier
        if before == NONE:
            kept.parent, kept.trip, kept.score = 0, NONE, 0.0
            kept.released = space.labels[0].released
        elif not _arrive(space, before, parents, end, place_of(space, supplier), bound - price):
            continue
        kept.offer, kept.supplier, kept.score = offer, supplier, kept.score + price
        kept.released += _span(space, offer, steps) + space.lots[leg.lot].wait
        end += 1
    return range(first, end)


@kernel
def cheapest_route(space: Workspace, first: int, count: int, budget: float) -> bool:
    """For `count` steps from the lot `first`: is there a way that adds less than the budget?

    `search` holds the terms. The way is left in `legs`, from level 1 on; level 0 is the step
    before. Each leg's `trip` is the one that it leaves on, or NONE.
    """
    row, ahead = space.lots[first], 0
    before, lot, bound, least_ahead = row.before, first, budget, 0.0
    for level in range(1, count + 1):
        present, least = _price_offers(space, lot, level)
        bound, least_ahead = bound + present + saved_fare(space, lot), least_ahead + least
        last, lot = lot, space.lots[lot].after
    if least_ahead >= bound + (0.0 if before == NONE else saved_fare(space, before)):
        return False
    start, parents = space.labels[0], range(1)
    start.offer, start.score, start.released = row.offer, 0.0, space.orders[row.order].ready
    if before != NONE:
        bound += saved_fare(space, before)
        start.offer, start.supplier = space.lots[before].offer, space.lots[before].supplier
        start.released = space.lots[before].finish + space.lots[before].wait
    lot = first
    while lot != NONE:
        later = space.lots[lot]
        ahead, lot = ahead + _span(space, later.offer, later.steps), later.after
    limit, space.legs[0].lot = space.targets[row.order].due - ahead, before
    for level in range(1, count + 1):
        least_ahead -= space.legs[level].least
        parents = _reach(space, level, parents, limit, bound - least_ahead)
        passed = space.lots[space.legs[level].lot]
        limit += _span(space, passed.offer, passed.steps)
    label = (count + 1) * LABELS_PER_STEP
    _find_seats(space, last, parents, limit)
    if not _arrive(space, last, parents, label, next_place(space, last), bound):
        return False
    for level in range(count, -1, -1):
        trip, label = space.labels[label].trip, space.labels[label].parent
        space.legs[level].offer, space.legs[level].trip = space.labels[label].offer, trip
    return True
