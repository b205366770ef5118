"""The service under load, on PostgreSQL. The clients run on the same machine as the server."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from http.client import HTTPConnection
from statistics import median, quantiles
from typing import Any

import psycopg
import typer

from app.db.tables import metadata, orders
from benchmarks.cases import LARGEST, SMALL
from benchmarks.markets import generate
from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import Server, serving, timed, wait_until
from millpool.domain.model.problem import Problem, default_start

CLIENTS = 32
_PROCESSES = 2
_SECONDS = 15
_SECONDS_BETWEEN_POLLS = 0.2
_ORDER = {"resource_type": "A1", "hours": 10, "volume": 1, "due": "2037-01-01T00:00:00Z"}


def measure_load(database_url: str) -> None:
    if not database_url.startswith("postgresql://"):
        raise typer.BadParameter("Give --database-url postgresql://... of an empty database.")
    with psycopg.connect(database_url, autocommit=True) as database:
        if database.execute("SELECT 1 FROM pg_tables WHERE schemaname = 'public'").fetchone():
            raise typer.BadParameter("The database has tables, which this benchmark would empty.")
        print_headings(["What", "Result"])
        with serving(database_url, _PROCESSES) as server:
            for measure in (_posting, _polling, _paging, _rounds):
                measure(server, database)
                names = ", ".join(table.name for table in metadata.sorted_tables)
                database.execute(f"TRUNCATE {names} RESTART IDENTITY")


def _calls(server: Server, key: str, path: str, body: object, pause: float) -> list[float]:
    """One client's latencies. Any answer but a success ends the benchmark."""
    headers, content = {"Authorization": f"Bearer {key}"}, json.dumps(body) if body else None
    latencies, deadline = [], time.perf_counter() + _SECONDS
    with closing(HTTPConnection("127.0.0.1", server.port)) as http:
        while (began := time.perf_counter()) < deadline:
            http.request("POST" if body else "GET", path, content and content.encode(), headers)
            answer = http.getresponse()
            if answer.read() and answer.status > 299:
                raise RuntimeError(f"{path} answered {answer.status}")
            latencies.append(time.perf_counter() - began)
            time.sleep(pause)
    return latencies


def _crowd(server: Server, keys: list[str], *request: Any) -> tuple[int, str]:
    with ThreadPoolExecutor(CLIENTS) as clients:
        seconds, each = timed(
            lambda: list(clients.map(lambda k: _calls(server, k, *request), keys))
        )
    latencies = [1_000 * latency for own in each for latency in own]
    spread = f"median {median(latencies):.0f} ms, p99 {quantiles(latencies, n=100)[98]:.0f} ms"
    return len(latencies), f"{len(latencies) / seconds:.0f} a second, {spread}"


def _posting(server: Server, database: psycopg.Connection[Any]) -> None:
    names = [f"C{number}" for number in range(CLIENTS)]
    server.client.submit({"customers": [{"id": name} for name in names]})
    wishes = ({"role": "customer", "customer": name} for name in names)
    keys = [server.client.request("POST", "/keys", wish)["key"] for wish in wishes]
    server.client.wait(server.client.allocate())  # The runner has then finished starting.
    time.sleep(3)  # And so have the server's other processes.
    sent, figures = _crowd(server, keys, "/v1/orders", _ORDER, 0)
    (stored,) = database.execute("SELECT count(*) FROM orders").fetchall()[0]
    print_row([f"Order POSTs, {CLIENTS} clients", f"{figures}; {stored:,} of {sent:,} stored"])


def _polling(server: Server, database: psycopg.Connection[Any]) -> None:
    client, problem = server.client, SMALL[-1].problem()
    client.submit(problem)
    job = client.allocate(start=problem.start, time_limit_seconds=600).id
    wait_until(lambda: client.allocation(job).best_cost)
    request = f"/v1/allocations/{job}", None, _SECONDS_BETWEEN_POLLS
    _, figures = _crowd(server, [server.key] * CLIENTS, *request)
    print_row([f"Polling during a solve, {CLIENTS} clients", figures])
    client.wait(client.stop(job))


def _paging(server: Server, database: psycopg.Connection[Any]) -> None:
    """The orders are copied in SQL: posting a million would take most of an hour."""
    client, stored = server.client, 1
    client.submit({"customers": [{"id": f"C{number}"} for number in range(50)]})
    client.add_order(_ORDER | {"customer": "C0"})
    same = ", ".join(c.name for c in orders.c if c.name not in ("seq", "id", "customer"))
    for size in (10_000, 1_000_000):
        database.execute(
            f"INSERT INTO orders (id, customer, {same}) SELECT 'B' || n, 'C' || n % 50, {same} "
            f"FROM orders, generate_series({stored + 1}, {size}) n WHERE seq = 1"
        )
        database.execute("ANALYZE orders")
        stored, figures = size, []
        pages = {"first": {}, "last": {"cursor": size - 100}, "one customer's": {"customer": "C7"}}
        for name, query in pages.items():
            fetch = partial(client.request, "GET", "/orders", **query)  # type: ignore[arg-type]
            figures.append(f"{name} {1_000 * median(timed(fetch)[0] for _ in range(50)):.1f} ms")
        print_row([f"A page of 100 among {size:,} orders", ", ".join(figures)])


def _rounds(server: Server, database: psycopg.Connection[Any]) -> None:
    quarter = replace(LARGEST, suppliers=250, kinds=10, orders=2_500, customers=100)
    for shape in (quarter, LARGEST):
        _round(server, generate(shape, 1, default_start(datetime.now(UTC))))
        database.execute("TRUNCATE suppliers, customers, allocations CASCADE")


def _round(server: Server, problem: Problem) -> None:
    client = server.client
    importing, _ = timed(lambda: client.submit(problem))
    terms = {"start": problem.start, "rules": problem.rules, "time_limit_seconds": 25}
    freezing, job = timed(lambda: client.allocate(**terms))
    wait_until(lambda: client.allocation(job).started_at)
    running, _ = timed(lambda: wait_until(lambda: client.allocation(job).finished_at))
    plan = client.plan(job)
    accepting, _ = timed(lambda: client.accept(job))
    figures = {
        "import": importing,
        "freeze": freezing,
        "load and store": running - plan.solver.seconds,
    }
    text = ", ".join(
        f"{k} {seconds:.1f} s" for k, seconds in (figures | {"accept": accepting}).items()
    )
    print_row([f"A round of {len(problem.orders):,} orders, {len(plan.lots):,} lots", text])
