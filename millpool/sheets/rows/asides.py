"""The rows under a header that are no records: totals, repeated headers, titles and footnotes."""

import re
from collections.abc import Iterator, Sequence
from math import isclose

from millpool.domain.deadlines import Deadline
from millpool.sheets.cells import numbers
from millpool.sheets.cells.numbers import Figure
from millpool.sheets.cells.values import is_blank
from millpool.sheets.grids import Cell, Grid, Row, Unreadable, cell_at, text_of
from millpool.sheets.headers.assigning import Header

TOTAL, REMARK, REPEAT = "a total", "a remark", "the header again"
LOWER_PART = "the lower part of a merged row"

_TOTAL = re.compile(
    r"\b(?:(?:sub-? ?|grand ?)?totals?|sum|summe|gesamt|zwischensumme|average)\b|[合总小]计|汇总",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"[*※†]|\W+$|(?:notes?|nb|source|备?注|说明) ?[:\uff1a]", re.IGNORECASE)


class _Sums:
    """Of the records so far, and of those since the last total. Added up only when asked for."""

    def __init__(self, columns: Sequence[int]) -> None:
        self.count, self._waiting = 0, list[list[Cell]]()
        self._all, self._group = dict.fromkeys(columns, 0.0), dict.fromkeys(columns, 0.0)

    def add(self, cells: list[Cell]) -> None:
        self.count += 1
        self._waiting.append(cells)

    def end_group(self) -> None:
        self._catch_up()
        self._group = dict.fromkeys(self._group, 0.0)

    def are_in(self, cells: list[Cell]) -> bool:
        self._catch_up()
        both = (*self._all.items(), *self._group.items())
        return self.count > 1 and any(_is_sum(cell_at(cells, i), total) for i, total in both)

    def _catch_up(self) -> None:
        for index in self._all:
            more = sum(_value(cell_at(cells, index)) for cells in self._waiting)
            self._all[index] += more
            self._group[index] += more
        self._waiting = []


def asides(grid: Grid, header: Header, deadline: Deadline) -> Iterator[tuple[Row, str]]:
    """Each such row, with what it is."""
    body, first_used = grid.rows[header.row.body :], min(header.uses, default=0)
    headings = [cells for _, cells in grid.rows[header.row.first : header.row.body]]
    words = [index for index, use in header.uses.items() if not use.column.measure]
    sums = _Sums([index for index in header.uses if index not in words])
    for position, row in enumerate(body):
        deadline.check()
        filled = [index for index, cell in enumerate(row[1]) if not is_blank(cell)]
        named = [index for index in words if index in filled]
        if row[1] in headings:
            yield row, REPEAT
        elif grid.continued and _only_continues(grid, header, row[0], filled):
            yield row, LOWER_PART
        elif len(named) > 1:
            sums.add(row[1])
        elif len(filled) <= 1 and _is_a_remark(grid, header, position, filled, first_used):
            yield row, REMARK
        elif sums.count and _is_a_total(header, row[1], named, sums, row is body[-1]):
            sums.end_group()
            yield row, TOTAL
        else:
            sums.add(row[1])


def _only_continues(grid: Grid, header: Header, number: int, filled: list[int]) -> bool:
    """All that makes it a record is merged with the row above."""
    read = [i for i in filled if i in header.uses and header.uses[i].column.form != "lines"]
    return bool(read) and all((number, index) in grid.continued for index in read)


def _is_a_remark(grid: Grid, header: Header, position: int, filled: list[int], first: int) -> bool:
    """One cell of text. Further right, it may be the rest of the record above."""
    position += header.row.body
    (number, cells), before = grid.rows[position], grid.rows[position - 1]
    if not filled or filled[0] not in header.uses or (number, filled[0] + 1) in grid.covered:
        return True
    if filled[0] != first or not isinstance(text := cells[filled[0]], str):
        return False
    if header.kind in ("suppliers", "customers", "calendars"):  # A name alone may be a record.
        is_apart = number > before[0] + 1 and len(text.split()) > 3 and len(before[1]) > len(cells)
        return is_apart or bool(_FOOTNOTE.match(text))
    return True


def _is_a_total(
    header: Header, cells: list[Cell], named: list[int], sums: _Sums, is_last: bool
) -> bool:
    labels = [i for i, cell in enumerate(cells) if isinstance(cell, str) and _TOTAL.search(cell)]
    if not (labels and set(named) <= set(labels)):
        return not named and sums.are_in(cells)
    # There is a firm called Total, and where a name and figures make a record, that is one.
    is_exact = bool(_TOTAL.fullmatch(text_of(cells[labels[0]]).strip(": ")))
    is_by_name = sum(not use.column.measure for use in header.uses.values()) < 2
    if header.kind in ("suppliers", "customers") or is_by_name:
        return is_last and is_exact and len(cells) > labels[0] + 1
    return True


def _is_sum(cell: Cell, total: float) -> bool:
    if isinstance(cell, Unreadable):
        return cell.code == "formula_not_computed"
    return bool(total) and isclose(_value(cell), total, rel_tol=0.005)


def _value(cell: Cell) -> float:
    figure = cell and numbers.read_figure(cell, "number", None, trusts_point=True)
    return float(figure.value) if isinstance(figure, Figure) else 0
