"""The checker holds a replan to the rules of booked work. Each test spoils a valid one."""

import copy

import pytest

from millpool import InvalidInputError, Problem, StatedPlan, check_plan, read_document
from millpool.domain.model.documents import validated
from tests.support.problems import at, market, offer, order, solved


def held(lot, **more):
    return (
        lot | {"id": f"r.{lot['id']}", "delivery": f"r.{lot['delivery']}", "customer": "C"} | more
    )


@pytest.fixture(scope="module")
def case():
    """B ran for 10 of its 40 h when F broke. `milled` is frozen, and `spare` has slack."""
    offers = [
        offer(),
        offer("G", "T", price_per_hour=120),
        offer("M", "U", resource_type="milling"),
    ]
    orders = [
        order(hours=40, due=at(72)),
        order("milled", resource_type="milling", ready=at(20), due=at(31)),
        order("spare", resource_type="milling", ready=at(90), due=at(900)),
    ]
    document = market(offers, orders)
    first = solved(document).model_dump(mode="json")
    trips = [
        {name: value for name, value in trip.items() if name != "lots"} | {"id": f"r.{trip['id']}"}
        for trip in first["deliveries"]
    ]
    outages = [{"offer": "F", "start": at(10), "end": at(500)}]
    readies = {wanted["id"]: wanted.get("ready") for wanted in orders}
    lots = [held(lot, ready=readies[lot["order"]]) for lot in first["lots"]]
    booked = {"lots": lots, "trips": trips, "outages": outages}
    document |= {"start": at(10), "booked": booked}
    return document, solved(document).model_dump(mode="json")


def rules(problem, plan):
    return {found.rule for found in check_plan(Problem(**problem), StatedPlan(**plan)).violations}


def lot_of(plan, name, on=None):
    return next(x for x in plan["lots"] if x["order"] == name and on in (None, x["offer"]))


def shift(plan, name, start):
    lot = lot_of(plan, name)
    lot |= {"start": at(start), "finish": at(start + 10)}
    trip = next(trip for trip in plan["deliveries"] if trip["id"] == lot["delivery"])
    trip |= {"departure": at(start + 10), "arrival": at(start + 11), "truck_back": at(start + 12)}


def drop(plan, name):
    lot = lot_of(plan, name)
    plan["lots"].remove(lot)
    plan["deliveries"] = [trip for trip in plan["deliveries"] if trip["id"] != lot["delivery"]]


def make_again(plan):
    lot_of(plan, "B", "F")["work_hours"] = 5
    lot_of(plan, "B", "G")["work_hours"] = 35


def test_the_replan_is_valid(case):
    assert (rules(*case), case[1]["cost"]["production"]) == (set(), "6600.00")


@pytest.mark.parametrize(
    ("rule", "spoil"),
    [
        ("booked_order", lambda _, plan: drop(plan, "spare")),
        ("made_again", lambda _, plan: make_again(plan)),
        ("frozen", lambda _, plan: shift(plan, "milled", 20.5)),
        ("made_late", lambda _, plan: shift(plan, "spare", 2_000)),
        ("changes", lambda _, plan: shift(plan, "spare", 95)),
        ("machine_booked", lambda _, plan: shift(plan, "spare", 25)),
        ("truck_booked", lambda _, plan: shift(plan, "spare", 21)),
        ("material", lambda _, plan: shift(plan, "spare", 80)),
        ("before_start", lambda _, plan: shift(plan, "spare", 0)),
        ("booked_price", lambda _, plan: lot_of(plan, "spare").update(production_cost="1001")),
        ("cost", lambda _, plan: lot_of(plan, "B", "G").update(production_cost="3000")),
        ("free_time", lambda _, plan: lot_of(plan, "B", "G").update(finish=at(39))),
        ("departure", lambda _, plan: lot_of(plan, "B", "G").update(start=at(11), finish=at(41))),
        ("free_time", lambda p, _: p["booked"]["outages"][0].update(start=at(5))),
        ("incomplete", lambda _, plan: lot_of(plan, "spare").pop("production_cost")),
        ("offer_hours", lambda problem, _: problem["offers"][1].update(hours=29)),
        ("moved_work", lambda problem, _: problem["orders"][0].update(excluded_suppliers=["T"])),
        ("left_its_machine", lambda problem, _: problem["orders"][0].update(due=at(900))),
        ("given_back", lambda p, _: p["booked"].update(barred=[{"order": "B", "offer": "G"}])),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_broken_rule_is_named(case, rule, spoil):
    problem, plan = copy.deepcopy(case)
    spoil(problem, plan)
    assert rule in rules(problem, plan)


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"offer": "none"}, "booked.lots[0].offer"),
        ({"delivery": "none"}, "booked.lots[0].delivery"),
        ({"step": 2}, "booked.lots[0]"),
        ({"wait_hours": 2}, "booked.lots[0]"),
        ({"supplier": "T"}, "booked.lots[0]"),
        ({"done_hours": 1}, "booked.lots[0]"),
        ({"colour": "red"}, "booked.lots[0].colour"),
    ],
)
def test_booked_work_that_does_not_hang_together_is_refused_by_name(case, change, path):
    problem = copy.deepcopy(case[0])
    problem["booked"]["lots"][0] |= change
    with pytest.raises(InvalidInputError) as refusal:
        validated(Problem, problem)
    assert path in [fault.path for fault in refusal.value.faults]


def test_a_replans_problem_is_written_and_read_back_whole(case):
    problem = Problem(**case[0])
    assert read_document(Problem, problem.as_document().encode()) == problem
