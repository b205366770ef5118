"""The twin of `Goods` and `Tariff`: what fits on a trip, and what the trip costs.

A load is its units, its weight, and how many of its lots have no known weight.
"""

from math import inf

import numpy as np

from millpool.domain.rules.transport import NO_LIMIT
from millpool.engine.kernels.arithmetic import in_cents, scaled
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.routes import first_carrier, goes, has_choice, route_of
from millpool.engine.kernels.tables import NEVER, NONE, TRUCK
from millpool.engine.kernels.workspace import Workspace

Load = tuple[int, int, int]


@inlined
def units_for(space: Workspace, order: int, amount: int) -> int:
    terms = space.orders[order]
    units = amount * terms.units_numerator
    return int(min((units + terms.units_denominator - 1) // terms.units_denominator, terms.units))


@inlined
def weight_for(space: Workspace, order: int, amount: int) -> int:
    terms = space.orders[order]
    return scaled(amount, terms.weight, terms.amount, False) if has_choice(space) else 0


@inlined
def load_for(space: Workspace, order: int, amount: int) -> Load:
    is_unweighed = has_choice(space) and amount > 0 and space.orders[order].weight == 0
    return units_for(space, order, amount), weight_for(space, order, amount), int(is_unweighed)


@inlined
def load_of(space: Workspace, lot: int) -> Load:
    row = space.lots[lot]
    return row.units, row.weight, row.unweighed


@inlined
def amount_in_units(space: Workspace, order: int, units: int) -> int:
    """The most that this much room holds."""
    terms = space.orders[order]
    if units >= terms.units:
        return int(terms.amount)
    return int(max(0, units) * terms.units_denominator // max(1, terms.units_numerator))


@kernel
def amount_by_carrier(space: Workspace, order: int, carrier: int, beside: int) -> int:
    """The most that one of a carrier's trips takes, beside so much other weight."""
    terms, room = space.orders[order], space.carriers[carrier].most_weight - beside
    if terms.weight == 0 and space.carriers[carrier].counts_weight:
        return 0
    if room >= terms.weight:
        return int(terms.amount)
    return scaled(max(0, room), terms.amount, terms.weight, False)


@inlined
def capacity(space: Workspace, supplier: int) -> int:
    """The units that one of its trucks takes."""
    return int(space.suppliers[supplier].truck_units)


@inlined
def full_load(space: Workspace, order: int, supplier: int, carrier: int) -> int:
    """The largest amount that one trip takes."""
    if carrier == TRUCK:
        return amount_in_units(space, order, capacity(space, supplier))
    return amount_by_carrier(space, order, carrier, 0)


@kernel
def largest_load(space: Workspace, order: int, supplier: int, place: int) -> int:
    """The same, with whoever takes most."""
    route, most = route_of(space, supplier, place), 0
    for carrier in range(space.rules.carriers):
        if goes(space, route, carrier):
            most = max(most, full_load(space, order, supplier, carrier))
    return most


@inlined
def overload_of(space: Workspace, supplier: int, carrier: int, load: Load) -> int:
    """In units. A carrier's limit counts as the supplier's `usual_units`."""
    units, weight, unweighed = load
    if carrier == TRUCK:
        return max(0, units - capacity(space, supplier))
    terms = space.carriers[carrier]
    excess = max(0, weight - terms.most_weight) / terms.most_weight
    excess += unweighed * terms.counts_weight
    return int(np.ceil(min(excess, 1e6) * min(1e6, space.suppliers[supplier].usual_units)))


@inlined
def fare_of(space: Workspace, route: int, carrier: int, weight: int) -> float:
    """The cost of one trip."""
    fixed, terms = space.routes[route + carrier].cost, space.carriers[carrier]
    if carrier == TRUCK:
        return float(fixed)
    return in_cents(max(terms.minimum_charge, fixed + terms.weight_cost * weight))


@inlined
def usual_fare(space: Workspace, route: int) -> float:
    """For a guess: what a trip costs before it has any weight."""
    return fare_of(space, route, max(TRUCK, first_carrier(space, route)), 0)


@inlined
def cheapest_carrier(
    space: Workspace, supplier: int, route: int, load: Load, pinned: int
) -> tuple[int, int, float]:
    """The one that is pinned, or else the cheapest that takes the load; its overload and fare."""
    best, least_overload, least_fare = TRUCK, NEVER, inf
    for carrier in range(space.rules.carriers):
        if pinned in (NONE, carrier) and goes(space, route, carrier):
            overload = overload_of(space, supplier, carrier, load)
            fare = fare_of(space, route, carrier, load[1])
            if overload < least_overload or (overload == least_overload and fare < least_fare):
                best, least_overload, least_fare = carrier, overload, fare
    return best, least_overload, least_fare


@kernel
def _terms_with(space: Workspace, trip: int, load: Load, sign: int) -> tuple[int, int, float]:
    """The same for a trip, once a load is put on it or taken off."""
    row = space.trips[trip]
    total = row.load + sign * load[0], row.weight + sign * load[1], row.unweighed + sign * load[2]
    return cheapest_carrier(space, row.supplier, row.route, total, row.pinned)


@kernel
def choose_carrier(space: Workspace, trip: int) -> None:
    """A trip's carrier and cost follow from its load, so undoing an edit brings them back."""
    row = space.trips[trip]
    row.carrier, row.overload, row.cost = _terms_with(space, trip, (0, 0, 0), 0)
    row.drive = space.routes[row.route + row.carrier].drive


@inlined
def set_route(space: Workspace, trip: int, supplier: int, place: int) -> None:
    """Of a new trip, with nothing on board."""
    row = space.trips[trip]
    row.supplier, row.place, row.route = supplier, place, route_of(space, supplier, place)
    row.load, row.weight, row.unweighed, row.lots, row.pinned = 0, 0, 0, 0, NONE
    choose_carrier(space, trip)


@inlined
def add_load(space: Workspace, trip: int, load: Load, sign: int) -> None:
    row = space.trips[trip]
    row.load += sign * load[0]
    if has_choice(space):
        row.weight += sign * load[1]
        row.unweighed += sign * load[2]
        choose_carrier(space, trip)
    else:
        row.overload = overload_of(space, row.supplier, TRUCK, (row.load, 0, 0))


@inlined
def room_on(space: Workspace, trip: int) -> int:
    """In units. It is negative on a trip that is overloaded."""
    row = space.trips[trip]
    if row.carrier == TRUCK:
        return int(capacity(space, row.supplier) - row.load)
    return int(-row.overload) if row.overload else NO_LIMIT


@inlined
def added_fare(space: Workspace, trip: int, load: Load) -> float:
    """What a load adds to the cost of a trip that runs anyway; infinity if it does not fit."""
    if not has_choice(space):
        return 0.0 if load[0] <= room_on(space, trip) else inf
    _, overload, fare = _terms_with(space, trip, load, 1)
    return inf if overload else float(fare - space.trips[trip].cost)


@inlined
def saved_fare(space: Workspace, lot: int) -> float:
    """What its trip would cost less without it."""
    trip = space.lots[lot].trip
    if trip == NONE or (space.trips[trip].lots != 1 and not has_choice(space)):
        return 0.0
    if space.trips[trip].lots == 1:
        return float(space.trips[trip].cost)
    return float(space.trips[trip].cost - _terms_with(space, trip, load_of(space, lot), -1)[2])


@inlined
def holding_cost(space: Workspace, supplier: int, ticks: float) -> float:
    """For lots that wait so long in all. It is not rounded."""
    return float(ticks * space.suppliers[supplier].holding_per_tick)


@inlined
def least_freight(
    space: Workspace, order: int, supplier: int, route: int, carrier: int
) -> tuple[float, float]:
    """For a bound: the full trips that an order makes, and what it pays beyond their `least_fare`.

    That is infinity where the carrier takes none of it.
    """
    terms, limits = space.orders[order], space.carriers[carrier]
    if not goes(space, route, carrier):
        return 0.0, inf
    if carrier == TRUCK:
        return terms.volume / max(1, capacity(space, supplier)), 0.0
    is_taken = terms.weight > 0 or not limits.counts_weight
    if not is_taken or (terms.has_pieces and terms.weight // terms.amount > limits.most_weight):
        return 0.0, inf
    by_weight = space.routes[route + carrier].least_weight_cost * terms.weight
    return terms.weight / limits.most_weight, by_weight


@inlined
def least_fare(space: Workspace, route: int, carrier: int) -> float:
    return float(space.routes[route + carrier].least_fare)
