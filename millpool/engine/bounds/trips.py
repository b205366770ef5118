"""The model of a small problem with no clock. Its trips may be counted in parts, or whole.

A route that carries a share of a step runs at least that share of a trip, and a customer needs a
whole number of trips. This is what closes the gap where trips are far from full.
"""

from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.bounds.options import rides_of, stops_of
from millpool.engine.highs import LinearProgram
from millpool.engine.kernels.tables import RIDE
from millpool.engine.kernels.workspace import Workspace


class _Columns(NamedTuple):
    """Shares that leave a stop: one for each carrier that could take them, or one that stays."""

    origins: Table  # Which of the shares that were asked for.
    costs: Table
    rows: Table  # (columns, 2)
    values: Table


class TripModel:
    """A program of shares at stops, shares that flow from a stop to the next, and trips."""

    def __init__(self, space: Workspace, operations: Table, *, has_transfers: bool) -> None:
        self._space, self._operations, self.program = space, operations, LinearProgram()
        self._stops = stops = stops_of(space, operations)
        self._steps = space.operations[stops["operation"]]
        self._places, self._carriers = int(space.rules["places"]), len(space.carriers)
        usual_stop = float(stops["cost"].sum()) / max(1, len(stops))
        self.unit = max(usual_stop, float(space.routes["least_fare"].mean()), 1.0) / 1e3
        senders, receivers = self._flows() if has_transfers else np.zeros((2, 0), np.int64)
        customers = space.orders["customer"][self._steps["order"]]
        onward = space.rules["customers"] + stops["supplier"][receivers]
        is_transfer = stops["supplier"][senders] != stops["supplier"][receivers]
        columns = self._add_rides(
            np.concatenate([np.arange(len(stops)), senders]),
            np.concatenate([customers, onward]),
            np.concatenate([self._steps["is_last"] > 0, is_transfer]),
        )
        is_stop = columns.origins < len(stops)
        zeros = np.zeros(len(stops) if has_transfers else 0)
        at_out, at_in = self.program.add_rows(zeros, zeros), self.program.add_rows(zeros, zeros)
        own = _Columns(*(part[is_stop] for part in columns))
        self._add_stops(own, (at_out, at_in) if has_transfers else None)
        origins, costs, rows, values = (part[~is_stop] for part in columns)
        flows, ones = origins - len(stops), np.ones(len(origins))
        rows = np.column_stack([rows, at_out + senders[flows], at_in + receivers[flows]])
        self.program.add_columns(
            costs / self.unit, ones, rows, np.column_stack([values, ones, ones])
        )

    def _flows(self) -> Table:
        """The pairs of a stop and one of the next step."""
        operations = self._stops["operation"]
        follows = (operations[:, None] + 1 == operations) & (self._steps["number"] > 0)
        return np.array(np.nonzero(follows))

    def _add_rides(self, stops: Table, places: Table, is_ride: Table) -> _Columns:
        """Add the trips of the shares that leave these stops for these places."""
        carriers = np.arange(self._carriers)
        origins, carrier = np.nonzero(is_ride[:, None] | (carriers == 0))
        own, is_ride = self._stops[stops[origins]], is_ride[origins]
        routes = (own["supplier"] * self._places + places[origins]) * self._carriers + carrier
        rides = np.zeros(len(origins), RIDE)
        orders = self._space.operations["order"][own["operation"]]
        rides[is_ride] = rides_of(self._space, orders[is_ride], routes[is_ride])
        is_open = np.isfinite(rides["cost"])
        is_ride &= is_open
        rows, values = np.zeros((len(origins), 2), np.int64), np.zeros((len(origins), 2))
        rows[is_ride] = self._add_trips(rides[is_ride], own["operation"][is_ride])
        values[is_ride] = np.column_stack([rides["loads"], np.ones(len(rides))])[is_ride]
        return _Columns(*(part[is_open] for part in (origins, rides["cost"], rows, values)))

    def _add_trips(self, rides: Table, operations: Table) -> Table:
        """Returns each ride's two rows: of its route's load, and of its own need for a trip."""
        space, program, count = self._space, self.program, len(self._space.operations)
        routes, route = np.unique(rides["route"] + rides["carrier"], return_inverse=True)
        links, link = np.unique(route * count + operations, return_inverse=True)
        at_route, at_link = (
            program.add_rows(np.full(len(keys), -np.inf), np.zeros(len(keys)))
            for keys in (routes, links)
        )
        needed = self._trips_needed(rides[space.operations["is_last"][operations] > 0])
        at_place = program.add_rows(needed, np.full(len(needed), np.inf))
        places = routes // self._carriers % self._places
        most_trips = np.ceil(np.bincount(route, rides["loads"] + 1)) + needed[places]
        fares = space.routes["least_fare"][routes] / self.unit
        for index, place in enumerate(places):
            own_links = at_link + np.flatnonzero(links // count == index)
            rows = np.array([[at_place + place, at_route + index, *own_links]])
            values = np.where(np.arange(rows.size) == 0, 1.0, -1.0)[None, :]
            program.add_columns(fares[[index]], most_trips[[index]], rows, values)
        self.trips = np.arange(len(routes))
        return np.column_stack([at_route + route, at_link + link])

    def _trips_needed(self, deliveries: Table) -> Table:
        """To each place. Only customers are sure to need any."""
        orders = self._space.orders
        fewest = np.full(len(orders), np.inf)
        np.minimum.at(fewest, deliveries["order"], deliveries["loads"])
        loads = np.bincount(orders["customer"], np.where(fewest < np.inf, fewest, 0), self._places)
        needed: Table = np.ceil(loads - 1e-9)
        return needed

    def _add_stops(self, columns: _Columns, at_flows: tuple[int, int] | None) -> None:
        """Each operation is done whole, in its machines' hours, and flows in and out alike."""
        program, offers = self.program, self._space.offers
        stops, steps = self._stops[columns.origins], self._steps[columns.origins]
        at_step = program.add_rows(*np.ones((2, len(self._operations))))
        at_offer = program.add_rows(np.full(len(offers), -np.inf), np.ones(len(offers)))
        operations = at_step + np.searchsorted(self._operations, stops["operation"])
        usage = stops["steps"] / offers["most_steps"][stops["offer"]]
        rows = np.column_stack([columns.rows, operations, at_offer + stops["offer"]])
        values = np.column_stack([columns.values, np.ones(len(stops)), usage])
        if at_flows:
            rows = np.column_stack([rows, columns.origins[:, None] + at_flows])
            has_flows = np.column_stack([steps["is_last"] == 0, steps["number"] > 0])
            values = np.column_stack([values, -1.0 * has_flows])
        costs = (stops["cost"] + columns.costs) / self.unit
        program.add_columns(costs, stops["most_share"], rows, values)
