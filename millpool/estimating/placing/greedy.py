"""Places one order in an empty market, greedily and in plain Python."""

from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.model.orders import Order
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.supply import Supply
from millpool.estimating.placing.routing import routing
from millpool.estimating.placing.splitting import any_split, cheap_splits
from millpool.estimating.placing.supplier_parts import Part


def any_placement(supply: Supply, order: Order, due: int) -> Draft | None:
    """A quick proof that the order fits alone."""
    first = supply.market.operations(order)[0]
    if first.is_only:
        return _draft_of(any_split(supply, first, due))
    path = routing(supply, order, due, is_cheap=False)
    return path.lots if path else None


def cheap_placement(supply: Supply, order: Order, due: int) -> Draft | None:
    """The cheapest placement found. Time that runs out is an error only if there is none yet."""
    first = supply.market.operations(order)[0]
    if not first.is_only:
        path = routing(supply, order, due, is_cheap=True)
        return path.lots if path else None
    found: list[list[Part]] = []
    try:
        for parts in filter(None, cheap_splits(supply, first, due)):
            found.append(parts)  # One by one, so that a deadline leaves those before it.
    except OutOfTimeError:
        if not found:
            raise
    return _draft_of(min(found, key=lambda parts: sum(part.cost for part in parts), default=None))


def _draft_of(parts: list[Part] | None) -> Draft | None:
    return [lot for part in parts for lot in part.lots] if parts else None
