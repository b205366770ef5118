"""The rules of steps, pieces, runs, docks and quotes, broken one by one in a plan made by hand."""

from decimal import Decimal

import pytest

from millpool import Problem, StatedPlan, check_plan
from tests.support.problems import (
    SHOPS_FILE,
    SHOPS_PLAN_FILE,
    at,
    furnace,
    network,
    offer,
    read,
    routed,
    step,
    supplier,
    week,
)


def case():
    """Two batches of one piece: turned in a run at S, cooled, and hardened at T."""
    steps = [step(hours=4, wait_hours=1), step("hardening", 2)]
    suppliers = [supplier("S", holding_per_hour=3), supplier("T")]
    order = routed(steps=steps, quantity=2, volume=2, ready=at(1))
    problem = network([offer(setup_hours=1), furnace()], [order], suppliers)

    def lot(batch, step, start, finish, **more):
        place = (
            {"offer": "F", "supplier": "S", "transfer": "T1"}
            if step == 1
            else {"offer": "H", "supplier": "T"}
        )
        size = {"pieces": 1, "share": 0.5, "work_hours": 2 / step, "volume": 1}
        times = {"start": at(start), "finish": at(finish), "machine_hours": finish - start}
        return (
            {"order": "B", "batch": batch, "step": step, "delivery": "D1"}
            | place
            | size
            | times
            | more
        )

    def trip(id, sender, leaves, **receiver):
        times = {"departure": at(leaves), "arrival": at(leaves + 1)}
        return {"id": id, "supplier": sender, "truck": 1, "load": 2} | times | receiver

    lots = [lot(1, 1, 1, 4), lot(2, 1, 4, 6, continues=True), lot(1, 2, 8, 9), lot(2, 2, 9, 10)]
    trips = {
        "transfers": [trip("T1", "S", 7, to="T")],
        "deliveries": [trip("D1", "T", 10, customer="C")],
    }
    return problem, {"lots": lots} | trips


def verdict(problem, plan):
    return check_plan(Problem.model_validate(problem), StatedPlan.model_validate(plan))


def test_a_run_pays_one_set_up_and_holding_begins_after_the_wait():
    result = verdict(*case())
    assert result.violations == ()
    assert [amount for _, amount in result.cost] == [600, 120, 6, 726]


def test_the_reference_plan_of_the_shops_is_valid_and_may_round_only_its_total():
    problem, plan = read(SHOPS_FILE), read(SHOPS_PLAN_FILE)
    result = verdict(problem, plan)
    assert (result.violations, result.cost.total) == ((), Decimal("44679.24"))
    assert not verdict(problem, plan | {"cost": {"total": 44_678}}).valid


