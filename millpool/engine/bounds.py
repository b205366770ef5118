"""A proven floor on the cost of placing a set of orders."""

from collections.abc import Callable
from math import ceil

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.highs import LinearProgram
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.relaxation import cheapest_pairs, relax

_MOST_PAIRS_FOR_TRIPS = 4_000


def lower_bound(space: Workspace, orders: Table, must_end: Callable[[], bool]) -> int:
    """In cents. It also sets the offers' duals."""
    operations = np.flatnonzero(np.isin(space.operations["order"], orders))
    floor = max(relax(space, operations, must_end), _floor_with_trips(space, operations, must_end))
    floor -= float(space.operations["rounding"][operations].sum())
    # Every plan costs whole cents, so the floor rounds up, less a margin for binary rounding.
    return max(0, ceil(floor * (1 - 1e-9) - 1e-6))


def _floor_with_trips(space: Workspace, operations: Table, must_end: Callable[[], bool]) -> float:
    """A tighter LP for small problems, which counts deliveries.

    A route that carries a share of an order runs at least that share of a trip, and a customer
    needs a whole number of trips. This is what closes the gap where trucks are far from full.
    """
    steps = space.operations[operations]
    width = int(steps["candidates"].max(initial=0))
    if not 0 < len(steps) * width <= _MOST_PAIRS_FOR_TRIPS or must_end():
        return 0.0
    listed = cheapest_pairs(space, operations, width)
    step, _ = np.nonzero(listed.is_filled)
    pairs, terms = listed.rows[listed.is_filled], space.orders[steps["order"]][step]
    supplier, rides = space.offers["supplier"][pairs["offer"]], steps["is_last"][step] > 0
    if not rides.any():
        return 0.0
    customers, places = int(space.rules["customers"]), int(space.rules["places"])
    # An earlier step has no part in a route, so any will do for its entries, which are 0.
    rider = np.where(rides, np.arange(len(pairs)), rides.argmax())
    routes, route = np.unique((supplier * places + terms["customer"])[rider], return_inverse=True)
    links, link = np.unique(route * len(steps) + step[rider], return_inverse=True)
    truck_units = np.maximum(1, space.suppliers["truck_units"])
    orders = space.orders[np.unique(steps["order"])]

    sizes = [len(steps), len(space.offers), len(routes), len(links), customers]
    at_step, at_offer, at_route, at_link, at_customer = np.cumsum([0, *sizes[:-1]])
    program = LinearProgram()
    program.add_rows(np.ones(len(steps)), np.ones(len(steps)))
    program.add_rows(np.full(sizes[1], -np.inf), np.ones(sizes[1]))
    program.add_rows(np.full(sum(sizes[2:4]), -np.inf), np.zeros(sum(sizes[2:4])))
    program.add_rows(_trips_needed(space, orders, routes), np.full(customers, np.inf))

    unit = max(float(pairs["cost"].mean()), float(space.routes["cost"][routes].mean()), 1.0) / 1e3
    usage = pairs["steps"] / space.offers["most_steps"][pairs["offer"]]
    trucks = rides * terms["volume"] / truck_units[supplier]
    program.add_columns(
        (pairs["cost"] - pairs["freight"]) / unit,
        pairs["most_share"],
        np.column_stack(
            [at_step + step, at_offer + pairs["offer"], at_route + route, at_link + link]
        ),
        np.column_stack([np.ones(len(pairs)), usage, trucks, rides]),
    )
    for index, key in enumerate(routes):
        own_links = at_link + np.flatnonzero(links // len(steps) == index)
        rows = np.array([[at_customer + key % places, at_route + index, *own_links]])
        values = np.where(np.arange(rows.size) == 0, 1.0, -1.0)[None, :]
        most_trips = len(orders) + orders["units"].sum() / truck_units[key // places]
        program.add_columns(
            space.routes["cost"][[key]] / unit, np.array([most_trips]), rows, values
        )
    solution = program.solve(must_end)
    return 0.0 if solution is None else solution.value * unit


def _trips_needed(space: Workspace, orders: Table, routes: Table) -> Table:
    customers, places = int(space.rules["customers"]), int(space.rules["places"])
    largest_truck = np.ones(customers)
    np.maximum.at(largest_truck, routes % places, space.suppliers["truck_units"][routes // places])
    return np.ceil(
        np.bincount(orders["customer"], orders["volume"], customers) / largest_truck - 1e-9
    )
