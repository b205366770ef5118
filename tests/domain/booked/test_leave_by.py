"""A truck that would wait at a closed gate is expected to leave as late as keeps its arrival."""

import pytest

from millpool.domain.booked.state.records import work_on
from tests.domain.booked.builder import (
    arrival,
    by_id,
    down,
    forecast,
    hour_of,
    lot,
    moment,
    ticks,
    trip,
)
from tests.support.problems import week


def overnight(facts=(), docks=(), **terms):
    """It is booked to leave on Monday at 20, with no `leave_by`. C opens on Tuesday at 8."""
    waiting = trip(leaves=20, arrival=moment(32), truck_back=moment(33), **dict(facts))
    records = {"C": {"dock": week()}} | dict(docks)
    return forecast(lot(finish=20), waiting, records=records, **terms)


def leaves(found):
    return hour_of(found.expected_departure("D1"))


@pytest.mark.parametrize(
    ("docks", "hour"),
    [
        ({}, 31),
        ({"S": {"dock": week("06:00", "22:00")}}, 31),
        ({"S": {"dock": week("08:00", "22:00")}}, 22),
    ],
)
def test_trip_has_not_left_before_its_last_departure_in_its_senders_hours(docks, hour):
    found = overnight(docks=docks)
    assert leaves(found) == hour
    assert [found.has_begun("D1", ticks(hour) + later) for later in (0, 1)] == [False, True]


@pytest.mark.parametrize(("lost", "times"), [(11, (31, 32)), (12, (32, 33)), (20, (55, 56))])
def test_goods_that_are_ready_by_then_keep_the_arrival(lost, times):
    found = overnight(outages=[down(1, 1 + lost)])
    assert (leaves(found), arrival(found)) == times


@pytest.mark.parametrize(
    ("hour", "arrives", "causes"), [(25, 32, {}), (32, 33, {"D1": "late_truck"})]
)
def test_dispatch_by_then_is_not_late(hour, arrives, causes):
    found = overnight({"dispatched_at": moment(hour)})
    assert (leaves(found), arrival(found), found.causes) == (hour, arrives, causes)


def test_announced_delay_is_no_reason_to_leave_later():
    found = overnight({"delayed_to": moment(38)})
    assert (leaves(found), arrival(found)) == (31, 38)


@pytest.mark.parametrize(("lost", "leave_by"), [(12, None), (20, 55)])
def test_trip_that_is_timed_again_states_its_own(lost, leave_by):
    found = overnight({"leave_by": moment(31)}, outages=[down(1, 1 + lost)])
    assert hour_of(by_id(work_on(found.board, ["D1"]))["D1"].leave_by) == leave_by
