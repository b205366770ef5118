"""A price and an arrival for one order, before it is placed."""

from millpool.domain.deadlines import Deadline
from millpool.domain.model.plan import Placement, Shortfall
from millpool.domain.model.problem import Problem
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import order_summaries
from millpool.domain.rules.supply import Supply
from millpool.estimating.explaining.reasons import place_or_explain
from millpool.estimating.placing.greedy import cheap_placement


def estimate(problem: Problem, deadline: Deadline | None = None) -> Placement | Shortfall:
    """Place the problem's only order, or say why that fails, as well as the deadline allows."""
    (order,) = problem.orders
    supply = Supply(Market(problem, deadline))
    draft = place_or_explain(supply, order, cheap_placement)
    if isinstance(draft, Shortfall):
        return draft
    supply.market.deadline = Deadline()  # Costing what was found is quick.
    return order_summaries(supply.market, schedule_of(supply.market, draft))[0]
