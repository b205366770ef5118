"""The database goes away. No job is lost, and none pays for it with an attempt."""

import time

import pytest

from tests.support.jobs import (
    ENDLESS,
    PAPER,
    QUICK_LEASE,
    assert_succeeded_once,
    finish,
    loaded,
    said,
    under_way,
)
from tests.support.problems import order
from tests.support.servers import wait_for


def test_a_restart_of_postgresql_gives_503_and_loses_no_write_or_job(deploy, breakable_postgres):
    api = loaded(deploy(database_url=breakable_postgres.new_database()).serve())
    job = under_way(api)
    api.post("/orders", order("kept", PAPER["customers"][0]["id"]))
    breakable_postgres.stop()
    for answer in (
        api.send("GET", "/orders"),
        api.send("POST", "/allocations"),
        api.http.get("/readyz"),
    ):
        assert (answer.status_code, answer.headers["Retry-After"]) == (503, "2")
    assert api.http.get("/healthz").is_success
    assert "millpool_database_up 0" in api.http.get("/metrics").text
    breakable_postgres.start()
    assert api.get("/orders/kept")["status"] == "open"
    finish(api, job, attempt=1)


def outlast_the_lease():
    time.sleep(QUICK_LEASE["lease_seconds"] + 1.5)


@pytest.mark.parametrize("outage", ["cut", "frozen"])
def test_outages_longer_than_a_lease_cost_no_attempt(cluster, postgres, relay_to, outage):
    relay = relay_to(postgres)
    cluster.settings |= {"database_url": relay.url_for(cluster.settings["database_url"])}
    cluster.settings |= {"max_attempts": 1}
    worker, api = cluster.worker(), loaded(cluster.serve())
    job = under_way(api)
    for _ in range(3):
        relay.state = outage
        outlast_the_lease()
        relay.state = "open"
        outlast_the_lease()
        assert api.get(f"/allocations/{job}")["status"] == "running"
    finish(api, job, attempt=1)
    assert worker.output().count("Job started.") == 1


def test_a_plan_that_is_ready_during_an_outage_is_written_after_it(cluster, postgres, relay_to):
    relay = relay_to(postgres)
    cluster.settings |= {"database_url": relay.url_for(cluster.settings["database_url"])}
    worker, api = cluster.worker(), loaded(cluster.serve())
    job = api.post("/allocations", ENDLESS | {"time_limit_seconds": 3})["id"]
    api.searching(job)
    relay.state = "cut"
    time.sleep(3)
    outlast_the_lease()
    relay.state = "open"
    wait_for(lambda: said(worker, "Job succeeded."), "the plan")
    assert_succeeded_once(api, job)
    assert worker.output().count("Job started.") == 1


def test_a_worker_that_alone_was_cut_off_gives_its_attempt_back(cluster, postgres, relay_to):
    relay = relay_to(postgres)
    worker = cluster.worker(database_url=relay.url_for(cluster.settings["database_url"]))
    job = under_way(api := loaded(cluster.serve()))
    relay.state = "cut"
    api.await_job(job, lambda state: state["status"] == "queued", "queued again")
    relay.state = "open"
    wait_for(lambda: said(worker, "Job dropped"), "it to give up")
    finish(api, job, attempt=1)


def test_a_worker_that_lost_its_lease_comes_back_and_writes_nothing(cluster, postgres, relay_to):
    relay = relay_to(postgres)
    absent = cluster.worker(database_url=relay.url_for(cluster.settings["database_url"]))
    job = under_way(api := loaded(cluster.serve()))
    relay.state = "cut"
    cluster.worker()
    finish(api, job, attempt=2)
    plan = api.plan(job)
    relay.state = "open"
    wait_for(lambda: said(absent, "Job dropped") or said(absent, "discarded"), "it to give up")
    assert api.plan(job) == plan
    assert_succeeded_once(api, job, attempts=2)
