"""What a change to a machine's calendar takes from the lots that are booked on it."""

from millpool.domain.booked.facts.calendar_changes import loss_of, past_of
from millpool.domain.model.offers import Offer
from tests.domain.booked.builder import (
    OFFERS,
    down,
    expected,
    forecast,
    hour_of,
    lot,
    ticks,
    trip,
    window,
)
from tests.support.problems import week


def calendar(time_zone="UTC", **terms):
    return Offer(**OFFERS["F"] | terms), time_zone


def in_hours(periods):
    return [tuple(map(hour_of, period)) for period in periods]


DAYS = calendar(shifts=week("08:00", "16:00"))


def loss(after, now):
    """For a lot that fills Monday's shift."""
    found = loss_of(DAYS, after, {"L1": [(ticks(8), ticks(16))]}, ticks(now))
    return in_hours(found.periods), found.short, found.is_running


def test_shorter_shift_takes_time_from_a_lot_that_is_yet_to_start():
    assert loss(calendar(shifts=week("08:00", "14:00")), now=0) == ([(14, 16)], ["L1"], False)


def test_shorter_shift_takes_time_from_a_running_lot():
    assert loss(calendar(shifts=week("08:00", "14:00")), now=9) == ([(14, 16)], ["L1"], True)


def test_longer_shift_takes_nothing():
    assert loss(calendar(shifts=week("06:00", "18:00")), now=0) == ([], [], False)


def test_hours_that_are_past_may_leave_the_calendar():
    assert loss(calendar(shifts=week("10:00", "16:00")), now=10) == ([], [], False)


def test_time_that_no_lot_is_booked_in_may_go():
    assert loss(calendar(windows=[window(8, 16)]), now=0) == ([], [], False)


def test_new_time_zone_moves_the_shifts_from_under_a_lot():
    an_hour_east = calendar("Europe/Berlin", shifts=week("08:00", "16:00"))
    assert loss(an_hour_east, now=0) == ([(15, 16)], ["L1"], False)


def test_later_change_gives_back_the_time_that_it_opens_again():
    after = calendar(shifts=week("08:00", "15:00"))
    found = loss_of(calendar(shifts=week("08:00", "12:00")), after, {}, ticks(9))
    assert in_hours(found.with_earlier([(ticks(12), ticks(16))], after, ticks(9))) == [(15, 16)]


def test_calendar_is_kept_as_it_was_from_the_first_booked_lot_until_the_change():
    past = past_of(DAYS, None, ticks(10), ticks(24 + 9))
    assert in_hours(own.period for own in past.windows) == [(10, 16), (24 + 8, 24 + 9)]


def test_no_past_is_kept_where_no_lot_has_begun():
    assert past_of(DAYS, None, ticks(10), ticks(10)) is None


def test_work_stays_made_when_its_hours_leave_the_calendar():
    past = past_of(calendar(), None, ticks(0), ticks(6))
    facts = {"outages": [down(7, 9)], "records": {"F": {"windows": [window(6, 100)]}}}
    assert expected(forecast(lot(), trip(), past_calendars=[past], **facts), "L1") == (0, 12)
