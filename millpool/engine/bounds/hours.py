"""A ceiling on the hours that any plan places, whatever the priorities.

It is an LP in which orders may be placed in part. By each of some dates, the steps that are due
by then take no more than their machines can have run, set-ups included. It knows no trucks.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.bounds.relaxation import cheapest_pairs
from millpool.engine.highs import LinearProgram
from millpool.engine.kernels.bounds.pricing import steps_by_moments
from millpool.engine.kernels.workspace import Workspace

_DATES = 32
_MOST_PAIRS_BY_MACHINE = 12_000


class _Uses(NamedTuple):
    """The ways to do an operation, each with the load that it puts on a pool of machines."""

    operations: Table
    pools: Table
    loads: Table
    most_shares: Table


def hours_ceiling(space: Workspace, must_end: Callable[[], bool]) -> float:
    """In micros. The machines of a kind are pooled, and then, if few, are not."""
    operations, ceiling = np.arange(len(space.operations)), np.inf
    offers = space.offers.copy()
    # With no weight on money, a step's cheapest offer is the one where it takes the least supply.
    offers["dual"] = offers["efficiency"]
    space = Workspace(space.contents | {"offers": offers})
    widest = int(space.operations["candidates"].max())
    poolings = [(offers["kind"], 1)]
    if widest * len(operations) <= _MOST_PAIRS_BY_MACHINE:
        poolings.append((np.arange(len(offers)), widest))
    for pool_of, width in poolings:
        if must_end():
            break
        pairs = cheapest_pairs(space, operations, width, weight=0.0)
        rows = pairs.rows[pairs.is_filled]
        shares = rows["most_share"] if width == widest else np.ones(len(rows))
        uses = _Uses(np.nonzero(pairs.is_filled)[0], pool_of[rows["offer"]], rows["priced"], shares)
        ceiling = min(ceiling, _most_work(space, pool_of, uses, must_end))
    # Hours are whole micros, so it rounds down, after a margin for binary rounding.
    return float(np.floor(ceiling * (1 + 1e-12) + 0.01))


def _most_work(
    space: Workspace, pool_of: Table, uses: _Uses, must_end: Callable[[], bool]
) -> float:
    """Rows: an operation is done as far as its order; a pool's load runs on to the next date."""
    steps = space.operations
    latest = space.orders["latest"][steps["order"]] - steps["wait"]
    dates = np.unique(np.quantile(latest, np.linspace(0, 1, _DATES), method="higher"))
    running = np.zeros((len(pool_of), len(dates)))
    steps_by_moments(space, dates, running)
    supply = np.zeros((pool_of.max() + 1, len(dates)))
    np.add.at(supply, pool_of, running * space.offers["efficiency"][:, None])
    program, count = LinearProgram(), len(steps)
    unit = float(uses.loads.mean()) if uses.loads.any() else 1.0
    program.add_rows(np.zeros(count + supply.size), np.zeros(count + supply.size))

    at_date = count + uses.pools * len(dates) + np.searchsorted(dates, latest)[uses.operations]
    entries = np.column_stack([np.ones(len(at_date)), uses.loads / unit])
    rows = np.column_stack([uses.operations, at_date])
    program.add_columns(np.zeros(len(rows)), uses.most_shares, rows, entries)

    at_date = count + np.arange(supply.size)
    goes_on = np.arange(supply.size) % len(dates) < len(dates) - 1
    entries = np.column_stack([np.full(supply.size, -1.0), goes_on])
    rows = np.column_stack([at_date, at_date + goes_on])
    program.add_columns(np.zeros(supply.size), supply.ravel() / unit, rows, entries)

    orders, firsts = space.orders, space.orders["first_operation"]
    numbers, per_order = np.arange(orders["operations"].max()), float(orders["work"].mean())
    entries = -1.0 * (numbers < orders["operations"][:, None])
    values = -orders["work"] / per_order
    program.add_columns(values, np.ones(len(orders)), firsts[:, None] + numbers, entries)
    solution = program.solve(must_end)
    return np.inf if solution is None else -solution.value * per_order
