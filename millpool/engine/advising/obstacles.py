"""Why a machine could not have done any of a plan's work, whatever its price."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.advice import Cut, Obstacle
from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import Operation
from millpool.domain.model.schedule import Lot
from millpool.domain.model.values import resource_key
from millpool.domain.rules.processing import Machine, Objection, ProcessingMode
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.transport import Leg, TransportMode
from millpool.domain.wording import Idle, Message

_MOST_CAPABILITIES = 3

_LastDeparture = Callable[[Leg, TransportMode, int], int]


class Finding(NamedTuple):
    """What held a machine back."""

    reason: Obstacle
    detail: Message
    cut: Cut | None = None


_OBJECTIONS: dict[Objection, Finding] = {
    "excluded": Finding("no_demand", Idle.NO_DEMAND()),
    "expired": Finding("dates", Idle.EXPIRED()),
    "lacks_capability": Finding("capability", Idle.NOT_CAPABLE()),
    "not_quoted": Finding("no_demand", Idle.NOT_QUOTED()),
    "no_time": Finding("no_demand", Idle.NO_TIME()),
    "no_quantity": Finding("no_demand", Idle.NO_QUANTITY()),
    "no_weight": Finding("no_demand", Idle.NO_WEIGHT()),
}


class Demand:
    """The steps of each type, sifted for an offer until some rule leaves it none."""

    def __init__(self, supply: Supply, lots: Sequence[Lot]) -> None:
        self._supply, self._market = supply, supply.market
        orders, self._placed = self._market.problem.orders, {lot.order for lot in lots}
        steps = (step for order in orders for step in self._market.operations(order))
        self._steps = grouped(steps, lambda step: step.key)
        self._needs_only_roads = all(shop.trucks for shop in self._market.problem.suppliers)
        self._required = {
            kind: Counter(key for step in own for key in step.requires)
            for kind, own in self._steps.items()
        }
        self._hidden = Counter(
            (shop, step.key, key)
            for own in self._steps.values()
            for step in own
            for key in step.requires
            for shop in step.order.excluded_suppliers
        )
        self._spellings = {
            key: name
            for own in self._steps.values()
            for step in own
            for key, name in step.requires.items()
        }

    def missing_capabilities(self, offer: Offer) -> tuple[str, ...]:
        """An order that excludes its shop is unknown to it, and so is what that requires."""
        kind, held = resource_key(offer.resource_type), self._market.capabilities(offer)
        wanted = self._required.get(kind, Counter()).items()
        counts = {k: n - self._hidden[offer.supplier, kind, k] for k, n in wanted if k not in held}
        lacking = (+Counter(counts)).most_common(_MOST_CAPABILITIES)
        return tuple(self._spellings[key] for key, _ in lacking)

    def obstacle_of(self, offer: Offer) -> Finding:
        machine = Machine(self._market, offer)
        sifted = [(s, machine.objections(s)) for s in self._steps.get(machine.key, [])]
        for objection, finding in _OBJECTIONS.items():
            if not (sifted := [(s, own) for s, own in sifted if objection not in own]):
                return finding
        steps, has_trucks = [step for step, _ in sifted], self._market.fleet(offer.supplier).trucks
        if not (steps := [s for s in steps if self._has_ways(s, offer.supplier)]):
            return Finding("distance", self._lack_of_ways(offer.supplier))
        if not (steps := [s for s in steps if self._has_time(s, offer, _by_the_drive)]):
            slow = Idle.FEW_HOURS if machine.has_queue else Idle.SLOW_TURNAROUND
            return Finding("dates", slow())
        if not (has_trucks or any(self._has_time(s, offer, Leg.last_departure) for s in steps)):
            return Finding("dates", Idle.SLOW_CARRIERS())
        if not any(step.order.id in self._placed for step in steps):
            return Finding("no_demand", Idle.ORDERS_UNPLACED())
        unsuited = Idle.UNSUITED if machine.has_queue and has_trucks else Idle.UNSUITED_TERMS
        return Finding("no_demand", unsuited())

    def _has_ways(self, step: Operation, shop: str) -> bool:
        market, order = self._market, step.order
        market.deadline.check()
        for beside in (s for s in market.operations(order) if abs(s.number - step.number) == 1):
            others = self._supply.offering(beside)
            ends = ((o, shop) if beside.number < step.number else (shop, o) for o in others)
            legs = (market.transfer(order, *pair) for pair in ends)
            if others and shop not in others and not any(leg.ways for leg in legs):
                return False
        return not step.is_last or bool(market.delivery(order, shop).ways)

    def _lack_of_ways(self, shop: str) -> Message:
        if not self._market.tariffs(shop):
            return Idle.NO_CARRIER()
        return Idle.NO_ROAD() if self._needs_only_roads else Idle.NO_WAY()

    def _has_time(self, step: Operation, offer: Offer, last_departure: _LastDeparture) -> bool:
        """For the least part of the step that one shop may take."""
        supply, market, order = self._supply, self._market, step.order
        market.deadline.check()
        machine = next(m for m in supply.offering(step)[offer.supplier] if m.offer is offer)
        leaves = market.problem.latest_of(order)
        if step.is_last:
            leg = market.delivery(order, offer.supplier)
            leaves = max(last_departure(leg, way, leaves) for way in leg.ways)
        mode = ProcessingMode(market, step, machine)
        least = mode.whole_amount if supply.most_parts(order) == 1 else supply.least_part(order)
        return mode.most_between(market.ready(order), leaves - step.wait_ticks) >= max(1, least)


def _by_the_drive(_: Leg, way: TransportMode, due: int) -> int:
    """As if no dock closed, and a carrier came whenever it was called."""
    return due - way.drive_ticks
