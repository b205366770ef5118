"""The machines that each step can use, and the limits on splitting it, in whole numbers."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.records import Offer, Party, Supplier
from millpool.domain.model.values import resource_key
from millpool.domain.rules.machines import Machine, Pairing
from millpool.domain.rules.market import Market
from millpool.domain.units import MICRO, divide_up, to_micros

# More lots than this for one step would be a fleet's work for a year; none is planned.
MOST_LOTS_PER_STEP = 2_000


class Source(NamedTuple):
    """A supplier as one step sees it."""

    supplier: Supplier
    pairings: list[Pairing]


class _Demand:
    """All the work that the orders could give one machine."""

    def __init__(self, supply: "Supply") -> None:
        market = supply.market
        self.work, self._lots, self._setups, self._quoted = (Counter[str]() for _ in range(4))
        smallest_truck = min(map(supply.truck_units, market.problem.suppliers), default=1) or 1
        for order in market.problem.orders:
            lots = 2 + min(MOST_LOTS_PER_STEP, supply.volume_units(order) // smallest_truck)
            for operation in market.operations(order):
                key, hours = operation.key, operation.hours
                self.work[key] += divide_up(hours.numerator * MICRO, hours.denominator)
                self._lots[key] += lots if operation.is_only else lots + 16
                self._setups[key] += lots * to_micros(operation.setup_hours or 0)
        for quote in market.problem.quotes:
            self._quoted[quote.offer] += to_micros(quote.hours)
        self._step = to_micros(market.rules.billing_step_hours)

    def steps_on(self, offer: Offer, key: str) -> int:
        running = divide_up(self.work[key] * MICRO, to_micros(offer.efficiency))
        running += self._quoted[offer.id] + self._setups[key]
        setup = to_micros(offer.setup_hours)
        per_lot = divide_up(setup, self._step) + 1
        return divide_up(running + setup, self._step) + self._lots[key] * per_lot


class Supply:
    def __init__(self, market: Market) -> None:
        self.market = market
        self.volume_step = to_micros(market.rules.volume_step)
        demand = _Demand(self)
        self.machines: dict[str, dict[str, list[Machine]]] = defaultdict(dict)
        for offer in market.problem.offers:
            key = resource_key(offer.resource_type)
            if key in demand.work and not market.has_expired(offer):
                machine = Machine(market, offer, demand.steps_on(offer, key))
                self.machines[key].setdefault(offer.supplier, []).append(machine)

    def truck_units(self, supplier: Supplier) -> int:
        return to_micros(supplier.truck_capacity) // self.volume_step

    def volume_units(self, order: Order, amount: int | None = None) -> int:
        """The volume steps that a lot of this amount takes; all the order's by default."""
        grains = self.market.grains(order)
        scaled_volume = to_micros(order.volume) * (grains if amount is None else amount)
        return divide_up(scaled_volume, grains * self.volume_step)

    def truckload(self, order: Order, supplier: Supplier) -> int:
        """The most of the order that one of the supplier's trucks takes."""
        grains, room = self.market.grains(order), self.truck_units(supplier) * self.volume_step
        return min(grains, room * grains // to_micros(order.volume)) if order.volume else grains

    def least_part(self, order: Order) -> int:
        """The least amount of a step that a supplier may take."""
        numerator, denominator = self.market.problem.min_share_of(order).as_integer_ratio()
        return divide_up(numerator * self.market.grains(order), denominator)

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

    def is_capable(self, operation: Operation, machine: Machine) -> bool:
        requires = operation.requires
        return not requires or requires.keys() <= self.market.capabilities(machine.offer)

    def is_eligible(self, operation: Operation, machine: Machine) -> bool:
        is_quoted = machine.offer.id in self.market.quotes(operation)
        return (is_quoted or not operation.order.quoted_only) and self.is_capable(
            operation, machine
        )

    def sources(self, operation: Operation) -> Iterator[Source]:
        """The suppliers that may do a step. For a last step they have a route to the customer."""
        market, order = self.market, operation.order
        excluded = set(order.excluded_suppliers)
        for supplier, machines in self.offering(operation).items():
            is_cut_off = operation.is_last and not market.route(supplier, order.customer)
            if supplier not in excluded and not is_cut_off:
                eligible = (m for m in machines if self.is_eligible(operation, m))
                if pairings := [Pairing(market, operation, machine) for machine in eligible]:
                    yield Source(market.suppliers[supplier], pairings)

    def linked(self, sources: Iterable[Source], others: Collection[Source]) -> list[Source]:
        """The sources that are one of `others`, or have a road to one."""
        names = {other.supplier.id for other in others}
        is_any_located = any(other.supplier.location for other in others)
        return [
            source
            for source in sources
            if source.supplier.id in names
            or (is_any_located and source.supplier.location)
            or not names.isdisjoint(self.market.neighbours[source.supplier.id])
        ]

    def stages(self, order: Order) -> list[list[Source]]:
        """For each step, the sources from which the goods can get through all the later ones."""
        stages: list[list[Source]] = []
        for operation in reversed(self.market.operations(order)):
            self.market.deadline.check()
            sources = self.sources(operation)
            stages.insert(0, self.linked(sources, stages[0]) if stages else list(sources))
        return stages
