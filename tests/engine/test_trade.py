"""The search among services and carriers, in cases worked by hand. A truck's trip costs 60."""

import pytest

from millpool import Problem, check_plan
from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.rules.market import Market
from millpool.engine.encoding import routes
from tests.support.problems import (
    SEEDS,
    at,
    market,
    network,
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
from tests.support.random_drafts import random_plan
from tests.support.random_problems import random_problem_with_trade

NO_TRUCK = {"id": "S", "trucks": 0}


def plating(id, kg, **fields):
    return order(id, resource_type="plating", hours=None, weight_kg=kg, **fields)


def trips(plan):
    return sorted((trip.carrier or "", trip.cost) for trip in (*plan.transfers, *plan.deliveries))


def test_a_service_takes_all_its_lots_at_once_and_each_pays_the_minimum():
    orders = [plating(f"B{n}", 10, due=at(49)) for n in range(3)]
    plan = solved(market([plater(minimum_charge=50)], orders))
    assert [(lot.production_cost, lot.machine_hours) for lot in plan.lots] == [(50, 0)] * 3
    assert plan.cost.total == plan.lower_bound == 3 * 50 + 60


def test_only_the_urgent_order_pays_for_the_quick_plater():
    platers = [plater("slow", turnaround_days=5), plater("quick", price_per_kg=5)]
    plan = solved(market(platers, [plating("A", 100, due=at(60)), plating("B", 100, due=at(300))]))
    assert {lot.order: lot.offer for lot in plan.lots} == {"A": "quick", "B": "slow"}


@pytest.mark.parametrize(("kg", "expected"), [(20, ("K", 20)), (200, ("", 60))])
def test_light_goods_go_by_parcel_and_heavy_ones_by_truck(kg, expected):
    assert trips(solved(market(orders=[order(weight_kg=kg)], carriers=[parcels()]))) == [expected]


def test_orders_that_would_each_go_by_parcel_share_the_truck():
    orders = [order(f"B{n}", weight_kg=60) for n in range(3)]
    assert trips(solved(market(orders=orders, carriers=[parcels()]))) == [("", 60)]


@pytest.mark.parametrize(("due", "expected"), [(11, ("V", 120)), (36, ("K", 15))])
def test_a_van_is_hired_only_where_the_parcel_would_be_late(due, expected):
    wanted = [order(weight_kg=10, due=at(due))]
    plan = solved(market(orders=wanted, suppliers=[NO_TRUCK], carriers=[parcels(), van()]))
    assert trips(plan) == [expected]


def test_a_van_is_hired_between_shops_where_only_that_makes_the_date():
    wanted = [routed(weight_kg=10, due=at(16))]
    carriers = [parcels(), van()]
    plan = solved(network(orders=wanted, suppliers=[NO_TRUCK, supplier("T")], carriers=carriers))
    assert trips(plan) == [("", 60), ("V", 120)]


def test_a_van_takes_what_the_one_truck_is_not_back_for():
    orders = [order(name, name.lower(), hours=1, due=at(2)) for name in "AB"]
    plan = solved(market([offer(), offer("G")], orders, carriers=[van()]))
    assert trips(plan) == [("", 60), ("V", 120)]


def test_goods_over_a_carriers_limit_go_as_the_fewest_parcels():
    wanted = [routed(steps=[step(), step("plating", None)], quantity=10, weight_kg=70)]
    shops, carriers = [NO_TRUCK, supplier("T")], [parcels(most_kg=30)]
    plan = solved(network([offer(), plater()], wanted, shops, carriers=carriers))
    assert len(plan.transfers) == 3
    assert sum(trip.cost for trip in plan.transfers) == 3 * 10 + 35


def test_goods_of_unknown_weight_take_no_carrier_that_counts_kilograms():
    assert trips(solved(market(carriers=[parcels()]))) == [("", 60)]
    assert list(reasons(solved(market(suppliers=[NO_TRUCK], carriers=[parcels()])))) == ["B"]


def test_an_order_that_is_not_wanted_yet_holds_up_no_other():
    orders = [order("A", due=at(30)), order("B", earliest=at(100))]
    plan = solved(market(orders=orders))
    assert [f"{summary.arrival:%Y-%m-%dT%H:%M:%SZ}" for summary in plan.orders] == [at(11), at(100)]


def test_a_turnaround_keeps_to_the_local_clock_when_that_changes():
    """Berlin's clocks go forward on day 83, between the Friday and the Tuesday."""
    wanted = [plating("B", 10, ready=at(81 * 24 + 8), due=at(90 * 24))]
    shop = supplier("T", time_zone="Europe/Berlin")
    (lot,) = solved(market([plater(shifts=week())], wanted, [shop])).lots
    assert f"{lot.finish:%Y-%m-%dT%H:%M:%SZ}" == at(85 * 24 + 7)


def test_too_many_ways_to_carry_goods_are_refused(monkeypatch):
    monkeypatch.setattr(routes, "MOST_WAYS", 2)
    with pytest.raises(UnsupportedProblemError, match="3 combinations"):
        solved(market(carriers=[parcels(), van()]))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_valid_plan_of_an_order_beats_the_search_or_its_bound(seed):
    document = random_problem_with_trade(seed)
    for machine in document["offers"]:
        machine.pop("min_lot_hours", None)  # The search pads no run with needless lots.
    for wanted in document["orders"][:3]:
        quotes = [quote for quote in document.get("quotes", ()) if quote["order"] == wanted["id"]]
        alone = document | {"orders": [wanted | {"latest": wanted["due"]}], "quotes": quotes}
        problem, plan = Problem(**alone), solved(alone, seed=seed)
        for rival in (random_plan(Market(problem), turn) for turn in range(8)):
            if rival.lots and not check_plan(problem, rival).violations:
                assert plan.lots
                assert plan.lower_bound <= plan.cost.total <= rival.cost.total


def test_a_parcel_that_takes_over_a_year_is_still_taken():
    wanted = [order(due=at(24 * 900), weight_kg=1)]
    assert trips(solved(market(orders=wanted, carriers=[parcels(transit_days=365)]))) == [
        ("K", 10.5)
    ]


def test_a_carriers_long_closure_raises_no_bound_above_a_plan_that_waits_for_it():
    closed = [at(24 * day)[:10] for day in range(1, 602)]
    wanted = [order(ready=at(48), due=at(24 * 700), weight_kg=1)]
    offers, shops = [offer(), offer("G", "T", price_per_hour=500)], [NO_TRUCK, supplier("T")]
    plan = solved(market(offers, wanted, shops, carriers=[parcels(closed=closed)]))
    assert plan.lower_bound <= 1_000 + 10.5


@pytest.mark.parametrize(
    "terms",
    [
        {"offers": [plater(supplier="S", turnaround_days=40)], "carriers": [van()]},
        {"offers": [plater(supplier="S")], "carriers": [parcels(transit_days=40)]},
    ],
)
def test_what_would_end_after_the_year_9999_is_left_out(terms):
    wanted = [plating("B", 10, due="9999-12-31T23:59:59Z")]
    dates = {"start": "9999-12-01T00:00:00Z", "rules": {"late_days": 1}}
    assert list(reasons(solved(market(orders=wanted, suppliers=[NO_TRUCK], **terms | dates)))) == [
        "B"
    ]
