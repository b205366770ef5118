"""Services, carriers, weights and spares as records, and the stand-ins in their answers."""

import pytest

from tests.support.api import contents, faults
from tests.support.problems import at, offer, step, supplier, week
from tests.support.trades import LATHE, PARCELS, PLATING, pins, trade_market

READ_ONLY = {"id", "version", "created_at", "updated_at", "supplier", "customer", "status", "pay"}
READ_ONLY |= {"booked_hours", "placement", "unplaced", "expected_arrival", "at_risk"}
READ_ONLY |= {"delivered_at", "closed_at", "order", "step", "offer"}


@pytest.fixture(autouse=True)
def _market(api):
    api.post("/imports", trade_market(orders=[pins(invite_quotes=True)]))


def true(record):
    return record | record.get("true_values", {})


def test_bad_terms_are_refused_by_field_and_nothing_is_stored(api, service):
    quote = api.post("/quotes", {"order": "B", "step": 2, "offer": "V", "price": 50})["id"]
    before = contents(service)
    for method, path, body, field in (
        ("POST", "/offers", LATHE | {"id": "G", "price_per_piece": None}, "price_per_hour"),
        ("POST", "/offers", PLATING | {"id": "G", "free_hours": 5}, "free_hours"),
        ("PATCH", "/offers/F", {"price_per_piece": None}, "price_per_hour"),
        ("PATCH", "/offers/F", {"shifts": None, "hours_per_week": 20}, "hours_per_week"),
        ("PATCH", "/offers/V", {"hours": 5}, "hours"),
        ("PATCH", "/offers/V", {"free_hours": 5}, "free_hours"),
        (
            "PATCH",
            "/suppliers/S",
            {"trucks": 1, "truck_capacity": 5, "speed_kmh": 9},
            "freight_per_km",
        ),
        ("PATCH", "/orders/B", {"earliest": at(601)}, "earliest"),
        ("PATCH", f"/quotes/{quote}", {"price": None}, "price"),
        ("POST", "/quotes", {"order": "B", "offer": "F", "price": 50}, "hours"),
        ("POST", "/carriers", PARCELS | {"id": "van", "speed_kmh": 50}, "speed_kmh"),
        ("PATCH", "/carriers/post", {"speed_kmh": 50}, "speed_kmh"),
        ("PATCH", "/carriers/post", {"suppliers": ["S", "X"]}, "suppliers[1]"),
        (
            "POST",
            "/imports",
            {"carriers": [PARCELS | {"id": "van", "suppliers": ["X"]}]},
            "carriers[0].suppliers[0]",
        ),
        ("POST", "/imports?update=true", {"offers": [offer("V", "P")]}, "offers[0].hours"),
    ):
        assert field in faults(api.ask(method, path, body, status=422)), (path, body)
    assert contents(service) == before


def test_an_offer_gains_and_loses_its_cap(api):
    assert (true(api.get("/offers/F"))["hours"], api.get("/offers/F")["free_hours"]) == (None, None)
    for name in ("hours", "free_hours"):
        assert api.patch("/offers/F", {name: 30})["hours"] == 30
        assert true(api.patch("/offers/F", {name: None}))["hours"] is None


@pytest.mark.parametrize("notes", [None, "Deburr"])
def test_an_only_step_is_given_a_time_and_loses_it_through_its_order(api, notes):
    def time_after(**changes):
        order = api.patch("/orders/U", changes)
        (own,) = map(true, order["steps"] or [order])
        assert (own["wait_hours"], own["notes"]) == (2, notes)
        return own["hours"], own["minutes_per_piece"], true(order)["hours"]

    api.post("/orders", pins("U", steps=[step(hours=None, wait_hours=2, notes=notes)]))
    assert time_after(hours=1, resource_type="turning", priority=1) == (None, None, 1)
    assert time_after(hours=1) == (1, None, 1)
    assert time_after(minutes_per_piece=10)[1:] == (10, 7)
    assert time_after(spares=8)[1:] == (10, 8)
    assert time_after(minutes_per_piece=None, hours=None) == (None, None, 1)


