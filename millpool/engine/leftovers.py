"""The orders that a search left out: each is placed where nothing competes, or gets its reason."""

from collections.abc import Callable
from contextlib import suppress

from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Shortfall, Unplaced
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.market import NO_PRIORITY
from millpool.domain.rules.supply import Supply
from millpool.engine.budget import Run
from millpool.estimating.explaining import reasons
from millpool.estimating.explaining.bottlenecks import Crowding, contested
from millpool.estimating.placing.greedy import any_placement, cheap_placement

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
    leftovers = _Leftovers(supply, draft, run)
    leftovers.settle_in_turn(leftovers.without_the_crowded(place_quickly))
    leftovers.name_busiest_steps(Crowding(supply, draft))
    return leftovers.lots, tuple(
        Unplaced(order=order.id, **vars(leftovers.shortfalls[order.id]))
        for order in leftovers.orders
        if order.id in leftovers.shortfalls
    )


class _Leftovers:
    def __init__(self, supply: Supply, draft: Draft, run: Run) -> None:
        self._supply, self._market, self._run = supply, supply.market, run
        self.lots = list(draft)
        placed = {lot.order for lot in draft}
        self.orders = [order for order in self._market.problem.orders if order.id not in placed]
        self.shortfalls: dict[str, Shortfall] = {}
        self._busy = self._occupied_by(draft)
        self._trips = 1 + max((lot.trip for lot in draft), default=0)
        self._crowded: list[Order] = []
        self._end = run.seconds + _SECONDS + _SECONDS_PER_ORDER * len(self.orders)

    def _occupied_by(self, draft: Draft) -> set[str]:
        """The suppliers at which it takes a machine or a truck. Nothing else has a queue."""
        offers = ((self._market.offers[lot.offer], lot.carrier) for lot in draft)
        return {
            offer.supplier
            for offer, carrier in offers
            if not offer.is_service or (not carrier and self._market.fleet(offer.supplier).trucks)
        }

    def _note_crowded(self, order: Order) -> None:
        self.shortfalls[order.id] = reasons.crowded_out(self._supply, order)
        self._crowded.append(order)

    def without_the_crowded(self, place_quickly: QuickPlacer) -> list[Order]:
        """By priority, the orders that are not quickly seen to fit alone at a busy supplier."""
        queue = sorted(self.orders, key=lambda order: (order.priority or NO_PRIORITY, -order.hours))
        for order in queue:
            may_compete = self._busy and any(contested(self._supply, order))
            if may_compete and not self._run.is_spent() and self._busy & place_quickly(order):
                self._note_crowded(order)
        return [order for order in queue if order.id not in self.shortfalls]

    def settle_in_turn(self, queue: list[Order]) -> None:
        allowance = _OFFERS_SEARCHED_FOR_ARRIVALS
        for position, order in enumerate(queue):
            if (seconds := self._seconds_for_one_of(len(queue) - position)) <= 0:
                self.shortfalls[order.id] = reasons.out_of_time(order)
                continue
            offering = self._supply.suppliers_offering(order)
            place = cheap_placement if self._busy.isdisjoint(offering) else any_placement
            with self._market.within(max(_SECONDS_PER_ORDER, seconds), self._run.is_spent):
                is_thorough = allowance > 0 and seconds > _SECONDS_PER_ORDER
                answer = reasons.place_or_explain(self._supply, order, place, thorough=is_thorough)
            if isinstance(answer, Shortfall):
                self.shortfalls[order.id] = answer
                allowance -= len(offering) * len(self._market.operations(order))
            else:
                self._add_if_idle(order, answer)

    def _seconds_for_one_of(self, orders: int) -> float:
        """A hard order may use up the common time, but not the share of those after it."""
        spare = min(self._end - self._run.seconds, self._run.seconds_to_finish)
        return min(_MOST_SECONDS_FOR_ONE, max(spare / orders, spare - _SECONDS_PER_ORDER * orders))

    def _add_if_idle(self, order: Order, lots: Draft) -> None:
        if self._busy & (suppliers := self._occupied_by(lots)):
            self._note_crowded(order)
        elif self._run.options.algorithm == "hybrid":
            # Its supplier may have sent other goods by carrier, on trips of the same numbers.
            self.lots += [lot._replace(trip=self._trips + lot.trip) for lot in lots]
            self._trips += 1 + max(lot.trip for lot in lots)
            self._busy |= suppliers
        else:  # The other algorithms are yardsticks, so their plans stay their own.
            self.shortfalls[order.id] = reasons.overlooked(order)

    def name_busiest_steps(self, crowding: Crowding) -> None:
        market, run = self._market, self._run
        with suppress(OutOfTimeError), market.within(self._end - run.seconds, run.is_spent):
            for order in (order for order in self._crowded if len(market.operations(order)) > 1):
                market.deadline.check()
                busiest = crowding.busiest_step(order)
                self.shortfalls[order.id] = reasons.crowded_out(self._supply, order, busiest)
