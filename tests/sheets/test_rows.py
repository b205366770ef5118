"""Which rows count, and the shapes that planners give them."""

from datetime import date
from decimal import Decimal

import pytest
from openpyxl.styles import Font

from tests.support.sheets import edited, faults_of, read_sheet, values_of, workbook

HEADER = ["reference", "customer", "type", "hours", "volume", "due"]
DUE = date(2037, 2, 20)
ROWS = [HEADER, *([name, "C", "x", 10, 1, DUE] for name in "ABC")]
STEPS = "PO,customer,op,process,hours,volume,due,status\n"


def with_column(heading, *cells):
    return workbook(O=[[*row, cell] for row, cell in zip(ROWS, (heading, *cells), strict=True)])


def hide(sheet):
    sheet.row_dimensions[3].hidden = True


def strike(sheet, cells="ABCDEF"):
    for column in cells:
        sheet[f"{column}3"].font = Font(strike=True)


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (edited(workbook(O=ROWS), hide), "hidden"),
        (edited(workbook(O=ROWS), strike), "struck through"),
        (with_column("Status", "Open", "CANCELLED", None), "cancelled"),
        (with_column("订单状态", "生产中", "已完成", "新建"), "done"),
        (with_column("Shipped", "no", "yes", None), "done"),
        (with_column("Active", "Y", "N", "Y"), "on hold"),
        (with_column("Active", "x", None, "x"), "on hold"),
        (with_column("Date shipped", None, date(2026, 12, 1), None), "done"),
        (with_column("Stage", "open", "cancelled", "open"), "cancelled"),
    ],
    ids=range(9),
)
def test_a_row_that_does_not_count_is_passed_over_and_reported(content, why):
    reading, records = read_sheet(content)
    assert [record["reference"] for record in records] == ["A", "C"]
    assert [part.startswith(f"O, row 3, {why}") for part in reading.ignored] == [True]


def test_an_option_takes_hidden_rows():
    assert len(values_of(edited(workbook(O=ROWS), hide), "due", include_hidden=True)) == 3


@pytest.mark.parametrize(
    "rows",
    [
        [*ROWS, [None, None, None, 30, 3]],
        [*ROWS, [None, None, None, "=SUM(D2:D4)"]],
        [*ROWS[:3], [None, "C Total", None, 20], ROWS[3], ["Grand total", None, None, 30]],
        [HEADER, ["Week 8"], *ROWS[1:], [], ["Printed on Monday"]],
    ],
)
def test_totals_and_remarks_are_no_orders(rows):
    reading, records = read_sheet(workbook(O=rows))
    assert (reading.faults, len(records), len(reading.ignored)) == ([], 3, 1)


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (with_column("Status", "Open", "Ask Monday", None), (3, "Status", "unknown_word")),
        (with_column("Qty shipped", 0, 4, 0), (1, "Qty shipped", "weighty_column")),
        (with_column("Cert required", "no", "yes", None), (3, "Cert required", "unknown_word")),
        (edited(workbook(O=ROWS), lambda s: strike(s, "D")), (3, "hours", "struck_through")),
        (edited(workbook(O=ROWS), lambda s: s.merge_cells("D3:E3")), (3, "volume", "merged_cell")),
        (workbook(O=[*ROWS[:2], ["Cancelled orders"], ROWS[2]]), (3, None, "unclear_status")),
        (workbook(O=[HEADER]), (None, None, "empty")),
        (with_column("Status", "done", "done", "done"), (None, None, "empty")),
        (STEPS + f"A,C,1,x,1,1,{DUE},done\nA,,2,y,1,,,", (2, None, "unclear_status")),
    ],
    ids=lambda value: value[2] if isinstance(value, tuple) else "",
)
def test_what_leaves_it_open_whether_a_row_counts_is_refused(content, fault):
    assert faults_of(content) == [fault]


def test_a_merged_cell_holds_for_all_its_rows():
    rows = [["supplier", "type", "hours", "price", "shifts"], ["S", "x", 1, 1, "Mon 8-16"]]

    def merge(sheet):
        sheet.merge_cells("A2:A3")
        sheet.merge_cells("E2:E3")

    _, (first, second) = read_sheet(edited(workbook(M=[*rows, [None, "y", 1, 1]]), merge))
    assert (second["supplier"], second["shifts"]) == ("S", first["shifts"])
    assert first["shifts"] is not None


