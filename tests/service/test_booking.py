from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.api import faults
from tests.support.problems import at, market, offer, order, supplier

PAST = "2020-01-06T00:00:00Z"


def spans(api, **filters):
    return [(lot["order"], lot["start"], lot["finish"]) for lot in api.items("/lots", **filters)]


def test_a_plan_books_nothing_until_it_is_accepted_and_then_only_once(api):
    api.post("/imports", market())
    job = api.allocate(start=at(0))
    assert (api.items("/lots"), api.get("/orders/B")["status"]) == ([], "open")
    first, second = api.post(f"/allocations/{job}/accept"), api.post(f"/allocations/{job}/accept")
    assert first == second
    assert (spans(api), api.get("/offers/F")["booked_hours"]) == ([("B", at(0), at(10))], 10)
    booked = api.get("/orders/B")
    assert (booked["status"], booked["placement"]["arrival"]) == ("allocated", at(11))
    assert booked["placement"]["cost"] == api.plan(job)["cost"]


def test_the_next_round_plans_around_booked_hours_and_machine_time(api):
    api.post("/imports", market([offer(hours=25)]))
    api.book(start=at(4))
    api.post("/imports", {"orders": [order("fits", priority=1), order("too much", hours=16)]})
    job = api.book(start=at(0))
    assert spans(api) == [("B", at(4), at(14)), ("fits", at(0), at(20))]
    assert "at most 15 h" in api.plan(job)["unplaced"][0]["detail"]


def test_time_freed_inside_a_paused_lot_is_sold_again(api):
    api.post("/imports", market())
    api.book(start=at(4))
    api.post("/orders", order("around"))
    api.book(start=at(0))
    api.delete("/orders/B")
    api.post("/orders", order("inside"))
    assert spans(api, allocation=api.book(start=at(0))) == [("inside", at(4), at(14))]


