"""Seeded random problems. `solve` raises if the checker refuses a plan, or warns of a bad bound."""

import json
import os
from decimal import Decimal

import pytest

from millpool import Problem, StatedPlan, check_plan
from millpool.domain.checker import check_in_market
from millpool.domain.drafts import schedule_of
from millpool.domain.market import Market
from millpool.domain.supply import Supply
from millpool.domain.units import to_ticks
from millpool.estimating.estimates import Quote, estimate
from millpool.estimating.placing import cheap_placement
from tests.support.brute_force import BruteForce, best_outcome, unserved
from tests.support.problems import solved
from tests.support.random_problems import random_problem

SEEDS = range(int(os.environ.get("PROPERTY_SEEDS", "12")))
UNPROVEN = ("crowded_out", "not_found")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("algorithm", "iterations"), [("hybrid", 15), ("iga", 2)])
def test_every_plan_passes_the_checker_as_it_is_written(algorithm, iterations, seed):
    document = random_problem(seed)
    plan = solved(document, algorithm=algorithm, max_iterations=iterations, seed=seed)
    verdict = check_plan(Problem(**document), StatedPlan(**json.loads(plan.model_dump_json())))
    assert verdict.violations == ()
    assert plan.lower_bound <= plan.cost.total == verdict.cost.total


@pytest.mark.parametrize("seed", SEEDS)
def test_hybrid_is_as_good_as_brute_force_and_no_proof_is_contradicted(seed):
    document = random_problem(seed, tiny=True)
    problem, plan = Problem(**document), solved(document, max_iterations=60, seed=seed)
    placed = [summary.order for summary in plan.orders]
    assert (unserved(problem, placed), plan.cost.total) <= best_outcome(problem)
    search = BruteForce(problem)
    same_orders = search.cheapest(placed)
    assert same_orders is None or plan.lower_bound <= same_orders
    for entry in plan.unplaced:
        assert entry.reason in UNPROVEN or search.cheapest([entry.order]) is None


@pytest.mark.parametrize("seed", SEEDS)
def test_an_estimate_can_be_kept_and_so_can_its_earliest_date(seed):
    document = random_problem(seed)
    for order in document["orders"]:
        answer = estimate(Problem(**document | {"orders": [order]}))
        due = order["due"] if isinstance(answer, Quote) else answer.earliest_arrival
        if due is None:
            assert answer.reason != "crowded_out"
            continue
        market = Market(Problem(**document | {"orders": [order | {"due": due}]}))
        (wanted,) = market.problem.orders
        parts = cheap_placement(Supply(market), wanted, to_ticks(wanted.due))
        schedule = schedule_of(market, [lot for part in parts for lot in part.lots])
        plan = StatedPlan.model_construct(lots=schedule.lots, deliveries=schedule.deliveries)
        assert check_in_market(market, plan).violations == ()


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 2])
def test_the_exact_model_confirms_hybrids_plans_and_bounds(seed):
    document = random_problem(seed, tiny=True, calendars=False)
    document["rules"] |= {"split_deliveries": False}
    exact = solved(document, algorithm="milp", max_iterations=100_000)
    found = solved(document, max_iterations=60, seed=seed)
    problem = Problem(**document)
    placed = [[summary.order for summary in plan.orders] for plan in (exact, found)]
    assert unserved(problem, placed[0]) == unserved(problem, placed[1])
    assert exact.cost.total - exact.lower_bound <= Decimal("0.10")
    if placed[0] == placed[1]:
        assert found.lower_bound <= exact.cost.total
        assert exact.lower_bound <= found.cost.total <= exact.cost.total * Decimal("1.001")
