"""A run with a set-up does not pause around booked work."""

import json

import pytest
from pydantic import ValidationError

from millpool import Problem, StatedPlan, check_plan
from millpool.domain.model.plan import Shortfall
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.supply import Supply
from millpool.estimating.estimates import estimate
from millpool.estimating.explaining.reasons import place_or_explain
from millpool.estimating.placing.greedy import cheap_placement
from tests.support.problems import (
    SEEDS,
    START,
    at,
    furnace,
    market,
    network,
    offer,
    order,
    routed,
    solved,
    step,
    week,
)
from tests.support.random_problems import (
    random_problem,
    random_problem_with_steps,
    with_booked_times,
)

ALGORITHMS = ["hybrid", "iga", "ga", "milp"]


def booked(*periods, on="F"):
    return [{"offer": on, "start": at(start), "end": at(end)} for start, end in periods]


def lathe(*periods, orders=None, **fields):
    """By default, ten hours of work and one of set-up."""
    return market([offer(**{"setup_hours": 1} | fields)], orders, booked_times=booked(*periods))


def hour(moment):
    return (moment - START).total_seconds() / 3600


def times(plan, on="F"):
    return sorted((hour(lot.start), hour(lot.finish)) for lot in plan.lots if lot.offer == on)


def broken_rules(document, plan):
    stated = StatedPlan(**json.loads(plan.model_dump_json()))
    return [violation.rule for violation in check_plan(Problem(**document), stated).violations]


def two_truckloads_in_two_steps(*periods):
    """The halves are turned by hours 5 and 10, and could be hardened from hours 6 and 11."""
    work = routed(quantity=2, volume=20, steps=[step(), step("hardening", 2)])
    return network([offer(), furnace(setup_hours=1)], [work], booked_times=booked(*periods, on="H"))


def test_a_lot_that_just_fits_uses_the_gap_before_booked_work():
    assert times(solved(lathe((11, 20)))) == [(0, 11)]


def test_a_lot_waits_for_the_first_gap_that_holds_it():
    assert times(solved(lathe((10, 12), (20, 22), (33, 40)))) == [(22, 33)]


def test_a_lot_with_no_set_up_pauses_around_booked_work():
    assert times(solved(lathe((5, 8), setup_hours=0))) == [(0, 13)]


@pytest.mark.parametrize(("offers", "own", "expected"), [(1, 0, (0, 13)), (0, 1, (8, 19))])
def test_a_steps_own_set_up_comes_before_the_offers(offers, own, expected):
    document = lathe((5, 8), orders=[order(setup_hours=own)], setup_hours=offers)
    assert times(solved(document)) == [expected]


def test_a_lot_still_pauses_over_a_night():
    assert times(solved(lathe((60, 62), shifts=week()))) == [(8, 35)]


def test_booked_time_in_a_night_counts():
    assert times(solved(lathe((20, 22), shifts=week()))) == [(32, 59)]


def test_windows_may_leave_the_booked_time_out_already():
    windows = [{"start": at(0), "end": at(5)}, {"start": at(8), "end": at(50)}]
    assert times(solved(lathe((5, 8), windows=windows))) == [(8, 19)]


def test_booked_time_is_not_taken_from_another_machine_with_the_same_week():
    offers = [offer(shifts=week()), offer("G", shifts=week(), price_per_hour=1)]
    assert times(solved(market(offers, booked_times=booked((0, 100)))), "G") == [(8, 34)]


def test_a_lot_that_no_gap_holds_is_left_out():
    assert not solved(lathe((5, 8), windows=[{"start": at(0), "end": at(18)}])).lots


def test_a_lot_can_wait_for_years():
    periods = [(hours, hours + 2_000) for hours in range(5, 20_000, 2_005)]
    plan = solved(lathe(*periods, orders=[order(due=at(30_000))], hours=11))
    assert times(plan) == [(periods[-1][1], periods[-1][1] + 11)]


def test_a_short_lot_takes_the_gap_that_a_long_one_leaves():
    orders = [order(due=at(20)), order("short", hours=3, due=at(20))]
    assert times(solved(lathe((5, 8), orders=orders))) == [(0, 4), (8, 19)]


def test_a_run_of_several_truckloads_waits_as_a_whole():
    plan = solved(lathe((8, 10), orders=[order(hours=12, volume=30)]))
    assert len(plan.lots) == 3
    assert times(plan)[0][0] == 10


