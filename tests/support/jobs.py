"""Jobs on the paper's case, for tests with real processes."""

import pytest

from tests.support.problems import PAPER_FILE, read

PAPER = read(PAPER_FILE)
TERMS = {"start": PAPER["start"], "rules": PAPER["rules"]}
SHORT = TERMS | {"max_iterations": 10}
ENDLESS = TERMS | {"algorithm": "iga", "max_iterations": 10**9}
QUICK_LEASE = {"lease_seconds": 2}


def loaded(server):
    server.api.post("/imports", PAPER)
    return server.api


def under_way(api):
    job = api.post("/allocations", ENDLESS)["id"]
    api.searching(job)
    return job


def endings(api, job):
    actions = [entry["action"] for entry in api.items("/audit", record=job)]
    return [action for action in actions if action in ("succeeded", "failed", "cancelled")]


def finish(api, job, attempt):
    """Let the job reach this attempt, stop it, and see it end once with one whole plan."""
    api.await_job(job, lambda state: state["attempts"] == attempt and state["best_cost"], "rerun")
    api.post(f"/allocations/{job}/stop")
    assert_succeeded_once(api, job, attempt)


def assert_succeeded_once(api, job, attempts=1):
    state, plan = api.ended(job), api.plan(job)
    assert (state["attempts"], endings(api, job)) == (attempts, ["succeeded"])
    assert sum(lot["work_hours"] for lot in plan["lots"]) == pytest.approx(
        sum(wanted["hours"] for wanted in PAPER["orders"])
    )


def said(process, event):
    return any(event in entry["event"] for entry in process.events())
