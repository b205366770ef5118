"""Why an order's goods cannot leave any shop of a step."""

from collections.abc import Iterator, Sequence

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.records import Party, Supplier
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.domain.wording import Message, Unplaced, clauses


def lack_of_routes(supply: Supply, operation: Operation, receivers: Sequence[Party]) -> Message:
    """For a step none of whose shops has a way to any of the receivers."""
    market, order, kind = supply.market, operation.order, operation.resource_type
    causes = {
        cause
        for sender, machines in supply.offering(operation).items()
        if not all(machine.objections(operation) for machine in machines)
        for cause in _causes(market, order, sender, receivers)
    }
    if operation.is_last:
        no_road = Unplaced.NO_ROAD_TO_CUSTOMER(type=kind, customer=order.customer)
        no_way = Unplaced.NO_WAY_TO_CUSTOMER(type=kind, customer=order.customer)
    else:
        no_road = Unplaced.NO_ROAD_TO_STEP(type=kind, step=operation.number + 1)
        no_way = Unplaced.NO_WAY_TO_STEP(type=kind, step=operation.number + 1)
    if causes == {Unplaced.NEEDS_DISTANCE}:
        return no_road
    return clauses(no_way, *(wording() for wording in Unplaced if wording in causes))


def _causes(
    market: Market, order: Order, sender: str, receivers: Sequence[Party]
) -> Iterator[Unplaced]:
    market.deadline.check()
    if not market.tariffs(sender):
        yield Unplaced.NEEDS_CARRIER
        return
    for receiver in receivers:
        routes = market.transfer_routes if isinstance(receiver, Supplier) else market.routes
        if not (modes := routes(sender, receiver.id)):
            is_known = market.km(sender, receiver) is not None
            yield Unplaced.TOO_FAR if is_known else Unplaced.NEEDS_DISTANCE
        for mode in modes:
            is_weighed = mode.tariff.accepts(market.goods(order))
            yield Unplaced.NO_PICKUP_DAY if is_weighed else Unplaced.CARRIER_NEEDS_WEIGHT
