"""A thousand booked orders on a real server: a breakdown, its repair, and a busy market."""

import random
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import partial
from typing import Any

from benchmarks.cases import MARKETS
from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import serving, timed
from benchmarks.shops import Network, network
from millpool.client import Client
from millpool.domain.model.problem import Problem
from millpool.messages.allocations import Allocation

_MONDAY = datetime(2037, 1, 5, tzinfo=UTC)
_OUTAGES, _DAYS_DOWN = 5, 21
_SECONDS_TO_PLAN, _QUOTES_A_SECOND = 30, 5


def _markets() -> dict[str, Problem]:
    """Both are dated far ahead, so that no order is overdue."""
    plain = MARKETS[-1].problem()
    ahead = _MONDAY - plain.start
    orders = tuple(order.model_copy(update={"due": order.due + ahead}) for order in plain.orders)
    return {
        "`market-1000`": plain.model_copy(update={"start": _MONDAY, "orders": orders}),
        "1,000 with steps": Problem(**network(Network(100, 1_000, 50, demand=0.45), 0, _MONDAY)),
    }


@contextmanager
def _loaded(problem: Problem) -> Iterator[Client]:
    with tempfile.TemporaryDirectory() as folder, serving(f"sqlite:///{folder}/db") as server:
        server.client.submit(problem)
        yield server.client


def measure_booked_work() -> None:
    headings = ["Market", "Booked", "Lots", "Forecast, s", "At risk", "Repair, s", "Accept, s"]
    print_headings([*headings, "Still at risk", "Changes"])
    for name, problem in _markets().items():
        with _loaded(problem) as client:
            _measure_repairs(client, name, {"start": problem.start, "rules": problem.rules})
    print()
    headings = ["Market", "Re-quotes", "Placed", "Touched by a dearer quote", "Booked"]
    print_headings([*headings, "Untouched and not booked"])
    for name, problem in _markets().items():
        with _loaded(problem) as client:
            _measure_a_busy_round(client, name, problem)


def _measure_repairs(client: Client, name: str, terms: dict[str, Any]) -> None:
    """The busiest machines break one after another, two days in. Each is repaired in turn."""
    job = client.wait(client.allocate(time_limit_seconds=_SECONDS_TO_PLAN, accept=True, **terms))
    hours = Counter[str]()
    for lot in (lots := list(client.lots())):
        hours[lot.offer] += int(lot.machine_hours)
    start = terms["start"] + timedelta(days=2, hours=10)
    for offer, _ in hours.most_common(_OUTAGES):
        end = start + timedelta(days=_DAYS_DOWN)
        forecast, _ = timed(partial(client.report_outage, offer, start, end))
        at_risk = len(list(client.orders(at_risk=True)))
        repair, done = timed(partial(_replan, client, terms | {"start": start}))
        accept, _ = timed(partial(client.accept, done))
        left, changes = len(list(client.orders(at_risk=True))), len(client.plan(done).changes)
        figures = f"{forecast:.2f}", at_risk, f"{repair:.2f}", f"{accept:.2f}", left, changes
        print_row([name, job.orders_placed, len(lots), *figures])


def _replan(client: Client, terms: dict[str, Any]) -> Allocation:
    return client.wait(client.allocate(replan=True, orders=[], **terms))


def _measure_a_busy_round(client: Client, name: str, problem: Problem) -> None:
    chance, quotes = random.Random(0), 0
    rates = {offer.id: offer.price_per_hour for offer in problem.offers if offer.price_per_hour}
    terms = {"start": problem.start, "rules": problem.rules, "accept_partial": True}
    job, began = client.allocate(time_limit_seconds=_SECONDS_TO_PLAN, **terms), time.monotonic()
    while not client.allocation(job).finished_at:
        offer, factor = chance.choice(list(rates)), chance.choice(["0.9", "0.95", "1.05"])
        rate = rates[offer] * Decimal(factor)
        client.request("PATCH", f"/offers/{offer}", {"price_per_hour": rate})
        quotes += 1
        time.sleep(max(0, began + quotes / _QUOTES_A_SECOND - time.monotonic()))
    dearer, plan = _dearer_offers(client, rates), client.plan(job)
    touched = {lot.order for lot in plan.lots if lot.offer in dearer}
    booked = {order.id for order in client.orders(status="allocated")}
    missed = {order.order for order in plan.orders} - touched - booked
    print_row([name, quotes, len(plan.orders), len(touched), len(booked), len(missed)])


def _dearer_offers(client: Client, rates: dict[str, Decimal]) -> set[str]:
    """By the audit trail, as the rates stood when the plan was accepted."""
    entries = client.request("GET", "/audit", kind="offer", newest_first=True, limit=1_000)["items"]
    (accepted,) = client.request("GET", "/audit", kind="allocation", newest_first=True, limit=1)[
        "items"
    ]
    last = {
        entry["record"]: Decimal(entry["changes"]["after"]["price_per_hour"])
        for entry in reversed(entries)
        if entry["action"] == "changed" and entry["at"] <= accepted["at"]
    }
    return {name for name, rate in last.items() if rate > rates[name]}
