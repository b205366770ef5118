"""Tells each machine that won no work in a plan what held it back."""

from collections import defaultdict
from collections.abc import Sequence

from millpool.domain.booked.state import free_capacity
from millpool.domain.deadlines import Deadline
from millpool.domain.model.advice import Advice, band_of
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.model.schedule import Lot
from millpool.domain.periods import Period
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.domain.units import to_ticks
from millpool.domain.wording import Idle
from millpool.engine.advising.obstacles import Demand, Finding
from millpool.engine.advising.price_cuts import Chance, Trips, best_chances


def advise(problem: Problem, plan: Plan, deadline: Deadline) -> list[Advice] | None:
    """None for a plan that was given no open orders, and so had no work to give out."""
    problem = _open_part(problem, plan.lots)
    if not problem.orders:
        return None
    supply = Supply(Market(problem, deadline))
    lots = [lot for lot in plan.lots if lot.order in supply.market.orders]
    winners, demand = {lot.offer for lot in lots}, Demand(supply, lots)
    idle = [offer for offer in problem.offers if offer.id not in winners]
    trips: Trips = [*plan.transfers, *plan.deliveries]
    chances = best_chances(supply, lots, trips) if lots and idle else {}
    advice = []
    for offer in idle:
        deadline.check()
        chance = chances.get(offer.id)
        found = _judged(chance) if chance else demand.obstacle_of(offer)
        terms = offer.model_dump(include={"supplier", "resource_type", "price_per_hour"})
        lacking = demand.missing_capabilities(offer)
        advice.append(
            Advice(offer=offer.id, missing_capabilities=lacking, **terms, **found._asdict())
        )
    return advice


def _judged(chance: Chance) -> Finding:
    if chance.is_late:
        return Finding("dates", Idle.SLOW_TURNAROUND())
    if chance.is_own:
        return Finding("price", Idle.OWN_MACHINES())
    cut = None if chance.cut is None else band_of(chance.cut)
    if chance.cut is not None and cut is None:
        return Finding("distance", Idle.FREIGHT_ALONE())
    return (
        Finding("distance", Idle.FARTHER(), cut)
        if chance.is_far
        else Finding("price", Idle.DEARER(), cut)
    )


def _open_part(problem: Problem, lots: Sequence[Lot]) -> Problem:
    """Of a replan: the open orders, and the time that booked work and outages leave."""
    if problem.booked is None:
        return problem
    booked, taken = {lot.order for lot in problem.booked.lots}, defaultdict[str, list[Period]](list)
    for lot in (lot for lot in lots if lot.order in booked):
        taken[lot.offer].append((to_ticks(lot.start), to_ticks(lot.finish)))
    down = defaultdict[str, list[Period]](list)
    for outage in problem.booked.outages:
        down[outage.offer].append(outage.period)
    start, shops = to_ticks(problem.start), {shop.id: shop for shop in problem.suppliers}
    return problem.model_copy(
        update={
            "booked": None,
            "orders": tuple(order for order in problem.orders if order.id not in booked),
            "quotes": tuple(quote for quote in problem.quotes if quote.order not in booked),
            "offers": tuple(
                free_capacity.what_is_left(o, shops[o.supplier], taken[o.id], down[o.id], start)
                for o in problem.offers
            ),
        }
    )
