"""Days late. The local search holds each order to a target date, and other steps move that."""

import numpy as np

from millpool.domain.units import TICKS_PER_DAY
from millpool.engine.arrays import Table
from millpool.engine.kernels.workspace import Workspace

# More days than any date allows: the order's target is then its limit.
ANY_DAYS = 10**7


def has_leeway(space: Workspace) -> bool:
    return bool((space.orders["due"] < space.orders["limit"]).any())


def days_after(space: Workspace, arrivals: Table) -> Table:
    days: Table = np.maximum(0, -((space.orders["due"] - arrivals) // TICKS_PER_DAY))
    return days


def days_in(space: Workspace, genes: Table) -> Table:
    """How late each order is. One that is not placed may be as late as it likes."""
    arrivals = np.full(len(space.orders), -1)
    np.maximum.at(arrivals, genes["order"], genes["arrival"])
    return np.where(arrivals < 0, ANY_DAYS, days_after(space, arrivals))


def set_targets(space: Workspace, days: Table | None, weights: Table | None = None) -> None:
    """With weights, lateness is to be made least: each day that is begun then counts as well."""
    orders, targets = space.orders, space.targets
    allowed = ANY_DAYS if days is None else np.minimum(days, ANY_DAYS)
    targets["due"] = np.minimum(orders["limit"], orders["due"] + allowed * TICKS_PER_DAY)
    targets["weight"] = 1 if weights is None else weights
    targets["ticks_per_day"] = 0 if weights is None else TICKS_PER_DAY
