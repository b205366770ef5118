"""Real processes are killed, frozen and cut off. No acknowledged write and no job is lost."""

import os
import signal
import threading
from contextlib import suppress

import httpx
import psycopg
import pytest

from app.settings import Settings
from tests.support.problems import PAPER_FILE, order, read
from tests.support.processes import is_alive
from tests.support.servers import wait_for
from workers.broker import TASK, celery_app

PAPER = read(PAPER_FILE)
TERMS = {"start": PAPER["start"], "rules": PAPER["rules"]}
SHORT = TERMS | {"max_iterations": 10}
ENDLESS = TERMS | {"algorithm": "iga", "max_iterations": 10**9}
QUICK_LEASE = {"lease_seconds": 2}


@pytest.fixture
def cluster(deploy, postgres, redis):
    return deploy(database_url=postgres.new_database(), broker_url=redis.url, **QUICK_LEASE)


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


def test_a_killed_workers_job_is_run_by_another_and_leaves_no_orphan(cluster):
    first, api = cluster.worker(), loaded(cluster.serve())
    job, children = under_way(api), first.children()
    first.end()
    cluster.worker()
    finish(api, job, attempt=2)
    assert children
    assert not any(map(is_alive, children))


def test_a_killed_embedded_runner_is_replaced_and_so_is_a_killed_server(deploy):
    deployment = deploy(**QUICK_LEASE)
    server = deployment.serve()
    job = under_way(api := loaded(server))
    server.children()[0].kill()
    api.await_job(job, lambda state: state["attempts"] == 2 and state["best_cost"], "rerun")
    (runner,) = server.children()
    server.end()
    wait_for(lambda: not is_alive(runner), "the runner to follow its parent")
    finish(deployment.serve().api, job, attempt=2)


def test_a_job_that_kills_its_runner_every_time_fails_with_a_cause(cluster):
    cluster.settings["max_attempts"] = 2
    worker, api = cluster.worker(), loaded(cluster.serve())
    job = api.post("/allocations", ENDLESS)["id"]
    for attempt in (1, 2):
        api.await_job(job, lambda s, n=attempt: s["attempts"] == n and s["best_cost"], "running")
        worker.children()[0].kill()
    assert "died or froze on each of 2 attempts" in api.ended(job)["error"]
    assert endings(api, job) == ["failed"]
    assert_succeeded_once(api, api.post("/allocations", SHORT)["id"])


def test_a_worker_that_lost_its_lease_wakes_up_and_writes_nothing(cluster):
    sleeper, api = cluster.worker(), loaded(cluster.serve())
    job = under_way(api)
    with psycopg.connect(cluster.settings["database_url"], autocommit=True) as database:
        # Frozen in the middle of a renewal, it would hold its row for half a minute.
        while True:
            sleeper.children()[0].suspend()
            query = "SELECT id FROM allocations FOR UPDATE SKIP LOCKED"
            if all(database.execute(query).fetchall() for _ in range(20)):
                break
            sleeper.children()[0].resume()
    cluster.worker()
    finish(api, job, attempt=2)
    plan = api.plan(job)
    sleeper.children()[0].resume()
    wait_for(lambda: said(sleeper, "Job dropped") or said(sleeper, "discarded"), "it to give up")
    assert (api.plan(job), endings(api, job)) == (plan, ["succeeded"])


def test_two_workers_share_twenty_jobs_and_a_task_that_comes_twice_runs_once(cluster, redis):
    cluster.settings["lease_seconds"] = 20
    workers, api = [cluster.worker(), cluster.worker()], loaded(cluster.serve())
    busy = [under_way(api), under_way(api)]
    jobs = [api.post("/allocations", SHORT)["id"] for _ in range(18)]
    with celery_app(Settings(broker_url=redis.url)) as broker:
        for job in [*busy, *jobs]:
            broker.send_task(TASK, [job])
    for job in busy:
        api.post(f"/allocations/{job}/stop")
    for job in [*busy, *jobs]:
        assert_succeeded_once(api, job)
    wait_for(lambda: redis.ask("LLEN", "millpool") == 0, "the twins to be taken")
    runs = [[e["job_id"] for e in w.events() if e["event"] == "Job started."] for w in workers]
    assert all(runs)
    assert sorted(runs[0] + runs[1]) == sorted([*busy, *jobs])


