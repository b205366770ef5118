import pytest

from tests.support.api import faults
from tests.support.problems import PAPER_FILE, at, market, offer, order, read, supplier

LISTS = ("suppliers", "customers", "distances", "offers", "orders")


@pytest.fixture
def parties(api):
    api.post("/imports", market([offer()], [order()]) | {"offers": [], "orders": []})


def everything(api):
    return {name: api.items(f"/{name}") for name in LISTS}


@pytest.mark.usefixtures("parties")
def test_a_record_reads_back_exactly_as_it_was_sent(api):
    sent = offer(
        "车床 #1?",
        hours=123456.654321,
        price_per_hour="999999999.123456",
        reference="007",
        resource_type="'; DROP TABLE offers; --",
        valid_until="9999-12-31T23:59:59Z",
        windows=[{"start": at(0), "end": at(5)}],
        shifts={
            "weekly": [{"days": ["mon"], "start": "22:00", "end": "06:00"}],
            "closed": ["2097-01-01"],
        },
    )
    created = api.send("POST", "/offers", sent)
    stored = api.get(created.headers["Location"].removeprefix("/v1"))
    assert (created.status_code, created.headers["ETag"]) == (201, '"1"')
    assert stored == created.json() == stored | sent


@pytest.mark.usefixtures("parties")
def test_a_time_with_an_offset_is_stored_as_the_same_moment(api):
    api.post("/orders", order(due="2097-03-01T08:00:00+08:00"))
    assert api.get("/orders/B")["due"] == "2097-03-01T00:00:00Z"


@pytest.mark.usefixtures("parties")
def test_pages_cover_a_filtered_list_once_in_either_direction(api):
    orders = [order(f"B{n}", resource_type="Milling" if n % 3 else "turning") for n in range(11)]
    api.post("/imports", {"orders": orders})
    milled = [o["id"] for o in orders if o["resource_type"] == "Milling"]
    assert [o["id"] for o in api.items("/orders", limit=2, resource_type=" MILLING")] == milled
    assert [
        o["id"] for o in api.items("/orders", limit=3, resource_type="milling", newest_first=True)
    ] == milled[::-1]


@pytest.mark.usefixtures("parties")
def test_a_change_touches_only_its_fields_and_null_clears_an_optional_one(api):
    api.post("/orders", order(priority=2, max_suppliers=1))
    changed = api.patch("/orders/B", {"hours": 12.5, "priority": None})
    assert (changed["hours"], changed["priority"], changed["max_suppliers"]) == (12.5, None, 1)
    assert api.patch("/orders/B", {"hours": 12.5})["version"] == changed["version"] == 2
    refused = api.patch("/orders/B", {"due": None, "customer": "D"}, status=422)
    assert set(faults(refused)) == {"due", "customer"}


@pytest.mark.usefixtures("parties")
def test_a_reference_is_unique_to_its_owner_while_its_record_lives(api):
    api.post("/customers", {"id": "D"})
    api.post("/orders", order("one", reference="PO-1001"))
    api.post("/orders", order("theirs", "D", reference="PO-1001"))
    api.post("/orders", order("other"))
    assert faults(api.post("/orders", order("two", reference="PO-1001"), status=409)) == {
        "reference": "duplicate"
    }
    assert faults(api.patch("/orders/other", {"reference": "PO-1001"}, status=409)) == {
        "reference": "duplicate"
    }
    api.delete("/orders/one")
    api.post("/orders", order("two", reference="PO-1001"), status=201)


def test_a_withdrawn_record_leaves_the_pool_and_then_its_party_can(api):
    api.post("/imports", market())
    assert api.delete("/suppliers/S", status=409)["code"] == "in_use"
    api.delete("/offers/F", status=204)
    assert (api.items("/offers"), api.get("/offers/F")["status"]) == ([], "withdrawn")
    assert api.plan(api.allocate())["unplaced"][0]["reason"] == "no_offer"
    assert api.patch("/offers/F", {"hours": 1}, status=409)["code"] == "not_open"
    api.patch("/orders/B", {"excluded_suppliers": ["S"]})
    api.delete("/suppliers/S", status=204)
    api.get("/suppliers/S", status=404)
    assert api.items("/distances") == []
    assert (
        api.get(f"/allocations/{api.allocate()}/problem")["orders"][0]["excluded_suppliers"] == []
    )


@pytest.mark.usefixtures("parties")
def test_a_distance_is_replaced(api):
    api.ask("PUT", "/distances", {"supplier": "S", "customer": "C", "km": 0})
    assert api.items("/distances", supplier="S") == [{"supplier": "S", "customer": "C", "km": 0}]


