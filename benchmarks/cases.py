"""The problems of each suite, with their time limits."""

from dataclasses import replace
from pathlib import Path

import app
from benchmarks.markets import Shape
from benchmarks.trials import Case

_FOLDER = Path(__file__).parent / "problems"
_FILES = {path.stem: path for path in _FOLDER.glob("*.json")}
_FILES["paper"] = Path(app.__file__).parent / "examples" / "paper.json"

LARGEST = Shape(500, 20, 10_000, 200)
_MEDIUM = Shape(20, 4, 120, 4)


def _named(*limits: tuple[str, float]) -> list[Case]:
    return [Case(name, _FILES[name], seconds) for name, seconds in limits]


SMALL = _named(("market-8", 10), ("paper", 10), ("market-25", 10), ("market-40", 10))
TARGETS = _named(("market-8", 1), ("paper", 1), ("market-25", 1), ("market-40", 1))
TARGETS += SMALL[1:] + _named(("market-200", 30), ("market-1000", 60))
FRESH = [
    Case(f"{shape.orders} orders, market {seed}", shape, seconds, seed)
    for shape, seconds in (
        (Shape(8, 4, 12), 10),
        (Shape(4, 5, 25), 10),
        (Shape(10, 4, 40), 10),
    )
    for seed in (1, 2)
] + [
    Case("200 orders, market 1", Shape(30, 6, 200, 5), 30),
    Case("1000 orders, market 1", Shape(100, 10, 1_000, 20), 60),
]
UNLIKE = [
    Case(name, shape, 10)
    for name, shape in {
        "usual": _MEDIUM,
        "default rules": replace(_MEDIUM, has_paper_rules=False),
        "prices x 1000": replace(_MEDIUM, price_scale=1_000),
        "prices / 1000": replace(_MEDIUM, price_scale=0.001),
        "shift calendars": replace(_MEDIUM, has_shifts=True),
        "tight due dates": replace(_MEDIUM, due_slack=0.4),
        "demand 95%": replace(_MEDIUM, demand=0.95),
        "demand 130%": replace(_MEDIUM, demand=1.3),
        "demand 130%, no priorities": replace(_MEDIUM, demand=1.3, has_priorities=False),
        "600 small orders": replace(_MEDIUM, orders=600, order_size=0.1),
    }.items()
]
LOOSER = [
    replace(case, name=f"{case.name}, default rules", has_default_rules=True) for case in SMALL
]
LARGE = [Case("10,000 orders", LARGEST, seconds) for seconds in (25, 300)]
SHOPS = _named(("shops-20", 3), ("shops-100", 15), ("shops-400", 60))
