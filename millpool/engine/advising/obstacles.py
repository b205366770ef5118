"""Why a machine could not have done any of a plan's work, whatever its price."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.advice import Cut, Obstacle
from millpool.domain.model.operations import Operation
from millpool.domain.model.plan import Lot
from millpool.domain.model.records import Offer
from millpool.domain.model.values import resource_key
from millpool.domain.rules.processing import Machine, Objection, ProcessingMode
from millpool.domain.rules.supply import Supply
from millpool.domain.wording import Idle, Message

_MOST_CAPABILITIES = 3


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
}


class Demand:
    """The steps of each type, sifted for an offer until some rule leaves it none."""

    def __init__(self, supply: Supply, lots: Sequence[Lot]) -> None:
        self._supply, self._market = supply, supply.market
        orders, self._placed = self._market.problem.orders, {lot.order for lot in lots}
        steps = (step for order in orders for step in self._market.operations(order))
        self._steps = grouped(steps, lambda step: step.key)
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
        steps = [step for step, _ in sifted]
        if not (steps := [s for s in steps if self._has_roads(s, offer.supplier)]):
            return Finding("distance", Idle.NO_ROAD())
        if not (steps := [s for s in steps if self._has_time(s, offer)]):
            return Finding("dates", Idle.FEW_HOURS())
        if not any(step.order.id in self._placed for step in steps):
            return Finding("no_demand", Idle.ORDERS_UNPLACED())
        return Finding("no_demand", Idle.UNSUITED())

    def _has_roads(self, step: Operation, shop: str) -> bool:
        market = self._market
        market.deadline.check()
        beside = (s for s in market.operations(step.order) if abs(s.number - step.number) == 1)
        return (not step.is_last or market.route(shop, step.order.customer) is not None) and all(
            any(o == shop or market.transfer_route(shop, o) for o in self._supply.offering(other))
            or not self._supply.offering(other)
            for other in beside
        )

    def _has_time(self, step: Operation, offer: Offer) -> bool:
        """For the least part of the step that one shop may take."""
        supply, market, order = self._supply, self._market, step.order
        market.deadline.check()
        machine = next(m for m in supply.offering(step)[offer.supplier] if m.offer is offer)
        route = market.route(offer.supplier, order.customer) if step.is_last else None
        latest = market.problem.latest_of(order) - step.wait_ticks
        free = machine.steps_by(latest - (route.drive_ticks if route else 0), market.ready(order))
        least = (
            market.whole_amount(order)
            if supply.most_parts(order) == 1
            else supply.least_part(order)
        )
        return free >= ProcessingMode(market, step, machine).steps_for(max(1, least))
