"""Tries every plan of a tiny problem in which lots hold whole hours."""

from collections import Counter
from decimal import Decimal
from itertools import combinations, combinations_with_replacement, permutations, product

from millpool.domain.checker import check_plan
from millpool.domain.model.plan import StatedPlan
from millpool.domain.model.values import resource_key
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import cost_of
from millpool.domain.units import MICRO


def unserved(problem, placed):
    """The first part of the objective: unplaced hours, for each priority in turn."""
    priorities = sorted({order.priority or 10**6 for order in problem.orders})
    left = [order for order in problem.orders if order.id not in placed]
    return [sum(o.hours for o in left if (o.priority or 10**6) == p) for p in priorities]


def in_runs(lots):
    """A lot that follows its like on a machine continues it."""
    draft, last = [], {}
    for lot in lots:
        draft.append(lot._replace(continues=last.get(lot.offer) == (lot.order, lot.step)))
        last[lot.offer] = lot.order, lot.step
    return draft


def best_outcome(problem):
    """The best (unserved, cost)."""
    search = BruteForce(problem)
    ids = [order.id for order in problem.orders]
    subsets = [subset for size in range(len(ids) + 1) for subset in combinations(ids, size)]
    best = None
    for subset in sorted(subsets, key=lambda subset: unserved(problem, subset)):
        if best and unserved(problem, subset) > best[0]:
            break
        if (cost := search.cheapest(subset)) is not None and (not best or cost < best[1]):
            best = unserved(problem, subset), cost
    return best


class BruteForce:
    def __init__(self, problem):
        self.market = Market(problem)
        self._shop_costs = {}

    def cheapest(self, order_ids):
        costs = []
        for splits in product(*(self._splits(self.market.orders[name]) for name in order_ids)):
            lots = [lot for split in splits for lot in split]
            shops = [
                self._shop_cost(
                    tuple(lot for lot in lots if self.market.offers[lot[1]].supplier == name)
                )
                for name in self.market.suppliers
            ]
            if None not in shops:
                costs.append(sum(shops, Decimal(0)))
        return min(costs, default=None)

    def _splits(self, order):
        """Every way to cut an order into (order, offer, hours) lots that its limits allow."""
        market, hours = self.market, int(order.hours)
        offers = [
            o
            for o in market.problem.offers
            if resource_key(o.resource_type) == resource_key(order.resource_type)
            and market.route(o.supplier, order.customer)
        ]
        pieces = [(order.id, offer.id, size) for offer in offers for size in range(1, hours + 1)]
        for count in range(1, hours + 1):
            for lots in combinations_with_replacement(pieces, count):
                parts = Counter()
                for _, offer, size in lots:
                    parts[market.offers[offer].supplier] += size
                if parts.total() == hours and len(parts) <= (
                    market.problem.max_suppliers_of(order) or 9
                ):
                    yield lots

    def _shop_cost(self, lots):
        if lots not in self._shop_costs:
            self._shop_costs[lots] = self._cheapest_schedule(lots)
        return self._shop_costs[lots]

    def _cheapest_schedule(self, lots):
        if len(lots) > MOST_LOTS_AT_A_SUPPLIER:
            return None
        best, market = None, self.market
        queues = [
            {*permutations(lot for lot in lots if lot[1] == offer)}
            for offer in {lot[1] for lot in lots}
        ]
        for sequence in product(*queues):
            running = [lot for queue in sequence for lot in queue]
            for trips in self._loadings(running):
                draft = in_runs(
                    DraftLot(o, f, h * MICRO, trip)
                    for (o, f, h), trip in zip(running, trips, strict=True)
                )
                try:
                    schedule = schedule_of(market, draft)
                except ValueError:
                    break
                cost = cost_of(schedule.lots).total
                if (best is None or cost < best) and self._is_valid(schedule):
                    best = cost
        return best

    def _loadings(self, lots):
        """Every grouping of lots into trips that fits the trucks, in every order of departure."""
        market = self.market
        volumes = [market.goods(market.orders[o]).load(int(h * 10**6)).volume for o, _, h in lots]
        for trips in product(range(len(lots)), repeat=len(lots)):
            loads = Counter()
            for trip, volume in zip(trips, volumes, strict=True):
                loads[trip] += volume
            capacity = lots and market.suppliers[market.offers[lots[0][1]].supplier].truck_capacity
            if set(trips) == set(range(len(loads))) and all(
                load <= capacity for load in loads.values()
            ):
                yield trips

    def _is_valid(self, schedule):
        """One supplier's part cannot show whether orders are whole; `_splits` sees to that."""
        plan = StatedPlan.model_construct(lots=schedule.lots, deliveries=schedule.deliveries)
        violations = check_plan(self.market.problem, plan).violations
        return all(violation.rule == "whole_order" for violation in violations)


MOST_LOTS_AT_A_SUPPLIER = 4
