from tests.support.api import faults
from tests.support.lathes import (
    DELIVERY,
    TRANSFER,
    book_the_lathe,
    book_two_steps,
    down,
    outlook,
    replan,
    set_clock,
)
from tests.support.problems import at, furnace, market, network, offer, order, routed, step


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


def test_a_mark_that_implies_a_transfer_holds_up_no_other_order_on_it(api, service):
    orders = [routed(), routed("long", "D", [step(hours=1), step("plating", 60)])]
    offers = [offer(), furnace(), furnace("P", resource_type="plating")]
    api.post("/imports", network(offers, orders))
    api.book(id="first", start=at(0))
    (transfer,), before = api.items("/transfers"), outlook(api, "long")
    (delivery,) = api.items("/deliveries", customer="C")
    set_clock(service, 45)
    api.post(f"/deliveries/{delivery['id']}/deliver")
    assert (api.get(TRANSFER)["delivered_at"], outlook(api, "long")) == (
        transfer["arrival"],
        before,
    )


def test_a_mark_is_corrected_by_another_time_but_no_shop_marks_the_future(api, service):
    book_the_lathe(api)
    set_clock(service, 50)
    shop = api.for_party("supplier", "S")
    refusal = shop.post(f"{DELIVERY}/dispatch", {"at": at(51)}, status=422)
    assert faults(refusal) == {"at": "in_the_future"}
    shop.post(f"{DELIVERY}/dispatch", {"at": at(42)})
    shop.post(f"{DELIVERY}/deliver")
    refusal = shop.post(f"{DELIVERY}/deliver", {"at": at(41)}, status=422)
    assert faults(refusal) == {"at": "before_dispatch"}
    shop.post(f"{DELIVERY}/deliver", {"at": at(43)})
    assert api.get("/orders/B")["delivered_at"] == at(43)


def test_no_shop_marks_as_come_the_goods_that_an_outage_still_holds_at_another(api, service):
    book_two_steps(api)
    down(api, 5, 50)
    set_clock(service, 20)
    refusal = api.for_party("supplier", "T").post(f"{TRANSFER}/deliver", status=409)
    assert refusal["code"] == "not_dispatched"
