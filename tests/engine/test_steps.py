"""Small markets with real parts, whose best plans can be worked out by hand."""

import json
from decimal import Decimal

import pytest

from benchmarks.shops import Network
from benchmarks.shops import network as generated
from millpool import MillpoolError, Problem, StatedPlan, check_plan
from millpool.estimating.estimates import estimate
from tests.support.problems import (
    SHOPS_FILE,
    at,
    decisions,
    furnace,
    network,
    offer,
    order,
    read,
    reasons,
    routed,
    solved,
    step,
    supplier,
    week,
)

THERE_AND_BACK = [step(), step("hardening", 4, wait_hours=12), step(hours=5)]
IN_THIRDS = routed(steps=[step(hours=30), step("hardening", 7)], volume=30)


def with_dock(document, **hours):
    return document | {"customers": [{"id": "C", "dock": week(**hours)}]}


# A problem of one order, its least cost, and the hour of its arrival.
ALONE = {
    "out for hardening and back": (
        network(orders=[routed(steps=THERE_AND_BACK, quantity=1, due=at(34))]),
        1_880,
        34,
    ),
    "a cheaper shop is not worth the trip": (
        network([offer(), furnace("G", "S", price_per_hour=60), furnace()]),
        1_300,
        15,
    ),
    "batches overlap to be on time": (
        network(
            [offer(), furnace("H", "S")],
            [routed(steps=[step(), step("hardening")], quantity=2, due=at(16))],
        ),
        1_560,
        16,
    ),
    "pieces are whole": (
        network(
            [offer(hours=10, price_per_hour=50), offer("G", "T")],
            [order(hours=None, quantity=7, minutes_per_piece=180)],
        ),
        1_770,
        13,
    ),
    "one set-up for three trucks": (
        network([offer(hours=32, setup_hours=2)], [order(hours=30, volume=30)]),
        3_380,
        33,
    ),
    "a run is long enough as a whole": (
        network([offer(min_lot_hours=25)], [order(hours=30, volume=30)]),
        3_180,
        31,
    ),
    "thirds fill three trucks at each step": (
        network([offer(hours=31, setup_hours=1), furnace()], [IN_THIRDS]),
        3_835,
        35.5,
    ),
    "the material comes next week": (network([offer()], [order(ready=at(168))]), 1_060, 179),
    "the dock opens on Monday": (
        with_dock(network([offer(hours=200)], [order(hours=120)])),
        12_060,
        176,
    ),
    "the sender's dock opens at eight": (
        network([offer()], [order(hours=2)], [supplier(dock=week(), holding_per_hour=1)]),
        266,
        9,
    ),
    "only the certified shop": (
        network(
            [offer(), offer("G", "T", price_per_hour=150, capabilities=["5-Axis"])],
            [order(requires=["as9100 ", "5-axis"])],
            [supplier(capabilities=["AS9100"]), supplier("T", capabilities=["AS9100"])],
        ),
        1_560,
        11,
    ),
    "a quote beats the hourly rate": (
        network(
            [offer(), offer("G", "T", hours=6, price_per_hour=300, setup_hours=1)],
            [order(quantity=1)],
            quotes=[{"order": "B", "offer": "G", "hours": 5, "price": 500}],
        ),
        860,
        7,
    ),
    "only a machine that has quoted": (
        network(
            [offer(), offer("G", "T")],
            [order(quoted_only=True)],
            quotes=[{"order": "B", "offer": "G", "hours": 20}],
        ),
        2_060,
        21,
    ),
    "an overdue order goes to the fast shop": (
        network(
            [offer(efficiency=0.25, price_per_hour=1), offer("G", "T")],
            [order(quantity=1, due=at(-30), latest=at(500))],
        ),
        1_060,
        11,
    ),
}


@pytest.mark.parametrize("name", ALONE)
def test_the_plan_and_the_estimate_are_the_best(name):
    document, total, hour = ALONE[name]
    plan = solved(document, max_iterations=40)
    written = StatedPlan(**json.loads(plan.model_dump_json()))
    assert check_plan(Problem(**document), written).violations == ()
    assert plan.cost.total == total
    assert f"{plan.orders[0].arrival:%Y-%m-%dT%H:%M:%SZ}" == at(hour)
    assert estimate(Problem(**document)).cost.total == total


def test_two_customers_share_a_transfer_and_its_freight_by_volume():
    plan = solved(network(orders=[routed(), routed("A", "D", volume=3)]), max_iterations=40)
    ((transfer,), lots) = plan.transfers, {lot.id: lot for lot in plan.lots}
    assert {lots[id].order: lots[id].transport_cost for id in transfer.lots} == {"B": 15, "A": 45}
    assert sum(summary.cost.total for summary in plan.orders) == plan.cost.total == 2_580


