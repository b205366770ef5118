"""A problem with its records indexed, and its routes and calendars worked out on demand."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from millpool.domain import costing
from millpool.domain.calendars import FreeTime, Period, free_periods, merged
from millpool.domain.deadlines import Deadline
from millpool.domain.problem import Problem
from millpool.domain.records import Offer, Order
from millpool.domain.roads import Route, road_km
from millpool.domain.units import TICKS_PER_MINUTE, hours_to_ticks, to_ticks
from millpool.domain.values import resource_key

NO_PRIORITY = 2**31


class Market:
    def __init__(self, problem: Problem, deadline: Deadline | None = None) -> None:
        self.problem = problem
        self.deadline = deadline or Deadline()
        self.rules = problem.rules
        self.start = to_ticks(problem.start)
        self.suppliers = {supplier.id: supplier for supplier in problem.suppliers}
        self.customers = {customer.id: customer for customer in problem.customers}
        self.offers = {offer.id: offer for offer in problem.offers}
        self.orders = {order.id: order for order in problem.orders}
        self._stated_km = {(d.supplier, d.customer): d.km for d in problem.distances}
        self._routes: dict[tuple[str, str], Route | None] = {}
        self._free_times: dict[str, FreeTime] = {}
        self._booked: dict[str, dict[int, list[Period]]] = defaultdict(dict)
        for trip in problem.booked_trips:
            # A truck that has since left the fleet may still be on its last trip.
            if trip.truck <= self.suppliers[trip.supplier].trucks:
                self._booked[trip.supplier].setdefault(trip.truck, []).append(trip.period)
        for trucks in self._booked.values():
            trucks.update({truck: merged(periods) for truck, periods in trucks.items()})

    @contextmanager
    def within(self, seconds: float) -> Iterator[None]:
        """Bring the deadline forward for one block of work."""
        whole, self.deadline = self.deadline, self.deadline.within(seconds)
        try:
            yield
        finally:
            self.deadline = whole

    def km(self, supplier: str, customer: str) -> Decimal | None:
        stated = self._stated_km.get((supplier, customer))
        if stated is not None:
            return stated
        origin, target = self.suppliers[supplier].location, self.customers[customer].location
        return road_km(origin, target, self.rules.road_factor)

    def route(self, supplier: str, customer: str) -> Route | None:
        """The trip between two parties, or None where they cannot trade."""
        pair = (supplier, customer)
        if pair not in self._routes:
            km, shop = self.km(supplier, customer), self.suppliers[supplier]
            self._routes[pair] = None
            if km is not None:
                drive = costing.drive_minutes(km, shop) * TICKS_PER_MINUTE
                self._routes[pair] = Route(km, drive, costing.transport_cost(km, shop))
        return self._routes[pair]

    def free_time(self, offer: Offer) -> FreeTime:
        if offer.id not in self._free_times:
            time_zone = self.suppliers[offer.supplier].time_zone
            periods = free_periods(self.start, offer.windows, offer.shifts, time_zone)
            self._free_times[offer.id] = FreeTime(periods, lambda: self.deadline.check())
        return self._free_times[offer.id]

    def booked_trips(self, supplier: str) -> dict[int, list[Period]]:
        """The times in which each of a supplier's trucks is already away, in order."""
        return self._booked.get(supplier, {})

    def has_expired(self, offer: Offer) -> bool:
        return offer.valid_until is not None and offer.valid_until < self.problem.start


def suits(offer: Offer, order: Order) -> bool:
    return resource_key(offer.resource_type) == resource_key(order.resource_type)


def running_order(order: Order) -> tuple[int, int, str]:
    """The sort key of `priority` sequencing: priority, then least slack, then id."""
    slack = to_ticks(order.due) - hours_to_ticks(order.hours)
    return order.priority or NO_PRIORITY, slack, order.id
