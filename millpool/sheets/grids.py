"""A sheet's cells, whatever kind of file they came from."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from millpool.domain.errors import Fault, InvalidInputError, printable

MOST_ROWS = 500_100
MOST_COLUMNS = 100


class Unreadable(NamedTuple):
    """A cell that has no value, and why."""

    code: str
    cause: str


class Shown(NamedTuple):
    """A number, with the text that its format gives it: 7 shown as 007."""

    number: float
    text: str


Cell = str | Shown | datetime | date | time | timedelta | Unreadable | None


class Grid(NamedTuple):
    name: str
    rows: list[tuple[int, list[Cell]]]  # The rows that are not blank, with their numbers.
    delimiter: str | None = None


def text_of(cell: Cell) -> str:
    if isinstance(cell, Shown):
        return cell.text
    return "" if cell is None or isinstance(cell, Unreadable) else str(cell)


def trimmed(cells: list[Cell]) -> list[Cell]:
    """Blank text becomes None, and the empty cells at the end go."""
    cells = [cell.strip() or None if isinstance(cell, str) else cell for cell in cells]
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def refusal(name: str, code: str, message: str) -> InvalidInputError:
    return InvalidInputError.of([Fault(printable(name), code, printable(message))])
