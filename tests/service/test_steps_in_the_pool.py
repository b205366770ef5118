"""Orders with steps, and the roads between suppliers, as records."""

import pytest

from app.services.pool.lookups.supply_and_demand import balances
from tests.support.api import faults
from tests.support.problems import at, network, order, routed, step, supplier


def test_an_order_with_steps_is_answered_with_a_type_and_hours_and_can_be_sent_back(api):
    api.post("/imports", network())
    stored = api.get("/orders/B")
    assert (stored["resource_type"], stored["hours"]) == ("turning", 14)
    fields = {name: stored[name] for name in (*routed(), "resource_type", "hours")}
    assert api.post("/orders", fields | {"id": "A"})["steps"] == stored["steps"]


def test_an_order_is_found_and_counted_by_any_of_its_steps(api, service):
    api.post(
        "/imports", network(orders=[routed(), order("A"), routed("X", steps=[step("h_rdening")])])
    )
    found = {
        k: [o["id"] for o in api.items("/orders", resource_type=k)]
        for k in ("HARDENING", "turning", "h_rdening")
    }
    assert found == {"HARDENING": ["B"], "turning": ["B", "A"], "h_rdening": ["X"]}
    with service.reading() as tx:
        assert [(b.orders, b.demand) for b in balances(tx)] == [(1, 10), (1, 4), (2, 20)]


def test_a_change_is_checked_with_the_rest_of_the_order(api):
    api.post("/imports", network(orders=[routed(latest=at(300))]))
    assert faults(api.patch("/orders/B", {"hours": 3}, status=422)) == {"hours": "contradiction"}
    assert faults(api.patch("/orders/B", {"due": at(301)}, status=422)) == {"latest": "before_due"}
    steps = [step("milling", None, minutes_per_piece=6)]
    assert faults(api.patch("/orders/B", {"steps": steps}, status=422)) == {
        "steps[0].minutes_per_piece": "needs_quantity"
    }
    changed = api.patch("/orders/B", {"steps": steps, "quantity": 50})
    assert (changed["resource_type"], changed["hours"]) == ("milling", 5)
    assert api.patch("/orders/B", {"quantity": 60})["hours"] == 6
    assert api.items("/orders", resource_type="hardening") == []


def test_an_import_that_knows_nothing_of_steps_does_not_wipe_them(api):
    api.post("/imports", network(orders=[routed(reference="PO-1")]))
    plain = order(reference="PO-1", hours=14, priority=2)
    assert api.post("/imports", {"orders": [plain]})["orders"]["updated"] == 1
    assert len(api.get("/orders/B")["steps"]) == 2
    refusal = api.post("/imports", {"orders": [plain | {"hours": 9}]}, status=422)
    assert faults(refusal) == {"orders[0].hours": "contradiction"}


def test_steps_do_not_become_one_long_first_step(api):
    api.post("/imports", network())
    refusal = api.patch("/orders/B", {"steps": None}, status=422)
    assert faults(refusal) == {"resource_type": "missing"}


def send_steps(api, columns, *rows, **options):
    lines = [f"PO-1,C,1,2097-03-01,{row}" for row in rows]
    header = f"reference,customer,volume,due,step,resource_type,hours{columns}"
    return api.post("/imports", content="\n".join([header, *lines]), **options)


@pytest.fixture
def certified(api):
    steps = [step(setup_hours=3), step("hardening", 4, wait_hours=12, requires=["Nadcap"])]
    api.post("/imports", network(orders=[routed(steps=steps, reference="PO-1")]))


def test_a_missing_column_leaves_a_steps_terms_and_a_blank_cell_clears_them(api, certified):
    def terms():
        steps = api.get("/orders/B")["steps"]
        return [(s["hours"], s["setup_hours"], s["wait_hours"], s["requires"]) for s in steps]

    send_steps(api, "", "5,sawing,1", "10,turning,10", "20,Hardening,5")
    assert terms() == [(1, None, 0, []), (10, 3, 0, []), (5, None, 12, ["Nadcap"])]
    send_steps(api, ",step_requires", "5,sawing,1,", "10,turning,10,", "20,hardening,5,")
    assert terms()[1:] == [(10, 3, 0, []), (5, None, 12, [])]


@pytest.mark.parametrize("row", ["20,hardening,5", ",hardening,5"])
def test_one_corrected_row_does_not_become_the_whole_order(api, certified, row):
    (fault,) = send_steps(api, "", row, status=409)["errors"]
    assert (fault["code"], fault["row"], fault["column"]) == ("fewer_steps", 2, "step")
    assert len(api.get("/orders/B")["steps"]) == 2
    send_steps(api, "", row, params={"update": True})
    assert api.get("/orders/B")["hours"] == 5


def test_a_steps_date_is_in_the_zone_of_its_own_customer(api):
    zones = [{"id": "C", "time_zone": "Asia/Shanghai"}, {"id": "D", "time_zone": "America/Chicago"}]
    api.post("/imports", {"customers": zones})
    rows = [f"PO-1,{name},1,,1,turning,1\nPO-1,,,2097-01-07 12:00,2,milling,1" for name in "CD"]
    header = "reference,customer,volume,due,step,resource_type,hours"
    api.post("/imports", content="\n".join([header, *rows]))
    assert [wanted["due"] for wanted in api.items("/orders")] == [at(4), at(18)]


def test_a_cancelled_order_with_steps_stays_cancelled_when_it_is_sent_again(api):
    document = network(orders=[routed(reference="PO-1")])
    api.post("/imports", document)
    api.patch("/orders/B", {"steps": [step("milling")]})
    api.post("/orders/B/cancel")
    assert api.post("/imports", document)["orders"] == {"created": 0, "updated": 0, "unchanged": 1}


def test_a_road_has_one_length_from_both_ends_and_only_they_see_it(api):
    api.post("/imports", network(suppliers=[supplier(name) for name in "STU"]))
    api.ask("PUT", "/supplier-distances", {"supplier": "T", "to": "S", "km": 45.5})
    roads = [{"supplier": "S", "to": "T", "km": 45.5}, {"supplier": "T", "to": "U", "km": 60}]
    assert api.items("/supplier-distances", supplier="T") == roads
    assert api.for_party("supplier", "T").items("/supplier-distances") == roads
    refusal = api.ask(
        "PUT", "/supplier-distances", {"supplier": "T", "to": "X", "km": 1}, status=422
    )
    assert faults(refusal) == {"to": "unknown_supplier"}
    api.delete("/suppliers/U")
    assert api.items("/supplier-distances") == roads[:1]
