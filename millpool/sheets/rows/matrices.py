"""Distances as a table, with parties down its side and along its top."""

import re
from collections.abc import Sequence
from dataclasses import replace

from millpool.domain.errors import MOST_FAULTS
from millpool.domain.model.problem import MOST_RECORDS
from millpool.domain.wording import Input
from millpool.sheets.cells.values import is_blank, read_column
from millpool.sheets.columns import COLUMNS
from millpool.sheets.grids import Cell, Grid, Shown, Unreadable, cell_at, fault_at, refusal, text_of
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.headers.headings import kind_named
from millpool.sheets.headers.uses import Use
from millpool.sheets.parties import Directory
from millpool.sheets.rows.bodies import Body
from millpool.sheets.rows.nesting import name_parties
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadHeading

_UNITS = {"mi": r"\bmi\b|\bmile|英里", "km": r"\bkms?\b|kilomet|公里|千米"}
_OTHER_FIGURES = r"\bmin(?:ute)?s?\b|\bh(?:ou)?rs?\b|time|cost|price|rate|[$€£¥]|分钟|运费"
_NO_UNIT = Unreadable(
    "no_unit",
    BadHeading.NO_UNIT_OF_DISTANCE(),
)


def matrix_header(
    grid: Grid, parties: Directory, *, is_said: bool = False, number: int | None = None
) -> HeaderRow | None:
    """The row with the names. Names that nobody knows take a hint that these are distances."""

    def is_party(text: str) -> bool:
        return (
            parties.knows("supplier", text)
            or parties.knows("customer", text)
            or bool(parties.at(text))
        )

    is_named = is_said or kind_named(grid.name) in ("distances", "supplier_distances")
    fallback = None
    for row in header_rows(grid, number):
        side, below = _side(grid, row), grid.rows[row.body : row.body + 50]
        tops = [text for text in row.headings[side + 1 :] if text]
        names = [text_of(cell_at(cells, side)) for _, cells in below]
        inner = [cell for _, cells in below for cell in cells[side + 1 :] if not is_blank(cell)]
        figures = sum(isinstance(c, Shown) or text_of(c)[:1].isdigit() for c in inner)
        # A row of a list of shops and their towns names parties too, and has no figures below.
        is_of_parties = 2 * sum(map(is_party, tops)) > len(tops) and any(map(is_party, names))
        if is_of_parties and (is_named or figures):
            return row
        is_likely = is_named or (unit_of(grid, row) and any(map(is_party, [*names, *tops])))
        if is_likely and len(tops) > (not is_said) and figures > 0.9 * len(inner):
            fallback = fallback or row
    return fallback


def _side(grid: Grid, row: HeaderRow) -> int:
    """The column of names, which need not be A."""
    cells = grid.rows[row.body][1] if row.body < len(grid.rows) else []
    return next((index for index, cell in enumerate(cells) if cell is not None), 0)


def unit_of(grid: Grid, row: HeaderRow) -> str | None:
    """From its corner and titles, or else its name."""
    above = [text_of(cell) for _, cells in grid.rows[: row.first] for cell in cells[:20]]
    said = " ".join([*above, *row.headings[: _side(grid, row) + 1]]).lower()
    for text in (said, grid.name.lower().replace("_", " ")):
        found = [unit for unit, pattern in _UNITS.items() if re.search(pattern, text)]
        if found or re.search(_OTHER_FIGURES, text):
            return found[0] if len(found) == 1 and not re.search(_OTHER_FIGURES, text) else None
    return None


def read_matrix(
    grid: Grid, row: HeaderRow, unit: str | None, scope: Scope
) -> tuple[list[SheetRow], Body]:
    """A row for each cell that is filled, with its side as supplier and its top as customer."""
    side, body, labels = _side(grid, row), Body(), row.labels
    places: list[tuple[int, int, str]] = []
    cells: list[Cell] = []
    for number, own in grid.rows[row.body :]:
        if number in grid.hidden_rows and not scope.options.include_hidden:
            body.ignored.append(f"row {number}, hidden")
            continue
        for index in (
            i for i in range(side + 1, min(len(own), len(labels))) if not is_blank(own[i])
        ):
            places.append((number, index, text_of(own[side])))
            cells.append(own[index])
    if len(cells) > (limit := MOST_RECORDS["distances"]):
        raise refusal(grid.name, "too_long", Input.LONG_LIST(most=limit))
    use = Use(COLUMNS["distances"]["km"], unit)
    values = read_column(use, cells, [], replace(scope, trusts_point=grid.delimiter == ","))
    if any(isinstance(value, Unreadable) and value.code == "no_unit" for value in values):
        body.faults.append(fault_at(grid.name, row.number, None, *_NO_UNIT))
        return [], body
    return _rows(grid.name, row, side, places, values, scope), body


def _rows(
    sheet: str,
    header: HeaderRow,
    side: int,
    places: Sequence[tuple[int, int, str]],
    values: Sequence[object],
    scope: Scope,
) -> list[SheetRow]:
    labels, rows, faults = header.labels, [], 0
    headings = [{"supplier": labels[side], "customer": label, "km": label} for label in labels]
    for (number, index, name), value in zip(places, values, strict=True):
        scope.known.deadline.check()
        row = SheetRow(sheet, number, headings[index])
        row.fields = {"supplier": name or None, "customer": header.headings[index] or None}
        name_parties(row.fields, scope.known.parties)
        if isinstance(value, Unreadable):
            row.faults.append(row.fault("km", *value))
        else:
            row.fields["km"] = value
        rows.append(row)
        if (faults := faults + len(row.faults)) >= MOST_FAULTS:
            break
    return rows
