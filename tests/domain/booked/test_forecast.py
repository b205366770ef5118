"""The booked sequence, pushed later by every known fact."""

import pytest

from millpool.domain.booked.facts.forecast import is_at_risk
from millpool.domain.booked.facts.material_dates import with_material_at
from tests.domain.booked.builder import (
    after,
    arrival,
    down,
    expected,
    forecast,
    lot,
    moment,
    progress,
    ticks,
    trip,
    two_steps,
    window,
)
from tests.support.problems import week


def other_order(start, finish, on="F", leaves=40, **truck):
    return lot("L2", start, finish, on, order="A", delivery="D2"), trip("D2", leaves, **truck)


def test_work_with_no_facts_runs_as_booked():
    found = forecast(*two_steps())
    times = [expected(found, name) for name in ("L1", "T1", "L2", "D1")]
    assert (times, found.causes) == ([(0, 10), (10, 11), (11, 15), (15, 16)], {})


def test_outage_pauses_its_lot_and_holds_up_the_truck():
    found = forecast(lot(), trip(), outages=[down(4, 7)])
    assert (expected(found, "L1"), expected(found, "D1")) == ((0, 13), (13, 14))
    assert found.causes == {"L1": "outage", "D1": "held_up"}


def test_lot_starts_when_its_machine_is_mended():
    assert expected(forecast(lot(), trip(), outages=[down(0, 3)]), "L1") == (3, 13)


def test_outages_that_overlap_count_once():
    assert expected(forecast(lot(), trip(), outages=[down(2, 5), down(4, 6)]), "L1") == (0, 14)


@pytest.mark.parametrize("outage", [down(-5, 0), down(10, 20), down(2, 5, on="E")])
def test_outage_beside_the_booked_time_moves_nothing(outage):
    assert arrival(forecast(lot(), trip(), outages=[outage])) == 11


def test_machine_keeps_its_lots_in_their_booked_turn():
    found = forecast(lot(), trip(), *other_order(10, 12), outages=[down(1, 4)])
    assert (expected(found, "L2"), found.causes["L2"]) == ((13, 15), "held_up")


def test_idle_time_absorbs_a_delay():
    found = forecast(lot(), trip(), *other_order(13, 15), outages=[down(1, 4)])
    assert (expected(found, "L2"), "L2" in found.causes) == ((13, 15), False)


def test_pushed_lot_runs_only_in_its_shifts():
    work = lot(start=8, finish=16), trip(leaves=16)
    found = forecast(*work, outages=[down(8, 10)], records={"F": {"shifts": week()}})
    assert expected(found, "L1") == (10, 24 + 10)


def test_delay_passes_through_every_step():
    found = forecast(*two_steps(), outages=[down(4, 7)])
    assert (expected(found, "T1"), expected(found, "L2"), arrival(found)) == (
        (13, 14),
        (14, 18),
        19,
    )


def test_pushed_goods_still_cool_before_they_leave():
    found = forecast(lot(wait_hours=2), trip(leaves=12), outages=[down(4, 7)])
    assert expected(found, "D1") == (15, 16)


def test_lot_waits_for_delivered_work_that_ran_over():
    past = {"offer": "F", "turn": moment(0)} | window(-4, 2)
    assert expected(forecast(lot(), trip(), past_work=[past]), "L1") == (2, 12)


def test_later_material_holds_up_a_lot_that_has_not_begun():
    before = forecast(lot(start=5, finish=15), trip(leaves=15))
    found = after(before, with_material_at(before, {"B": moment(8)}, ticks(4)))
    assert expected(found, "L1") == (8, 18)


def test_later_material_does_not_unmake_work_that_has_begun():
    before = forecast(lot(start=5, finish=15), trip(leaves=15))
    found = after(before, with_material_at(before, {"B": moment(8)}, ticks(6)))
    assert expected(found, "L1") == (5, 15)


def test_slow_progress_leaves_the_rest_to_run_from_the_report():
    found = forecast(lot(**progress(6, hours=2)), trip())
    assert (expected(found, "L1"), found.causes["L1"], arrival(found)) == ((0, 14), "progress", 15)


def test_progress_that_is_ahead_brings_no_other_time_forward():
    found = forecast(lot(**progress(2, hours=6)), trip(), *other_order(10, 12))
    times = [expected(found, name) for name in ("L1", "D1", "L2")]
    assert times == [(0, 6), (10, 11), (10, 12)]


def test_lot_that_has_made_something_is_not_set_up_again():
    found = forecast(lot(finish=12, setup_hours=2, **progress(8, hours=5)), trip(leaves=12))
    assert expected(found, "L1") == (0, 13)


def test_lot_that_has_made_nothing_starts_over_with_its_set_up():
    found = forecast(lot(finish=12, setup_hours=2, **progress(8, hours=0)), trip(leaves=12))
    assert expected(found, "L1") == (8, 20)


