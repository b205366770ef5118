"""The model of a small problem with no clock. Its trips may be counted in parts, or whole.

A route that carries a share of a step runs at least that share of a trip, and a customer needs a
whole number of trips. This is what closes the gap where trucks are far from full.
"""

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.bounds.options import stops_of
from millpool.engine.highs import LinearProgram
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


class TripModel:
    """A program of shares at stops, shares that flow from a stop to the next, and trips."""

    def __init__(self, space: Workspace, operations: Table, *, has_transfers: bool) -> None:
        self._space, self._operations, self.program = space, operations, LinearProgram()
        self._stops = stops = stops_of(space, operations)
        self._steps = space.operations[stops["operation"]]
        self._places = int(space.rules["places"])
        usual_stop = float(stops["cost"].sum()) / max(1, len(stops))
        self.unit = max(usual_stop, float(space.routes["cost"].mean()), 1.0) / 1e3
        senders, receivers = self._flows() if has_transfers else np.zeros((2, 0), np.int64)
        customers = space.orders["customer"][self._steps["order"]]
        onward = space.rules["customers"] + stops["supplier"][receivers]
        is_transfer = stops["supplier"][senders] != stops["supplier"][receivers]
        rows, values = self._add_rides(
            np.concatenate([np.arange(len(stops)), senders]),
            np.concatenate([customers, onward]),
            np.concatenate([self._steps["is_last"] > 0, is_transfer]),
        )
        count, ones = len(stops), np.ones(len(senders))
        zeros = np.zeros(count if has_transfers else 0)
        at_out, at_in = self.program.add_rows(zeros, zeros), self.program.add_rows(zeros, zeros)
        self._add_stops(rows[:count], values[:count], (at_out, at_in) if has_transfers else None)
        rows = np.column_stack([rows[count:], at_out + senders, at_in + receivers])
        self.program.add_columns(
            0 * ones, ones, rows, np.column_stack([values[count:], ones, ones])
        )

    def _flows(self) -> Table:
        """The pairs of a stop and one of the next step that goods can reach from it."""
        operations, suppliers = self._stops["operation"], self._stops["supplier"]
        follows = (operations[:, None] + 1 == operations) & (self._steps["number"] > 0)
        senders, receivers = flows = np.array(np.nonzero(follows))
        places = self._space.rules["customers"] + suppliers[receivers]
        drives = self._space.routes["drive"][suppliers[senders] * self._places + places]
        return flows.compress((drives != NONE) | (suppliers[senders] == suppliers[receivers]), 1)

    def _add_rides(self, stops: Table, places: Table, is_ride: Table) -> tuple[Table, Table]:
        """Add the trips. Returns the rows and entries of each column that leaves one of `stops`."""
        space, program, count = self._space, self.program, len(self._space.operations)
        own = self._stops[stops[is_ride]]
        routes, route = np.unique(
            own["supplier"] * self._places + places[is_ride], return_inverse=True
        )
        links, link = np.unique(route * count + own["operation"], return_inverse=True)
        truck_units = np.maximum(1, space.suppliers["truck_units"])[routes // self._places]
        at_route, at_link = (
            program.add_rows(np.full(len(keys), -np.inf), np.zeros(len(keys)))
            for keys in (routes, links)
        )
        needed = self._trips_needed(routes, truck_units)
        at_place = program.add_rows(needed, np.full(len(needed), np.inf))
        orders = space.orders[space.operations["order"][own["operation"]]]
        trucks = orders["volume"] / truck_units[route]
        most_trips = np.ceil(np.bincount(route, trucks + 1)) + needed[routes % self._places]
        for index, key in enumerate(routes):
            own_links = at_link + np.flatnonzero(links // count == index)
            rows = np.array([[at_place + key % self._places, at_route + index, *own_links]])
            values = np.where(np.arange(rows.size) == 0, 1.0, -1.0)[None, :]
            program.add_columns(
                space.routes["cost"][[key]] / self.unit, most_trips[[index]], rows, values
            )
        self.trips = np.arange(len(routes))
        rows, values = np.zeros((len(stops), 2), np.int64), np.zeros((len(stops), 2))
        rows[is_ride] = np.column_stack([at_route + route, at_link + link])
        values[is_ride] = np.column_stack([trucks, np.ones(len(trucks))])
        return rows, values

    def _trips_needed(self, routes: Table, truck_units: Table) -> Table:
        """To each place. Only customers are sure to need any."""
        orders = self._space.orders[np.unique(self._steps["order"])]
        largest_truck = np.ones(self._places)
        np.maximum.at(largest_truck, routes % self._places, truck_units)
        volumes = np.bincount(orders["customer"], orders["volume"], self._places)
        return np.ceil(volumes / largest_truck - 1e-9)

    def _add_stops(self, rows: Table, values: Table, at_flows: tuple[int, int] | None) -> None:
        """Each operation is done whole, in its machines' hours, and flows in and out alike."""
        program, stops, offers = self.program, self._stops, self._space.offers
        at_step = program.add_rows(*np.ones((2, len(self._operations))))
        at_offer = program.add_rows(np.full(len(offers), -np.inf), np.ones(len(offers)))
        steps = at_step + np.searchsorted(self._operations, stops["operation"])
        usage = stops["steps"] / offers["most_steps"][stops["offer"]]
        rows = np.column_stack([rows, steps, at_offer + stops["offer"]])
        values = np.column_stack([values, np.ones(len(stops)), usage])
        if at_flows:
            rows = np.column_stack([rows, np.arange(len(stops))[:, None] + at_flows])
            has_flows = np.column_stack([self._steps["is_last"] == 0, self._steps["number"] > 0])
            values = np.column_stack([values, -1.0 * has_flows])
        program.add_columns(stops["cost"] / self.unit, stops["most_share"], rows, values)
