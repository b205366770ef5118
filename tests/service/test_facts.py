import pytest

from tests.support.api import faults
from tests.support.lathes import (
    DELIVERY,
    LOT,
    book_the_lathe,
    down,
    hour,
    outlook,
    replan,
    set_clock,
    work,
)
from tests.support.problems import at, furnace, market, network, offer, order, routed, week


def test_an_outage_can_be_changed_and_taken_back_and_the_audit_trail_keeps_both(api):
    book_the_lathe(api)
    shop = api.for_party("supplier", "S")
    answer = shop.send("POST", "/offers/F/outages", {"start": at(10), "end": at(100)})
    path = answer.headers["Location"].removeprefix("/v1")
    assert (shop.items("/offers/F/outages"), outlook(api)) == ([shop.get(path)], (at(131), True))
    shop.patch(path, {"end": at(14)})
    assert (outlook(api), shop.get(LOT)["expected_finish"]) == ((at(45), False), at(44))
    assert faults(shop.patch(path, {"end": at(9)}, status=422))
    shop.delete(path)
    assert (outlook(api), shop.get(LOT)["finish"]) == ((at(41), False), at(40))
    trail = [entry["changes"] for entry in api.items("/audit", record="F")][1:]
    assert [
        (c["before"] and c["before"]["end"], c["after"] and c["after"]["end"]) for c in trail
    ] == [
        (None, at(100)),
        (at(100), at(14)),
        (at(14), None),
    ]


def test_outages_that_overlap_count_once_and_one_in_the_night_not_at_all(api):
    book_the_lathe(api, lathe={"shifts": week()}, hours=16)
    down(api, 16, 32)
    assert outlook(api) == (at(41), False)
    down(api, 9, 11)
    down(api, 10, 12)
    assert outlook(api) == (at(60), False)


def test_no_new_plan_sells_the_time_of_an_outage_or_of_the_work_that_it_pushes(api):
    book_the_lathe(api, rival=False)
    down(api, 10, 14)
    down(api, 46, 48)
    api.post("/orders", order("next"))
    api.book(start=at(0))
    assert (work(api, order="next"), outlook(api, "next")) == ([("F", 10, 44, 56)], (at(57), False))


def test_the_forecast_goes_through_steps_turns_and_shared_trucks(api):
    orders = [routed(due=at(24)), order("hardened", resource_type="hardening", hours=2, due=at(30))]
    api.post("/imports", network([offer(), furnace()], orders))
    api.book(id="first", start=at(0))
    api.post("/orders", order("behind", hours=3, ready=at(10)))
    api.book(start=at(0))
    down(api, 5, 25)
    assert [outlook(api, name) for name in ("B", "hardened", "behind")] == [
        (at(36), True),
        (at(36), True),
        (at(34), False),
    ]


def test_a_truck_does_not_wait_for_another_trip_that_is_held_up(api):
    offers = [offer(), offer("M", resource_type="milling")]
    api.post(
        "/imports",
        market(offers, [order(), order("milled", "D", resource_type="milling", hours=20)]),
    )
    api.book(start=at(0))
    down(api, 5, 105)
    assert (outlook(api), outlook(api, "milled")) == ((at(111), False), (at(21), False))


def test_progress_that_is_behind_pushes_the_forecast_and_can_be_corrected(api):
    book_the_lathe(api, quantity=80)
    assert api.post(f"{LOT}/progress", {"done_pieces": 10, "at": at(40)})["done_hours"] == 5
    assert outlook(api) == (at(76), True)
    assert api.post(f"{LOT}/progress", {"done_hours": 35, "at": at(40)})["done_pieces"] == 70
    assert outlook(api) == (at(46), False)
    api.delete(f"{LOT}/progress")
    assert outlook(api) == (at(41), False)


def test_progress_that_is_ahead_brings_nothing_forward_but_outruns_an_outage(api):
    book_the_lathe(api)
    down(api, 30, 500)
    api.post(f"{LOT}/progress", {"done_hours": 40, "at": at(25)})
    assert outlook(api) == (at(41), False)


@pytest.mark.parametrize(
    ("report", "fault"),
    [
        ({"done_hours": 41}, {"done_hours": "over_the_lot"}),
        ({"done_pieces": 1}, {"done_pieces": "no_pieces"}),
        ({"done_hours": -1}, {"done_hours": "greater_than_equal"}),
        ({}, {"body": "value_error"}),
    ],
)
@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_a_bad_report_is_refused_by_name(api, report, fault):
    book_the_lathe(api)
    assert faults(api.post(f"{LOT}/progress", report, status=422)) == fault


def test_a_lot_that_is_given_back_can_be_taken_on_again_and_sends_no_truck_meanwhile(api, service):
    book_the_lathe(api)
    set_clock(service, 10)
    assert api.post(f"{LOT}/decline")["declined_at"] == at(10)
    assert api.post(f"{DELIVERY}/deliver", status=409)["code"] == "not_made"
    api.delete(f"{LOT}/decline")
    assert outlook(api) == (at(41), False)
    set_clock(service, 40)
    assert api.post(f"{LOT}/decline", status=409)["code"] == "made"


