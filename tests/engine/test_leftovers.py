"""No order is crowded out where there is no crowd."""

import threading

import pytest

from millpool import Problem, SolveOptions, solve
from millpool.domain.deadlines import Deadline, OutOfTimeError
from millpool.domain.model.plan import Placement
from millpool.engine import leftovers, solving
from millpool.estimating.estimates import estimate
from millpool.estimating.explaining import reasons as explaining
from tests.support.problems import at, market, offer, order, parcels, plater, reasons, solved
from tests.support.random_problems import random_problem, random_problem_with_steps


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("is_stopped", [False, True])
@pytest.mark.parametrize("generate", [random_problem, random_problem_with_steps])
def test_an_only_order_that_an_estimate_places_is_placed(generate, seed, is_stopped):
    document, stop = generate(seed) | {"quotes": []}, threading.Event()
    if is_stopped:
        stop.set()
    for wanted in document["orders"]:
        problem = Problem(**document | {"orders": [wanted]})
        plan = solve(problem, SolveOptions(max_iterations=1), threads=1, stop=stop)
        assert "crowded_out" not in reasons(plan).values()
        assert plan.orders or not isinstance(estimate(problem), Placement)


def test_an_order_that_only_the_papers_algorithm_cannot_place_is_not_crowded_out():
    document = market([offer("F", hours=6), offer("G", hours=6)], [order(hours=10)])
    (entry,) = solved(document, algorithm="iga", max_iterations=2).unplaced
    assert (entry.reason, entry.detail.endswith("`hybrid` would")) == ("not_found", True)
    assert not solved(document).unplaced


def test_an_estimate_cut_short_gives_the_best_that_it_had():
    offers = [offer(f"F{n}", f"S{n}", hours=6, price_per_hour=100 + n) for n in range(4)]
    problem, answers = Problem(**market(offers)), []
    for allowed in range(200):
        checks = iter(range(allowed))

        def count(checks=checks):
            if next(checks, None) is None:
                raise OutOfTimeError("Enough.")

        answers.append(estimate(problem, Deadline(interrupt=count)))
    first = next(index for index, answer in enumerate(answers) if isinstance(answer, Placement))
    assert {answer.reason for answer in answers[:first]} == {"not_found"}
    totals = [answer.cost.total for answer in answers[first:]]
    assert totals == sorted(totals, reverse=True)
    assert answers[-1] == estimate(problem)


def test_an_order_that_would_take_for_ever_to_explain_leaves_the_next_its_reason(monkeypatch):
    def endless(supply, wanted):
        while wanted.id == "hard":
            supply.market.deadline.check()

    monkeypatch.setattr(explaining, "earliest_arrival", endless)
    monkeypatch.setattr(leftovers, "_MOST_SECONDS_FOR_ONE", 0.5)
    orders = [order("hard", hours=600), order("next", resource_type="milling")]
    assert reasons(solved(market(orders=orders)))["next"] == "no_offer"


def test_with_no_time_to_read_the_market_an_order_is_still_placed_where_none_competes(monkeypatch):
    monkeypatch.setattr(solving, "_SHARE_FOR_READING", 0)
    plan = solved(market(orders=[order("lesser"), order("greater", priority=1)]))
    assert (plan.solver.stop_reason, reasons(plan)) == ("time_limit", {"lesser": "crowded_out"})
    assert (plan.hours_placed, plan.hours_ceiling) == (10, 20)


def test_a_service_and_a_carrier_take_every_order_that_is_left_over(monkeypatch):
    monkeypatch.setattr(solving, "_SHARE_FOR_READING", 0)
    terms = {"resource_type": "plating", "hours": None, "weight_kg": 10}
    orders = [order(f"B{n}", f"C{n}", **terms) for n in range(3)]
    plan = solved(market([plater()], orders, [{"id": "T", "trucks": 0}], carriers=[parcels()]))
    assert (plan.solver.stop_reason, reasons(plan)) == ("time_limit", {})
    assert plan.cost.total == 3 * (30 + 15)


def test_an_estimate_names_the_limit_on_lots_that_stopped_it():
    document = market([offer(hours=10**6)], [order(hours=900, volume=4_000, due=at(90_000))])
    assert "400 trucks, and at most 150 lots" in estimate(Problem(**document)).detail
