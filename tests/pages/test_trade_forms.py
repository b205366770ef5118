"""Entering shops with no truck, rate cards, carriers, outside steps and quotes."""

import pytest

from tests.support.browsers import browser_of
from tests.support.problems import market, offer, order, routed, step, supplier, week

SHOP, CUT_OFF = "/console/parties/supplier/S", "no carrier collects here"
RATE_CARD = {"resource_type": "plating", "price_per_kg": "2.10", "minimum_charge": 85}
TRUCK = {"truck_capacity": 8, "freight_per_km": 2, "speed_kmh": 60}


def picked(record, *names):
    return [(record | record.get("true_values", {}))[name] for name in names]


def is_marked(browser, field):
    return "aria-invalid" in browser.html.partition(f'name="{field}"')[2].partition(">")[0]


def test_a_shop_needs_only_a_name_and_is_told_while_no_carrier_collects_there(api):
    api.post("/suppliers", supplier("other"))
    (operator := browser_of(api)).open("/console/parties")
    assert "Give a name" in operator.press("Add the shop")
    assert CUT_OFF in operator.press("Add the shop", name="Wren", address="5 Yard Lane")
    _, own = api.items("/suppliers")
    assert picked(own, "name", "address", "trucks") == ["Wren", "5 Yard Lane", 0]
    shop, page = browser_of(api, "supplier", own["id"]), f"/console/parties/supplier/{own['id']}"
    api.post("/carriers", {"id": "post", "transit_days": 1, "suppliers": ["other"]})
    assert CUT_OFF in shop.open(page)
    assert CUT_OFF in shop.open("/console/today")
    api.patch("/carriers/post", {"suppliers": None, "name": "Post"})
    assert "Carriers that collect here: Post." in shop.open(page)
    assert CUT_OFF not in shop.open("/console/today") + operator.open("/console/parties")


def test_describing_a_truck_gives_a_shop_one_and_emptying_the_fields_takes_it_away(api):
    api.post("/suppliers", {"id": "S", "trucks": 0})
    (shop := browser_of(api, "supplier", "S")).open(SHOP)
    assert "Speed, km/h: Needed" in shop.press("Save the details", TRUCK, speed_kmh="")
    shop.press("Save the details", TRUCK)
    assert picked(api.get("/suppliers/S"), "trucks") == [1]
    shop.press("Save the details", dict.fromkeys((*TRUCK, "trucks", "holding_per_hour"), ""))
    assert picked(api.get("/suppliers/S"), "trucks") == [0]


@pytest.mark.parametrize(("dock", "shifts"), [(None, week(end="17:00")["weekly"]), (week(), None)])
def test_a_rate_card_needs_no_hours_and_its_days_are_working_days(api, dock, shifts):
    api.post("/suppliers", {"id": "S", "trucks": 0, "dock": dock})
    (shop := browser_of(api, "supplier", "S")).open("/console/new-offer?service=1")
    assert "Turnaround, working days: Field required" in shop.press("Post the offer", RATE_CARD)
    assert (is_marked(shop, "turnaround_days"), 'value="2.10"' in shop.html) == (True, True)
    page = shop.press("Post the offer", turnaround_days=3)
    assert "2.10 a kg \u00b7 minimum 85.00 3 working days" in page
    (own,) = api.items("/offers")
    assert (own["shifts"] and own["shifts"]["weekly"]) == shifts
    assert "h booked" not in shop.open(f"/console/offers/{own['id']}")
    shop.press("Save the shifts")
    shop.press("Save the terms", price_per_kg="", price_per_piece="0.035")
    assert "0.035 a piece \u00b7 minimum" in shop.open("/console/offers")
    assert api.get(f"/offers/{own['id']}")["shifts"] == own["shifts"]


def test_like_machines_are_posted_all_or_none_and_need_no_hours(api):
    api.post("/imports", market([offer(reference="VF #3", shifts=week())]))
    (shop := browser_of(api, "supplier", "S")).open("/console/new-offer")
    mills = {"reference": "VF", "resource_type": "milling", "hours_per_week": 30}
    assert "Give a price" in shop.press("Post the offer", mills)
    for count, field in ((3, "reference"), (0, "count"), (101, "count"), (1.5, "count")):
        shop.press("Post the offer", price_per_hour=80, count=count)
        assert (is_marked(shop, field), len(api.items("/offers"))) == (True, 1)
    shop.press("Post the offer", count=2)
    new = [picked(own, "reference", "hours_per_week") for own in api.items("/offers")[1:]]
    assert new == [["VF #1", 30], ["VF #2", 30]]
    assert "milling 2 No limit" in browser_of(api).open("/")


