import pytest

from tests.support.browsers import browser_of
from tests.support.lathes import (
    DELIVERY,
    LOT,
    book_the_lathe,
    book_two_steps,
    down,
    outlook,
    set_clock,
)
from tests.support.problems import at, market, network, offer, order, routed, supplier, week

TODAY, SHOP = "/console/today", "/console/parties/supplier/S"


@pytest.fixture
def shop(api, service):
    set_clock(service, -1)
    book_the_lathe(api, quantity=40)
    set_clock(service, 20)
    (browser := browser_of(api, "supplier", "S")).open(TODAY)
    return browser


@pytest.mark.parametrize(
    ("tap", "fields", "arrival", "undo"),
    [
        ("Broke down F", {}, 65, "Not down after all"),
        ("Broke down F", {}, 65, "Running again"),
        ("Report", {"done_pieces": 5}, 56, "Undo the report"),
        ("An hour late C", {}, 42, "Not late after all"),
        ("Give back the rest B", {}, None, "Take it on again"),
    ],
)
def test_one_tap_moves_the_forecast_and_one_takes_it_back(api, shop, tap, fields, arrival, undo):
    shop.press(tap, fields)
    assert (shop.url.path, outlook(api)[0]) == (TODAY, arrival and at(arrival))
    shop.press(undo)
    assert outlook(api)[0] == at(41)


def test_a_machine_that_runs_again_keeps_the_hours_that_it_lost(api, service, shop):
    shop.press("Broke down F")
    set_clock(service, 23)
    shop.press("Running again")
    assert outlook(api)[0] == at(44)


def test_sending_unfinished_work_asks_first_and_finished_work_does_not(api, shop):
    assert "Not all of it is made yet B 40 pieces" in shop.press("Mark dispatched")
    assert api.get(DELIVERY)["status"] == "booked"
    shop.press("It is made: mark the trip")
    assert api.get(DELIVERY)["status"] == "dispatched"
    shop.press("Not dispatched after all")
    shop.press("All made")
    assert "The trip is marked" in shop.press("Mark dispatched")
    shop.press("Mark delivered")
    assert api.get(LOT)["status"] == "delivered"


def test_the_day_is_the_shops_own_and_a_free_day_points_to_the_next_work(api, service):
    set_clock(service, -30)
    shops = [supplier(time_zone="Asia/Shanghai", name="East"), supplier("T", name="West")]
    api.post("/imports", network(orders=[routed(ready=at(17), part="Rotor")], suppliers=shops))
    api.book(start=at(0))
    page = browser_of(api, "supplier", "S").open(TODAY)
    assert ("Rotor" in page, "Next: Tue 8 Jan 01:00" in page) == (False, True)
    set_clock(service, 1)
    assert "Tomorrow Tue 8 Jan 01:00 \u2013 11:00" in browser_of(api, "supplier", "S").open(TODAY)
    assert "From East" in browser_of(api, "supplier", "T").open(TODAY)


def test_a_receiver_sees_what_comes_and_marks_it_once_it_is_due(api, service):
    set_clock(service, -1)
    book_two_steps(api, part="Rotor")
    shop = browser_of(api, "supplier", "T")
    assert "Mark delivered" not in shop.open(TODAY)
    set_clock(service, 10.5)
    assert "From S Truck 1 \u00b7 load 1 B Rotor" in shop.open(TODAY)
    assert "The trip is marked" in shop.press("Mark delivered")


def test_a_form_cannot_send_its_user_to_another_site(shop):
    for back in ("//evil.example", "https://evil.example/", "/\\evil.example", "/console/\r\nx: y"):
        answer = shop.post(
            "/console/lots/first.L1/progress", done_pieces="1", back=back, nonce=back
        )
        assert answer.headers["Location"] == "/?done=reported"


def test_a_shops_week_reaches_the_machines_that_follow_it_and_holidays_reach_all(api, service):
    set_clock(service, 0)
    offers = [offer(name, shifts=week()) for name in "AB"] + [offer("furnace")]
    api.post("/imports", market(offers))
    (shop := browser_of(api, "supplier", "S")).open(SHOP)
    holiday = {"shifts.closed_from": "2097-05-01", "shifts.closed_to": "2097-05-02"}
    shop.press("Save the shifts", holiday | {"shifts.0.end": "18:00", "shifts.0.fri": None})
    shop.press("Save the shifts", {"shifts.open.2097-05-02": "on"})
    shop.open("/console/new-offer")
    shop.press("Post the offer", resource_type="sawing", free_hours=5, price_per_hour=9)
    weeks = [own["shifts"] for own in api.items("/offers")]
    assert [(len(s["weekly"][0]["days"]), s["weekly"][0]["end"]) for s in weeks] == [
        *[(4, "18:00")] * 2,
        (7, "24:00"),
        (4, "18:00"),
    ]
    assert {tuple(own["closed"]) for own in weeks} == {("2097-05-01",)}
    shop.open(SHOP)
    assert "A shift needs its days" in shop.press("Save the shifts", {"shifts.1.start": "08:00"})


