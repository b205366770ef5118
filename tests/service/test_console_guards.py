import re

import pytest

from app.console.site import ROUTERS
from tests.support.api import OPERATOR_KEY, contents
from tests.support.browsers import Browser

OPEN_PAGES = ("/console/sign-in", "/console/enter/{token}")
ORDER = {"resource_type": "x", "hours": "1", "volume": "1", "due": "2037-01-01", "anyway": "yes"}


@pytest.fixture
def database_kind():
    return "sqlite"


def owners_routes():
    ids = {"offers": "own-F", "orders": "own-B", "jobs": "job", "deliveries": "job.D1"}
    ids |= {"keys": "own-key-supplier", "lots": "job.L1", "quotes": "own-Q"}
    ids |= {"parties": "own-C", "{trips}": "job.D1", "carriers": "post"}
    words = {"role": "customer", "status": "dispatched", "action": "stop", "name": "orders"}
    words |= {"trips": "deliveries", "outage_id": "down"}
    for route in (route for router in ROUTERS for route in router.routes):
        if route.path not in (*OPEN_PAGES, "/console/sign-out"):
            path = route.path.format(id=ids.get(f"{route.path}//".split("/")[2]), **words)
            yield *route.methods, f"{path}?version=1&supplier=own-S&first=job&second=job"
            yield *route.methods, f"{path}?version=1&search=-&pick=own-B&order=own-B"


def test_no_page_or_form_serves_a_stranger_a_forger_or_a_rival(api, service, callers):
    stranger, operator = Browser(api), Browser(api, OPERATOR_KEY)
    rivals = [Browser(api, callers[f"rival {role}"].key) for role in ("supplier", "customer")]
    before = contents(service)
    for method, path in owners_routes():
        answer = stranger.http.request(method, path, data={"csrf": stranger.csrf})
        assert answer.headers["Location"] == "/console/sign-in", path
        for rival in rivals:
            answer = rival.http.request(method, path, data={"csrf": rival.csrf})
            assert answer.status_code < 500
            assert not re.search(r"PO-secret|123\.45|>1,2[39]4\.50<", answer.text), path
        if method == "POST":
            assert operator.post(path, csrf=stranger.csrf).status_code == 403, path
            assert operator.post(path, {"Sec-Fetch-Site": "cross-site"}).status_code == 403, path
        else:
            answer = operator.http.get(path)
            assert answer.status_code in (200, 422), path
            assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
    assert contents(service) == before


def test_the_cookie_is_secure_and_holds_no_key_and_dies_with_the_key(api):
    made = api.post("/keys", {"role": "operator"})
    browser = Browser(api, made["key"])
    cookie = browser.answer.headers["Set-Cookie"]
    assert all(flag in cookie for flag in ("Secure", "HttpOnly", "SameSite=lax"))
    assert made["key"] not in cookie
    assert browser.http.get("/").status_code == 200
    api.delete(f"/keys/{made['id']}")
    assert browser.http.get("/").status_code == 303


def test_signing_out_ends_the_session_on_the_server(api):
    browser = Browser(api, OPERATOR_KEY)
    copied = {"Cookie": f"millpool_session={browser.http.cookies['millpool_session']}"}
    assert api.http.get("/", headers=copied, follow_redirects=False).status_code == 200
    renewal = Browser(api).http.get(f"/console/enter/{browser.http.cookies['millpool_session']}")
    assert renewal.headers["Location"] == "/console/sign-in"
    browser.post("/console/sign-out")
    assert api.http.get("/", headers=copied, follow_redirects=False).status_code == 303


def test_plain_http_from_another_machine_is_told_why_it_cannot_sign_in(api):
    assert (
        "needs HTTPS" in Browser(api, address="http://pool.test").http.get("/console/sign-in").text
    )


def test_a_double_click_places_one_order(api):
    api.post("/customers", {"id": "C"})
    browser = Browser(api, api.for_party("customer", "C").key)
    places = {browser.post("/console/orders", nonce=n, **ORDER).headers["Location"] for n in "aab"}
    assert len(places) == len(api.items("/orders")) == 2
