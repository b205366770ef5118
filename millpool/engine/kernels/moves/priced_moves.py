"""Moves of whole orders that are priced first, and made only where the price is right."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import connections, queueing, sampling
from millpool.engine.kernels.moves.amounts import hand_over
from millpool.engine.kernels.moves.cheapest_routes import cheapest_route
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.rules.journeys import last_boarding
from millpool.engine.kernels.rules.processing import ticks_for
from millpool.engine.kernels.rules.routes import place_of, route_of
from millpool.engine.kernels.rules.tariffs import usual_fare
from millpool.engine.kernels.state import acceptance, edits
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_MOST_STEPS_BESIDE, _MOST_FOLLOWERS = 2, 10
# What a lot may lose by opening a trip, in the hope that others will join it.
_FARES_ADVANCED = 0.55


@inlined
def is_whole(space: Workspace, lot: int) -> bool:
    return bool(space.lots[lot].amount == space.orders[space.lots[lot].order].amount)


@inlined
def _left(space: Workspace, allowance: float) -> float:
    return float(allowance - space.counters.cost_change - space.counters.penalty_change)


@inlined
def _board(space: Workspace, lot: int, trip: int, place: int) -> None:
    """On the trip or else, unless it stays, on one of its own."""
    row = space.lots[lot]
    if trip != NONE or place == place_of(space, row.supplier):
        if trip != row.trip:
            edits.reseat(space, lot, trip)
    elif row.trip == NONE or space.trips[row.trip].place != place or space.trips[row.trip].lots > 1:
        connections.send_alone(space, lot, place, NONE)
        space.search.new_trip = row.trip


@inlined
def _take_leg(space: Workspace, level: int, material: int) -> None:
    """A lot keeps its place in the queue, unless its goods or its trip are then out of step."""
    leg = space.legs[level]
    row = space.lots[leg.lot]
    duration = ticks_for(space, row.offer, row.steps)
    finish = row.finish
    if leg.trip != NONE:
        finish = last_boarding(space, leg.trip, space.trips[leg.trip].arrival) - row.wait
    stays = leg.offer == row.offer and row.finish <= finish
    if stays and queueing.end_after(space, row.offer, NONE, material, row.steps) <= row.running:
        return
    slack = max(0, finish - duration - material)
    moment = material + int(min(1.0, 1.2 * uniform(space)) * slack)
    edits.move(space, leg.lot, leg.offer, queueing.by_time(space, leg.lot, leg.offer, moment))
    queueing.expect(space, leg.lot, material)


@kernel
def _reroute(space: Workspace, lot: int, budget: float) -> bool:
    """Take the cheapest way around a lot, on the terms in `search`, if it is within the budget."""
    if not (is_whole(space, lot) and edits.has_room(space)):
        return False
    first, last, count, space.search.lot = lot, lot, 1, lot
    for _ in range(space.search.reach or 1 + below(space, _MOST_STEPS_BESIDE)):
        if space.lots[first].before != NONE:
            first, count = space.lots[first].before, count + 1
        if space.lots[last].after != NONE:
            last, count = space.lots[last].after, count + 1
    order = space.lots[lot].order
    span = space.targets[order].due - space.orders[order].ready
    space.search.delay = int(span * space.probabilities.hold_up * uniform(space))
    if not cheapest_route(space, first, count, budget):
        return False
    material = space.orders[order].ready
    for level in range(count + 1):
        leg = space.legs[level]
        if level:
            _take_leg(space, level, material)
        if leg.lot != NONE:
            place = connections.next_place(space, leg.lot)
            if level < count:
                place = place_of(space, space.offers[space.legs[level + 1].offer].supplier)
            _board(space, leg.lot, leg.trip, place)
            material = connections.arrival_of(space, leg.lot)
    connections.fall_in(space, last)
    return True


@inlined
def _set_terms(space: Workspace, must_move: bool, may_eject: bool, banned_trip: int) -> None:
    search = space.search
    search.must_move, search.may_eject, search.banned_trip = must_move, may_eject, banned_trip
    search.banned_route, search.reach = NONE, 0


@kernel
def _eject(space: Workspace, crowder: int, allowance: float) -> None:
    """Move some other lot off the crowder's machine, if that brings the move within its price."""
    offer = space.lots[crowder].offer
    excess = space.machines[offer].steps - space.offers[offer].most_steps
    lot = sampling.lot_on_offer(space, offer)
    _set_terms(space, True, False, NONE)
    for _ in range(min(space.machines[offer].lots, _MOST_FOLLOWERS)):
        would_help = lot != crowder and 2 * space.lots[lot].steps > excess
        if would_help and _reroute(space, lot, _left(space, allowance)):
            return
        lot = space.lots[lot].next_on_offer
        lot = space.machines[offer].first_lot if lot == NONE else lot


