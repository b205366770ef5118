"""Seeded job shops and assignment problems, written as markets of one supplier with free trucks."""

import math
import random
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

Record = dict[str, Any]
# For each step of each order, the hours and the price on each machine that quotes.
Terms = list[list[dict[int, tuple[int, int]]]]

_START = datetime(2027, 1, 4, tzinfo=UTC)


@dataclass(frozen=True)
class JobShop:
    orders: int
    machines: int
    steps: int
    due_hours: int
    most_choices: int = 1  # Of machines, for a step.
    longest_hours: int = 99
    spread: float = 0.05  # How much a step's hours differ between its machines.


@dataclass(frozen=True)
class Assignment:
    """Chu and Beasley's types C and D, and Laguna and others' type E."""

    kind: Literal["C", "D", "E"]
    machines: int
    orders: int


def job_shop(shape: JobShop, seed: int) -> Record:
    chance, terms = random.Random(seed), Terms()
    for _ in range(shape.orders):
        tour = chance.sample(range(shape.machines), shape.machines)
        terms.append([_choices(shape, chance, tour[n % len(tour)]) for n in range(shape.steps)])
    return _market(terms, [shape.due_hours] * shape.machines, shape.due_hours)


def _choices(shape: JobShop, chance: random.Random, usual: int) -> dict[int, tuple[int, int]]:
    hours = chance.uniform(0.1, 1) * shape.longest_hours
    others = chance.sample(range(shape.machines), chance.randrange(shape.most_choices))
    return {
        machine: (math.ceil(hours * (1 + chance.uniform(-1, 1) * shape.spread)), 0)
        for machine in (usual, *others)
    }


def assignment(shape: Assignment, seed: int) -> Record:
    chance, machines = random.Random(seed), range(shape.machines)
    terms = [[{m: _quote(shape, chance) for m in machines}] for _ in range(shape.orders)]
    hours = [int(0.8 * sum(own[m][0] for (own,) in terms) / shape.machines) for m in machines]
    return _market(terms, hours, sum(hours))


def _quote(shape: Assignment, chance: random.Random) -> tuple[int, int]:
    if shape.kind == "C":
        return chance.randint(5, 25), chance.randint(10, 50)
    if shape.kind == "D":
        hours = chance.randint(1, 100)
        return hours, 111 - hours + chance.randint(-10, 10)
    hours = int(1 - 10 * math.log(1 - chance.random()))
    return hours, max(1, int(1000 / hours - 10 * chance.random()))


def _market(terms: Terms, hours: list[int], due_hours: int) -> Record:
    truck = {"truck_capacity": 1, "freight_per_km": 0, "speed_kmh": 60, "holding_per_hour": 0}
    machine = {"supplier": "S", "resource_type": "A", "price_per_hour": 0}
    part = {"customer": "C", "quantity": 1, "volume": 0, "quoted_only": True}
    due = (_START + timedelta(hours=due_hours)).isoformat()
    return {
        "start": _START.isoformat(),
        "rules": {"billing_step_hours": 1},
        "suppliers": [{"id": "S"} | truck],
        "customers": [{"id": "C"}],
        "distances": [{"supplier": "S", "customer": "C", "km": 0}],
        "offers": [{"id": f"F{n}", "hours": own} | machine for n, own in enumerate(hours)],
        "orders": [
            {
                "id": f"B{n}",
                "due": due,
                "steps": [{"resource_type": "A", "hours": min(s.values())[0]} for s in steps],
            }
            | part
            for n, steps in enumerate(terms)
        ],
        "quotes": [
            {"order": f"B{n}", "step": number, "offer": f"F{m}", "hours": own, "price": price}
            for n, steps in enumerate(terms)
            for number, step in enumerate(steps, start=1)
            for m, (own, price) in step.items()
        ],
    }
