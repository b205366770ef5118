"""Behind a proxy that ends TLS, requests arrive as plain HTTP, often for a loopback host."""

import pytest
from fastapi.testclient import TestClient


@pytest.fixture
def database_kind():
    return "sqlite"


def is_secure(application, headers):
    with TestClient(application, "http://127.0.0.1:8000") as http:
        return "Secure" in http.get("/console/sign-in", headers=headers).headers["set-cookie"]


@pytest.mark.parametrize("settings", [{}, {"allow_insecure_cookies": True}])
@pytest.mark.parametrize(
    "headers",
    [
        {"X-Forwarded-Proto": "https"},
        {"X-Forwarded-Proto": "HTTPS, http"},
        {"Forwarded": 'for=192.0.2.1;proto="https"'},
        {"Origin": "https://millpool.example.com"},
    ],
    ids=str,
)
def test_any_sign_of_https_makes_the_cookie_secure(api, application, headers):
    assert is_secure(application, headers)
    assert not is_secure(application, {})


def test_a_relayed_request_is_not_taken_for_a_local_one(api, application):
    assert is_secure(application, {"X-Forwarded-For": "192.0.2.1"})


@pytest.mark.parametrize(
    ("path", "target"),
    [("/v1/orders/?limit=1", "/v1/orders?limit=1"), ("/docs/", "/docs"), ("/", "/console/sign-in")],
)
def test_a_redirect_names_no_scheme_or_host(api, path, target):
    assert api.http.get(path, follow_redirects=False).headers["location"] == target