def test_carriers_are_the_operators_and_there_are_at_most_twenty(api):
    for role, party in (("supplier", "S"), ("customer", "C")):
        other = api.for_party(role, party)
        other.get("/carriers", status=403)
        other.patch("/carriers/post", {"base_charge": 0}, status=403)
        other.post("/imports", {"carriers": [PARCELS]}, status=403)
    api.patch("/carriers/post", {"most_kg": 30}, headers={"If-Match": '"2"'}, status=412)
    api.patch("/carriers/post", {"most_kg": 30}, headers={"If-Match": '"1"'})
    assert [e["action"] for e in api.items("/audit", kind="carrier")] == ["created", "changed"]
    more = [PARCELS | {"id": f"c{n}"} for n in range(20)]
    assert api.post("/imports", {"carriers": more}, status=409)["code"] == "too_many_records"
    assert api.post("/imports", {"carriers": more[1:]})["carriers"]["created"] == 19
    api.post("/carriers", more[0], status=409)
    api.delete("/carriers/post")
    api.post("/carriers", more[0], status=201)
    assert len(api.items("/carriers", limit=7)) == 20


def test_a_removed_supplier_leaves_its_carriers_and_none_then_collects_everywhere(api):
    api.post("/imports", {"suppliers": [supplier("X"), supplier("Y")]})
    api.patch("/carriers/post", {"suppliers": ["X", "Y"]})
    api.delete("/suppliers/X")
    assert api.get("/carriers/post")["suppliers"] == ["Y"]
    assert api.delete("/suppliers/Y", status=409)["code"] == "in_use"


def test_a_quote_and_its_request_say_what_the_shop_would_be_paid_in_all(api):
    shop, plater = (api.for_party("supplier", name) for name in "SP")
    shop.patch("/offers/F", {"price_per_hour": 60, "setup_hours": 0.5, "setup_charge": 40})
    pay = shop.post("/quotes", {"order": "B", "offer": "F", "hours": 4, "price": 500})["pay"]
    parts = [pay[name] for name in ("running", "setup_cost", "setup_charge", "total")]
    assert parts == ["500.00", "30.00", "40.00", "570.00"]
    assert [request["pay"] for request in shop.items("/requests")] == [[pay], []]
    _, plating = plater.items("/requests")
    told = [plating[name] for name in ("weight_kg", "spares", "step_notes", "is_timed")]
    assert told == [20, 2, "8 microns", False]
    assert [(p["running"], p["up_to_minimum"]) for p in plating["pay"]] == [("60.00", "30.00")]
    quote = plater.post("/quotes", {"order": "B", "step": 2, "offer": "V", "price": 120})
    assert quote["pay"]["total"] == "120.00"
    api.patch("/orders/B", {"weight_kg": 200})
    assert api.items("/quotes") == []


@pytest.mark.parametrize("dropped", [set(), {"true_values"}, {"true_values", "spares", "notes"}])
def test_a_stand_in_that_is_sent_back_is_never_stored(api, dropped):
    def sent(record, left_out):
        steps = {"steps": [sent(own, ()) for own in record["steps"]]} if "steps" in record else {}
        return {k: v for k, v in (record | steps).items() if k not in {*left_out, *dropped}}

    api.post("/quotes", {"order": "B", "step": 2, "offer": "V", "price": 50})
    api.patch("/suppliers/P", {"truck_capacity": 5, "dock": week()})
    for name in ("suppliers", "offers", "orders", "quotes"):
        for record in api.items(f"/{name}"):
            assert record["true_values"]
            assert api.patch(f"/{name}/{record['id']}", sent(record, READ_ONLY)) == record
            names = {"id", "order", "step", "offer", "customer", "supplier" * (name == "offers")}
            report = api.post("/imports?update=true", {name: [sent(record, READ_ONLY - names)]})
            assert report[name]["unchanged"] == 1
    copy = api.post("/suppliers", sent(api.get("/suppliers/S"), READ_ONLY))
    assert (true(copy)["trucks"], true(copy)["speed_kmh"]) == (0, None)
