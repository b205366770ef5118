"""Gathers a workbook's sheet as it is read: its cells, its merges, and what is out of sight."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from millpool.domain.errors import TooLargeError
from millpool.sheets.allowances import Allowance
from millpool.sheets.grids import (
    EXCEL_EPOCH,
    MOST_COLUMNS,
    MOST_ROWS,
    Cell,
    Grid,
    Place,
    Unreadable,
    cell_at,
    trimmed,
)
from millpool.sheets.wording import BadCell, BadFile

NOT_COMPUTED = Unreadable(
    "formula_not_computed",
    BadCell.NOT_COMPUTED(),
)


def error_cell(name: str) -> Unreadable:
    return Unreadable("cell_error", BadCell.ERROR(error=name[:40]))


class Merge(NamedTuple):
    """A range of merged cells, by its corners."""

    first: Place
    last: Place


@dataclass
class Layout:
    """A workbook's sheet as it is being read, before it becomes a grid."""

    name: str
    allowance: Allowance
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)

    def add(self, number: int, cells: list[Cell]) -> None:
        self.allowance.spend(len(cells))
        if cells := trimmed(cells):
            self.rows[number] = cells
        if len(self.rows) > MOST_ROWS or len(cells) > MOST_COLUMNS:
            raise TooLargeError(BadFile.LARGE_SHEET(rows=MOST_ROWS, columns=MOST_COLUMNS))

    def grid(self, epoch: date = EXCEL_EPOCH, notes: tuple[str, ...] = ()) -> Grid:
        numbers, covered, continued = sorted(self.rows), dict[Place, int](), set[Place]()
        for (top, left), (bottom, right) in self.merges:
            if (value := cell_at(self.rows.get(top, []), left)) is None:
                continue
            # A row that holds nothing of its own is the lower half of a tall record.
            filled = numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
            columns = range(left + 1, min(right + 1, MOST_COLUMNS))
            self.allowance.spend(len(filled) * (10 * len(columns) + left + 1))
            for number in filled:
                cells = self.rows[number]
                cells += [None] * (left + 1 - len(cells))
                cells[left] = value
                # LibreOffice keeps what a merge has hidden.
                cells[left + 1 : right + 1] = [None] * len(cells[left + 1 : right + 1])
                covered |= {(number, index): left for index in columns}
                continued |= {(number, left)} if number > top else set()
                if (top, left) in self.struck:
                    self.struck.add((number, left))
        rows = [(number, self.rows[number]) for number in numbers]
        seen = self.hidden_rows, self.hidden_columns, self.struck, covered, continued
        return Grid(self.name, rows, None, *seen, epoch, notes)
