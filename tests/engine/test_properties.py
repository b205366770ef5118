"""Seeded random problems. `solve` raises if the checker refuses a plan, or warns of a bad bound."""

import json
from decimal import Decimal

import pytest

from millpool import Problem, StatedPlan, check_plan
from millpool.domain.model.plan import UNPROVEN, Placement
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.supply import Supply
from millpool.estimating.estimates import estimate
from millpool.estimating.explaining.reasons import place_or_explain
from millpool.estimating.placing.greedy import cheap_placement
from tests.support.brute_force import BruteForce, best_outcome, unserved
from tests.support.brute_force_steps import outcomes, standing
from tests.support.problems import SEEDS, solved
from tests.support.random_problems import (
    random_problem,
    random_problem_with_charges,
    random_problem_with_steps,
    random_problem_with_trade,
)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("generate", "algorithm", "iterations"),
    [
        (random_problem, "hybrid", 15),
        (random_problem, "iga", 2),
        (random_problem_with_steps, "hybrid", 15),
        (random_problem_with_charges, "hybrid", 15),
        (random_problem_with_trade, "hybrid", 15),
    ],
)
def test_every_plan_passes_the_checker_as_it_is_written(generate, algorithm, iterations, seed):
    document = generate(seed)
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
@pytest.mark.parametrize(
    "generate", [random_problem, random_problem_with_steps, random_problem_with_charges]
)
def test_an_estimate_can_be_kept_and_so_can_its_earliest_date(generate, seed):
    document = generate(seed) | {"quotes": []}
    for order in document["orders"]:
        answer = estimate(Problem(**document | {"orders": [order]}))
        due = answer.arrival if isinstance(answer, Placement) else answer.earliest_arrival
        if due is None:
            assert answer.reason != "crowded_out"
            continue
        dates = {} if isinstance(answer, Placement) else {"due": due, "latest": due}
        market = Market(Problem(**document | {"orders": [order | dates]}))
        draft = place_or_explain(Supply(market), market.problem.orders[0], cheap_placement)
        schedule = schedule_of(market, draft)
        assert max(trip.arrival for trip in schedule.deliveries) <= due
        plan = StatedPlan.model_construct(**schedule._asdict())
        assert check_plan(market.problem, plan).violations == ()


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


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [random_problem_with_steps, random_problem_with_charges])
def test_with_steps_hybrid_is_as_good_as_brute_force_and_no_proof_is_contradicted(make, seed):
    document = make(seed, tiny=True)
    problem, plan = Problem(**document), solved(document, max_iterations=60, seed=seed)
    best, cheapest = outcomes(problem)
    assert (standing(problem, plan.orders), plan.cost.total) <= min(best.values())
    placed = frozenset(summary.order for summary in plan.orders)
    assert plan.lower_bound <= cheapest.get(placed, plan.cost.total)
    for entry in plan.unplaced:
        assert entry.reason in UNPROVEN or all(entry.order not in orders for orders in best)
