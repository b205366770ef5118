"""The orders that a search left out: each is placed where nothing competes, or gets its reason."""

from collections.abc import Callable
from contextlib import suppress

from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.drafts import Draft
from millpool.domain.market import NO_PRIORITY
from millpool.domain.orders import Order
from millpool.domain.plan import Shortfall, Unplaced
from millpool.domain.supply import Supply
from millpool.engine.budget import Run
from millpool.estimating import reasons
from millpool.estimating.crowding import Crowding
from millpool.estimating.placing import any_placement, cheap_placement

# Looking for an earliest arrival is slow, so a flood of impossible orders gets it only in part.
_OFFERS_SEARCHED_FOR_ARRIVALS = 2_000
# The most time for all the orders; what each order adds to it; and the most that one gets.
_SECONDS, _SECONDS_PER_ORDER, _MOST_SECONDS_FOR_ONE = 10.0, 0.005, 2.0

# The suppliers of some plan of the order alone. There are none where no plan is known.
QuickPlacer = Callable[[Order], set[str]]


def settle_leftovers(
    supply: Supply, draft: Draft, run: Run, place_quickly: QuickPlacer
) -> tuple[Draft, tuple[Unplaced, ...]]:
    """The draft with the orders that fit at idle suppliers, and the reasons of the rest."""
    market, lots = supply.market, list(draft)
    placed = {lot.order for lot in lots}
    busy = {market.offers[lot.offer].supplier for lot in lots}
    left = [order for order in market.problem.orders if order.id not in placed]
    queue = sorted(left, key=lambda order: (order.priority or NO_PRIORITY, -order.hours))
    crowded = [o for o in queue if busy and not run.is_spent() and busy & place_quickly(o)]
    shortfalls, allowance = (
        {o.id: reasons.crowded_out(o) for o in crowded},
        _OFFERS_SEARCHED_FOR_ARRIVALS,
    )
    queue = [order for order in queue if order.id not in shortfalls]
    end = run.seconds + _SECONDS + _SECONDS_PER_ORDER * len(left)

    def seconds_for(orders: int) -> float:
        """A hard order may use up the common time, but not the share of those after it."""
        spare = min(end - run.seconds, run.seconds_to_finish)
        return min(_MOST_SECONDS_FOR_ONE, max(spare / orders, spare - _SECONDS_PER_ORDER * orders))

    for position, order in enumerate(queue):
        if (seconds := seconds_for(len(queue) - position)) <= 0:
            shortfalls[order.id] = reasons.out_of_time(order)
            continue
        offering = supply.suppliers_offering(order)
        place = cheap_placement if busy.isdisjoint(offering) else any_placement
        with market.within(max(_SECONDS_PER_ORDER, seconds), run.is_spent):
            is_thorough = allowance > 0 and seconds > _SECONDS_PER_ORDER
            answer = reasons.place_or_explain(supply, order, place, thorough=is_thorough)
        if isinstance(answer, Shortfall):
            shortfalls[order.id] = answer
            allowance -= len(offering) * len(market.operations(order))
        elif busy & (suppliers := {market.offers[lot.offer].supplier for lot in answer}):
            shortfalls[order.id] = reasons.crowded_out(order)
            crowded.append(order)
        elif run.options.algorithm == "hybrid":
            lots += answer
            busy |= suppliers
        else:  # The other algorithms are yardsticks, so their plans stay their own.
            shortfalls[order.id] = reasons.overlooked(order)
    crowding = Crowding(supply, draft)
    with suppress(OutOfTimeError), market.within(end - run.seconds, run.is_spent):
        for order in (order for order in crowded if len(market.operations(order)) > 1):
            market.deadline.check()
            shortfalls[order.id] = reasons.crowded_out_at(crowding.busiest_step(order))
    return lots, tuple(
        Unplaced(order=order.id, **vars(shortfalls[order.id]))
        for order in left
        if order.id in shortfalls
    )
