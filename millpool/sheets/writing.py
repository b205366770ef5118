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

_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
# A program that splits on semicolons would start a cell after one.
_FORMULA_AFTER_SEMICOLON = re.compile(r'(?<=;)(?=[\s"]*[=+\-@])')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[Any]]
    # Columns that Excel should keep as text when they are filled in, so that 007 stays 007.
    text_columns: Sequence[str] = ()


def as_csv(table: Table) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    text = io.StringIO(newline="")
    csv.writer(text).writerows([table.headings, *(map(_csv_cell, row) for row in table.rows)])
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat().replace("+00:00", "Z")
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, str):
        return "'" * bool(_FORMULA.match(value)) + _FORMULA_AFTER_SEMICOLON.sub("'", value)
    return value


def as_workbook(tables: Mapping[str, Table], zone: tzinfo = UTC) -> bytes:
    """A cell cannot hold an offset, so times are in `zone`, and their headings say so."""
    book = Workbook(write_only=True)
    for name, table in tables.items():
        sheet, first = book.create_sheet(name), table.rows[0] if table.rows else table.headings
        headings = [
            f"{heading} ({zone})" if isinstance(value, datetime) else heading
            for heading, value in zip(table.headings, first, strict=True)
        ]
        for index, heading in enumerate(headings):
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            longest = max((len(str(row[index])) for row in table.rows[:200]), default=0)
            column.width = min(70, max(12, len(heading), longest) + 2)
            if heading in table.text_columns:
                column.number_format = "@"
        sheet.freeze_panes = "A2"
        cells = [_xlsx_cell(sheet, heading, zone) for heading in headings]
        for cell in cells:
            cell.font = Font(bold=True)
        sheet.append(cells)
        for row in table.rows:
            sheet.append([_xlsx_cell(sheet, value, zone) for value in row])
    book.save(content := io.BytesIO())
    return content.getvalue()


def _xlsx_cell(sheet: Any, value: Any, zone: tzinfo) -> Any:
    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, in_zone(value, zone).replace(tzinfo=None))
        cell.number_format = "yyyy-mm-dd hh:mm"
        return cell
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", value))
    # openpyxl takes text that starts with = for a formula, and Excel would on editing it.
    cell.data_type = "s"
    if _FORMULA.match(value):
        cell.quotePrefix = True
    return cell
