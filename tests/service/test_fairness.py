"""Whatever one party sends, the others are still served."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from pydantic import ValidationError

from app.db.tables import offers
from app.services.fair_share import RoundRobin
from app.services.planning import estimates
from millpool import Problem
from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.errors import MOST_FAULTS, TooManyError
from tests.support.api import faults
from tests.support.problems import at, market, offer, order, supplier
from tests.support.servers import wait_for

ASK = {"resource_type": "turning", "hours": 10, "volume": 1, "due": at(9_000), "start": at(0)}
NO_LENGTH = {"weekly": [{"days": ["mon"], "start": "24:00", "end": "00:00"}]}


@pytest.fixture
def database_kind():
    return "sqlite"


def test_a_shift_of_no_length_is_refused_on_every_way_in(api):
    api.post("/imports", market())
    sheet = b"supplier,resource_type,hours,price_per_hour,shifts\nS,turning,1,1,Mon 24:00-00:00"
    for refusal in (
        api.post("/offers", offer("G", shifts=NO_LENGTH), status=422),
        api.patch("/offers/F", {"shifts": NO_LENGTH}, status=422),
        api.post("/imports", {"offers": [offer("G", shifts=NO_LENGTH)]}, status=422),
        api.post("/imports", content=sheet, status=422),
    ):
        assert "24:00 to 00:00 has no length" in refusal["detail"]


def test_such_a_shift_that_is_already_stored_reads_back_and_adds_no_time(api, service):
    api.post("/imports", market(orders=[order(due="9999-01-01T00:00:00Z")]))
    with service.writing() as tx:
        tx.run(offers.update().values(shifts=NO_LENGTH))
    assert api.patch("/offers/F", {"hours": 50})["shifts"]["weekly"] == NO_LENGTH["weekly"]
    assert api.post("/estimates", ASK | {"customer": "C"})["reason"] == "not_enough_capacity"
    assert api.plan(api.allocate())["unplaced"][0]["reason"] == "not_enough_capacity"


def test_an_estimate_that_runs_out_of_time_says_so(api, monkeypatch):
    api.post("/imports", market())
    monkeypatch.setattr(estimates, "SECONDS_FOR_AN_ESTIMATE", 0)
    answer = api.post("/estimates", ASK | {"customer": "C"})
    assert (answer["reason"], "the time ran out" in answer["detail"]) == ("not_found", True)


def test_twenty_endless_estimates_hold_no_connection_and_no_rivals_estimate(
    api, service, monkeypatch
):
    api.post("/imports", market(orders=[order(), order("other", "rival")]))
    greedy, rival = api.for_party("customer", "C"), api.for_party("customer", "rival")
    real, searching, is_over = estimates.estimate, [], threading.Event()

    def endless_for_one(problem, deadline):
        if problem.orders[0].customer == "C":
            searching.append(problem)
            while not is_over.wait(0.001):
                deadline.check()
        return real(problem, deadline)

    monkeypatch.setattr(estimates, "estimate", endless_for_one)
    monkeypatch.setattr(estimates, "SECONDS_FOR_AN_ESTIMATE", 120)
    with ThreadPoolExecutor(20) as clients, ExitStack() as ending:
        ending.callback(is_over.set)
        asked = [clients.submit(greedy.post, "/estimates", ASK) for _ in range(20)]
        wait_for(lambda: len(searching) == 20, "all to be searching")
        assert service.database.engine.pool.checkedout() == 0
        assert rival.post("/estimates", ASK)["total"] == "1060.00"
        assert len(rival.items("/orders")) == 1
    assert all(future.result()["feasible"] for future in asked)


def test_turns_go_party_by_party_however_many_computations_each_has():
    processor, turns, all_joined = RoundRobin(), [], threading.Barrier(5)

    def compute(party):
        all_joined.wait()
        with processor.turns(party, 120) as deadline:
            while len(turns) < 30:
                turns.append(party)
                time.sleep(0.03)  # Longer than a turn.
                deadline.check()

    with ThreadPoolExecutor(5) as threads:
        list(threads.map(compute, ["many"] * 4 + ["one"]))
    later = turns[turns.index("one") :]
    assert later.count("one") >= len(later) // 2


def test_a_computation_that_gets_no_turn_is_told_to_come_again():
    processor = RoundRobin()
    with processor.turns("first", 120), pytest.raises(TooManyError), processor.turns("second", 0):
        pass
    with processor.turns("second", 0) as deadline, pytest.raises(OutOfTimeError):
        deadline.check()


def test_one_partys_large_uploads_leave_room_for_anothers(api, service):
    api.post("/customers", {"id": "C"})
    party, large = api.for_party("customer", "C"), b"{}" + b" " * 2**21
    slots = service.large_bodies
    with slots.taken_by(("customer", "C")), slots.taken_by(("customer", "C")):
        assert "2 large uploads" in party.post("/imports", content=large, status=429)["detail"]
        party.post("/imports", {})
        api.post("/imports", content=large)
    for _ in range(3):
        party.post("/imports", content=large)


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"orders": [{}] * 50_001}, "orders"),
        ({"offers": [offer(windows=[{}] * 10_001)]}, "offers[0].windows"),
        ({"offers": [offer(shifts={"weekly": [{}] * 51})]}, "offers[0].shifts.weekly"),
        ({"orders": [order(excluded_suppliers=[0] * 10_001)]}, "orders[0].excluded_suppliers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_lists_length_is_judged_before_its_items(api, body, path):
    assert faults(api.post("/imports", body, status=422)) == {path: "too_long"}


@pytest.mark.parametrize(
    "sent",
    [
        {"body": {"distances": [{}] * 5_000}},
        {"body": {"booked_trips": [{}] * 5_000}},
        {"body": {"offers": [offer(windows=[{}] * 5_000)] * 5}},
        {"body": {"orders": [order(f"B{n}", "nobody") for n in range(1_500)]}},
        {"body": {"suppliers": [supplier()] * 1_500}},
        {"content": b"supplier,customer,km\n" + b"S,C,far\n" * 5_000},
        {"content": b"supplier,customer,km\n" + b"S,C,-1\n" * 5_000},
    ],
)
def test_a_flood_of_faults_is_cut_short_and_says_so(api, sent):
    refusal = api.post("/imports", status=422, **sent)
    assert sum(len(fault.get("rows", [0])) for fault in refusal["errors"]) == MOST_FAULTS
    assert "checking stopped there" in refusal["detail"]


def test_no_more_errors_are_collected_than_can_be_listed():
    with pytest.raises(ValidationError) as refusal:
        Problem(start=at(0), offers=[offer(windows=[{}] * 10_000)] * 50)
    assert refusal.value.error_count() == MOST_FAULTS
    assert refusal.value.errors()[-1]["loc"] == ("offers", 0, "windows", 499, "end")
