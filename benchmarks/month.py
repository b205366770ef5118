"""A market of job shops, run through the API for a month on a controlled clock.

Each morning brings orders and new rates, and a round is booked. Machines break down in the day.
The two arms meet the same orders, rates and breakdowns; one of them also replans.
"""

import random
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from fastapi.testclient import TestClient

from app.db.schema import migrate
from app.services.transactions import Service
from app.settings import Settings
from app.web import create_site
from benchmarks.invariants import Audit, Record
from benchmarks.reporting import print_headings, print_row
from benchmarks.shops import Network, network
from millpool.domain.errors import MillpoolError
from millpool.engine.cores import usable_cores
from workers.job import run_job

_MONDAY = datetime(2037, 1, 5, tzinfo=UTC)
_KEY = "the-operator-key-of-the-simulation"
_HOURS_DOWN = (4, 8, 24, 72, 168, 336)
_DAYS_TO_FINISH = 120


@dataclass(frozen=True)
class Month:
    seed: int
    replans: bool
    days: int = 30
    orders_a_day: int = 12
    breakdowns_a_day: int = 2
    quotes_a_day: int = 6
    iterations: int = 20


class Outcome(NamedTuple):
    orders: int
    booked: int
    on_time: int
    days_late: int
    cost: Decimal
    hours: Decimal  # Of the booked orders.
    lots_moved: int


