"""Random choices of what a move works on. Each gives NONE where there is nothing to choose."""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.conversions import route_of
from millpool.engine.kernels.randomness import below, chance, uniform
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
        if lot != other_than and space.lots[lot].work:
            seen += 1
            if seen == 1 or below(space, seen) == 0:
                chosen = lot
        lot = space.lots[lot].next_in_trip
    return chosen


@kernel
def lot_of_order(space: Workspace, order: int, other_than: int) -> int:
    chosen, seen, lot = NONE, 0, space.needs[order].first_lot
    while lot != NONE:
        if lot != other_than and space.lots[lot].work:
            seen += 1
            if seen == 1 or below(space, seen) == 0:
                chosen = lot
        lot = space.lots[lot].next_in_order
    return chosen


@kernel
def lot_at_supplier(space: Workspace, order: int, supplier: int, other_than: int) -> int:
    lot = space.needs[order].first_lot
    while lot != NONE:
        row = space.lots[lot]
        if row.supplier == supplier and row.work and lot != other_than:
            break
        lot = row.next_in_order
    return int(lot)


@inlined
def any_lot(space: Workspace) -> int:
    """Each lot is as likely as its supplier's `intensity` is high."""
    while True:
        lot = space.lot_slots[below(space, space.counters.lots)].index
        intensity = space.shops[space.lots[lot].supplier].intensity
        if intensity == 1 or chance(space, intensity):
            return int(lot)


@kernel
def infeasible_lot(space: Workspace) -> int:
    """A lot at a supplier that breaks a rule, most likely one that has a part in it."""
    supplier = space.infeasible[below(space, space.counters.infeasible)].index
    chosen, total, trip = NONE, 0, space.shops[supplier].first_trip
    while trip != NONE:
        row = space.trips[trip]
        is_overloaded = row.load > space.suppliers[supplier].truck_units
        drive = space.routes[route_of(space, supplier, row.customer)].drive
        is_late = space.shops[supplier].late > 0 and row.departure + drive > row.due
        lot = row.first_lot
        while lot != NONE:
            is_violating = (
                is_overloaded or is_late or space.machines[space.lots[lot].offer].excess > 0
            )
            weight = 20 if is_violating else 1
            total += weight
            if below(space, total) < weight:
                chosen = lot
            lot = space.lots[lot].next_in_trip
        trip = row.next
    return chosen


@inlined
def lot_of_customer(space: Workspace, customer: int) -> int:
    orders = space.customers[customer]
    return lot_of_order(space, orders.first + below(space, orders.count), NONE)


@inlined
def promising_offer(space: Workspace, order: int) -> int:
    """Mostly one of the offers with the least reduced cost; now and then any of the kind."""
    terms = space.orders[order]
    if terms.choices == 0 or chance(space, 0.03):
        kind = space.kinds[terms.kind]
        return int(space.kind_offers[kind.first + below(space, kind.count)].index)
    position = int(uniform(space) * uniform(space) * terms.choices)
    return int(space.choices[terms.first_choice + position].index)


@kernel
def roomy_offer(space: Workspace, order: int) -> int:
    """Of a few offers of the order's kind, the one with the most room."""
    kind, chosen, most_room = space.kinds[space.orders[order].kind], NONE, 0
    for _ in range(1 + below(space, min(kind.count, 30))):
        offer = space.kind_offers[kind.first + below(space, kind.count)].index
        room = space.offers[offer].most_steps - space.machines[offer].steps
        if room > most_room and space.shops[space.offers[offer].supplier].active:
            chosen, most_room = offer, room
    return chosen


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
def trip_on_route(
    space: Workspace, supplier: int, customer: int, units: int, other_than: int
) -> int:
    """A trip to the customer, most likely one with room for this many units."""
    chosen, total, trip = NONE, 0, space.shops[supplier].first_trip
    while trip != NONE:
        row = space.trips[trip]
        if row.customer == customer and trip != other_than:
            room = space.suppliers[supplier].truck_units - row.load
            weight = 12 if room >= units else 4 if room > 0 else 1
            total += weight
            if below(space, total) < weight:
                chosen = trip
        trip = row.next
    return chosen
