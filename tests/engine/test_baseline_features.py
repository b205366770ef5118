"""`iga`, `ga` and `milp` refuse the shops' own terms by name, unless those change nothing."""

import pytest

from millpool.domain.errors import UnsupportedProblemError
from tests.support.problems import (
    at,
    market,
    offer,
    order,
    parcels,
    plater,
    reasons,
    routed,
    solved,
    step,
    supplier,
    van,
    week,
)

pytestmark = pytest.mark.parametrize("algorithm", ["iga", "ga", "milp"])


@pytest.mark.parametrize(
    ("feature", "document"),
    [
        ("price_per_piece", market([offer(price_per_piece=1)], [order(quantity=5)])),
        ("price_per_kg", market([offer(price_per_kg=1)], [order(weight_kg=5)])),
        ("hours_per_week", market([offer(shifts=week(), hours_per_week=20)])),
        ("turnaround_days", market([plater()], [routed(steps=[step("plating", None)])])),
        ("spares", market(orders=[order(quantity=5, spares=1)])),
        ("earliest", market(orders=[order(earliest=at(100))])),
        ("carriers", market(carriers=[parcels()])),
        ("carriers", market(suppliers=[{"id": "S", "trucks": 0}], carriers=[van()])),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_they_do_not_model_is_refused_by_name(algorithm, feature, document):
    with pytest.raises(UnsupportedProblemError, match=f"{algorithm} does not model {feature},"):
        solved(document, algorithm=algorithm)


def test_what_changes_nothing_is_accepted(algorithm):
    """T is cheaper but has no truck, and the carrier collects only from the unwanted plater."""
    offers = [offer(hours=None), offer("G", "T", price_per_hour=1), plater(supplier="U")]
    wanted = routed(steps=[step(notes="Deburr")], weight_kg=5, earliest=at(0))
    del wanted["volume"]
    shops = [supplier(), {"id": "T", "trucks": 0}, supplier("U")]
    document = market(offers, [wanted, order("X", hours=None)], shops)
    document["carriers"] = [parcels(suppliers=["U"])]
    plan = solved(document, algorithm=algorithm, max_iterations=3)
    assert (plan.cost.total, reasons(plan)) == (1_000 + 60, {"X": "no_offer"})
