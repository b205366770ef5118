import pytest

from tests.support.api import faults
from tests.support.lathes import (
    DELIVERY,
    LOT,
    book_the_lathe,
    book_two_steps,
    down,
    price,
    replan,
    set_clock,
    work,
)
from tests.support.problems import at


def test_dates_and_labels_of_a_booked_order_change_in_place(api, service):
    book_the_lathe(api)
    changed = api.patch("/orders/B", {"due": at(30), "priority": 1, "notes": "Rev. D"})
    assert (changed["status"], changed["at_risk"]) == ("allocated", True)
    assert api.get(LOT)["notes"] == "Rev. D"
    assert api.patch("/orders/B", {"due": at(99), "ready": at(8)})["expected_arrival"] == at(49)
    set_clock(service, 9)
    assert api.patch("/orders/B", {"ready": at(30)})["expected_arrival"] == at(49)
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
