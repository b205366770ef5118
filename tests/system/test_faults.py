"""Real processes are killed and told to stop. No acknowledged write and no job is lost."""

import os
import signal
import threading
from contextlib import suppress

import httpx
import pytest

from app.settings import Settings
from tests.support.jobs import (
    ENDLESS,
    QUICK_LEASE,
    SHORT,
    assert_succeeded_once,
    endings,
    finish,
    loaded,
    under_way,
)
from tests.support.problems import order
from tests.support.processes import is_alive
from tests.support.servers import wait_for
from workers.broker import TASK, celery_app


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


def test_four_processes_start_on_an_empty_database_and_make_one_key(deploy, empty_database_url):
    deployment = deploy(database_url=empty_database_url, operator_key=None)
    servers = [deployment.launch_server() for _ in range(4)]
    assert all(deployment.connect(s).api.http.get("/readyz").is_success for s in servers)
    assert sum(server.output().count("Operator key") for server in servers) == 1


@pytest.mark.parametrize("sender", ["docker", "a terminal", "systemd"])
@pytest.mark.parametrize("runner", ["embedded", "celery"])
def test_a_polite_stop_leaves_no_orphan_and_hands_the_job_back(request, deploy, runner, sender):
    is_embedded = runner == "embedded"
    deployment = deploy() if is_embedded else request.getfixturevalue("cluster")
    deployment.settings["lease_seconds"] = 600
    server = deployment.serve()
    process = server if is_embedded else deployment.worker()
    job, children = under_way(loaded(server)), process.children()
    if sender == "a terminal":
        os.killpg(process.popen.pid, signal.SIGINT)
    else:
        # systemd signals every process of the service.
        for pid in [child.pid for child in children if sender == "systemd"] + [process.popen.pid]:
            os.kill(pid, signal.SIGTERM)
    assert process.popen.wait(60) == 0
    assert children
    assert not any(map(is_alive, children))
    assert "Traceback" not in process.output()
    if is_embedded:
        server = deployment.serve()
    else:
        deployment.worker()
    finish(server.api, job, attempt=1)
