"""Several dates in one cell: closed days with their ranges, and windows."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta, tzinfo
from typing import Any

from millpool.domain.model.calendars import MOST_WINDOWS
from millpool.domain.wording import Input
from millpool.sheets.cells import dates
from millpool.sheets.cells.date_columns import DateColumn
from millpool.sheets.grids import Cell, Unreadable
from millpool.sheets.wording import BadCell

_BETWEEN_ITEMS = re.compile(r"\s*[;\uff1b\n]\s*")
_BETWEEN_ENDS = re.compile(r" (?:to|-|\u2013) | ?[~至] ?")
# A comma before a year, a time or after a weekday is part of its date.
_WEEKDAY = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_BETWEEN_DAYS = re.compile(r",(?! ?\d{4}(?![-/.年\d])| ?\d\d?:)|[、&]| and ")
_THROUGH = re.compile(r" (?:to|thru|through|until|bis|-) |[~至到\u2013\u2014]|\.\.|-")
_MONTH_FIRST = re.compile(r"([a-z]{3,9}\.? |(?:\d{4}年)?\d\d?月)\d\d?", re.IGNORECASE)
_MONTH_LAST = re.compile(r"\d\d?(\.? ?[a-z]{3}.*|\.\d\d?\.\d*)", re.IGNORECASE)
_BARE_DAY = re.compile(r"\d\d?(?:st|nd|rd|th|[.日号])?(?:,? \d{4})?")
_LONGEST_RANGE = timedelta(days=366)

Span = tuple[Cell, Cell]


def window_ends(cell: Cell) -> list[Cell]:
    """An item without exactly two ends leaves an empty one, which is refused as no date."""
    if not isinstance(cell, str):
        return [cell]
    items = filter(None, _BETWEEN_ITEMS.split(cell))
    return [end for item in items for end in [*_BETWEEN_ENDS.split(item, maxsplit=1), ""][:2]]


def read_windows(cell: Cell, column: DateColumn, zone: tzinfo) -> Any:
    ends: Sequence[datetime | Unreadable] = [
        column.moment(end, zone, index % 2 == 1) for index, end in enumerate(window_ends(cell))
    ]
    if len(ends) % 2:
        return Unreadable("not_a_window", BadCell.NOT_A_WINDOW())
    fault = next((end for end in ends if isinstance(end, Unreadable)), None)
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return fault or [{"start": start, "end": end} for start, end in pairs]


def spans_in(cell: Cell, this_year: int) -> Iterator[Span]:
    """Each item's first and last day, as written."""
    if not isinstance(cell, str):
        yield cell, cell
        return
    for item in _BETWEEN_ITEMS.split(cell, maxsplit=MOST_WINDOWS):
        text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", item[:2_000]))
        text = re.sub(r" ?\([^\d()]*\)", "", text)  # A holiday's name.
        short = re.fullmatch(r"[A-Za-z]+\.? (\d\d?), (\d\d)", text)
        if short and 2000 + int(short[2]) >= this_year and int(short[1]) < int(short[2]) <= 31:
            cause = BadCell.DAYS_OR_YEAR(text=text)
            yield (fault := Unreadable("ambiguous_date", cause)), fault
        elif short and 2000 + int(short[2]) >= this_year:
            yield text, text
        else:
            parts = _with_months(list(filter(None, map(str.strip, _BETWEEN_DAYS.split(text)))))
            yield from map(_span, parts)


def _with_months(parts: list[str]) -> list[str]:
    """In `Dec 24, 25` and `24-26 Dec`, a bare day has its neighbour's month."""
    for n in range(1, len(parts)):
        if _BARE_DAY.fullmatch(parts[n]) and (month := _MONTH_FIRST.match(parts[n - 1])):
            parts[n] = month[1] + parts[n]
    for n in reversed(range(len(parts) - 1)):
        if _BARE_DAY.fullmatch(parts[n]) and (month := _MONTH_LAST.fullmatch(parts[n + 1])):
            parts[n] = parts[n].rstrip(".") + month[1]
    return parts


def _span(text: str) -> Span:
    for mark in () if dates.readings(text) else _THROUGH.finditer(text[:80]):
        first, last = _with_months([text[: mark.start()].strip(), text[mark.end() :].strip()])
        if dates.readings(first) and dates.readings(last):
            return first, last
    return text, text


def read_days(cell: Cell, column: DateColumn) -> list[date] | Unreadable:
    days: list[date] = []
    for span in spans_in(cell, column.today.year):
        if isinstance(found := _days_of(span, column), Unreadable):
            return found
        days += found
        if len(days) > MOST_WINDOWS:
            return Unreadable("too_long", BadCell.MANY_DAYS(most=MOST_WINDOWS))
    return days


def _days_of(span: Span, column: DateColumn) -> list[date] | Unreadable:
    """An end with no year takes it from the other."""
    if isinstance(last := column.as_written(span[1]), Unreadable):
        return last
    is_dated = last.year > dates.NO_YEAR
    first = column.day(span[0], dates.date_of(last) - timedelta(days=364) if is_dated else None)
    if isinstance(first, Unreadable):
        return first
    last = column.day(span[1], dates.date_of(first))
    return last if isinstance(last, Unreadable) else days_between(first, last)


def days_between(first: dates.Day, last: dates.Day) -> list[date] | Unreadable:
    first, last = dates.date_of(first), dates.date_of(last)
    if not timedelta(0) <= last - first <= _LONGEST_RANGE:
        return Unreadable("not_a_date", Input.NOT_A_RANGE(first=first, last=last))
    return [first + timedelta(days=n) for n in range((last - first).days + 1)]
