"""What whole units of volume add to the LP's bound, where a supplier makes one lot of an order.

A split order either fills every unit that it takes, and then its lots end within a billing step,
or it takes a unit more than its volume. The LP pays for neither.
"""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.bounds.relaxation import CHOICES, cheapest_pairs
from millpool.engine.kernels.bounds.subproblems import price_whole_units
from millpool.engine.kernels.workspace import Workspace

_MOST_UNITS = 64


def gain_from_whole_units(
    space: Workspace, operations: Table, has_time: Callable[[int], bool]
) -> float:
    """In cents, at the present duals."""
    steps = space.operations[operations]
    orders = space.orders[steps["order"]]
    is_suited = (orders["operations"] == 1) & (steps["quotes"] == 0)
    is_suited &= (orders["volume"] == orders["units"]) & (orders["units"] > 0)
    is_suited &= (orders["units"] <= _MOST_UNITS) & (not space.rules["in_lots"])
    is_suited &= len(space.carriers) == 1
    operations, units = operations[is_suited], orders["units"][is_suited]
    pairs, gain = cheapest_pairs(space, operations), 0.0
    plain, prices = pairs.priced_each(), pairs.rows["priced"]
    # An offer that is not listed costs as much as the last that is, for a least share or more.
    marginal = np.where(pairs.greedy_shares() > 0, prices, 0).max(axis=1, initial=0)
    shares = ((orders["least_part"] - 1) / orders["amount"])[is_suited]
    most = np.where(pairs.counts == CHOICES, shares * (prices[:, -1] - marginal), np.inf)
    for position, operation in enumerate(operations):
        if not has_time(0):
            break
        costs = np.zeros((units[position] + 1, 3))
        price_whole_units(space, operation, pairs.rows[position, : pairs.counts[position]], costs)
        if np.isfinite(least := min(costs[-1, 0], costs[-1, 2])):
            gain += max(0.0, min(most[position], least - plain[position]))
    return gain
