import pytest

from benchmarks.markets import Shape, generate
from millpool import MillpoolError
from tests.support.problems import DATA, at, market, offer, order, read, reasons, solved, supplier

EXPECTED = read(DATA / "edge" / "expected.json")
WHOLE_LOTS = {"split_deliveries": False, "volume_step": 1}


def exactly(case):
    return solved(case, algorithm="milp", max_iterations=100_000)


@pytest.mark.parametrize("name", EXPECTED)
def test_an_edge_case_gives_its_known_answer_or_its_calendar_is_refused(name):
    case = read(DATA / "edge" / f"{name}.json")
    if any(len(entry.get("windows", ())) > 1 for entry in case["offers"]):
        with pytest.raises(MillpoolError, match="does not model windows"):
            exactly(case)
    else:
        plan, known = exactly(case), EXPECTED[name]
        assert (plan.cost.total, reasons(plan)) == (known["total"], known["unplaced"])


def test_it_proves_an_optimum_that_the_lp_floor_does_not_reach():
    case = market(orders=[order(hours=10.1), order("B2", volume=9.5)], rules=WHOLE_LOTS)
    plan = exactly(case)
    assert (plan.gap, plan.solver.stop_reason) == (0, "gap_closed")
    assert solved(case).lower_bound < plan.cost.total == 2145


def test_thirds_of_an_order_that_no_decimal_can_state_do_not_spoil_the_plan():
    names = ["S", "T", "U", "V"]
    offers = [offer(f"F{name}", name, price_per_hour=100 + 50 * (name == "V")) for name in names]
    suppliers = [supplier(name, truck_capacity=4) for name in names]
    plan = exactly(market(offers, [order(hours=100, volume=12)], suppliers, rules=WHOLE_LOTS))
    assert (len(plan.lots), plan.unplaced) == (4, ())


@pytest.mark.parametrize(
    ("case", "named"),
    [
        (
            market(
                [offer(shifts={"weekly": [{"days": ["mon"], "start": "08:00", "end": "14:00"}]})],
                [order(due=at(400))],
            ),
            "shifts",
        ),
        (
            market(booked_trips=[{"supplier": "S", "truck": 1, "start": at(1), "end": at(2)}]),
            "booked_trips",
        ),
        (generate(Shape(10, 4, 100), 1).model_dump(), "over the limit of 30,000"),
    ],
    ids=["shifts", "booked trips", "size"],
)
def test_what_it_does_not_model_is_refused_by_name(case, named):
    with pytest.raises(MillpoolError, match=named):
        exactly(case)
