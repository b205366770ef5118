"""Reads a sheet's columns into values, each by its form."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cache
from typing import Any

from millpool.sheets import dates, numbers
from millpool.sheets.columns import Column
from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.options import SheetOptions
from millpool.sheets.shifts import read_shifts

NUMERIC = ("number", "whole", "ratio", "degrees")
_TRUTHS = dict.fromkeys(("true", "yes", "1", "是"), True) | dict.fromkeys(
    ("false", "no", "0", "否"), False
)
_HOURS = re.compile(r"h|小时", re.IGNORECASE)
_ODD_SPACE = re.compile(r"[\t\r\n\xa0]+")
_BETWEEN_ITEMS = re.compile(r"\s*[;\uff1b\n]\s*")
_BETWEEN_NAMES = re.compile(r"\s*[;,\uff1b\uff0c、|\n]\s*")
_BETWEEN_ENDS = re.compile(r" (?:to|-|\u2013) | ?[~至] ?")


def read_column(
    column: Column,
    cells: Sequence[Cell],
    zones: Sequence[tzinfo],
    options: SheetOptions,
    trusts_point: bool,
) -> Sequence[Any]:
    """A value, None or `Unreadable` for each cell. `zones` has each row's time zone."""
    if column.field == "minutes_per_piece":
        cells = list(map(_in_minutes, cells))
    if column.form in NUMERIC:
        return numbers.read_numbers(cells, column.form, options.decimal, trusts_point)
    is_dated = column.form in ("from", "until", "days", "windows")
    written = (part for cell in cells if is_dated for part in _dates_in(cell, column))
    order = options.date_order or dates.order_shown(written)

    @cache
    def moment(cell: Cell, zone: tzinfo, is_end: bool) -> datetime | Unreadable:
        day = dates.read_day(cell, order)
        return day if isinstance(day, Unreadable) else dates.moment_of(day, zone, is_end=is_end)

    def value(cell: Cell, zone: tzinfo) -> Any:
        if cell is None or isinstance(cell, Unreadable):
            return cell
        match column.form:
            case "from" | "until":
                return moment(cell, zone, column.form == "until")
            case "days":
                days = [dates.read_day(part, order) for part in _dates_in(cell, column)]
                return _first_unreadable(days) or [_date_of(day) for day in days]
            case "windows":
                parts = enumerate(_dates_in(cell, column))
                return _windows([moment(part, zone, index % 2 == 1) for index, part in parts])
            case "shifts":
                return read_shifts(text_of(cell))
            case "lines":
                return text_of(cell)
            case "truth":
                refusal = Unreadable(
                    "not_yes_or_no", f"{text_of(cell)[:60]!r} is neither yes nor no"
                )
                return _TRUTHS.get(text_of(cell).lower(), refusal)
            case "names":
                return list(filter(None, _BETWEEN_NAMES.split(text_of(cell))))
        return _ODD_SPACE.sub(" ", text_of(cell))

    return list(map(value, cells, zones))


def _in_minutes(cell: Cell) -> Cell:
    """Elsewhere a duration, or a figure with h after it, is read as hours."""
    if isinstance(cell, time | timedelta) or (isinstance(cell, str) and _HOURS.search(cell)):
        return Unreadable("other_unit", "Write the minutes as a plain number")
    return cell


def _dates_in(cell: Cell, column: Column) -> Sequence[Cell]:
    if not isinstance(cell, str) or column.form in ("from", "until"):
        return [cell]
    items = list(filter(None, _BETWEEN_ITEMS.split(cell)))
    if column.form == "days":
        return items
    # An item without exactly two ends leaves an empty one, which is refused as no date.
    return [end for item in items for end in [*_BETWEEN_ENDS.split(item, maxsplit=1), ""][:2]]


def _first_unreadable(values: Sequence[Any]) -> Unreadable | None:
    return next((value for value in values if isinstance(value, Unreadable)), None)


def _date_of(day: Any) -> date:
    return date(day.year, day.month, day.day)


def _windows(ends: Sequence[datetime | Unreadable]) -> Any:
    if len(ends) % 2:
        return Unreadable("not_a_window", "Write windows like 2037-01-05 08:00 to 2037-01-09 18:00")
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return _first_unreadable(ends) or [{"start": start, "end": end} for start, end in pairs]