@pytest.mark.parametrize(
    ("rows", "steps"),
    [
        (f"A,C,1,x,1,1,{DUE},\n,,2,y,1,,,", [["x", "y"]]),
        (f"A,C,1,x,1,1,{DUE},open\nA,,2,y,1,,,on hold\nB,C,1,z,1,1,{DUE},", [["z"]]),
        (f"A,C,1,x,1,1,{DUE},done\nA,,2,y,1,,,open", [["y"]]),
        (f"A,C,1,x,1,1,{DUE},cancelled\nA,,2,y,1,,,\nB,C,1,z,1,1,{DUE},", [["z"]]),
    ],
)
def test_the_rows_of_an_order_share_what_is_said_once(rows, steps):
    found = values_of(STEPS + rows, "steps")
    assert [[step["resource_type"] for step in own] for own in found] == steps


@pytest.mark.parametrize(("heading", "marks"), [("Line", ("10", "20")), ("Part no", ("P", "Q"))])
def test_the_lines_of_an_order_are_known_by_number_and_line(heading, marks):
    rows = [["A", *ROWS[1][1:], mark, step] for mark in marks for step in (1, 2)]
    content = workbook(O=[[*HEADER, heading, "step"], *rows, [*ROWS[2], marks[0], 1]])
    assert values_of(content, "reference") == [*(f"A/{mark}" for mark in marks), "B"]


def routes(content):
    found = values_of(content, "steps")
    return [[(s["resource_type"], s["minutes_per_piece"]) for s in steps] for steps in found]


ORDERS = [
    ["PO", "Customer", "Part", "Qty", "Pallets", "Due"],
    *([n, "C", n * 2, 5, 1, DUE] for n in "AB"),
]
ROUTES = [[("turn", 6), ("grind", 3)], [("mill", 2)]]


@pytest.mark.parametrize(("key", "names"), [("PO", ("A", "B")), ("Part", ("AA", "BB"))])
def test_steps_may_stand_on_a_sheet_of_their_own(key, names):
    first, second = names
    steps = [[key, "Op", "Process", "Cycle (min)"], [first, 20, "grind", 3], [None, 10, "turn", 6]]
    assert routes(workbook(X=[*steps, [second, 10, "mill", 2]], Y=ORDERS)) == ROUTES
    assert faults_of(workbook(X=steps, Y=ORDERS)) == [(3, key, "no_steps")]
    bad = workbook(X=[*steps, [second, 10, "mill", -2]], Y=ORDERS)
    assert faults_of(bad) == [(4, "Cycle (min)", "greater_than")]


@pytest.mark.parametrize(
    "headings",
    [
        ["Op 1", "Op 1 cycle (min)", "Op 2", "Op 2 cycle (sec)"],
        ["Process", "Cycle (min)", "Process 2", "Cycle 2 (s)"],
        ["Op 90", "Op 90 min/pc", "Op 100", "Op 100 sec/pc"],
        ["Opn 1", "Opn 1 C/T (min)", "Opn 2", "Opn 2 C/T (sec)"],
        ["工序1", "单件工时1(分)", "工序2", "单件工时2(秒)"],
    ],
)
def test_steps_may_stand_side_by_side(headings):
    work = [headings, ["turn", 6, "grind", 180], ["mill", 2, "-"]]
    assert routes(workbook(O=[a + b for a, b in zip(ORDERS, work, strict=True)])) == ROUTES


def test_a_column_of_hours_for_each_process_is_a_route():
    work = [["Laser hrs", "Powder coat (min)", "Total hrs"], [3, 30, 3.5], [None, 60, 1]]
    found = values_of(workbook(O=[a + b for a, b in zip(ORDERS, work, strict=True)]), "steps")
    steps = [[(step["resource_type"], step["hours"]) for step in own] for own in found]
    assert steps == [[("Laser", 3), ("Powder coat", 0.5)], [("Powder coat", 1)]]


def test_a_status_of_one_step_among_several_in_a_row_is_refused():
    work = [["Op 1", "Op 1 hours", "Op 1 status", "Op 2", "Op 2 hours"], ["x", 1, "done", "y", 1]]
    content = workbook(O=[a + b for a, b in zip(ORDERS, work, strict=False)])
    assert faults_of(content) == [(1, "Op 1 status", "weighty_column")]


def test_a_routing_is_joined_by_all_that_names_its_order():
    orders = [ORDERS[0], *(["A", *row[1:]] for row in ORDERS[1:]), ["Z", "C", "ZZ", 1, 1, DUE]]
    steps = [["PO", "Part", "Process", "Cycle (min)", "Status"], ["A", "AA", "turn", 6]]
    steps += [["A", None, "grind", 3], ["A", "BB", "mill", 2], ["Z", "ZZ", "saw", 1, "done"]]
    assert routes(workbook(Orders=orders, Routing=steps)) == ROUTES
    twice = workbook(Orders=orders[:2], Routing=steps, **{"Routing old": steps})
    assert faults_of(twice) == [(2, "PO", "no_steps")]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Inspection", ["complete"] * 3),
        ("Pos", [1, 2, 3]),
        ("Setup", ["yes"] * 3),
        ("State", ["OK", "WI", "TX"]),
    ],
)
def test_a_column_that_only_looks_like_a_known_one_changes_nothing(heading, cells):
    assert read_sheet(with_column(heading, *cells))[1] == read_sheet(workbook(O=ROWS))[1]


