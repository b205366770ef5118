"""A week of a network of shops, in Chromium, on a clock that the test moves."""

import re
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from app.cli.demo import example_from
from tests.console.actions import enter, fill, follow, go, press, sign_in, tab_to
from tests.support.api import OPERATOR_KEY
from tests.support.problems import START, at

CHINESE = "zh-CN"
MILL = {"resource_type": "milling", "price_per_hour": 140}
PAGES = {
    "operator": [
        *("", "jobs", "jobs/monday", "jobs/stale", "compare?first=other&second=monday", "orders"),
        *("orders/plating", "schedule", "schedule?zoom=day", "schedule?pick=po-4101", "offers"),
        *("parties", "search?search=al", "upload"),
    ],
    "alder": [
        *("today", "schedule/lots", "schedule/trips", "offers", "offers/idle", "new-offer"),
        *("requests", "parties/supplier/alder"),
    ],
    "pumps": [
        "orders",
        "orders/po-4101",
        "orders/po-4101/edit",
        "new-order",
        "parties/customer/pumps",
    ],
}


@pytest.fixture
def week(clocked, page):
    """The example's four shops and two customers. The week begins on Monday 7 January, at 04:00."""
    case = example_from("shops", START, timedelta(weeks=1))
    api, orders, quotes = clocked.api, case.pop("orders"), case.pop("quotes")
    clocked.set_clock(START + timedelta(hours=4))
    api.post("/imports", case)
    keys = {"operator": OPERATOR_KEY, "pumps": api.for_party("customer", "pumps").key}
    keys |= {s["id"]: api.for_party("supplier", s["id"]).key for s in case["suppliers"]}

    def be(party, at=None):
        if at is not None:
            clocked.set_clock(datetime.fromisoformat(at) if isinstance(at, str) else at)
        sign_in(page, clocked, keys[party])

    def run_the_job():
        (job,) = api.items("/allocations", status="queued")
        api.run_job(job["id"])
        expect(page.locator("#standing")).to_be_visible()

    others = {"orders": orders, "quotes": quotes}
    return SimpleNamespace(api=api, be=be, run_the_job=run_the_job, others=others, server=clocked)


