"""One sheet reads the same from xlsx, xls and ods, with all that its format says."""

import io
import zipfile
from datetime import date

import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from millpool import MillpoolError
from tests.support.sheets import edited, faults_of, read_sheet, rewritten, values_of, workbook

HEADER = ["reference", "customer", "type", "hours", "volume", "due"]
DUE = date(2037, 2, 20)
SHEET = "xl/worksheets/sheet1.xml"
_, RECORDS = read_sheet(f"{','.join(HEADER)}\n007,C,x,1.5,1,{DUE}\nB,C,x,2,1,{DUE}")
PLAIN = workbook(O=[HEADER, ["007", "C", "x", 1.5, 1, DUE], ["B", "C", "x", 2, 1, DUE]])


def xls():
    sheet = (book := xlwt.Workbook()).add_sheet("Orders")
    rows = [HEADER, [7, None, "x", 90, 1, DUE], ["B", None, "x", 2, 1, DUE], ["gone", "C"]]
    formats = {(1, 0): "000", (1, 3): '0 "min"', (1, 5): "d-mmm-yy", (2, 5): "d-mmm-yy"}
    for r, row in enumerate(rows):
        for c, value in ((c, value) for c, value in enumerate(row) if value is not None):
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=formats.get((r, c), "General")))
    sheet.write_merge(1, 2, 1, 1, "C")
    sheet.row(3).hidden = True
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods(repeats=1):
    def cell(shown, value=None, more=""):
        kind = "date" if isinstance(value, date) else "string" if value is None else "float"
        name = "date-value" if kind == "date" else "value"
        stated = "" if value is None else f'office:{name}="{value}"'
        start = f'<table:table-cell office:value-type="{kind}" {stated} {more}>'
        return f"{start}<text:p>{shown}</text:p></table:table-cell>"

    def row(*cells, more=""):
        return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"

    corrected = '<text:span text:style-name="T1">9</text:span> 2'
    rest = cell("1", 1), cell("20.02.37", DUE)
    merged = cell("C", more='table:number-rows-spanned="2" table:number-columns-spanned="1"')
    rows = (
        row(*map(cell, HEADER))
        + row(cell("007", 7), merged, cell("x"), cell("90 min", 90), *rest)
        + row(cell("B"), "<table:covered-table-cell/>", cell("x"), cell(corrected), *rest)
        + row(
            cell("gone"),
            cell("C"),
            more=f'table:visibility="filter" table:number-rows-repeated="{repeats}"',
        )
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    body = f'<office:spreadsheet><table:table table:name="Orders">{rows}</table:table>'
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><style:style style:name="T1">'
            '<style:text-properties style:text-line-through-type="single"/></style:style>'
            f"<office:body>{body}</office:spreadsheet>"
            "</office:body></office:document-content>",
        )
    return saved.getvalue()


@pytest.mark.parametrize("make", [xls, ods])
def test_formats_merges_and_hidden_rows_hold_in_other_kinds_of_workbook(make):
    reading, records = read_sheet(make())
    assert (reading.faults, records) == ([], RECORDS)
    assert reading.ignored[0].startswith("Orders, row 4, hidden")


def test_a_few_bytes_cannot_repeat_a_row_without_end():
    with pytest.raises(MillpoolError, match="over the limit"):
        read_sheet(ods(repeats=10**9))


def test_an_xls_file_whose_tables_overrun_it_is_damaged():
    with pytest.raises(MillpoolError, match="damaged"):
        read_sheet(xls()[:64] + b"\xff\xff\xff\x7f" + xls()[68:])


def test_the_part_of_a_cell_that_is_struck_through_is_left_out():
    def correct(sheet):
        sheet["D3"] = CellRichText(TextBlock(InlineFont(strike=True), "9"), "2")

    assert read_sheet(edited(PLAIN, correct))[1] == RECORDS


def test_strict_ooxml_is_read():
    content, main = PLAIN, "schemas.openxmlformats.org/spreadsheetml/2006/main"
    for part in (SHEET, "xl/workbook.xml", "xl/styles.xml"):
        content = rewritten(content, part, main, "purl.oclc.org/ooxml/spreadsheetml/main")
    assert read_sheet(content)[1] == RECORDS


def test_day_numbers_count_from_the_workbooks_own_epoch():
    def from_1904(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904
        sheet["F3"], sheet["F3"].number_format = (DUE - date(1904, 1, 1)).days, "General"

    assert read_sheet(edited(PLAIN, from_1904))[1] == RECORDS


def test_an_escaped_line_break_is_no_part_of_a_name():
    content = workbook(O=[HEADER, ["A", "C", "x_x000D_\n", 1, 1, DUE]])
    assert values_of(content, "resource_type") == ["x"]


def test_a_zero_is_no_result_where_the_workbook_asks_to_be_recalculated():
    content = workbook(O=[HEADER, ["A", "C", "x", 1, "=1-1", DUE]])
    content = rewritten(
        content, SHEET, "<v />" if b"<v />" in unzipped(content) else "<v></v>", "<v>0</v>"
    )
    assert faults_of(content) == [(2, "volume", "formula_not_computed")]
    calculated = rewritten(content, "xl/workbook.xml", 'fullCalcOnLoad="1"', "")
    assert values_of(calculated, "volume") == [0]


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.read(SHEET)


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        ("cięcie wodą i żłobienie", "cp1250"),
        ("frézování drážek", "cp1250"),
        ("токарная обработка", "cp1251"),
        ("κατεργασία τόρνου", "cp1253"),
        ("cnc加工", "gb18030"),
        ("冲压", "gb18030"),
        ("車削", "big5"),
        ("マシニング加工", "cp932"),
    ],
)
def test_a_code_page_is_told_from_the_text_or_stated(name, codec):
    content = f"{','.join(HEADER)}\nA,C,{name},1,1,{DUE}".encode(codec)
    assert values_of(content, "resource_type") == [name]
    assert values_of(content, "resource_type", encoding=codec) == [name]
