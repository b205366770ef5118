"""What a replan may move, and when it has made booked orders less late."""

import pytest

from millpool.domain.booked.changing.standing import Standing, compared
from millpool.domain.rules.market import Market
from tests.domain.booked.builder import (
    down,
    forecast,
    lot,
    moment,
    problem,
    progress,
    ticks,
    trip,
    two_steps,
)


@pytest.mark.parametrize(
    ("now", "begun"),
    [(0, set()), (5, {"L1"}), (10, {"L1"}), (10.5, {"L1", "T1"}), (12, {"L1", "T1", "L2"})],
)
def test_what_lies_before_the_start_has_begun(now, begun):
    assert Standing(forecast(*two_steps(), now=now)).begun == begun


def test_what_lies_before_the_start_is_made():
    work = two_steps(turning={"pieces": 4}, hardening={"pieces": 4})
    assert Standing(forecast(*work, now=12)).made == {"L1": 4, "L2": 1}


def test_lot_that_an_outage_has_kept_waiting_may_still_move():
    assert Standing(forecast(lot(), trip(), now=5, outages=[down(0, 8)])).begun == set()


def test_lot_with_reported_work_has_begun_whatever_was_booked():
    work = lot(start=20, finish=30, **progress(4, hours=1)), trip(leaves=30)
    assert Standing(forecast(*work, now=5)).begun == {"L1"}


def test_work_that_waits_for_a_lot_with_no_machine_has_not_begun():
    found = Standing(forecast(*two_steps(turning={"declined_at": moment(4)}), now=30))
    assert (found.begun, found.made["L2"], found.arrivals) == ({"L1"}, 0, {"B": None})


@pytest.mark.parametrize(("hours", "frozen"), [(0, set()), (10, {"L1"}), (12, {"L1", "T1", "L2"})])
def test_work_booked_to_begin_within_the_freeze_is_frozen(hours, frozen):
    assert Standing(forecast(*two_steps(), freeze_hours=hours)).frozen == frozen


def test_freeze_lasts_a_day_and_goes_by_the_booked_time():
    work = lot(start=23, finish=24), trip(leaves=24)
    assert Standing(forecast(*work, outages=[down(0, 90)])).frozen == {"L1"}


def lateness_changes(before, after, **priorities):
    """-1, 0 or 1, for the arrivals of A and B, which are both due at hour 0."""
    records = {name: {"due": moment(0), "priority": priorities.get(name)} for name in "AB"}
    market = Market(problem(lot(), lot("L2", on="E", order="A"), trip(), records=records))
    old, new = (
        {name: hour and ticks(hour) for name, hour in zip("AB", hours, strict=True)}
        for hours in (before, after)
    )
    change = compared(market, "AB", new, old)
    return (change > 0) - (change < 0)


def test_lateness_counts_in_whole_days():
    assert lateness_changes(before=(24, 24), after=(1, 24)) == 0
    assert lateness_changes(before=(24, 24), after=(25, 24)) == 1


def test_being_earlier_than_due_is_no_gain():
    assert lateness_changes(before=(-1, 24), after=(-100, 24)) == 0


def test_days_of_one_priority_are_summed():
    assert lateness_changes(before=(72, 24), after=(24, 48)) == -1


def test_no_gain_of_a_lesser_order_pays_for_a_day_of_a_greater_one():
    assert lateness_changes(before=(24, 240), after=(48, 24), A=1, B=2) == 1
    assert lateness_changes(before=(24, 240), after=(48, 24), A=9) == 1


def test_work_with_no_machine_is_later_than_any_date():
    assert lateness_changes(before=(None, 24), after=(24 * 3_650, 24)) == -1
