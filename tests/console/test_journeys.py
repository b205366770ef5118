"""Each role's journey, in Chromium, against a real server."""

import json
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from app.cli.demo import example_from
from benchmarks.markets import Shape, generate
from tests.console.actions import MARKUP, download, fill, follow, go, press, sign_in, upload
from tests.support.api import OPERATOR_KEY
from tests.support.problems import START, at, market, network, offer, order, routed, supplier
from tests.support.processes import MILLPOOL, millpool
from tests.support.servers import wait_for
from tests.support.sheets import opened, table_in


@pytest.fixture
def server(deploy):
    return deploy().serve()


def test_the_operator_goes_from_an_empty_pool_to_an_accepted_plan(page, look, server):
    sign_in(page, server, "mp_wrong")
    expect(page.get_by_role("alert")).to_contain_text("unknown")
    look("sign-in")
    sign_in(page, server, OPERATOR_KEY)
    for name in ("To do", "Plans", "Orders", "Machines", "Schedule", "Upload", "Parties"):
        go(page, name)
        look(f"operator-empty-{name}")
    truck = {"truck_capacity": 8, "freight_per_km": 4.5, "speed_kmh": 60, "holding_per_hour": 1}
    fill(page, "Add the shop", id="east", name=MARKUP, time_zone="Mars", **truck)
    expect(page.get_by_role("alert")).to_contain_text("IANA")
    look("operator-refused-form")
    fill(page, "Add the shop", time_zone="Asia/Shanghai")
    fill(page, "Add the customer", id="west")
    fill(page, "Set the distance", supplier="east", customer="west", km=120)
    press(page, f"Make a key {MARKUP}")
    shop = type(server.api)(server.api.http, page.locator("#new-key").inner_text())
    assert shop.items("/suppliers")[0]["name"] == MARKUP
    look("operator-parties")
    press(page, "Revoke")
    shop.get("/suppliers", status=401)

    go(page, "Upload")
    upload(page, "orders.csv", b"customer,type,hours,volume,due\nwest,x,ten,1,03/04/2037")
    expect(page.get_by_role("alert")).to_contain_text("row 2, column hours")
    look("operator-refused-upload")
    go(page, "Upload")
    upload(page, "mine.xlsx", download(page, "Excel workbook"))
    look("operator-uploaded")
    server.api.post("/orders", order("big", "northgate", hours=900, reference=MARKUP))
    go(page, "To do")
    expect(page.get_by_role("row", name="720%")).to_contain_text("turning")
    look("operator-market")

    go(page, "Plans")
    press(page, "Start the job")
    expect(page.get_by_role("row", name="not enough capacity")).to_contain_text(MARKUP)
    assert page.locator(".gantt .closed").count() == 1
    look("operator-plan")
    go(page, "Plans")
    page.get_by_text("Rules").first.click()
    fill(page, "Start the job", time_limit_seconds=0.5, max_suppliers=1)
    expect(page.locator("#standing")).to_be_visible()
    go(page, "Plans")
    look("operator-plans")
    press(page, "Compare")
    expect(page.get_by_role("row", name="Orders placed")).to_be_visible()
    look("operator-compare")
    page.get_by_role("row", name="Plan").first.get_by_role("link").first.click()
    assert len(table_in(opened(download(page, "Excel")), "Orders")) == 3
    press(page, "Accept and book")
    expect(page.get_by_role("status")).to_have_text("The plan is booked.")
    assert len(server.api.items("/orders", status="allocated")) == 3
    for name in ("Orders", "Machines", "Schedule"):
        go(page, name)
        look(f"operator-{name}")

    larger = generate(Shape(10, 4, 40), 1, START)
    server.api.post("/imports", json.loads(larger.model_dump_json()))
    go(page, "Plans")
    fill(page, "Start the job", time_limit_seconds=600, start="2097-01-07T00:00")
    expect(page.locator("#placed")).to_contain_text("40 of 41 orders placed")
    expect(page.locator("#best")).not_to_have_text(page.locator("#best").inner_text())
    look("operator-watching")
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("ended: stopped")).to_be_visible()
    press(page, "Sign out")
    page.goto(server.address)
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()


def test_a_supplier_posts_requotes_declines_and_marks_deliveries(page, look, server):
    api = server.api
    orders = [order(name, volume=10, due="2098-01-01T00:00:00Z") for name in ("first", "second")]
    suppliers = [supplier(time_zone="Asia/Shanghai"), supplier("rival")]
    api.post("/imports", market([offer("secret", "rival", price_per_hour=987)], orders, suppliers))
    sign_in(page, server, api.for_party("supplier", "S").key)
    expect(page.get_by_text("There is no work here")).to_be_visible()
    look("supplier-empty-schedule")
    for name in ("Schedule", "Requests", "My shop", "Machines"):
        go(page, name)
        look(f"supplier-empty-{name}")
    follow(page, "Post a machine")
    for day in ("Mon", "Tue", "Wed", "Thu", "Fri"):
        page.get_by_label(day, exact=True).first.check()
    terms = {"resource_type": "Turning", "free_hours": 50, "price_per_hour": 90}
    shift = {"shifts.0.start": "08:00", "shifts.0.end": "17:00"}
    fill(page, "Post the offer", reference=MARKUP, **terms, **shift)
    expect(page.get_by_text("Mon\u2013Fri 08:00\u201317:00")).to_be_visible()
    fill(page, "Re-quote", price_per_hour=85.125)
    assert api.items("/offers", supplier="S")[0]["price_per_hour"] == "85.125"
    look("supplier-capacity")
    assert "secret" not in page.content()
    api.book()
    go(page, "Schedule")
    look("supplier-schedule")
    follow(page, "Lots")
    page.get_by_label("More second").first.click()
    press(page, "Decline the order second")
    assert api.get("/orders/second")["excluded_suppliers"] == ["S"]
    follow(page, "Trips")
    for _ in api.items("/deliveries"):
        press(page, "Mark dispatched")
        press(page, "It is made: mark the trip")
        press(page, "Mark delivered")
    assert api.get("/orders/first")["status"] == "delivered"
    assert download(page, "CSV").count(b"delivered") == len(api.items("/lots"))


