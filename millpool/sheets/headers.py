"""Finds a sheet's header row, and from it what the sheet lists."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from millpool.domain.errors import Fault, printable
from millpool.sheets.columns import LISTS, SHEET_NAMES, Column, missing_columns
from millpool.sheets.grids import MOST_COLUMNS, Cell, Grid, text_of

ROWS_SEARCHED = 30

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
# A bracket is taken to be a remark, unless it names a unit that the column is not read in.
_OTHER_UNIT = re.compile(
    r"\b(?:mi|miles?|mph|m|mins?|minutes?|days?|weeks?|months?|pieces?|cents?)\b|%|分钟|天|周|万元"
)
_NOT_MINUTES = re.compile(r"\b(?:s|secs?|seconds?|h|hrs?|hours?)\b|秒|小时")
_SAME_WORDS = dict.fromkeys(("hours", "hrs", "hr", "h"), "hour") | {"number": "no", "nr": "no"}
_FILLERS = {"of", "the", "avg", "average", "est", "estimated", "required", "needed"}


def _words(heading: str) -> list[str]:
    text = _BRACKETS.sub("", unicodedata.normalize("NFKC", heading[:200]).casefold())
    return re.findall(r"[^\W_]+", text.replace("#", " no ").replace("/", " per "))


def plain(heading: str) -> str:
    return "".join(_words(heading))


def _loose(heading: str) -> str:
    """`Hours free`, `free hrs` and `Est. free hours` are one heading."""
    return " ".join(sorted(_SAME_WORDS.get(w, w) for w in _words(heading) if w not in _FILLERS))


_COLUMNS = {
    kind: {
        form(name): column
        for form in (_loose, plain)
        for column in columns
        for name in (*column.aliases.split(","), column.field)
    }
    for kind, columns in LISTS.items()
}


def _keys(cell: Cell) -> tuple[str, str]:
    return plain(text_of(cell)), _loose(text_of(cell))


def _column(kind: str, keys: tuple[str, str]) -> Column | None:
    return _COLUMNS[kind].get(keys[0]) or _COLUMNS[kind].get(keys[1])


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
    names = {_keys(cell) for cell in list(cells)[:MOST_COLUMNS]}
    return max(sum(bool(_column(kind, name)) for name in names) for kind in LISTS)


def find_header(grid: Grid, kind: str | None) -> Header | None:
    """The row and kind with the most known headings. A sheet's name settles a tie."""
    named = _SHEETS.get(plain(grid.name.removesuffix(".csv")))
    best: tuple[tuple[int, bool, bool, int], int, str] | None = None
    for position, (_, cells) in enumerate(grid.rows[:ROWS_SEARCHED]):
        names = [_keys(cell) for cell in cells[:MOST_COLUMNS] if cell is not None]
        for candidate in [kind] if kind else LISTS:
            columns = {column for name in names if (column := _column(candidate, name))}
            fields = {column.field for column in columns if not column.is_common}
            is_whole = not missing_columns(candidate, fields)
            is_named = candidate in (kind, named)
            # One known word may be a title or a note, so it takes more to make a header.
            is_likely = 2 * len(columns) > len(names) and (len(columns) > 1 or position == 0)
            if fields and (is_named or is_likely or len(fields) > 2):
                score = len(fields), is_named, is_whole, len(columns)
                best = (score, position, candidate) if best is None or score > best[0] else best
    return None if best is None else _header(grid, best[1], best[2])


def _header(grid: Grid, position: int, kind: str) -> Header:
    number, cells = grid.rows[position]
    header = Header(kind, position, [printable(text_of(cell)[:100]) for cell in cells], {}, [])

    def refuse(index: int | None, code: str, message: str) -> None:
        column = None if index is None else header.headings[index]
        header.faults.append(fault_at(grid.name, number, column, code, message))

    taken: dict[str, int] = {}
    found = [(i, c) for i, cell in enumerate(cells) if (c := _column(kind, _keys(cell)))]
    for index, column in sorted(found, key=lambda pair: not is_exact(cells[pair[0]], pair[1])):
        units = _BRACKETS.findall(unicodedata.normalize("NFKC", text_of(cells[index])).lower())
        if column.field not in taken:
            taken[column.field], header.columns[index] = index, column
            if column.field == "minutes_per_piece":
                unit = _NOT_MINUTES.search(" ".join(units))
            else:
                unit = _OTHER_UNIT.search(" ".join(units))
            if column.form in ("number", "ratio") and unit:
                refuse(index, "other_unit", f"`{column.field}` is not read with the unit {unit[0]}")
        elif is_exact(cells[index], column) or not is_exact(cells[taken[column.field]], column):
            twin = get_column_letter(taken[column.field] + 1)
            refuse(index, "duplicate_column", f"Column {twin} also means `{column.field}`")
    unread = [
        repr(text) for i, text in enumerate(header.headings) if text and i not in header.columns
    ]
    hint = f"; rename one of {', '.join(unread[:12])}, or add it" if unread else ""
    for field in missing_columns(kind, taken):
        other = " or `minutes_per_piece`" if (kind, field) == ("orders", "hours") else ""
        refuse(None, "missing_column", f"A sheet of {kind} needs a column `{field}`{other}{hint}")
    return header


def is_exact(cell: Cell, column: Column) -> bool:
    return plain(text_of(cell)) == plain(column.field)


def fault_at(sheet: str, row: int, column: str | None, code: str, message: str) -> Fault:
    parts = (printable(sheet), f"row {row}", column and f"column {column}")
    return Fault(", ".join(filter(None, parts)), code, printable(message), row, column)
