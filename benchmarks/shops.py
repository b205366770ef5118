"""A seeded generator of job-shop networks: parts in pieces, with one to five steps."""

import math
import random
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

Record = dict[str, Any]

_RATES = {"sawing": 45, "turning": 75, "milling": 90, "heat treatment": 55, "grinding": 85}
_ROUTES = [
    ["turning"],
    ["milling"],
    ["sawing", "turning"],
    ["sawing", "milling"],
    ["turning", "heat treatment", "grinding"],
    ["sawing", "turning", "milling"],
    ["sawing", "milling", "heat treatment", "grinding"],
    ["sawing", "turning", "milling", "heat treatment", "grinding"],
]
_CERTIFICATE = "AS9100"
_MONDAY = datetime(2027, 1, 4, tzinfo=UTC)


@dataclass(frozen=True)
class Network:
    suppliers: int
    orders: int
    customers: int
    demand: float = 0.55  # Ordered hours over offered hours, for each kind.
    due_slack: float = 1.0  # Scales the time between the material and each due date.
    late_days: int = 0


def network(shape: Network, seed: int, start: datetime = _MONDAY) -> Record:
    """A problem document."""
    chance = random.Random(seed)
    orders = [_order(shape, chance, number, start) for number in range(shape.orders)]
    suppliers = [_supplier(chance, number) for number in range(shape.suppliers)]
    customers = [
        {"id": f"C{n + 1}", "dock": _week("07:00", "16:00")} for n in range(shape.customers)
    ]
    for party in (*suppliers, *customers):
        party["location"] = {"lat": chance.uniform(51, 52.5), "lon": chance.uniform(6, 8.5)}
    return {
        "start": start.isoformat(),
        "rules": {"late_days": shape.late_days},
        "suppliers": suppliers,
        "customers": customers,
        "offers": [offer for kind in _RATES for offer in _offers(shape, chance, kind, orders)],
        "orders": orders,
    }


def _week(opens: str, closes: str) -> Any:
    return {
        "weekly": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": opens, "end": closes}]
    }


def _supplier(chance: random.Random, number: int) -> Record:
    return {
        "id": f"M{number + 1}",
        "truck_capacity": chance.choice([8, 12]),
        "freight_per_km": chance.choice([2, 2.5, 3]),
        "speed_kmh": 60,
        "holding_per_hour": chance.choice([0, 0.1, 0.2]),
        "trucks": chance.choice([1, 2]),
        "dock": _week("06:00", "18:00"),
        "capabilities": [_CERTIFICATE] if number < 2 or chance.random() < 0.3 else [],
    }


def _order(shape: Network, chance: random.Random, number: int, start: datetime) -> Record:
    quantity, steps = chance.choice([6, 12, 40, 120, 400]), list[Record]()
    for kind in chance.choice(_ROUTES):
        minutes = round(chance.uniform(2, 18) * 60 / quantity, 1)
        steps.append({"resource_type": kind, "minutes_per_piece": minutes})
        steps[-1] |= {"wait_hours": 12} if kind == "heat treatment" else {}
    ready = start + timedelta(days=chance.choice([0, 0, 0, 1, 3, 7]))
    days = math.ceil((chance.uniform(6, 14) + 2.5 * len(steps)) * shape.due_slack)
    return {
        "id": f"B{number + 1}",
        "customer": f"C{chance.randrange(shape.customers) + 1}",
        "quantity": quantity,
        "volume": round(chance.uniform(0.5, 14 if number % 15 == 7 else 5), 1),
        "steps": steps,
        "ready": ready.isoformat(),
        "due": (ready + timedelta(days=days, hours=16)).isoformat(),
        "requires": [_CERTIFICATE] if chance.random() < 0.1 else [],
    }


def _offers(shape: Network, chance: random.Random, kind: str, orders: list[Record]) -> list[Record]:
    """The first two shops, which are certified, have every kind between them."""
    minutes = (
        s["minutes_per_piece"] * o["quantity"]
        for o in orders
        for s in o["steps"]
        if s["resource_type"] == kind
    )
    others = chance.sample(range(2, shape.suppliers), max(1, round(0.4 * shape.suppliers) - 1))
    hours = max(40.0, sum(minutes) / 60 / shape.demand / (1 + len(others)))
    return [
        {
            "id": f"M{owner + 1}-{kind}",
            "supplier": f"M{owner + 1}",
            "resource_type": kind,
            "hours": round(hours * chance.uniform(0.8, 1.3)),
            "price_per_hour": round(_RATES[kind] * chance.uniform(0.8, 1.25)),
            "efficiency": chance.choice([0.8, 1, 1, 1.25]),
            "setup_hours": chance.choice([0.5, 1, 1.5]),
            "shifts": None if kind == "heat treatment" else _week("06:00", "22:00"),
        }
        for owner in (chance.randrange(2), *others)
    ]
