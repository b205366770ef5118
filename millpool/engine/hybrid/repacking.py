"""Spares trips on routes whose lots would fit into fewer trucks.

The local search opens a trip sooner than it solves a hard packing, so that is done apart.
"""

from functools import partial

import numpy as np

from millpool.engine.arrays import Table, table_of
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.state import SearchState
from millpool.engine.kernels import tables
from millpool.engine.kernels.packing import pack
from millpool.engine.kernels.tables import NONE

# The local search packs a route of fewer trips well enough.
_LEAST_TRIPS = 6
_SHARE_OF_BUDGET = 0.4
_SWAPS_PER_MOVE = 15
_SWAPS_PER_PAIR_OF_LOTS = 3_000


def spare_trips(state: SearchState) -> None:
    until = state.run.part_way(_SHARE_OF_BUDGET)
    is_gaining = True
    while is_gaining and state.run.fraction < until and not state.run.is_over():
        parent, routes = state.best, _loose_routes(state)
        for _ in range(2 if routes else 0):
            if state.best is parent:
                route = routes[state.random.integers(len(routes))]
                moves = state.moves_until(until) / 2
                attempt = partial(_with_one_trip_less, state=state, positions=route, moves=moves)
                for child in state.threads.map([attempt] * state.threads.width):
                    state.offer(child)
        is_gaining = state.best is not parent


def _units(state: SearchState, genes: Table) -> Table:
    terms = state.space.orders[genes["order"]]
    units = -(-genes["amount"] * terms["units_numerator"] // terms["units_denominator"])
    return np.asarray(np.minimum(units, terms["units"]))


def _loose_routes(state: SearchState) -> list[Table]:
    """The genes' positions for each route where a trip is spare and waiting costs little."""
    genes, space = state.best.genes, state.space
    suppliers, units = state.regions.suppliers_of(genes), _units(state, genes)
    is_delivered = space.operations["is_last"][genes["operation"]] > 0
    keys = np.where(is_delivered, suppliers * space.rules["places"] + genes["place"], NONE)
    routes, counts = np.unique(keys[is_delivered], return_counts=True)
    loose = []
    for route in routes[counts >= 2 * _LEAST_TRIPS]:
        positions = np.flatnonzero(keys == route)
        terms = space.suppliers[suppliers[positions[0]]]
        trips = len(np.unique(genes["trip"][positions]))
        offers = space.offers[np.unique(genes["offer"][positions])]
        longest_wait = float(offers["most_steps"].max()) * float(space.rules["step_ticks"])
        is_patient = longest_wait * terms["holding_per_tick"] < space.routes["cost"][route]
        has_spare = units[positions].sum() <= (trips - 1) * terms["truck_units"]
        loose += [positions] * bool(trips >= _LEAST_TRIPS and has_spare and is_patient)
    return loose


def _with_one_trip_less(
    annealer: Annealer, state: SearchState, positions: Table, moves: float
) -> Individual | None:
    genes = state.best.genes.copy()
    units = _units(state, genes[positions])
    numbers, truck = np.unique(genes["trip"][positions], return_inverse=True)
    kept = np.argsort(-np.bincount(truck, units), kind="stable")
    truck = np.argsort(kept)[truck]
    homeless = truck == len(numbers) - 1
    truck[homeless] = annealer.random.integers(len(numbers) - 1, size=homeless.sum())
    parcels = table_of(tables.PARCEL, len(units), units=units, truck=truck)
    supplier = state.regions.suppliers_of(genes[positions])[0]
    capacity = int(state.space.suppliers["truck_units"][supplier])
    swaps = int(min(_SWAPS_PER_PAIR_OF_LOTS * len(units) ** 2, _SWAPS_PER_MOVE * moves))
    used = pack(annealer.space, parcels, np.zeros(len(numbers) - 1, tables.TRUCK), capacity, swaps)
    annealer.moves += (swaps if used == NONE else used) // _SWAPS_PER_MOVE
    if used == NONE:
        return None
    genes["trip"][positions], genes["delay"][positions] = numbers[kept][parcels["truck"]], 0
    annealer.load(genes, state.best.penalties, state.best.days)
    annealer.quench(50 * len(positions), state.lot_gap * state.tuning.final_temperature)
    return annealer.best(state.best.penalties)
