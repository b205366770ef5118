"""A service's lot takes working days, holds no machine, and makes nothing until it finishes."""

from datetime import date

import pytest

from millpool import InvalidInputError, Offer, Problem, Supplier
from millpool.domain.booked.changing.endings import closed_short
from millpool.domain.booked.facts.calendar_changes import loss_of
from millpool.domain.booked.state.free_capacity import hours_ahead, what_is_left
from millpool.domain.model.documents import validated
from tests.domain.booked.builder import (
    SERVICES,
    after,
    arrival,
    by_id,
    down,
    expected,
    forecast,
    hour_of,
    lot,
    moment,
    plated,
    problem,
    progress,
    ticks,
    trip,
)
from tests.domain.booked.test_acceptance import accepted, causes
from tests.support.problems import offer, plater, supplier, week

HOME = trip(leaves=56, supplier="T")
TURNED = {"pieces": 100, "weight_kg": 100}


def turned_and_plated(**turning):
    """F turns until 10, and P plates from Monday 11 to Wednesday 11."""
    return [
        lot(transfer="T1", **TURNED | turning),
        trip("T1", to="T"),
        plated("L2", 11, 59, step=2),
        trip(leaves=59, supplier="T"),
    ]


@pytest.mark.parametrize(
    ("outage", "span"),
    [
        ((33, 34), (8, 80)),  # An hour on Tuesday closes Tuesday.
        ((16, 32), (8, 56)),  # A night closes nothing.
        ((9, 10), (32, 80)),
        ((57, 58), (8, 80)),  # It was done by then, on a date that is now closed.
        ((33, 110), (8, 200)),  # From Tuesday to Friday, and then the weekend.
    ],
    ids=str,
)
def test_outage_closes_the_working_dates_whose_open_hours_it_touches(outage, span):
    found = forecast(plated(), HOME, outages=[down(*outage, on="P")])
    assert (expected(found, "L1"), arrival(found)) == (span, span[1] + 1)


def test_service_that_is_down_for_good_leaves_its_work_with_no_machine():
    assert arrival(forecast(plated(), HOME, outages=[down(9, 24 * 365 * 500, on="P")])) is None


def test_late_material_moves_a_lot_by_its_booked_days_and_no_other_lot():
    other = plated("L3", 12, 60, order="A", delivery="D2"), trip("D2", 62, "T")
    records = {"P": {"turnaround_days": 9}}
    found = forecast(*turned_and_plated(), *other, outages=[down(2, 9)], records=records)
    assert (expected(found, "L2"), expected(found, "L3")) == ((32, 80), (12, 60))


@pytest.mark.parametrize(
    ("report", "made_on_tuesday", "finish"),
    [
        ({}, 0, 56),
        (progress(33, "0.4", 40), 40, 56),
        (progress(33, 1, 100), 100, 33),
        (progress(58, "0.5", 50), 50, 82),  # Half is overdue, and takes half the days again.
    ],
    ids=["none", "some", "all", "overdue"],
)
def test_lot_has_made_only_what_is_reported_until_it_finishes(report, made_on_tuesday, finish):
    found = forecast(plated(**report), HOME)
    assert (found.made("L1", ticks(40)), expected(found, "L1")[1]) == (made_on_tuesday, finish)


@pytest.mark.parametrize(("hour", "arrives"), [(40, None), (57, 57)])
def test_lot_can_be_given_back_until_it_finishes(hour, arrives):
    assert arrival(forecast(plated(declined_at=moment(hour)), HOME)) == arrives


@pytest.mark.parametrize(
    ("terms", "price"),
    [
        ({}, 120),
        ({"setup_charge": 50, "production_cost": 350}, 170),
        ({"minimum_charge": 150}, 150),
    ],
    ids=str,
)
def test_closed_lot_pays_for_the_kilos_that_are_kept_with_its_charges(terms, price):
    before = forecast(plated(**progress(33, "0.4", 40) | terms), HOME)
    work = by_id(closed_short(before, "B", ticks(34)))
    assert (work["L1"].production_cost, work["L1"].weight_kg) == (price, 40)
    assert (work["D1"].weight_kg, hour_of(work["D1"].arrival)) == (40, 35)


