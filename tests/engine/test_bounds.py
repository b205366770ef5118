"""Each bound against every set of orders that brute force can place, and cases worked by hand."""

from decimal import Decimal

import numpy as np
import pytest

from millpool import Problem
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.engine import bounds
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace
from millpool.engine.kernels.precompiling import warm_up
from tests.support.brute_force_steps import outcomes
from tests.support.problems import (
    SEEDS,
    at,
    furnace,
    market,
    network,
    offer,
    order,
    routed,
    solved,
    step,
)
from tests.support.random_problems import (
    random_problem,
    random_problem_with_charges,
    random_problem_with_steps,
)

PAPER_RULES = {"billing_step_hours": 1, "volume_step": 1, "split_deliveries": False}


def lower_bounds(document, names=None):
    """The LPs', the prices' and the branching's, in money."""
    warm_up()
    encoding = Encoding(Supply(Market(Problem(**document))))
    space = new_workspace(encoding)
    orders = np.flatnonzero([names is None or own.id in names for own in encoding.orders])
    cents = [bounds.lower_bound(space, orders, lambda: False)]
    cents.append(bounds.bound_by_prices(space, orders, lambda ways: True))
    branch = bounds.branching(space, orders)
    cents.append(branch(200, lambda: False) if branch else 0)
    return [Decimal(own) / 100 for own in cents]


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_passes_a_plan_that_brute_force_finds_and_no_ceiling_is_under_one(seed):
    document = random_problem_with_steps(seed, tiny=True)
    problem = Problem(**document)
    _, cheapest = outcomes(problem)
    for names, total in cheapest.items():
        assert not names or max(lower_bounds(document, names)) <= total
    most = max(sum(o.hours for o in problem.orders if o.id in names) for names in [(), *cheapest])
    assert solved(document, max_iterations=1).hours_ceiling >= most


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "make", [random_problem, random_problem_with_steps, random_problem_with_charges]
)
@pytest.mark.slow
def test_no_bound_passes_a_plan_that_the_search_finds(make, seed):
    document = make(seed)
    plan = solved(document, max_iterations=30)
    names = {summary.order for summary in plan.orders}
    assert not names or max(lower_bounds(document, names)) <= plan.cost.total
    assert plan.hours_placed <= plan.hours_ceiling


def test_a_transfer_costs_a_whole_trip_however_little_it_carries():
    _, by_prices, _ = lower_bounds(network())
    assert 1_000 + 200 + 60 + 59 < by_prices <= 1_000 + 200 + 60 + 60


def test_a_truckload_and_a_bit_cost_two_trips():
    orders = [routed(name, volume=4) for name in "ABC"]
    lp, by_prices, whole = lower_bounds(network(orders=orders))
    assert max(lp, by_prices) < 3_600 + 200
    assert 3_600 + 239 < whole <= 3_600 + 240


def test_an_order_with_a_set_up_pays_for_all_of_its_last_billing_step():
    document = market([offer(setup_hours=1)], [order(hours=10.1)])
    plan = solved(document)
    assert plan.lower_bound == plan.cost.total == 1_125 + 60


def test_an_order_that_must_be_split_wastes_a_unit_of_room_or_a_billing_step():
    offers = [offer("F", "S"), offer("G", "T")]
    lp, by_prices, _ = lower_bounds(market(offers, [order(hours=13, volume=19)], rules=PAPER_RULES))
    assert (lp, by_prices) == (1_300 + 120, 1_300 + 120)
    orders = [order(name, hours=13, volume=15) for name in "AB"]
    lp, by_prices, _ = lower_bounds(market(offers, orders, rules=PAPER_RULES))
    assert (lp, by_prices) == (2_600 + 180, 2_600 + 192)


@pytest.mark.parametrize("least_hours", [2, 9])
def test_the_bound_allows_for_a_least_run_that_is_made_of_slivers(least_hours):
    offers = [offer("F", price_per_hour=10, min_lot_hours=least_hours), offer("G")]
    plan = solved(market(offers, [order(hours=1, volume=0)], rules={"billing_step_hours": 1}))
    assert plan.lower_bound == 10 * least_hours + 60


@pytest.mark.parametrize(
    ("document", "placed", "ceiling"),
    [
        (market(orders=[order(name, hours=40, quantity=1) for name in "ABC"]), 80, 100),
        (market([offer(setup_hours=10)], [order(name, hours=40) for name in "ABC"]), 80, 80),
        (market(orders=[order(name, hours=20, due=at(30)) for name in "AB"]), 20, 30),
        (market(orders=[order("A"), order("B", resource_type="milling")]), 10, 10),
        (
            market(
                [offer("F", hours=25, capabilities=["AS9100"]), offer("G")],
                [order(name, requires=["AS9100"]) for name in "ABCD"] + [order("E")],
            ),
            30,
            35,
        ),
        (
            network(
                [offer(), furnace(hours=8)],
                [routed(name, steps=[step(), step("hardening", 4)]) for name in "ABC"],
            ),
            28,
            28,
        ),
    ],
    ids=["hours", "set-ups", "dates", "no offer", "certificate", "a later step"],
)
def test_the_ceiling_on_hours_knows(document, placed, ceiling):
    plan = solved(document)
    assert (plan.hours_placed, plan.hours_ceiling) == (placed, ceiling)
