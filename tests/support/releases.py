"""Fills a database with some of everything, reads it all back, and keeps both for a release.

At each release, `python -m tests.support.releases` writes its folder under tests/data/releases.
"""

import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from functools import partial
from importlib.metadata import version

from fastapi.testclient import TestClient

from app.db.schema import migrate
from app.services.transactions import Service
from app.settings import Settings
from app.web import create_site
from tests.support.api import OPERATOR_KEY, Api
from tests.support.problems import (
    DATA,
    at,
    furnace,
    market,
    network,
    offer,
    order,
    routed,
    step,
    supplier,
)
from tests.support.servers import Postgres
from tests.support.surface import public_surface
from workers.job import run_job

RELEASES = DATA / "releases"
LISTS = ["suppliers", "customers", "distances", "offers", "orders", "allocations", "lots"]
LISTS += ["deliveries", "keys", "webhooks", "audit", "offers?status=withdrawn"]
LISTS += ["lots?status=cancelled", "deliveries?status=cancelled"]
LISTS += ["supplier-distances", "quotes", "requests", "transfers", "history", "advice"]
LISTS += ["offers/saw/outages"]


def fill(api):
    days = ["mon", "tue", "wed", "thu", "fri"]
    shifts = {
        "weekly": [{"days": days, "start": "22:00", "end": "06:00"}],
        "closed": ["2097-01-09"],
    }
    place = {"location": {"lat": 32.06, "lon": 118.79}, "time_zone": "Asia/Shanghai"}
    offers = [
        offer("lathe", price_per_hour="180.125", efficiency=1.25, setup_hours=0.5, hours=30),
        offer("night", "T", shifts=shifts, reference="007", valid_until=at(500), min_lot_hours=1),
        offer("spare", "T", windows=[{"start": at(300), "end": at(310)}]),
    ]
    orders = [
        order(f"B{n}", hours=12.5, volume=7 + n, priority=n + 1, due=at(400)) for n in range(3)
    ]
    orders += [order("impossible", hours=5_000, min_share=0.25, excluded_suppliers=["S"])]
    suppliers = [
        supplier(name="南京机械", trucks=2, holding_per_hour="0.10", **place),
        supplier("T"),
    ]
    api.post("/imports", market(offers, orders, suppliers))
    api.delete("/offers/spare")
    api.book(id="booked", start=at(0))
    api.post("/orders/B2/cancel")
    api.post(f"/deliveries/{api.items('/deliveries')[0]['id']}/deliver")
    api.patch("/offers/lathe", {"price_per_hour": "175.50"})
    _fill_with_steps(api)
    api.post("/orders", order("waiting", due=at(600)))
    api.allocate(id="proposed", start=at(0))
    party = api.post("/keys", {"id": "key-of-S", "role": "supplier", "supplier": "S"})
    # No job is ever cancelled here, so nothing is ever sent to it.
    hook = {"id": "erp", "url": "https://erp.example.com/", "events": ["allocation.cancelled"]}
    api.post("/webhooks", hook)
    return party["key"]


def _fill_with_steps(api):
    """At shops of their own, which the other work does not reach."""
    sawing = {"resource_type": "sawing", "capabilities": ["AS9100"]}
    offers = [offer("saw", "U", **sawing), offer("dear", "U", price_per_hour=500, **sawing)]
    steps = [step("sawing", None, minutes_per_piece=6), step("hardening", 4, wait_hours=2)]
    orders = [routed("shaft", "D", steps, quantity=40, part="泵轴", notes="Rev. C")]
    orders += [order("asked", "D", resource_type="sawing", invite_quotes=True)]
    quotes = [{"id": "quote", "order": "asked", "offer": "saw", "hours": 8, "price": "700.00"}]
    api.post("/imports", network([*offers, furnace("oven", "V")], orders, quotes=quotes))
    api.book(id="steps", start=at(0), orders=["shaft"])
    api.post("/offers/saw/outages", {"id": "service", "start": at(800), "end": at(808)})
    api.post("/lots/steps.L1/progress", {"done_pieces": 0, "at": at(0)})
    api.post("/transfers/steps.T1/delay", {"arrival": at(5)})
    api.ask("PUT", "/timetable", {"days": ["mon"], "times": ["06:00"], "replan": True})
    api.ask("PUT", "/mapping", {"sheets": [{"kind": "orders", "values": {"volume": "1"}}]})


def everything_in(api):
    paths = [f"/{name}{'&' if '?' in name else '?'}limit=1000" for name in LISTS]
    paths += [f"/allocations/{j}/{d}" for j in ("booked", "proposed") for d in ("plan", "problem")]
    paths += ["/allocations/steps/plan", "/timetable", "/mapping"]
    return {path: api.get(path) for path in paths}


def _keep(folder, name, url):
    service = Service(Settings(database_url=url, operator_key=OPERATOR_KEY))
    migrate(service.database)
    with closing(service.database), TestClient(site := create_site(service)) as http:
        api = Api(http, run_job=partial(run_job, service, is_leaving=lambda: False))
        kept = {"supplier_key": fill(api), "answers": everything_in(api)}
    for file, document in ((name, kept), ("openapi", site.openapi()), ("names", public_surface())):
        (folder / f"{file}.json").write_text(json.dumps(document) + "\n")


def keep_this_release():
    folder = RELEASES / version("millpool")
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        _keep(folder, "sqlite", f"sqlite:///{scratch}/kept.db")
        with closing(sqlite3.connect(f"{scratch}/kept.db")) as database:
            (folder / "sqlite.sql").write_text("\n".join(database.iterdump()) + "\n")
    with closing(Postgres()) as postgres:
        _keep(folder, "postgresql", url := postgres.new_database())
        command = [postgres.programs / "pg_dump", "--no-owner", "--inserts", url]
        dump = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    lines = [line for line in dump.splitlines() if line and not line.startswith(("\\", "--"))]
    (folder / "postgresql.sql").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    keep_this_release()
