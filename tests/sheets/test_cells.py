from datetime import UTC, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from tests.support.sheets import read_sheet


def prices(*cells, delimiter=";", **options):
    rows = [["supplier", "type", "hours", "price"], *(["S", "x", "1", f'"{c}"'] for c in cells)]
    reading, records = read_sheet("\n".join(map(delimiter.join, rows)), **options)
    return reading.faults or [record["price_per_hour"] for record in records]


def dues(*cells, zone=UTC, **options):
    rows = ["customer;type;hours;volume;due", *(f"C;x;1;1;{cell}" for cell in cells)]
    reading, records = read_sheet("\n".join(rows), zone, **options)
    return reading.faults or [record["due"] for record in records]


@pytest.mark.parametrize(
    "written",
    [
        "1234.5",
        "1234,5",
        "1,234.50",
        "1.234,50",
        "1 234,5",
        "1\u202f234,5",
        "1'234.5",
        "1.2345E+3",
        "$1,234.50",
        "1.234,50 €",
        "￥1234.5",
        "1234.5元",
        "EUR 1234,50",
        "1234.5 €/h",
    ],
)
def test_a_number_is_read_however_it_is_written(written):
    assert prices(written) == [Decimal("1234.5")]


@pytest.mark.parametrize(
    ("cells", "options", "first"),
    [
        (["1,234", "2,5"], {}, "1.234"),
        (["1,234", "2.5"], {}, "1234"),
        (["1.234", "1.234.567"], {}, "1234"),
        (["0,125"], {}, "0.125"),
        (["1,234"], {"decimal": "comma"}, "1.234"),
        (["1,234"], {"decimal": "point"}, "1234"),
        (["1.125"], {"delimiter": ","}, "1.125"),
    ],
)
def test_the_column_or_an_option_settles_a_number(cells, options, first):
    assert prices(*cells, **options)[0] == Decimal(first)


@pytest.mark.parametrize("cells", [("7", "1,234"), ("7", "1.234"), ("1,5", "1,234", "1.5")])
def test_a_number_that_stays_ambiguous_is_refused_with_the_option_that_settles_it(cells):
    (fault,) = prices(*cells)
    assert (fault.row, fault.column, fault.code) == (3, "price", "ambiguous_number")
    assert "decimal=comma" in fault.message


@pytest.mark.parametrize("cell", ["ten", "NaN", "1,2,3", "10-12", "5%", "-1", "€5", "1e99"])
def test_what_is_no_price_is_refused(cell):
    assert [fault.row for fault in prices("$1", cell)] == [3]


@pytest.mark.parametrize(
    "written",
    [
        "2037-02-20",
        "20.02.2037",
        "20.2.37",
        "2/20/2037",
        "20/02/37",
        "20-Feb-37",
        "20 February 2037",
        "Fri, Feb 20, 2037",
        "2037年2月20日",
        "2037/2/20",
        "20370220",
        "50091",
    ],
)
def test_a_bare_date_is_the_end_of_that_day_in_the_owners_zone(written):
    expected = datetime(2037, 2, 20, 15, 59, 59, tzinfo=UTC)
    assert dues(written, zone=ZoneInfo("Asia/Shanghai")) == [expected]


@pytest.mark.parametrize(
    "written",
    [
        "2037-02-20 16:30",
        "2037-02-20T08:30:00Z",
        "2037-02-20T09:30+01:00",
        "2/20/2037 4:30 PM",
        "20.02.2037, 16:30:00",
        "2037年2月20日 16时30分",
        "2037/2/20 下午4:30",
        "50091.6875",
    ],
)
def test_a_time_is_read_in_the_owners_zone_unless_it_has_an_offset(written):
    assert dues(written, zone=ZoneInfo("Asia/Shanghai")) == [
        datetime(2037, 2, 20, 8, 30, tzinfo=UTC)
    ]


def test_the_column_or_an_option_settles_a_date_and_otherwise_it_is_refused():
    assert dues("03/04/2037", "13/04/2037")[0].month == 4
    assert dues("03/04/2037", "04/13/2037")[0].month == 3
    assert dues("03/04/2037", date_order="dmy")[0].month == 4
    (fault,) = dues("04/04/2037", "03/04/2037")
    assert (fault.row, fault.column, fault.code) == (3, "due", "ambiguous_date")
    assert "date_order=mdy" in fault.message


@pytest.mark.parametrize("cell", ["soon", "31.02.2037", "2037", "2037-02-20 25:00", "0001-01-01"])
def test_what_is_no_date_is_refused(cell):
    assert [fault.column for fault in dues(cell, zone=ZoneInfo("Asia/Shanghai"))] == ["due"]
