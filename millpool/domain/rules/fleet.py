"""Sends a supplier's trucks out in turn, around its dock's hours and the trips already booked."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple, Self

from millpool.domain.periods import Period
from millpool.domain.rules.market import Market
from millpool.domain.rules.roads import Route


class Journey(NamedTuple):
    truck: int
    departure: int
    arrival: int
    back: int


class Fleet:
    def __init__(self, market: Market, supplier: str) -> None:
        self._trucks = market.suppliers[supplier].trucks
        self._dock = market.dock(market.suppliers[supplier])
        self._booked = market.booked_trips(supplier)
        self._back: dict[int, int] = {}

    def copy(self) -> Self:
        twin = copy(self)
        twin._back = dict(self._back)
        return twin

    def dispatch(self, ready: int, route: Route) -> Journey | None:
        """Take the truck that can leave first; of several, the first at hand, then the lowest.

        There is no journey where a dock never opens again.
        """
        best, best_turn, earliest = None, (0, 0), (self._dock.next_open(ready), ready)
        for truck in range(1, self._trucks + 1):
            at_hand = max(ready, self._back.get(truck, ready))
            journey = self._first_gap(truck, at_hand, route)
            if journey and (best is None or (journey.departure, at_hand) < best_turn):
                best, best_turn = journey, (journey.departure, at_hand)
            if best_turn == earliest:
                break
        if best:
            self._back[best.truck] = best.back
        return best

    def _first_gap(self, truck: int, ready: int, route: Route) -> Journey | None:
        journey = self.unhindered(ready, route, truck)
        for start, end in self._booked.get(truck, ()):
            if journey and journey.departure < end and journey.back > start:
                journey = self.unhindered(end, route, truck)
        return journey

    def unhindered(self, ready: int, route: Route, truck: int = 1) -> Journey | None:
        """A trip that only the two docks hold up."""
        departure = self._dock.next_open(ready)
        if departure is None:
            return None
        arrival = route.dock.next_open(departure + route.drive_ticks)
        if arrival is None:
            return None
        return Journey(truck, departure, arrival, arrival + route.drive_ticks)

    def last_departure(self, arrival: int, route: Route) -> int:
        """No trip that leaves after this arrives by `arrival`."""
        departure = self._dock.closed_after(route.dock.closed_after(arrival) - route.drive_ticks)
        if len(self._booked) < self._trucks:
            return departure
        round_trip = 2 * route.drive_ticks
        return max(_last_gap(periods, departure, round_trip) for periods in self._booked.values())


def _last_gap(booked: Sequence[Period], departure: int, round_trip: int) -> int:
    for start, end in reversed(booked):
        if departure < end and departure + round_trip > start:
            departure = start - round_trip
    return departure
