"""Finds a sheet's header row, and from it and the mapping what the sheet lists."""

from itertools import islice
from typing import NamedTuple

from millpool.domain.errors import Fault
from millpool.sheets.columns import COLUMNS, LISTS, OWNERS
from millpool.sheets.grids import Grid, fault_at
from millpool.sheets.headers.assigning import Header, header_of, sample
from millpool.sheets.headers.contents import holds_dates
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.headers.headings import (
    MOST_HEADINGS_WEIGHED,
    USUAL,
    kind_named,
    meanings,
)
from millpool.sheets.headers.needs import has_the_usual, is_expected, missing_columns
from millpool.sheets.mappings import SheetMapping
from millpool.sheets.wording import BadHeading


class _Fit(NamedTuple):
    """How well a row heads a kind of sheet. The greatest wins."""

    is_plain: bool  # It has all that it needs, under headings that are no guess.
    weight: int
    is_named: bool
    is_whole: bool
    columns: int


def find_header(
    grid: Grid, kind: str | None, said: SheetMapping | None, *, is_alone: bool = True
) -> Header | None:
    """The row and kind with the most known headings. A sheet's name is a hint."""
    kind = said.kind if said else kind
    rows = list(header_rows(grid, said.header_row if said else None))
    named = kind or kind_named(grid.name)
    fits = [
        (fit, row, candidate)
        for row in rows
        for candidate in ([kind] if kind else COLUMNS)
        if (fit := _fit(grid, row, candidate, candidate == named, is_alone or bool(kind)))
    ]
    if said and rows:
        known = {row.number: fit.weight for fit, row, _ in fits}
        row = max(
            rows,
            key=lambda r: (len(said.columns.keys() & r.labels), known.get(r.number, 0), _width(r)),
        )
        return header_of(grid, row, said.kind, said)
    if not fits:
        return None
    _, row, kind = max(fits, key=lambda found: found[0])
    return header_of(grid, row, kind, None)


def _fit(grid: Grid, row: HeaderRow, kind: str, is_named: bool, is_alone: bool) -> _Fit | None:
    names = [heading for heading in row.headings[:MOST_HEADINGS_WEIGHED] if heading]
    found = [own[0] for name in names if (own := meanings(kind, name))]
    columns = {meaning.column for meaning in found}
    fields = {column.field for column in columns if not column.is_common}
    sure = {m.column for m in found if m.rank <= USUAL and not m.column.is_common}
    held = {column.field for column in columns}
    is_due = kind == "orders" and _has_due_dates(grid, row)
    is_whole = has_the_usual(kind, held) or _is_whole_with_less(grid, kind, held, is_due)
    if kind == "calendars":
        is_dated = bool(held - {"supplier"})
        fit = _Fit(False, len(columns) + 3, True, True, len(columns))
        return fit if is_named and is_dated else None
    if kind == "steps" and not (is_named and is_whole):
        return None
    # Its columns are much like a shop's, and a workbook may list carriers just for their phones.
    is_a_tariff = is_whole or (len(sure) > 3 and any(c.field == "transit_days" for c in sure))
    if kind == "carriers" and not (is_a_tariff or (is_named and (is_alone or len(fields) > 2))):
        return None
    # One known word may be a title or a note, so it takes more to make a header.
    is_likely = 2 * len(columns) > len(names) and (len(columns) > 1 or row.first == 0)
    # Any list of people has a name and a town.
    if kind == "customers" and not (is_named or is_alone):
        is_likely = is_likely and 2 * len(sure) > len(names)
    is_sure = bool(sure) and (is_named or len(sure) > 2 or (is_likely and len(sure) > 1))
    is_guessed = len(fields) > 3 or ((is_named or is_likely) and (is_alone or is_whole))
    is_guessed = is_guessed or (is_named and is_likely and len(columns) > 2)
    if not (is_sure or (fields and is_guessed) or (sure and 2 * len(sure) > len(names))):
        return None
    if len(names) == 1 and row.first and not is_named:
        return None
    is_plain = is_whole and kind not in ("customers", "steps") and len(sure) > 2
    is_plain = is_plain and (is_due or has_the_usual(kind, held))
    # Where a sheet lacks columns, its name and the required ones that it has say the most.
    hints = 0 if is_plain else 3 * is_named + sum(is_expected(kind, field) for field in held)
    # A shop with no truck may state little but its calendar, as a machine does.
    hints += 2 * (not is_plain and "trucks" in held)
    return _Fit(is_plain, len(fields) + is_due + hints, is_named, is_whole, len(columns))


def _has_due_dates(grid: Grid, row: HeaderRow) -> bool:
    """Under 交期 or `Delivery`, an order has a date, and a rate card `3 days`."""
    return any(
        holds_dates(sample(grid, row, index))
        for index, heading in enumerate(row.headings[:MOST_HEADINGS_WEIGHED])
        if any(meaning.column.field == "due" for meaning in meanings("orders", heading))
    )


def _is_whole_with_less(grid: Grid, kind: str, fields: set[str], is_due: bool) -> bool:
    """What a sheet may do without no longer shows its kind, so something else has to."""
    if kind == "steps":
        is_a_routing = "step" in fields or kind_named(grid.name) == "steps"
        is_shown = is_a_routing and bool(fields & {"reference", "part"})
    else:
        is_shown = {"orders": is_due, "suppliers": "trucks" in fields}.get(kind, True)
    return is_shown and not missing_columns(kind, fields)


def no_header(grid: Grid, kind: str | None) -> Fault:
    """Says what was seen, and what would do."""
    row = widest_row(grid)
    seen = ", ".join(islice((repr(text[:40]) for text in row.headings if text), 15))
    named = kind or kind_named(grid.name)
    needs = "; ".join(
        f"{name} need {', '.join([*filter(None, [OWNERS.get(name)]), *missing_columns(name, ())])}"
        for name in ([named] if named in LISTS else ["orders", "offers", "carriers", "distances"])
        if name not in ("suppliers", "customers")
    )
    message = BadHeading.NO_HEADER(
        row=row.number, seen=seen, needs=needs or f"{named} need id or name"
    )
    return fault_at(grid.name, 0, None, "no_header", message)


def widest_row(grid: Grid) -> HeaderRow:
    """Where nothing is known, the first row with the most words is the likeliest header."""
    return max(header_rows(grid), key=_width)


def _width(row: HeaderRow) -> int:
    return sum(any(map(str.isalpha, heading)) for heading in row.headings)
