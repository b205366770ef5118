from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.api import Api
from tests.support.problems import at, market

ORDER = {"customer": "C", "resource_type": "turning", "hours": 1, "volume": 1, "due": at(99)}
ONCE = {"Idempotency-Key": "first"}


@pytest.fixture(autouse=True)
def _pool(api):
    api.post("/imports", market())


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/orders", ORDER),
        ("/allocations", {"seed": 1}),
        ("/keys", {"role": "operator"}),
        ("/imports", {"orders": [ORDER]}),
    ],
)
def test_a_request_that_is_sent_again_gets_its_first_answer_and_acts_once(api, path, body):
    first = api.send("POST", path, body, headers=ONCE)
    trail = api.items("/audit")
    again = api.send("POST", path, dict(reversed(body.items())), headers=ONCE)
    assert first.is_success
    assert (again.status_code, again.content) == (first.status_code, first.content)
    assert again.headers.get("Location") == first.headers.get("Location")
    assert again.headers["Idempotent-Replayed"] == "true"
    assert api.items("/audit") == trail


def test_the_same_key_with_another_body_is_refused(api):
    api.post("/orders", ORDER, headers=ONCE)
    error = api.post("/orders", ORDER | {"hours": 2}, headers=ONCE, status=422)
    assert error["code"] == "idempotency_key_reused"


def test_a_refusal_is_not_remembered_and_callers_do_not_share_keys(api):
    api.post("/orders", ORDER | {"customer": "nobody"}, headers=ONCE, status=422)
    mine = api.post("/orders", ORDER, headers=ONCE)
    assert api.for_party("customer", "C").post("/orders", ORDER, headers=ONCE)["id"] != mine["id"]


def test_twins_that_arrive_at_once_make_one_order(api):
    with ThreadPoolExecutor(8) as clients:
        made = list(clients.map(lambda _: api.post("/orders", ORDER, headers=ONCE), range(8)))
    assert len({answer["id"] for answer in made}) == 1
    assert len(api.items("/orders")) == 2


def test_of_changes_that_race_on_one_etag_one_wins_and_the_rest_get_412(api):
    etag = {"If-Match": api.send("GET", "/offers/F").headers["ETag"]}

    def requote(price):
        return api.send("PATCH", "/offers/F", {"price_per_hour": price}, headers=etag).status_code

    with ThreadPoolExecutor(6) as clients:
        statuses = list(clients.map(requote, range(1, 7)))
    assert sorted(statuses) == [200] + 5 * [412]
    assert api.get("/offers/F")["price_per_hour"] == f"{statuses.index(200) + 1}.00"
    api.delete("/offers/F", headers=etag, status=412)


def test_a_key_that_replaced_itself_gets_its_lost_answer_and_nothing_else(api):
    made = api.post("/keys", {"role": "supplier", "supplier": "S"})
    holder, path = Api(api.http, made["key"]), f"/keys/{made['id']}/replace"
    first = holder.post(path, headers=ONCE)
    again = holder.send("POST", path, headers=ONCE)
    assert (again.status_code, again.json()) == (201, first)
    assert again.headers["Idempotent-Replayed"] == "true"
    assert len(Api(api.http, first["key"]).items("/keys")) == 2
    holder.post(path, status=401)
    holder.post(path, headers={"Idempotency-Key": "another"}, status=401)
    holder.get("/offers", headers=ONCE, status=401)
    Api(api.http, "a-stranger").post(path, headers=ONCE, status=401)


def test_a_revoked_operator_cannot_read_again_a_key_that_it_made_for_another(api):
    operator, other = (api.post("/keys", {"role": "operator"}) for _ in range(2))
    former, path = Api(api.http, operator["key"]), f"/keys/{other['id']}/replace"
    former.post(path, headers=ONCE)
    api.delete(f"/keys/{operator['id']}")
    former.post(path, headers=ONCE, status=401)
