"""Booked work with a service and a carrier, and the holidays of shops."""

import pytest

from millpool import Problem, StatedPlan, check_plan
from tests.support.api import faults
from tests.support.lathes import DELIVERY, TRANSFER, book_the_lathe, down, outlook, set_clock
from tests.support.problems import at, market, offer, order, supplier, week
from tests.support.trades import ALL_WEEK, LATHE, PLATING, book_the_pins, pins, trade_market


def close(api, shop, *days, status=200):
    calendar = {"weekly": ALL_WEEK, "closed": [at(24 * day)[:10] for day in days]}
    return api.ask("PUT", f"/suppliers/{shop}/calendar", calendar, status=status)


def estimate(api, wanted):
    request = {name: value for name, value in wanted.items() if name != "id"}
    return api.post("/estimates", request | {"start": at(0)})


def test_a_service_and_a_carrier_are_estimated_planned_and_booked_alike(api):
    api.post("/imports", trade_market())
    answer = estimate(api, pins())
    job = api.book(id="first", start=at(0))
    problem, plan = api.get(f"/allocations/{job}/problem"), api.plan(job)
    assert check_plan(Problem(**problem), StatedPlan(**plan)).violations == ()
    assert (answer["total"], answer["arrival"]) == (plan["cost"]["total"], at(180))
    assert {own["supplier"]: own["revenue"] for own in plan["suppliers"]} == {
        "S": "84.00",
        "P": "90.00",
    }
    assert plan["carriers"] == [{"carrier": "post", "trips": 2, "revenue": "60.00"}]
    assert ("format_version" in plan, plan["true_values"]) == (False, {"format_version": 2})
    assert outlook(api) == (at(180), False)
    trip = api.get(DELIVERY)
    assert (trip["truck"], trip["true_values"]) == (1, {"truck": None, "km": None})
    (lot,) = api.for_party("supplier", "P").items("/lots")
    told = [lot[name] for name in ("step_notes", "weight_kg", "spares", "pieces", "machine_hours")]
    assert told == ["8 microns", 20, 2, 42, 0]
    assert (lot["transport_cost"], api.get(f"/lots/{lot['id']}")["transport_cost"]) == (
        "0.00",
        "30.00",
    )
    assert estimate(api, pins())["arrival"] == at(204)  # Only the lathe makes it wait.
    down(api, 48, 72, "V")
    assert outlook(api) == (at(204), False)


def test_the_sender_gives_a_tracking_number_and_the_customer_sees_it(api):
    book_the_pins(api)
    sender, plater = (api.for_party("supplier", name) for name in "SP")
    customer = api.for_party("customer", "C")
    plater.patch(TRANSFER, {"tracking": "T-1"}, status=403)
    sender.patch(DELIVERY, {"tracking": "T-1"}, status=404)
    sender.patch(TRANSFER, {"tracking": "T-1"})
    plater.post(f"{DELIVERY}/dispatch", {"tracking": "T-2"})
    plater.post(f"{DELIVERY}/deliver")
    plater.patch(DELIVERY, {"tracking": "T-3"})
    trips = customer.get(TRANSFER), customer.get(DELIVERY)
    assert [(t["carrier_name"], t["tracking"]) for t in trips] == [("Post", "T-1"), ("Post", "T-3")]
    told = [e["after"] for e in customer.items("/history") if e["event"] == "tracked"]
    assert told == [{"tracking": f"T-{n}"} for n in (1, 2, 3)]


def test_a_shops_own_truck_has_no_tracking_number_and_stays_while_it_is_booked(api):
    book_the_lathe(api)
    refusal = api.post(f"{DELIVERY}/dispatch", {"tracking": "T-1"}, status=422)
    assert (faults(refusal), api.get(DELIVERY)["status"]) == ({"tracking": "no_carrier"}, "booked")
    assert faults(api.patch("/suppliers/S", {"trucks": 0}, status=409)) == {
        "trucks": "below_booked"
    }


