"""The machines at which each operation can stop, and the least that stops and rides cost."""

import numpy as np

from millpool.engine.arrays import Table, table_of
from millpool.engine.bounds.relaxation import cheapest_pairs
from millpool.engine.kernels import tables
from millpool.engine.kernels.bounds.pricing import price_rides
from millpool.engine.kernels.workspace import Workspace


def count_ways(space: Workspace, operations: Table) -> int:
    """At most how many pairs there are of a stop and a next one, or of a last stop and its end."""
    steps = space.operations[operations]
    return int(
        steps["candidates"] @ np.where(steps["is_last"], 1, np.roll(steps["candidates"], -1))
    )


def stops_of(space: Workspace, operations: Table) -> Table:
    """By operation. One that is made whole pays for its last billing step in full, and one that is
    split pays another set-up, so the lesser of the two is added."""
    pairs = cheapest_pairs(space, operations, int(space.operations["candidates"][operations].max()))
    rows, is_filled = pairs.rows, pairs.is_filled
    setups = np.where(rows["most_share"] < 1, 0, rows["least_setup_cost"])
    least_setup = np.where(is_filled, setups, np.inf).min(axis=1, keepdims=True)
    more = np.minimum(rows["rounding"], least_setup)
    rows = rows[is_filled]
    return table_of(
        tables.STOP,
        len(rows),
        operation=np.repeat(operations, pairs.counts),
        offer=rows["offer"],
        supplier=space.offers["supplier"][rows["offer"]],
        cost=rows["cost"] - rows["freight"] + more[is_filled],
        steps=rows["steps"],
        most_share=rows["most_share"],
    )


def rides_of(space: Workspace, orders: Table, rows: Table) -> Table:
    """What each whole order would load and cost, on its row of the routes."""
    carriers = len(space.carriers)
    rides = table_of(
        tables.RIDE,
        len(rows),
        order=orders,
        supplier=rows // (space.rules["places"] * carriers),
        route=rows - rows % carriers,
        carrier=rows % carriers,
    )
    price_rides(space, rides)
    return rides
