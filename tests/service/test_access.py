"""Every route is called with every kind of key. A route without a rule here fails the walk."""

import re

from tests.support.api import OPERATOR_KEY, Api, contents, faults
from tests.support.problems import at, supplier
from tests.support.trades import ALL_WEEK, PARCELS

EVERYONE, OPERATOR, SUPPLIER, CUSTOMER, PARTIES = "everyone", "", "s", "c", "sc"

# Who, beside the operator, may call each route for records of their own.
RULES = {
    "GET /healthz": EVERYONE,
    "GET /readyz": EVERYONE,
    "GET /metrics": EVERYONE,
    "POST /v1/suppliers": OPERATOR,
    "GET /v1/suppliers": SUPPLIER,
    "GET /v1/suppliers/{id}": SUPPLIER,
    "PATCH /v1/suppliers/{id}": SUPPLIER,
    "DELETE /v1/suppliers/{id}": OPERATOR,
    "GET /v1/suppliers/{id}/calendar": SUPPLIER,
    "PUT /v1/suppliers/{id}/calendar": SUPPLIER,
    "POST /v1/carriers": OPERATOR,
    "GET /v1/carriers": OPERATOR,
    "GET /v1/carriers/{id}": OPERATOR,
    "PATCH /v1/carriers/{id}": OPERATOR,
    "DELETE /v1/carriers/{id}": OPERATOR,
    "POST /v1/customers": OPERATOR,
    "GET /v1/customers": CUSTOMER,
    "GET /v1/customers/{id}": CUSTOMER,
    "PATCH /v1/customers/{id}": CUSTOMER,
    "DELETE /v1/customers/{id}": OPERATOR,
    "PUT /v1/distances": OPERATOR,
    "GET /v1/distances": PARTIES,
    "PUT /v1/supplier-distances": OPERATOR,
    "GET /v1/supplier-distances": SUPPLIER,
    "GET /v1/requests": SUPPLIER,
    "POST /v1/quotes": SUPPLIER,
    "GET /v1/quotes": SUPPLIER,
    "GET /v1/quotes/{id}": SUPPLIER,
    "PATCH /v1/quotes/{id}": SUPPLIER,
    "DELETE /v1/quotes/{id}": SUPPLIER,
    "POST /v1/offers": SUPPLIER,
    "GET /v1/offers": SUPPLIER,
    "GET /v1/offers/{id}": SUPPLIER,
    "PATCH /v1/offers/{id}": SUPPLIER,
    "DELETE /v1/offers/{id}": SUPPLIER,
    "POST /v1/orders": CUSTOMER,
    "GET /v1/orders": CUSTOMER,
    "GET /v1/orders/{id}": CUSTOMER,
    "PATCH /v1/orders/{id}": CUSTOMER,
    "DELETE /v1/orders/{id}": CUSTOMER,
    "POST /v1/orders/{id}/cancel": CUSTOMER,
    "POST /v1/orders/{id}/decline": SUPPLIER,
    "POST /v1/imports": PARTIES,
    "GET /v1/mapping": PARTIES,
    "PUT /v1/mapping": PARTIES,
    "DELETE /v1/mapping": PARTIES,
    "GET /v1/templates/{name}": PARTIES,
    "GET /v1/exports": PARTIES,
    "POST /v1/estimates": CUSTOMER,
    "POST /v1/allocations": OPERATOR,
    "GET /v1/allocations": OPERATOR,
    "POST /v1/allocations/prune": OPERATOR,
    "GET /v1/allocations/{id}": OPERATOR,
    "GET /v1/allocations/{id}/plan": OPERATOR,
    "GET /v1/allocations/{id}/export": PARTIES,
    "GET /v1/allocations/{id}/problem": OPERATOR,
    "GET /v1/allocations/{id}/compare/{other_id}": OPERATOR,
    "POST /v1/allocations/{id}/stop": OPERATOR,
    "POST /v1/allocations/{id}/cancel": OPERATOR,
    "POST /v1/allocations/{id}/accept": OPERATOR,
    "PUT /v1/timetable": OPERATOR,
    "GET /v1/timetable": OPERATOR,
    "DELETE /v1/timetable": OPERATOR,
    "GET /v1/advice": SUPPLIER,
    "GET /v1/lots": PARTIES,
    "GET /v1/lots/{id}": PARTIES,
    "GET /v1/transfers": PARTIES,
    "GET /v1/transfers/{id}": PARTIES,
    "PATCH /v1/transfers/{id}": SUPPLIER,
    "POST /v1/transfers/{id}/dispatch": SUPPLIER,
    "POST /v1/transfers/{id}/deliver": SUPPLIER,
    "GET /v1/deliveries": PARTIES,
    "GET /v1/deliveries/{id}": PARTIES,
    "PATCH /v1/deliveries/{id}": SUPPLIER,
    "POST /v1/deliveries/{id}/dispatch": SUPPLIER,
    "POST /v1/deliveries/{id}/deliver": SUPPLIER,
    "POST /v1/offers/{id}/outages": SUPPLIER,
    "GET /v1/offers/{id}/outages": SUPPLIER,
    "GET /v1/offers/{id}/outages/{outage_id}": SUPPLIER,
    "PATCH /v1/offers/{id}/outages/{outage_id}": SUPPLIER,
    "DELETE /v1/offers/{id}/outages/{outage_id}": SUPPLIER,
    "POST /v1/lots/{id}/progress": SUPPLIER,
    "DELETE /v1/lots/{id}/progress": SUPPLIER,
    "POST /v1/lots/{id}/decline": SUPPLIER,
    "DELETE /v1/lots/{id}/decline": SUPPLIER,
    "POST /v1/deliveries/{id}/delay": SUPPLIER,
    "DELETE /v1/deliveries/{id}/delay": SUPPLIER,
    "DELETE /v1/deliveries/{id}/dispatch": SUPPLIER,
    "DELETE /v1/deliveries/{id}/deliver": SUPPLIER,
    "POST /v1/transfers/{id}/delay": SUPPLIER,
    "DELETE /v1/transfers/{id}/delay": SUPPLIER,
    "DELETE /v1/transfers/{id}/dispatch": SUPPLIER,
    "DELETE /v1/transfers/{id}/deliver": SUPPLIER,
    "POST /v1/orders/{id}/close": CUSTOMER,
    "GET /v1/history": PARTIES,
    "POST /v1/keys": OPERATOR,
    "GET /v1/keys": PARTIES,
    "GET /v1/keys/{id}": PARTIES,
    "DELETE /v1/keys/{id}": PARTIES,
    "POST /v1/keys/{id}/replace": PARTIES,
    "POST /v1/webhooks": OPERATOR,
    "GET /v1/webhooks": OPERATOR,
    "GET /v1/webhooks/{id}": OPERATOR,
    "DELETE /v1/webhooks/{id}": OPERATOR,
    "GET /v1/webhooks/{id}/messages": OPERATOR,
    "GET /v1/audit": OPERATOR,
}
OFFER = {"supplier": "own-S", "resource_type": "turning", "hours": 5, "price_per_hour": 9}
ORDER = {"customer": "own-C", "resource_type": "turning", "hours": 1, "volume": 1, "due": at(99)}
BODIES = {
    "POST /v1/suppliers": supplier("another"),
    "POST /v1/customers": {},
    "POST /v1/carriers": PARCELS | {"id": "another"},
    "PUT /v1/suppliers/{id}/calendar": {"weekly": ALL_WEEK},
    "PATCH /v1/deliveries/{id}": {"tracking": None},
    "PATCH /v1/transfers/{id}": {"tracking": None},
    "PUT /v1/mapping": {},
    "PUT /v1/timetable": {"times": ["06:00"]},
    "PUT /v1/distances": {"supplier": "own-S", "customer": "own-C", "km": 60},
    "PUT /v1/supplier-distances": {"supplier": "own-S", "to": "T", "km": 60},
    "POST /v1/quotes": {"order": "asked", "offer": "own-F", "hours": 1},
    "POST /v1/offers": OFFER,
    "POST /v1/orders": ORDER,
    "POST /v1/estimates": ORDER,
    "POST /v1/orders/{id}/decline": {"supplier": "own-S"},
    "POST /v1/offers/{id}/outages": {"start": at(900), "end": at(901)},
    "POST /v1/lots/{id}/progress": {"done_hours": 0},
    "POST /v1/deliveries/{id}/delay": {"arrival": at(99)},
    "POST /v1/transfers/{id}/delay": {"arrival": at(99)},
    "POST /v1/allocations/prune": {"older_than_days": 1},
    "POST /v1/keys": {"role": "operator"},
    "POST /v1/webhooks": {"url": "https://erp.example.com/"},
}
REMOVALS = r"DELETE /v1/(quotes|offers/{id}/outages)"
SECRETS = re.compile(r"own-F|own-B|own-Q|PO-secret|123\.45|own-key")