def test_outage_before_a_report_is_not_counted_twice():
    found = forecast(lot(**progress(6, hours=3)), trip(), outages=[down(1, 4)])
    assert expected(found, "L1") == (0, 13)


@pytest.mark.parametrize(("hour", "pieces"), [(2, 0), (4.4, 0), (4.5, 1), (9, 2), (12, 4)])
def test_only_whole_pieces_are_made_and_none_in_the_set_up(hour, pieces):
    found = forecast(lot(finish=12, setup_hours=2, pieces=4), trip(leaves=12))
    assert found.made("L1", ticks(hour)) == pieces


def test_nothing_is_made_while_the_machine_is_down():
    found = forecast(lot(pieces=10), trip(), outages=[down(4, 7)])
    assert [found.made("L1", ticks(hour)) for hour in (4, 7, 9)] == [4, 4, 6]


def test_late_transfer_holds_up_the_next_step():
    found = forecast(*two_steps(transfer={"delayed_to": moment(14)}))
    assert (expected(found, "T1"), expected(found, "L2"), arrival(found)) == (
        (10, 14),
        (14, 18),
        19,
    )
    assert found.causes["T1"] == "late_truck"


def test_truck_waits_until_it_is_back():
    found = forecast(lot(), trip(delayed_to=moment(15)), *other_order(0, 10, "E", leaves=13))
    assert expected(found, "D2") == (16, 17)


def test_late_truck_holds_up_no_other_truck():
    work = lot(), trip(delayed_to=moment(15)), *other_order(0, 10, "E", leaves=13, truck=2)
    assert expected(forecast(*work, records={"S": {"trucks": 2}}), "D2") == (13, 14)


def test_truck_does_not_wait_for_a_held_up_trip_where_it_can_be_back_in_time():
    found = forecast(lot(), trip(), *other_order(0, 10, "E", leaves=13), outages=[down(5, 10)])
    assert (expected(found, "D1"), expected(found, "D2")) == ((15, 16), (13, 14))


def test_shared_truck_waits_for_all_its_cargo():
    found = forecast(lot(), lot("L2", on="E", order="A"), trip(), outages=[down(4, 7)])
    assert (arrival(found, "B"), arrival(found, "A")) == (14, 14)


def test_pushed_trip_leaves_when_its_dock_next_opens():
    found = forecast(lot(), trip(), outages=[down(1, 8)], records={"S": {"dock": week()}})
    assert expected(found, "D1") == (24 + 8, 24 + 9)


def test_pushed_trip_arrives_when_the_receivers_dock_next_opens():
    found = forecast(lot(), trip(), outages=[down(1, 7)], records={"C": {"dock": week()}})
    assert expected(found, "D1") == (16, 24 + 8)


def test_trip_that_was_dispatched_late_arrives_late():
    assert expected(forecast(lot(), trip(dispatched_at=moment(14))), "D1") == (14, 15)


def test_delivered_order_shows_when_it_really_arrived():
    marks = {"dispatched_at": moment(10), "delivered_at": moment(13)}
    assert arrival(forecast(lot(), trip(**marks))) == 13


def test_work_that_is_given_back_has_no_arrival_and_blocks_what_follows():
    found = forecast(*two_steps(turning={"declined_at": moment(4)}))
    assert (arrival(found), set(found.stranded)) == (None, {"L1"})
    assert found.blocked == {"L1", "T1", "L2", "D1"}


def test_machine_makes_nothing_more_once_it_has_given_back():
    found = forecast(lot(pieces=10, declined_at=moment(4)), trip())
    assert found.made("L1", ticks(50)) == 4


def test_finished_lot_has_nothing_to_give_back():
    assert arrival(forecast(lot(declined_at=moment(10)), trip())) == 11


def test_shared_truck_leaves_without_work_that_has_no_machine():
    work = lot(declined_at=moment(4)), lot("L2", on="E", order="A"), trip()
    found = forecast(*work)
    assert (arrival(found, "B"), arrival(found, "A")) == (None, 11)


def test_work_has_no_machine_when_the_calendar_ends_before_it_does():
    records = {"F": {"windows": [window(0, 12)]}}
    assert arrival(forecast(lot(), trip(), outages=[down(4, 6)], records=records)) == 13
    assert arrival(forecast(lot(), trip(), outages=[down(4, 7)], records=records)) is None


@pytest.mark.parametrize(
    ("expected_hour", "now", "is_so"),
    [(20, 0, False), (20, 20, False), (21, 0, True), (None, 0, True), (11, 21, True)],
    ids=["just on time", "due now", "late", "no machine", "overdue and not delivered"],
)
def test_order_is_at_risk_when_late_or_without_a_machine_or_overdue(expected_hour, now, is_so):
    expected_arrival = None if expected_hour is None else moment(expected_hour)
    assert is_at_risk(expected_arrival, moment(20), moment(now)) is is_so