@kernel
def _attract(space: Workspace, trip: int, allowance: float) -> None:
    """Let lots near the two ends of a new trip take any cheaper way that it opens."""
    row = space.trips[trip]
    _set_terms(space, False, False, NONE)
    for _ in range(_MOST_FOLLOWERS):
        if _left(space, allowance) > 0:
            return
        supplier = row.supplier if chance(space, 0.4) else row.place - space.rules.customers
        if supplier >= 0:
            terms = space.suppliers[supplier]
            lot = sampling.lot_on_offer(space, terms.first_offer + below(space, terms.offers))
        else:
            other = sampling.delivery_to(space, row.place)
            lot = NONE if other == NONE else sampling.lot_in_trip(space, other, NONE)
        if lot != NONE and space.lots[lot].timed != space.counters.stamp:
            _reroute(space, lot, -1.0)


@kernel
def _dissolve(space: Workspace, trip: int, allowance: float) -> None:
    """Find each lot of a trip another way. They may spend the fare that the last one will save."""
    row = space.trips[trip]
    _set_terms(space, False, False, trip)
    space.search.banned_route = route_of(space, row.supplier, row.place)
    for _ in range(row.lots):
        budget = _left(space, allowance) + (row.cost if row.lots > 1 else 0.0)
        lot = sampling.lot_in_trip(space, trip, NONE)
        if lot == NONE or not _reroute(space, lot, budget):
            return


@inlined
def _leave(space: Workspace, lot: int, allowance: float, may_eject: bool) -> None:
    """Move a lot to another machine. If that costs too much alone, others may make up for it."""
    row, advance = space.lots[lot], 0.0
    if not may_eject and chance(space, space.probabilities.attraction):
        delivery = route_of(space, row.supplier, space.orders[row.order].customer)
        advance = _FARES_ADVANCED * usual_fare(space, delivery)
    _set_terms(space, True, may_eject, NONE)
    space.search.new_trip = NONE
    if _reroute(space, lot, allowance + advance) and _left(space, allowance) <= 0:
        if space.machines[row.offer].steps > space.offers[row.offer].most_steps:
            _eject(space, lot, allowance)
        elif space.search.new_trip != NONE:
            _attract(space, space.search.new_trip, allowance)


@inlined
def _gather(space: Workspace, lot: int, allowance: float) -> None:
    """Join all the batches of an order, on a way where one trip takes it whole.

    An order that went as many parcels cannot leave them one by one: each alone would pay a truck.
    """
    other = space.needs[space.lots[lot].operation].first_lot
    while other != NONE and edits.has_room(space):
        if other != lot:
            hand_over(space, other, lot, space.lots[other].amount)
        other = space.lots[other].next_in_operation
    _set_terms(space, False, False, NONE)
    space.search.reach = 2 * _MOST_STEPS_BESIDE
    if not _reroute(space, lot, allowance - space.counters.cost_change):
        acceptance.undo(space)


@kernel
def find_cheaper_way(space: Workspace, lot: int, allowance: float) -> None:
    """It leaves edits only where their price is within the allowance."""
    trip, draw, probabilities = space.lots[lot].trip, uniform(space), space.probabilities
    if not is_whole(space, lot):
        _gather(space, lot, allowance)
    elif draw < probabilities.priced_dissolving and trip != NONE and space.trips[trip].lots > 1:
        _dissolve(space, trip, allowance)
    else:
        _leave(space, lot, allowance, draw > 1 - probabilities.priced_ejection)
    if space.counters.edits and _left(space, allowance) <= 0:
        acceptance.undo(space)