class Simulation:
    def __init__(self, month: Month, service: Service, http: TestClient) -> None:
        self._month, self._service, self._http = month, service, http
        self._chance, self._now = random.Random(month.seed), _MONDAY
        service.clock = lambda: self._now
        shape = Network(20, month.days * month.orders_a_day, 8, demand=0.5, due_slack=0.7)
        self._world = network(shape, month.seed, _MONDAY)
        self._call("POST", "/imports", self._world | {"orders": []})
        self._keys = {
            (role, party["id"]): self._call("POST", "/keys", {"role": role, role: party["id"]})[
                "key"
            ]
            for role in ("supplier", "customer")
            for party in self._world[f"{role}s"]
        }
        self._audit = Audit(self._items)

    def run(self) -> Outcome:
        for day in range(self._month.days):
            self._go_to(_MONDAY + timedelta(days=day, hours=4))
            self._take_orders(day)
            self._plan(requotes=self._month.quotes_a_day)
            self._go_to(self._now + timedelta(hours=self._chance.randint(3, 14)))
            for _ in range(self._month.breakdowns_a_day):
                self._break_a_machine()
            if self._month.replans and self._items("/orders?at_risk=true"):
                self._plan(requotes=0)
            self._check()
        self._go_to(self._now + timedelta(days=_DAYS_TO_FINISH))
        self._check()
        return self._outcome()

    def _call(self, method: str, path: str, body: object = None, key: str = _KEY) -> Any:
        headers = {"Authorization": f"Bearer {key}"}
        answer = self._http.request(method, f"/v1{path}", json=body, headers=headers)
        if not answer.is_success:
            raise MillpoolError(f"{method} {path} was refused: {answer.text}")
        return answer.json()

    def _items(self, path: str, role: str | None = None, party: str | None = None) -> list[Record]:
        key = _KEY if role is None or party is None else self._keys[role, party]
        items, more = list[Record](), ""
        while True:
            page = self._call(
                "GET", f"{path}{'&' if '?' in path else '?'}limit=1000{more}", key=key
            )
            items += page["items"]
            more = f"&cursor={page['next_cursor']}"
            if page["next_cursor"] is None:
                return items

    def _go_to(self, moment: datetime) -> None:
        """All runs as it is forecast, and each shop marks its deliveries as they arrive."""
        trips = (t for t in self._items("/deliveries?status=booked") if t["expected_arrival"])
        for trip in sorted(trips, key=lambda trip: trip["expected_arrival"]):
            if (arrival := datetime.fromisoformat(trip["expected_arrival"])) <= moment:
                self._now, key = max(self._now, arrival), self._keys["supplier", trip["supplier"]]
                self._call("POST", f"/deliveries/{trip['id']}/deliver", key=key)
        self._now = moment

    def _take_orders(self, day: int) -> None:
        count = self._month.orders_a_day
        for order in self._world["orders"][day * count : (day + 1) * count]:
            dates = {
                name: (datetime.fromisoformat(order[name]) + timedelta(days=day)).isoformat()
                for name in ("ready", "due")
            }
            self._call("POST", "/orders", order | dates)

    def _plan(self, requotes: int) -> None:
        """The rates change while the job runs. An order that they make dearer waits a round."""
        month = self._month
        wish = {"replan": month.replans, "accept_partial": True, "max_iterations": month.iterations}
        job = self._call("POST", "/allocations", wish)["id"]
        for offer in self._chance.sample(self._world["offers"], requotes):
            rate = round(offer["price_per_hour"] * self._chance.uniform(0.9, 1.1))
            key = self._keys["supplier", offer["supplier"]]
            self._call("PATCH", f"/offers/{offer['id']}", {"price_per_hour": rate}, key)
        run_job(self._service, job, lambda: False)
        if not (state := self._call("GET", f"/allocations/{job}"))["accepted_at"]:
            raise MillpoolError(
                f"A round was not booked: {state['error'] or state['accept_error']}"
            )

    def _break_a_machine(self) -> None:
        offer, hours = self._chance.choice(self._world["offers"]), self._chance.choice(_HOURS_DOWN)
        times = {
            "start": self._now.isoformat(),
            "end": (self._now + timedelta(hours=hours)).isoformat(),
        }
        key = self._keys["supplier", offer["supplier"]]
        self._call("POST", f"/offers/{offer['id']}/outages", times, key)

    def _check(self) -> None:
        if faults := self._audit.faults(self._now):
            raise MillpoolError(f"On {self._now:%d %B}: {'; '.join(faults[:5])}")

    def _outcome(self) -> Outcome:
        orders = self._items("/orders")
        booked = [order for order in orders if order["placement"]]
        if waiting := [order["id"] for order in booked if order["status"] != "delivered"]:
            raise MillpoolError(f"Booked orders were never delivered: {waiting}")
        times = (map(datetime.fromisoformat, (o["delivered_at"], o["due"])) for o in booked)
        days = [max(0, -((due - arrival) // timedelta(days=1))) for arrival, due in times]
        cost = sum((Decimal(order["placement"]["cost"]["total"]) for order in booked), Decimal(0))
        hours = sum((Decimal(str(order["hours"])) for order in booked), Decimal(0))
        moved = sum("replaces" in lot for lot in self._items("/lots"))
        return Outcome(len(orders), len(booked), days.count(0), sum(days), cost, hours, moved)


@contextmanager
def _service(database_url: str) -> Iterator[Service]:
    service = Service(Settings(database_url=database_url, operator_key=_KEY, threads=1))
    with closing(service.database):
        migrate(service.database)
        yield service


def simulate(month: Month, database_url: str) -> Outcome:
    """Raises `MillpoolError` as soon as the market breaks one of its invariants."""
    with _service(database_url) as service, TestClient(create_site(service)) as http:
        return Simulation(month, service, http).run()


def _simulate_apart(month: Month) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        return simulate(month, f"sqlite:///{folder}/month.db")


def measure_months(seeds: int) -> None:
    """Its jobs are paced by iterations and nothing is timed, so the months share the cores."""
    headings = ["Seed", "Replans", "Orders", "Booked", "On time", "Days late", "Cost"]
    print_headings([*headings, "For each hour", "Lots moved"])
    months = [Month(seed, replans) for seed in range(seeds) for replans in (False, True)]
    with ProcessPoolExecutor(usable_cores()) as pool:
        for month, outcome in zip(months, pool.map(_simulate_apart, months), strict=True):
            costs = f"{outcome.cost:,.0f}", f"{outcome.cost / outcome.hours:.2f}"
            arm = "yes" if month.replans else "no"
            print_row([month.seed, arm, *outcome[:4], *costs, outcome.lots_moved])
