"""Reading CSV."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from millpool.domain.errors import TooLargeError
from millpool.sheets.decoding import decoded
from millpool.sheets.grids import MOST_ROWS, Cell, Grid, refusal, trimmed
from millpool.sheets.headers import ROWS_SEARCHED, known_headings

_MOST_CELLS = 10_000_000
_MOST_CELLS_IN_A_ROW = 16_384  # As in Excel.
_EXCEL_TEXT = re.compile(r'="([^"]*)"')


def read_csv(name: str, content: bytes, encoding: str | None) -> Grid:
    text = decoded(name, content, encoding)
    # The delimiter is the one that makes a header: commas in numbers and titles mislead a sniffer.
    delimiter = max(",;\t", key=lambda mark: _headings_with(text, mark))
    if text.count(delimiter) > _MOST_CELLS:
        raise TooLargeError(f"The sheet is over the limit of {_MOST_CELLS:,} cells.")
    rows: list[tuple[int, list[Cell]]] = []
    number = 0
    try:
        for number, row in enumerate(_rows(text, delimiter), start=1):
            if len(row) > _MOST_CELLS_IN_A_ROW:
                raise TooLargeError(
                    f"Row {number} is over the limit of {_MOST_CELLS_IN_A_ROW:,} cells."
                )
            if any(row) and (cells := trimmed([_unwrapped(cell) for cell in row])):
                rows.append((number, cells))
            if number > 3 * MOST_ROWS or len(rows) > MOST_ROWS:
                raise TooLargeError(f"The sheet is over the limit of {MOST_ROWS:,} rows.")
    except csv.Error as error:
        message = f"Row {number + 1} is not valid CSV; look for a stray quote: {error}"
        raise refusal(name, "invalid_csv", message) from None
    return Grid(name, rows, delimiter)


def _rows(text: str, delimiter: str, *, strict: bool = True) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _headings_with(text: str, delimiter: str) -> int:
    with suppress(csv.Error):
        rows = islice(_rows(text[:100_000], delimiter, strict=False), 2 * ROWS_SEARCHED)
        return max(map(known_headings, rows), default=0)
    return 0


def _unwrapped(cell: str) -> str:
    """Exports write ="007" to keep Excel from dropping the zeros."""
    return match[1] if cell[:1] == "=" and (match := _EXCEL_TEXT.fullmatch(cell)) else cell
