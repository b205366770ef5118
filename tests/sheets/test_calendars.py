"""Shifts, closed days and dates that are easily misread. Today is 21 December 2026."""

from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest

from millpool import MillpoolError
from tests.support.sheets import faults_of, read_sheet, values_of, workbook

HEADER = ["customer", "type", "hours", "volume", "due"]
WEEK = "mon tue wed thu fri"


def machine(shifts="", closed=""):
    return f'supplier,type,hours,price,shifts,closed\nS,x,5,9,"{shifts}","{closed}"'


def dues(*cells, heading="due"):
    return workbook(O=[[*HEADER[:-1], heading], *(["C", "x", 1, 1, cell] for cell in cells)])


def days(content, **options):
    return [str(due.date()) for due in values_of(content, "due", **options)]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("Mon-Fri 08:00-12:00, 13:00-17:00", f"{WEEK} 08:00-12:00; {WEEK} 13:00-17:00"),
        ("Mon-Fri 8:00-12:00; 1:00-5:00", f"{WEEK} 08:00-12:00; {WEEK} 13:00-17:00"),
        ("M-F 7:30-12 and 12:30-4", f"{WEEK} 07:30-12:00; {WEEK} 12:30-16:00"),
        ("Mon-Fri 8-17; Fri 8-13", "mon tue wed thu 08:00-17:00; fri 08:00-13:00"),
        ("Mon-Fri 8-17; Fri 7-13", "mon tue wed thu 08:00-17:00; fri 07:00-13:00"),
        ("Mon-Fri 8-17; Fri 16-20", f"{WEEK} 08:00-17:00; fri 16:00-20:00"),
        ("Mon-Sat 0600-1400, Sat closed", f"{WEEK} 06:00-14:00"),
        ("Weekdays 8.00 to 16.30", f"{WEEK} 08:00-16:30"),
        ("7a-3:30p Mo-Fr", f"{WEEK} 07:00-15:30"),
        ("周一至周五 8:00~17:00", f"{WEEK} 08:00-17:00"),
        ("24/7", f"{WEEK} sat sun 00:00-24:00"),
        ("Fri 8-13; Mon-Fri 8-17", "fri 08:00-13:00; mon tue wed thu 08:00-17:00"),
        ("Sat-Sun off; 08:00-17:00", f"{WEEK} 08:00-17:00"),
        ("Mon 7:00-15:00; 3:00-11:00", "mon 07:00-15:00; mon 15:00-23:00"),
        ("双休 8:30-17:00", f"{WEEK} 08:30-17:00"),
        ("24/5", f"{WEEK} 00:00-24:00"),
        ("Sat 24h", "sat 00:00-24:00"),
        ("Mon 06:00-02:00", "mon 06:00-02:00"),
        (
            "Mon 4:00-12:00; 12:00-20:00; 20:00-4:00",
            "mon 04:00-12:00; mon 12:00-20:00; mon 20:00-04:00",
        ),
    ],
)
def test_shifts_are_read_as_people_mean_them(written, read):
    (shifts,) = values_of(machine(written), "shifts")
    found = (f"{' '.join(s['days'])} {s['start']}-{s['end']}" for s in shifts["weekly"])
    assert "; ".join(found) == read


@pytest.mark.parametrize(
    "written",
    [
        *("Mon-Fri 08:00-05:00", "1:00-5:00", "08:00-12:00; 01:00-05:00", "8-5pm", "2 shifts"),
        *("Mon-Fri 8-17 (lunch 12-13)", "Mon-Fri 8-17 except holidays", "Mon-Fri", "closed"),
        *("Mon-Fri 8-17 (12-13)", "Mon-Sat 08:00-12:00; Mon-Fri 01:00-05:00"),
    ],
)
def test_an_unclear_shift_is_refused(written):
    assert faults_of(machine(written)) == [(2, "shifts", "not_a_shift")]


def machine_under(headings, cells):
    return f"supplier,type,hours,price,{headings}\nS,x,5,9,{cells}"


