"""A lesser order never displaces a greater one, at any size or limit."""

import random
import threading

import pytest

from benchmarks.markets import Shape, generate
from benchmarks.shops import Network, network
from benchmarks.tight import Squeeze, tight_market
from millpool import Problem, SolveOptions, solve
from tests.support.problems import SEEDS, solved
from tests.support.random_problems import random_problem, random_problem_with_steps

MARKETS = {
    "split": lambda seed: generate(Shape(8, 2, 40, 3, has_paper_rules=False), seed).model_dump(
        mode="json", exclude_none=True
    ),
    "whole": lambda seed: tight_market(Squeeze(6, 2, 40, 3, 0.5, 100), seed),
    "steps": lambda seed: network(Network(8, 20, 3), seed),
}


def with_lesser_orders(document, seed):
    """Each order gets a priority, and many a rival with none: as large, or far bulkier."""
    chance, orders = random.Random(seed), document["orders"]
    greater = [order | {"priority": chance.randint(1, 3)} for order in orders]
    rivals = [
        order | {"id": f"lesser-{n}", "priority": None} | chance.choice([{}, {}, {"volume": 60}])
        for n, order in enumerate(chance.choices(orders, k=2 * len(orders)))
    ]
    rivals[0] |= {"volume": 900, "due": "2098-01-01T00:00:00Z", "latest": None}
    mixed = chance.sample(greater + rivals, 3 * len(orders))
    return document | {"orders": greater}, document | {"orders": mixed}


def greater_left_out(plan):
    return {entry.order for entry in plan.unplaced if not entry.order.startswith("lesser")}


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 4])
@pytest.mark.parametrize("iterations", [1, 12])
@pytest.mark.parametrize("name", MARKETS)
def test_orders_that_all_fit_still_do_in_a_flood_of_lesser_ones(name, iterations, seed):
    alone, flooded = with_lesser_orders(MARKETS[name](seed), seed)
    expected = greater_left_out(solved(alone, max_iterations=iterations, seed=seed))
    plan = solved(flooded, max_iterations=iterations, seed=seed)
    assert greater_left_out(plan) <= expected
    assert plan.unplaced


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [random_problem, random_problem_with_steps])
@pytest.mark.slow
def test_lesser_orders_take_no_hours_from_any_priority(make, seed):
    alone, flooded = with_lesser_orders(make(seed, tiny=True), seed)

    def hours_left_out(document):
        names = greater_left_out(solved(document, max_iterations=20, seed=seed))
        orders = [order for order in Problem(**alone).orders if order.id in names]
        return [sum(o.hours for o in orders if o.priority == level) for level in (1, 2, 3)]

    assert hours_left_out(flooded) <= hours_left_out(alone)


@pytest.mark.slow
def test_a_tight_market_is_placed_whole_in_a_flood_of_lesser_orders():
    _, flooded = with_lesser_orders(tight_market(Squeeze(6, 2, 60, 3), 21), 1)
    assert greater_left_out(solved(flooded, max_iterations=300)) == set()


def test_a_search_that_is_stopped_at_its_first_plan_has_put_the_greater_first():
    _, flooded = with_lesser_orders(MARKETS["split"](1), 1)
    stop = threading.Event()

    def stop_at_first_plan(progress):
        if progress.orders_placed:
            stop.set()

    options = SolveOptions(max_iterations=10**9)
    plan = solve(Problem(**flooded), options, stop=stop, on_progress=stop_at_first_plan)
    assert (plan.solver.stop_reason, greater_left_out(plan)) == ("stopped", set())
