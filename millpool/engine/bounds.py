"""A proven floor on the cost of placing a set of orders."""

from collections.abc import Callable
from math import ceil

import numpy as np

from millpool.engine.encoding import Table
from millpool.engine.highs import LinearProgram
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.relaxation import cheapest_pairs, relax

_MOST_PAIRS_FOR_TRIPS = 4_000


def lower_bound(space: Workspace, orders: Table, must_end: Callable[[], bool]) -> int:
    """In cents. It also sets the offers' duals."""
    floor = max(0.0, relax(space, orders, must_end), _floor_with_trips(space, orders, must_end))
    # Every plan costs whole cents, so the floor rounds up, less a margin for binary rounding.
    return max(0, ceil(floor * (1 - 1e-9) - 1e-6))


def _floor_with_trips(space: Workspace, orders: Table, must_end: Callable[[], bool]) -> float:
    """A tighter LP for small problems, which counts trips.

    A route that carries a share of an order runs at least that share of a trip, and a customer
    needs a whole number of trips. This is what closes the gap where trucks are far from full.
    """
    width = int(space.kinds["count"].max(initial=0))
    if not 0 < len(orders) * width <= _MOST_PAIRS_FOR_TRIPS or must_end():
        return 0.0
    listed = cheapest_pairs(space, orders, width)
    order, _ = np.nonzero(listed.is_filled)
    pairs, terms = listed.rows[listed.is_filled], space.orders[orders][order]
    supplier = space.offers["supplier"][pairs["offer"]]
    customers = int(space.rules["customers"])
    routes, route = np.unique(supplier * customers + terms["customer"], return_inverse=True)
    links, link = np.unique(route * len(orders) + order, return_inverse=True)
    truck_units = np.maximum(1, space.suppliers["truck_units"])
    trips_needed = _trips_needed(space, orders, routes)

    sizes = [len(orders), len(space.offers), len(routes), len(links), customers]
    at_order, at_offer, at_route, at_link, at_customer = np.cumsum([0, *sizes[:-1]])
    program = LinearProgram()
    program.add_rows(np.ones(len(orders)), np.ones(len(orders)))
    program.add_rows(np.full(sizes[1], -np.inf), np.ones(sizes[1]))
    program.add_rows(np.full(sum(sizes[2:4]), -np.inf), np.zeros(sum(sizes[2:4])))
    program.add_rows(trips_needed, np.full(customers, np.inf))

    unit = max(float(pairs["cost"].mean()), float(space.routes["cost"][routes].mean()), 1.0) / 1e3
    ones = np.ones(len(pairs))
    usage = pairs["steps"] / space.offers["most_steps"][pairs["offer"]]
    program.add_columns(
        (pairs["cost"] - pairs["freight"]) / unit,
        pairs["most_share"],
        np.column_stack(
            [at_order + order, at_offer + pairs["offer"], at_route + route, at_link + link]
        ),
        np.column_stack([ones, usage, terms["volume"] / truck_units[supplier], ones]),
    )
    for index, key in enumerate(routes):
        own_links = at_link + np.flatnonzero(links // len(orders) == index)
        rows = np.array([[at_customer + key % customers, at_route + index, *own_links]])
        values = np.where(np.arange(rows.size) == 0, 1.0, -1.0)[None, :]
        most_trips = (
            len(orders) + space.orders["units"][orders].sum() / truck_units[key // customers]
        )
        program.add_columns(
            space.routes["cost"][[key]] / unit, np.array([most_trips]), rows, values
        )
    solution = program.solve(must_end)
    return 0.0 if solution is None else solution.value * unit


def _trips_needed(space: Workspace, orders: Table, routes: Table) -> Table:
    customers, terms = int(space.rules["customers"]), space.orders[orders]
    largest_truck = np.ones(customers)
    np.maximum.at(
        largest_truck, routes % customers, space.suppliers["truck_units"][routes // customers]
    )
    return np.ceil(
        np.bincount(terms["customer"], terms["volume"], customers) / largest_truck - 1e-9
    )
