"""Writes tables as xlsx or CSV. Users' text stays text: it never becomes a formula."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, tzinfo
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from millpool.domain.units import in_zone

Format = Literal["xlsx", "csv"]
MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}

MONEY = "#,##0.00"

_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
# A program that splits on semicolons would start a cell after one.
_FORMULA_AFTER_SEMICOLON = re.compile(r'(?<=;)(?=[\s"]*[=+\-@])')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Table(NamedTuple):
    """The headings and rows of one sheet that is to be written."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    # Columns that Excel should keep as text when they are filled in, so that 007 stays 007.
    text_columns: Sequence[str] = ()
    formats: Mapping[str, str] = {}  # Excel's number formats, by heading.

    def headings_in(self, zone: tzinfo) -> list[str]:
        """A cell cannot hold an offset, so a column of local times names their zone."""
        return [
            f"{heading} ({zone})"
            if any(isinstance(row[index], datetime) for row in self.rows)
            else heading
            for index, heading in enumerate(self.headings)
        ]


def as_csv(table: Table, zone: tzinfo | None = None) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8. A `zone` makes times local."""
    text, headings = io.StringIO(newline=""), table.headings_in(zone) if zone else table.headings
    rows = ([_csv_cell(value, zone) for value in row] for row in table.rows)
    csv.writer(text).writerows([headings, *rows])
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(value: Any, zone: tzinfo | None) -> Any:
    if isinstance(value, datetime) and zone:
        return f"{in_zone(value, zone):%Y-%m-%d %H:%M}"
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat().replace("+00:00", "Z")
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str):
        return "'" * bool(_FORMULA.match(value)) + _FORMULA_AFTER_SEMICOLON.sub("'", value)
    return value


def as_workbook(
    tables: Mapping[str, Table], zone: tzinfo = UTC, *, has_filters: bool = False
) -> bytes:
    book = Workbook(write_only=True)
    for name, table in tables.items():
        sheet, headings = book.create_sheet(name), table.headings_in(zone)
        formats = [table.formats.get(heading) for heading in table.headings]
        if has_filters:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(table.rows) + 1}"
        for index, heading in enumerate(headings):
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            longest = max((len(str(row[index])) for row in table.rows[:200]), default=0)
            column.width = min(70, max(12, len(heading) + 2, longest) + 2)
            if heading in table.text_columns:
                column.number_format = "@"
        sheet.freeze_panes = "A2"
        titles = [_xlsx_cell(sheet, heading, zone) for heading in headings]
        for cell in titles:
            cell.font = Font(bold=True)
        sheet.append(titles)
        for row in table.rows:
            cells = zip(row, formats, strict=True)
            sheet.append([_xlsx_cell(sheet, value, zone, form) for value, form in cells])
    book.save(content := io.BytesIO())
    return content.getvalue()


def _xlsx_cell(sheet: Any, value: Any, zone: tzinfo, form: str | None = None) -> Any:
    if isinstance(value, datetime):
        value, form = in_zone(value, zone).replace(tzinfo=None), "yyyy-mm-dd hh:mm"
    if form and value is not None and not isinstance(value, str):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = form
        return cell
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", value))
    # openpyxl takes text that starts with = for a formula, and Excel would on editing it.
    cell.data_type = "s"
    if _FORMULA.match(value):
        cell.quotePrefix = True
    return cell