def test_a_machine_does_not_wait_for_the_first_priority_whose_material_is_late():
    orders = [order(priority=1, ready=at(168)), order("A", priority=2, due=at(11))]
    assert not solved(network([offer()], orders)).unplaced


def days_late(plan):
    return {summary.order: summary.days_late for summary in plan.orders}


def test_short_orders_go_first_where_that_makes_the_fewest_days_late():
    orders = [
        order(name, hours=hours, due=at(0), quantity=1)
        for name, hours in (("A", 60), ("B", 20), ("D", 22))
    ]
    plan = solved(network([offer(hours=200)], orders, rules={"late_days": 30}))
    assert sum(days_late(plan).values()) == 1 + 2 + 5


def test_a_greater_priority_is_not_a_day_later_for_a_lesser_orders_sake():
    great = order("A", hours=20, priority=1, due=at(21), latest=at(500), quantity=1)
    plan = solved(network([offer()], [great, order(priority=2, due=at(11))]))
    assert (days_late(plan), reasons(plan)) == ({"A": 0}, {"B": "crowded_out"})
    plan = solved(network([offer()], [great, order(priority=1, due=at(11))]))
    assert days_late(plan) == {"A": 1, "B": 0}


def test_of_two_equals_the_one_is_late_that_makes_the_plan_cheaper():
    offers = [offer(hours=20), furnace("H", "S")]
    first = routed("A", steps=[step(), step("hardening", 1)], due=at(12), latest=at(30), quantity=1)
    document = network(
        offers,
        [first, order(due=at(11), latest=at(30), quantity=1)],
        [supplier(holding_per_hour=10)],
    )
    plan = solved(document, max_iterations=40)
    assert (sum(days_late(plan).values()), plan.cost.total) == (1, 2_170)


SHORT = {
    "no_offer": (network([offer()]), 2, "no unexpired offer of 'hardening'"),
    "no_offer, for a capability": (
        network(orders=[routed(steps=[step(), step("hardening", requires=["Nadcap"])])]),
        2,
        "has 'Nadcap'",
    ),
    "no_offer, for a quote": (
        network(
            orders=[routed(quoted_only=True)], quotes=[{"order": "B", "offer": "F", "hours": 1}]
        ),
        2,
        "has quoted",
    ),
    "no_route": (network(supplier_distances=[]), 1, "a distance to one of step 2"),
    "not_enough_capacity": (network([offer(), furnace(hours=3)]), 2, "make at most 3 h"),
    "not_enough_capacity, in pieces": (
        network([offer(hours=6), offer("G", hours=6), furnace()], [routed(quantity=3)]),
        1,
        "6.666666 h in whole pieces",
    ),
    "not_enough_capacity, for two steps": (
        network([offer(hours=14), furnace()], [routed(steps=THERE_AND_BACK)]),
        3,
        "the steps 1, 3 need 15 h",
    ),
    "cannot_meet_due_date": (
        network(orders=[routed(steps=THERE_AND_BACK, quantity=1, due=at(33))]),
        2,
        "possible is 8 January 2097 10:00",
    ),
    "cannot_meet_due_date, for a busy machine": (
        network([offer(), furnace(windows=[{"start": at(300), "end": at(400)}])]),
        2,
        "by the due date",
    ),
    "cannot_meet_due_date, for its material": (
        network([offer()], [order(ready=at(195))]),
        None,
        "its material ready on",
    ),
    "cannot_meet_due_date, for a dock": (
        with_dock(network([offer(hours=200)], [order(hours=120, due=at(175))])),
        None,
        "14 January 2097 08:00",
    ),
    "does_not_fit_truck": (
        network(orders=[routed(quantity=2, volume=30)]),
        1,
        "a piece cannot be divided",
    ),
    "does_not_fit_truck, to the next shop": (
        network(
            orders=[routed(quantity=3, volume=9)],
            suppliers=[supplier(truck_capacity=2), supplier("T")],
        ),
        1,
        "holds 2, one piece takes 3",
    ),
    "cannot_meet_due_date, for cooling": (
        network(orders=[routed(steps=[step(wait_hours=200), step("hardening")])]),
        1,
        "it waits 200 h after step 1",
    ),
    "cannot_meet_due_date, for the customer's dock": (
        with_dock(network(orders=[routed(quantity=1, due=at(30))]), end="15:00"),
        2,
        "it waits 16 h for the customer's dock",
    ),
    "cannot_meet_due_date, overdue": (
        network(orders=[routed(due=at(-1))]),
        1,
        "has passed when the plan starts; a later `latest`",
    ),
    "split_limits": (
        network([offer(), furnace(hours=3), furnace("I", "U", hours=3)], [routed(max_suppliers=1)]),
        2,
        "max_suppliers 1",
    ),
}


