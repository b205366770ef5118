"""A Lagrangian bound, which follows orders through their steps. A used route costs a trip.

Each route's fare is dealt out: a part by load, as if trips ran full, and the rest to single
operations, which pay it if they use the route at all. No plan pays less than it is charged so,
and each order is then a shortest path. The search is for the dealing that charges the most.
A route here is one carrier's, or the trucks', and a price by weight is paid besides.
"""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table, ranges, table_of
from millpool.engine.bounds.options import count_ways, rides_of, stops_of
from millpool.engine.kernels import tables
from millpool.engine.kernels.bounds.subproblems import price_paths
from millpool.engine.kernels.workspace import Workspace

_ROUNDS, _LAST_PACE = 400, 0.15
# A round's step in a dual, as a part of the usual price; a new rider's part of its route's fare.
_DUAL_STEP, _FIRST_SHARE = 0.015, 0.005
_MOST_PAIRS = 1_000_000
_SLOTS_PER_OPERATION = 64


def bound_with_routes(
    space: Workspace, operations: Table, has_time: Callable[[int], bool]
) -> float:
    """In cents. `has_time` is given the ways that will have been priced by the next round's end."""
    widths, ways = space.operations["candidates"][operations], count_ways(space, operations)
    if not 0 < len(widths) * widths.max(initial=0) <= _MOST_PAIRS or not has_time(ways):
        return 0.0
    prices, best = _Prices(space, operations), 0.0
    for done in range(_ROUNDS):
        if not np.isfinite(bound := prices.bound()):
            break
        best = max(best, bound)
        if not has_time((done + 2) * ways):
            break
        prices.adapt(_LAST_PACE ** (done / _ROUNDS))
    return best


class _Prices:
    def __init__(self, space: Workspace, operations: Table) -> None:
        self._space, self._operations = space, operations
        self._orders = np.unique(space.operations["order"][operations])
        self._stops = stops_of(space, operations)
        self._stages = ranges(self._stops["operation"], len(space.operations))
        self._duals = space.offers["dual"].copy()
        # Each route's fare goes by weight: its load's, and its riders'.
        count = len(space.routes)
        self._by_load, self._weights = np.ones(count), np.ones(count)
        self._tolls = np.zeros(count, tables.TOLL)
        self._charge(np.arange(count))
        self._riders = table_of(tables.RIDER, _SLOTS_PER_OPERATION * len(operations) + 1, key=-1)
        self._chosen = np.zeros(len(space.operations), np.int64)
        self._per_step = float(self._stops["cost"].sum() / max(1, self._stops["steps"].sum()))

    def _charge(self, routes: Table) -> None:
        per_weight = self._space.routes["least_fare"][routes] / self._weights[routes]
        self._tolls["per_weight"][routes] = per_weight
        self._tolls["per_load"][routes] = per_weight * self._by_load[routes]

    def bound(self) -> float:
        space = self._space
        self._stops["dual"] = self._duals[self._stops["offer"]]
        paths = self._stages, self._stops, self._tolls, self._riders, self._chosen
        return price_paths(space, self._orders, *paths) - float(
            self._duals @ space.offers["most_steps"]
        )

    def adapt(self, pace: float) -> None:
        """Machines that the last paths overbooked get dearer, and so do their rides."""
        space, operations = self._space, self._operations
        stops, steps = self._stops[self._chosen[operations]], space.operations[operations]
        used = np.bincount(stops["offer"], stops["steps"], len(space.offers))
        excess = np.minimum(1, used / space.offers["most_steps"] - 1)
        self._duals = np.maximum(0, self._duals + pace * _DUAL_STEP * self._per_step * excess)
        rides = (steps["is_last"] > 0) | (np.roll(stops["supplier"], -1) != stops["supplier"])
        routes = stops["route"][rides]
        loads = rides_of(space, steps["order"][rides], routes)["loads"]
        self._reweigh(routes, operations[rides], loads, pace)

    def _reweigh(self, routes: Table, operations: Table, loads: Table, pace: float) -> None:
        """Weights grow with the trips that they would call for, so the fare goes to the most."""
        used, route = np.unique(routes, return_inverse=True)
        trips = np.minimum(2, np.bincount(route, loads))
        keys = routes * self._space.rules["operations"] + operations
        slots, riders = keys % len(self._riders), self._riders
        # An operation whose slot is taken pays by load alone.
        is_new = riders["key"][slots] < 0
        riders["key"][slots[is_new]] = keys[is_new]
        is_known = riders["key"][slots] == keys
        slots, routes = slots[is_known], routes[is_known]
        least = (
            np.minimum(_FIRST_SHARE, 1 / np.bincount(route)[route[is_known]])
            * self._weights[routes]
        )
        gains = np.expm1(pace) * np.maximum(riders["weight"][slots], least)
        riders["weight"][slots] += gains
        np.add.at(self._weights, routes, gains)
        gains = np.expm1(pace * trips) * self._by_load[used]
        self._by_load[used] += gains
        self._weights[used] += gains
        self._charge(used)
