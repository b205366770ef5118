"""Redis fails, or is not who it claims to be. Jobs run all the same, and the password is kept."""

import os
import signal
import time
from contextlib import closing

import pytest
import trustme

from tests.support.jobs import SHORT, assert_succeeded_once, loaded, said, under_way
from tests.support.processes import MILLPOOL
from tests.support.servers import Redis, free_port, wait_for

PASSWORD = "se;cr@et/#?:x"


def test_jobs_outlive_a_broker_that_is_stopped_frozen_and_flushed(cluster, redis, relay_to):
    relay = relay_to(redis)
    cluster.settings["broker_url"] = relay.url_for(redis.url)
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
        (lambda: setattr(relay, "state", "frozen"), lambda: setattr(relay, "state", "open")),
        (redis.close, redis.start),
    ):
        halt()
        job = api.post("/allocations", SHORT, status=202)["id"]
        assert api.http.get("/readyz").status_code == 503
        resume()
        assert_succeeded_once(api, job)


def test_a_worker_goes_on_after_redis_dies_as_a_job_ends(cluster, redis):
    worker, api = cluster.worker(), loaded(cluster.serve())
    for _ in range(3):
        job = under_way(api)
        redis.close()
        api.post(f"/allocations/{job}/stop")
        assert_succeeded_once(api, job)
        redis.start()
    assert_succeeded_once(api, api.post("/allocations", SHORT)["id"])
    assert "Couldn't ack" not in worker.output()


def test_a_worker_goes_on_though_no_ack_could_reach_redis(cluster, redis, relay_to):
    relay = relay_to(redis)
    relay.drops_on = b"ZREM"  # How kombu acknowledges a message there.
    cluster.worker(broker_url=relay.url_for(redis.url))
    api = loaded(cluster.serve())
    for _ in range(3):
        assert_succeeded_once(api, api.post("/allocations", SHORT)["id"])


def test_a_busy_worker_leaves_the_next_job_in_the_queue(cluster, redis):
    cluster.settings["lease_seconds"] = 600
    cluster.worker()
    api = loaded(cluster.serve())
    under_way(api)
    waiting = api.post("/allocations", SHORT)["id"]
    cluster.worker()
    assert_succeeded_once(api, waiting)


def test_readiness_and_metrics_show_that_no_worker_takes_the_jobs(cluster):
    api = loaded(cluster.serve())
    assert api.http.get("/readyz").is_success
    job = api.post("/allocations", SHORT)["id"]
    wait_for(lambda: api.http.get("/readyz").json().get("code") == "jobs_not_taken", "the alarm")
    assert "millpool_queue_stalled 1" in api.http.get("/metrics").text
    cluster.worker()
    assert_succeeded_once(api, job)
    assert api.http.get("/readyz").is_success
    assert "millpool_queue_stalled 0" in api.http.get("/metrics").text


def test_celerys_own_variables_do_not_move_the_broker(cluster, monkeypatch):
    for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
        monkeypatch.setenv(f"CELERY_{name}", f"redis://127.0.0.1:{free_port()}/0")
    cluster.worker()
    api = loaded(cluster.serve())
    assert_succeeded_once(api, api.post("/allocations", SHORT)["id"])


@pytest.mark.parametrize("certificate", ["trusted", "of a stranger", "for another name"])
def test_the_password_goes_only_to_a_broker_that_proves_its_name(deploy, tmp_path, certificate):
    authority, port = trustme.CA(), free_port()
    issuer = trustme.CA() if certificate == "of a stranger" else authority
    issued = issuer.issue_cert("other.example" if "name" in certificate else "127.0.0.1")
    authority.cert_pem.write_to_path(ca_file := tmp_path / "ca.pem")
    issued.private_key_and_cert_chain_pem.write_to_path(pem := tmp_path / "redis.pem")
    tls = ["--tls-port", port, "--tls-cert-file", pem, "--tls-key-file", pem]
    with closing(Redis(*tls, "--tls-auth-clients", "no", password=PASSWORD)) as redis:
        # The stranger meets a URL with no options, which kombu alone would not check at all.
        options = "" if certificate == "of a stranger" else f"?ssl_ca_certs={ca_file}"
        deployment = deploy(broker_url=f"rediss://:{PASSWORD}@127.0.0.1:{port}/0{options}")
        redis.ask("CONFIG", "RESETSTAT")
        worker, server = deployment.worker(), deployment.serve()
        job = loaded(server).post("/allocations", SHORT)["id"]
        if certificate == "trusted":
            assert_succeeded_once(server.api, job)
            assert server.api.http.get("/readyz").is_success
        else:
            wait_for(lambda: said(worker, "CERTIFICATE_VERIFY_FAILED"), "the worker's refusal")
            wait_for(lambda: said(server, "CERTIFICATE_VERIFY_FAILED"), "the server's refusal")
            assert "certificate" in server.api.http.get("/readyz").json()["detail"]
            calls = redis.ask("INFO", "commandstats")
            # The one password that Redis has heard came with this question.
            assert (
                sum(calls.get(f"cmdstat_{c}", {}).get("calls", 0) for c in ("auth", "hello")) == 1
            )
        assert not any("cr@et" in p.output() or "cr%40et" in p.output() for p in (worker, server))


def test_a_busy_worker_stops_when_told_to_though_redis_is_gone(cluster, redis):
    worker, api = cluster.worker(), loaded(cluster.serve())
    job = under_way(api)
    redis.close()
    time.sleep(3)  # Anything that the worker sends by the clock has then failed.
    os.killpg(worker.popen.pid, signal.SIGTERM)
    assert worker.popen.wait(60) == 0
    state = api.get(f"/allocations/{job}")
    assert (state["status"], state["attempts"]) == ("queued", 0)


def test_the_alive_file_is_touched_only_while_the_broker_answers(cluster, redis, tmp_path):
    alive = tmp_path / "alive"
    cluster.start([MILLPOOL, "worker", "--alive-file", alive])
    wait_for(alive.exists, "the first touch")
    under_way(loaded(cluster.serve()))
    redis.close()
    time.sleep(0.5)
    alive.unlink()
    time.sleep(3)
    assert not alive.exists()
    redis.start()
    wait_for(alive.exists, "a touch after the outage")
