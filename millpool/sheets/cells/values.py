"""Reads a sheet's columns into values, each by its form."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, tzinfo
from functools import cache
from typing import Any

from millpool.domain.model.values import resource_key
from millpool.sheets.cells import date_lists
from millpool.sheets.cells.amounts import read_amounts
from millpool.sheets.cells.currencies import split_currency
from millpool.sheets.cells.date_columns import DateColumn
from millpool.sheets.cells.lead_times import as_a_figure
from millpool.sheets.cells.priorities import read_priorities
from millpool.sheets.cells.shifts import read_clock, read_shifts
from millpool.sheets.cells.statuses import TRUTHS
from millpool.sheets.cells.units import WORKING_DAYS
from millpool.sheets.cells.weekdays import read_weekdays
from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.headers.uses import Use
from millpool.sheets.mappings import DATED
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadCell

_BLANK = re.compile(
    r"[-\u2013\u2014\uff0d/]{1,3}|n/a|n\.a\.|na|nil|none|null|无|k\.a\.", re.IGNORECASE
)
# A party or a reference may be called `NA`, and a blank one would mean another record.
_NAMES = ("id", "reference", "supplier", "customer", "to", "order", "offer", "name")
_FREE_NAMES = ("excluded_suppliers", "suppliers", "resource_type")
_ODD_SPACE = re.compile(r"[\t\r\n\xa0]+")
_BETWEEN_NAMES = re.compile(r"\s*[;,\uff1b\uff0c、|\n]\s*")


def is_blank(cell: Cell) -> bool:
    return cell is None or (
        isinstance(cell, str) and len(cell) < 5 and bool(_BLANK.fullmatch(cell))
    )


def as_meant(use: Use, cell: Cell) -> Cell:
    """With the mapping's words translated, and None for `-` and `N/A`."""
    if use.words and not isinstance(cell, Unreadable | None):
        word = use.words.get(resource_key(text_of(cell)))
        if word is not None:
            return None if is_blank(word.strip() or None) else word.strip()
    is_a_name = use.column.field in _NAMES or (cell == "NA" and use.column.field in _FREE_NAMES)
    return use.blank if is_blank(cell) and not is_a_name else cell


def read_column(
    use: Use,
    cells: Sequence[Cell],
    zones: Sequence[tzinfo],
    scope: Scope,
    units: Sequence[Cell] | None = None,
) -> Sequence[Any]:
    """A value, None or `Unreadable` for each cell. `zones` and `units` have each row's."""
    if measure := use.column.measure:
        cells = [as_a_figure(c, scope.note) for c in cells] if measure is WORKING_DAYS else cells
        return read_amounts(use, measure, cells, units or [None] * len(cells), scope)
    if use.column.form == "priority":
        values, notes = read_priorities(cells, use.unit)
        scope.notes.update(dict.fromkeys(notes))
        return values
    read = _dates_reader(use, cells, scope) if use.column.form in DATED else None

    @cache
    def value(cell: Cell, zone: tzinfo) -> Any:
        scope.known.deadline.check()
        if cell is None or isinstance(cell, Unreadable):
            return cell
        return read(cell, zone) if read else _read_text(use, text_of(cell), scope)

    return list(map(value, cells, zones))


def _dates_reader(use: Use, cells: Sequence[Cell], scope: Scope) -> Callable[[Cell, tzinfo], Any]:
    form, distinct, year = use.column.form, set(cells), scope.known.today.year
    if form == "days":
        ends = [e for cell in distinct for span in date_lists.spans_in(cell, year) for e in span]
        days = DateColumn(use, ends, scope)
        uses = Counter(cells)
        return lambda cell, _: _counted(date_lists.read_days(cell, days), uses[cell], scope)
    if form == "windows":
        windows = DateColumn(use, [e for c in distinct for e in date_lists.window_ends(c)], scope)
        return lambda cell, zone: date_lists.read_windows(cell, windows, zone)
    column, timed = (
        DateColumn(use, list(distinct), scope),
        [c for c in distinct if isinstance(c, datetime)],
    )
    if form == "until" and timed and all(moment.time() == time() for moment in timed):
        scope.note(
            f"`{use.column.field}` shows 00:00, the start of each day; a plain date is its end"
        )
    return lambda cell, zone: column.moment(cell, zone, form == "until")


def _counted(days: list[date] | Unreadable, rows: int, scope: Scope) -> list[date] | Unreadable:
    scope.closed_days.spend(0 if isinstance(days, Unreadable) else len(days) * rows)
    return days


def _read_text(use: Use, text: str, scope: Scope) -> Any:
    match use.column.form:
        case "shifts":
            if use.zone:
                scope.note(f"shifts are in their party's time zone; check that it is {use.zone}")
            return read_shifts(text, scope.note, use.days)
        case "weekdays":
            days = read_weekdays(text[:200].lower())
            return days or Unreadable("not_a_shift", BadCell.NO_DAYS(text=text[:60]))
        case "clock":
            return read_clock(text)
        case "lines":
            return text
        case "truth":
            refusal = Unreadable("not_yes_or_no", BadCell.NOT_YES_OR_NO(text=text[:60]))
            return TRUTHS.get(text.lower(), refusal)
        case "names":
            return _names(use, text)
        case "currency":
            return scope.currency.claim(split_currency(text)[1] or text)
    return _ODD_SPACE.sub(" ", text)


def _names(use: Use, text: str) -> list[str] | Unreadable | None:
    """Under `Cert required`, no is nothing, and yes does not say what."""
    word = text.lower()
    if "suppliers" not in use.column.field and word in ("yes", "no", "y", "n", "是", "否"):
        cause = BadCell.NO_CAPABILITY(text=text)
        return Unreadable("unknown_word", cause) if TRUTHS[word] else None
    return list(filter(None, _BETWEEN_NAMES.split(text)))
