"""What is left of an offer, and the sheet that a party sends every week."""

from app.services.pool.lookups.supply_and_demand import balances
from tests.support.api import faults
from tests.support.lathes import book_the_lathe, outlook, set_clock
from tests.support.problems import at, market, offer


def send(api, text, status=200):
    return api.post("/imports", content=text.encode(), status=status)


def test_free_hours_are_written_in_the_place_of_hours(api):
    book_the_lathe(api)
    assert api.get("/offers/F")["free_hours"] == 60
    assert api.patch("/offers/F", {"free_hours": 5})["hours"] == 45
    clash = api.patch("/offers/F", {"free_hours": 5, "hours": 9}, status=422)
    assert faults(clash) == {"free_hours": "contradiction"}
    new = {name: value for name, value in offer("new").items() if name != "hours"}
    assert api.post("/offers", new | {"free_hours": 7})["hours"] == 7


def test_next_weeks_idle_hours_are_for_sale_and_plain_hours_come_with_a_warning(api):
    book_the_lathe(api, lathe={"hours": 40, "reference": "L-1"})
    api.post("/deliveries/first.D1/deliver")
    shop = api.for_party("supplier", "S")
    notes = send(shop, "machine,type,hours,rate\nL-1,turning,40,100\n")["notes"]
    assert any("has 0 h free" in note and "free_hours" in note for note in notes)
    for heading in ("Idle hours", "Hours free", "Remaining hours", "剩余能力"):
        send(shop, f"machine,type,{heading},rate\nL-1,turning,40,100\n")
        assert (shop.get("/offers/F")["hours"], shop.get("/offers/F")["free_hours"]) == (80, 40)
    send(shop, "machine,type,Idle hours,rate\nL-1,turning,,100\n")
    assert shop.get("/offers/F")["free_hours"] == 40


def test_hours_whose_windows_have_passed_are_no_supply(api, service):
    api.post("/imports", market([offer(windows=[{"start": at(0), "end": at(30)}])], []))
    for now, hours in ((-5, [30]), (20, [10]), (30, [])):
        set_clock(service, now)
        with service.reading() as tx:
            assert [balance.supply for balance in balances(tx)] == hours


def test_a_weekly_sheet_gives_a_booked_order_a_new_date(api, service):
    book_the_lathe(api, reference="PO-1")
    set_clock(service, 5)
    customer, head = api.for_party("customer", "C"), "po,type,hours,volume,due\n"
    sheet = f"{head}PO-1,turning,40,1,{at(30)}\nPO-2,turning,5,1,{at(99)}\n"
    customer.post("/imports?dry_run=true", content=sheet.encode())
    assert (outlook(api), len(api.items("/history"))) == ((at(41), False), 2)
    assert send(customer, sheet)["orders"] == {"created": 1, "updated": 1, "unchanged": 0}
    assert outlook(api) == (at(41), True)
    assert send(customer, f"{head}PO-1,turning,9,1,{at(30)}\n", 409)["code"] == "work_started"
    api.post("/deliveries/first.D1/deliver")
    report = send(customer, f"{head}PO-1,turning,40,1,{at(50)}\n")
    assert "The order 'PO-1' is delivered, and stays as it is" in report["notes"]
