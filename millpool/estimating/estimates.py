"""A price and an arrival for one order, before it is placed."""

from datetime import datetime
from typing import NamedTuple

from millpool.domain.drafts import schedule_of
from millpool.domain.market import Market
from millpool.domain.plan import Cost, Shortfall
from millpool.domain.problem import Problem
from millpool.domain.summaries import cost_of
from millpool.domain.supply import Supply
from millpool.domain.units import to_ticks
from millpool.estimating.placing import cheap_placement
from millpool.estimating.reasons import explain, is_impossible


class Quote(NamedTuple):
    cost: Cost
    arrival: datetime


def estimate(problem: Problem) -> Quote | Shortfall:
    """Place the problem's only order, or say why that fails."""
    (order,) = problem.orders
    supply = Supply(Market(problem))
    if is_impossible(supply, order) or not (
        parts := cheap_placement(supply, order, to_ticks(order.due))
    ):
        return explain(supply, order)
    schedule = schedule_of(supply.market, [lot for part in parts for lot in part.lots])
    return Quote(cost_of(schedule.lots), max(trip.arrival for trip in schedule.deliveries))
