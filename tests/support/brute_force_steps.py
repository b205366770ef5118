"""Tries every plan of a few lots for a tiny problem whose orders have pieces and steps."""

from decimal import Decimal
from itertools import permutations, product

from millpool.domain.checker import check_plan
from millpool.domain.grouping import grouped
from millpool.domain.model.plan import StatedPlan, StatedUnplaced
from millpool.domain.model.values import resource_key
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import cost_of, order_summaries
from tests.support.brute_force import in_runs

MOST_LOTS = 4


def standing(problem, summaries):
    """For each priority in turn: the unplaced hours, then the days late."""
    days = {summary.order: summary.days_late for summary in summaries}
    classes = grouped(problem.orders, lambda order: order.priority or 10**6)
    return [
        (sum(o.hours for o in own if o.id not in days), sum(days.get(o.id, 0) for o in own))
        for _, own in sorted(classes.items())
    ]


def outcomes(problem):
    """For each set of orders that can be placed, the best (standing, cost) and the least cost."""
    market, best, cheapest = Market(problem), {}, {}
    for choice in product(*([[], *_ways(market, order)] for order in problem.orders)):
        lots = [lot for way in choice for lot in way]
        placed = frozenset(lot.order for lot in lots)
        for schedule in _schedules(market, lots) if len(lots) <= MOST_LOTS else ():
            cost = cost_of(schedule.lots).total
            outcome = standing(problem, order_summaries(market, schedule)), cost
            is_new = placed not in best or outcome < best[placed] or cost < cheapest[placed]
            if is_new and _is_valid(market, schedule, placed):
                best[placed] = min(outcome, best.get(placed, outcome))
                cheapest[placed] = min(cost, cheapest.get(placed, Decimal("Infinity")))
    return best, cheapest


def _ways(market, order):
    """Whole or piece by piece, on any machines of the right types."""
    offers = market.problem.offers
    machines = [[o.id for o in offers if _suits(market, op, o)] for op in market.operations(order)]
    for amounts in {(order.quantity,), (1,) * order.quantity}:
        for paths in product(product(*machines), repeat=len(amounts)):
            if list(paths) == sorted(paths):
                yield [
                    DraftLot(order.id, offer, amount, 0, batch, step)
                    for batch, (amount, path) in enumerate(zip(amounts, paths, strict=True))
                    for step, offer in enumerate(path, start=1)
                ]


def _suits(market, operation, offer):
    """Millpool does not cut up a short run so that rounding takes it to `min_lot_hours`."""
    mode = ProcessingMode.of(market, operation, offer)
    whole = mode.machine_hours(mode.whole_amount)
    return resource_key(offer.resource_type) == operation.key and whole >= offer.min_lot_hours


def _schedules(market, lots):
    """In every running order, and with every loading and order of trips."""
    shop = {lot: market.offers[lot.offer].supplier for lot in lots}
    steps = {(lot.order, lot.batch, lot.step): lot for lot in lots}
    ways = {}
    for lot in lots:
        following = steps.get((lot.order, lot.batch, lot.step + 1))
        if following is None or shop[following] != shop[lot]:
            ways[lot] = shop[following] if following else market.orders[lot.order].customer
    loadings = [list(_loadings(own, ways)) for own in grouped(ways, shop.get).values()]
    for queues in product(*map(permutations, grouped(lots, lambda lot: lot.offer).values())):
        for loading in product(*loadings):
            trips = {lot: trip for own in loading for lot, trip in own.items()}
            running = (lot._replace(trip=trips.get(lot, 0)) for queue in queues for lot in queue)
            try:
                yield schedule_of(market, in_runs(running))
            except ValueError:
                continue


def _loadings(lots, ways):
    for trips in product(range(len(lots)), repeat=len(lots)):
        places = {(trip, ways[lot]) for trip, lot in zip(trips, lots, strict=True)}
        if set(trips) == set(range(len(places))):
            yield dict(zip(lots, trips, strict=True))


def _is_valid(market, schedule, placed):
    unplaced = [StatedUnplaced(order=name) for name in market.orders if name not in placed]
    plan = StatedPlan.model_construct(**schedule._asdict(), unplaced=unplaced)
    return check_plan(market.problem, plan).valid
