"""A week of a network of shops, in Chromium, on a clock that the test moves."""

import re
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.console.actions import enter, fill, follow, go, press, sign_in, tab_to
from tests.support.api import OPERATOR_KEY
from tests.support.busy_day import PAGES, busy_day, shops_example
from tests.support.lathes import book_two_steps, down, set_clock
from tests.support.problems import START


@pytest.fixture
def week(clocked, page):
    """The example's shops and two customers. The week begins on Monday 7 January, at 04:00."""
    case = shops_example() | {"orders": [], "quotes": []}
    api = clocked.api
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

    return SimpleNamespace(api=api, be=be, run_the_job=run_the_job)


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
    for text in ("120 \u00d7 Rotor", "Step 1 \u00b7 turning", "Raw material", "Larch Grinding"):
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


@pytest.mark.parametrize(("locale", "tag"), [("en-GB", "en"), ("zh-CN", "zh-Hans")])
def test_every_page_of_a_busy_day_fits_and_is_accessible(page, look, clocked, service, tag):
    busy_day(clocked.api, service)
    for (role, party), paths in PAGES.items():
        sign_in(page, clocked, clocked.api.for_party(role, party).key if role else OPERATOR_KEY)
        for path in paths:
            assert page.goto(clocked.address + path).ok
            assert page.locator("html").get_attribute("lang") == tag
            look(re.sub(r"[^a-z0-9]+", "-", f"{tag}-{role or 'operator'}{path}".lower()))


def test_an_open_page_shows_a_breakdown_by_itself_and_a_click_shows_the_path(
    page, clocked, service
):
    set_clock(service, -1)
    book_two_steps(clocked.api)
    page.clock.install()
    sign_in(page, clocked, OPERATOR_KEY)
    expect(page.get_by_text("Nothing needs you now")).to_be_visible()
    down(clocked.api, 1, 50)
    page.clock.fast_forward(31_000)
    expect(page.locator("#at-risk")).to_contain_text("days late")
    expect(page).to_have_title("(1) To do \u00b7 Millpool")
    go(page, "Schedule")
    page.locator("[data-order=B]").first.click()
    expect(page.locator("line.link")).to_have_count(3)
    enter(page, "Day")
    expect(page.locator(".axis")).to_contain_text("02:00")


def test_a_shops_day_prints_its_work_and_no_buttons(page, clocked, service):
    set_clock(service, -1)
    book_two_steps(clocked.api, part="Rotor")
    sign_in(page, clocked, clocked.api.for_party("supplier", "S").key)
    page.emulate_media(media="print")
    expect(page.get_by_text("Rotor").first).to_be_visible()
    expect(page.locator("button:visible, summary:visible, nav:visible")).to_have_count(0)


def test_on_a_phone_the_warning_about_an_order_is_in_view(page, look, week):
    week.be("pumps")
    go(page, "New order")
    page.set_viewport_size({"width": 390, "height": 700})
    fill(page, "Place the order", resource_type="turning", hours=5, volume=1, due="2096-12-01")
    expect(page.get_by_role("button", name="Place it anyway")).to_be_in_viewport()
    look("order-asking")
