"""A planner's own files, in Chromium, on a server whose clock stands still."""

import os
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.console.actions import MARKUP, fill, go, press, sign_in, upload
from tests.support.api import OPERATOR_KEY
from tests.support.planners import UNSAID, planners_workbook, sheets
from tests.support.problems import market, offer
from tests.support.sheets import opened, table_in, workbook

CHICAGO = ZoneInfo("America/Chicago")
# PLANNER_WORKBOOK may name another file with the same sheets, for the same week.
OTHER = [Path(path) for path in [os.environ.get("PLANNER_WORKBOOK")] if path]


@pytest.fixture
def server(clocked):
    clocked.set_clock(datetime(2026, 12, 21, 11, tzinfo=UTC))
    return clocked


def sheet(page, name):
    return page.get_by_role("region", name=name, exact=True)


def answer(page, name, **values):
    for field, value in values.items():
        if (box := sheet(page, name).locator(f"[name$='.value.{field}']")).is_hidden():
            sheet(page, name).get_by_text("Other values for all rows").click()
        box.fill(str(value))


def moment(text):
    return datetime.fromisoformat(text).astimezone(CHICAGO)


@pytest.mark.parametrize("source", [None, *OTHER])
def test_a_planners_workbook_becomes_an_accepted_plan_in_one_sitting(page, look, server, source):
    content, api = source.read_bytes() if source else planners_workbook(), server.api
    sign_in(page, server, OPERATOR_KEY)
    go(page, "Upload")
    upload(page, "week.xlsx", content)
    expect(page.get_by_role("alert")).to_contain_text("Shops: Choose a column")
    expect(sheet(page, "Open orders")).to_contain_text("Overdue")
    assert api.items("/suppliers") == []
    look("mapping-asked")
    for name in ("Shops", "Machines", "Open orders"):
        answer(page, name, **UNSAID[name])
    expect(sheet(page, "Customers").get_by_label("Time zone")).to_have_value("America/Chicago")
    page.get_by_label("Distance between shops").fill("40 mi")
    press(page, "Check")
    expect(sheet(page, "Preview")).to_contain_text("The check passed")
    expect(sheet(page, "Orders as they will be stored")).to_contain_text("23:59 CST")
    assert api.items("/suppliers") == []
    look("mapping-checked")
    press(page, "Import")
    expect(page.get_by_role("status")).to_contain_text("Customers, column Terms")
    assert {machine["setup_charge"] for machine in api.items("/offers")} == {"75.00"}
    look("mapping-stored")

    go(page, "Plans")
    fill(page, "Start the job", time_limit_seconds=3)
    api.run_job(api.items("/allocations")[0]["id"])
    expect(page.get_by_role("button", name="Accept and book")).to_be_visible()
    press(page, "Accept and book")
    expect(page.get_by_role("status")).to_have_text("The plan is booked.")
    assert_booked_as_written(api, opened(content))

    go(page, "Upload")
    upload(page, "next week.xlsx", content)
    expect(page.get_by_role("row", name="Orders 0 0 20")).to_be_visible()


