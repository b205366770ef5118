"""The orders that a search left out: each is placed where nothing competes, or gets its reason."""

from millpool.domain.drafts import Draft
from millpool.domain.market import NO_PRIORITY
from millpool.domain.plan import Shortfall, Unplaced
from millpool.domain.supply import Supply
from millpool.engine.budget import Run
from millpool.estimating import reasons
from millpool.estimating.crowding import Crowding
from millpool.estimating.placing import any_placement, cheap_placement

# Looking for an earliest arrival is slow, so a flood of impossible orders gets it only in part.
_OFFERS_SEARCHED_FOR_ARRIVALS = 2_000
# The time for all the orders; after a stop; what each order adds to it; and the most that one gets.
_SECONDS, _SECONDS_ONCE_STOPPED, _SECONDS_PER_ORDER, _MOST_SECONDS_FOR_ONE = 10.0, 1.0, 0.005, 2.0


def settle_leftovers(supply: Supply, draft: Draft, run: Run) -> tuple[Draft, tuple[Unplaced, ...]]:
    """The draft with the orders that fit at idle suppliers, and the reasons of the rest."""
    market, lots = supply.market, list(draft)
    placed = {lot.order for lot in lots}
    busy = {market.offers[lot.offer].supplier for lot in lots}
    left = [order for order in market.problem.orders if order.id not in placed]
    began, crowding = run.seconds, Crowding(supply, draft)
    shortfalls, allowance = {}, _OFFERS_SEARCHED_FOR_ARRIVALS

    def suppliers_of(found: Draft) -> set[str]:
        return {market.offers[lot.offer].supplier for lot in found}

    def seconds_for(position: int) -> float:
        """A hard order may use up the common time, but not what the orders after it add."""
        common = _SECONDS_ONCE_STOPPED if run.is_stopped else _SECONDS
        own = common + _SECONDS_PER_ORDER * (position + 1) - (run.seconds - began)
        return min(_MOST_SECONDS_FOR_ONE, max(_SECONDS_PER_ORDER, own))

    queue = sorted(left, key=lambda order: (order.priority or NO_PRIORITY, -order.hours))
    for position, order in enumerate(queue):
        offering = supply.suppliers_offering(order)
        is_alone = busy.isdisjoint(offering)
        place = cheap_placement if is_alone else any_placement
        with market.within(seconds_for(position)):
            answer = reasons.place_or_explain(supply, order, place, thorough=allowance > 0)
        if isinstance(answer, Shortfall):
            shortfalls[order.id] = answer
            allowance -= len(offering) * len(market.operations(order))
            continue
        if busy & suppliers_of(answer):
            shortfalls[order.id] = reasons.crowded_out(crowding.busiest_step(order))
        elif run.options.algorithm == "hybrid":
            lots += answer
            busy |= suppliers_of(answer)
        else:  # The other algorithms are yardsticks, so their plans stay their own.
            shortfalls[order.id] = reasons.overlooked(order)
    return lots, tuple(
        Unplaced(order=order.id, **vars(shortfalls[order.id]))
        for order in left
        if order.id in shortfalls
    )
