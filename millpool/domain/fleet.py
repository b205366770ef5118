"""Sends a supplier's trucks out in turn, around the trips that are already booked."""

from collections.abc import Sequence

from millpool.domain.calendars import Period
from millpool.domain.market import Market


class Fleet:
    def __init__(self, market: Market, supplier: str) -> None:
        self._trucks = market.suppliers[supplier].trucks
        self._booked = market.booked_trips(supplier)
        self._start = market.start
        self._back: dict[int, int] = {}

    def dispatch(self, ready: int, round_trip: int) -> tuple[int, int]:
        """Take the truck that can leave first, the lowest on a tie; return it and its departure."""
        best_truck, best_departure = 0, 0
        for truck in range(1, self._trucks + 1):
            departure = max(ready, self._back.get(truck, self._start))
            departure = _first_gap(self._booked.get(truck, ()), departure, round_trip)
            if not best_truck or departure < best_departure:
                best_truck, best_departure = truck, departure
            if departure == ready:
                break
        self._back[best_truck] = best_departure + round_trip
        return best_truck, best_departure

    def last_departure(self, deadline: int, round_trip: int) -> int:
        """The last moment up to `deadline` at which booked trips leave a truck free to go."""
        if len(self._booked) < self._trucks:
            return deadline
        return max(_last_gap(periods, deadline, round_trip) for periods in self._booked.values())


def _first_gap(booked: Sequence[Period], departure: int, round_trip: int) -> int:
    for start, end in booked:
        if departure < end and departure + round_trip > start:
            departure = end
    return departure


def _last_gap(booked: Sequence[Period], departure: int, round_trip: int) -> int:
    for start, end in reversed(booked):
        if departure < end and departure + round_trip > start:
            departure = start - round_trip
    return departure
