"""The rows under a header that are no records: totals, repeated headers, titles and footnotes."""

import re
from collections.abc import Iterator, Sequence
from math import isclose

from millpool.sheets.cells import numbers
from millpool.sheets.cells.numbers import Figure
from millpool.sheets.cells.values import is_blank
from millpool.sheets.grids import Cell, Grid, Row, Unreadable, cell_at, text_of
from millpool.sheets.headers.finding import Header

TOTAL, REMARK, REPEAT = "a total", "a remark", "the header again"

_TOTAL = re.compile(
    r"\b(?:(?:sub-? ?|grand ?)?totals?|sum|summe|gesamt|zwischensumme|average)\b|[合总小]计|汇总",
    re.IGNORECASE,
)


def asides(grid: Grid, header: Header) -> Iterator[tuple[Row, str]]:
    """Each such row, with what it is."""
    body, first_used = grid.rows[header.row.body :], min(header.uses, default=0)
    headings = [cells for _, cells in grid.rows[header.row.first : header.row.body]]
    words = [index for index, use in header.uses.items() if not use.column.measure]
    above: list[Row] = []
    group = 0  # Where the rows since the last total begin.
    for position, row in enumerate(body):
        filled = [index for index, cell in enumerate(row[1]) if not is_blank(cell)]
        named = [index for index in words if index in filled]
        if row[1] in headings:
            yield row, REPEAT
        elif len(named) > 1:
            above.append(row)
        elif len(filled) <= 1 and _is_a_remark(grid, header, position, filled, first_used):
            yield row, REMARK
        elif above and _is_a_total(header, row, named, above, group, row is body[-1]):
            group = len(above)
            yield row, TOTAL
        else:
            above.append(row)


def _is_a_remark(grid: Grid, header: Header, position: int, filled: list[int], first: int) -> bool:
    """One cell of text. Further right, it may be the rest of the record above."""
    position += header.row.body
    (number, cells), before = grid.rows[position], grid.rows[position - 1]
    if not filled or filled[0] not in header.uses or (number, filled[0] + 1) in grid.covered:
        return True
    if filled[0] != first or not isinstance(text := cells[filled[0]], str):
        return False
    if header.kind in ("suppliers", "customers", "calendars"):  # A name alone may be a record.
        return number > before[0] + 1 and len(text.split()) > 3 and len(before[1]) > len(cells)
    return True


def _is_a_total(
    header: Header, row: Row, named: list[int], above: Sequence[Row], group: int, is_last: bool
) -> bool:
    cells = row[1]
    labels = [i for i, cell in enumerate(cells) if isinstance(cell, str) and _TOTAL.search(cell)]
    if labels and set(named) <= set(labels):
        is_exact = bool(_TOTAL.fullmatch(text_of(cells[labels[0]]).strip(": ")))
        is_party = header.kind in ("suppliers", "customers")  # There is a firm called Total.
        return not is_party or (is_last and is_exact and len(cells) > labels[0] + 1)
    # Only where a total is due: the search takes a pass over the rows above.
    if named or len(above) < 2 or len(above) - group < 1:
        return False
    summed = [i for i, use in header.uses.items() if use.column.measure and cell_at(cells, i)]
    parts = (above[group:], above) if is_last else (above[group:][-1_000:],)
    return any(
        _is_sum(cells[i], [cell_at(c, i) for _, c in rows]) for i in summed for rows in parts
    )


def _is_sum(cell: Cell, above: Sequence[Cell]) -> bool:
    if isinstance(cell, Unreadable):
        return cell.code == "formula_not_computed"
    total = _value(cell)
    return bool(total) and isclose(total, sum(map(_value, above)), rel_tol=0.005)


def _value(cell: Cell) -> float:
    figure = numbers.read_figure(cell, "number", None, trusts_point=True)
    return float(figure.value) if isinstance(figure, Figure) else 0
