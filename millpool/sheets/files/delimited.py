"""Reading CSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from millpool.domain.errors import TooLargeError
from millpool.sheets.files.decoding import decoded
from millpool.sheets.grids import MOST_CELLS, MOST_ROWS, Cell, Grid, refusal, trimmed
from millpool.sheets.headers.headings import known_headings
from millpool.sheets.wording import BadFile

_ROWS_SAMPLED = 60
_MOST_CELLS_IN_A_ROW = 16_384  # As in Excel.
_EXCEL_TEXT = re.compile(r'="([^"]*)"')


def read_csv(name: str, content: bytes, encoding: str | None) -> Grid:
    text, notes = decoded(name, content, encoding)
    if re.match(r"\s*<(?:\?xml|!doctype|html|table|meta|head|style)", text[:200], re.IGNORECASE):
        message = BadFile.MARKUP()
        raise refusal(name, "not_a_sheet", message)
    # The delimiter is the one that makes a header: commas in numbers and titles mislead a sniffer.
    delimiter = max(",;\t|", key=lambda mark: _fit(text, mark))
    if text.count(delimiter) > MOST_CELLS:
        raise TooLargeError(BadFile.MANY_CELLS(most=MOST_CELLS))
    rows: list[tuple[int, list[Cell]]] = []
    number = 0
    try:
        for number, row in enumerate(_rows(text, delimiter), start=1):
            if len(row) > _MOST_CELLS_IN_A_ROW:
                raise TooLargeError(BadFile.LONG_ROW(row=number, most=_MOST_CELLS_IN_A_ROW))
            if any(row) and (cells := trimmed([_unwrapped(cell) for cell in row])):
                rows.append((number, cells))
            if number > 3 * MOST_ROWS or len(rows) > MOST_ROWS:
                raise TooLargeError(BadFile.MANY_ROWS(most=MOST_ROWS))
    except csv.Error as error:
        message = BadFile.STRAY_QUOTE(row=number + 1, error=error)
        raise refusal(name, "invalid_csv", message) from None
    return Grid(name, rows, delimiter, notes=notes)


def _rows(text: str, delimiter: str, *, strict: bool = True) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    """The most known headings in a row; with too few of them, the cells in rows of one width."""
    with suppress(csv.Error):
        rows = list(islice(_rows(text[:100_000], delimiter, strict=False), _ROWS_SAMPLED))
        known, widths = max(map(known_headings, rows), default=0), Counter(map(len, rows))
        regular = max(((width - 1) * count**2 for width, count in widths.items()), default=0)
        return known * (known > 1), max(0, regular) if max(widths.values(), default=0) > 1 else 0
    return 0, 0


def _unwrapped(cell: str) -> str:
    """Exports write ="007" to keep Excel from dropping the zeros."""
    return match[1] if cell[:1] == "=" and (match := _EXCEL_TEXT.fullmatch(cell)) else cell
