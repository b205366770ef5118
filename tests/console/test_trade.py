"""A plater with no truck, from its rate card to a tracking number, in Chromium."""

from datetime import timedelta

from playwright.sync_api import expect

from tests.console.actions import fill, follow, go, press, sign_in
from tests.support.api import OPERATOR_KEY
from tests.support.problems import START


def test_a_plater_with_no_truck_quotes_and_sends_a_parcel(page, look, clocked):
    api = clocked.api
    clocked.set_clock(START)
    api.post("/customers", {"id": "pumps", "name": "Harbour Pumps"})
    sign_in(page, clocked, OPERATOR_KEY)
    go(page, "Parties")
    fill(page, "Add the shop", name="Tern Plating", address="17 Tannery Row")
    look("trade-parties")
    follow(page, "Add a carrier")
    fill(page, "Add the carrier", name="Swift Post", transit_days=1, base_charge=12)
    look("trade-carriers")
    follow(page, "Swift Post")
    look("trade-carrier")
    plater = api.for_party("supplier", api.items("/suppliers")[0]["id"]).key
    customer = api.for_party("customer", "pumps").key

    sign_in(page, clocked, plater)
    follow(page, "Post a service")
    look("trade-rate-card")
    card = {"price_per_kg": 4.2, "minimum_charge": 85, "turnaround_days": 3}
    fill(page, "Post the offer", resource_type="zinc plating", **card)
    look("trade-offers")

    sign_in(page, clocked, customer)
    go(page, "New order")
    page.get_by_text("Notes, spares, quotes and more").click()
    page.get_by_label("Invite shops to quote").check()
    work = {"resource_type": "zinc plating", "step_notes": "8 microns", "due": "2097-01-18"}
    fill(page, "Place the order", reference="PO-9", part="Nut", weight_kg=25, **work)

    sign_in(page, clocked, plater)
    go(page, "Requests")
    page.get_by_label("Price").fill("80")
    expect(page.get_by_role("status")).to_contain_text("You would be paid 85.00 in all")
    look("trade-quote")
    press(page, "Quote")
    api.book()
    clocked.set_clock(START + timedelta(days=3, hours=9))
    sign_in(page, clocked, plater)
    expect(page.locator("#trips")).to_contain_text("Pickup Thu 10 Jan 16:00")
    look("trade-today")
    fill(page, "Mark dispatched", tracking="1Z999")

    sign_in(page, clocked, customer)
    follow(page, "PO-9")
    expect(page.locator("#lots")).to_contain_text("Tracking number 1Z999")
    expect(page.locator(".figures")).to_contain_text("97.00")
    look("trade-order")
