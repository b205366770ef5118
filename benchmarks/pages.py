"""How long each console page takes with 1,000 orders booked across 120 shops."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import httpx

from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import Server, serving, timed
from benchmarks.shops import Network, network
from millpool.client import Client

_SHAPE = Network(120, 1_000, 30, demand=0.3, due_slack=1.5)
_TRIES = 5


def measure_pages(database_url: str) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(database_url or f"sqlite:///{Path(folder) / 'pages.db'}") as server,
    ):
        print_headings(["Role", "Page", "Median, s", "Slowest, s", "kB"])
        for role, key, pages in visits(server.client, server.key):
            with _signed_in(server, key) as browser:
                for name, path in pages.items():
                    tries = [timed(partial(browser.get, path)) for _ in range(_TRIES)]
                    size = len(tries[0][1].raise_for_status().content) // 1_000
                    seconds = [own for own, _ in tries]
                    print_row([role, name, f"{median(seconds):.2f}", f"{max(seconds):.2f}", size])


def visits(client: Client, key: str) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Fills the pool in stages, and yields the pages of each: a role, its key, and paths by name.

    The work began three days ago, so that there is a past, a present and a breakdown.
    """
    start = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0) - timedelta(3)
    client.submit(network(_SHAPE, 1, start))
    for name, seconds in (("first", 10), ("booked", 20)):
        client.wait(client.allocate(id=name, start=start, time_limit_seconds=seconds))
    proposed = {
        "To do, 1,000 new": "/",
        "A proposed plan": "/console/jobs/booked",
        "Compare": "/console/compare?first=first&second=booked",
    }
    yield "Operator", key, proposed
    yield "Operator", key, _after_a_change(client, "booked")
    client.accept("booked", allow_past_start=True)
    lots = list(client.lots(limit=1_000))
    shop = max({lot.supplier for lot in lots}, key=lambda s: sum(x.supplier == s for x in lots))
    lot = max((x for x in lots if x.supplier == shop), key=lambda x: x.step)
    client.report_outage(lot.offer, start + timedelta(3), start + timedelta(45))
    client.wait(client.allocate(id="repair", replan=True, orders=[]))
    yield "Operator", key, _of_the_operator(shop, lot.order)
    yield "Operator", key, _after_a_change(client, "repair")
    for role, party, pages in (
        ("supplier", shop, _of_a_shop(shop, lot.offer)),
        ("customer", lot.customer, _of_a_customer(lot.order)),
    ):
        made: Any = client.request("POST", "/keys", {"role": role, role: party})
        yield role.title(), made["key"], pages


def _after_a_change(client: Client, job: str) -> dict[str, str]:
    """A large plan's page then fetches its check against the pool, once it is shown."""
    client.request("PATCH", "/suppliers/M1", {"name": f"Renamed after {job}"})
    kind = "replan" if client.allocation(job).replan else "plan"
    return {f"The check of a {kind}, after a change": f"/console/jobs/{job}/standing"}


def _of_the_operator(shop: str, order: str) -> dict[str, str]:
    return {
        "To do, after a breakdown": "/",
        "An accepted plan": "/console/jobs/booked",
        "A replan": f"/console/jobs/repair?pick={order}",
        "Plans": "/console/jobs",
        "Orders": "/console/orders",
        "An order": f"/console/orders/{order}",
        "Chart, a week": "/console/schedule",
        "Chart, all": "/console/schedule?zoom=all",
        "Chart, a path": f"/console/schedule?pick={order}",
        "Lots": "/console/schedule/lots",
        "Trucks": "/console/schedule/trips",
        "Today": "/console/today",
        "Machines": "/console/offers",
        "Parties": "/console/parties",
        "A shop": f"/console/parties/supplier/{shop}",
        "Search": "/console/search?search=m1",
    }


def _of_a_shop(shop: str, offer: str) -> dict[str, str]:
    return {
        "Today": "/console/today",
        "Chart, all": "/console/schedule?zoom=all",
        "Lots": "/console/schedule/lots",
        "Trucks": "/console/schedule/trips",
        "Machines": "/console/offers",
        "A machine": f"/console/offers/{offer}",
        "Requests": "/console/requests",
        "My shop": f"/console/parties/supplier/{shop}",
        "Search": "/console/search?search=b1",
        "Upload": "/console/upload",
    }


def _of_a_customer(order: str) -> dict[str, str]:
    return {
        "Orders": "/console/orders",
        "An order": f"/console/orders/{order}",
        "Editing it": f"/console/orders/{order}/edit",
        "New order": "/console/new-order",
    }


@contextmanager
def _signed_in(server: Server, key: str) -> Iterator[httpx.Client]:
    with httpx.Client(
        base_url=f"http://127.0.0.1:{server.port}", trust_env=False, timeout=600
    ) as own:
        csrf = re.findall(r'name="csrf" value="(\w+)"', own.get("/console/sign-in").text)[0]
        own.post("/console/sign-in", data={"csrf": csrf, "key": key})
        yield own
