import pytest

from millpool.domain.model.problem import MOST_RECORDS
from tests.support.problems import at, market, offer, order, supplier


@pytest.fixture
def database_kind():
    return "sqlite"


@pytest.mark.parametrize(
    ("path", "sent", "status", "limit"),
    [
        ("/orders", {"content": b" " * (2**21 + 1)}, 413, "2,097,152 bytes"),
        ("/orders", {"content": iter([b" " * 2**20] * 3)}, 413, "2,097,152 bytes"),
        ("/imports", {"content": b" " * (2**26 + 1)}, 413, "67,108,864 bytes"),
        ("/imports", {"content": b"[" + b"{}," * 2_000_000 + b"0]"}, 413, "2,000,000 objects"),
        ("/imports", {"content": b"[" + b"0," * 4_000_001 + b"0]"}, 413, "4,000,000 values"),
        ("/imports", {"body": dict.fromkeys(map(str, range(100_001)))}, 413, "100,000 fields"),
        ("/imports", {"content": b"supplier,km\n" + b"," * 10**7}, 413, "10,000,000 cells"),
        ("/imports", {"content": b"supplier,km\n" + b"," * 16_384}, 413, "16,384 cells"),
        ("/imports", {"content": b"id,name,lat,lon\n" + b"a\n" * 50_001}, 422, "50,000 items"),
        ("/orders", {"content": b"[" * 21 + b"]" * 21}, 422, "20 levels"),
        ("/imports", {"content": b'{"a":' * 100_000}, 422, "20 levels"),
        ("/imports", {"body": {"suppliers": [supplier()] * 5_001}}, 422, "5,000 items"),
        ("/customers", {"body": {"name": "n" * 201}}, 422, "200 characters"),
        ("/offers", {"body": offer(hours=1_000_001)}, 422, "1000000"),
        ("/orders", {"body": order(priority=2**31)}, 422, "1000000000"),
        ("/allocations", {"body": {"time_limit_seconds": 86_401}}, 422, "86400"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_past_a_limit_the_answer_names_it(api, path, sent, status, limit):
    assert limit in api.ask("POST", path, status=status, **sent)["detail"]


def test_a_pool_with_too_many_open_orders_is_allocated_in_named_parts(api, monkeypatch):
    api.post("/imports", market(orders=[order("B1"), order("B2"), order("B3")]))
    monkeypatch.setitem(MOST_RECORDS, "orders", 2)
    assert "at most 2 orders" in api.post("/allocations", status=422)["detail"]
    assert api.post("/allocations", {"orders": ["B1", "B2"]})["orders"] == 2


@pytest.mark.parametrize("settings", [{"max_queued_jobs": 2}])
def test_a_full_queue_refuses_a_job_until_there_is_room(api):
    first, _ = (api.post("/allocations")["id"] for _ in range(2))
    answer = api.send("POST", "/allocations")
    assert (answer.status_code, answer.headers["Retry-After"]) == (429, "2")
    assert "limit of 2 jobs" in answer.json()["detail"]
    api.post(f"/allocations/{first}/cancel")
    api.post("/allocations", status=202)


@pytest.mark.parametrize("settings", [{"requests_per_minute": 5}])
def test_one_keys_flood_does_not_stop_another(api):
    api.post("/customers", {"id": "C"})
    flooder = api.for_party("customer", "C")
    answers = [flooder.send("GET", "/orders") for _ in range(6)]
    assert [answer.status_code for answer in answers] == 5 * [200] + [429]
    assert "5 requests a minute" in answers[-1].json()["detail"]
    assert 1 <= int(answers[-1].headers["Retry-After"]) <= 60
    assert api.items("/orders") == []


def test_pruning_deletes_only_jobs_that_ended_long_ago_and_booked_nothing(api):
    api.post("/imports", market())
    spent, booked = api.allocate(start=at(0)), api.book(start=at(0))
    queued = api.post("/allocations")["id"]
    assert api.post("/allocations/prune", {"older_than_days": 1}) == {"allocations": 0}
    assert api.post("/allocations/prune", {"older_than_days": 0}) == {"allocations": 1}
    assert [job["id"] for job in api.items("/allocations")] == [booked, queued]
    api.get(f"/allocations/{spent}/plan", status=404)
    assert len(api.plan(booked)["lots"]) == len(api.items("/lots")) == 1
