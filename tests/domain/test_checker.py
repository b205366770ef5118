from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from millpool import Problem, StatedPlan, check_plan
from tests.support.problems import PAPER_FILE, PUBLISHED_PLAN_FILE, read


def verdict(problem, plan):
    return check_plan(Problem.model_validate(problem), StatedPlan.model_validate(plan))


def test_published_plan_costs_what_its_tables_add_up_to():
    result = verdict(read(PAPER_FILE), read(PUBLISHED_PLAN_FILE))
    assert result.valid
    assert [amount for _, amount in result.cost] == [281_170, 19_080, 2_130, Decimal("302380.00")]


def test_published_plan_has_the_utilisations_of_table_7():
    result = verdict(read(PAPER_FILE), read(PUBLISHED_PLAN_FILE))
    percentages = [round(100 * share, 2) for share in result.utilisation.values()]
    assert percentages == [30.7, 5.45, 35.46, 44.55, 49.48, 39.32, 43.42, 68.09]


def later(record, field, **delta):
    record[field] = (datetime.fromisoformat(record[field]) + timedelta(**delta)).isoformat()


def find(records, name):
    return next(record for record in records if record["id"] == name)


DAY = {"start": "2027-01-04T00:00:00Z", "end": "2027-01-05T00:00:00Z"}
TWO_DAYS = DAY | {"end": "2027-01-06T00:00:00Z"}

# The plan's first lot is 27 h of B8 on M1-A3, and rides M1-1.
BREAKAGES = [
    ("whole_order", lambda problem, plan: plan["lots"].pop(0)),
    ("whole_order", lambda problem, plan: plan["unplaced"].append({"order": "B1"})),
    (
        "whole_order",
        lambda problem, plan: problem["orders"].append(problem["orders"][0] | {"id": "X"}),
    ),
    ("share", lambda problem, plan: plan["lots"][0].update(share=0.3)),
    ("min_share", lambda problem, plan: problem["rules"].update(min_share=0.126)),
    ("min_share", lambda problem, plan: find(problem["orders"], "B8").update(min_share=0.25)),
    ("max_suppliers", lambda problem, plan: problem["rules"].update(max_suppliers=4)),
    ("max_suppliers", lambda problem, plan: find(problem["orders"], "B1").update(max_suppliers=1)),
    (
        "excluded_suppliers",
        lambda problem, plan: find(problem["orders"], "B8").update(excluded_suppliers=["M1"]),
    ),
    ("split_deliveries", lambda problem, plan: plan["lots"].append(plan["lots"][0])),
    ("machine_hours", lambda problem, plan: plan["lots"][0].update(machine_hours=26.51)),
    (
        "machine_hours",
        lambda problem, plan: find(problem["offers"], "M1-A3").update(efficiency=0.9),
    ),
    ("machine_hours", lambda problem, plan: find(problem["offers"], "M1-A3").update(setup_hours=1)),
    (
        "min_lot_hours",
        lambda problem, plan: find(problem["offers"], "M1-A3").update(min_lot_hours=28),
    ),
    ("offer_hours", lambda problem, plan: find(problem["offers"], "M1-A3").update(hours=94.9)),
    (
        "offer_expired",
        lambda problem, plan: find(problem["offers"], "M1-A3").update(
            valid_until="2027-01-03T23:59:59Z"
        ),
    ),
    ("resource_type", lambda problem, plan: plan["lots"][0].update(offer="M1-A1")),
    ("lot_supplier", lambda problem, plan: plan["lots"][0].update(supplier="M2")),
    ("back_to_back", lambda problem, plan: later(plan["lots"][0], "start", hours=1)),
    ("back_to_back", lambda problem, plan: later(plan["lots"][0], "finish", hours=-1)),
    ("free_time", lambda problem, plan: find(problem["offers"], "M1-A3").update(windows=[DAY])),
    ("sequencing", lambda problem, plan: find(problem["orders"], "B8").update(priority=99)),
    ("volume", lambda problem, plan: plan["lots"][0].update(volume=3.374)),
    ("load", lambda problem, plan: plan["deliveries"][0].update(load=7)),
    ("load", lambda problem, plan: plan["deliveries"].append(plan["deliveries"][0] | {"id": "X"})),
    (
        "truck_capacity",
        lambda problem, plan: find(problem["suppliers"], "M1").update(truck_capacity=7.9),
    ),
    ("delivery_parties", lambda problem, plan: plan["lots"][0].update(delivery="M2-1")),
    ("departure", lambda problem, plan: later(plan["deliveries"][0], "departure", minutes=-1)),
    ("drive_time", lambda problem, plan: later(plan["deliveries"][0], "arrival", minutes=-1)),
    ("truck_return", lambda problem, plan: find(problem["suppliers"], "M8").update(speed_kmh=32)),
    ("trucks", lambda problem, plan: plan["deliveries"][0].update(truck=2)),
    (
        "truck_booked",
        lambda problem, plan: problem.update(
            booked_trips=[{"supplier": "M1", "truck": 1} | TWO_DAYS]
        ),
    ),
    ("no_route", lambda problem, plan: problem["distances"].pop(0)),
    ("due", lambda problem, plan: find(problem["orders"], "B8").update(due="2027-01-05T15:01:00Z")),
    ("cost", lambda problem, plan: plan["cost"].update(total="302379.99")),
    ("cost", lambda problem, plan: plan["lots"][0].update(production_cost=1)),
    ("cost", lambda problem, plan: plan["deliveries"][0].update(cost=1)),
    ("unknown_id", lambda problem, plan: plan["lots"][0].update(order="X")),
    ("unknown_id", lambda problem, plan: plan["lots"][0].update(offer="X")),
    ("unknown_id", lambda problem, plan: plan["lots"][0].update(delivery="X")),
    ("unknown_id", lambda problem, plan: plan["deliveries"][0].update(supplier="X")),
    ("duplicate_id", lambda problem, plan: plan["deliveries"].append(plan["deliveries"][0])),
]


@pytest.mark.parametrize(("rule", "breakage"), BREAKAGES, ids=[rule for rule, _ in BREAKAGES])
def test_a_broken_rule_is_named(rule, breakage):
    problem, plan = read(PAPER_FILE), read(PUBLISHED_PLAN_FILE)
    breakage(problem, plan)
    assert rule in {violation.rule for violation in verdict(problem, plan).violations}


@pytest.mark.parametrize("field", ["work_hours", "machine_hours", "volume", "share"])
def test_an_absurd_figure_is_a_broken_rule_and_not_a_crash(field):
    plan = read(PUBLISHED_PLAN_FILE)
    plan["lots"][0][field] = 1e24
    assert not verdict(read(PAPER_FILE), plan).valid
