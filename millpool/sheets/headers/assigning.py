"""Gives each column of a header its field, and finds what the header lacks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from millpool.domain.errors import Fault
from millpool.domain.values import resource_key
from millpool.sheets.cells.units import PLAIN, written_unit
from millpool.sheets.columns import COLUMNS, WORK_COLUMNS, missing_columns
from millpool.sheets.grids import Cell, Grid, cell_at, fault_at, text_of
from millpool.sheets.headers.contents import are_ticks, shown_meanings, suits
from millpool.sheets.headers.header_rows import HeaderRow
from millpool.sheets.headers.headings import (
    EXACT,
    GUESSED,
    USUAL,
    Meaning,
    is_weighty,
    meanings,
    remark_in,
)
from millpool.sheets.headers.uses import Use, use_of
from millpool.sheets.mappings import ColumnMapping, SheetMapping

_ROWS_SAMPLED = 200
# Several columns may have these.
_REPEATABLE = ("unit", "status", "currency")
_STEP_NUMBER = re.compile(r"(?i)(?<![\d/])\d{1,2}(?:st|nd|rd|th)?(?!\d)")

Stated = Mapping[str, ColumnMapping]
Claim = tuple[int, int, Meaning]  # A rank, and a column's index.
Objection = tuple[int | None, str, str]  # A column's index, a code and a message.


class Header(NamedTuple):
    kind: str
    row: HeaderRow
    uses: dict[int, Use]
    values: Mapping[str, str]  # For all rows, by field.
    faults: list[Fault]
    lacking: Sequence[str] = ()  # The required fields that it has no column or value for.

    @property
    def fields(self) -> set[str]:
        return {use.column.field for use in self.uses.values()} | set(self.values)


def sample(grid: Grid, row: HeaderRow, index: int) -> list[Cell]:
    cells = (cell_at(cells, index) for _, cells in grid.rows[row.body : row.body + _ROWS_SAMPLED])
    return [cell for cell in cells if cell is not None]


def header_of(grid: Grid, row: HeaderRow, kind: str, said: SheetMapping | None) -> Header:
    stated, labels = said.columns if said else {}, row.labels
    claims = sorted(_claims(grid, row, kind, stated), key=lambda claim: claim[:2])
    uses, objections = _uses(claims, row, stated, _steps_across(kind, claims, row))
    for index in [i for i in _needless(grid, row, kind, uses) if labels[i] not in stated]:
        uses.pop(index, None)
    for index, use in uses.items():
        if use.column.form == "status" and are_ticks(row.headings[index], sample(grid, row, index)):
            uses[index] = use._replace(blank="no")
    read = {use.column.field for use in uses.values()}
    values = {k: v for k, v in (said.values if said else {}).items() if v and k not in read}
    unsaid = [index for index, label in enumerate(labels) if label not in stated]
    objections += [(index, *use.fault) for index, use in uses.items() if use.fault]
    objections += _objections(grid, row, kind, uses, unsaid)
    faults = [
        fault_at(grid.name, row.number, None if index is None else labels[index], code, message)
        for index, code, message in objections
    ]
    return Header(kind, row, uses, values, faults, missing_columns(kind, {*read, *values}))


def _claims(grid: Grid, row: HeaderRow, kind: str, stated: Stated) -> Iterator[Claim]:
    """Each field that a column may hold. The mapping's word comes first."""
    for index, (label, heading) in enumerate(zip(row.labels, row.headings, strict=True)):
        own = meanings(kind, heading) or _numbered(kind, heading)
        if label not in stated:
            cells = sample(grid, row, index)
            fitting = [meaning for meaning in own if suits(meaning, heading, cells)]
            yield from (
                (m.rank, index, m) for m in (*fitting, *shown_meanings(kind, heading, cells))
            )
        elif field := stated[label].field:
            other = Meaning(COLUMNS[kind][field], GUESSED, written_unit(remark_in(heading)))
            yield EXACT - 1, index, next((m for m in own if m.column.field == field), other)


def _numbered(kind: str, heading: str) -> tuple[Meaning, ...]:
    """`Op 2 set-up (min)`, of an order that has its steps side by side."""
    if kind != "orders" or not _STEP_NUMBER.search(heading):
        return ()
    bare = _STEP_NUMBER.sub(" ", heading)
    own = meanings(kind, bare) or meanings(kind, re.sub(r"(?i)\b(?:op|operation|step)\b", "", bare))
    work = (meaning for meaning in own if meaning.column.field in WORK_COLUMNS)
    return tuple(meaning._replace(rank=GUESSED + meaning.rank) for meaning in work)


