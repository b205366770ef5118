"""Replans with services, carriers and shops that have no truck. Each plan has passed its check."""

import pytest

from millpool import Problem, SolveOptions, StatedPlan, check_plan, solve
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.new_trips import resend
from millpool.domain.rules.market import Market
from millpool.engine.replanning.freight_saving import FreightSaving
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.propagation import Ripple
from tests.domain.booked.builder import (
    carried,
    down,
    hour_of,
    lot,
    moment,
    plated,
    problem,
    progress,
    ticks,
    trip,
    two_steps,
)
from tests.support.problems import offer, plater, week

HEAVY = lot(weight_kg=100)
NO_TRUCK = {"trucks": 0}
ONLY_F = {"E": None, "G": None}


def replanned(stated, *more_offers):
    document = stated.model_dump()
    document["offers"] += more_offers
    stated = Problem(**document)
    return stated, solve(stated, SolveOptions(max_iterations=1))


def carriage(plan):
    trips = (*plan.transfers, *plan.deliveries)
    return [(own.carrier, hour_of(own.arrival), own.cost) for own in trips]


def missed_pickup(due, **records):
    """F is done at 17, an hour after the pickup. The next one arrives on Wednesday at 12."""
    records = ONLY_F | {"S": NO_TRUCK, "V": {}, "B": {"due": moment(due)}} | records
    return replanned(problem(HEAVY, carried(), now=2, outages=[down(2, 9)], records=records))


def test_parcel_that_is_still_in_time_takes_the_next_pickup_at_its_booked_price():
    assert carriage(missed_pickup(due=60)[1]) == [("K", 60, 60)]


def test_van_is_hired_where_that_saves_the_date_and_its_carrier_is_paid():
    _, plan = missed_pickup(due=36)
    assert carriage(plan) == [("V", 18, 120)]
    assert [(own.carrier, own.revenue) for own in plan.carriers] == [("V", 120)]
    assert {(own.price_before, own.price_after) for own in plan.changes} == {(1060, 1120)}


def test_own_truck_is_taken_before_a_dearer_van():
    assert carriage(missed_pickup(due=36, S={})[1]) == [(None, 18, 60)]


def test_van_does_not_bring_goods_before_their_earliest():
    _, plan = missed_pickup(due=36, B={"due": moment(36), "earliest": moment(30)})
    assert carriage(plan) == [("V", 30, 120)]


def test_van_that_cannot_take_the_weight_is_not_hired():
    assert carriage(missed_pickup(due=36, V={"most_kg": 99})[1]) == [("K", 60, 60)]


def two_that_miss_their_pickup(dues, **records):
    """They share a parcel. F is done with B at 17, and with A at 18."""
    lots = lot(finish=9, weight_kg=75), lot("L2", 9, 10, order="A", weight_kg=25)
    orders = {name: {"due": moment(due)} for name, due in zip("BA", dues, strict=True)}
    records = ONLY_F | {"S": NO_TRUCK, "V": {}} | orders | records
    stated = problem(*lots, carried(), now=2, outages=[down(2, 10)], records=records)
    return replanned(stated)[1]


def test_orders_that_need_a_van_on_one_route_share_it_and_its_price():
    plan = two_that_miss_their_pickup([36, 36])
    assert carriage(plan) == [("V", 19, 120)]
    assert [own.transport_cost for own in plan.lots] == [60, 60]


@pytest.mark.parametrize(("dues", "van"), [([18, 36], {}), ([36, 36], {"most_kg": 99})])
def test_van_is_not_shared_where_that_loses_a_day_or_overloads_it(dues, van):
    assert carriage(two_that_miss_their_pickup(dues, V=van)) == [("V", 18, 120), ("V", 19, 120)]


def test_order_that_its_parcel_brings_in_time_does_not_share_the_van():
    assert carriage(two_that_miss_their_pickup([36, 60])) == [("V", 18, 120), ("K", 60, 30)]


def test_bound_leaves_out_the_freight_that_a_replan_chose():
    _, plan = missed_pickup(due=36)
    assert (plan.cost.total, plan.lower_bound) == (1120, 1000)


def test_van_is_given_up_once_the_booked_carrier_is_in_time_and_its_price_stands():
    stated = problem(HEAVY, carried(), records={"S": NO_TRUCK, "V": {}, "B": {"due": moment(36)}})
    planner = Planner(Forecast(Market(stated), stated.booked))
    board = planner.board
    van = next(own for own in board.market.routes("S", "C") if own.carrier == "V")
    Ripple(planner).settle([resend(board, board.trips["D1"], board.cargo("D1"), van, ticks(0))])
    FreightSaving(planner).run()
    assert [(own.carrier, own.cost) for own in board.trips.values()] == [("K", 60)]


@pytest.mark.parametrize(
    ("report", "why", "detail"),
    [
        ({}, "outage", "Its service is down."),
        (progress(12, 1, 100), "progress", "Its shop has reported its progress."),
    ],
)
def test_outage_is_the_cause_only_of_a_lot_that_is_not_ahead(report, why, detail):
    work = plated(**report), trip(leaves=56, supplier="T")
    _, plan = replanned(problem(*work, now=12, outages=[down(33, 34, "P")]))
    assert [(x.why, x.detail) for x in plan.changes if x.id == "L1"] == [(why, detail)]


