"""A problem with its records indexed, and its routes and calendars worked out on demand."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

from millpool.domain.deadlines import Deadline
from millpool.domain.model.calendars import Shifts, Window
from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import Operation, operations_of, whole_amount_of
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import Problem
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Party, Supplier
from millpool.domain.model.values import resource_key
from millpool.domain.periods import Period, merged, outside
from millpool.domain.rules.calendars import FreeTime, free_periods, idle_shifts, service_shifts
from millpool.domain.rules.docks import Dock
from millpool.domain.rules.gaps import Gaps
from millpool.domain.rules.roads import road_km
from millpool.domain.rules.timetables import Turnaround
from millpool.domain.rules.transport import Fleet, Goods, Leg, Network, Tariff, TransportMode
from millpool.domain.units import ZERO, hours_to_ticks, to_ticks

NO_PRIORITY = 2**31


class Market:
    """A problem's records by id, and what follows from them, each worked out once."""

    def __init__(self, problem: Problem, deadline: Deadline | None = None) -> None:
        self.problem = problem
        self.deadline = deadline or Deadline()
        self.rules = problem.rules
        self.start = to_ticks(problem.start)
        self.suppliers = {supplier.id: supplier for supplier in problem.suppliers}
        self.customers = {customer.id: customer for customer in problem.customers}
        self.offers = {offer.id: offer for offer in problem.offers}
        self.orders = {order.id: order for order in problem.orders}
        self.networks = {c.id: Network(c, lambda: self.deadline.check()) for c in problem.carriers}
        self._stated_km = {(d.supplier, d.customer): d.km for d in problem.distances}
        self.neighbours: dict[str, dict[str, Decimal]] = defaultdict(dict)  # Stated km.
        for road in problem.supplier_distances:
            self.neighbours[road.supplier][road.to] = road.km
            self.neighbours[road.to][road.supplier] = road.km
        self._quotes: dict[tuple[str, int], dict[str, Quote]] = defaultdict(dict)
        for quote in problem.quotes:
            self._quotes[quote.order, quote.step][quote.offer] = quote
        self._routes: dict[tuple[str, str], tuple[TransportMode, ...]] = {}
        self._transfer_routes: dict[tuple[str, str], tuple[TransportMode, ...]] = {}
        self._operations: dict[str, tuple[Operation, ...]] = {}
        self._goods: dict[str, Goods] = {}
        self._tariffs: dict[str, list[Tariff]] = {}
        self._fleets: dict[str, Fleet] = {}
        self._capabilities: dict[str, frozenset[str]] = {}
        self._free_times: dict[str, FreeTime] = {}
        self._weeks: dict[tuple[Shifts | None, str | None], FreeTime] = {}
        self._turnarounds: dict[tuple[object, ...], Turnaround] = {}
        self._docks: dict[tuple[type, str], Dock] = {}
        self._booked: dict[str, dict[int, list[Period]]] = defaultdict(dict)
        for trip in problem.booked_trips:
            # A truck that has since left the fleet may still be on its last trip.
            if trip.truck <= self.suppliers[trip.supplier].trucks:
                self._booked[trip.supplier].setdefault(trip.truck, []).append(trip.period)
        for trucks in self._booked.values():
            trucks.update({truck: merged(periods) for truck, periods in trucks.items()})
        times: dict[str, list[Period]] = defaultdict(list)
        for time in problem.booked_times:
            times[time.offer].append(time.period)
        self._booked_times = {offer: merged(periods) for offer, periods in times.items()}
        self._gaps: dict[str, Gaps] = {}

    @contextmanager
    def within(self, seconds: float, is_over: Callable[[], bool] = lambda: False) -> Iterator[None]:
        """Bring the deadline forward for one block of work."""
        whole, self.deadline = self.deadline, self.deadline.within(seconds, is_over)
        try:
            yield
        finally:
            self.deadline = whole

    def routes(self, supplier: str, customer: str) -> tuple[TransportMode, ...]:
        """A delivery's ways: the supplier's own truck first, and then the carriers."""
        pair = (supplier, customer)
        if pair not in self._routes:
            buyer = self.customers[customer]
            self._routes[pair] = tuple(self.ways(supplier, buyer, self.km(supplier, buyer)))
        return self._routes[pair]

    def transfer_routes(self, supplier: str, to: str) -> tuple[TransportMode, ...]:
        """A transfer's ways, likewise."""
        pair = (supplier, to)
        if pair not in self._transfer_routes:
            shop = self.suppliers[to]
            self._transfer_routes[pair] = tuple(self.ways(supplier, shop, self.km(supplier, shop)))
        return self._transfer_routes[pair]

    def route(
        self, supplier: str, customer: str, carrier: str | None = None
    ) -> TransportMode | None:
        """A delivery's way with this carrier, or else by the supplier's own truck."""
        return _taken_by(carrier, self.routes(supplier, customer))

    def transfer_route(
        self, supplier: str, to: str, carrier: str | None = None
    ) -> TransportMode | None:
        return _taken_by(carrier, self.transfer_routes(supplier, to))

    def delivery(self, order: Order, supplier: str) -> Leg:
        earliest = to_ticks(order.earliest) if order.earliest else 0
        return Leg(self.routes(supplier, order.customer), self.goods(order), earliest)

    def transfer(self, order: Order, supplier: str, to: str) -> Leg:
        return Leg(self.transfer_routes(supplier, to), self.goods(order))

    def tariffs(self, supplier: str) -> list[Tariff]:
        """For their limits, which no distance changes: its truck's, and its carriers'."""
        if supplier not in self._tariffs:
            fleet, networks = self.fleet(supplier), self.networks.values()
            own = [fleet.tariff(ZERO)] if fleet.trucks else []
            own += [network.tariff(None) for network in networks if network.collects_at(supplier)]
            self._tariffs[supplier] = own
        return self._tariffs[supplier]

    def km(self, supplier: str, receiver: Party) -> Decimal | None:
        """As stated, or else from their locations."""
        if isinstance(receiver, Supplier):
            stated = self.neighbours[supplier].get(receiver.id)
        else:
            stated = self._stated_km.get((supplier, receiver.id))
        if stated is not None:
            return stated
        return road_km(self.suppliers[supplier].location, receiver.location, self.rules.road_factor)

    def ways(self, supplier: str, receiver: Party, km: Decimal | None) -> Iterator[TransportMode]:
        """Over this distance, or an unknown one."""
        shop, fleet, dock = self.suppliers[supplier], self.fleet(supplier), self.dock(receiver)
        if km is not None and (drive := fleet.drive_ticks(km)) is not None:
            yield TransportMode(fleet, None, fleet.dock, dock, km, drive, fleet.tariff(km))
        for network in self.networks.values():
            if network.collects_at(supplier) and network.goes(km):
                departures = network.departures(shop, receiver, self.start)
                terms = km, network.drive_ticks(km), network.tariff(km)
                yield TransportMode(fleet, network, departures, dock, *terms)

    def needs_no_road(self, supplier: str) -> bool:
        """Whether a carrier takes its goods to any party, however far."""
        return any(n.collects_at(supplier) and not n.needs_road for n in self.networks.values())

    def fleet(self, supplier: str) -> Fleet:
        if supplier not in self._fleets:
            shop, booked = self.suppliers[supplier], self.booked_trips(supplier)
            self._fleets[supplier] = Fleet(shop, self.rules.volume_step, self.dock(shop), booked)
        return self._fleets[supplier]

    def dock(self, party: Party) -> Dock:
        key = type(party), party.id
        if key not in self._docks:
            hours = self._calendar(None, party.dock, party.time_zone) if party.dock else None
            self._docks[key] = Dock(hours)
        return self._docks[key]

    def free_time(self, offer: Offer) -> FreeTime:
        if offer.id not in self._free_times:
            time_zone, booked = self.suppliers[offer.supplier].time_zone, self.booked_times(offer)
            calendar = self._calendar(offer.windows, idle_shifts(offer), time_zone, booked)
            self._free_times[offer.id] = calendar
        return self._free_times[offer.id]

    def turnaround(self, offer: Offer) -> Turnaround | None:
        """A service's."""
        if offer.turnaround_days is None:
            return None
        shop = self.suppliers[offer.supplier]
        terms = offer.turnaround_days, service_shifts(offer, shop), shop.time_zone
        if terms not in self._turnarounds:
            self._turnarounds[terms] = Turnaround(*terms, self.start, lambda: self.deadline.check())
        return self._turnarounds[terms]

    def _calendar(
        self,
        windows: Sequence[Window] | None,
        shifts: Shifts | None,
        time_zone: str | None,
        booked: Sequence[Period] = (),
    ) -> FreeTime:
        """Many machines and docks keep the same week, which is then read once."""
        periods = free_periods(self.start, windows, shifts, time_zone)
        free_time = FreeTime(
            outside(periods, booked) if booked else periods, lambda: self.deadline.check()
        )
        if windows is not None or booked:
            return free_time
        return self._weeks.setdefault((shifts, time_zone), free_time)

    def booked_times(self, offer: Offer) -> Sequence[Period]:
        """The times in which a machine is set up for earlier work, in order."""
        return self._booked_times.get(offer.id, ())

    def gaps(self, offer: Offer) -> Gaps | None:
        """None where nothing is booked."""
        if offer.id not in self._booked_times:
            return None
        if offer.id not in self._gaps:
            self._gaps[offer.id] = Gaps(self.free_time(offer), self.booked_times(offer))
        return self._gaps[offer.id]

    def booked_trips(self, supplier: str) -> dict[int, list[Period]]:
        """The times in which each of a supplier's trucks is already away, in order."""
        return self._booked.get(supplier, {})

    def has_expired(self, offer: Offer) -> bool:
        return offer.valid_until is not None and offer.valid_until < self.problem.start

    def operations(self, order: Order) -> tuple[Operation, ...]:
        if order.id not in self._operations:
            self._operations[order.id] = operations_of(order)
        return self._operations[order.id]

    def goods(self, order: Order) -> Goods:
        if order.id not in self._goods:
            whole_amount = whole_amount_of(order, self.rules)
            self._goods[order.id] = Goods(order, whole_amount, self.rules.volume_step)
        return self._goods[order.id]

    def whole_amount(self, order: Order) -> int:
        """How many equal parts it has. A lot's amount is a number of them."""
        return self.goods(order).whole_amount

    def ready(self, order: Order) -> int:
        """When its first step has its material."""
        return max(self.start, to_ticks(order.ready)) if order.ready else self.start

    def quotes(self, operation: Operation) -> dict[str, Quote]:
        """By offer."""
        return self._quotes.get((operation.order.id, operation.number), {})

    def capabilities(self, offer: Offer) -> frozenset[str]:
        """Its own and its supplier's, in the form in which they are compared."""
        if offer.id not in self._capabilities:
            names = (*offer.capabilities, *self.suppliers[offer.supplier].capabilities)
            self._capabilities[offer.id] = frozenset(map(resource_key, names))
        return self._capabilities[offer.id]


def _taken_by(carrier: str | None, modes: Sequence[TransportMode]) -> TransportMode | None:
    return next((mode for mode in modes if mode.carrier == carrier), None)


def running_order(order: Order) -> tuple[int, int, str]:
    """The sort key of `priority` sequencing: priority, then least slack, then id."""
    slack = to_ticks(order.due) - hours_to_ticks(order.hours)
    return order.priority or NO_PRIORITY, slack, order.id
