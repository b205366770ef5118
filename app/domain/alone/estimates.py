"""A price and an arrival for one order, before it is placed."""

from datetime import datetime
from typing import NamedTuple

from app.domain.alone.placing import cheap_placement
from app.domain.alone.reasons import explain, is_impossible
from app.domain.drafts import schedule_of
from app.domain.market import Market
from app.domain.plan import Cost, Shortfall
from app.domain.problem import Problem
from app.domain.summaries import cost_of
from app.domain.supply import Supply
from app.domain.units import to_ticks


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
