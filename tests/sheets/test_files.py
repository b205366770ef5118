"""Files as people save them read the same as clean ones."""

import io
import zipfile
from datetime import date, datetime, timedelta

import pytest

from millpool import MillpoolError
from tests.support.sheets import read_sheet, workbook

HEADER = ["reference", "customer", "resource_type", "hours", "volume", "due"]
CLEAN = ",".join(HEADER) + "\n007,C,turning,1250.5,2,2037-02-20\n008,C,turning,3,2,2037-03-04\n"
OFFERS = "supplier,type,hours,price,"
_, RECORDS = read_sheet(CLEAN)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ", "),
        "sep=;\n" + CLEAN.replace(",", ";").replace("1250.5", "1.250,5"),
        CLEAN.replace("1250.5", '"1,250.50"').replace("007", '="007"'),
        "Orders, week 8\nPrinted by planning\n\n"
        "DUE DATE;Volume (m³); Work  Hours ;Resource-Type;Client;PO No.\n"
        "2/20/2037;2;1 250,5;turning;C;007\n;;;\n3/4/2037;2;3;turning;C;008",
        "订单号,客户,资源类型,工时,占容,交货期\n007,C,turning,1250.5,2,2037年2月20日\n"
        "008,C,turning,\uff13,2,2037/3/4".encode("gb18030"),
        CLEAN + CLEAN.splitlines()[0],
        CLEAN + "Total,,,1253.5,4,",
        workbook(
            {"A4": "000", "D4": "[h]:mm", "F4": "[$-en-US]d\\-mmm\\-yy;@"},
            Sheet1=[
                ["Orders"],
                [],
                HEADER,
                [7, "C", "turning", timedelta(hours=1250.5), 2, date(2037, 2, 20)],
                ["008", "C", "turning", "3", 2.0, 50103],
            ],
            Notes=[["Ask about the delivery"]],
        ),
    ],
    ids=range(15),
)
def test_a_saved_file_reads_like_the_clean_one(content):
    reading, records = read_sheet(content)
    assert (reading.faults, records) == ([], RECORDS)
    assert [record["reference"] for record in records] == ["007", "008"]


@pytest.mark.parametrize(
    ("name", "codec"),
    [(name, "cp1252") for name in ("Müller", "Größe", "Fundição", "Société", "Åsa", "€uro")]
    + [(name, "gb18030") for name in ("车削", "甲", "CNC车", "車削加工中心")],
)
def test_one_word_is_enough_to_tell_the_encoding(name, codec):
    _, records = read_sheet(CLEAN.replace("turning", name).encode(codec))
    assert records[0]["resource_type"] == name


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("id,truck_capacity,freight_per_km,speed_kmh,holding_per_hour\nS,1,1,1,1", "trucks"),
        ("Customer,Name,Time zone\nC,North,Asia/Shanghai", "time_zone"),
        (
            "Shop,Truck size,Freight $/km,Avg speed,Holding/hr,No. of trucks\nS,1,1,1,1,2",
            "trucks",
        ),
        ("Quote #,Vendor,Type,Hours free,Cost per hr\n1005,S,x,5,90", "price_per_hour"),
        ("供应商,客户,距离\nS,C,5", "km"),
        ("供应商,资源类型,剩余能力,报价\nS,车,5,¥180", "price_per_hour"),
        ("客户,资源类型,工时,占容,交货期,优先级\nC,车,5,1,2037-01-01,2", "priority"),
    ],
)
def test_the_kind_is_recognised_from_the_header(text, field):
    reading, (record,) = read_sheet(text)
    assert (reading.faults, reading.ignored, field in record) == ([], [], True)


