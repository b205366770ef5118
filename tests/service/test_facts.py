import pytest

from app.services.ledger import risks
from tests.support.api import faults
from tests.support.lathes import book_the_lathe, down, hour, outlook, price, replan, set_clock, work
from tests.support.problems import at, furnace, market, network, offer, order, routed, week

LOT, DELIVERY, TRANSFER = "/lots/first.L1", "/deliveries/first.D1", "/transfers/first.T1"


def book_two_steps(api, **terms):
    """S turns from 0 to 10, T hardens from 11 to 15, and it arrives at 16."""
    api.post("/imports", network(orders=[routed(**{"due": at(24)} | terms)]))
    api.book(id="first", start=at(0))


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


def test_a_shared_truck_leaves_without_a_lot_that_has_no_machine(api):
    offers = [offer(), offer("M", resource_type="milling")]
    api.post("/imports", market(offers, [order(), order("milled", resource_type="milling")]))
    api.book(id="first", start=at(0))
    api.post(f"/lots/{api.items('/lots', order='B')[0]['id']}/decline")
    api.post(f"{DELIVERY}/deliver")
    assert [found["status"] for found in api.items("/orders")] == ["allocated", "delivered"]
    assert [trip["cost"] for trip in api.items("/deliveries")] == ["30.00", "30.00"]


def test_a_late_truck_holds_up_the_next_step_and_only_its_sender_says_so(api):
    book_two_steps(api)
    api.for_party("supplier", "T").post(f"{TRANSFER}/delay", {"arrival": at(30)}, status=403)
    api.for_party("supplier", "S").post(f"{TRANSFER}/delay", {"arrival": at(30)})
    assert outlook(api) == (at(35), True)
    api.delete(f"{TRANSFER}/delay")
    api.post(f"{DELIVERY}/delay", {"arrival": at(20)})
    assert outlook(api) == (at(20), False)
    replan(api, 0)
    assert (outlook(api), api.get(DELIVERY)["arrival"]) == ((at(20), False), at(20))


def test_dates_and_labels_of_a_booked_order_change_in_place(api, service):
    book_the_lathe(api)
    set_clock(service, 5)
    changed = api.patch("/orders/B", {"due": at(30), "priority": 1, "notes": "Rev. D"})
    assert (changed["status"], changed["at_risk"]) == ("allocated", True)
    assert api.get(LOT)["notes"] == "Rev. D"
    assert api.patch("/orders/B", {"due": at(99), "ready": at(8)})["expected_arrival"] == at(49)
    set_clock(service, 9)
    assert faults(api.patch("/orders/B", {"hours": 5}, status=409)) == {"hours": "work_started"}


@pytest.mark.parametrize("change", [{"hours": 5}, {"excluded_suppliers": ["S"]}])
def test_a_change_to_the_work_before_it_starts_frees_the_order(api, change):
    book_the_lathe(api)
    changed = api.patch("/orders/B", change)
    assert (changed["status"], changed["expected_arrival"], api.items("/lots")) == (
        "open",
        None,
        [],
    )
    assert api.get("/offers/F")["free_hours"] == 100


def test_an_order_that_an_outage_has_kept_from_starting_can_still_be_cancelled(api, service):
    book_the_lathe(api)
    down(api, 0, 50)
    set_clock(service, 20)
    assert api.post("/orders/B/cancel")["status"] == "cancelled"


def test_closing_short_keeps_delivers_and_pays_what_is_made(api, service):
    book_the_lathe(api, quantity=10, volume=5)
    set_clock(service, 13)
    customer = api.for_party("customer", "C")
    assert faults(customer.post("/orders/B/close", {"at": at(1)}, status=422)) == {
        "at": "in_the_past"
    }
    closed = customer.post("/orders/B/close")
    assert (closed["status"], closed["expected_arrival"], price(api)) == (
        "allocated",
        at(14),
        "1260.00",
    )
    assert (api.get(LOT)["pieces"], api.get(DELIVERY)["load"]) == (3, 1.5)
    assert (api.get("/offers/F")["free_hours"], replan(api, 13)["changes"]) == (88, [])
    assert customer.post("/orders/B/close") == api.get("/orders/B")
    api.post(f"{DELIVERY}/deliver")
    assert api.get("/orders/B")["status"] == "delivered"


