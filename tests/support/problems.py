"""Problem documents for tests: the paper's case, and small ones built in a line."""

import json
import os
from datetime import UTC, datetime, timedelta
from itertools import combinations
from pathlib import Path

from millpool import Problem, SolveOptions, solve

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
PAPER_FILE = ROOT / "app" / "examples" / "paper.json"
PUBLISHED_PLAN_FILE = DATA / "paper-published-plan.json"
SHOPS_FILE = ROOT / "benchmarks" / "problems" / "shops-20.json"
SHOPS_PLAN_FILE = DATA / "shops-20-plan.json"

SEEDS = range(int(os.environ.get("PROPERTY_SEEDS", "8")))

START = datetime(2097, 1, 7, tzinfo=UTC)  # A Monday, and far enough ahead to be booked.


def read(path):
    return json.loads(path.read_text())


def at(hours):
    return f"{START + timedelta(hours=hours):%Y-%m-%dT%H:%M:%SZ}"


def supplier(id="S", **fields):
    terms = {"truck_capacity": 10, "freight_per_km": 1, "speed_kmh": 60, "holding_per_hour": 0}
    return {"id": id} | terms | fields


def offer(id="F", supplier="S", **fields):
    terms = {"resource_type": "turning", "hours": 100, "price_per_hour": 100}
    return {"id": id, "supplier": supplier} | terms | fields


def order(id="B", customer="C", **fields):
    terms = {"resource_type": "turning", "hours": 10, "volume": 1, "due": at(200)}
    return {"id": id, "customer": customer} | terms | fields


def step(resource_type="turning", hours=10, **fields):
    return {"resource_type": resource_type} | ({"hours": hours} if hours else {}) | fields


def routed(id="B", customer="C", steps=None, **fields):
    """An order with steps: by default, turning and then hardening."""
    steps = steps or [step(), step("hardening", 4)]
    return {"id": id, "customer": customer, "steps": steps, "volume": 1, "due": at(200)} | fields


def furnace(id="H", supplier="T", **fields):
    return offer(id, supplier, **{"resource_type": "hardening", "price_per_hour": 50} | fields)


def plater(id="P", supplier="T", **fields):
    terms = {"resource_type": "plating", "turnaround_days": 2, "price_per_kg": 3}
    return {"id": id, "supplier": supplier} | terms | fields


def parcels(id="K", **fields):
    return {"id": id, "transit_days": 1, "base_charge": 10, "price_per_kg": "0.50"} | fields


def van(id="V", **fields):
    return {"id": id, "speed_kmh": 60, "price_per_km": 2} | fields


def week(start="08:00", end="16:00"):
    return {"weekly": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": start, "end": end}]}


def network(offers=None, orders=None, suppliers=None, **rest):
    """A market whose suppliers are 60 km from each other too. By default S turns and T hardens."""
    document = market(offers or [offer(), furnace()], orders or [routed()], suppliers)
    pairs = combinations(document["suppliers"], 2)
    roads = [{"supplier": one["id"], "to": two["id"], "km": 60} for one, two in pairs]
    return document | {"supplier_distances": roads} | rest


def market(offers=None, orders=None, suppliers=None, **rest):
    """Every party that is named exists, and all are 60 km, or one hour, apart."""
    offers, orders = (
        [offer()] if offers is None else offers,
        [order()] if orders is None else orders,
    )
    suppliers = suppliers or [
        supplier(name) for name in dict.fromkeys(o["supplier"] for o in offers)
    ]
    customers = [{"id": name} for name in dict.fromkeys(o["customer"] for o in orders)] or [
        {"id": "C"}
    ]
    distances = [
        {"supplier": s["id"], "customer": c["id"], "km": 60} for s in suppliers for c in customers
    ]
    lists = {"suppliers": suppliers, "customers": customers, "distances": distances}
    return {"start": at(0), "offers": offers, "orders": orders} | lists | rest


def solved(document, threads=1, **options):
    options = SolveOptions(**{"max_iterations": 20} | options)
    return solve(Problem.model_validate(document), options, threads=threads)


def reasons(plan):
    return {entry.order: entry.reason for entry in plan.unplaced}


def decisions(plan):
    """A plan document without its timings."""
    return {name: value for name, value in plan.items() if name != "solver"}
