"""A change since the freeze blocks an order only if it makes its plan invalid or dearer."""

import pytest

from millpool import Plan
from millpool.domain.booked.accepting.decision import decide
from millpool.domain.errors import Fault
from millpool.domain.model.schedule import Delivery, Lot, Transfer
from millpool.domain.rules.market import Market
from tests.domain.booked.builder import (
    by_id,
    down,
    hour_of,
    loaded,
    lot,
    moment,
    problem,
    progress,
    trip,
    two_steps,
    window,
)
from tests.support.problems import week

ALONE = lot(), trip()
SHARING = lot(), lot("L2", on="E", order="A"), trip()


def decision(planned, then, today, gone=()):
    lots, trips = loaded(planned)
    plan = Plan.model_construct(
        lots=[Lot(**own) for own in lots],
        deliveries=[Delivery(**own, lots=()) for own in trips if "to" not in own],
        transfers=[Transfer(**own, lots=()) for own in trips if "to" in own],
    )
    return decide(Market(then), Market(today), plan, "p.", dict(gone))


def accepted(planned, *booked_since, gone=(), **today):
    """A plan of new orders, made when nothing was booked."""
    then = problem(open_work=planned)
    return decision(planned, then, problem(*booked_since, open_work=planned, **today), gone)


def causes(found):
    return {order: {(x.path, x.code) for x in faults} for order, faults in found.faults.items()}


def rival(on, start, finish, leaves):
    return lot("X1", start, finish, on, order="X", delivery="X2"), trip("X2", leaves)


def test_plan_against_an_unchanged_pool_is_booked_under_its_jobs_name():
    found = accepted(two_steps())
    work = by_id(found.work)
    assert (found.new_orders, found.faults) == (["B"], {})
    assert set(work) == {"p.L1", "p.L2", "p.T1", "p.D1"}
    assert (work["p.L1"].transfer, work["p.L1"].delivery) == ("p.T1", "p.D1")


@pytest.mark.parametrize(
    "records",
    [
        {"S": {"name": "Riverside"}},
        {"S": {"trucks": 3}},
        {"F": {"hours": 500}},
        {"F": {"hours": 10}},
        {"B": {"due": moment(900)}},
        {"B": {"due": moment(11)}},
        {"E": {"price_per_hour": 900}},
    ],
    ids=str,
)
def test_change_that_leaves_a_plan_valid_and_no_dearer_blocks_nothing(records):
    found = accepted(ALONE, records=records)
    assert (found.new_orders, by_id(found.work)["p.L1"].production_cost) == (["B"], 1000)


@pytest.mark.parametrize(
    ("records", "path"),
    [
        ({"F": {"price_per_hour": 101}}, "offers/F"),
        ({"F": {"efficiency": 0.5, "price_per_hour": 1}}, "offers/F"),
        ({"F": {"valid_until": moment(-1)}}, "offers/F"),
        ({"F": {"min_lot_hours": 11}}, "offers/F"),
        ({"F": {"windows": [window(1, 100)]}}, "offers/F"),
        ({"B": {"excluded_suppliers": ["S"]}}, "offers/F"),
        ({"B": {"requires": ["AS9100"]}}, "offers/F"),
        ({"B": {"due": moment(10)}}, "orders/B"),
        ({"B": {"ready": moment(1)}}, "orders/B"),
        ({"B": {"volume": 2}}, "orders/B"),
        ({"S": {"freight_per_km": 2}}, "suppliers/S"),
        ({"S": {"speed_kmh": 30}}, "suppliers/S"),
        ({"S": {"truck_capacity": 0.5}}, "suppliers/S"),
        ({"C": {"dock": week("12:00", "16:00")}}, "customers/C"),
    ],
    ids=str,
)
def test_change_that_makes_a_plan_invalid_or_dearer_blocks_it_and_is_named(records, path):
    found = accepted(ALONE, records=records)
    assert (causes(found), by_id(found.work)) == ({"B": {(path, "changed")}}, {})


def test_outage_in_the_planned_time_blocks_a_new_order():
    assert causes(accepted(ALONE, outages=[down(4, 5)])) == {"B": {("offers/F", "changed")}}


def test_order_that_cannot_be_had_now_is_skipped_with_its_own_cause():
    gone = {"orders/B": Fault("orders/B", "cancelled", "")}
    assert causes(accepted(ALONE, gone=gone)) == {"B": {("orders/B", "cancelled")}}


