"""Each part of the model, on a problem small enough to work out by hand."""

from decimal import Decimal

import pytest

from tests.support.problems import (
    DATA,
    PAPER_FILE,
    at,
    market,
    offer,
    order,
    read,
    reasons,
    solved,
    supplier,
)

EXPECTED = read(DATA / "edge" / "expected.json")


def times(plan):
    return [
        (f"{lot.start:%Y-%m-%dT%H:%M:%SZ}", f"{lot.finish:%Y-%m-%dT%H:%M:%SZ}") for lot in plan.lots
    ]


@pytest.mark.parametrize("name", EXPECTED)
def test_edge_case_gives_its_known_answer(name):
    plan = solved(read(DATA / "edge" / f"{name}.json"))
    assert (plan.cost.total, reasons(plan)) == (EXPECTED[name]["total"], EXPECTED[name]["unplaced"])


def test_whole_order_dispatch_leaves_out_b1_alone_as_in_the_paper():
    case = read(PAPER_FILE)
    case["rules"] |= {"max_suppliers": 1, "split_deliveries": True}
    assert reasons(solved(case, max_iterations=50)) == {"B1": "crowded_out"}


def test_a_lot_pauses_outside_its_suppliers_local_shifts():
    days = {"weekly": [{"days": ["mon", "tue"], "start": "09:00", "end": "15:00"}]}
    plan = solved(market([offer(shifts=days)], suppliers=[supplier(time_zone="Asia/Shanghai")]))
    assert times(plan) == [(at(1), at(24 + 5))]


def test_a_faster_machine_wins_despite_its_price_until_set_up_outweighs_it():
    def winner(setup_hours):
        fast = offer("fast", price_per_hour=150, efficiency=2, setup_hours=setup_hours)
        return [lot.offer for lot in solved(market([offer("slow"), fast])).lots]

    assert (winner(1), winner(2)) == (["fast"], ["slow"])


def test_the_dear_machine_takes_its_least_lot_and_no_less():
    offers = [offer("cheap", hours=9), offer("dear", price_per_hour=200, min_lot_hours=4)]
    assert {lot.offer: lot.machine_hours for lot in solved(market(offers)).lots}["dear"] == 4


def test_an_expired_or_excluded_offer_is_passed_over():
    offers = [
        offer("expired", price_per_hour=1, valid_until=at(-1)),
        offer("excluded", "T", price_per_hour=1),
        offer("left", valid_until=at(0)),
    ]
    assert [
        lot.offer for lot in solved(market(offers, [order(excluded_suppliers=["T"])])).lots
    ] == ["left"]


def test_two_machines_at_one_supplier_work_side_by_side_and_share_a_truck():
    plan = solved(market([offer("one"), offer("two")], [order(due=at(6))]))
    assert times(plan) == [(at(0), at(5))] * 2
    assert len(plan.deliveries) == 1


def test_a_second_truck_saves_the_second_order():
    case = read(DATA / "edge" / "truck-is-not-back.json")
    case["suppliers"][0]["trucks"] = 2
    assert sorted(delivery.truck for delivery in solved(case).deliveries) == [1, 2]


def test_a_trip_that_is_ready_waits_so_that_an_urgent_one_can_take_the_truck():
    offers = [offer(), offer("M", resource_type="milling")]
    orders = [
        order("relaxed", "far", hours=1),
        order("urgent", "near", resource_type="milling", hours=2, due=at(3)),
    ]
    case = market(offers, orders)
    case["distances"][0]["km"] = 600
    assert [delivery.customer for delivery in solved(case).deliveries] == ["near", "far"]


def test_a_truck_waits_for_its_booked_trip():
    booked = [{"supplier": "S", "truck": 1, "start": at(11), "end": at(15)}]
    (delivery,) = solved(market(booked_trips=booked)).deliveries
    assert f"{delivery.departure:%H:%M}" == "15:00"


def test_a_distance_comes_from_locations_unless_one_is_stated():
    case = market(suppliers=[supplier(location={"lat": 0, "lon": 0})])
    case["customers"][0]["location"] = {"lat": 0, "lon": 1}
    assert solved(case).deliveries[0].km == 60
    assert solved(case | {"distances": []}).deliveries[0].km == Decimal("144.554")


def test_priority_outranks_hours_and_hours_outrank_cost():
    orders = [
        order("first", hours=3, priority=1),
        order("A", hours=6),
        order("B", hours=4),
        order("C", hours=3),
    ]
    assert reasons(solved(market([offer(hours=10)], orders))) == {"A": "crowded_out"}


def test_of_two_equal_orders_in_a_shortage_the_cheaper_is_placed():
    case = market([offer(hours=10)], [order("far", "X"), order("near", "Y")])
    case["distances"][0]["km"] = 100
    assert reasons(solved(case)) == {"far": "crowded_out"}


HALVES = [offer("F", "S", hours=6), offer("G", "T", hours=6)]


@pytest.mark.parametrize(
    ("case", "reason", "figures"),
    [
        (market([offer(resource_type="milling")]), "no_offer", "no unexpired offer of 'turning'"),
        (market([offer(valid_until=at(-1))]), "no_offer", "no unexpired offer"),
        (market(orders=[order(excluded_suppliers=["S"])]), "no_offer", "is excluded"),
        (market(distances=[]), "no_route", "state a distance"),
        (
            market([offer(hours=8, setup_hours=1)]),
            "not_enough_capacity",
            "needs 10 h; the free hours on offer make at most 7 h",
        ),
        (market([offer(windows=[])]), "not_enough_capacity", "at most 0 h"),
        (
            market([offer(hours=200)], [order(hours=100, due=at(61))]),
            "cannot_meet_due_date",
            "needs 100 h; at most 60 h can be made and delivered by the due date; "
            "the earliest possible is 11 January 2097 05:00 UTC",
        ),
        (market(orders=[order(due=at(-5))]), "cannot_meet_due_date", "at most 0 h"),
        (
            market(orders=[order(hours=3, volume=30, due=at(5))]),
            "cannot_meet_due_date",
            "7 January 2097 06:00",
        ),
        (
            market(orders=[order(volume=25)], rules={"split_deliveries": False}),
            "does_not_fit_truck",
            "at most 4 h",
        ),
        (market(HALVES, [order(max_suppliers=1)]), "split_limits", "max_suppliers 1, at most 6 h"),
        (market(HALVES, [order(min_share=0.7)]), "split_limits", "min_share 0.7"),
        (market([offer(min_lot_hours=11)]), "split_limits", "min_lot_hours"),
    ],
    ids=lambda value: value if isinstance(value, str) and " " not in value else "",
)
def test_an_impossible_order_gets_its_reason_and_spoils_nothing(case, reason, figures):
    other = market(
        [offer("other", "U", resource_type="boring")], [order("fine", "D", resource_type="boring")]
    )
    lists = ("suppliers", "customers", "distances", "offers", "orders")
    plan = solved(case | {name: case[name] + other[name] for name in lists})
    assert reasons(plan) == {"B": reason}
    assert figures in plan.unplaced[0].detail


def test_the_costs_of_orders_and_the_revenues_of_suppliers_sum_to_the_total():
    plan = solved(read(PAPER_FILE) | {"rules": {}})
    assert sum(summary.cost.total for summary in plan.orders) == plan.cost.total
    assert sum(summary.revenue for summary in plan.suppliers) == plan.cost.total
