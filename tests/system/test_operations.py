import re
import signal
import sqlite3
import subprocess
from contextlib import closing

import httpx
import psutil
from prometheus_client.parser import text_string_to_metric_families

from tests.support.api import OPERATOR_KEY, Api
from tests.support.problems import at, market
from tests.support.processes import MILLPOOL, is_alive, millpool
from tests.support.releases import everything_in, fill
from tests.support.servers import wait_for


def test_metrics_count_requests_jobs_and_gaps_and_logs_carry_ids_but_no_key(deploy):
    server = deploy(log_level="debug").serve()
    api = server.api
    api.post("/imports", market())
    party = api.for_party("customer", "C")
    job = api.post("/allocations", {"start": at(0)}, headers={"X-Request-ID": "from-proxy"})["id"]
    api.ended(job)
    party.send("GET", f"/orders/{party.key}?key={party.key}", headers={"X-Request-ID": party.key})
    families = text_string_to_metric_families(api.http.get("/metrics").text)
    samples = {(s.name, *s.labels.values()): s.value for f in families for s in f.samples}
    assert samples["millpool_requests_total", "GET", "/v1/orders/{id}", "404"] == 1
    assert samples["millpool_queue_depth",] == 0
    assert samples["millpool_job_seconds_count",] == samples["millpool_job_gap_bucket", "0.0"] == 1

    def about_the_job():
        return {e["event"]: e for e in server.events() if e.get("job_id") == job}

    wait_for(lambda: "Job succeeded." in about_the_job(), "the log")
    assert about_the_job()["Job requested."]["request_id"] == "from-proxy"
    request_id = api.send("GET", "/keys").headers["X-Request-ID"]
    wait_for(lambda: request_id in server.output(), "the request's line")
    assert OPERATOR_KEY not in server.output()
    assert party.key not in server.output()


def test_a_lost_operator_key_is_replaced_from_the_command_line(deploy, tmp_path):
    deployment = deploy(operator_key=None)
    server = deployment.serve()
    assert "There is no database" in millpool("replace-operator-key", cwd=tmp_path).stderr
    (lost,) = re.findall(r"mp_\S+", server.output())
    (new,) = re.findall(r"mp_\S+", millpool("replace-operator-key", cwd=deployment.folder).stdout)
    for server.api.key, status in ((lost, 401), (new, 200)):
        server.api.get("/orders", status=status)
    server.api.allocate()
    pruned = millpool("prune", "--older-than-days", 0, cwd=deployment.folder)
    assert (pruned.stdout, server.api.items("/allocations")) == ("Jobs deleted: 1\n", [])


def test_a_backup_of_a_running_server_restores_whole(deploy, database_url, request, tmp_path):
    server = deploy(database_url=database_url).serve()
    fill(server.api)
    if database_url.startswith("sqlite"):
        restored = f"sqlite:///{tmp_path}/backup.db"
        with closing(sqlite3.connect(database_url.removeprefix("sqlite:///"))) as database:
            database.execute(f"VACUUM INTO '{tmp_path}/backup.db'")
    else:
        postgres = request.getfixturevalue("postgres")
        restored, dump = postgres.new_database(), tmp_path / "millpool.dump"
        backup = [postgres.programs / "pg_dump", "--format=custom", "--file", dump, database_url]
        restore = [postgres.programs / "pg_restore", "--no-owner", "--dbname", restored, dump]
        for command in (backup, restore):
            subprocess.run(command, check=True)
    expected = everything_in(server.api)
    server.end(signal.SIGTERM)
    api = deploy(database_url=restored).serve().api
    assert everything_in(api) == expected
    assert api.plan(api.allocate(start=at(0)))["orders"]


def test_two_processes_share_a_port_and_their_metrics_and_end_together(deploy):
    deployment = deploy()
    server = deployment.connect(deployment.launch_server(MILLPOOL, "--processes", "2"))
    wait_for(lambda: len(server.children()) == 2, "the runner and the second process")
    children, answered_by = server.children(), []
    processes = [psutil.Process(server.popen.pid), *children]

    def both_answered():
        with httpx.Client(base_url=server.address, trust_env=False) as http:
            answer = Api(http).send("GET", "/orders")
            ours = answer.extensions["network_stream"].get_extra_info("client_addr")
            answered_by.extend(p for p in processes for c in p.net_connections() if c.raddr == ours)
        return len(set(answered_by)) == 2

    wait_for(both_answered, "each process to answer")
    labels = 'method="GET",route="/v1/orders",status="200"'
    line = f"millpool_requests_total{{{labels}}} {len(answered_by)}.0"
    wait_for(lambda: line in server.api.http.get("/metrics").text, "both to be counted")
    assert server.end(signal.SIGTERM) == 0
    assert not any(map(is_alive, children))


def test_head_is_answered_like_get_on_a_connection_that_stays_usable(deploy):
    http = deploy().serve().api.http
    for path in ("/healthz", "/readyz", "/metrics", "/console/sign-in"):
        answer = http.head(path)
        assert (answer.status_code, answer.content) == (200, b"")
    assert http.head("/healthz").headers["Content-Length"] == str(len(http.get("/healthz").content))
    assert http.head("/v1/orders").status_code == 401