def test_jobs_outlive_a_broker_that_is_stopped_frozen_and_flushed(cluster, redis):
    api = loaded(server := cluster.serve())
    flushed = api.post("/allocations", SHORT)["id"]
    wait_for(lambda: redis.ask("LLEN", "millpool"), "the message")
    redis.ask("FLUSHALL")
    redis.close()
    cluster.worker()
    while_stopped = api.post("/allocations", SHORT, status=202)["id"]
    assert api.http.get("/readyz").json()["code"] == "broker_unavailable"
    wait_for(lambda: said(server, "The sweep is held up"), "the outage to be noticed")
    redis.start()
    assert_succeeded_once(api, flushed)
    assert_succeeded_once(api, while_stopped)

    for halt, resume in (
        (
            lambda: redis.process.send_signal(signal.SIGSTOP),
            lambda: redis.process.send_signal(signal.SIGCONT),
        ),
        (redis.close, redis.start),
    ):
        halt()
        job = api.post("/allocations", SHORT, status=202)["id"]
        assert api.http.get("/readyz").status_code == 503
        resume()
        assert_succeeded_once(api, job)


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


def test_every_write_that_a_killed_api_acknowledged_is_kept_once(deploy, database_url):
    deployment = deploy(database_url=database_url)
    server = deployment.serve()
    server.api.post("/customers", {"id": "C"})
    sent, acknowledged = [], []

    def post(api, name):
        body = order(None, reference=name)
        del body["id"]
        return api.post("/orders", body, headers={"Idempotency-Key": name})["id"]

    def keep_posting(client):
        with suppress(httpx.TransportError):
            for number in range(10**6):
                sent.append(name := f"{client}-{number}")
                acknowledged.append((name, post(server.api, name)))

    clients = [threading.Thread(target=keep_posting, args=(n,)) for n in range(6)]
    for client in clients:
        client.start()
    wait_for(lambda: len(acknowledged) > 40, "some orders")
    server.end()
    for client in clients:
        client.join()
    api = deployment.serve().api
    assert set(acknowledged) <= {(kept["reference"], kept["id"]) for kept in api.items("/orders")}
    retried = {name: post(api, name) for name in sent}
    assert len(sent) > len(acknowledged)
    assert {kept["reference"]: kept["id"] for kept in api.items("/orders")} == retried


def test_four_processes_start_on_an_empty_database_and_make_one_key(deploy, database_url):
    deployment = deploy(database_url=database_url, operator_key=None)
    servers = [deployment.launch_server() for _ in range(4)]
    assert all(deployment.connect(s).api.http.get("/readyz").is_success for s in servers)
    assert sum(server.output().count("Operator key") for server in servers) == 1


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT], ids=["SIGTERM", "Ctrl-C"])
@pytest.mark.parametrize("runner", ["embedded", "celery"])
def test_a_polite_stop_leaves_no_orphan_and_hands_the_job_back(request, deploy, runner, number):
    is_embedded = runner == "embedded"
    deployment = deploy() if is_embedded else request.getfixturevalue("cluster")
    deployment.settings["lease_seconds"] = 600
    server = deployment.serve()
    process = server if is_embedded else deployment.worker()
    job, children = under_way(loaded(server)), process.children()
    # A terminal sends Ctrl-C to the whole group.
    (os.killpg if number == signal.SIGINT else os.kill)(process.popen.pid, number)
    assert process.popen.wait(60) == 0
    assert children
    assert not any(map(is_alive, children))
    assert "Traceback" not in process.output()
    if is_embedded:
        server = deployment.serve()
    else:
        deployment.worker()
    finish(server.api, job, attempt=1)