def moved_to_a_shop_with_no_truck(due, **carrier):
    records = {"E": None, "T": NO_TRUCK, "K": carrier, "V": {}, "B": {"due": moment(due)}}
    return replanned(problem(HEAVY, trip(), now=4, outages=[down(4, 500)], records=records))[1]


@pytest.mark.parametrize(("due", "way"), [(40, ("K", 36, 40)), (30, ("V", 11, 120))])
def test_moved_work_goes_the_cheapest_way_that_is_in_time(due, way):
    plan = moved_to_a_shop_with_no_truck(due)
    assert carriage(plan) == [(None, 11, 60), way]
    assert [own.weight_kg for own in plan.deliveries] == [40, 60]


def test_work_that_a_service_gives_back_goes_to_another_by_carrier():
    work = two_steps(turning={"pieces": 100, "weight_kg": 100})[:2]
    work += plated("L2", 11, 59, step=2, declined_at=moment(12)), carried("D1", 64, 84, "T")
    stated = problem(*work, now=12, records={"T": NO_TRUCK})
    _, plan = replanned(stated, plater("Q", "S", shifts=week(), price_per_kg=4))
    moved = next(own for own in plan.lots if own.replaces)
    assert (hour_of(moved.start), hour_of(moved.finish), moved.production_cost) == (36, 84, 400)
    assert carriage(plan) == [(None, 11, 60), ("K", 36, 60), (None, 85, 60)]


def test_work_moves_from_a_machine_to_a_service_as_lots_that_one_parcel_takes():
    records = ONLY_F | {"T": NO_TRUCK, "K": {"most_kg": 60}}
    stated = problem(HEAVY, trip(), outages=[down(0, 500)], records=records)
    _, plan = replanned(stated, plater("Q", resource_type="turning", minimum_charge=160))
    assert [(x.machine_hours, x.continues, x.production_cost) for x in plan.lots] == [
        (0, False, 160)
    ] * 2
    assert carriage(plan) == [("K", 84, 35)] * 2


def test_work_moves_from_a_service_to_a_machine_with_no_cap_and_counts_its_spares():
    records = {"B": {"quantity": 90, "spares": 10}}
    stated = problem(
        plated(), trip(leaves=56, supplier="T"), outages=[down(0, 500, "P")], records=records
    )
    _, plan = replanned(
        stated, offer("Q", "T", resource_type="plating", hours=None, price_per_piece=1)
    )
    assert [(x.offer, x.machine_hours, x.production_cost) for x in plan.lots] == [("Q", 1, 200)]


def test_outage_that_is_over_still_closes_its_date_for_a_new_order():
    work = [plated(), trip(leaves=56, supplier="T")]
    _, plan = replanned(problem(now=12, open_work=work, outages=[down(9, 10, "P")]))
    assert [(hour_of(own.start), hour_of(own.finish)) for own in plan.lots] == [(32, 80)]


def test_trip_that_has_yet_to_leave_for_a_closed_gate_is_left_as_it_is():
    waiting = trip(leaves=20, arrival=moment(32), truck_back=moment(33))
    _, plan = replanned(problem(lot(finish=20), waiting, now=25, records={"C": {"dock": week()}}))
    assert plan.changes == ()


@pytest.mark.parametrize(
    ("rule", "records", "delivery"),
    [
        ("pickup", {"V": {"closed": ["2097-01-07"]}}, {}),
        ("drive_time", {"V": {"speed_kmh": 30}}, {}),
        ("carrier", {"V": {"suppliers": ["T"]}}, {}),
        ("most_kg", {"V": {"most_kg": 99}}, {}),
        ("booked_price", {"V": {"price_per_km": 1}}, {}),
        ("booked_price", {"B": {"due": moment(60)}}, {}),
        ("earliest", {"B": {"earliest": moment(30)}}, {}),
        ("weight", {}, {"weight_kg": 10}),
        ("leave_by", {}, {"leave_by": moment(17.5)}),
    ],
)
def test_checker_names_each_broken_rule_of_a_hired_van(rule, records, delivery):
    stated, plan = (own.model_dump() for own in missed_pickup(due=36))
    for own in (*stated["carriers"], *stated["orders"]):
        own.update(records.get(own["id"], {}))
    plan["deliveries"][0].update(delivery)
    assert rule in {x.rule for x in check_plan(Problem(**stated), StatedPlan(**plan)).violations}


def test_checker_holds_a_service_to_its_days():
    stated, plan = replanned(
        problem(plated(), trip(leaves=56, supplier="T"), outages=[down(33, 34, "P")])
    )
    spoiled = plan.model_dump()
    spoiled["lots"][0]["finish"] = moment(79)
    assert "turnaround" in {x.rule for x in check_plan(stated, StatedPlan(**spoiled)).violations}