def _steps_across(kind: str, claims: Sequence[Claim], row: HeaderRow) -> dict[int, int]:
    """Each column's step: that of the number in its heading, or of the process to its left."""
    firsts = {index: (rank, meaning) for rank, index, meaning in reversed(claims)}
    work = {i: first for i, first in firsts.items() if first[1].column.field in WORK_COLUMNS}
    numbers = {i: m[0] for i in work if (m := _STEP_NUMBER.search(row.headings[i]))}
    processes = sorted(
        i
        for i, (rank, meaning) in work.items()
        if meaning.column.field == "resource_type" and (rank < EXACT or i in numbers)
    )
    if kind != "orders" or len(processes) < 2:
        return {}
    by_number = {numbers[i]: step for step, i in enumerate(processes, start=1) if i in numbers}
    return {
        i: by_number.get(numbers.get(i, ""), max(1, sum(first <= i for first in processes)))
        for i, (rank, _) in work.items()
        if i in numbers or rank < EXACT
    }


def _uses(
    claims: Sequence[Claim], row: HeaderRow, stated: Stated, steps: Mapping[int, int]
) -> tuple[dict[int, Use], list[Objection]]:
    uses, objections = dict[int, Use](), list[Objection]()
    taken, labels = dict[str, tuple[int, int]](), row.labels
    for rank, index, meaning in claims:
        if index in uses or (steps and meaning.column.field in WORK_COLUMNS and index not in steps):
            continue
        about, field = stated.get(labels[index]), meaning.column.field
        use = use_of(meaning, row.headings[index], about.unit if about else None)
        words = {resource_key(k): v for k, v in about.words.items()} if about else {}
        use = use._replace(words=words, is_guess=rank >= GUESSED, step=steps.get(index, 0))
        if use.key not in taken or field in _REPEATABLE:
            taken[use.key], uses[index] = (index, rank), use
        elif rank == taken[use.key][1] <= USUAL:
            twin = get_column_letter(taken[use.key][0] + 1)
            message = (
                f"Column {twin} also means `{field}`; rename one, or leave it out in a mapping"
            )
            objections.append((index, "duplicate_column", message))
    return uses, objections


def _needless(grid: Grid, row: HeaderRow, kind: str, uses: Mapping[int, Use]) -> Iterator[int]:
    """The columns that others make needless, and that would only be in the way."""
    at = {use.key: index for index, use in uses.items()}
    is_by_the_piece = any(use.column.field == "minutes_per_piece" for use in uses.values())
    if {"hours", "minutes_per_piece"} <= at.keys():
        yield from [at[key] for key in ("hours", "minutes_per_piece") if uses[at[key]].is_guess][:1]
    if kind == "calendars" and "work_days" in at and not {"shifts", "shift_start"} & at.keys():
        yield at["work_days"]  # A holiday's day of the week.
    if (index := at.get("quantity")) is not None and not is_by_the_piece:
        # Kilograms or metres are no pieces, and the hours are stated anyway.
        beside = [index + 1] if at.get("unit") == index + 1 else []
        units = {written_unit(text_of(cell)).unit for i in beside for cell in sample(grid, row, i)}
        figures = (text_of(cell) for cell in sample(grid, row, index))
        is_broken = any(re.fullmatch(r"\d*[.,](?:\d?[1-9]|[1-9]0)", text) for text in figures)
        if is_broken or not all(map(PLAIN.unit_for, units - {"h", "min", "s"})):
            yield from (index, *beside)


def _objections(
    grid: Grid, row: HeaderRow, kind: str, uses: Mapping[int, Use], unsaid: Sequence[int]
) -> Iterator[Objection]:
    has_set_up = any(use.key == "setup_hours" for use in uses.values())
    for index in unsaid:
        heading, use = row.headings[index], uses.get(index)
        if not use and is_weighty(kind, heading) and _says_something(sample(grid, row, index)):
            message = "It changes what other columns mean, and is not applied. Work it into them"
            yield index, "weighty_column", f"{message}, and leave it out in a mapping"
        is_total = use and use.key == "hours" and use.is_guess and "total" in heading.lower()
        if is_total and has_set_up and kind != "offers":
            message = "It may include the set-up, which would then count twice. If so, leave the"
            yield index, "weighty_column", f"{message} set-up out; if not, confirm it in a mapping"


def _says_something(cells: Sequence[Cell]) -> bool:
    return any(getattr(cell, "number", cell) not in (0, "0", "0%", "-") for cell in cells)


def wants(grid: Grid, header: Header) -> Iterator[Fault]:
    """A fault for each required field that the sheet lacks."""
    row, kind = header.row, header.kind
    pairs = enumerate(zip(row.labels, row.headings, strict=True))
    unread = [label for index, (label, text) in pairs if text and index not in header.uses]
    advice = f"rename one of {', '.join(map(repr, unread[:12]))}, add it," if unread else "add it,"
    others = {"orders": "minutes_per_piece", "steps": "minutes_per_piece", "offers": "free_hours"}
    for field in header.lacking:
        other = f" or `{others[kind]}`" if field == "hours" and kind in others else ""
        message = f"A sheet of {kind} needs a column `{field}`{other}; {advice}"
        yield fault_at(
            grid.name,
            row.number,
            None,
            "missing_column",
            f"{message} or give its value in a mapping",
        )