def test_the_operator_adds_changes_and_removes_a_carrier(api):
    api.post("/suppliers", supplier(name="East"))
    (operator := browser_of(api)).open("/console/carriers")
    terms = {"name": "Post", "transit_days": 2, "base_charge": 10, "price_per_kg": 0.6}
    assert "and not both" in operator.press("Add the carrier", terms, speed_kmh=60)
    assert (is_marked(operator, "speed_kmh"), api.items("/carriers")) == (True, [])
    page = operator.press("Add the carrier", {"suppliers.S": "on"}, speed_kmh="", fri=None)
    assert "Mon\u2013Thu 10.00 a trip + 0.60 a kg East" in page
    (own,) = api.items("/carriers")
    operator.open(f"/console/carriers/{own['id']}")
    van = {"transit_days": "", "speed_kmh": 60, "suppliers.S": None, "base_charge": ""}
    page = operator.press("Save the carrier", van | {"carrier.closed_from": "2097-05-01"})
    assert "A hired van, 60 km/h Mon\u2013Thu 0.60 a kg Every shop" in page
    assert api.items("/carriers")[0]["closed"] == ["2097-05-01"]
    (shop := browser_of(api, "supplier", "S")).open("/console/carriers")
    assert shop.status == 403
    operator.open(f"/console/carriers/{own['id']}")
    assert "There is no carrier yet" in operator.press("Remove")


def test_an_outside_step_needs_no_hours_and_its_order_no_volume(api):
    plater = {"id": "P", "supplier": "S", "turnaround_days": 3} | RATE_CARD
    api.post("/imports", market([plater], [order()]))
    (customer := browser_of(api, "customer", "C")).open("/console/new-order")
    goods = {"quantity": 50, "spares": 2, "weight_kg": 0.4, "earliest": "2097-01-21"}
    work = {"resource_type": "plating", "step_notes": "8 microns", "due": "2097-01-20"}
    customer.press("Get an estimate", goods | work)
    assert is_marked(customer, "earliest")
    assert "About 145.00" in customer.press("Get an estimate", earliest="2097-01-18")
    page = customer.press("Place the order")
    assert "50 pieces 2 spares \u00b7 0.4 kg Due" in page
    assert "not before Fri 18 Jan 2097 00:00 Step by step plating 8 microns" in page
    customer.open(f"{customer.url.path}/edit")
    customer.press("Save the changes", spares="", weight_kg=3)
    own = api.items("/orders")[-1]
    assert picked(own, "spares", "weight_kg", "volume") == [0, 3, 0]
    assert picked(own["steps"][0], "hours", "notes") == [None, "8 microns"]
    customer.open(f"{customer.url.path}/edit")
    assert "8 microns" not in customer.press("Save the changes", step_notes="")


def test_an_order_of_one_step_loses_and_regains_its_time(api):
    api.post("/imports", market())
    customer = browser_of(api, "customer", "C")
    for hours, shown in (("", "turning History"), (1, "turning 1 h")):
        customer.open("/console/orders/B/edit")
        assert shown in customer.press("Save the changes", hours=hours)


def test_a_quote_shows_what_is_paid_in_all_and_why_before_and_after_it_is_given(api):
    lathe = offer(price_per_hour=60, setup_hours=0.5, setup_charge=40, minimum_charge=200)
    api.post("/imports", market([lathe], [order(invite_quotes=True)]))
    shop = browser_of(api, "supplier", "S")
    besides = "+ 30.00 for 0.5 h of set-up + 40.00 set-up charge"
    assert f"670.00 in all 600.00 at your rates {besides}" in shop.open("/console/requests")
    page = shop.press("Show the total", price=100)
    assert f"200.00 in all 100.00 as quoted {besides} + 30.00 up to your minimum" in page
    assert "Price: Input should be" in shop.press("Quote", price=-1)
    assert (is_marked(shop, "price"), api.items("/quotes")) == (True, [])
    assert f"10 h, paid 570.00 in all 500.00 as quoted {besides}" in shop.press("Quote", price=500)
    assert "You would be paid" not in shop.open("/console/requests")


def test_a_service_quotes_only_a_price(api):
    plater = {"id": "P", "supplier": "S", "turnaround_days": 3} | RATE_CARD
    steps = [step("plating", None, notes="8 microns")]
    api.post("/imports", market([plater], [routed(steps=steps, weight_kg=50, quoted_only=True)]))
    page = (shop := browser_of(api, "supplier", "S")).open("/console/requests")
    assert "Step 1 of 1 \u00b7 50 kg 8 microns" in page
    assert ("paid 105.00 in all" in page, 'name="hours"' in shop.html) == (True, False)
    assert "P : paid 85.00 in all 80.00 as quoted + 5.00 up to" in shop.press("Quote", price=80)
