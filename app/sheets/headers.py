"""Finds a sheet's header row, and from it what the sheet lists."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from app.domain.errors import Fault, printable
from app.sheets.columns import LISTS, SHEET_NAMES, Column
from app.sheets.grids import MOST_COLUMNS, Cell, Grid, text_of

ROWS_SEARCHED = 30

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
# A bracket is taken to be a remark, unless it names a unit that the column is not read in.
_OTHER_UNITS = {
    "mi",
    "miles",
    "mph",
    "m",
    "min",
    "mins",
    "minutes",
    "days",
    "%",
    "分钟",
    "天",
    "万元",
}


def plain(heading: str) -> str:
    text = _BRACKETS.sub("", unicodedata.normalize("NFKC", heading[:200]).casefold())
    return "".join(filter(str.isalnum, text))


_COLUMNS = {
    kind: {plain(name): c for c in columns for name in (*c.aliases.split(","), c.field)}
    for kind, columns in LISTS.items()
}
_SHEETS = {
    plain(name): kind for kind, more in SHEET_NAMES.items() for name in (kind, *more.split(","))
}


class Header(NamedTuple):
    kind: str
    position: int  # In the grid's rows.
    headings: list[str]
    columns: dict[int, Column]
    faults: list[Fault]


def known_headings(cells: Iterable[Cell]) -> int:
    names = {plain(text_of(cell)) for cell in list(cells)[:MOST_COLUMNS]}
    return max(len(names & columns.keys()) for columns in _COLUMNS.values())


def find_header(grid: Grid, kind: str | None) -> Header | None:
    """The row and kind with the most known headings. A sheet's name settles a tie."""
    named = _SHEETS.get(plain(grid.name.removesuffix(".csv")))
    best: tuple[tuple[int, bool, bool], int, str] | None = None
    for position, (_, cells) in enumerate(grid.rows[:ROWS_SEARCHED]):
        names = [plain(text_of(cell)) for cell in cells[:MOST_COLUMNS] if cell is not None]
        for candidate in [kind] if kind else LISTS:
            fields = {_COLUMNS[candidate][n].field for n in names if n in _COLUMNS[candidate]}
            is_whole = all(c.field in fields for c in LISTS[candidate] if c.is_required)
            is_named = candidate in (kind, named)
            # One known word may be a title or a note, so it takes more to make a header.
            is_likely = 2 * len(fields) > len(names) and (len(fields) > 1 or position == 0)
            if fields and (is_named or is_likely or len(fields) > 2):
                score = len(fields), is_named, is_whole
                best = (score, position, candidate) if best is None or score > best[0] else best
    return None if best is None else _header(grid, best[1], best[2])


def _header(grid: Grid, position: int, kind: str) -> Header:
    number, cells = grid.rows[position]
    header = Header(kind, position, [printable(text_of(cell)[:100]) for cell in cells], {}, [])

    def refuse(index: int | None, code: str, message: str) -> None:
        column = None if index is None else header.headings[index]
        header.faults.append(fault_at(grid.name, number, column, code, message))

    taken: dict[str, int] = {}
    found = [
        (i, c) for i, cell in enumerate(cells) if (c := _COLUMNS[kind].get(plain(text_of(cell))))
    ]
    for index, column in sorted(found, key=lambda pair: not _is_exact(cells[pair[0]], pair[1])):
        units = _BRACKETS.findall(unicodedata.normalize("NFKC", text_of(cells[index])).lower())
        if column.field not in taken:
            taken[column.field], header.columns[index] = index, column
            if other := _OTHER_UNITS.intersection(units):
                refuse(index, "other_unit", f"`{column.field}` is not read in {other.pop()}")
        elif _is_exact(cells[index], column) or not _is_exact(cells[taken[column.field]], column):
            twin = get_column_letter(taken[column.field] + 1)
            refuse(index, "duplicate_column", f"Column {twin} also means `{column.field}`")
    for column in LISTS[kind]:
        if column.is_required and column.field not in taken:
            refuse(None, "missing_column", f"A sheet of {kind} needs a column `{column.field}`")
    return header


def _is_exact(cell: Cell, column: Column) -> bool:
    return plain(text_of(cell)) == plain(column.field)


def fault_at(sheet: str, row: int, column: str | None, code: str, message: str) -> Fault:
    parts = (printable(sheet), f"row {row}", column and f"column {column}")
    return Fault(", ".join(filter(None, parts)), code, printable(message), row, column)
