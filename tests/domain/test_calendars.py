from datetime import UTC, date, datetime, timedelta
from itertools import takewhile
from zoneinfo import ZoneInfo

import pytest

from millpool import Problem
from millpool.domain.model.calendars import Shifts, Window
from millpool.domain.periods import merged, without
from millpool.domain.rules.calendars import MOST_SHIFTS_READ, FreeTime, free_periods
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.domain.units import END_OF_TIME, TICKS_PER_HOUR, from_ticks, to_ticks
from millpool.engine.encoding import Encoding
from tests.support.problems import market, offer, order

WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def shifts(start, end, days=WEEK, closed=()):
    return Shifts(weekly=[{"days": days, "start": start, "end": end}], closed=closed)


def periods(since, days, pattern, zone=None, windows=None):
    start = to_ticks(datetime.fromisoformat(since))
    found = free_periods(start, windows, pattern, zone)
    return merged(takewhile(lambda period: period[0] < start + days * 24 * TICKS_PER_HOUR, found))


def hours(found):
    return [(end - start) / TICKS_PER_HOUR for start, end in found]


@pytest.mark.parametrize(
    ("saturday", "length"), [("2027-03-27", 7), ("2027-10-30", 9), ("2027-06-05", 8)]
)
def test_a_night_shift_follows_the_clock_change(saturday, length):
    night = shifts("22:00", "06:00", ["sat"])
    assert hours(periods(f"{saturday}T00:00Z", 2, night, "Europe/Berlin")) == [length]


def test_a_night_shift_that_began_before_the_start_counts_from_the_start():
    assert hours(periods("2027-01-05T02:00Z", 1, shifts("22:00", "06:00", ["mon"]))) == [4]


def test_no_shift_starts_on_a_closed_date_or_runs_into_it():
    night = shifts("22:00", "06:00", ["mon", "tue", "wed"], closed=["2027-01-05"])
    found = periods("2027-01-04T00:00Z", 5, night)
    assert hours(found) == [2, 8]
    assert from_ticks(found[1][0]) == datetime(2027, 1, 6, 22, tzinfo=UTC)


def test_with_windows_and_shifts_both_must_say_free():
    window = Window(start="2027-01-04T12:00:00Z", end="2027-01-05T10:00:00Z")
    assert hours(periods("2027-01-01T00:00Z", 30, shifts("08:00", "17:00"), windows=[window])) == [
        5,
        2,
    ]


@pytest.mark.parametrize(
    "zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago", "America/Chicago", "Asia/Kathmandu"]
)
def test_free_time_agrees_with_reading_the_wall_clock(zone):
    since = datetime(2027, 3, 8, tzinfo=UTC)
    found = periods(since.isoformat(), 15, shifts("20:15", "04:30", ["fri", "sat", "tue"]), zone)
    for step in range(14 * 96):
        moment = since + timedelta(minutes=15 * step)
        local = moment.astimezone(ZoneInfo(zone))
        is_evening = WEEK[local.weekday()] in ("fri", "sat", "tue") and f"{local:%H:%M}" >= "20:15"
        is_morning = WEEK[local.weekday()] in ("sat", "sun", "wed") and f"{local:%H:%M}" < "04:30"
        assert any(start <= to_ticks(moment) < end for start, end in found) == (
            is_evening or is_morning
        )


def test_a_lot_that_fills_a_window_ends_there_and_the_next_starts_at_the_next():
    free = FreeTime(iter([(10, 20), (30, 40)]))
    assert (free.resumes(0), free.reaches(10), free.resumes(10), free.reaches(21)) == (
        10,
        20,
        30,
        None,
    )
    assert [free.running_by(moment, 99) for moment in (5, 15, 25, 99)] == [0, 5, 10, 20]


def test_taken_time_is_cut_out():
    assert without([(0, 10), (20, 30)], [(2, 4), (8, 22), (30, 35)]) == [(0, 2), (4, 8), (22, 30)]


def test_a_pattern_with_almost_no_hours_ends():
    free = FreeTime(free_periods(0, None, shifts("08:00", "08:01", ["mon"]), None))
    assert free.running_by(END_OF_TIME, END_OF_TIME) < 100 * TICKS_PER_HOUR


def test_a_far_due_date_reads_no_more_of_the_calendar():
    def periods_read(due):
        machine = offer(hours=1_000_000, shifts=shifts("08:00", "16:00").model_dump())
        problem = Problem(**market([machine], [order(hours=40, due=due)]))
        return len(Encoding(Supply(Market(problem))).tables["periods"])

    assert periods_read("9999-01-01T00:00:00Z") == periods_read("2097-02-01T00:00:00Z") == 6


def test_a_pattern_that_never_opens_ends_the_reading_at_once():
    shifts = Shifts(weekly=[{"days": ["mon"], "start": "24:00", "end": "00:00"}])
    assert list(free_periods(0, None, shifts, "America/Chicago")) == []


def test_the_sparsest_pattern_is_still_read_to_its_limit():
    mondays = [date(1970, 1, 5) + timedelta(weeks=week) for week in range(10_000)]
    shifts = Shifts(weekly=[{"days": ["mon"], "start": "08:00", "end": "08:01"}], closed=mondays)
    assert len(list(free_periods(0, None, shifts, None))) == MOST_SHIFTS_READ + 1
