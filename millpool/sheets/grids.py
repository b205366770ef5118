"""A sheet's cells, whatever kind of file they came from."""

from collections.abc import Mapping, Set
from datetime import date, datetime, timedelta
from typing import NamedTuple

from millpool.domain.errors import Fault, InvalidInputError, printable

MOST_ROWS = 500_100
MOST_COLUMNS = 1_000
MOST_CELLS = 10_000_000
EXCEL_EPOCH = date(1899, 12, 30)


class File(NamedTuple):
    """An uploaded file's name and bytes."""

    name: str
    content: bytes


class Unreadable(NamedTuple):
    """A cell that has no value, and why."""

    code: str
    cause: str


class Shown(NamedTuple):
    """A number, with what its format makes of it: 7 shown as 007, or 90 as `90 min`."""

    number: float
    text: str
    unit: str = ""


Cell = str | Shown | datetime | date | timedelta | Unreadable | None
Row = tuple[int, list[Cell]]
Place = tuple[int, int]  # A row's number, from 1, and a column's index, from 0.


class Grid(NamedTuple):
    """One sheet's cells, with what is hidden, struck out or merged."""

    name: str
    rows: list[Row]  # Those that are not blank.
    delimiter: str | None = None
    hidden_rows: Set[int] = frozenset()
    hidden_columns: Set[int] = frozenset()
    struck: Set[Place] = frozenset()
    # The cells that a merge covers from the left, with the column that holds their value.
    covered: Mapping[Place, int] = {}
    continued: Set[Place] = frozenset()  # Those that have their value by a merge from above.
    epoch: date = EXCEL_EPOCH
    notes: tuple[str, ...] = ()


def text_of(cell: Cell) -> str:
    if isinstance(cell, Shown):
        return cell.text
    return "" if cell is None or isinstance(cell, Unreadable) else str(cell)


def cell_at(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else None


def trimmed(cells: list[Cell]) -> list[Cell]:
    """Blank text becomes None, and the empty cells at the end go."""
    cells = [cell.strip() or None if isinstance(cell, str) else cell for cell in cells]
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def refusal(name: str, code: str, message: str) -> InvalidInputError:
    return InvalidInputError.of([Fault(printable(name), code, printable(message))])


def fault_at(sheet: str, row: int, column: str | None, code: str, message: str) -> Fault:
    parts = (printable(sheet), row and f"row {row}", column and f"column {column}")
    path = ", ".join(str(part) for part in parts if part)
    return Fault(path, code, printable(message), row or None, column)
