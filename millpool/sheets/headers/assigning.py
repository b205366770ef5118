"""Gives each column of a header its field, and finds what the header lacks."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from millpool.domain.errors import Fault
from millpool.domain.model.values import resource_key
from millpool.domain.wording import Joint
from millpool.sheets.cells.units import PLAIN, written_unit
from millpool.sheets.columns import COLUMNS, WORK_COLUMNS
from millpool.sheets.grids import Cell, Grid, cell_at, fault_at, text_of
from millpool.sheets.headers.contents import (
    are_ticks,
    holds_figures,
    is_a_steps_status,
    shown_meanings,
    suits,
)
from millpool.sheets.headers.header_rows import HeaderRow
from millpool.sheets.headers.headings import (
    EXACT,
    GUESSED,
    USUAL,
    Meaning,
    by_its_unit,
    is_weighty,
    meanings,
    plain,
    unit_in,
)
from millpool.sheets.headers.needs import alternatives, misnamed, missing_columns
from millpool.sheets.headers.steps_across import (
    BY_PROCESS,
    STEP_NUMBER,
    Claim,
    Place,
    meanings_of_a_step,
    places,
)
from millpool.sheets.headers.uses import Use, use_of
from millpool.sheets.mappings import ColumnMapping, SheetMapping
from millpool.sheets.wording import BadHeading

_ROWS_SAMPLED = 200
# Several columns may have these.
_REPEATABLE = ("unit", "status", "currency")
_NAMED_FOR_THEIR_UNITS = ("price_per_piece", "price_per_kg")
_VERSIONS = ("rev", "revision", "version", "alternative", "alt")

Stated = Mapping[str, ColumnMapping]
Objection = tuple[int | None, str, str]  # A column's index, a code and a message.


class Header(NamedTuple):
    """A header row read as one kind of list, with the use of each column."""

    kind: str
    row: HeaderRow
    uses: dict[int, Use]
    values: Mapping[str, str]  # For all rows, by field.
    faults: list[Fault]
    lacking: Sequence[str] = ()  # The required fields that it has no column or value for.
    # The fields that it may do without, each with the unread columns that may hold it all the same.
    in_doubt: Mapping[str, Sequence[int]] = {}

    @property
    def fields(self) -> set[str]:
        named = {"resource_type" for use in self.uses.values() if use.process}
        return {use.column.field for use in self.uses.values()} | named | set(self.values)

    @property
    def fields_in_columns(self) -> set[str]:
        """Without those that have one value for all rows."""
        return self.fields - self.values.keys()

    @property
    def indexes(self) -> dict[str, int]:
        """A column's, by its field."""
        return {use.column.field: index for index, use in self.uses.items()}


def sample(grid: Grid, row: HeaderRow, index: int) -> list[Cell]:
    cells = (cell_at(cells, index) for _, cells in grid.rows[row.body : row.body + _ROWS_SAMPLED])
    return [cell for cell in cells if cell is not None]


def header_of(grid: Grid, row: HeaderRow, kind: str, said: SheetMapping | None) -> Header:
    stated = {
        label: own for label, own in (said.columns if said else {}).items() if own.field != ""
    }
    labels = row.labels
    claims = sorted(_claims(grid, row, kind, stated), key=lambda claim: claim[:2])
    uses, objections = _uses(
        claims, row, stated, places(claims, row.headings) if kind == "orders" else {}
    )
    for index in [i for i in _needless(grid, row, kind, uses) if labels[i] not in stated]:
        uses.pop(index, None)
    for index, use in uses.items():
        if use.column.form == "status" and are_ticks(row.headings[index], sample(grid, row, index)):
            uses[index] = use._replace(blank="no")
    if (remarks := _remarks_on_steps(grid, row, uses)) is not None:
        uses[remarks] = uses[remarks]._replace(column=COLUMNS[kind]["step_notes"])
    read = {use.column.field for use in uses.values()}
    values = {k: v for k, v in (said.values if said else {}).items() if v and k not in read}
    unsaid = [index for index, label in enumerate(labels) if label not in stated]
    objections += [(index, *use.fault) for index, use in uses.items() if use.fault]
    objections += _objections(grid, row, kind, uses, unsaid)
    faults = [
        fault_at(grid.name, row.number, None if index is None else labels[index], code, message)
        for index, code, message in objections
    ]
    header = Header(kind, row, uses, values, faults)
    settled = {*uses, *(index for index, *_ in objections)}
    in_doubt = _in_doubt(grid, header, [index for index in unsaid if index not in settled])
    return header._replace(lacking=missing_columns(kind, header.fields), in_doubt=in_doubt)


def _in_doubt(grid: Grid, header: Header, unread: Sequence[int]) -> dict[str, list[int]]:
    row, found = header.row, dict[str, list[int]]()
    headings = {index: row.headings[index] for index in unread}
    rows = [cells for _, cells in grid.rows[row.body : row.body + _ROWS_SAMPLED]]
    for index, field in misnamed(header.kind, header.indexes, header.fields, headings, rows):
        found.setdefault(field, []).append(index)
    return found