def test_a_customer_estimates_orders_follows_and_cancels(page, look, server):
    api = server.api
    api.post(
        "/imports",
        market(
            orders=[order("secret", "rival", hours=1)], customers=[{"id": "C"}, {"id": "rival"}]
        ),
    )
    api.ask("PUT", "/distances", {"supplier": "S", "customer": "C", "km": 60})
    sign_in(page, server, api.for_party("customer", "C").key)
    expect(page.get_by_text("There are no orders here")).to_be_visible()
    look("customer-empty")
    go(page, "New order")
    due = f"{datetime.now(UTC) + timedelta(days=30):%Y-%m-%d}"
    fill(page, "Get an estimate", resource_type="turning", hours=500, volume=2, due=due)
    expect(page.get_by_role("status")).to_contain_text("It does not fit")
    fill(page, "Get an estimate", hours=10, reference=MARKUP)
    expect(page.get_by_role("status")).to_contain_text("About 1,060.00")
    look("customer-estimate")
    press(page, "Place the order")
    expect(page.get_by_role("heading", level=1)).to_contain_text(f"{MARKUP} open")
    look("customer-open-order")
    api.book()
    go(page, "Orders")
    assert "secret" not in page.content()
    look("customer-orders")
    page.get_by_role("link", name=MARKUP).click()
    expect(page.locator(".leg").first).to_contain_text("100%")
    look("customer-booked-order")
    press(page, "Cancel the order")
    assert api.items("/orders", customer="C")[0]["status"] == "cancelled"


def test_a_plan_of_a_thousand_orders_is_shown_in_parts_and_filtered(page, look, server):
    problem = generate(Shape(100, 10, 1_000, 20, has_shifts=True), 1, START)
    server.api.post("/imports", json.loads(problem.model_dump_json()))
    job = server.api.allocate(start=START.isoformat())
    sign_in(page, server, OPERATOR_KEY)
    expect(page.get_by_role("heading", name="To do")).to_be_visible()
    page.goto(f"{server.address}/console/jobs/{job}")
    machines = page.locator(".lanes .lane").filter(has_not_text="Truck")
    assert (machines.count(), page.locator("#split tbody tr").count()) == (40, 30)
    look("large-plan")
    page.locator("#split").get_by_role("link", name="Next").click()
    expect(page.locator("#split tbody tr").first).to_contain_text("B31")
    page.get_by_role("textbox", name="Order").fill("500")
    press(page, "Filter")
    expect(page.locator("#split tbody tr")).to_have_count(1)
    look("large-plan-filtered")


def test_two_shops_see_what_to_make_and_hand_a_part_on(page, look, server):
    labels = {"reference": "PO-9", "part": MARKUP, "notes": f"Rev. C\n{MARKUP}", "quantity": 20}
    shops = [supplier("S"), supplier("T", address="3 Furnace Road")]
    server.api.post("/imports", network(orders=[routed(**labels)], suppliers=shops))
    server.api.book(start=at(0))
    for name, *buttons in (("S", "Mark dispatched", "It is made"), ("T", "Mark delivered")):
        sign_in(page, server, server.api.for_party("supplier", name).key)
        follow(page, "Next: ")
        expect(page.get_by_text(f"20 \u00d7 {MARKUP}").first).to_be_visible()
        expect(page.locator("#trips")).to_contain_text(
            "3 Furnace Road" if name == "S" else "From S"
        )
        look(f"schedule-{name}")
        for button in buttons:
            press(page, button)
        press(page, "Sign out")
    assert [trip["status"] for trip in server.api.items("/transfers")] == ["delivered"]
    sign_in(page, server, server.api.for_party("customer", "C").key)
    page.get_by_role("link", name="PO-9").click()
    expect(page.get_by_role("heading", name="hardening")).to_be_visible()
    look("order-with-steps")


def test_the_demos_link_opens_its_plan(page, look, deploy):
    demo = deploy().start([MILLPOOL, "demo", "--port", "0"])
    wait_for(lambda: "Serving until" in demo.output(), "the demo")
    page.goto(demo.output().partition("See the plan:")[2].split()[0])
    expect(page.get_by_text("12 of 12 orders")).to_be_visible()
    look("demo-plan")
    page.goto(demo.output().partition("The shops':")[2].split()[0])
    expect(page.get_by_text("heat treatment Forge Heat Treatment").first).to_be_visible()
    expect(page.locator(".bar.transfer").first).to_be_visible()
    look("demo-shops")
    assert demo.end(15) == 0


def test_a_report_is_one_file_that_asks_for_nothing(page, look, tmp_path):
    case = example_from("paper", START)
    case["orders"][0]["reference"] = MARKUP
    (tmp_path / "case.json").write_text(json.dumps(case))
    millpool("solve", "case.json", "--max-iterations", 5, "--report", "plan.html", cwd=tmp_path)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((tmp_path / "plan.html").as_uri())
    look("report")
    page.get_by_role("searchbox").fill("po-7")
    expect(page.locator("#split tbody tr:visible")).to_have_count(1)
    page.locator("[data-order]").first.click()
    assert 0 < page.locator(".faint").count() < page.locator("[data-order]").count()
    assert asked == [(tmp_path / "plan.html").as_uri()]
