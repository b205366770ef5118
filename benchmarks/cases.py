"""The problems of each suite, with their time limits."""

from dataclasses import replace
from pathlib import Path

import app
from benchmarks.awkward import Awkward
from benchmarks.classics import Assignment, JobShop
from benchmarks.markets import Shape
from benchmarks.shops import Network
from benchmarks.tight import Squeeze
from benchmarks.trials import Case
from millpool.domain.model.orders import Order

_FOLDER = Path(__file__).parent / "problems"
_FILES = {path.stem: path for path in _FOLDER.glob("*.json")}
_FILES["paper"] = Path(app.__file__).parent / "examples" / "paper.json"

LARGEST = Shape(500, 20, 10_000, 200)
_MEDIUM = Shape(20, 4, 120, 4)


def _named(*limits: tuple[str, float]) -> list[Case]:
    return [Case(name, _FILES[name], seconds) for name, seconds in limits]


SMALL = _named(("market-8", 10), ("paper", 10), ("market-25", 10), ("market-40", 10))
MARKETS = _named(("market-8", 1), ("paper", 1), ("market-25", 1), ("market-40", 1))
MARKETS += SMALL[1:] + _named(("market-200", 30), ("market-1000", 60))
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
LARGE += [Case("5,000 orders with steps", Network(500, 5_000, 200), 60)]
SHOPS = _named(("shops-20", 3), ("shops-100", 15), ("shops-400", 60))
TRADES = _named(("trades-20", 3), ("trades-100", 15), ("trades-400", 60))
_BULKY = {"id": "bulky", "customer": "C1", "resource_type": "A1", "hours": 1_000, "volume": 15_000}
TIGHT = _named(("tight-150", 10), ("tight-150-whole", 10), ("tight-1000", 10))
TIGHT += [
    Case(
        "market-200 with a bulky order",
        _FILES["market-200"],
        10,
        has_default_rules=True,
        more_orders=(Order.model_validate(_BULKY | {"due": "2027-06-01T00:00:00Z"}),),
    ),
    Case("150 orders, 1% and 2 h to spare", Squeeze(10, 3, 150, 5, 0.01, 2), 10, 11),
    Case("150 orders on shifts, 2% and 4 h", Squeeze(10, 3, 150, 5, has_shifts=True), 10, 11),
    Case("1,000 orders, 2% and 4 h", Squeeze(40, 5, 1_000, 20), 10, 11),
]
# Each is due soon after the least makespan that a search has found.
JOB_SHOPS = [
    Case("15 orders of 10 steps", JobShop(15, 10, 10, 1_020), 30),
    Case("15 orders of 20 steps, 2 choices", JobShop(15, 8, 20, 2_080, 2), 30),
    Case("20 orders of 20 steps", JobShop(20, 20, 20, 1_776), 30, 2),
]
ASSIGNMENTS = [Case(f"Type {kind}", Assignment(kind, 10, 200), 10, 11) for kind in ("C", "D", "E")]
ABLATION = [replace(case, seconds=5) for case in SMALL[1:]]
_SMALL_ORDERS = Shape(100, 10, 3_000, 20, order_size=0.1, has_paper_rules=False)
CROSSOVER = [replace(case, seconds=5) for case in (*SMALL[2:], SHOPS[0], ASSIGNMENTS[1])]
CROSSOVER += [*_named(("market-1000", 8)), Case("3,000 small orders", _SMALL_ORDERS, 8, 2)]
_SHORT = Network(200, 1_000, 50, due_slack=0.2)
_AWKWARD = [
    Case("1,000 orders, demand 200%", Shape(100, 10, 1_000, 20, demand=2), 2),
    Case("1,000 orders with steps, demand 150%", Network(200, 1_000, 50, demand=1.5), 2),
    Case("1,000 orders with steps, a fifth of the time", _SHORT, 2),
    Case("The same, and they may be late", replace(_SHORT, late_days=30), 2),
    *(Case(kind.value, kind, 2) for kind in Awkward),
]
LIMITS = [replace(case, seconds=seconds) for case in _AWKWARD for seconds in (2, 10)]
