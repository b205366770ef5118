"""Parts that travel between shops, from the order to the last truck."""

from decimal import Decimal

import pytest

from millpool import Problem, StatedPlan, check_plan
from tests.support.api import faults
from tests.support.problems import (
    SHOPS_FILE,
    at,
    furnace,
    network,
    offer,
    order,
    read,
    routed,
    step,
    supplier,
    week,
)

LABELS = {"reference": "PO-7", "part": "Shaft", "notes": "Rev. C\nDeburr", "quantity": 20}


@pytest.fixture
def job(api):
    """Two customers' parts are turned at S, share a truck to T, and are hardened there."""
    suppliers = [supplier("S", address="1 Mill Lane"), supplier("T", address="3 Furnace Road")]
    offers = [offer(price_per_hour="123.45"), furnace()]
    document = network(offers, [routed(**LABELS), routed("A", "D", volume=3)], suppliers)
    document["customers"][0]["address"] = "12 Quay Road"
    api.post("/imports", document)
    return api.allocate(id="job", start=at(0), max_iterations=30)


@pytest.fixture
def parties(api, job):
    api.post(f"/allocations/{job}/accept")
    return {
        name: api.for_party("supplier" if name in "ST" else "customer", name) for name in "STCD"
    }


def only(items, **fields):
    (found,) = (item for item in items if fields.items() <= item.items())
    return found


def test_a_shop_sees_what_to_make_where_it_comes_from_and_where_it_goes(parties):
    turned, hardened = (only(parties[name].items("/lots"), order="B") for name in "ST")
    what = {"order_reference": "PO-7", "part": "Shaft", "notes": "Rev. C\nDeburr", "pieces": 20}
    what |= {"due": at(200), "address": "12 Quay Road"}
    way = {"from_supplier": None, "to_supplier": "T", "to_address": "3 Furnace Road"}
    assert turned == turned | what | way | {"resource_type": "turning", "transfer": "job.T1"}
    way = {"from_supplier": "S", "inbound_transfer": "job.T1", "to_supplier": None}
    assert hardened == hardened | what | way | {"resource_type": "hardening", "step": 2}
    assert only(parties["T"].items("/deliveries"), customer="C")["address"] == "12 Quay Road"


def test_each_party_sees_only_its_own_part_of_a_shared_truck(parties):
    seen = {name: party.get("/transfers/job.T1") for name, party in parties.items()}
    figures = {name: (len(own["lots"]), own["load"], own["cost"]) for name, own in seen.items()}
    assert figures == {
        "S": (2, 4, "60.00"),
        "T": (2, 4, None),
        "C": (1, 1, "15.00"),
        "D": (1, 3, "45.00"),
    }
    assert all(party.items("/transfers") == [seen[name]] for name, party in parties.items())
    for lot in seen["T"]["lots"]:
        parties["T"].get(f"/lots/{lot}", status=404)
    files = [
        parties["T"].send("GET", f"/exports?format=csv&table={t}").text
        for t in ("lots", "transfers")
    ]
    assert "job.T1" in files[1]
    assert "1234.5" not in files[0]
    assert "60.00" not in files[1]


def test_a_transfer_is_dispatched_by_its_sender_and_delivered_by_either_shop(api, parties):
    parties["T"].post("/transfers/job.T1/dispatch", status=403)
    assert parties["S"].post("/transfers/job.T1/dispatch")["status"] == "dispatched"
    assert parties["C"].post("/orders/B/cancel", status=409)["code"] == "work_started"
    assert parties["T"].post("/transfers/job.T1/deliver")["delivered_at"]
    assert {(x["step"], x["status"]) for x in api.items("/lots")} == {
        (1, "delivered"),
        (2, "booked"),
    }
    assert {wanted["status"] for wanted in api.items("/orders")} == {"allocated"}


@pytest.mark.parametrize("is_dispatched", [True, False])
def test_goods_that_reach_the_customer_have_passed_the_shop_that_sent_them(
    api, parties, is_dispatched
):
    if is_dispatched:
        parties["S"].post("/transfers/job.T1/dispatch")
    parties["T"].post(f"/deliveries/{only(api.items('/deliveries'), customer='C')['id']}/deliver")
    assert api.get("/transfers/job.T1")["status"] == ("delivered" if is_dispatched else "booked")
    assert {o["id"]: o["status"] for o in api.items("/orders")} == {
        "B": "delivered",
        "A": "allocated",
    }


def test_a_receiver_cannot_mark_a_truck_that_has_yet_to_leave(parties):
    assert parties["T"].post("/transfers/job.T1/deliver", status=409)["code"] == "not_dispatched"


def test_a_receiver_marks_a_truck_whose_sender_forgot_to(api):
    api.post("/imports", network())
    api.post(
        f"/allocations/{api.allocate(id='job', start='2020-01-01T00:00:00Z')}/accept",
        {"allow_past_start": True},
    )
    assert api.for_party("supplier", "T").post("/transfers/job.T1/deliver")["delivered_at"]


def test_a_shop_that_has_declined_is_told_no_more_of_the_order(parties):
    parties["T"].post("/orders/B/decline")
    (lot,) = parties["T"].items("/lots", status="cancelled")
    (delivery,) = parties["T"].items("/deliveries", status="cancelled")
    assert [lot["part"], lot["address"], delivery["address"]] == [None] * 3


