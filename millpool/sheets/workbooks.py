"""Reading xlsx."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime, time, timedelta
from typing import Any

from openpyxl import load_workbook

from millpool.domain.errors import MillpoolError, TooLargeError
from millpool.sheets.grids import MOST_COLUMNS, Cell, Grid, Shown, Unreadable, refusal, trimmed

MOST_UNPACKED_BYTES = 64 * 2**20
_LAST_ROW = 1_048_576
_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
# The parts of a number format that show no field: a locale, quoted text, an escaped letter.
_NO_CODE = re.compile(r'\[[^]]*]|"[^"]*"|\\.')
_NOT_COMPUTED = Unreadable(
    "formula_not_computed", "The formula has no saved result; open the workbook and save it again"
)


def read_workbook(name: str, content: bytes) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    try:
        has_bare_formulas = _inspect(name, content)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, none of which holds a value.
            warnings.simplefilter("ignore")
            bare = _formula_cells(content) if has_bare_formulas else set()
            with closing(
                load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            ) as book:
                shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
                hidden = [sheet.title for sheet in book.worksheets if sheet not in shown]
                return [_grid(sheet, bare) for sheet in shown], hidden
    except MillpoolError:
        raise
    except Exception as error:
        # A damaged file fails in zip, zlib, XML or openpyxl's own checks, each in its own way.
        message = f"The workbook is damaged ({type(error).__name__}); save it again as xlsx"
        raise refusal(name, "invalid_workbook", message) from None


def _inspect(name: str, content: bytes) -> bool:
    """zipfile never unpacks more than a part's stated size, so the stated sizes can be trusted."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MOST_UNPACKED_BYTES:
            raise TooLargeError(
                f"The workbook unpacks to more than the limit of {MOST_UNPACKED_BYTES:,} bytes."
            )
        sheets = [part for part in parts if re.fullmatch(r"xl/worksheets/.*\.xml", part.filename)]
        if not sheets:
            raise refusal(name, "not_a_sheet", "This is not an xlsx workbook; save it as one")
        return any(_FORMULA_WITHOUT_RESULT.search(archive.read(part)) for part in sheets)


def _filled_rows(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    # Some programs state a sheet's size wrongly, which would cut its rows off.
    sheet.reset_dimensions()
    previous = None
    for number, row in enumerate(sheet.iter_rows(max_col=MOST_COLUMNS), start=1):
        if number > _LAST_ROW:
            raise ValueError("too many rows")
        # A run of missing rows is one tuple, over and over.
        if row is not previous:
            yield number, row
        previous = row


def _formula_cells(content: bytes) -> set[tuple[str, int, int]]:
    with closing(load_workbook(io.BytesIO(content), read_only=True)) as book:
        return {
            (sheet.title, number, index)
            for sheet in book.worksheets
            for number, row in _filled_rows(sheet)
            for index, cell in enumerate(row)
            if cell.data_type == "f"
        }


def _grid(sheet: Any, formulas: set[tuple[str, int, int]]) -> Grid:
    rows = []
    for number, row in _filled_rows(sheet):
        cells = [None if cell.value is None else _value(cell) for cell in row]
        for index, cell in enumerate(row if formulas else ()):
            is_empty_text = cell.data_type == "str"
            if (
                cell.value is None
                and not is_empty_text
                and (sheet.title, number, index) in formulas
            ):
                cells[index] = _NOT_COMPUTED
        if cells := trimmed(cells):
            rows.append((number, cells))
    return Grid(sheet.title, rows)


def _value(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":
        return Unreadable("cell_error", f"The cell holds the error {value}")
    if isinstance(value, datetime):
        is_bare = value.time() == time() and "h" not in _NO_CODE.sub("", cell.number_format.lower())
        return value.date() if is_bare else value
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    width = len(cell.number_format) if set(cell.number_format) == {"0"} else 0
    is_whole = isinstance(value, int) or value.is_integer()
    return Shown(value, f"{int(value):0{width}d}" if is_whole else f"{value:.15g}")
