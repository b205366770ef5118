import json
import threading
import time

import pytest

from benchmarks.markets import Shape, generate
from millpool import Problem, SolveOptions, solve
from millpool.domain.deadlines import Deadline
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.engine.arrays import table_of
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace
from millpool.engine.kernels.annealing import anneal
from millpool.engine.kernels.precompiling import warm_up
from millpool.engine.kernels.state.genomes import load
from millpool.engine.kernels.tables import GENE
from millpool.engine.solving import solve_within
from tests.support.problems import (
    PAPER_FILE,
    START,
    at,
    decisions,
    market,
    offer,
    order,
    read,
    solved,
    supplier,
)

PAPER = read(PAPER_FILE)
LARGE = generate(Shape(20, 4, 150, 4), 1).model_dump()
SHORT = generate(Shape(6, 2, 30, 2, demand=1.3, has_priorities=False), 1).model_dump()


def test_hybrid_beats_the_papers_cplex_figure():
    plan = solved(PAPER, max_iterations=100)
    assert not plan.unplaced
    assert 288_325 <= plan.lower_bound <= plan.cost.total < 293_834


@pytest.mark.parametrize(
    ("document", "algorithm"),
    [(PAPER, "hybrid"), (LARGE, "hybrid"), (SHORT, "hybrid"), (PAPER, "iga"), (PAPER, "ga")],
    ids=["small", "large", "short", "iga", "ga"],
)
def test_a_seed_and_max_iterations_give_one_plan_on_any_number_of_threads(document, algorithm):
    def outcome(threads, seed):
        plan = solved(document, threads, algorithm=algorithm, seed=seed, max_iterations=30)
        return decisions(json.loads(plan.model_dump_json()))

    assert outcome(1, 5) == outcome(3, 5) != outcome(1, 6)


@pytest.mark.parametrize("algorithm", ["hybrid", "iga"])
def test_stopping_gives_the_best_plan_so_far(algorithm):
    stop, seen = threading.Event(), []

    def stop_at_first_plan(progress):
        if progress.orders_placed:
            seen.append(progress.best_cost)
            stop.set()

    options = SolveOptions(algorithm=algorithm, max_iterations=10**9)
    plan = solve(Problem(**PAPER), options, stop=stop, on_progress=stop_at_first_plan)
    assert plan.solver.stop_reason == "stopped"
    assert plan.cost.total <= seen[0] + 1


def test_a_stop_before_the_start_gives_the_first_plan_however_busy_the_machine():
    stop = threading.Event()
    stop.set()
    pauses = [0.0, 0.9]  # The first look sees the stop. Then another program has the processor.
    deadline = Deadline(interrupt=lambda: pauses and time.sleep(pauses.pop(0)))
    plan = solve_within(Problem(**PAPER), None, stop=stop, deadline=deadline)
    assert (plan.solver.stop_reason, len(plan.orders)) == ("stopped", 12)


@pytest.mark.slow
def test_the_least_budget_places_every_order_of_a_large_market_with_hours_to_spare():
    shape = Shape(100, 10, 1_000, 20, has_shifts=True, has_paper_rules=False)
    assert not solve(generate(shape, 1, START), SolveOptions(max_iterations=1)).unplaced


@pytest.mark.parametrize("algorithm", ["hybrid", "iga"])
def test_a_time_limit_that_is_over_at_once_still_gives_a_valid_plan(algorithm):
    plan = solved(LARGE, algorithm=algorithm, max_iterations=None, time_limit_seconds=1e-9)
    assert plan.solver.stop_reason == "time_limit"
    assert len(plan.orders) + len(plan.unplaced) == 150


def test_the_search_ends_when_the_gap_closes():
    plan = solved(market(), max_iterations=10**9)
    assert (plan.solver.stop_reason, plan.gap) == ("gap_closed", 0)


def test_the_search_ends_when_it_has_plainly_converged():
    plan = solved(market(orders=[order(hours=10.1)]), max_iterations=10**9)
    assert plan.solver.stop_reason == "converged"


@pytest.mark.parametrize(
    "case",
    [
        market(
            [offer(hours=1e6, price_per_hour=1e9, efficiency=100)],
            [order(hours=999_999.999999, volume=7.777777, due="9999-01-01T00:00:00Z")],
            rules={"volume_step": 1e-6, "billing_step_hours": 1e-6},
        ),
        market(
            [offer(hours=1e6, efficiency=0.01)], [order(hours=9_999, due="9999-12-31T23:59:59Z")]
        ),
        market(
            [offer(price_per_hour=0)], [order(hours=1e-6, volume=0)], [supplier(freight_per_km=0)]
        ),
        market([offer(hours=1000)], [order(hours=500, volume=5_000, due="2098-01-01T00:00:00Z")]),
    ],
    ids=["largest", "slowest", "smallest", "500 trucks"],
)
@pytest.mark.slow
def test_values_at_the_limits_are_planned(case):
    assert not solved(case, max_iterations=3).unplaced


def test_prices_a_thousand_times_larger_or_smaller_give_equally_good_plans():
    def total_at(scale):
        case = generate(Shape(6, 3, 15, price_scale=scale), 2).model_dump()
        return float(solved(case, max_iterations=150).cost.total) / scale

    usual = total_at(1)
    assert [total_at(0.001), total_at(1000)] == pytest.approx([usual, usual], rel=0.002)


def test_the_default_rules_cost_less_than_the_papers_on_the_same_data():
    looser = solved(PAPER | {"rules": {}}, max_iterations=200)
    assert not looser.unplaced
    assert looser.cost.total < solved(PAPER, max_iterations=200).cost.total


@pytest.mark.parametrize("seed", range(3))
def test_an_order_is_not_split_for_no_gain(seed):
    orders = [order(name, volume=8) for name in ("first", "second")]
    assert len(solved(market(orders=orders), seed=seed).lots) == 2


def test_penalties_adapt_over_calls_that_are_each_shorter_than_their_period():
    warm_up()
    space = new_workspace(Encoding(Supply(Market(Problem(**market(orders=[order(due=at(5))]))))))
    space.supplier_penalties["late"], space.supplier_penalties["most_late"] = 1, 100
    space.probabilities["change_sequence"] = 1
    late_lot = table_of(GENE, 1, amount=space.orders["amount"])
    load(space, late_lot, True)
    for _ in range(10):
        anneal(space, 30, 1.0, 1.0, 2.0, 1.0, 100, False)
    assert space.supplier_penalties["late"][0] == 2**3
