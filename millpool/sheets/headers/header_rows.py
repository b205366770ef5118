"""The rows that may be a sheet's header. Two rows are one header where they belong together."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from millpool.domain.errors import printable
from millpool.sheets.cells.units import written_unit
from millpool.sheets.columns import COLUMNS
from millpool.sheets.grids import MOST_COLUMNS, Grid, Row, cell_at, text_of
from millpool.sheets.headers.headings import meanings, remark_in

ROWS_SEARCHED = 30


class HeaderRow(NamedTuple):
    """A row, or a pair of rows, that may be a sheet's header."""

    number: int  # 0 for a sheet that has none.
    first: int  # In the grid's rows.
    body: int
    headings: list[str]

    @property
    def labels(self) -> list[str]:
        """What a mapping calls each column: its heading, made unique, or else its letter."""
        labels, seen = [], Counter[str]()
        for index, heading in enumerate(self.headings[:MOST_COLUMNS]):
            label = printable(" ".join(heading[:100].split())) or get_column_letter(index + 1)
            name = label
            while name in seen:
                seen[label] += 1
                name = f"{label} #{seen[label]}"
            seen[name] = 1
            labels.append(name)
        return labels


def header_rows(grid: Grid, number: int | None = None) -> Iterator[HeaderRow]:
    """Those near the top, or the one with this number."""
    width = min(max(len(cells) for _, cells in grid.rows), MOST_COLUMNS)
    if number == 0:
        yield HeaderRow(0, 0, 0, [""] * width)
        return
    position = 0
    if number is not None:
        position = next((n for n, row in enumerate(grid.rows) if row[0] >= number), len(grid.rows))
    end = min(len(grid.rows), position + (ROWS_SEARCHED if number is None else 1))
    while position < end:
        upper, *lower = grid.rows[position : position + 2]
        joined = _joined(grid, upper, lower[0]) if lower else None
        headings = joined or [text_of(cell)[:200] for cell in upper[1][:MOST_COLUMNS]]
        body = position + (2 if joined else 1)
        yield HeaderRow(upper[0], position, body, headings + [""] * (width - len(headings)))
        # Where the upper row only groups them, the lower may be the header on its own.
        is_grouped = any((upper[0], index) in grid.covered for index in range(width))
        position = position + 1 if is_grouped else body


def _joined(grid: Grid, upper: Row, lower: Row) -> list[str] | None:
    """A row of units under the names, or `Available` merged over `From` and `To`."""
    width = min(max(len(upper[1]), len(lower[1])), MOST_COLUMNS)
    is_text = all(isinstance(cell, str | None) for cell in lower[1])
    if lower[0] != upper[0] + 1 or not is_text or sum(c is not None for c in upper[1]) < 2:
        return None
    anchors = [grid.covered.get((upper[0], index), index) for index in range(width)]
    pairs = [
        (text_of(cell_at(upper[1], anchor))[:200], text_of(cell_at(lower[1], index))[:200])
        for index, anchor in enumerate(anchors)
    ]
    own = [(index, *pair) for index, pair in enumerate(pairs) if pair[1] not in ("", pair[0])]
    if own and all(_is_unit_of(above, below) for _, above, below in own):
        return [a if b in ("", a, remark_in(a)) else f"{a} ({b.strip('()[]')})" for a, b in pairs]
    is_grouped = any(anchors[index] != index for index, *_ in own)
    if is_grouped and not any(char.isdigit() for *_, below in own for char in below[:1]):
        return [_under(above, below) for above, below in pairs]
    return None


def _is_unit_of(above: str, below: str) -> bool:
    columns = [meaning.column for kind in COLUMNS for meaning in meanings(kind, above)]
    is_unit = any(written := written_unit(below)) and written.is_known
    is_pattern = not below.lower().strip("()[]dmy/.-")
    return is_pattern or (is_unit and (not columns or any(c.measure for c in columns)))


def _under(above: str, below: str) -> str:
    if below in ("", above) or not above:
        return above or below
    if _is_unit_of(above, below):
        return f"{above} ({below.strip('()[]')})"
    both = f"{above} {below}"
    if (
        (unit := written_unit(above)).is_known
        and any(unit)
        and not any(meanings(k, both) for k in COLUMNS)
    ):
        return f"{below} ({above})"
    is_known = [any(meanings(kind, text) for kind in COLUMNS) for text in (both, below)]
    if is_known[0] or not is_known[1]:
        return both
    return f"{below} ({remark})" if (remark := remark_in(above)) else below