@pytest.mark.parametrize("hour", [-1, 1])
@pytest.mark.parametrize(("page", "end"), [(SHOP, 49), ("/console/offers/F", 41)])
def test_a_holiday_over_booked_work_asks_and_then_pushes_the_work(api, service, page, end, hour):
    """A shop's holiday also books its truck again, for the day after, and that booking stays."""
    set_clock(service, -1)
    book_the_lathe(api)
    set_clock(service, hour)
    (shop := browser_of(api, "supplier", "S")).open(page)
    asked = shop.press("Save the shifts", {"shifts.closed_from": "2097-01-08"})
    assert ("Booked work needs that time" in asked, outlook(api)[0]) == (True, at(41))
    shop.press("Take the time and save")
    assert outlook(api)[0] == at(65)
    shop.press("Save the shifts", {"shifts.open.2097-01-08": "on"})
    assert (outlook(api)[0], api.get("/offers/F")["shifts"]) == (at(end), None)


def test_dock_hours_capabilities_and_terms_have_forms(api, service):
    late = {"weekly": [{"days": ["sun"], "start": "24:00", "end": "06:00"}]}
    api.post("/imports", market([offer(shifts=late, capabilities=["a, b"], valid_until=at(9))]))
    (shop := browser_of(api, "supplier", "S")).open(SHOP)
    shop.press(
        "Save the dock hours", {"dock.0.sat": "on", "dock.0.start": "07:00", "dock.0.end": "00:00"}
    )
    shop.press("Save the details", capabilities="AS9100\uff0c ISO 9001", lat="32.5", lon="118")
    own = api.get("/suppliers/S")
    assert own["dock"]["weekly"] == [{"days": ["sat"], "start": "07:00", "end": "00:00"}]
    assert (own["capabilities"], own["location"]) == (
        ["AS9100", "ISO 9001"],
        {"lat": 32.5, "lon": 118},
    )
    before = api.get("/offers/F")
    shop.open("/console/offers/F")
    shop.press("Save the shifts")
    shop.press("Save the terms", setup_hours=1)
    after = api.get("/offers/F")
    assert {n for n in after if after[n] != before[n]} == {"setup_hours", "version", "updated_at"}
    shop.press("Save the terms", capabilities="a, b, c")
    assert api.get("/offers/F")["capabilities"] == ["a, b", "c"]


def test_a_requote_does_not_sell_again_the_hours_that_were_booked_meanwhile(api):
    api.post("/imports", market())
    (shop := browser_of(api, "supplier", "S")).open("/console/offers")
    api.book(start=at(0))
    shop.press("Re-quote", price_per_hour=90)
    assert [api.get("/offers/F")[name] for name in ("free_hours", "price_per_hour")] == [
        90,
        "90.00",
    ]


def test_a_request_is_answered_changed_and_withdrawn_without_naming_its_customer(api):
    asked = order(invite_quotes=True, reference="PO-secret", part="Cover")
    api.post("/imports", market(orders=[asked], customers=[{"id": "C", "name": "Secret Ltd"}]))
    shop = browser_of(api, "supplier", "S")
    assert "1 request for a quote" in shop.open(TODAY)
    shop.open("/console/requests")
    shop.press("Quote", price=800)
    assert "8 h, paid 800.00 in all 800.00 at your rates" in shop.press("Quote", hours=8)
    assert "secret" not in shop.html.lower()
    assert [(own["hours"], own["price"]) for own in api.items("/quotes")] == [(8, None)]
    shop.press("Withdraw")
    assert api.items("/quotes") == []


def test_a_week_that_was_changed_meanwhile_is_not_undone(api):
    api.post("/imports", market([offer(shifts=week())]))
    first, second = (browser_of(api, "supplier", "S") for _ in range(2))
    for shop in (first, second):
        shop.open(SHOP)
    second.press("Save the shifts", {"shifts.0.end": "22:00"})
    holiday = {"shifts.closed_from": "2097-05-01"}
    assert "changed meanwhile" in first.press("Save the shifts", holiday)
    first.press("Save the shifts", holiday)
    assert api.get("/offers/F")["shifts"] == week(end="22:00") | {"closed": ["2097-05-01"]}


def test_the_present_outage_is_shown_among_many(api, shop):
    for start in (19.5, *range(22, 40, 2)):
        down(api, start, start + 1)
    assert "Running again" in shop.open(TODAY)
