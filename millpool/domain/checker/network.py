"""The checker's own reading of a problem: its steps, calendars and ways."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import asin, cos, radians, sin, sqrt

from millpool.domain.checker.calendars import Calendar, Week
from millpool.domain.checker.timetables import OpeningHours, WorkingDays
from millpool.domain.checker.ways import Way
from millpool.domain.deadlines import Deadline
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import BookedWork, Outage
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order, Step
from millpool.domain.model.problem import BookedTime, Problem
from millpool.domain.model.records import Location, Party, Supplier
from millpool.domain.periods import Period, merged, without
from millpool.domain.units import END_OF_TIME, to_ticks

_EARTH_DIAMETER_KM = 2 * 6371.0088
_ALWAYS = (0, END_OF_TIME)


@dataclass(eq=False)
class Task:
    """One step of one order, with its hours for all the pieces."""

    order: Order
    number: int
    is_last: bool
    resource_type: str
    hours: Fraction
    is_timed: bool
    setup_hours: Decimal | None
    wait_hours: Decimal
    requires: tuple[str, ...]

    @property
    def is_only(self) -> bool:
        return self.is_last and self.number == 1

    def setup_on(self, offer: Offer) -> Decimal:
        return offer.setup_hours if self.setup_hours is None else self.setup_hours

    def __str__(self) -> str:
        return self.order.id if self.is_only else f"step {self.number} of {self.order.id}"


class Network:
    """A problem's records by id, and what follows from them alone."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.problem, self.rules, self.deadline = problem, problem.rules, deadline
        self.start = to_ticks(problem.start)
        self.suppliers = {supplier.id: supplier for supplier in problem.suppliers}
        self.customers = {customer.id: customer for customer in problem.customers}
        self.offers = {offer.id: offer for offer in problem.offers}
        self.orders = {order.id: order for order in problem.orders}
        self.carriers = {carrier.id: carrier for carrier in problem.carriers}
        self.tasks = {order.id: _tasks_of(order) for order in problem.orders}
        self.quotes = {(quote.order, quote.step, quote.offer): quote for quote in problem.quotes}
        self.booked_times = _by_offer(problem.booked_times)
        self.booked_trips = grouped(problem.booked_trips, lambda trip: (trip.supplier, trip.truck))
        booked = problem.booked or BookedWork()
        self.outages = _by_offer(booked.outages)
        self._past_calendars = {past.offer: past for past in booked.past_calendars}
        self._delivery_km = {(road.supplier, road.customer): road.km for road in problem.distances}
        self._transfer_km = {(x.supplier, x.to): x.km for x in problem.supplier_distances}
        self._carrier_days = {x.id: WorkingDays(x.days, x.closed) for x in problem.carriers}
        self._ways: dict[tuple[str, type, str, str | None], Way] = {}
        self._calendars: dict[str, Calendar] = {}
        # Many machines and docks keep the same shifts in the same time zone.
        self._week, self.opening_hours = cache(self._read_week), cache(self._read_opening_hours)

    def _read_week(self, shifts: Shifts, zone: str | None, hours_per_week: Decimal | None) -> Week:
        return Week(shifts, zone, self.deadline, hours_per_week)

    def _read_opening_hours(self, shifts: Shifts | None, zone: str | None) -> OpeningHours:
        week = self._week(shifts, zone, None) if shifts else None
        return OpeningHours(zone, shifts, Calendar(self.start, [(_ALWAYS, week)]))

    def has_expired(self, offer: Offer) -> bool:
        return (offer.valid_until or self.problem.start) < self.problem.start

    def calendar(self, name: str) -> Calendar:
        """An offer's free time, less its outages. A change to it does not reach back."""
        if name not in self._calendars:
            offer, past = self.offers[name], self._past_calendars.get(name)
            changed = to_ticks(past.until) if past else 0
            earlier = [window.period for window in past.windows] if past else []
            later = [_ALWAYS] if offer.windows is None else [w.period for w in offer.windows]
            zone = self.suppliers[offer.supplier].time_zone
            week = self._week(offer.shifts, zone, offer.hours_per_week) if offer.shifts else None
            self._calendars[name] = Calendar(
                self.start,
                [(part, None) for part in without(earlier, [(changed, END_OF_TIME)])]
                + [(part, week) for part in without(later, [(0, changed)])],
                self.outages[name],
            )
        return self._calendars[name]

    def service_hours(self, offer: Offer) -> OpeningHours:
        shop = self.suppliers[offer.supplier]
        return self.opening_hours(offer.shifts or shop.dock, shop.time_zone)

    def dock(self, party: Party) -> OpeningHours:
        return self.opening_hours(party.dock, party.time_zone)

    def way(self, sender: Supplier, receiver: Party, carrier: str | None) -> Way:
        """With no carrier, by the sender's own truck."""
        key = sender.id, type(receiver), receiver.id, carrier
        if key not in self._ways:
            self._ways[key] = Way(
                sender,
                self.carriers[carrier] if carrier else None,
                self._km(sender, receiver),
                self.dock(sender),
                self.dock(receiver),
                self._carrier_days[carrier] if carrier else WorkingDays(),
            )
        return self._ways[key]

    def _km(self, sender: Supplier, receiver: Party) -> Decimal | None:
        ends, here, there = (sender.id, receiver.id), sender.location, receiver.location
        if isinstance(receiver, Supplier):
            km = self._transfer_km.get(ends, self._transfer_km.get((receiver.id, sender.id)))
        else:
            km = self._delivery_km.get(ends)
        if km is None and here and there:
            km = Decimal(f"{_great_circle_km(here, there) * float(self.rules.road_factor):.3f}")
        return km


def _by_offer(times: Iterable[BookedTime | Outage]) -> dict[str, list[Period]]:
    own = grouped(times, lambda time: time.offer)
    return defaultdict(list, {offer: merged(x.period for x in own[offer]) for offer in own})


def pieces_of(order: Order) -> int:
    """All that are started, or 0 where they are not counted."""
    return (order.quantity or 0) + order.spares


def _tasks_of(order: Order) -> list[Task]:
    steps: Sequence[Step | Order] = order.steps or (order,)
    tasks = []
    for number, step in enumerate(steps, start=1):
        hours = Fraction(step.hours or 0)
        if step.minutes_per_piece is not None:
            hours = Fraction(step.minutes_per_piece) * Fraction(pieces_of(order), 60)
        work = step.resource_type, hours or Fraction(1), bool(hours)
        requires = tuple(dict.fromkeys((*order.requires, *step.requires)))
        terms = step.setup_hours, step.wait_hours, requires
        tasks.append(Task(order, number, number == len(steps), *work, *terms))
    return tasks


def _great_circle_km(here: Location, there: Location) -> float:
    """By the haversine. Any other formula would now and then round to another metre."""
    north, east = (sin(radians(d) / 2) ** 2 for d in (there.lat - here.lat, there.lon - here.lon))
    half_chord = sqrt(north + cos(radians(here.lat)) * cos(radians(there.lat)) * east)
    return _EARTH_DIAMETER_KM * asin(min(1.0, half_chord))
