"""Requests for quotes, and quotes that no rival sees."""

import pytest

from tests.support.api import contents, faults
from tests.support.problems import at, furnace, network, offer, order, routed, step

QUOTE = {"order": "B", "offer": "F", "hours": 5, "price": "444.44"}


@pytest.fixture
def shops(api):
    secrets = {"reference": "Acme-PO", "notes": "Call Acme", "part": "Shaft", "quantity": 10}
    orders = [routed(customer="Acme", invite_quotes=True, **secrets), order("private", "Acme")]
    api.post("/imports", network([offer(reference="LATHE"), offer("G", "U"), furnace()], orders))
    return {name: api.for_party("supplier", name) for name in "STU"}


def test_a_request_shows_each_step_and_nothing_of_the_customer(shops):
    requests = shops["S"].items("/requests")
    assert [(r["order"], r["step"], r["hours"], r["part"]) for r in requests] == [
        ("B", 1, 10, "Shaft"),
        ("B", 2, 4, "Shaft"),
    ]
    assert "Acme" not in str(requests)
    assert shops["S"].items("/requests", resource_type="Hardening") == requests[1:]


@pytest.mark.parametrize("limit", [1, 2, 4])
def test_requests_are_paged_both_ways_past_orders_that_exclude_the_shop(api, shops, limit):
    for number in range(7):
        excluded = ["S"] if 1 < number < 6 else []
        api.post(
            "/orders", routed(f"A{number}", "Acme", quoted_only=True, excluded_suppliers=excluded)
        )
    expected = [(name, step) for name in ("B", "A0", "A1", "A6") for step in (1, 2)]
    for is_reversed in (False, True):
        found = shops["S"].items("/requests", limit=limit, newest_first=is_reversed)
        assert [(r["order"], r["step"]) for r in found] == expected[:: -1 if is_reversed else 1]


def test_a_quote_wins_the_work_at_its_price_and_the_request_closes(api, shops):
    quote = shops["S"].post("/quotes", QUOTE, status=201)
    assert shops["U"].items("/quotes") == shops["U"].items("/quotes", supplier="S") == []
    job = api.book(start=at(0), orders=["B"])
    assert api.get(f"/allocations/{job}/problem")["quotes"] == [
        QUOTE | {"id": quote["id"], "step": 1}
    ]
    shops["S"].patch(f"/quotes/{quote['id']}", {"price": 9_000})
    assert [(x["machine_hours"], x["production_cost"]) for x in shops["S"].items("/lots")] == [
        (5, "444.44")
    ]
    assert shops["U"].items("/requests") == []


def test_a_quote_is_changed_and_withdrawn_by_its_version(shops):
    shop = shops["S"]
    path = f"/quotes/{shop.post('/quotes', QUOTE)['id']}"
    assert faults(shop.post("/quotes", QUOTE, status=409)) == {"offer": "duplicate"}
    assert shop.patch(path, {"price": None}, headers={"If-Match": '"1"'})["price"] is None
    shop.delete(path, headers={"If-Match": '"1"'}, status=412)
    shop.delete(path, headers={"If-Match": '"2"'})
    assert shop.items("/quotes") == []


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"step": 3}, {"step": "no_such_step"}),
        ({"step": 2}, {"offer": "other_type"}),
        ({"offer": "G"}, {"offer": "unknown_offer"}),
        ({"order": "private", "step": 9}, {"order": "unknown_order"}),
        ({"order": "missing", "step": 9}, {"order": "unknown_order"}),
    ],
)
def test_a_bad_quote_names_its_field_and_tells_of_nothing_hidden(service, shops, changes, named):
    before = contents(service)
    assert faults(shops["S"].post("/quotes", QUOTE | changes, status=422)) == named
    refusal = shops["S"].post("/imports", {"quotes": [QUOTE | changes]}, status=422)
    assert faults(refusal) == {f"quotes[0].{field}": code for field, code in named.items()}
    assert contents(service) == before


@pytest.mark.parametrize(
    ("path", "changes", "left"),
    [
        ("/orders/B", {"due": at(300), "part": "Axle"}, ["F", "H"]),
        ("/orders/B", {"steps": [step(), step("hardening", 5)]}, ["F"]),
        ("/orders/B", {"steps": [step()]}, ["F"]),
        ("/orders/B", {"quantity": 20}, []),
        ("/offers/F", {"resource_type": "milling"}, ["H"]),
    ],
)
def test_a_quote_goes_when_its_work_changes(api, shops, path, changes, left):
    shops["S"].post("/quotes", QUOTE)
    shops["T"].post("/quotes", QUOTE | {"offer": "H", "step": 2})
    api.patch(path, changes)
    assert [quote["offer"] for quote in api.items("/quotes")] == left
    api.allocate(start=at(0))


def test_a_withdrawn_offers_quote_is_left_out_of_the_problem(api, shops):
    shops["S"].post("/quotes", QUOTE)
    shops["S"].delete("/offers/F")
    assert "quotes" not in api.get(f"/allocations/{api.allocate(start=at(0))}/problem")


def test_a_shop_sends_a_sheet_of_quotes_by_its_machines_references(shops):
    def sent(price, **options):
        sheet = f"order,step,machine,hours,price\nB,1,LATHE,5,{price}\n"
        return shops["S"].post("/imports", content=sheet, params=options)["quotes"]

    reports = [sent(400, dry_run=True), sent(400), sent(400), sent(390)]
    assert [max(r, key=r.get) for r in reports] == ["created", "created", "unchanged", "updated"]
    assert [(q["offer"], q["price"]) for q in shops["S"].items("/quotes")] == [("F", "390.00")]


def test_a_sheet_with_no_column_for_the_price_leaves_it(shops):
    stored = shops["S"].post("/quotes", QUOTE)
    shops["S"].post("/imports", content="order,offer,hours\nB,F,6", params={"kind": "quotes"})
    changed = shops["S"].get(f"/quotes/{stored['id']}")
    assert (changed["hours"], changed["price"]) == (6, "444.44")
    shops["S"].post(
        "/imports", content="order,offer,hours,price\nB,F,6,", params={"kind": "quotes"}
    )
    assert shops["S"].get(f"/quotes/{stored['id']}")["price"] is None