@pytest.mark.parametrize(
    ("headings", "cells", "read"),
    [
        ("Shifts (Mon-Fri)", "08:00-16:00", WEEK),
        ("Shifts (Mon-Fri),Weekly off", "08:00-16:00,Sun", WEEK),
        ("Shifts (Mon-Fri),Work days", "08:00-16:00,", WEEK),
        ("Shifts (Mon-Fri),Work days", "08:00-16:00,Mon-Sat", f"{WEEK} sat"),
        ("Shift start (Mon-Fri),Shift end (Mon-Fri)", "08:00,16:00", WEEK),
        ("Shift start (Sat),Shift end", "08:00,16:00", "sat"),
        ("Shift start (hh:mm),Shift end (24h),Weekly off", "08:00,16:00,Sun", f"{WEEK} sat"),
    ],
)
def test_a_headings_days_hold_where_the_row_names_none(headings, cells, read):
    (shifts,) = values_of(machine_under(headings, cells), "shifts")
    assert [" ".join(shift["days"]) for shift in shifts["weekly"]] == [read]


def test_headings_of_one_shift_that_name_different_days_are_refused():
    content = machine_under("Shift start (Mon-Fri),Shift end (Fri)", "08:00,13:00")
    assert faults_of(content) == [(2, "Shift end (Fri)", "not_a_shift")]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [("Shifts (UTC),Work days", "08:00-16:00,Mon"), ("Shift start (UTC),Shift end", "08:00,16:00")],
)
def test_a_zone_over_a_shift_in_columns_is_noted(headings, cells):
    reading, _ = read_sheet(machine_under(headings, cells))
    assert "shifts are in their party's time zone; check that it is UTC" in reading.notes


@pytest.mark.parametrize(
    ("written", "first", "count"),
    [
        ("2037-12-24 to 2038-01-02", "2037-12-24", 10),
        ("24.12.2037 - 02.01.2038", "2037-12-24", 10),
        ("24.12.-02.01.2038", "2037-12-24", 10),
        ("12/24/2037-1/2/2038", "2037-12-24", 10),
        ("Dec 24 - Jan 2", "2026-12-24", 10),
        ("Dec 24-26, 2037", "2037-12-24", 3),
        ("24-26 Dec", "2026-12-24", 3),
        ("Thu, Dec 24, 2026, Jan 1, 2027", "2026-12-24", 2),
        ("Dec 24, 25", "2026-12-24", 2),
        ("Jan 1 (New Year)", "2027-01-01", 1),
        ("2月6日至12日", "2027-02-06", 7),
    ],
)
def test_closed_days_are_lists_and_ranges(written, first, count):
    (shifts,) = values_of(machine(closed=written), "shifts")
    assert (str(shifts["closed"][0]), len(shifts["closed"])) == (first, count)


def test_a_year_that_is_supplied_is_noted():
    reading, _ = read_sheet(machine(closed="Dec 25"))
    assert "dates with no year: Dec 25 is in 2026" in reading.notes


@pytest.mark.parametrize(
    "written", ["2038-01-02 to 2037-12-24", "Christmas", "Dec 24, 26", "Dec-27"]
)
def test_unclear_closed_days_are_refused(written):
    assert [fault[:2] for fault in faults_of(machine(closed=written))] == [(2, "closed")]


def test_a_year_that_may_come_first_is_asked_about():
    content = dues("27/01/15", "27/02/28")
    assert faults_of(content) == [(row, "due", "ambiguous_date") for row in (2, 3)]
    assert days(content, date_order="ymd") == ["2027-01-15", "2027-02-28"]
    assert days(dues("27/01/15", heading="Due (yy/mm/dd)")) == ["2027-01-15"]
    assert days(dues("15/01/27", "28/02/27")) == ["2027-01-15", "2027-02-28"]


def test_dates_that_excel_half_converted_are_refused_until_a_mapping_says_which():
    content = dues(date(2037, 9, 3), "16/03/2037")
    assert faults_of(content) == [(2, "due", "ambiguous_date")]
    for unit, first in (
        ("day and month swapped", "2037-03-09"),
        ("as Excel has them", "2037-09-03"),
    ):
        part = {"kind": "orders", "columns": {"due": {"field": "due", "unit": unit}}}
        assert days(content, mapping={"sheets": [part]}) == [first, "2037-03-16"]


def test_a_zone_in_a_heading_is_applied_or_refused():
    noon, chicago = datetime.fromisoformat("2037-02-20T12:00"), ZoneInfo("America/Chicago")
    for name, hour in (("UTC", 12), ("GMT +0800", 4), ("Europe/Berlin", 11), ("CT", 18)):
        assert values_of(dues(noon, heading=f"Due ({name})"), "due", zone=chicago)[0].hour == hour
    assert faults_of(dues(noon, heading="Due (PST)"), zone=chicago) == [
        (2, "Due (PST)", "other_zone")
    ]