def test_an_order_is_planned_broken_down_repaired_and_delivered(page, look, week):
    api = week.api
    # Monday. The customer orders, by keyboard alone, with the estimate in view.
    week.be("pumps")
    enter(page, "New order")
    typed = {"Part": "Rotor", "Your reference": "PO-77", "Pieces": "120", "Volume": "2"}
    for label, text in typed.items():
        tab_to(page, label)
        page.keyboard.type(text)
    page.locator("[name=due]").fill("2097-01-11")  # The order in which it is typed varies.
    for process, minutes in (("turning", "10"), ("grinding", "2")):
        tab_to(page, "Process")
        page.keyboard.type(process)
        tab_to(page, "Minutes per piece")
        page.keyboard.type(minutes)
    expect(page.locator("#estimate")).to_contain_text("About")
    look("week-order-form")
    enter(page, "Place the order")
    expect(page.get_by_role("heading", level=1)).to_contain_text("PO-77 open")
    look("week-order-open")
    (order,) = api.items("/orders")

    # The operator is told of it, plans it and books it.
    week.be("operator")
    expect(page.locator("#new")).to_contain_text("120 \u00d7 Rotor")
    assert page.title().startswith("(1) To do")
    enter(page, "Plan the open orders")
    week.run_the_job()
    go(page, "To do")
    look("week-to-do-plan")
    follow(page, "Review")
    enter(page, "Accept and book")
    go(page, "To do")
    expect(page.get_by_text("Nothing needs you now")).to_be_visible()
    booked = api.get(f"/orders/{order['id']}")

    # The lathe runs from 06:00. At 14:00 its shop reports 40 pieces, and then it breaks.
    week.be("alder", START + timedelta(hours=14))
    lathe = page.get_by_role("region", name="LATHE")
    for text in ("120 \u00d7 Rotor", "Step 1, turning", "Raw material", "Larch Grinding"):
        expect(lathe).to_contain_text(text)
    look("week-today")
    tab_to(page, "More PO-77")
    page.keyboard.press("Enter")
    tab_to(page, "Pieces made")
    page.keyboard.type("40")
    enter(page, "Report")
    expect(lathe).to_contain_text("40 of 120 made")
    enter(page, "Broke down LATHE")
    expect(lathe.locator(".outage")).to_contain_text("Tue 8 Jan 14:00")
    page.get_by_label("Change LATHE").click()
    fill(page, "Save", end="2097-01-21T06:00")
    look("week-today-down")

    # The customer and the operator both see the alert, and one click shows the repair.
    week.be("pumps")
    follow(page, "1 order is at risk")
    follow(page, "PO-77")
    expect(page.locator("#history")).to_contain_text("outage has changed")
    look("week-order-at-risk")
    week.be("operator")
    expect(page.locator("#at-risk")).to_contain_text("days late")
    look("week-to-do-at-risk")
    enter(page, "Replan PO-77")
    week.run_the_job()
    expect(page.locator("#verdict")).to_contain_text("PO-77 arrives in time")
    for text in ("Alder Turning gives up 80 pieces", "Birch Precision takes on 80 pieces"):
        expect(page.locator("#changed")).to_contain_text(text)
    assert api.get(f"/orders/{order['id']}")["at_risk"], "Nothing changes before it is accepted."
    look("week-replan")
    enter(page, "Accept and book")
    go(page, "To do")
    expect(page.get_by_text("Nothing needs you now")).to_be_visible()

    # Birch is asked before it sends what is not made. Then each truck leaves and arrives.
    week.be("birch", START + timedelta(hours=17))
    press(page, "Mark dispatched")
    expect(page.get_by_role("heading", level=1)).to_have_text("Not all of it is made yet")
    look("week-question")
    follow(page, "No, go back")
    trips = sorted(api.items("/transfers") + api.items("/deliveries"), key=lambda t: t["departure"])
    assert {trip["status"] for trip in trips} == {"booked"}
    marks = [(t["departure"], "Mark dispatched", t) for t in trips]
    marks += [(t["arrival"], "Mark delivered", t) for t in trips]
    for moment, mark, trip in sorted(marks, key=lambda own: own[0]):
        week.be(trip["supplier"], moment)
        with page.expect_navigation():
            page.locator(f"[id='trip-{trip['id']}']").get_by_role("button", name=mark).click()
        expect(page.get_by_role("status")).to_have_text("The trip is marked.")

    week.be("pumps")
    follow(page, "PO-77")
    done = api.get(f"/orders/{order['id']}")
    assert done["status"] == "delivered"
    assert done["delivered_at"] <= done["due"]
    before, after = (f"{float(o['placement']['cost']['total']):,.2f}" for o in (booked, done))
    repair = page.locator("#history li", has_text="Birch Precision takes on 80 pieces")
    expect(repair).to_contain_text(f"Price: {before} \u2192 {after}")
    expect(repair).to_contain_text("less late")
    look("week-order-delivered")


def busy_tuesday(week):
    """All the example's orders, and one that no shop can make. Then the lathe breaks."""
    api = week.api
    week.api.post("/imports", week.others)
    order = {"customer": "pumps", "volume": 1, "due": "2097-01-25T12:00:00Z", "quantity": 10}
    api.post("/orders", order | {"id": "plating", "resource_type": "plating", "hours": 4})
    api.allocate(id="other", rules={"max_suppliers": 1}, orders=["po-4101", "po-4103"])
    api.book(id="monday", max_iterations=200)
    asked = {"id": "cover", "part": "Cover", "resource_type": "turning", "invite_quotes": True}
    api.post("/orders", order | asked | {"hours": 5})
    api.post(
        "/offers", {"id": "idle", "supplier": "alder", "reference": "MILL", "hours": 40} | MILL
    )
    api.book(id="later", orders=["plating"])
    api.allocate(id="stale", orders=["cover"])
    api.patch("/orders/cover", {"hours": 6})
    week.server.set_clock(START + timedelta(hours=33))
    api.post("/offers/alder-lathe/outages", {"start": at(32), "end": at(250)})


@pytest.mark.parametrize("locale", ["en-GB", CHINESE])
def test_every_page_of_a_busy_day_fits_and_is_accessible(page, look, week, locale):
    busy_tuesday(week)
    for party, paths in PAGES.items():
        week.be(party)
        for path in paths:
            assert page.goto(f"{week.server.address}/{path and 'console/'}{path}").ok
            assert page.locator("html").get_attribute("lang") == {CHINESE: "zh-Hans"}.get(
                locale, "en"
            )
            look(f"{locale}-{party}-{re.sub(r'[^a-z0-9]+', '-', path)}")
