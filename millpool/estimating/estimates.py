"""A price and an arrival for one order, before it is placed."""

from datetime import datetime
from typing import NamedTuple

from millpool.domain.deadlines import Deadline
from millpool.domain.drafts import schedule_of
from millpool.domain.market import Market
from millpool.domain.plan import Cost, Shortfall
from millpool.domain.problem import Problem
from millpool.domain.summaries import cost_of
from millpool.domain.supply import Supply
from millpool.estimating.placing import cheap_placement
from millpool.estimating.reasons import place_or_explain


class Quote(NamedTuple):
    cost: Cost
    arrival: datetime


def estimate(problem: Problem, deadline: Deadline | None = None) -> Quote | Shortfall:
    """Place the problem's only order, or say why that fails, as well as the deadline allows."""
    (order,) = problem.orders
    supply = Supply(Market(problem, deadline))
    parts = place_or_explain(supply, order, cheap_placement)
    if isinstance(parts, Shortfall):
        return parts
    supply.market.deadline = Deadline()  # Costing what was found is quick.
    schedule = schedule_of(supply.market, [lot for part in parts for lot in part.lots])
    return Quote(cost_of(schedule.lots), max(trip.arrival for trip in schedule.deliveries))
