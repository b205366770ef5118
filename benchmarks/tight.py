"""A seeded generator of tight markets: hours and due dates are cut to fit one hidden plan."""

import math
import random
from collections import Counter
from dataclasses import dataclass
from typing import Any

from millpool.domain.model.problem import Problem
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.timing import TimedDraft, time_draft
from millpool.domain.units import TICKS_PER_HOUR, from_ticks

Record = dict[str, Any]

_SHIFTS = {
    "weekly": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "22:00"}]
}


@dataclass(frozen=True)
class Squeeze:
    suppliers: int
    kinds: int
    orders: int
    customers: int
    spare_share: float = 0.02  # Of a machine's hours, beyond those of the hidden plan.
    spare_hours: int = 4  # Between an order's arrival in the hidden plan and its due date.
    max_suppliers: int | None = None
    has_shifts: bool = False


def tight_market(shape: Squeeze, seed: int) -> Record:
    """A problem document in which every order fits."""
    chance = random.Random(seed)
    document = _loose_market(shape, chance)
    lots = _hidden_plan(Market(Problem.model_validate(document)), chance).lots
    booked, arrivals = Counter[str](), {}
    for lot in lots:
        assert lot.trip is not None
        booked[lot.draft.offer] += int(4 * lot.mode.machine_hours(lot.draft.amount))
        arrivals[lot.draft.order] = lot.trip.journey.arrival
    for offer in document["offers"]:
        offer["hours"] = max(1, math.ceil(booked[offer["id"]] * (1 + shape.spare_share))) / 4
    for order in document["orders"]:
        hours = math.ceil(arrivals[order["id"]] / TICKS_PER_HOUR) + shape.spare_hours
        order["due"] = from_ticks(hours * TICKS_PER_HOUR).isoformat()
    return document


def _loose_market(shape: Squeeze, chance: random.Random) -> Record:
    fleet = {"truck_capacity": 10, "freight_per_km": 2, "speed_kmh": 60, "trucks": 2}
    suppliers = [f"M{number + 1}" for number in range(shape.suppliers)]
    customers = [f"C{number + 1}" for number in range(shape.customers)]
    kinds = [f"A{number + 1}" for number in range(shape.kinds)]
    return {
        "start": "2027-01-04T00:00:00Z",
        "rules": {"max_suppliers": shape.max_suppliers},
        "suppliers": [{"id": name, "holding_per_hour": 0} | fleet for name in suppliers],
        "customers": [{"id": name} for name in customers],
        "distances": [
            {"supplier": supplier, "customer": customer, "km": chance.randint(20, 200)}
            for supplier in suppliers
            for customer in customers
        ],
        "offers": [
            {
                "id": f"{supplier}-{kind}",
                "supplier": supplier,
                "resource_type": kind,
                "hours": 100_000,
                "price_per_hour": chance.randint(60, 120),
                "setup_hours": chance.choice([0.5, 1, 2]),
                "shifts": _SHIFTS if shape.has_shifts else None,
            }
            for supplier in suppliers
            for kind in kinds
        ],
        "orders": [
            {
                "id": f"B{number + 1}",
                "customer": chance.choice(customers),
                "resource_type": chance.choice(kinds),
                "hours": chance.randint(4, 40),
                "volume": chance.randint(1, 6),
                "due": "2037-01-01T00:00:00Z",
            }
            for number in range(shape.orders)
        ],
    }


def _hidden_plan(market: Market, chance: random.Random) -> TimedDraft:
    """Each order runs whole at a random supplier, and leaves on a trip of its own once made."""
    draft = [
        DraftLot(order.id, f"{supplier}-{order.resource_type}", market.whole_amount(order), trip)
        for trip, order in enumerate(market.problem.orders)
        for supplier in [chance.choice(list(market.suppliers))]
    ]
    by_finish = sorted(time_draft(market, draft).lots, key=lambda lot: lot.finish)
    return time_draft(market, [lot.draft._replace(trip=n) for n, lot in enumerate(by_finish)])