def test_closing_with_nothing_made_cancels(api):
    book_the_lathe(api)
    assert (api.post("/orders/B/close")["status"], api.items("/deliveries")) == ("cancelled", [])


@pytest.mark.parametrize(
    ("moment", "left", "sender", "total"),
    [
        (5, [("F", 5, 0, 5)], "S", "560.00"),
        (10.5, [("F", 10, 0, 10), ("H", 0, 11, 11)], "T", "1120.00"),
        (13, [("F", 10, 0, 10), ("H", 2, 11, 13)], "T", "1220.00"),
    ],
)
def test_goods_of_a_closed_order_go_to_the_customer_from_where_they_lie(
    api, service, moment, left, sender, total
):
    book_two_steps(api)
    set_clock(service, moment)
    api.post("/orders/B/close")
    (delivery,) = api.items("/deliveries")
    assert (work(api), delivery["supplier"], price(api)) == (left, sender, total)
    assert {lot["delivery"] for lot in api.items("/lots")} == {delivery["id"]}
    assert replan(api, 14)["changes"] == []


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


def test_an_overdue_order_is_at_risk_until_it_is_delivered_and_then_shows_when_it_came(
    api, service
):
    book_the_lathe(api)
    set_clock(service, 80)
    assert (outlook(api), api.items("/orders", at_risk=False)) == ((at(41), True), [])
    api.post(f"{DELIVERY}/deliver", {"at": at(75)})
    assert (outlook(api), api.get("/orders/B")["delivered_at"]) == ((at(75), False), at(75))


def test_a_delivery_marked_by_mistake_is_undone_with_the_marks_that_came_of_it(api, service):
    book_two_steps(api)
    before = [api.items(path) for path in ("/lots", "/deliveries", "/transfers")]
    api.post(f"{DELIVERY}/deliver")
    assert api.delete(f"{TRANSFER}/deliver", status=409)["code"] == "gone_on"
    api.for_party("supplier", "T").delete(f"{DELIVERY}/deliver")
    assert [api.items(path) for path in ("/lots", "/deliveries", "/transfers")] == before
    assert (api.get("/orders/B")["delivered_at"], outlook(api)) == (None, (at(16), False))
    set_clock(service, 20)
    api.post(f"{DELIVERY}/dispatch")
    set_clock(service, 22)
    api.post(f"{DELIVERY}/deliver")
    assert api.delete(f"{DELIVERY}/deliver")["status"] == "dispatched"
    assert outlook(api) == (at(21), False)


def test_work_behind_a_delivered_order_stays_pushed(api, service):
    book_the_lathe(api, rival=False)
    api.post("/orders", order("next"))
    api.book(start=at(0))
    down(api, 10, 14)
    set_clock(service, 45)
    api.post(f"{DELIVERY}/deliver")
    down(api, 50, 51)
    assert hour(outlook(api, "next")[0]) == 56


def test_each_party_reads_the_history_of_its_own_work_alone(api):
    book_the_lathe(api)
    down(api, 10, 500)
    replan(api, 10)
    told = api.for_party("customer", "C").items("/history", subject="B")
    assert [(entry["event"], entry["after"] and entry["after"]["price"]) for entry in told] == [
        ("booked", "4060.00"),
        ("forecast", "4060.00"),
        ("at_risk", None),
        ("changed", "4720.00"),
    ]
    assert (told[1]["detail"], told[1]["after"]["expected_arrival"]) == (
        "A machine is down.",
        at(531),
    )
    first, second = (api.for_party("supplier", name).items("/history") for name in "ST")
    assert [entry["event"] for entry in first] == ["booked", "outage", "changed"]
    assert {entry["supplier"] for entry in second} == {"T"}
    assert "3600" not in str(first)
    assert "1000" not in str(second)


def test_webhooks_announce_a_risk_once_and_each_change(api, service):
    events = ["order.at_risk", "order.changed"]
    api.post("/webhooks", {"id": "hook", "url": "https://erp.example.com/", "events": events})
    book_the_lathe(api)
    down(api, 10, 500)
    down(api, 500, 600)
    replan(api, 10)
    set_clock(service, 73)
    for _ in range(2):
        with service.writing() as tx:
            risks.announce_overdue(tx)
    sent = [
        (message["event"], message["order"]) for message in api.items("/webhooks/hook/messages")
    ]
    assert sent == [("order.at_risk", "B"), ("order.changed", "B"), ("order.at_risk", "B")]
