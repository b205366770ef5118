"""Finds a sheet's header row, and from it and the mapping what the sheet lists."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from millpool.domain.errors import Fault
from millpool.domain.values import resource_key
from millpool.sheets.cells.units import written_unit
from millpool.sheets.columns import COLUMNS, LISTS, OWNERS, missing_columns
from millpool.sheets.grids import Cell, Grid, cell_at, fault_at
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.headers.headings import (
    EXACT,
    GUESSED,
    MOST_HEADINGS_WEIGHED,
    USUAL,
    Meaning,
    is_weighty,
    kind_named,
    meanings,
    remark_in,
)
from millpool.sheets.headers.uses import Use, suits, use_of
from millpool.sheets.mappings import ColumnMapping, SheetMapping

_ROWS_SAMPLED = 200
# Several columns may have these.
_REPEATABLE = ("unit", "status", "currency")


class Header(NamedTuple):
    kind: str
    row: HeaderRow
    uses: dict[int, Use]
    values: Mapping[str, str]  # For all rows, by field.
    faults: list[Fault]

    @property
    def fields(self) -> set[str]:
        return {use.column.field for use in self.uses.values()} | set(self.values)


class _Fit(NamedTuple):
    """How well a row heads a kind of sheet. The greatest wins."""

    is_plain: bool  # It has all that it needs, under headings that are no guess.
    weight: int
    is_named: bool
    is_whole: bool
    columns: int


def sample(grid: Grid, row: HeaderRow, index: int) -> list[Cell]:
    cells = (cell_at(cells, index) for _, cells in grid.rows[row.body : row.body + _ROWS_SAMPLED])
    return [cell for cell in cells if cell is not None]


def find_header(
    grid: Grid, kind: str | None, said: SheetMapping | None, *, is_alone: bool = True
) -> Header | None:
    """The row and kind with the most known headings. A sheet's name is a hint."""
    kind, rows = (
        said.kind if said else kind,
        list(header_rows(grid, said.header_row if said else None)),
    )
    named = kind or kind_named(grid.name)
    fits = [
        (fit, row, candidate)
        for row in rows
        for candidate in ([kind] if kind else COLUMNS)
        if (fit := _fit(row, candidate, candidate == named, is_alone or bool(kind)))
    ]
    if said and rows:
        known = {row.number: fit.weight for fit, row, _ in fits}
        row = max(rows, key=lambda r: (len(said.columns.keys() & r.labels), known.get(r.number, 0)))
        return _header(grid, row, said.kind, said)
    if not fits:
        return None
    _, row, kind = max(fits, key=lambda found: found[0])
    return _header(grid, row, kind, None)


def _fit(row: HeaderRow, kind: str, is_named: bool, is_alone: bool) -> _Fit | None:
    names = [heading for heading in row.headings[:MOST_HEADINGS_WEIGHED] if heading]
    found = [own[0] for name in names if (own := meanings(kind, name))]
    columns = {meaning.column for meaning in found}
    fields = {column.field for column in columns if not column.is_common}
    sure = {m.column for m in found if m.rank <= USUAL and not m.column.is_common}
    is_whole = not missing_columns(kind, {column.field for column in columns})
    if kind == "calendars":
        is_dated = bool({column.field for column in columns} - {"supplier"})
        fit = _Fit(False, len(columns), True, True, len(columns))
        return fit if is_named and is_dated else None
    # One known word may be a title or a note, so it takes more to make a header.
    is_likely = 2 * len(columns) > len(names) and (len(columns) > 1 or row.first == 0)
    is_sure = bool(sure) and (is_named or len(sure) > 2 or (is_likely and len(sure) > 1))
    is_guessed = len(fields) > 3 or ((is_named or is_likely) and (is_alone or is_whole))
    if not (is_sure or (fields and is_guessed) or (sure and 2 * len(sure) > len(names))):
        return None
    if len(names) == 1 and row.first and not is_named:
        return None
    is_plain = is_whole and kind != "customers" and len(sure) > 2
    # Where a sheet lacks columns, its name and the required ones that it has say the most.
    hints = 0 if is_plain else 3 * is_named + sum(column.is_required for column in columns)
    return _Fit(is_plain, len(fields) + hints, is_named, is_whole, len(columns))


