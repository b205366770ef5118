"""The machines that each step can use, and the limits on splitting it, in whole numbers."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.records import Party, Supplier
from millpool.domain.model.values import resource_key
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Demand, Machine, ProcessingMode, own_setup_of
from millpool.domain.rules.transport import NO_LIMIT
from millpool.domain.units import MICRO, divide_up, to_micros

# More lots than this for one step would be a fleet's work for a year; none is planned.
MOST_LOTS_PER_STEP = 2_000


class Source(NamedTuple):
    """A supplier as one step sees it."""

    supplier: Supplier
    modes: list[ProcessingMode]


def most_loads(market: Market) -> dict[str, int]:
    """How often each order would fill the smallest truck or parcel."""
    fleets = [market.fleet(name) for name in market.suppliers]
    units = min((fleet.units for fleet in fleets if fleet.units), default=NO_LIMIT)
    weight = min((n.tariff(None).most_weight for n in market.networks.values()), default=NO_LIMIT)
    goods = {order.id: market.goods(order) for order in market.problem.orders}
    return {
        name: min(MOST_LOTS_PER_STEP, max(own.units() // units, (own.whole_weight or 0) // weight))
        for name, own in goods.items()
    }


def _demands(market: Market) -> dict[str, Demand]:
    """By type of work, less the quotes."""
    work, setups, lots = (Counter[str]() for _ in range(3))
    loads = most_loads(market)
    for order in market.problem.orders:
        count = 2 + loads[order.id]
        for operation in market.operations(order):
            key, hours = operation.key, operation.hours
            work[key] += divide_up(hours.numerator * MICRO, hours.denominator)
            lots[key] += count if operation.is_only else count + 16
            setups[key] += count * (own_setup_of(operation) or 0)
    return {key: Demand(work[key], setups[key], lots[key]) for key in work}


class Supply:
    """The machines that a market's orders could use, by type of work and by supplier."""

    def __init__(self, market: Market) -> None:
        self.market = market
        demands, quoted = _demands(market), Counter[str]()
        for quote in market.problem.quotes:
            quoted[quote.offer] += to_micros(quote.hours or 0)
        self.machines: dict[str, dict[str, list[Machine]]] = defaultdict(dict)
        for offer in market.problem.offers:
            key = resource_key(offer.resource_type)
            if (demand := demands.get(key)) and not market.has_expired(offer):
                demand = demand._replace(machine_time=demand.machine_time + quoted[offer.id])
                own = self.machines[key].setdefault(offer.supplier, [])
                own.append(Machine(market, offer, demand))

    def least_part(self, order: Order) -> int:
        """The least amount of a step that a supplier may take."""
        numerator, denominator = self.market.problem.min_share_of(order).as_integer_ratio()
        return divide_up(numerator * self.market.whole_amount(order), denominator)

    def most_parts(self, order: Order) -> int:
        """The most suppliers that can share a step."""
        share = self.market.problem.min_share_of(order)
        most = self.market.problem.max_suppliers_of(order) or len(self.market.suppliers)
        return min(most, int(1 // share)) if share else most

    def offering(self, operation: Operation) -> dict[str, list[Machine]]:
        """The unexpired machines of the step's type, by supplier."""
        return self.machines.get(operation.key, {})

    def suppliers_offering(self, order: Order) -> set[str]:
        operations = self.market.operations(order)
        return {supplier for operation in operations for supplier in self.offering(operation)}

    def docked_parties(self) -> list[Party]:
        """Those with dock hours, of the parties that the orders could bring a truck to."""
        market = self.market
        shops = {supplier for own in self.machines.values() for supplier in own}
        buyers = {order.customer for order in market.problem.orders}
        parties: list[Party] = [party for party in market.problem.suppliers if party.id in shops]
        parties += [party for party in market.problem.customers if party.id in buyers]
        return [party for party in parties if party.dock]

    def sources(self, operation: Operation) -> Iterator[Source]:
        """The suppliers that may do a step. For a last step they have a route to the customer."""
        market, order = self.market, operation.order
        for supplier, machines in self.offering(operation).items():
            if not operation.is_last or market.delivery(order, supplier).ways:
                eligible = (machine for machine in machines if not machine.objections(operation))
                if modes := [ProcessingMode(market, operation, machine) for machine in eligible]:
                    yield Source(market.suppliers[supplier], modes)

    def machines_for(self, operation: Operation) -> list[Machine]:
        """Those of its sources."""
        return [mode.machine for source in self.sources(operation) for mode in source.modes]

    def _reaches(self, order: Order, sender: str, receivers: Collection[str]) -> bool:
        """Whether it is one of them, or has a way to one for this order's goods."""
        market, goods = self.market, self.market.goods(order)
        market.deadline.check()
        if sender in receivers:
            return True
        if not any(tariff.accepts(goods) for tariff in market.tariffs(sender)):
            return False
        if not (market.suppliers[sender].location or market.needs_no_road(sender)):
            receivers = [name for name in market.neighbours[sender] if name in receivers]
        return any(market.transfer(order, sender, name).ways for name in receivers)

    def stages(self, order: Order) -> list[list[Source]]:
        """For each step, the sources from which the goods can get through all the later ones."""
        stages: list[list[Source]] = []
        for operation in reversed(self.market.operations(order)):
            self.market.deadline.check()
            sources = self.sources(operation)
            if stages:
                onward = dict.fromkeys(source.supplier.id for source in stages[0])
                sources = (s for s in sources if self._reaches(order, s.supplier.id, onward))
            stages.insert(0, list(sources))
        return stages