def _claims(grid: Grid, row: HeaderRow, kind: str, stated: Stated) -> Iterator[Claim]:
    """Each field that a column may hold. The mapping's word comes first."""
    for index, (label, heading) in enumerate(zip(row.labels, row.headings, strict=True)):
        own, cells = meanings(kind, heading), sample(grid, row, index)
        if kind == "orders" and not own:
            own = meanings_of_a_step(heading, holds_figures(cells))
        if label not in stated:
            fitting = [meaning for meaning in own if suits(kind, meaning, heading, cells)]
            fitting += () if STEP_NUMBER.search(heading) else shown_meanings(kind, heading, cells)
            yield from ((meaning.rank, index, meaning) for meaning in fitting)
        elif field := stated[label].field:
            rank = USUAL if field in _NAMED_FOR_THEIR_UNITS else GUESSED
            other = Meaning(COLUMNS[kind][field], rank, unit_in(heading))
            other = other if stated[label].unit else by_its_unit(kind, other)
            yield EXACT - 1, index, next((m for m in own if m.column.field == field), other)


def _uses(
    claims: Sequence[Claim], row: HeaderRow, stated: Stated, steps: Mapping[int, Place]
) -> tuple[dict[int, Use], list[Objection]]:
    uses, objections = dict[int, Use](), list[Objection]()
    taken, labels = dict[str, tuple[int, int]](), row.labels
    for rank, index, meaning in claims:
        is_astray = rank == BY_PROCESS or (steps and meaning.column.field in WORK_COLUMNS)
        if index in uses or (is_astray and index not in steps):
            continue
        about, field = stated.get(labels[index]), meaning.column.field
        use = use_of(meaning, row.headings[index], about.unit if about else None)
        words = {resource_key(k): v for k, v in about.words.items()} if about else {}
        use = use._replace(
            words=words, is_guess=rank >= GUESSED, **steps.get(index, Place(0))._asdict()
        )
        if use.key not in taken or field in _REPEATABLE:
            taken[use.key], uses[index] = (index, rank), use
        elif rank == taken[use.key][1] <= USUAL:
            twin = get_column_letter(taken[use.key][0] + 1)
            message = BadHeading.TWIN(column=twin, field=field)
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


def _remarks_on_steps(grid: Grid, row: HeaderRow, uses: Mapping[int, Use]) -> int | None:
    """The column of remarks, if some step of an order has another one there than the first."""
    at = {use.key: index for index, use in uses.items()}
    if not {"step", "notes"} <= at.keys() or "step_notes" in at or not uses[at["notes"]].is_guess:
        return None
    names = [at[key] for key in ("id", "reference", "line", "part") if key in at]
    order, first = dict[int, Cell](), None
    for _, cells in grid.rows[row.body : row.body + _ROWS_SAMPLED]:
        own, remark = {index: cell_at(cells, index) for index in names}, cell_at(cells, at["notes"])
        if any(cell not in (None, order.get(index)) for index, cell in own.items()):
            order, first = own, remark
        elif remark not in (None, first):
            return at["notes"]
    return None


def _objections(
    grid: Grid, row: HeaderRow, kind: str, uses: Mapping[int, Use], unsaid: Sequence[int]
) -> Iterator[Objection]:
    has_set_up = any(use.key == "setup_hours" for use in uses.values())
    is_across = any(use.step for use in uses.values())
    for index in unsaid:
        heading, use = row.headings[index], uses.get(index)
        cells = [] if use else sample(grid, row, index)
        is_heavy = is_weighty(kind, heading) and _says_something(cells)
        if is_heavy or (is_across and STEP_NUMBER.search(heading) and is_a_steps_status(cells)):
            yield index, "weighty_column", BadHeading.WEIGHTY()
        is_a_version = kind == "steps" and plain(heading) in _VERSIONS and len(set(cells)) > 1
        if is_a_version and not any(use.key == "step" for use in uses.values()):
            yield index, "weighty_column", BadHeading.VERSIONS()
        is_total = use and use.key == "hours" and use.is_guess and "total" in heading.lower()
        if is_total and has_set_up and kind != "offers":
            yield index, "weighty_column", BadHeading.MAY_INCLUDE_SETUP()


def _says_something(cells: Sequence[Cell]) -> bool:
    return any(getattr(cell, "number", cell) not in (0, "0", "0%", "-") for cell in cells)


def wants(grid: Grid, header: Header) -> Iterator[Fault]:
    """A fault for each required field that the sheet lacks, and each column in doubt."""
    row, kind = header.row, header.kind
    pairs = enumerate(zip(row.labels, row.headings, strict=True))
    unread = [label for index, (label, text) in pairs if text and index not in header.uses]
    wording = BadHeading.MISNAMED if unread else BadHeading.LACKING
    labels = ", ".join(map(repr, unread[:12]))
    for field in header.lacking:
        names = alternatives(kind, field)
        fields = Joint.OR.joining([BadHeading.FIELD(field=name) for name in names])
        message = wording(kind=kind, fields=fields, unread=labels)
        yield fault_at(grid.name, row.number, None, "missing_column", message)
    doubted = {i: field for field, indexes in reversed([*header.in_doubt.items()]) for i in indexes}
    for index, field in sorted(doubted.items())[:12]:
        message = BadHeading.MAY_HOLD(field=field)
        yield fault_at(grid.name, row.number, row.labels[index], "missing_column", message)