def _header(grid: Grid, row: HeaderRow, kind: str, said: SheetMapping | None) -> Header:
    header, labels = Header(kind, row, {}, {}, []), row.labels
    stated = said.columns if said else {}

    def refuse(index: int | None, code: str, message: str) -> None:
        column = None if index is None else labels[index]
        header.faults.append(fault_at(grid.name, row.number, column, code, message))

    taken: dict[str, tuple[int, int]] = {}
    for rank, index, meaning in sorted(_claims(grid, row, kind, stated), key=lambda c: c[:2]):
        field, about = meaning.column.field, stated.get(labels[index])
        if index in header.uses:
            continue
        if field not in taken or (field in _REPEATABLE and meaning.column.is_common):
            taken[field] = index, rank
            use = use_of(meaning, row.headings[index], about.unit if about else None)
            words = {resource_key(k): v for k, v in about.words.items()} if about else {}
            header.uses[index] = use._replace(words=words, is_guess=rank >= GUESSED)
            if use.fault:
                refuse(index, *use.fault)
        elif rank == taken[field][1] <= USUAL:
            twin = get_column_letter(taken[field][0] + 1)
            message = (
                f"Column {twin} also means `{field}`; rename one, or leave it out in a mapping"
            )
            refuse(index, "duplicate_column", message)
    values = {k: v for k, v in (said.values if said else {}).items() if v and k not in taken}
    header = header._replace(values=values)
    unread = [i for i, text in enumerate(row.headings) if text and i not in header.uses]
    for index in (i for i in unread if labels[i] not in stated):
        if is_weighty(kind, row.headings[index]) and _says_something(sample(grid, row, index)):
            message = "It changes what other columns mean, and is not applied. Work it into them"
            refuse(index, "weighty_column", f"{message}, and leave it out in a mapping")
    names = ", ".join(repr(labels[index]) for index in unread[:12])
    advice = f"rename one of {names}, add it," if names else "add it,"
    for field in missing_columns(kind, header.fields):
        other = " or `minutes_per_piece`" if (kind, field) == ("orders", "hours") else ""
        message = f"A sheet of {kind} needs a column `{field}`{other}; {advice}"
        refuse(None, "missing_column", f"{message} or give its value in a mapping")
    return header


def _says_something(cells: Sequence[Cell]) -> bool:
    return any(getattr(cell, "number", cell) not in (0, "0", "0%", "-") for cell in cells)


def _claims(
    grid: Grid, row: HeaderRow, kind: str, stated: Mapping[str, ColumnMapping]
) -> Iterator[tuple[int, int, Meaning]]:
    """Each field that a column may hold, with its rank. The mapping's word comes first."""
    for index, (label, heading) in enumerate(zip(row.labels, row.headings, strict=True)):
        own = meanings(kind, heading)
        if label not in stated:
            cells = sample(grid, row, index) if own else []
            yield from ((m.rank, index, m) for m in own if suits(m, heading, cells))
        elif field := stated[label].field:
            other = Meaning(COLUMNS[kind][field], GUESSED, written_unit(remark_in(heading)))
            yield EXACT - 1, index, next((m for m in own if m.column.field == field), other)


def no_header(grid: Grid, kind: str | None) -> Fault:
    """Says what was seen, and what would do."""
    row = widest_row(grid)
    seen = ", ".join(islice((repr(text[:40]) for text in row.headings if text), 15))
    named = kind or kind_named(grid.name)
    needs = "; ".join(
        f"{name} need {', '.join([*filter(None, [OWNERS.get(name)]), *missing_columns(name, ())])}"
        for name in ([named] if named in LISTS else ["orders", "offers", "distances", "suppliers"])
        if name != "customers"
    )
    message = (
        f"No header row was found. Row {row.number} has {seen}; "
        f"{needs or 'customers need id or name'}. Rename the headings, or use a mapping"
    )
    return fault_at(grid.name, 0, None, "no_header", message)


def widest_row(grid: Grid) -> HeaderRow:
    """Where nothing is known, the first row with the most words is the likeliest header."""
    return max(
        header_rows(grid), key=lambda row: sum(any(map(str.isalpha, h)) for h in row.headings)
    )