def test_a_list_of_people_beside_the_orders_is_no_list_of_customers():
    people = [["Name", "Phone", "City"], ["Goods in", "0100", "Aldertown"]]
    assert read_sheet(workbook(O=ROWS, Contacts=people))[0].ignored == ["sheet Contacts"]


def test_a_sheet_of_what_is_over_is_passed_over():
    reading, records = read_sheet(workbook(Open=ROWS[:2], Completed=[HEADER, ROWS[2]]))
    assert (len(records), reading.ignored) == (1, ["sheet Completed, which says 'Completed'"])


def test_the_lower_part_of_a_tall_record_is_no_second_record():
    def merge(sheet):
        for column in "ABCDE":
            sheet.merge_cells(f"{column}2:{column}3")

    rows = [[*HEADER[1:], "Colour"], [*ROWS[1][1:], "red"], [*[None] * 5, "or blue"]]
    assert values_of(edited(workbook(O=rows), merge), "hours") == [10]


SHOPS = [["id", "truck size", "freight", "speed", "holding"], *([s, 1, 1, 1, 1] for s in "ST")]


def roads(**sheets):
    content = workbook(Shops=SHOPS, Customers=[["id"], ["C"], ["D"]], **sheets)
    reading, records = read_sheet(content)
    found = {"".join(list(r.values())[:2]): r["km"] for r in records if "km" in r}
    return [fault.code for fault in reading.faults] or found


def test_a_table_of_distances_is_read_either_way_round():
    expected = {"SC": 1, "SD": 2, "TC": 3}
    assert roads(Sheet9=[["km", "C", "D"], ["S", 1, 2], ["T", 3, "-"]]) == expected
    assert roads(X=[["Road km"], [None, "S", "T"], ["C", 1, 3], ["D", 2]]) == expected
    assert roads(Mileage=[["Shop", "C", "D"], ["S", 10]]) == {"SC": Decimal("16.09344")}
    square = [["km", "S", "T", "C"], ["S", 0, 5, 1], ["T", 5, 0, 3], ["C", 1, 3, 0]]
    assert roads(Distances=square) == {"SC": 1, "TC": 3, "ST": 5}


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([[None, "C", "D"], ["S", 1, 2]], "no_unit"),
        ([["Drive minutes", "C", "D"], ["S", 1, 2]], "no_unit"),
        ([["km", "S", "T"], ["S", 0, 5], ["T", 6, 0]], "contradiction"),
    ],
)
def test_an_unclear_table_is_refused(rows, code):
    assert roads(Distances=rows) == [code]


def test_a_town_stands_for_the_parties_that_are_there():
    shops = [[*row, town] for row, town in zip(SHOPS, ("Town", "Elm, OH", "Elm"), strict=True)]
    table = [["km", "Elm", "Oak", "Ash"], ["Elm", 2, 9, 4], ["Oak", 9, 0, 5]]
    content = workbook(Shops=shops, Customers=[["id", "Town"], ["C", "Oak"]], Roads=table)
    reading, records = read_sheet(content)
    found = {"".join(list(r.values())[:2]): r["km"] for r in records if "km" in r}
    assert (reading.faults, found) == ([], {"SC": 9, "TC": 9, "ST": 2})
    assert "Roads, distances to Ash, where no party is" in reading.ignored


def test_the_same_fault_in_many_rows_is_one_message():
    rows = [[f"A{n}", "C", "x", f"ten{n % 2}", 1, DUE] for n in range(26)]
    reading, _ = read_sheet(workbook(O=[HEADER, *rows, ["B", "C", "x", -1, 1, DUE]]))
    same, other = reading.refusal().faults
    assert (same.row, list(same.rows), other.row) == (2, list(range(2, 28)), 28)
    assert same.message == "'ten0' is not a number. The same in rows 3-27, with 'ten1'"


def test_with_no_header_it_says_what_it_saw_and_needs():
    (fault,) = read_sheet(workbook(Orders=[["Zlecenie", "Czas"], ["Z-1", 4]]))[0].faults
    assert "Row 1 has 'Zlecenie', 'Czas'; orders need customer, resource_type" in fault.message