def call(api, route, role):
    """Call a route for the owners' records."""
    method, path = route.split()
    role = "customer" if "customer" in role else "supplier"
    ids = {"suppliers": "own-S", "customers": "own-C", "offers": "own-F", "orders": "own-B"}
    ids |= {"allocations": "job", "lots": "job.L1", "deliveries": "job.D1", "webhooks": "hook"}
    ids |= {"keys": f"own-key-{role}", "templates": "orders"}
    ids |= {"quotes": "own-Q", "transfers": "job.T1", "carriers": "post"}
    path = path.replace("{outage_id}", "down")
    path = re.sub(r"{\w+}", lambda _: ids[path.split("/")[2]], path)
    body = BODIES.get(route, {} if method == "PATCH" else None)
    if route == "POST /v1/imports":
        body = {"orders": [ORDER]} if role == "customer" else {"offers": [OFFER]}
    headers = {"Authorization": f"Bearer {api.key}"} if api.key else {}
    query = {"format": "csv"} if "export" in route else {}
    return api.http.request(method, path, json=body, headers=headers, params=query)


def test_every_route_in_the_document_has_a_rule(application):
    paths = application.openapi()["paths"]
    assert {f"{method.upper()} {path}" for path in paths for method in paths[path]} == set(RULES)


def test_strangers_wrong_roles_and_rivals_learn_nothing_and_change_nothing(api, service, callers):
    before = contents(service)
    for route, rule in RULES.items():
        for key in (None, "mp_wrong"):
            answer = call(Api(api.http, key), route, "supplier")
            assert answer.status_code == (200 if rule == EVERYONE else 401), route
            assert not SECRETS.search(answer.text), route
        # A party's mapping has no address that a rival could name.
        for role in () if rule == EVERYONE or "/mapping" in route else ("supplier", "customer"):
            answer = call(callers[f"rival {role}"], route, role)
            if role[0] not in rule:
                assert call(callers[role], route, role).status_code == 403, (route, role)
                assert answer.status_code == 403, (route, role)
            elif route == "POST /v1/quotes":
                assert faults(answer.json()) == {"offer": "unknown_offer"}
            elif "{id}" in route or not route.startswith("GET"):
                assert answer.status_code in (403, 404), (route, role)
            echoed = re.sub(r"(There is no|Unknown) \w+ '[^']*'", "", answer.text)
            assert not SECRETS.search(echoed), (route, role)
    assert contents(service) == before