def test_cut_lot_on_a_machine_pays_its_pieces_apart_from_its_hours():
    """After 2 h of set-up and 4 of 8 h, it pays 6 h at 100 and 50 pieces at 2."""
    whole = lot(setup_hours=2, pieces=100, price_per_piece=2, production_cost=1200)
    assert by_id(closed_short(forecast(whole, trip()), "B", ticks(6)))["L1"].production_cost == 700


def test_goods_at_a_service_that_has_made_nothing_go_on_at_once_and_for_nothing():
    before = forecast(*turned_and_plated(), now=20)
    work = closed_short(before, "B", ticks(20))
    empty = by_id(work)["L2"]
    assert (empty.is_empty, empty.production_cost, empty.weight_kg) == (True, 0, 100)
    assert arrival(after(before, work)) == 21


@pytest.mark.parametrize(
    ("change", "is_blocked"),
    [
        ({"turnaround_days": 1}, False),
        ({"turnaround_days": 3}, True),
        ({"price_per_kg": 4}, True),
        ({"shifts": week() | {"closed": ["2097-01-08"]}}, True),
        ({"shifts": week() | {"closed": ["2097-01-10"]}}, False),
        ({"turnaround_days": None}, True),
    ],
    ids=str,
)
def test_plan_is_judged_by_its_services_terms_of_today(change, is_blocked):
    found = accepted([plated(), HOME], records={"P": change})
    assert causes(found) == ({"B": {("offers/P", "changed")}} if is_blocked else {})


def test_any_number_of_lots_are_accepted_beside_each_other():
    rival = plated("X1", order="X", delivery="X2"), trip("X2", 70, "T")
    booked = by_id(accepted([plated(), HOME], *rival).work)["p.L1"]
    assert (booked.turnaround_days, booked.price_per_kg, booked.holds) == (2, 3, None)


def test_offer_with_no_hours_has_no_cap():
    assert accepted([lot(), trip()], records={"F": {"hours": None}}).new_orders == ["B"]


def left_of(*outage, **shop):
    shop, booked = Supplier(**supplier("T", **shop)), [(ticks(0), ticks(500))]
    return what_is_left(Offer(**plater()), shop, booked, [tuple(map(ticks, outage))], ticks(0))


def test_new_round_finds_a_service_closed_on_the_dates_of_its_outage_by_its_own_clock():
    left = left_of(23, 25, dock=week(), time_zone="Asia/Shanghai")
    assert (left.shifts.closed, left.windows) == ((date(2097, 1, 8),), None)


def test_outage_with_no_end_closes_ten_years_of_dates():
    assert 3_650 <= len(left_of(0, 24 * 365 * 500).shifts.closed) <= 3_750


@pytest.mark.parametrize(
    ("shifts", "lost"),
    [(week("09:00", "12:00"), []), (week() | {"closed": ["2097-01-08"]}, [(32, 40)])],
    ids=["shorter shifts", "a holiday"],
)
def test_new_calendar_takes_only_whole_working_days_from_a_lot(shifts, lost):
    old, new = ((Offer(**SERVICES["P"] | own), "UTC") for own in ({}, {"shifts": shifts}))
    loss = loss_of(old, new, {"L1": [(ticks(8), ticks(56))]}, ticks(9))
    assert [tuple(map(hour_of, period)) for period in loss.periods] == lost


def test_offer_with_no_hours_supplies_its_part_of_the_week():
    lathe = Offer(**offer(hours=None, shifts=week(), hours_per_week=10))
    assert hours_ahead(lathe, "UTC", ticks(0), until=ticks(2 * 168)) == 20


@pytest.mark.parametrize(
    "change", [{"machine_hours": 1}, {"turnaround_days": None, "machine_hours": 1}]
)
def test_booked_lot_with_machine_time_at_a_service_is_refused(change):
    document = problem(plated(), HOME).model_dump()
    document["booked"]["lots"][0].update(change)
    with pytest.raises(InvalidInputError) as refusal:
        validated(Problem, document)
    assert [fault.path for fault in refusal.value.faults] == ["booked.lots[0]"]
