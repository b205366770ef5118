import json
from datetime import datetime, timedelta

import pytest

from app.db.tables import allocations
from app.services.planning import jobs
from millpool.domain.model.problem import default_start
from tests.support.problems import PAPER_FILE, at, decisions, market, offer, order, read, solved


@pytest.mark.parametrize(
    ("now", "start"), [("09:00:00", "10:00"), ("09:00:01", "11:00"), ("09:59:59", "11:00")]
)
def test_the_default_start_is_the_next_whole_hour_at_least_an_hour_away(now, start):
    assert f"{default_start(datetime.fromisoformat(f'2027-01-04T{now}Z')):%H:%M}" == start


def test_a_request_with_no_body_is_answered_202_and_has_no_plan_yet(api):
    response = api.send("POST", "/allocations")
    job = response.json()
    assert (response.status_code, job["status"]) == (202, "queued")
    assert response.headers["Location"] == f"/v1/allocations/{job['id']}"
    assert api.get(f"/allocations/{job['id']}/plan", status=409)["code"] == "no_plan"


def test_the_frozen_problem_replays_to_the_stored_plan(api):
    api.post("/imports", read(PAPER_FILE))
    job = api.allocate(start="2020-01-01T00:00:00Z", seed=3)
    replay = solved(api.get(f"/allocations/{job}/problem"), seed=3, max_iterations=10)
    assert decisions(api.plan(job)) == decisions(json.loads(replay.model_dump_json()))
    assert api.get(f"/allocations/{job}")["best_cost"] == f"{replay.cost.total}"


def test_a_job_works_on_the_pool_as_it_was_when_requested(api):
    api.post("/imports", market(orders=[order("A"), order("B")]))
    job = api.post("/allocations", {"orders": ["B"], "start": at(0), "max_iterations": 1})["id"]
    api.patch("/offers/F", {"price_per_hour": 1})
    api.run_job(job)
    assert api.plan(job)["cost"]["total"] == "1060.00"


def test_a_cancelled_job_never_runs_and_an_ended_one_stays_as_it_ended(api):
    job = api.post("/allocations")["id"]
    assert api.post(f"/allocations/{job}/cancel")["status"] == "cancelled"
    api.run_job(job)
    assert api.post(f"/allocations/{job}/cancel")["attempts"] == 0
    assert api.post(f"/allocations/{job}/stop", status=409)["code"] == "already_ended"
    assert api.post(f"/allocations/{api.allocate()}/cancel", status=409)["code"] == "already_ended"


def test_a_problem_that_the_algorithm_refuses_fails_with_the_cause(api):
    api.post(
        "/imports",
        market([offer(f"F{n}", f"S{n}") for n in range(150)], [order(f"B{n}") for n in range(150)]),
    )
    job = api.post("/allocations", {"algorithm": "iga", "genetic": {"population": 5_000}})["id"]
    api.run_job(job)
    state = api.ended(job)
    assert state["status"] == "failed"
    assert "Use hybrid" in state["error"]


def test_split_against_whole_order_dispatch_is_two_jobs_and_one_request(api):
    case = read(PAPER_FILE)
    api.post("/imports", case)
    whole_rules = case["rules"] | {"max_suppliers": 1, "split_deliveries": True}
    whole = api.allocate(start=case["start"], rules=whole_rules, max_iterations=50)
    split = api.allocate(start=case["start"], rules=case["rules"])
    both = api.get(f"/allocations/{whole}/compare/{split}")
    assert (both["first"]["unplaced"], both["second"]["orders_placed"], both["same_orders"]) == (
        ["B1"],
        12,
        False,
    )
    assert both["second"]["suppliers"] == api.plan(split)["suppliers"]
    totals = [float(both[side]["cost"]["total"]) for side in ("first", "second")]
    assert float(both["difference"]["total"]) == pytest.approx(totals[1] - totals[0])


def test_a_queue_behind_a_busy_runner_is_not_stalled(api, service):
    running, _ = (api.post("/allocations")["id"] for _ in range(2))
    with service.writing() as tx:
        tx.run(allocations.update().values(created_at=tx.now - timedelta(hours=1)))
    assert api.http.get("/readyz").json()["code"] == "jobs_not_taken"
    with service.writing() as tx:
        claim = jobs.claim(tx, running)
    assert api.http.get("/readyz").is_success
    assert "millpool_queue_oldest_seconds 36" in api.http.get("/metrics").text
    with service.writing() as tx:
        jobs.fail(tx, claim, "It has just ended.")
    assert api.http.get("/readyz").is_success
