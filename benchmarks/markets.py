"""A seeded generator of markets, with the paper's ranges of hours, volumes and prices."""

import math
import random
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from millpool.domain.model.problem import Problem

PAPER_RULES = {
    "min_share": 0.1,
    "billing_step_hours": 1,
    "volume_step": 1,
    "sequencing": "priority",
    "split_deliveries": False,
}
_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
_PATTERNS = [("08:00", "18:00"), ("06:00", "22:00"), ("22:00", "12:00")]
_ZONES = ["Asia/Shanghai", "Europe/Berlin", "America/Chicago"]


@dataclass(frozen=True)
class Shape:
    suppliers: int
    kinds: int
    orders: int
    customers: int = 1
    demand: float = 0.7  # Ordered hours over offered hours, for each kind.
    due_slack: float = 1.0  # Scales the time between the start and each due date.
    order_size: float = 1.0  # Scales each order's hours and volume.
    has_shifts: bool = False
    has_priorities: bool = True
    has_paper_rules: bool = True
    price_scale: float = 1.0


def generate(shape: Shape, seed: int, start: datetime | None = None) -> Problem:
    chance = random.Random(seed)
    start = start or datetime(2027, 1, 4, tzinfo=UTC)
    kinds = [f"A{number + 1}" for number in range(shape.kinds)]
    orders = [_order(shape, chance, n, kinds[n % shape.kinds]) for n in range(shape.orders)]
    offers = [offer for kind in kinds for offer in _offers(shape, chance, kind, orders)]
    _date(shape, chance, orders, start, sum(offer["hours"] for offer in offers) / len(offers))
    suppliers = [_supplier(shape, chance, number) for number in range(shape.suppliers)]
    customers = [{"id": f"C{number + 1}"} for number in range(shape.customers)]
    places = {
        p["id"]: (chance.uniform(0, 400), chance.uniform(0, 400)) for p in suppliers + customers
    }
    distances = [
        {
            "supplier": supplier["id"],
            "customer": customer["id"],
            "km": 60 + round(math.dist(places[supplier["id"]], places[customer["id"]])),
        }
        for supplier in suppliers
        for customer in customers
    ]
    return Problem.model_validate(
        {
            "start": start,
            "rules": PAPER_RULES if shape.has_paper_rules else {},
            "suppliers": suppliers,
            "customers": customers,
            "distances": distances,
            "offers": offers,
            "orders": orders,
        }
    )


def _supplier(shape: Shape, chance: random.Random, number: int) -> dict[str, Any]:
    zone = {"time_zone": chance.choice(_ZONES)} if shape.has_shifts else {}
    rates = dict.fromkeys(("freight_per_km", "holding_per_hour"), 5 * shape.price_scale)
    return {"id": f"M{number + 1}", "truck_capacity": 10, "speed_kmh": 90} | rates | zone


def _order(shape: Shape, chance: random.Random, number: int, kind: str) -> dict[str, Any]:
    return {
        "id": f"B{number + 1}",
        "customer": f"C{chance.randrange(shape.customers) + 1}",
        "resource_type": kind,
        "hours": max(1, round(chance.randint(85, 160) * shape.order_size)),
        "volume": max(1, round(chance.randint(8, 16) * shape.order_size)),
    }


def _offers(
    shape: Shape, chance: random.Random, kind: str, orders: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    supply = (
        sum(order["hours"] for order in orders if order["resource_type"] == kind) / shape.demand
    )
    weights = [chance.uniform(0.65, 1.35) for _ in range(shape.suppliers)]
    usual_price, total_weight = chance.randint(165, 225), sum(weights)
    offers = []
    for number, weight in enumerate(weights, start=1):
        offer = {
            "id": f"M{number}-{kind}",
            "supplier": f"M{number}",
            "resource_type": kind,
            "hours": round(supply * weight / total_weight),
            "price_per_hour": (usual_price + chance.randint(-20, 20)) * shape.price_scale,
        }
        if shape.has_shifts:
            opens, closes = chance.choice(_PATTERNS)
            offer["shifts"] = {"weekly": [{"days": _WEEKDAYS, "start": opens, "end": closes}]}
        offers.append(offer)
    return offers


def _date(
    shape: Shape, chance: random.Random, orders: list[dict[str, Any]], start: datetime, queue: float
) -> None:
    """Due dates lie one to two and a half machine queues ahead. The urgent get priority."""
    days = max(queue, 170) / 24 * shape.due_slack * (2.5 if shape.has_shifts else 1)
    for order in orders:
        order["due"] = start + timedelta(days=math.ceil(days * chance.uniform(1, 2.5)))
    if shape.has_priorities:
        by_slack = sorted(orders, key=lambda order: order["due"] - timedelta(hours=order["hours"]))
        for rank, order in enumerate(by_slack, start=1):
            order["priority"] = rank
