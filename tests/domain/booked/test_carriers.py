"""A carrier's trip takes no truck, keeps its price, and goes by its carrier's timetable."""

import pytest

from millpool.domain.booked.changing.endings import closed_short, take_off
from millpool.domain.booked.facts.carrier_changes import on_todays_timetables
from millpool.domain.booked.state.records import work_on
from millpool.domain.errors import ConflictError
from tests.domain.booked.builder import (
    after,
    arrival,
    by_id,
    carried,
    down,
    expected,
    forecast,
    hour_of,
    lot,
    moment,
    ticks,
    trip,
    two_steps,
)
from tests.domain.booked.test_acceptance import accepted, causes
from tests.support.problems import week

HEAVY = lot(weight_kg=100)
PARCEL = HEAVY, carried()
NO_TRUCK = {"trucks": 0}


@pytest.mark.parametrize(
    ("back_at", "journey"), [(8, (16, 36)), (9, (40, 60)), (100, (112, 180)), (105, (184, 204))]
)
def test_parcel_that_is_held_up_goes_with_the_next_pickup(back_at, journey):
    assert expected(forecast(*PARCEL, outages=[down(2, back_at)]), "D1") == journey


def test_van_that_is_held_up_leaves_on_its_next_working_day():
    found = forecast(lot(), carried(leaves=10, arrives=11, by="V"), outages=[down(2, 120)])
    assert expected(found, "D1") == (168, 169)


def test_any_number_of_a_carriers_trips_are_under_way_at_once():
    other = lot("L2", on="E", order="A", delivery="D2", weight_kg=1), carried("D2")
    assert forecast(*PARCEL, *other).causes == {}


@pytest.mark.parametrize(
    ("fact", "leaves", "arrives"),
    [
        ({"dispatched_at": moment(16.5)}, 16.5, 36),
        ({"dispatched_at": moment(34)}, 34, 60),
        ({"delayed_to": moment(40)}, 16, 40),
        ({"dispatched_at": moment(33), "delivered_at": moment(33)}, 16, 33),
    ],
    ids=["on its day", "a day late", "delayed", "delivered"],
)
def test_marks_and_delays_hold_for_a_parcel(fact, leaves, arrives):
    found = forecast(HEAVY, carried(**fact))
    assert (hour_of(found.expected_departure("D1")), arrival(found)) == (leaves, arrives)


def test_cancelled_cargo_takes_its_weight_off_and_its_customers_other_lots_pay_by_weight():
    others = [
        lot(f"L{n}", 10 * n, 10 * n + 1, "E", order=f"A{n}", weight_kg=kg)
        for n, kg in ((2, 10), (3, 30))
    ]
    board = forecast(HEAVY, *others, carried(leaves=40, arrives=60)).board
    take_off(board, "B")
    work = by_id(work_on(board, ()))
    assert (work["D1"].weight_kg, work["D1"].cost) == (40, 60)
    assert (work["L2"].freight, work["L3"].freight) == (15, 45)


@pytest.mark.parametrize(("due", "carrier", "cost"), [(200, "K", 35), (20, "V", 120)])
def test_closed_order_goes_home_the_cheapest_way_that_is_in_time(due, carrier, cost):
    records = {"S": NO_TRUCK, "K": {}, "V": {}, "B": {"due": moment(due)}}
    work = two_steps(turning={"weight_kg": 100}, hardening={"weight_kg": 100})
    (home,) = closed_short(forecast(*work, records=records), "B", ticks(5)).trips
    assert (home.carrier, home.cost, home.weight_kg) == (carrier, cost, 50)


def test_closed_order_is_still_not_brought_before_its_earliest():
    before = forecast(lot(), trip(leaves=49), records={"B": {"earliest": moment(50)}})
    assert arrival(after(before, closed_short(before, "B", ticks(5)))) == 50


