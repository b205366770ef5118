"""Random choices of what a move works on. Each gives NONE where there is nothing to choose."""

from math import inf

from millpool.domain.units import TICKS_PER_DAY
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.rules.routes import goes
from millpool.engine.kernels.rules.tariffs import added_fare, load_of, room_on
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def lot_on_offer(space: Workspace, offer: int) -> int:
    lot = space.machines[offer].first_lot
    for _ in range(below(space, space.machines[offer].lots)):
        lot = space.lots[lot].next_on_offer
    return int(lot)


@kernel
def lot_in_trip(space: Workspace, trip: int, other_than: int) -> int:
    chosen, seen, lot = NONE, 0, space.trips[trip].first_lot
    while lot != NONE:
        if lot != other_than and space.lots[lot].amount:
            seen += 1
            if seen == 1 or below(space, seen) == 0:
                chosen = lot
        lot = space.lots[lot].next_in_trip
    return chosen


@kernel
def lot_of_operation(space: Workspace, operation: int, other_than: int) -> int:
    chosen, seen, lot = NONE, 0, space.needs[operation].first_lot
    while lot != NONE:
        if lot != other_than and space.lots[lot].amount:
            seen += 1
            if seen == 1 or below(space, seen) == 0:
                chosen = lot
        lot = space.lots[lot].next_in_operation
    return chosen


@kernel
def lot_at_supplier(space: Workspace, operation: int, supplier: int, other_than: int) -> int:
    lot = space.needs[operation].first_lot
    while lot != NONE:
        row = space.lots[lot]
        if row.supplier == supplier and row.amount and lot != other_than:
            break
        lot = row.next_in_operation
    return int(lot)


@inlined
def any_lot(space: Workspace) -> int:
    return int(space.lot_slots[below(space, space.counters.lots)].index)


@inlined
def delivery_to(space: Workspace, customer: int) -> int:
    orders = space.customers[customer]
    terms = space.orders[orders.first + below(space, orders.count)]
    lot = lot_of_operation(space, terms.first_operation + terms.operations - 1, NONE)
    return NONE if lot == NONE else int(space.lots[lot].trip)


@inlined
def any_candidate(space: Workspace, operation: int) -> int:
    terms = space.operations[operation]
    return int(space.candidates[terms.first_candidate + below(space, terms.candidates)].index)


@inlined
def offer_in_turn(space: Workspace, operation: int, position: int, turn: int) -> int:
    """Its choices come first, and then all its candidates, rotated by `turn`."""
    terms = space.operations[operation]
    if position < terms.choices:
        return int(space.choices[terms.first_choice + position].offer)
    return int(space.candidates[terms.first_candidate + (position + turn) % terms.candidates].index)


@inlined
def promising_offer(space: Workspace, operation: int) -> int:
    """Mostly one of the offers with the least reduced cost; now and then any candidate."""
    terms = space.operations[operation]
    if terms.choices == 0 or chance(space, 0.03):
        return any_candidate(space, operation)
    position = int(uniform(space) * uniform(space) * terms.choices)
    return int(space.choices[terms.first_choice + position].offer)


@kernel
def offer_at(space: Workspace, supplier: int, kind: int) -> int:
    """One of a supplier's offers of a kind."""
    first = space.suppliers[supplier].first_offer
    end = high = first + space.suppliers[supplier].offers
    while first < high:
        middle = (first + high) >> 1
        if space.offers[middle].kind < kind:
            first = middle + 1
        else:
            high = middle
    count = 0
    while first + count < end and space.offers[first + count].kind == kind:
        count += 1
    return int(first + below(space, count)) if count else NONE


@kernel
def any_carrier(space: Workspace, route: int) -> int:
    """One that goes there, or NONE."""
    carrier = below(space, space.rules.carriers)
    return carrier if goes(space, route, carrier) else NONE


@kernel
def trip_on_route(space: Workspace, supplier: int, place: int, units: int, other_than: int) -> int:
    """A trip to the place, most likely one with room for this many units."""
    chosen, total, trip = NONE, 0, space.shops[supplier].first_trip
    while trip != NONE:
        row = space.trips[trip]
        if row.place == place and trip != other_than:
            room = room_on(space, trip)
            weight = 12 if room >= units else 4 if room > 0 else 1
            total += weight
            if below(space, total) < weight:
                chosen = trip
        trip = row.next
    return chosen


@kernel
def trip_near(space: Workspace, lot: int, place: int, arrival: int) -> int:
    """Another trip to the place for a lot, most likely one with room that arrives about then."""
    own, chosen, total = space.lots[lot], NONE, 0.0
    trip, due = space.shops[own.supplier].first_trip, space.targets[own.order].due
    while trip != NONE:
        row = space.trips[trip]
        if row.place == place and trip != own.trip and row.lots:
            has_room = added_fare(space, trip, load_of(space, lot)) < inf
            weight = 1 / (1 + abs(row.arrival - arrival) / TICKS_PER_DAY)
            weight *= (1.0 if has_room else 0.05) * (1.0 if row.arrival <= due else 0.1)
            total += weight
            if uniform(space) * total < weight:
                chosen = trip
        trip = row.next
    return chosen