@pytest.mark.usefixtures("parties")
def test_every_bad_field_is_named_at_once(api):
    content = b'{"supplier":"S","resource_type":"\\ud800","hours":NaN,'
    content += b'"price_per_hour":1e999,"efficiency":-1,"colour":1}'
    response = api.send("POST", "/offers", content=content)
    assert (response.status_code, response.headers["Content-Type"]) == (
        422,
        "application/problem+json",
    )
    assert faults(response.json()) == {
        "resource_type": "string_unicode",
        "hours": "finite_number",
        "price_per_hour": "finite_number",
        "efficiency": "greater_than_equal",
        "colour": "extra_forbidden",
    }


@pytest.mark.usefixtures("parties")
def test_bad_requests_get_their_cause_and_store_nothing(api):
    before = everything(api)
    for method, path, options, status, cause in [
        ("POST", "/offers", {"body": offer(supplier="X")}, 422, "supplier: Unknown supplier 'X'"),
        (
            "POST",
            "/orders",
            {"body": order(excluded_suppliers=["X"])},
            422,
            "excluded_suppliers[0]: Unknown",
        ),
        (
            "POST",
            "/orders",
            {"body": {k: v for k, v in order().items() if k != "customer"}},
            422,
            "customer: Field required",
        ),
        ("POST", "/suppliers", {"body": supplier()}, 409, "id: Duplicate"),
        (
            "POST",
            "/suppliers",
            {"body": supplier("T", time_zone="../etc")},
            422,
            "time_zone: Input should be an IANA",
        ),
        ("POST", "/customers", {"content": b'{"id": '}, 422, "Not valid JSON"),
        ("POST", "/customers", {"content": b'{"\\ud800": 1}'}, 422, "unicode"),
        ("POST", "/customers", {"content": b""}, 422, "body: Field required"),
        ("POST", "/imports", {"content": b"\xff\xfe\x00"}, 422, "is not utf-16"),
        ("POST", "/imports", {"content": b""}, 422, "The file is empty"),
        ("POST", "/allocations", {"body": {"orders": ["X"]}}, 422, "orders[0]: Unknown order 'X'"),
        (
            "POST",
            "/allocations",
            {"body": {"algorithm": "magic"}},
            422,
            "algorithm: Input should be 'hybrid'",
        ),
        (
            "PUT",
            "/distances",
            {"body": {"supplier": "S", "customer": "X", "km": 1}},
            422,
            "Unknown customer",
        ),
        ("GET", "/orders/a%00b", {}, 422, "id: Text should have no control"),
        ("GET", "/orders?customer=%00", {}, 422, "customer: Text should have no control"),
        ("GET", f"/orders?cursor={'9' * 30}", {}, 422, "cursor"),
        ("GET", "/orders?costumer=C", {}, 422, "costumer: Unknown field"),
        ("GET", "/nothing", {}, 404, "GET /v1/nothing"),
    ]:
        assert cause in api.ask(method, path, status=status, **options)["detail"]
    assert everything(api) == before


def test_a_whole_problem_document_is_imported_and_frozen_unchanged(api):
    case = read(PAPER_FILE)
    report = api.post("/imports", case)
    assert [report[name]["created"] for name in LISTS] == [8, 1, 8, 32, 12]
    assert report["ignored"] == ["start", "rules"]
    frozen = api.get(
        f"/allocations/{api.allocate(start=case['start'], rules=case['rules'])}/problem"
    )
    assert frozen["orders"] == [row | {"excluded_suppliers": []} for row in case["orders"]]
    assert frozen["distances"] == case["distances"]


def test_a_dry_run_reports_and_stores_nothing(api):
    assert api.post("/imports?dry_run=true", market())["orders"]["created"] == 1
    assert not any(everything(api).values())


def test_an_import_with_bad_records_lists_them_all_and_stores_none(api):
    case = market([offer(), offer()], [order(), order("X")])
    case["orders"][1]["customer"] = "nobody"
    assert faults(api.post("/imports", case, status=422)) == {
        "offers[1].id": "duplicate",
        "orders[1].customer": "unknown_customer",
    }
    assert not any(everything(api).values())


def test_an_import_changes_a_known_id_only_when_told_to(api):
    api.post("/imports", market())
    assert api.post("/imports", market())["offers"] == {"created": 0, "updated": 0, "unchanged": 1}
    dearer = {"offers": [offer(price_per_hour=200), offer("new")]}
    assert faults(api.post("/imports", dearer, status=409)) == {"offers[0].id": "duplicate"}
    assert len(api.items("/offers")) == 1
    assert api.post("/imports?update=true", dearer)["offers"] == {
        "created": 1,
        "updated": 1,
        "unchanged": 0,
    }


@pytest.mark.usefixtures("parties")
def test_sending_a_reference_again_updates_its_record(api):
    customer = api.for_party("customer", "C")
    wish = {"reference": "PO-1", "resource_type": "turning", "volume": 1, "due": at(99)}
    customer.post("/imports", {"orders": [wish | {"hours": 5, "priority": 2}]})
    customer.post("/imports", {"orders": [wish | {"hours": 7}]})
    assert [(o["hours"], o["priority"], o["customer"]) for o in api.items("/orders")] == [
        (7, 2, "C")
    ]