def test_booked_work_keeps_its_carrier_and_the_kind_of_its_offers_until_it_is_delivered(api):
    book_the_pins(api)
    changes = (
        ("PATCH", "/offers/V", {"turnaround_days": None}),
        ("PATCH", "/offers/F", {"turnaround_days": 2}),
        ("DELETE", "/carriers/post", None),
    )
    for change in changes:
        api.ask(*change, status=409)
    api.patch("/offers/V", {"turnaround_days": 9})
    steps = [own | {"notes": "As drawn"} for own in pins()["steps"]]
    assert api.patch("/orders/B", {"steps": steps})["expected_arrival"] == at(180)
    api.post(f"{DELIVERY}/deliver")
    for change in changes:
        api.ask(*change)
    assert api.get(DELIVERY)["carrier"] == "post"
    assert api.delete(f"{DELIVERY}/deliver", status=409)["code"] == "gone_on"


def test_a_booked_pickup_follows_its_carriers_new_days(api):
    book_the_pins(api)
    api.patch("/carriers/post", {"closed": [at(96)[:10]]})
    assert (api.get(DELIVERY)["expected_departure"], outlook(api)[0]) == (at(184), at(204))


def test_a_truck_is_expected_to_leave_in_time_for_a_closed_gate_and_is_held_from_its_departure(api):
    api.post("/imports", market(customers=[{"id": "C", "dock": week("20:00", "22:00")}]))
    api.book(id="first", start=at(0))
    trip = api.get(DELIVERY)
    times = [trip[name] for name in ("departure", "leave_by", "expected_departure", "arrival")]
    assert times == [at(10), at(19), at(19), at(20)]
    problem = api.get(f"/allocations/{api.allocate(start=at(0))}/problem")
    assert [(t["start"], t["end"]) for t in problem["booked_trips"]] == [(at(10), at(21))]


@pytest.mark.parametrize(
    "calendar",
    [{}, {"windows": [{"start": at(0), "end": at(99)}]}, {"shifts": {"weekly": ALL_WEEK}}],
)
def test_a_holiday_closes_a_machine_that_is_posted_later_and_a_dock_with_no_hours(api, calendar):
    api.post("/imports", market([], [], [supplier()]))
    close(api.for_party("supplier", "S"), "S", 1)
    api.post("/offers", offer(**calendar))
    assert estimate(api, order(hours=30))["arrival"] == at(55)
    api.post("/orders", order(hours=1, volume=15, ready=at(22.5)))
    api.book(start=at(0))
    leaving = sorted(trip["departure"] for trip in api.items("/deliveries"))
    assert leaving[0] < at(24) < at(48) <= leaving[-1]


def test_a_holiday_closes_a_service_that_keeps_to_its_dock_and_stops_the_pickups(api):
    api.post("/imports", trade_market(offers=[LATHE, PLATING]))
    close(api, "P", 2)
    assert api.get("/offers/V")["shifts"] is None
    assert estimate(api, pins())["arrival"] == at(204)
    job = api.allocate(start=at(0))
    close(api, "S", 0)
    assert estimate(api, pins())["arrival"] == at(228)
    assert api.post(f"/allocations/{job}/accept", status=409)["code"] == "stale_plan"


def test_a_booked_truck_moves_off_a_new_holiday(api):
    book_the_lathe(api, hours=10, earliest=at(30))
    assert api.get(DELIVERY)["departure"] == at(29)
    close(api, "S", 1)
    assert (api.get(DELIVERY)["departure"], outlook(api)[0]) == (at(48), at(49))


def test_a_new_holiday_takes_a_day_from_a_service_only_once_its_lot_is_running(api, service):
    book_the_pins(api)
    assert close(api, "P", 2, status=409)["code"] == "below_booked"
    set_clock(service, 40)
    close(api, "P", 2)
    assert outlook(api)[0] == at(204)
    close(api, "P")
    assert outlook(api)[0] == at(180)