def test_an_offers_calendar_is_read_from_its_columns():
    text = "supplier,type,hours,price,shifts,closed,free from\n"
    text += 'S,x,5,9,"Mon-Wed, Fri 8-12; 1pm-5:30pm; Sat-Sun 22:00-06:00",'
    text += "1.5.2037; 2037-12-25,2037-01-05"
    _, (record,) = read_sheet(text)
    assert record["shifts"] == {
        "weekly": (
            {"days": ("mon", "tue", "wed", "fri"), "start": "08:00", "end": "12:00"},
            {"days": ("mon", "tue", "wed", "fri"), "start": "13:00", "end": "17:30"},
            {"days": ("sat", "sun"), "start": "22:00", "end": "06:00"},
        ),
        "closed": (date(2037, 5, 1), date(2037, 12, 25)),
    }
    assert record["windows"][0]["start"] == datetime.fromisoformat("2037-01-05T00:00Z")


def test_what_is_passed_over_is_reported():
    row = ["1", "C", "x", 1, 1, "2037-01-01", "red", "stray"]
    rows = [["A title"], row, [*HEADER, "Colour"], row]
    reading, _ = read_sheet(workbook(Work=rows, Notes=[["Call back"]]))
    assert reading.ignored == [
        "Work, row 2, above the header",
        "Work, column Colour",
        "Work, column H",
        "sheet Notes",
    ]


@pytest.mark.parametrize(
    ("content", "found"),
    [
        (CLEAN.replace(",due", ",when"), (1, None, "missing_column")),
        (CLEAN.replace("reference", "Hours"), (1, "hours", "duplicate_column")),
        ("supplier,customer,Distance (leagues)\nS,C,5", (1, "Distance (leagues)", "other_unit")),
        ("supplier,type,hours,price (per day)\nS,x,5,9", (1, "price (per day)", "other_unit")),
        (OFFERS + "efficiency\nS,x,5,9,90", (2, "efficiency", "not_a_ratio")),
        (OFFERS + "shifts\nS,x,5,9,Mon-Fri 9-5", (2, "shifts", "not_a_shift")),
        (OFFERS + "closed\nS,x,5,9,2037-01-01", (2, "closed", "missing_column")),
        (
            OFFERS + "free from,windows\nS,x,5,9,2037-01-01,2037-02-01 to 2037-02-02",
            (2, "windows", "two_calendars"),
        ),
        (CLEAN.replace("2037-03-04", "27-03-20"), (3, "due", "ambiguous_date")),
        (CLEAN.replace("2037-03-04", "2037-03-04 08:00-12:00"), (3, "due", "not_a_date")),
        (CLEAN.replace("2037-03-04", "2037-03-04,9"), (3, None, "too_many_cells")),
        (workbook(O=[HEADER, ["1", "C", "x", "#DIV/0!", 1, 50103]]), (2, "hours", "cell_error")),
        (
            workbook(O=[HEADER, ["1", "C", "x", "=1+1", 1, 50103]]),
            (2, "hours", "formula_not_computed"),
        ),
    ],
    ids=lambda value: value[2] if isinstance(value, tuple) else "",
)
def test_what_could_be_misread_is_refused_with_its_row_and_column(content, found):
    reading, _ = read_sheet(content)
    assert [(fault.row, fault.column, fault.code) for fault in reading.faults] == [found]


def zipped(name, content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zipped("xl/worksheets/sheet1.xml", b" " * (2**26 + 1)), "unpacks to more than"),
        (lambda: zipped("content.xml", b"<a/>"), "not an xlsx, xls or ods workbook"),
        (lambda: workbook(O=[HEADER])[:900], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0 and so on", "damaged"),
        (lambda: CLEAN.replace("turning", '"turning', 1), "Row 2 is not valid CSV"),
        (lambda: CLEAN.replace("turning", "Fräsen").encode() + b"\xe9", "is not utf-8"),
        (lambda: b"", "The file is empty"),
        (lambda: "\ufeff,,\r\n\r\n", "The file is empty"),
        (lambda: workbook(O=[]), "The file is empty"),
    ],
)
def test_a_file_that_is_no_sheet_is_refused_by_its_cause(make, cause):
    with pytest.raises(MillpoolError, match=cause):
        read_sheet(make())
