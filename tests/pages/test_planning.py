import re

import pytest

from app.console.pages import plans
from tests.support.browsers import browser_of
from tests.support.lathes import book_the_lathe, down, set_clock
from tests.support.problems import at, market, offer, order


@pytest.fixture
def operator(api, service):
    set_clock(service, -2)
    return browser_of(api)


def test_the_list_holds_what_needs_the_operator_until_it_is_done(api, service, operator):
    api.post("/imports", market(orders=[order(), order("huge", hours=900)]))
    assert "New orders 2" in operator.open("/")
    operator.press("Plan the open orders")
    assert "No worker" not in operator.open("/")
    set_clock(service, -1.9)
    assert "No worker takes jobs" in operator.open("/")
    (waiting,) = api.items("/allocations")
    api.post(f"/allocations/{waiting['id']}/cancel")
    first, _ = api.allocate(start=at(0)), api.allocate(start=at(0))
    assert "Plans to accept 2" in operator.open("/")
    api.post(f"/allocations/{first}/accept")
    page = operator.open("/")
    assert re.findall(r"Plans to accept|New orders|Unplaced orders 1", page) == [
        "Unplaced orders 1"
    ]
    assert "huge" in operator.open("/console/orders?status=unplaced")
    api.delete("/orders/huge")
    assert "Nothing needs you now" in operator.open("/")


@pytest.mark.parametrize("most_lots", [400, 0])
def test_a_stale_plan_says_so_and_books_what_holds(api, operator, monkeypatch, most_lots):
    monkeypatch.setattr(plans, "_MOST_LOTS_CHECKED_AT_ONCE", most_lots)
    offers = [offer(), offer("M", resource_type="milling")]
    api.post("/imports", market(offers, [order(), order("milled", resource_type="milling")]))
    api.allocate(id="job", start=at(0))
    assert "still holds against" in operator.open("/console/jobs/job")
    api.patch("/offers/M", {"price_per_hour": 101})
    assert "Nothing was booked" in operator.press("Accept and book")
    assert "1 order no longer holds" in operator.http.get("/console/jobs/job/standing").text
    page = operator.press("Book the 1 order that holds")
    assert "milled : the offer 'M' has changed its terms, and is dearer" in page
    assert [own["status"] for own in api.items("/orders")] == ["allocated", "open"]


def test_a_plan_whose_start_has_passed_is_made_again_with_its_settings(api, service, operator):
    api.post("/imports", market())
    api.allocate(id="old", start=at(0), seed=7, rules={"late_days": 3}, replan=True, freeze_hours=2)
    set_clock(service, 2)
    assert "has passed" in operator.open("/console/jobs/old")
    operator.press("Plan again")
    job = api.items("/allocations")[-1]
    assert (job["start"], job["options"]["seed"]) == (at(3), 7)
    frozen = api.get(f"/allocations/{job['id']}/problem")
    assert (frozen["rules"]["late_days"], frozen["booked"]["freeze_hours"]) == (3, 2)


def test_a_replan_that_cannot_help_says_so_and_leaves_open_orders_out(api, operator):
    book_the_lathe(api, rival=False)
    api.post("/orders", order("waiting"))
    down(api, 10, 100)
    operator.open("/")
    operator.press("Replan B")
    api.run_job(api.items("/allocations")[-1]["id"])
    assert "B still arrives late, on Sat 12 Jan 10:00" in operator.open(operator.url)
    operator.press("Accept and book")
    assert api.get("/orders/waiting")["status"] == "open"


def test_the_timetable_is_set_kept_and_stopped(api, operator):
    operator.open("/console/jobs")
    page = operator.press("Save the timetable", times="6:00 14:30", accept="on", late_days=1)
    assert "The next round is on Mon 7 Jan 06:00 , and books its own plan" in page
    before = api.get("/timetable")
    assert (before["times"], len(before["days"])) == (["06:00", "14:30"], 5)
    operator.press("Save the timetable")
    assert api.get("/timetable") == before
    assert "Times of day: " in operator.press("Save the timetable", times="noon")
    operator.press("Stop the rounds")
    assert api.get("/timetable")["times"] == []


@pytest.mark.parametrize(("role", "party"), [("supplier", "S"), ("customer", "C")])
def test_the_operator_changes_a_partys_details(api, operator, role, party):
    api.post("/imports", market())
    assert ("Freight per km" in operator.open(f"/console/parties/{role}/{party}")) == (
        role == "supplier"
    )
    operator.press("Save the details", address="1 Quay Road")
    assert api.get(f"/{role}s/{party}")["address"] == "1 Quay Road"


def test_a_replan_names_an_order_that_only_regains_its_booked_times(api, operator):
    orders = [order(hours=20, due=at(22)), order("next", "D", ready=at(20), due=at(32))]
    api.post("/imports", market([offer(), offer("G", "T", price_per_hour=200)], orders))
    api.book(start=at(0))
    down(api, 0, 20)
    assert len(api.items("/orders", at_risk=True)) == 2
    api.allocate(id="repair", start=at(0), replan=True)
    assert "no longer at risk: next" in operator.open("/console/jobs/repair")
