"""Reading xlsx."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing
from datetime import date, datetime, time, timedelta
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.datetime import to_excel

from millpool.sheets.allowances import cell_allowance
from millpool.sheets.files import formats, xlsx_parts
from millpool.sheets.files.layout import NOT_COMPUTED, Layout, error_cell
from millpool.sheets.grids import Cell, Grid, Shown

_LAST_ROW = 1_048_576
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f])_")
_BY_HAND = "the workbook is calculated by hand, so its formulas' results may be out of date"


def read_xlsx(content: bytes, parts: Mapping[str, bytes]) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    about, allowance, grids = xlsx_parts.book_in(parts), cell_allowance(), []
    struck = xlsx_parts.partly_struck(parts.get("xl/sharedStrings.xml", b""))
    source = io.BytesIO(xlsx_parts.in_usual_form(content, parts))
    with warnings.catch_warnings():
        # openpyxl warns of styles and extensions that it drops, none of which holds a value.
        warnings.simplefilter("ignore")
        with closing(load_workbook(source, read_only=True, data_only=True)) as book:
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in shown:
                xml = parts[about.paths[sheet.title]]
                allowance.spend(len(xml) // 10)  # Many sheets may name one part.
                grids.append(_grid(sheet, xml, about, struck, Layout(sheet.title, allowance)))
            return grids, [s.title for s in book.worksheets if s.sheet_state != "visible"]


def _grid(
    sheet: Any, xml: bytes, about: xlsx_parts.Book, struck: Mapping[str, str], layout: Layout
) -> Grid:
    struck = {**struck, **xlsx_parts.partly_struck(xml)}
    formulas, width = xlsx_parts.lay_out(xml, layout)
    epoch = sheet.parent.epoch
    for number, row in _filled_rows(sheet, width):
        cells = [None if cell.value is None else _value(cell, epoch) for cell in row]
        for index, cell in enumerate(row):
            if (number, index) in formulas and _has_no_result(cell, cells[index], about):
                cells[index] = NOT_COMPUTED
            elif struck.get(cell.value, "").strip():
                cells[index] = struck[cell.value]
            elif cell.value is not None and (cell.font.strike or cell.value in struck):
                layout.struck.add((number, index))
        layout.add(number, cells)
    notes = (_BY_HAND,) if formulas and about.is_calculated_by_hand else ()
    return layout.grid(epoch.date(), notes)


def _has_no_result(cell: Any, value: Cell, about: xlsx_parts.Book) -> bool:
    """Libraries that cannot calculate store nothing or 0, and ask for a recalculation."""
    if cell.value is None:
        return bool(cell.data_type != "str")
    is_zero = (isinstance(value, Shown) and value.number == 0) or cell.value in (
        time(),
        timedelta(),
    )
    return about.asks_for_recalculation and is_zero


def _filled_rows(sheet: Any, width: int) -> Iterator[tuple[int, list[Any]]]:
    # Some programs state a sheet's size wrongly, which would cut its rows off.
    sheet.reset_dimensions()
    previous = None
    for number, row in enumerate(sheet.iter_rows(max_col=width or 1), start=1):
        if number > _LAST_ROW:
            raise ValueError("too many rows")
        # A run of missing rows is one tuple, over and over.
        if row is not previous:
            yield number, row
        previous = row


def _value(cell: Any, epoch: datetime) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return error_cell(str(value))
    if isinstance(value, str | bool):
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value))
    is_dated = isinstance(value, date | time | timedelta)
    number = float(to_excel(value, epoch)) if is_dated else value  # type: ignore[no-untyped-call]
    written = formats.format_of(cell.style_array.numFmtId, cell.number_format, number)
    if is_dated and written == "General":  # Strict files state a date as such.
        written = "yyyy-mm-dd" if isinstance(value, date) else "h:mm:ss"
    return formats.cell_of(number, written, epoch.date())