def assert_booked_as_written(api, book):
    rows, shops = table_in(book, "Open orders"), table_in(book, "Shops")
    certified = {shop["Shop"] for shop in shops if "AS9100" in (shop["Certifications"] or "")}
    orders = {order["reference"]: order for order in api.items("/orders", status="allocated")}
    assert (len(orders), sum(len(order["steps"]) for order in orders.values())) == (20, 27)
    lots, seen = api.items("/lots"), set()
    for row in rows:
        order = orders[row["PO #"]]
        own = [x for x in lots if (x["order"], x["step"]) == (order["id"], row["Op"] // 10)]
        hours = row["Qty (pcs)"] * row["Cycle time (min)"] / 60
        assert sum(lot["work_hours"] for lot in own) == pytest.approx(hours, abs=0.001)
        if row["Cert required"]:
            seen.add("certified")
            assert {lot["supplier"] for lot in own} <= certified
        if ready := row["Material available"]:
            seen.add("material")
            assert min(moment(lot["start"]) for lot in own) >= ready.replace(tzinfo=CHICAGO)
        arrival, due = moment(order["expected_arrival"]).date(), row["Due date"].date()
        is_overdue = str(due) < "2026-12-21"
        seen |= {"overdue"} if is_overdue else set()
        assert (arrival > due) == is_overdue, row
    assert seen == {"certified", "material", "overdue"}


def test_a_shops_new_details_need_no_option(page, server):
    sign_in(page, server, OPERATOR_KEY)
    go(page, "Upload")
    upload(page, "shops.xlsx", workbook(Shops=(rows := sheets()["Shops"])))
    answer(page, "Shops", **UNSAID["Shops"])
    press(page, "Import")
    rows[1][-1] = 3.218688
    upload(page, "shops.xlsx", workbook(Shops=rows))
    expect(page.get_by_role("status")).to_contain_text("'Alder' changes its freight_per_km")
    assert server.api.get("/suppliers/Alder")["freight_per_km"] == "2.00"
    press(page, "Forget it")
    assert server.api.get("/mapping")["sheets"] == []


def test_a_customer_maps_a_sheet_in_which_nothing_is_known(page, look, server):
    server.api.post("/imports", market([offer()], []))
    customer = server.api.for_party("customer", "C")
    text = f"Zlecenie;{MARKUP};Czas;Na kiedy;Stan\nZ-1;turning;90;2037-02-20;w toku\n"
    text += "Z-2;turning;30;2037-02-21;anulowane\n"
    sign_in(page, server, customer.key)
    go(page, "Upload")
    upload(page, "51.csv", text.encode())
    expect(page.get_by_role("alert")).to_contain_text("Choose what it lists")
    look("mapping-unknown")
    page.get_by_label("It lists").select_option("orders")
    press(page, "Check")
    fields = ("reference", "resource_type", "hours", "due", "status")
    for heading, field in zip(text.partition("\n")[0].split(";"), fields, strict=True):
        page.get_by_label(f"Field of {heading}").select_option(field)
    page.get_by_label("Unit of Czas").select_option("min")
    answer(page, "51.csv", volume=2)
    press(page, "Import")
    page.get_by_label("Read “w toku” as").fill("open")
    page.get_by_label("Read “anulowane” as").fill("cancelled")
    look("mapping-words")
    press(page, "Import")
    upload(page, "52.csv", text.replace("Z-1", "Z-3").encode())
    expect(page.get_by_role("status")).to_contain_text("The saved mapping was used")
    stored = [(o["reference"], o["hours"], o["volume"]) for o in customer.items("/orders")]
    assert stored == [("Z-1", 1.5, 2), ("Z-3", 1.5, 2)]
    assert server.api.get("/mapping")["sheets"] == []


def test_what_holds_for_one_file_alone_is_not_saved(page, server):
    server.api.post("/imports", market([offer()], []))
    text = b"PO,Process,Hours,Volume,Due\nA,turning,60,1,2037-02-20"
    sign_in(page, server, OPERATOR_KEY)
    go(page, "Upload")
    upload(page, "orders.csv", text)
    answer(page, "orders.csv", customer="C")
    page.get_by_label("Unit of Hours").select_option("min")
    page.get_by_label("Row of the headings").fill("1")
    press(page, "Import")
    assert server.api.items("/orders")[0]["hours"] == 1
    upload(page, "orders.csv", text)
    expect(page.locator("[name$='value.customer']")).to_have_value("")
    expect(page.get_by_label("Unit of Hours")).to_have_value("min")


def test_customers_that_no_sheet_lists_are_added_when_that_is_asked_for(page, server):
    book = {name: rows for name, rows in sheets().items() if name != "Customers"}
    sign_in(page, server, OPERATOR_KEY)
    go(page, "Upload")
    upload(page, "week.xlsx", workbook(**book))
    for name in ("Shops", "Machines", "Open orders"):
        answer(page, name, **UNSAID[name])
    page.get_by_label("Add the customers").check()
    press(page, "Import")
    zones = [customer["time_zone"] for customer in server.api.items("/customers")]
    assert (zones, len(server.api.items("/distances"))) == (["America/Chicago"] * 4, 20)
    assert server.api.get("/mapping")["add_customers"] is False