def test_a_shops_calendar_holds_for_machines_with_none_of_their_own():
    content = workbook(
        Shops=[
            ["Shop", "truck size", "freight", "speed", "holding"],
            *([s, 1, 1, 1, 1] for s in "ST"),
        ],
        Machines=[
            ["Shop", "Process", "Hours", "Rate", "Shifts"],
            *(
                [shop, "x", 1, 1, own]
                for shop, own in (("S", None), ("S", "Sat 8-12"), ("T", None))
            ),
        ],
        Shifts=[["Shop", "Days", "Start", "End"], ["S", "Mon", "6:00", "14:00"]],
        Holidays=[["Date", "Name"], [date(2037, 5, 1), "May Day"]],
    )
    reading, records = read_sheet(content)
    found = [(r["shifts"]["weekly"][0]["end"], r["shifts"]["closed"]) for r in records[2:]]
    assert reading.faults == []
    assert found == [(end, (date(2037, 5, 1),)) for end in ("14:00", "12:00", "24:00")]


def with_a_machine(**sheets):
    shops = [["Shop", "truck size", "freight", "speed", "holding"], ["S", 1, 1, 1, 1]]
    machines = [["Shop", "Process", "Hours", "Rate"], ["S", "x", 1, 1]]
    return workbook(Shops=shops, Machines=machines, **sheets)


def test_holidays_may_be_ranges_in_two_columns_for_all_shops():
    rows = [["Shop", "Holiday", "Day", "Start date", "End date"]]
    rows += [["alle", "Spring", "Friday", date(2037, 5, 1), date(2037, 5, 3)]]
    reading, (_, stored) = read_sheet(with_a_machine(Holidays=rows))
    assert (reading.faults, len(stored["shifts"]["closed"])) == ([], 3)


@pytest.mark.parametrize(
    ("rows", "column"),
    [
        ([["Machine", "Days", "Start", "End"], ["L1", "Mon", "6:00", "14:00"]], "Machine"),
        ([["Date", "Working day"], [date(2037, 5, 1), "yes"]], "Working day"),
        ([["Shop", "Date", "Start", "End"], ["S", date(2037, 5, 1), "6:00", "14:00"]], "End"),
        (
            [
                ["Shop", "Days", "Hours"],
                ["S", "Mon", "6-14"],
                ["S", "Mon", "6-14"],
                ["S", "odd", "6-14"],
            ],
            "Days",
        ),
    ],
)
def test_a_calendar_that_says_more_than_a_shop_can_hold_is_refused(rows, column):
    assert [fault[1] for fault in faults_of(with_a_machine(Shifts=rows))] == [column]


def test_closed_days_are_bounded():
    rows = [["Date"], *[["2037-01-01 to 2037-12-31"]] * 6_000]
    with pytest.raises(MillpoolError, match="2,000,000 closed days"):
        read_sheet(with_a_machine(Holidays=rows))


def test_a_weekly_day_off_and_a_holiday_of_some_shops():
    shops = [["Shop", "truck size", "freight", "speed", "holding", "Shifts", "Weekly off"]]
    shops += [[name, 1, 1, 1, 1, "08:00-20:00", "Thursday"] for name in "STU"]
    machines = [["Shop", "Process", "Hours", "Rate"], *([name, "x", 1, 1] for name in "STU")]
    holidays = [["Date", "Applicable to"], [date(2037, 5, 1), "S, U"]]
    _, records = read_sheet(workbook(Shops=shops, Machines=machines, Holidays=holidays))
    assert [len(record["shifts"]["closed"]) for record in records[3:]] == [1, 0, 1]
    assert " ".join(records[3]["shifts"]["weekly"][0]["days"]) == "mon tue wed fri sat sun"


@pytest.mark.parametrize("cell", ["2037-05-01", "9:00 to 18:00"])
def test_dates_and_times_that_are_not_read_are_pointed_out(cell):
    reading, _ = read_sheet(f"supplier,type,hours,price,Orario\nS,x,5,9,{cell}")
    assert "under 'Orario' are not read" in reading.questions[0].text