def test_a_cancelled_order_leaves_the_truck_and_makes_no_other_customer_pay_more(api, parties):
    before = parties["D"].get("/orders/A")["placement"]
    parties["C"].post("/orders/B/cancel")
    assert parties["D"].get("/orders/A")["placement"] == before
    transfer = parties["S"].get("/transfers/job.T1")
    assert (transfer["load"], transfer["cost"], len(transfer["lots"])) == (3, "45.00", 1)
    assert parties["C"].items("/transfers") == []
    parties["T"].post("/orders/A/decline")
    assert api.get("/transfers/job.T1")["status"] == "cancelled"
    assert [machine["booked_hours"] for machine in api.items("/offers")] == [0, 0]
    assert parties["S"].post("/transfers/job.T1/dispatch", status=409)["code"] == "cancelled"


def test_a_shop_keeps_the_truck_that_a_transfer_needs(parties):
    refusal = parties["S"].patch("/suppliers/S", {"truck_capacity": 3}, status=409)
    assert faults(refusal) == {"truck_capacity": "below_booked"}


@pytest.mark.parametrize(
    ("method", "path", "body", "named"),
    [
        (
            "PUT",
            "/supplier-distances",
            {"supplier": "T", "to": "S", "km": 70},
            "supplier_distances/S/T",
        ),
        ("PATCH", "/customers/C", {"dock": week()}, "customers/C"),
        ("POST", "/quotes", {"order": "B", "offer": "F", "hours": 30}, "offers/F"),
    ],
)
def test_a_plan_is_stale_once_a_road_a_dock_or_a_quote_changes(api, job, method, path, body, named):
    api.ask(method, path, body)
    assert faults(api.post(f"/allocations/{job}/accept", status=409)) == {named: "changed"}


def test_a_job_does_not_book_its_plan_once_a_dock_has_lost_its_time_zone(api):
    customer = {"id": "C", "dock": week(), "time_zone": "Asia/Shanghai"}
    api.post("/imports", network() | {"customers": [customer]})
    job = api.post("/allocations", {"start": at(0), "max_iterations": 5, "accept": True})["id"]
    api.patch("/customers/C", {"time_zone": None})
    api.run_job(job)
    assert "dock hours" in api.ended(job)["accept_error"]


def test_a_truck_that_waits_at_a_dock_is_not_sold_before_it_is_back(api):
    document = network([offer()], [order()]) | {"customers": [{"id": "C", "dock": week("14:00")}]}
    api.post("/imports", document)
    api.book(start=at(0))
    api.post("/orders", order("A", hours=1))
    problem = api.get(f"/allocations/{api.book(start=at(0))}/problem")
    assert [(trip["start"], trip["end"]) for trip in problem["booked_trips"]] == [(at(10), at(15))]
    assert [trip["departure"] for trip in api.items("/deliveries")] == [at(10), at(15)]


def test_no_later_round_gets_between_the_lots_of_a_run(api):
    shaft = routed(steps=[step(hours=20), step("hardening", 2)], quantity=2, volume=20)
    api.post("/imports", network([offer(), furnace(setup_hours=1)], [shaft]))
    api.book(start=at(0))
    first, second = api.items("/lots", offer="H")
    assert (first["finish"], second["start"], second["continues"]) == (at(13), at(21), True)
    before_the_second = {"windows": [{"start": at(0), "end": second["start"]}]}
    assert faults(api.patch("/offers/H", before_the_second, status=409)) == {
        "windows": "below_booked"
    }
    api.post("/orders", order("A", resource_type="hardening", hours=1, ready=at(14)))
    api.book(start=at(0))
    assert only(api.items("/lots"), order="A")["start"] == second["finish"]


def test_the_reference_shops_are_booked_in_two_rounds(api):
    document = read(SHOPS_FILE)
    api.post("/imports", document)
    names, totals = [wanted["id"] for wanted in document["orders"]], []
    for own in (names[:12], names[12:]):
        job = api.allocate(start=document["start"], orders=own, max_iterations=20)
        plan, problem = api.plan(job), api.get(f"/allocations/{job}/problem")
        assert check_plan(Problem(**problem), StatedPlan(**plan)).violations == ()
        api.post(f"/allocations/{job}/accept", {"allow_past_start": True})
        totals.append(Decimal(plan["cost"]["total"]))
    trips = [*api.items("/deliveries"), *api.items("/transfers")]
    assert len(problem["booked_trips"]) == sum(trip["allocation"] != job for trip in trips)
    costs = [Decimal(wanted["placement"]["cost"]["total"]) for wanted in api.items("/orders")]
    assert (len(costs), sum(costs)) == (20, sum(totals))


def test_a_late_order_says_how_late_in_its_estimate_its_plan_and_its_record(api):
    overdue = routed(due=at(-30), latest=at(500))
    api.post("/imports", network(orders=[overdue]))
    assert api.post("/estimates", overdue | {"id": "X", "start": at(0)})["days_late"] == 2
    assert api.plan(api.book(start=at(0)))["orders"][0]["days_late"] == 2
    assert api.get("/orders/B")["placement"]["days_late"] == 2


def test_an_estimate_names_the_step_and_no_shop(api):
    api.post("/imports", network())
    wanted = routed(steps=[step(), step("hardening", requires=["Nadcap"])], id=None)
    answer = api.for_party("customer", "C").post(
        "/estimates", {k: v for k, v in wanted.items() if v}
    )
    assert (answer["feasible"], answer["reason"], answer["step"]) == (False, "no_offer", 2)