BOOKED = {"supplier": "S", "truck": 1, "start": at(8.5), "end": at(9)}
BREAKAGES = [
    ("batch", lambda problem, plan: plan["lots"].pop()),
    ("batch", lambda problem, plan: plan["lots"][3].update(batch=1)),
    ("batch", lambda problem, plan: plan["lots"][0].update(delivery="T1")),
    ("unknown_id", lambda problem, plan: plan["lots"][3].update(step=3)),
    ("unknown_id", lambda problem, plan: plan["lots"][0].update(transfer="X")),
    ("unknown_id", lambda problem, plan: plan["transfers"][0].update(to="X")),
    ("duplicate_id", lambda problem, plan: plan["transfers"].append(plan["transfers"][0])),
    ("pieces", lambda problem, plan: plan["lots"][2].update(pieces=2)),
    ("pieces", lambda problem, plan: plan["lots"][0].pop("pieces")),
    ("whole_order", lambda problem, plan: problem["orders"][0].update(quantity=3)),
    ("whole_order", lambda problem, plan: plan["lots"][0].update(pieces=10**400)),
    ("work_hours", lambda problem, plan: plan["lots"][2].update(work_hours=2)),
    ("continues", lambda problem, plan: plan["lots"][0].update(continues=True)),
    ("machine_hours", lambda problem, plan: plan["lots"][1].update(continues=False)),
    ("machine_hours", lambda problem, plan: problem["orders"][0]["steps"][0].update(setup_hours=0)),
    (
        "machine_hours",
        lambda problem, plan: problem.update(quotes=[{"order": "B", "offer": "F", "hours": 5}]),
    ),
    ("min_lot_hours", lambda problem, plan: problem["offers"][0].update(min_lot_hours=5.1)),
    ("min_lot_hours", lambda problem, plan: problem["offers"][1].update(min_lot_hours=2)),
    ("material", lambda problem, plan: problem["orders"][0].update(ready=at(2))),
    ("material", lambda problem, plan: plan["lots"][2].update(start=at(7), finish=at(8))),
    ("back_to_back", lambda problem, plan: problem["orders"][0].pop("ready")),
    ("departure", lambda problem, plan: problem["orders"][0]["steps"][0].update(wait_hours=1.1)),
    ("transfer", lambda problem, plan: plan["lots"][0].pop("transfer")),
    ("transfer", lambda problem, plan: plan["lots"][2].update(transfer="T1")),
    ("transfer", lambda problem, plan: plan["transfers"][0].update(supplier="T", to="S")),
    ("no_route", lambda problem, plan: problem.update(supplier_distances=[])),
    ("truck_capacity", lambda problem, plan: problem["suppliers"][0].update(truck_capacity=1)),
    ("truck_booked", lambda problem, plan: problem.update(booked_trips=[BOOKED])),
    ("dock", lambda problem, plan: problem["suppliers"][0].update(dock=week("07:01"))),
    ("dock", lambda problem, plan: problem["customers"][0].update(dock=week(end="10:59"))),
    ("requires", lambda problem, plan: problem["orders"][0].update(requires=["AS9100"])),
    ("requires", lambda problem, plan: problem["orders"][0]["steps"][1].update(requires=["x"])),
    ("quoted_only", lambda problem, plan: problem["orders"][0].update(quoted_only=True)),
    ("split_deliveries", lambda problem, plan: problem.update(rules={"split_deliveries": False})),
    ("due", lambda problem, plan: problem["orders"][0].update(due=at(5), latest=at(10))),
]
LOOSENINGS = [
    lambda problem: problem["offers"][0].update(min_lot_hours=5),
    lambda problem: problem["suppliers"][0].update(dock=week("06:00", "07:00")),
    lambda problem: problem["customers"][0].update(dock=week("11:00", "12:00")),
    lambda problem: problem["orders"][0].update(due=at(-100), latest=at(11)),
    lambda problem: (
        problem["orders"][0].update(due=at(-13)) or problem.update(rules={"late_days": 1})
    ),
    lambda problem: problem.update(rules={"max_suppliers": 1}),
]


@pytest.mark.parametrize(("rule", "breakage"), BREAKAGES, ids=[rule for rule, _ in BREAKAGES])
def test_a_broken_rule_is_named(rule, breakage):
    problem, plan = case()
    breakage(problem, plan)
    assert rule in {violation.rule for violation in verdict(problem, plan).violations}


@pytest.mark.parametrize(
    ("rule", "records", "field"), [("free_time", "offers", "shifts"), ("dock", "customers", "dock")]
)
def test_a_calendar_counts_for_3660_working_days_from_the_start(rule, records, field):
    problem, plan = case()
    problem[records][0][field] = week("00:00", "16:00")

    def rules(weeks_before):
        early = problem | {"start": at(-weeks_before * 7 * 24)}
        return {violation.rule for violation in verdict(early, plan).violations}

    assert (rules(3_660 // 5 - 1), rules(3_660 // 5 + 1)) == (set(), {rule})


@pytest.mark.parametrize("change", LOOSENINGS)
def test_a_limit_that_is_just_met_is_not_broken(change):
    problem, plan = case()
    change(problem)
    assert verdict(problem, plan).violations == ()
