"""Orders with steps, and the roads between suppliers, as records."""

from app.services.pool.supply_and_demand import balances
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
