"""The machines that orders can use, with their terms in whole numbers."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from millpool.domain.market import Market
from millpool.domain.records import Offer, Order, Supplier
from millpool.domain.roads import Route
from millpool.domain.units import MICRO, TICKS_PER_MICRO, divide_up, to_micros
from millpool.domain.values import resource_key

# More lots than this for one order would be a fleet's work for a year; none is planned.
MOST_LOTS_PER_ORDER = 2_000


class Machine:
    """An offer, counted in billing steps and micros of work."""

    def __init__(self, market: Market, offer: Offer, demand: int, lots: int) -> None:
        self.offer = offer
        self.free_time = market.free_time(offer)
        self.step = to_micros(market.rules.billing_step_hours)
        self.step_ticks = self.step * TICKS_PER_MICRO
        self.setup = to_micros(offer.setup_hours)
        self.efficiency = to_micros(offer.efficiency)
        self.least_steps = divide_up(to_micros(offer.min_lot_hours), self.step)
        self.smallest_work = self.work_in(self.least_steps - 1) + 1
        # Hours beyond what all the demand could take would only lengthen the calendar.
        useful_steps = self.steps_for(demand) + lots * (self.steps_for(0) + 1)
        self.most_steps = min(to_micros(offer.hours) // self.step, useful_steps)

    def steps_for(self, work: int) -> int:
        return divide_up(divide_up(work * MICRO, self.efficiency) + self.setup, self.step)

    def work_in(self, steps: int) -> int:
        """The most work that one lot of this many steps holds."""
        return max(0, (steps * self.step - self.setup) * self.efficiency // MICRO)

    def steps_by(self, moment: int) -> int:
        """How many steps can be run, within the offer, by `moment`."""
        running = self.free_time.running_by(moment, self.most_steps * self.step_ticks)
        return running // self.step_ticks


class Source(NamedTuple):
    """A supplier as one order sees it."""

    supplier: Supplier
    route: Route
    machines: list[Machine]


class Supply:
    def __init__(self, market: Market) -> None:
        self.market = market
        self.volume_step = to_micros(market.rules.volume_step)
        demand: Counter[str] = Counter()
        lots: Counter[str] = Counter()
        smallest_truck = min(map(self.truck_units, market.problem.suppliers), default=1) or 1
        for order in market.problem.orders:
            key = resource_key(order.resource_type)
            demand[key] += to_micros(order.hours)
            lots[key] += 2 + min(MOST_LOTS_PER_ORDER, self.volume_units(order) // smallest_truck)
        self.machines: dict[str, dict[str, list[Machine]]] = defaultdict(dict)
        for offer in market.problem.offers:
            key = resource_key(offer.resource_type)
            if key in demand and not market.has_expired(offer):
                machine = Machine(market, offer, demand[key], lots[key])
                self.machines[key].setdefault(offer.supplier, []).append(machine)

    def truck_units(self, supplier: Supplier) -> int:
        return to_micros(supplier.truck_capacity) // self.volume_step

    def volume_units(self, order: Order, work: int | None = None) -> int:
        """The volume steps that a lot of this much work takes; all the order's by default."""
        hours = to_micros(order.hours)
        scaled_volume = to_micros(order.volume) * (hours if work is None else work)
        return divide_up(scaled_volume, hours * self.volume_step)

    def least_part(self, order: Order) -> int:
        """The least work that a supplier may take."""
        numerator, denominator = self.market.problem.min_share_of(order).as_integer_ratio()
        return divide_up(numerator * to_micros(order.hours), denominator)

    def most_parts(self, order: Order) -> int:
        """The most suppliers that can share the order."""
        share = self.market.problem.min_share_of(order)
        most = self.market.problem.max_suppliers_of(order) or len(self.market.suppliers)
        return min(most, int(1 // share)) if share else most

    def offering(self, order: Order) -> dict[str, list[Machine]]:
        """The unexpired machines of the order's type, by supplier."""
        return self.machines.get(resource_key(order.resource_type), {})

    def sources(self, order: Order) -> Iterator[Source]:
        """The suppliers that have such a machine, a route, and the customer's consent."""
        excluded = set(order.excluded_suppliers)
        for supplier, machines in self.offering(order).items():
            if supplier not in excluded and (route := self.market.route(supplier, order.customer)):
                yield Source(self.market.suppliers[supplier], route, machines)