def test_the_operator_and_each_owner_may_call_their_routes(callers):
    last = ("decline", "cancel", "close", "replace", "DELETE")
    for route in sorted(RULES, key=lambda route: any(word in route for word in last)):
        for role in ("supplier", "customer", "operator"):
            if role == "operator" or RULES[route] == EVERYONE or role[0] in RULES[route]:
                status = call(callers[role], route, role).status_code
                is_gone = (role, status) == ("operator", 404) and re.match(REMOVALS, route)
                assert status < 300 or status == 409 or is_gone, (route, role, status)


def test_a_rivals_record_and_a_missing_one_get_the_same_answer(callers):
    rival = callers["rival supplier"]
    theirs, missing = rival.get("/offers/own-F", status=404), rival.get("/offers/no", status=404)
    assert str(theirs).replace("own-F", "no") == str(missing)
    assert rival.items("/offers", supplier="own-S") == rival.items("/lots", supplier="own-S") == []
    assert callers["rival customer"].items("/orders", reference="PO-secret") == []


def test_keys_are_stored_only_as_digests(api, service):
    made = api.post("/keys", {"role": "operator"}, headers={"Idempotency-Key": "once"})
    assert Api(api.http, made["key"]).items("/orders") == []
    stored = str(contents(service))
    assert made["id"] in stored
    assert made["key"] not in stored
    assert OPERATOR_KEY not in stored


def test_a_revoked_or_replaced_key_stops_working_at_once(api, callers):
    old = callers["supplier"]
    own_id = old.items("/keys")[-1]["id"]
    new = Api(api.http, old.post(f"/keys/{own_id}/replace", status=201)["key"])
    old.get("/offers", status=401)
    assert [entry["id"] for entry in new.items("/offers")] == ["own-F"]
    api.delete(f"/keys/{new.items('/keys')[-1]['id']}")
    new.get("/offers", status=401)


def test_the_audit_trail_says_who_changed_which_quote_order_and_booking(api, callers):
    callers["supplier"].patch("/offers/own-F", {"price_per_hour": 99})
    callers["customer"].post("/orders/own-B/cancel")
    quote = api.items("/audit", kind="offer", record="own-F")[-1]
    assert (quote["party"], quote["key"]) == ("own-S", callers["supplier"].items("/keys")[-1]["id"])
    assert quote["changes"] == {
        "before": {"price_per_hour": "123.45"},
        "after": {"price_per_hour": "99"},
    }
    assert quote["at"] == api.get("/offers/own-F")["updated_at"]
    story = [(entry["action"], entry["role"]) for entry in api.items("/audit", record="own-B")]
    assert story == [("created", "operator"), ("allocated", "operator"), ("cancelled", "customer")]
    assert [entry["party"] for entry in api.items("/audit", record="job.L1")] == ["own-C"]