@pytest.mark.parametrize("name", SHORT)
def test_the_reason_names_the_step_at_fault(name):
    document, number, words = SHORT[name]
    (unplaced,) = solved(document).unplaced
    for answer in (unplaced, estimate(Problem(**document))):
        assert (answer.reason, answer.step) == (name.partition(",")[0], number)
        assert words in answer.detail
        assert number is None or answer.detail.startswith(f"step {number} (")


def test_a_crowded_out_order_names_its_busiest_step():
    orders = [routed("A", priority=1), routed()]
    (unplaced,) = solved(network([offer(), furnace(hours=6)], orders)).unplaced
    assert (unplaced.order, unplaced.reason, unplaced.step) == ("B", "crowded_out", 2)


def test_a_run_that_trucks_cut_up_is_not_ruled_out_by_min_lot_hours():
    """Two truckloads of 0.8 h are billed as 1 h each, which makes the least run."""
    document = network([offer(min_lot_hours=2)], [order(hours=1.6, volume=20)])
    assert getattr(estimate(Problem(**document)), "reason", None) in (None, "not_found")


@pytest.mark.parametrize("quantity", [10, 100, None])
def test_steps_overlap_as_finely_as_the_date_needs_beside_other_work(quantity):
    tight = routed(steps=[step(), step("hardening")], quantity=quantity, due=at(12))
    document = network([offer(), furnace("H", "S")], [tight])
    assert estimate(Problem(**document)).cost.total == 1_560
    document["orders"].append(order("A", hours=3))
    assert solved(document, max_iterations=100).unplaced == ()


def test_an_estimate_shares_a_step_that_no_one_machine_has_hours_for():
    offers = [offer(), furnace(hours=3), furnace("I", "U", hours=3)]
    assert estimate(Problem(**network(offers, [routed(quantity=4)]))).cost.total == 1_440


@pytest.mark.parametrize("algorithm", ["iga", "ga", "milp"])
@pytest.mark.parametrize(
    ("feature", "changes"),
    [
        ("steps", {"orders": [routed()]}),
        ("quantity", {"orders": [order(quantity=3)]}),
        ("ready", {"orders": [order(ready=at(1))]}),
        ("wait_hours", {"orders": [order(wait_hours=1)]}),
        ("setup_hours", {"orders": [order(setup_hours=1)]}),
        ("latest", {"orders": [order(latest=at(300))]}),
        ("late_days", {"rules": {"late_days": 1}}),
        ("quotes", {"quotes": [{"order": "B", "offer": "F", "hours": 1}]}),
        ("dock", {"customers": [{"id": "C", "dock": week()}]}),
    ],
)
def test_the_other_algorithms_refuse_by_name_what_they_do_not_model(algorithm, feature, changes):
    with pytest.raises(MillpoolError, match=f"{algorithm} does not model [^,]*{feature}, which"):
        solved(network(orders=[order()]) | changes, algorithm=algorithm)


@pytest.mark.parametrize("algorithm", ["iga", "milp"])
def test_the_other_algorithms_keep_to_capabilities(algorithm):
    plan = solved(ALONE["only the certified shop"][0], algorithm=algorithm, max_iterations=3)
    assert {lot.supplier for lot in plan.lots} == {"T"}


def test_every_order_of_the_reference_shops_is_placed_near_the_best_known_cost():
    plan = solved(read(SHOPS_FILE), threads=2, max_iterations=150)
    assert not plan.unplaced
    assert plan.lower_bound < 44_679
    assert plan.cost.total < 44_679 * Decimal("1.04")


@pytest.mark.parametrize(
    "shape",
    [Network(6, 12, 2, due_slack=0.3, late_days=20), Network(14, 80, 4)],
    ids=["late", "large"],
)
def test_a_seed_gives_one_plan_with_steps_on_any_number_of_threads(shape):
    def outcome(threads):
        plan = solved(generated(shape, 1), threads, max_iterations=30)
        assert len(plan.orders) == shape.orders
        return decisions(json.loads(plan.model_dump_json()))

    assert outcome(1) == outcome(3)


def test_at_the_same_cost_the_more_urgent_order_runs_first():
    orders = [order("A", hours=3, volume=10), order(priority=1, volume=10, due=at(9_000))]
    plan = solved(network([offer()], [wanted | {"due": at(9_000)} for wanted in orders]))
    assert [lot.order for lot in plan.lots] == ["B", "A"]
