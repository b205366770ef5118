"""Booked work with services and carriers, and trucks that meet a closed gate."""

import re

import pytest

from app.console.report import report_of
from app.settings import load_time_zone
from millpool import Problem
from tests.pages.test_chart import BAR
from tests.service.test_replans import book_turning_and_hardening
from tests.support.browsers import browser_of
from tests.support.lathes import down, replan, set_clock
from tests.support.problems import at, market, offer, order, routed, solved, step, supplier, week

TODAY = "/console/today"
POST = {"id": "post", "name": "Swift Post", "transit_days": 1, "base_charge": 12}
PLATER = {"id": "P", "supplier": "S", "resource_type": "plating", "turnaround_days": 3}


def plating(count=1):
    """A plater with no truck. It has each lot from Monday at 08:00 until Thursday."""
    steps = [step("plating", None, notes="8 microns")]
    orders = [routed(f"B{n}", steps=steps, volume=0, weight_kg=5) for n in range(count)]
    shops = [{"id": "S", "trucks": 0, "dock": week(end="17:00")}]
    return market([PLATER | {"price_per_kg": 20}], orders, shops, carriers=[POST], distances=[])


def test_a_pickup_is_on_the_shops_day_and_its_tracking_number_reaches_the_customer(api, service):
    set_clock(service, -1)
    api.post("/imports", plating())
    api.book(start=at(0))
    set_clock(service, 3 * 24 + 9)
    page = (shop := browser_of(api, "supplier", "S")).open(TODAY)
    assert "Step 1 \u00b7 plating \u00b7 5 kg" in page
    assert "8 microns" in page
    assert "Pickup Thu 10 Jan 16:00 , there by Fri 11 Jan 12:00 To C Swift Post \u00b7 5 kg" in page
    assert "Tracking number: " in shop.press("Save the tracking number C", tracking="1" * 300)
    shop.open(TODAY)
    shop.press("Mark dispatched", tracking="<b>1Z")
    customer = browser_of(api, "customer", "C")
    assert "Swift Post to C Tracking number <b>1Z" in customer.open("/console/orders/B0")
    shop.press("Save the tracking number C", tracking="1Z9")
    assert "Tracking number 1Z9" in customer.open("/console/orders/B0")


@pytest.mark.parametrize("hour", [11, 16], ids=["whole", "in part"])
def test_goods_that_are_forwarded_are_on_their_orders_page_and_path(api, service, hour):
    set_clock(service, -1)
    book_turning_and_hardening(api)
    api.post("/carriers", {"id": "van", "speed_kmh": 60, "suppliers": ["T"], "base_charge": 9})
    set_clock(service, hour)
    down(api, hour, 500, "H")
    replan(api, hour)
    (trip,) = (own for own in api.items("/transfers") if own.get("forwards"))
    api.patch(f"/transfers/{trip['id']}", {"tracking": "1Z7"})
    customer = browser_of(api, "customer", "C")
    assert "van to U From T Tracking number 1Z7" in customer.open("/console/orders/B")
    assert re.search('class="bar carried"><title>Carrier to U', customer.html)


def test_no_page_speaks_of_trucks_or_hours_where_there_are_none(api, service):
    set_clock(service, -1)
    api.post("/imports", plating())
    api.allocate(id="other", start=at(0))
    api.book(id="first", start=at(0))
    set_clock(service, 30)
    (shop := browser_of(api, "supplier", "S")).open(TODAY)
    shop.press("All made")
    shared = "today schedule schedule/lots schedule/trips offers offers/P search?search=B0"
    paths = {
        shop: shared,
        browser_of(api): f"{shared} jobs/first compare?first=other&second=first search?search=P",
        browser_of(api, "customer", "C"): "orders orders/B0",
    }
    for browser, own in paths.items():
        for path in own.split():
            page = browser.open(f"/console/{path}")
            assert browser.status == 200
            assert not re.findall(r"(?i)\btrucks?\b|\bNone\b|\d h\b|0\.0%|hours done", page), path


@pytest.mark.parametrize(("button", "form"), [("the shifts", "shifts"), ("the dock hours", "dock")])
def test_closing_a_service_over_its_lots_asks_and_then_pushes_them(api, service, button, form):
    set_clock(service, -1)
    api.post("/imports", plating())
    api.book(start=at(0))
    (shop := browser_of(api, "supplier", "S")).open("/console/parties/supplier/S")
    assert "needs that time" in shop.press(f"Save {button}", {f"{form}.closed_from": "2097-01-08"})
    shop.press("Take the time and save")
    assert api.items("/lots")[0]["expected_finish"] == at(4 * 24 + 8)


def test_a_services_lots_take_lanes_and_a_carrier_has_its_own_row_and_revenue():
    problem = plating(8)
    report = report_of(Problem.model_validate(problem), solved(problem), load_time_zone(), None)
    rows = re.findall(r'<svg role="group" aria-label="([^"]*)">(.*?)</svg></div>', report, re.S)
    lanes = [len(BAR.findall(bars)) for label, bars in rows if label == "P"]
    assert (lanes, rows[-1][0]) == ([1, 1, 1, 1, 1, 3], "Swift Post")
    text = " ".join(re.sub("<[^>]+>", " ", report).split())
    assert "S It offers no machine hours 800.00" in text
    assert "Revenue Swift Post 1 12.00" in text


@pytest.mark.parametrize("is_hired", [False, True])
@pytest.mark.parametrize(
    ("dock", "words"),
    [
        (None, "Mon 14 Jan 07:00"),
        (week(end="18:00"), "Loaded by Fri 11 Jan 18:00 , there by Mon 14 Jan 08:00"),
    ],
)
def test_only_the_drive_is_drawn_of_a_trip_over_a_closed_weekend(
    api, service, dock, words, is_hired
):
    set_clock(service, -1)
    shop = {"id": "S", "trucks": 0} if is_hired else supplier()
    van = {"id": "van", "speed_kmh": 60, "price_per_km": 5}
    work = [offer()], [order(hours=1, ready=at(4 * 24 + 16))], [shop | {"dock": dock}]
    api.post("/imports", market(*work, customers=[{"id": "C", "dock": week()}], carriers=[van]))
    api.book(id="first", start=at(0))
    operator = browser_of(api)
    for path in ("jobs/first", "orders/B", "schedule/trips"):
        assert words in operator.open(f"/console/{path}"), path
    for path in ("jobs/first", "orders/B", "schedule"):
        operator.open(f"/console/{path}?zoom=week&from=2097-01-11")
        bars = BAR.findall(operator.html)
        drives = [(x, width) for x, width, style, _ in bars if style in ("out", "carried")]
        assert drives == [("47.02", "0.6")], path