def rebooked(change, now=0, **records):
    before = forecast(*PARCEL, now=now, records={"K": change} | records)
    work = on_todays_timetables(before, ticks(now))
    return expected(after(before, work), "D1"), by_id(work)["D1"].cost


@pytest.mark.parametrize(
    ("change", "journey"),
    [
        ({"transit_days": 3}, (16, 84)),
        ({"closed": ["2097-01-07"]}, (40, 60)),
        ({"pickup": "11:00"}, (11, 36)),
        ({"pickup": "09:00"}, (33, 60)),
        ({"base_charge": 99, "suppliers": ["T"], "most_kg": 1}, (16, 36)),
        ({"transit_days": None, "speed_kmh": 60}, (16, 36)),
    ],
    ids=str,
)
def test_booked_trip_follows_its_carriers_new_timetable_at_its_booked_price(change, journey):
    assert rebooked(change) == (journey, 60)


def test_new_timetable_does_not_reach_a_trip_that_has_left():
    assert rebooked({"transit_days": 3}, now=17) == ((16, 36), 60)


@pytest.mark.parametrize(
    ("party", "dock", "journey"),
    [
        ("S", week() | {"closed": ["2097-01-07"]}, (32, 33)),
        ("C", week() | {"closed": ["2097-01-07"]}, (10, 32)),
        ("S", week("12:00"), (10, 11)),
    ],
    ids=["its shop's holiday", "its receiver's", "other hours"],
)
def test_truck_is_booked_again_only_where_its_date_is_closed(party, dock, journey):
    before = forecast(lot(), trip(), records={party: {"dock": dock}})
    assert expected(after(before, on_todays_timetables(before, ticks(0))), "D1") == journey


def test_timetable_that_would_never_collect_a_booked_trip_is_refused():
    with pytest.raises(ConflictError, match="never collect"):
        rebooked({"days": ["sun"]}, S={"dock": week()})


@pytest.mark.parametrize(
    ("records", "fault"),
    [
        ({"K": None}, ("carriers/K", "removed")),
        ({"K": {"price_per_kg": "0.51"}}, ("carriers/K", "changed")),
        ({"K": {"days": ["tue", "wed"]}}, ("carriers/K", "changed")),
        ({"K": {"transit_days": 2}}, ("carriers/K", "changed")),
        ({"K": {"suppliers": ["T"]}}, ("carriers/K", "changed")),
        ({"K": {"most_kg": 99}}, ("carriers/K", "changed")),
        ({"K": {"most_km": 59}}, ("carriers/K", "changed")),
        ({"B": {"weight_kg": 90}}, ("orders/B", "changed")),
        ({"B": {"earliest": moment(37)}}, ("orders/B", "changed")),
    ],
    ids=str,
)
def test_change_that_makes_a_carriers_trip_invalid_or_dearer_blocks_it(records, fault):
    assert causes(accepted(PARCEL, records=records)) == {"B": {fault}}


@pytest.mark.parametrize(
    ("records", "cost"),
    [
        ({"K": {"price_per_kg": "0.20"}}, 30),
        ({"K": {"name": "Overnight", "most_kg": 100}}, 60),
        ({"S": NO_TRUCK}, 60),
        ({"B": {"earliest": moment(36)}}, 60),
    ],
    ids=str,
)
def test_carriers_trip_that_still_holds_is_booked_at_todays_price(records, cost):
    work = by_id(accepted(PARCEL, records=records).work)
    assert (work["p.D1"].cost, work["p.L1"].freight, work["p.D1"].truck) == (cost, cost, None)


def test_trip_by_truck_is_blocked_once_its_shop_has_none():
    found = accepted([lot(), trip()], records={"S": NO_TRUCK, "V": {}})
    assert causes(found) == {"B": {("suppliers/S", "changed")}}


def test_more_spares_are_other_work():
    found = accepted([lot(pieces=10), trip()], records={"B": {"spares": 1}})
    assert causes(found) == {"B": {("orders/B", "changed")}}