def test_a_calendar_that_takes_time_from_a_running_lot_is_an_outage(api, service):
    book_the_lathe(api)
    set_clock(service, 10)
    api.patch("/offers/F", {"windows": [{"start": at(50), "end": at(900)}]})
    (outage,) = api.items("/offers/F/outages")
    assert (outage["start"], outage["by_calendar"], outlook(api)) == (at(10), True, (at(81), True))
    api.patch("/offers/F", {"windows": [{"start": at(14), "end": at(900)}]})
    assert (api.items("/offers/F/outages")[0]["end"], outlook(api)) == (at(14), (at(45), False))
    api.patch("/offers/F", {"windows": [{"start": at(14), "end": at(20)}]})
    assert outlook(api) == (None, True)
    replan(api, 20)
    assert work(api) == [("F", 16, 0, 20), ("G", 24, 20, 44)]


def test_hours_that_are_past_may_leave_the_calendar_and_their_work_stays_made(api, service):
    book_the_lathe(api, lathe={"windows": [{"start": at(0), "end": at(100)}]})
    down(api, 10, 14)
    set_clock(service, 44.5)
    api.patch("/offers/F", {"windows": [{"start": at(168), "end": at(268)}]})
    assert (outlook(api), len(api.items("/offers/F/outages"))) == ((at(45), False), 1)


def test_work_behind_a_delivered_order_stays_pushed(api, service):
    book_the_lathe(api, rival=False)
    api.post("/orders", order("next"))
    api.book(start=at(0))
    down(api, 10, 14)
    set_clock(service, 45)
    api.post(f"{DELIVERY}/deliver")
    down(api, 50, 51)
    assert hour(outlook(api, "next")[0]) == 56


@pytest.mark.parametrize(
    ("path", "fact"),
    [
        (f"{DELIVERY}/dispatch", {"at": "9999-12-31T23:59:59Z"}),
        (f"{DELIVERY}/delay", {"arrival": "9999-12-31T23:59:59Z"}),
        (f"{LOT}/progress", {"done_hours": 40, "at": "9999-12-31T23:59:59Z"}),
        (f"{LOT}/progress", {"done_hours": 9, "at": "1970-01-01T00:00:00Z"}),
        ("/offers/F/outages", {"start": "1970-01-01T00:00:00Z", "end": "9999-12-30T07:30:00Z"}),
    ],
)
@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_one_shops_absurd_time_stops_no_replan(api, path, fact):
    book_the_lathe(api, rival=False)
    api.post(path, fact)
    api.post(
        "/imports",
        market([offer("M", "U", resource_type="milling")], [order("new", resource_type="milling")]),
    )
    assert [placed["order"] for placed in replan(api, 0)["orders"]] == ["B", "new"]


@pytest.mark.parametrize("is_replan", [False, True])
def test_a_plan_that_starts_before_a_new_calendar_keeps_to_the_old_one(api, service, is_replan):
    book_the_lathe(api, rival=False, hours=8, lathe={"shifts": week()})
    set_clock(service, 72)
    api.patch("/offers/F", {"shifts": None})
    api.post("/orders", order("next", hours=2))
    api.allocate(start=at(8), replan=is_replan, accept=True, allow_past_start=True)
    assert work(api, order="next") == [("F", 2, 32, 34)]


def test_an_outage_inside_a_longer_one_does_not_hide_it(api):
    book_the_lathe(api, ready=at(20))
    down(api, 0, 500)
    down(api, 2, 4)
    assert outlook(api) == (at(541), True)


def test_a_fact_can_be_taken_back_after_a_replan_has_allowed_for_it(api):
    book_the_lathe(api, rival=False)
    outage = down(api, 10, 100)
    replan(api, 10)
    api.delete(f"/offers/F/outages/{outage['id']}")
    assert "corrected" in {change["why"] for change in replan(api, 10)["changes"]}
    assert (work(api), outlook(api)) == ([("F", 40, 0, 40)], (at(41), False))


def test_a_lot_that_had_not_begun_when_it_reported_is_not_planned_before_then(api):
    book_the_lathe(api, rival=False, due=at(41))
    api.post(f"{LOT}/progress", {"done_hours": 0, "at": at(5)})
    replan(api, 4)
    assert work(api) == [("F", 40, 5, 45)]


def test_a_delivered_lot_that_paused_around_another_leaves_that_one_its_time(api, service):
    api.post("/imports", market(orders=[order("inner", "D"), order(hours=20)]))
    api.book(start=at(10), orders=["inner"])
    api.book(id="first", start=at(0))
    down(api, 25, 26)
    set_clock(service, 32)
    api.post(f"{DELIVERY}/deliver")
    down(api, 90, 91)
    assert outlook(api, "inner") == (at(21), False)
