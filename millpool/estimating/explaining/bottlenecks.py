"""What an order competes for, and which of its steps a plan leaves the least room for."""

from collections import Counter
from functools import cached_property

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Supply


def contested(supply: Supply, order: Order) -> tuple[bool, bool]:
    """Whether it could need a machine, and a truck. Services and carriers have room for all."""
    market = supply.market
    offering = (supply.offering(operation) for operation in market.operations(order))
    machines = (machine for by_shop in offering for own in by_shop.values() for machine in own)
    has_trucks = any(market.fleet(shop).trucks for shop in supply.suppliers_offering(order))
    return any(machine.has_queue for machine in machines), has_trucks


class Crowding:
    """The hours that a draft leaves for the orders that it does not place."""

    def __init__(self, supply: Supply, draft: Draft) -> None:
        self._supply, self._market, self._draft = supply, supply.market, draft

    def busiest_step(self, order: Order) -> Operation | None:
        """Of those that only machines do."""
        queued = [
            operation
            for operation in self._market.operations(order)
            if all(machine.has_queue for machine in self._supply.machines_for(operation))
        ]
        return min(queued, key=self._room_for, default=None)

    def _room_for(self, operation: Operation) -> int:
        """The amount that the hours left by the order's date could make."""
        order, taken = operation.order, self._taken_steps
        ready, latest = self._market.ready(order), self._market.problem.latest_of(order)
        return sum(
            mode.amount_in(mode.machine.steps_by(latest, ready) - taken[mode.offer.id])
            for source in self._supply.sources(operation)
            for mode in source.modes
        )

    @cached_property
    def _taken_steps(self) -> Counter[str]:
        by_supplier = (own for kind in self._supply.machines.values() for own in kind.values())
        machines = {machine.offer.id: machine for own in by_supplier for machine in own}
        taken = Counter[str]()
        for lot in self._draft:
            operation = self._market.operations(self._market.orders[lot.order])[lot.step - 1]
            mode = ProcessingMode(self._market, operation, machines[lot.offer])
            taken[lot.offer] += mode.steps_for(lot.amount, lot.continues)
        return taken
