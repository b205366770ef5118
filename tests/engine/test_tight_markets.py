"""Markets that are built around one plan, job shops and assignment problems."""

import json
from itertools import product

import pytest

from benchmarks.classics import Assignment, JobShop, assignment, job_shop
from benchmarks.tight import Squeeze, tight_market
from tests.support.problems import (
    at,
    decisions,
    furnace,
    market,
    network,
    offer,
    order,
    reasons,
    routed,
    solved,
    step,
    week,
)


@pytest.mark.parametrize(
    "shape",
    [
        Squeeze(6, 2, 60, 3),
        pytest.param(Squeeze(6, 2, 60, 3, max_suppliers=1), marks=pytest.mark.slow),
        pytest.param(Squeeze(6, 2, 60, 3, has_shifts=True), marks=pytest.mark.slow),
    ],
    ids=["may split", "whole", "shifts"],
)
def test_every_order_of_a_tight_market_is_placed(shape):
    plan = solved(tight_market(shape, 21), max_iterations=200)
    assert not plan.unplaced
    assert plan.hours_ceiling == plan.hours_placed


def shop_with_no_idle_hour(rounds):
    """In each round five orders each take another machine, for the same time: a Latin square."""
    lengths = [3, 7, 2, 9, 5, 4, 8, 6, 1, 5][:rounds]
    document = job_shop(JobShop(5, 5, rounds, sum(lengths)), 0)
    for quote in document["quotes"]:
        job, number = int(quote["order"][1:]), quote["step"] - 1
        machine = (job * (1 + number % 4) + number * number) % 5
        quote |= {"offer": f"F{machine}", "hours": lengths[number]}
    return document


def test_a_job_shop_is_scheduled_with_no_hour_to_spare():
    plan = solved(shop_with_no_idle_hour(10), max_iterations=100)
    assert (len(plan.orders), plan.solver.stop_reason) == (5, "gap_closed")


def test_a_lesser_order_gives_way_to_a_full_job_shop():
    document = shop_with_no_idle_hour(10)
    lesser = document["orders"][0] | {"id": "lesser", "steps": document["orders"][0]["steps"][:1]}
    document["orders"] = [lesser] + [job | {"priority": 1} for job in document["orders"]]
    document["quotes"].append(document["quotes"][0] | {"order": "lesser"})
    assert reasons(solved(document, max_iterations=100)) == {"lesser": "crowded_out"}


def test_a_job_shop_is_scheduled_around_its_shifts():
    document = shop_with_no_idle_hour(10)
    document["start"] = at(0)
    for machine in document["offers"]:
        machine["shifts"] = week("08:00", "13:00")
    for job in document["orders"]:
        job["due"] = at(24 * 11 + 13)  # The end of the tenth shift.
    assert len(solved(document, max_iterations=100).orders) == 5


@pytest.mark.slow
def test_a_job_shop_across_firms_uses_only_the_roads_that_there_are():
    offers = [make(f"{shop}{n}", shop) for shop in "ST" for n, make in enumerate((offer, furnace))]
    steps = [[step(hours=2 + n % 5), step("hardening", 2 + n * n % 7)] for n in range(12)]
    orders = [routed(f"B{n}", steps=own, quantity=1, due=at(26)) for n, own in enumerate(steps)]
    plan = solved(network(offers, orders, supplier_distances=[]), max_iterations=300)
    assert (plan.transfers, 0 < len(plan.unplaced) < 4) == ((), True)


@pytest.mark.parametrize("kind", ["C", "D", "E"])
def test_a_small_assignment_is_the_cheapest_of_all(kind):
    document = assignment(Assignment(kind, 3, 9), 4)
    hours = {machine["id"]: machine["hours"] for machine in document["offers"]}
    choices = [document["quotes"][first : first + 3] for first in range(0, 27, 3)]
    least = min(
        sum(quote["price"] for quote in chosen)
        for chosen in product(*choices)
        if all(sum(q["hours"] for q in chosen if q["offer"] == m) <= hours[m] for m in hours)
    )
    plan = solved(document, max_iterations=30)
    assert (len(plan.orders), plan.cost.total) == (9, least)


@pytest.mark.slow
def test_a_large_assignment_comes_close_to_its_floor():
    assert solved(assignment(Assignment("D", 5, 100), 5), max_iterations=150).gap < 0.005


def test_in_a_shortage_of_whole_orders_the_machines_are_filled_exactly():
    sizes = [23, 19, 17, 13, 11, 29, 31, 37, 41, 7, 43, 47]
    orders = [order(f"B{n}", hours=size, quantity=1) for n, size in enumerate(sizes)]
    plan = solved(market([offer("F", hours=71), offer("G", hours=53)], orders), max_iterations=40)
    assert plan.hours_placed == plan.hours_ceiling == 124


@pytest.mark.parametrize(
    "document",
    [
        tight_market(Squeeze(6, 2, 60, 3), 21),
        job_shop(JobShop(10, 6, 6, 600, 3, spread=0.3), 2),
        assignment(Assignment("D", 4, 40), 1),
    ],
    ids=["tight", "job shop", "assignment"],
)
@pytest.mark.slow
def test_a_market_with_no_room_to_spare_gives_one_plan_on_any_number_of_threads(document):
    def outcome(threads):
        return decisions(json.loads(solved(document, threads, max_iterations=60).model_dump_json()))

    assert outcome(1) == outcome(3)
