"""A booked trip's way: a truck keeps its drive, and docks and carriers are as they are today."""

from dataclasses import replace

from millpool.domain.checker.network import Network
from millpool.domain.checker.replans.bookings import Times
from millpool.domain.model.booked_work import HeldTrip
from millpool.domain.units import END_OF_TIME, to_ticks


class Passage:
    """When one trip can leave and arrive. What it never can is at the end of time."""

    def __init__(self, network: Network, trip: HeldTrip) -> None:
        self._trip, self._start = trip, network.start
        receiver = network.suppliers[trip.to] if trip.to else network.customers[str(trip.customer)]
        self.today = network.way(network.suppliers[trip.supplier], receiver, trip.carrier)
        self._way = replace(self.today, km=trip.km) if trip.carrier else self.today
        arrival = to_ticks(trip.arrival)
        if trip.carrier is None:  # The way back meets no dock, so it shows the drive.
            self.booked_ticks = to_ticks(trip.truck_back or trip.arrival) - arrival
        else:
            self.booked_ticks = arrival - to_ticks(trip.leave_by or trip.departure)
        is_by_todays_speed = trip.carrier and trip.km is not None
        self._drive = self._way.drive_ticks if is_by_todays_speed else self.booked_ticks

    def next_departure(self, moment: int) -> int:
        """A dock that never opens again keeps no booked truck waiting."""
        moment = min(moment, END_OF_TIME)
        return self._way.next_departure(moment) or (END_OF_TIME if self._trip.carrier else moment)

    def arrival(self, departure: int) -> int:
        reached = self._way.at_the_gate(departure) if self._way.network else departure + self._drive
        reached = min(END_OF_TIME, reached or END_OF_TIME)
        return self._way.unloading.opens(reached) or reached

    def leaving(self, departure: int) -> Times:
        return self.times(departure, self.arrival(departure))

    def times(self, departure: int, arrival: int) -> Times:
        away = departure, min(END_OF_TIME, arrival + self._drive)
        return Times(departure, arrival, () if self._trip.carrier else (away,))

    def has_left(self, times: Times) -> bool:
        """By the problem's start. One who would only wait at a closed gate has not."""
        if times.start >= self._start or self._way.network:
            return times.start < self._start
        arrival = min(times.end, self.arrival(times.start)) if self._trip.delayed_to else times.end
        return not self.is_in_time(self._start, arrival)

    def is_in_time(self, since: int, arrival: int) -> bool:
        """Whether one who drives can leave from then on, and be at the gate by this arrival."""
        return self.next_departure(since) + self._drive <= arrival