def test_a_later_step_waits_for_a_gap_after_its_material():
    document = network([offer(), furnace(setup_hours=1)], booked_times=booked((14, 16), on="H"))
    assert times(solved(document), "H") == [(16, 21)]


def test_a_run_waits_where_its_later_material_would_come_after_booked_work():
    document = two_truckloads_in_two_steps((9, 10))
    assert times(solved(document), "H") == [(10, 12), (12, 13)]
    assert hour(estimate(Problem(**document)).arrival) == 15


def test_a_draft_need_not_say_which_gap_its_run_takes():
    draft = [
        DraftLot("B", machine, 1, batch, batch, number, continues=batch > 0)
        for number, machine in enumerate("FH", start=1)
        for batch in range(2)
    ]
    schedule = schedule_of(Market(Problem(**two_truckloads_in_two_steps((9, 10)))), draft)
    assert times(schedule, "H") == [(10, 12), (12, 13)]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("period", "due", "expected"), [((5, 8), 200, (8, 19)), ((11, 20), 15, (0, 11))]
)
def test_every_algorithm_keeps_a_lot_in_one_gap(algorithm, period, due, expected):
    plan = solved(lathe(period, orders=[order(due=at(due))]), algorithm=algorithm)
    assert times(plan) == [expected]
    assert plan.lower_bound <= plan.cost.total


def test_an_estimate_takes_the_first_gap_that_holds_the_order():
    assert hour(estimate(Problem(**lathe((5, 8), (19, 30)))).arrival) == 20


def test_an_earliest_arrival_keeps_to_a_gap():
    answer = estimate(Problem(**lathe((5, 8), orders=[order(due=at(10))])))
    assert hour(answer.earliest_arrival) == 20


@pytest.mark.parametrize("volume", [1, 30])
def test_the_checker_refuses_a_run_that_pauses_around_booked_work(volume):
    windows = [{"start": at(0), "end": at(5)}, {"start": at(8), "end": at(50)}]
    document = lathe((5, 8), orders=[order(volume=volume)], windows=windows)
    plan = solved(document | {"booked_times": []})
    assert broken_rules(document, plan) == ["pauses_around_booked"]


def test_the_checker_refuses_a_run_that_stands_idle_around_booked_work():
    plan = solved(two_truckloads_in_two_steps())
    assert broken_rules(two_truckloads_in_two_steps((9, 10)), plan) == ["pauses_around_booked"]


def test_the_checker_lets_a_set_up_wait_for_any_booked_time_and_no_longer():
    plan = solved(lathe((5, 30)))
    assert broken_rules(lathe((20, 30)), plan) == []
    assert broken_rules(lathe((20, 29)), plan) == ["back_to_back"]


def test_a_booked_time_names_a_known_offer():
    with pytest.raises(ValidationError, match="Unknown offer 'G'"):
        Problem(**market(booked_times=booked((1, 2), on="G")))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("generate", "algorithm", "iterations"),
    [
        (random_problem, "hybrid", 8),
        (random_problem, "iga", 2),
        (random_problem_with_steps, "hybrid", 8),
    ],
)
def test_every_plan_around_booked_times_passes_the_checker(generate, algorithm, iterations, seed):
    document = with_booked_times(generate(seed), seed)
    plan = solved(document, algorithm=algorithm, max_iterations=iterations, seed=seed)
    assert broken_rules(document, plan) == []


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 2])
def test_the_exact_models_bound_holds_around_booked_times(seed):
    document = with_booked_times(random_problem(seed, tiny=True, calendars=False), seed)
    exact, found = (solved(document, algorithm=name) for name in ("milp", "hybrid"))
    assert broken_rules(document, exact) == []
    if [entry.order for entry in exact.unplaced] == [entry.order for entry in found.unplaced]:
        assert exact.lower_bound <= found.cost.total


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("generate", [random_problem, random_problem_with_steps])
def test_every_estimate_around_booked_times_passes_the_checker(generate, seed):
    document = with_booked_times(generate(seed), seed) | {"quotes": []}
    for wanted in document["orders"][:4]:
        alone = Market(Problem(**document | {"orders": [wanted]}))
        draft = place_or_explain(Supply(alone), alone.problem.orders[0], cheap_placement)
        if not isinstance(draft, Shortfall):
            plan = StatedPlan.model_construct(**schedule_of(alone, draft)._asdict())
            assert check_plan(alone.problem, plan).violations == ()