def test_price_cut_is_booked_at_the_lower_price():
    work = by_id(accepted(ALONE, records={"F": {"price_per_hour": 80}}).work)
    assert work["p.L1"].production_cost == 800


def test_cut_in_freight_is_shared_by_the_lots_on_board():
    work = by_id(accepted(SHARING, records={"S": {"freight_per_km": 0.5}}).work)
    assert (work["p.D1"].cost, work["p.L1"].transport_cost, work["p.L2"].transport_cost) == (
        30,
        15,
        15,
    )


def test_dearer_step_blocks_nothing_where_the_order_is_no_dearer_in_all():
    records = {"F": {"price_per_hour": 90}, "H": {"price_per_hour": 75}}
    work = by_id(accepted(two_steps(), records=records).work)
    assert (work["p.L1"].production_cost, work["p.L2"].production_cost) == (900, 300)


def test_order_that_shared_a_truck_with_a_skipped_one_pays_its_planned_part():
    found = accepted(SHARING, records={"F": {"price_per_hour": 101}})
    work = by_id(found.work)
    assert (found.new_orders, set(found.faults)) == (["A"], {"B"})
    assert (work["p.L2"].transport_cost, work["p.D1"].load) == (30, 1)


def test_last_free_hours_go_to_the_order_with_priority():
    planned = lot(), lot("L2", 10, 20, order="A"), trip(leaves=20)
    found = accepted(planned, records={"F": {"hours": 15}, "A": {"priority": 1}})
    assert (found.new_orders, causes(found)) == (["A"], {"B": {("offers/F", "booked")}})


def test_machine_time_is_not_sold_twice():
    found = accepted(ALONE, *rival("F", 9, 12, leaves=30))
    assert (causes(found), set(by_id(found.work))) == (
        {"B": {("offers/F", "booked")}},
        {"X1", "X2"},
    )


def test_work_booked_just_beside_a_plan_blocks_nothing():
    assert accepted(ALONE, *rival("F", 10, 12, leaves=12)).new_orders == ["B"]


def test_truck_is_not_sold_twice():
    found = accepted(ALONE, *rival("E", 0, 5, leaves=11))
    assert causes(found) == {"B": {("suppliers/S", "booked")}}


def test_trip_whose_truck_was_taken_gets_a_spare_one():
    found = accepted(ALONE, *rival("E", 0, 5, leaves=11), records={"S": {"trucks": 2}})
    assert by_id(found.work)["p.D1"].truck == 2


def test_new_order_is_not_booked_into_time_that_other_work_is_pushed_into():
    planned = lot(start=10, finish=20), trip(leaves=20)
    found = accepted(planned, *rival("F", 0, 10, leaves=30), outages=[down(2, 4)])
    assert ("offers/F", "booked") in causes(found)["B"]


def repaired(first=(), **today):
    """F breaks at hour 4, so a replan leaves it 4 h of B and gives G the other 6."""
    facts = {"now": 4, "outages": [down(4, 500)], "records": {"B": {"due": moment(24)}}}
    planned = (
        lot("L1", 0, 4, share=0.4),
        trip("D1", 4),
        lot("L2", 4, 10, "G", share=0.6, replaces="L1", delivery="D2"),
        trip("D2", 10, "T"),
    )
    now = problem(lot(**dict(first)), trip(), **facts | today)
    return decision(planned, problem(lot(), trip(), **facts), now)


def test_repair_cuts_the_booked_lot_and_books_the_rest_in_one_step():
    found = repaired()
    work = by_id(found.work)
    assert (found.new_orders, found.faults) == ([], {})
    assert (work["L1"].work_hours, work["L1"].done_hours, hour_of(work["D1"].departure)) == (
        4,
        4,
        4,
    )
    assert (work["p.L2"].offer, work["p.L2"].production_cost) == ("G", 720)


@pytest.mark.parametrize(
    "today",
    [{"first": progress(4, hours=7)}, {"outages": []}],
    ids=["more is made", "the machine runs again"],
)
def test_fact_that_a_repair_did_not_allow_for_leaves_the_booking_as_it_is(today):
    found = repaired(**today)
    work = by_id(found.work)
    assert causes(found) == {"B": {("orders/B", "changed")}}
    assert (set(work), work["L1"].work_hours) == ({"L1", "D1"}, 10)