def test_the_next_round_plans_around_booked_truck_time(api):
    api.post("/imports", market([offer(), offer("M", resource_type="milling")]))
    api.book(start=at(0))
    api.post("/orders", order("next", resource_type="milling", hours=9))
    api.book(start=at(0))
    assert [delivery["departure"] for delivery in api.items("/deliveries")] == [at(10), at(12)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("PATCH", "/orders/B", {"hours": 11}), "the order 'B' has changed"),
        (("DELETE", "/orders/B", None), "the order 'B' has been cancelled"),
        (("PATCH", "/offers/F", {"price_per_hour": 101}), "the offer 'F' has changed"),
        (("DELETE", "/offers/F", None), "the offer 'F' has been withdrawn"),
        (("PATCH", "/suppliers/S", {"speed_kmh": 30}), "the supplier 'S' has changed"),
        (("PUT", "/distances", {"supplier": "S", "customer": "C", "km": 61}), "is no longer 60 km"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_plan_is_refused_when_something_that_it_uses_has_changed(api, change, cause):
    api.post("/imports", market())
    job = api.allocate(start=at(0))
    api.ask(*change)
    assert cause in api.post(f"/allocations/{job}/accept", status=409)["detail"]
    assert api.items("/lots") == []


def test_a_plan_is_refused_when_a_customer_without_a_stated_distance_has_moved(api):
    case = market(suppliers=[supplier(location={"lat": 0, "lon": 0})], distances=[])
    api.post("/imports", case | {"customers": [{"id": "C", "location": {"lat": 0, "lon": 1}}]})
    job = api.allocate(start=at(0))
    api.patch("/customers/C", {"location": {"lat": 0, "lon": 2}})
    assert faults(api.post(f"/allocations/{job}/accept", status=409)) == {
        "distances/S/C": "changed"
    }


def test_a_plan_is_refused_when_another_has_booked_its_suppliers_truck(api):
    offers = [offer(), offer("M", resource_type="milling")]
    api.post("/imports", market(offers, [order(), order("other", resource_type="milling")]))
    job = api.allocate(start=at(0), orders=["B"])
    api.book(start=at(0), orders=["other"])
    assert faults(api.post(f"/allocations/{job}/accept", status=409)) == {"suppliers/S": "booked"}


def test_unrelated_records_and_bookings_do_not_block_a_plan(api):
    api.post("/imports", market())
    job = api.allocate(start=at(0))
    api.post(
        "/imports",
        market([offer("G", "T", resource_type="milling")], [order("new", resource_type="milling")]),
    )
    api.post("/offers", offer("cheaper", price_per_hour=1))
    api.patch("/offers/F", {"price_per_hour": "100.00"})
    api.book(start=at(0), orders=["new"])
    assert api.post(f"/allocations/{job}/accept")["accepted_at"]


def test_a_plan_whose_start_has_passed_is_booked_only_by_override_and_cannot_be_undone(api):
    api.post("/imports", market())
    job = api.allocate(start=PAST)
    assert api.post(f"/allocations/{job}/accept", status=409)["code"] == "start_passed"
    api.post(f"/allocations/{job}/accept", {"allow_past_start": True})
    assert api.delete("/orders/B", status=409)["code"] == "work_started"
    assert api.post("/orders/B/decline", {"supplier": "S"}, status=409)["code"] == "work_started"


def test_a_job_may_accept_its_own_plan_or_say_why_it_could_not(api):
    api.post("/imports", market())
    refused = api.ended(api.allocate(start=PAST, accept=True))
    assert refused["accepted_at"] is None
    assert "has passed" in refused["accept_error"]
    assert api.ended(api.allocate(start=at(0), accept=True))["accepted_at"]
    assert api.get("/orders/B")["status"] == "allocated"


def test_racing_accepts_book_one_plan(api):
    api.post("/imports", market(orders=[order(f"B{n}") for n in range(6)]))
    jobs = [api.allocate(start=at(0), orders=[f"B{n}"]) for n in range(6)]
    with ThreadPoolExecutor(12) as pool:
        answers = pool.map(
            lambda job: api.send("POST", f"/allocations/{job}/accept").status_code, jobs * 2
        )
    assert sorted(answers) == [200] * 2 + [409] * 10
    assert (len(api.items("/lots")), api.get("/offers/F")["booked_hours"]) == (1, 10)


def test_an_order_follows_its_deliveries(api):
    api.post("/imports", market(orders=[order(volume=20)]))
    api.book(start=at(0))
    shop = api.for_party("supplier", "S")
    first, second = (delivery["id"] for delivery in shop.items("/deliveries"))
    assert shop.post(f"/deliveries/{first}/dispatch")["status"] == "dispatched"
    assert api.delete("/orders/B", status=409)["code"] == "work_started"
    shop.post(f"/deliveries/{first}/deliver")
    assert api.get("/orders/B")["status"] == "allocated"
    shop.post(f"/deliveries/{second}/deliver")
    assert shop.post(f"/deliveries/{second}/dispatch")["status"] == "delivered"
    assert api.get("/orders/B")["status"] == "delivered"


def test_cancelling_frees_the_hours_and_leaves_a_shared_truck_right(api):
    api.post("/imports", market(orders=[order("A", volume=2), order("B", volume=4)]))
    api.book(start=at(0))
    customer = api.for_party("customer", "C")
    assert customer.get("/orders/A")["placement"]["cost"]["transport"] == "20.00"
    assert customer.post("/orders/B/cancel")["status"] == "cancelled"
    (delivery,), (lot,) = api.items("/deliveries"), api.items("/lots")
    assert (delivery["load"], delivery["lots"], lot["transport_cost"]) == (2, [lot["id"]], "60.00")
    assert api.get("/offers/F")["booked_hours"] == 10
    customer.delete("/orders/A")
    assert (api.items("/deliveries"), api.get("/offers/F")["booked_hours"]) == ([], 0)
    assert api.post(f"/deliveries/{delivery['id']}/dispatch", status=409)["code"] == "cancelled"
    assert "booked_trips" not in api.get(f"/allocations/{api.allocate(start=at(0))}/problem")


def test_a_declined_order_is_open_again_without_that_supplier(api):
    api.post("/imports", market([offer(hours=6, price_per_hour=10), offer("G", "T")]))
    api.book(start=at(0))
    assert {lot["supplier"] for lot in api.items("/lots")} == {"S", "T"}
    api.for_party("supplier", "S").post("/orders/B/decline", status=204)
    reopened = api.get("/orders/B")
    assert (reopened["status"], reopened["excluded_suppliers"], reopened["placement"]) == (
        "open",
        ["S"],
        None,
    )
    api.book(start=at(0))
    assert [(lot["supplier"], lot["start"]) for lot in api.items("/lots")] == [("T", at(0))]


def test_a_new_quote_leaves_booked_prices_alone(api):
    api.post("/imports", market())
    api.book(start=at(0))
    api.patch("/offers/F", {"price_per_hour": 999})
    api.patch("/suppliers/S", {"freight_per_km": 999})
    assert api.get("/orders/B")["placement"]["cost"]["total"] == "1060.00"


def test_nothing_can_shrink_below_what_is_booked(api):
    days = {"weekly": [{"days": ["mon"], "start": "00:00", "end": "12:00"}]}
    api.post("/imports", market([offer(shifts=days)], [order(volume=5)]))
    api.book(start=at(0))
    for path, change in [
        ("/offers/F", {"hours": 9.75}),
        ("/offers/F", {"resource_type": "milling"}),
        ("/offers/F", {"windows": [{"start": at(1), "end": at(99)}]}),
        ("/offers/F", {"shifts": days | {"closed": ["2097-01-07"]}}),
        ("/suppliers/S", {"truck_capacity": 4}),
        ("/suppliers/S", {"time_zone": "Asia/Shanghai"}),
    ]:
        assert faults(api.patch(path, change, status=409)) == dict.fromkeys(change, "below_booked")
    assert faults(api.post("/imports?update=true", {"offers": [offer(hours=1)]}, status=409)) == {
        "offers[0].hours": "below_booked"
    }
    assert api.delete("/offers/F", status=409)["code"] == "below_booked"
    assert (
        api.patch("/offers/F", {"hours": 10, "windows": [{"start": at(0), "end": at(10)}]})["hours"]
        == 10
    )


def test_an_estimate_goes_by_what_is_free_and_books_nothing(api):
    api.post("/imports", market([offer(price_per_hour="123.45")]))
    api.book(start=at(0))
    customer = api.for_party("customer", "C")
    wish = {"resource_type": "turning", "hours": 4, "volume": 1, "start": at(0)}
    fits, late = (customer.post("/estimates", wish | {"due": at(due)}) for due in (50, 12))
    assert (fits["feasible"], fits["total"], fits["arrival"]) == (True, "553.80", at(15))
    assert (late["reason"], late["earliest_arrival"]) == ("cannot_meet_due_date", at(15))
    assert "123.45" not in f"{fits}{late}"
    assert (len(api.items("/orders")), len(api.items("/lots"))) == (1, 1)


def test_an_order_that_an_accepted_plan_left_out_shows_why_until_it_changes(api):
    api.post("/imports", market(orders=[order(hours=500)]))
    job, customer = api.allocate(start=at(0)), api.for_party("customer", "C")
    assert customer.get("/orders/B")["unplaced"] is None
    api.post(f"/allocations/{job}/accept")
    assert customer.get("/orders/B")["unplaced"]["reason"] == "not_enough_capacity"
    assert customer.patch("/orders/B", {"hours": 5})["unplaced"] is None


def test_a_refusal_outlasts_the_customers_own_list_and_only_the_operator_lifts_it(api):
    offers = [offer(), offer("G", "T")]
    api.post("/imports", market(offers, [order(excluded_suppliers=["T"] * 10_000)]))
    api.book(start=at(0))
    api.post("/orders/B/decline", {"supplier": "S"})
    customer, nobody = api.for_party("customer", "C"), {"excluded_suppliers": []}
    assert customer.get("/orders/B")["excluded_suppliers"] == ["T", "S"]
    assert customer.patch("/orders/B", nobody)["excluded_suppliers"] == ["S"]
    assert api.patch("/orders/B", nobody)["excluded_suppliers"] == []
    assert customer.patch("/orders/B", nobody)["excluded_suppliers"] == []


def test_time_freed_between_the_freeze_and_the_accept_is_sold_again(api):
    api.post("/imports", market(orders=[order("middle", hours=10)]))
    api.book(start=at(10))
    api.post("/orders", order("around", hours=20))
    job = api.allocate(start=at(0))
    api.post("/orders/middle/cancel")
    api.post(f"/allocations/{job}/accept")
    api.post("/orders", order("late", hours=10, due=at(21)))
    (lot,) = api.plan(api.allocate(start=at(0)))["lots"]
    assert (lot["start"], lot["finish"]) == (at(10), at(20))


def test_a_truck_that_left_the_fleet_while_it_was_out_blocks_nothing(api):
    offers = [offer("F", hours=1), offer("G", hours=2), offer("H", resource_type="milling")]
    orders = [order("near", hours=1, due=at(2)), order("far", "D", hours=2, due=at(52), quantity=1)]
    document = market(offers, orders, [supplier(trucks=2)])
    document["distances"][1]["km"] = 3_000
    api.post("/imports", document)
    api.book(start=at(0))
    (out,) = api.items("/deliveries", customer="D")
    assert out["truck"] == 2
    api.post(f"/deliveries/{out['id']}/dispatch")
    api.patch("/suppliers/S", {"trucks": 1})
    wanted = order("next", resource_type="milling", due=at(20))
    assert api.post("/estimates", wanted | {"start": at(0)})["feasible"]
    api.post("/orders", wanted)
    assert api.plan(api.allocate(start=at(0)))["unplaced"] == []
