"""Dates as people write them. A column is read as a whole, so that it settles its own order."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from millpool.sheets.grids import Cell, Shown, Unreadable, text_of
from millpool.sheets.options import DateOrder

Day = date | datetime  # A plain date was written without a time.

_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"(?:T|,? +|(?<=日))(?P<before>上午|下午)? ?(?P<hour>\d{1,2})"
    r"(?:[:时点](?:(?P<minute>\d\d)分?(?::?(?P<second>\d\d)(?P<part>\.\d+)?秒?)?)?|(?= ?[ap]m))"
    r" ?(?P<after>[ap]m)? ?(?P<offset>Z|UTC|[-+]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", re.IGNORECASE)
_DAY, _YEAR = r"(?P<day>\d{1,2})", r"(?P<year>\d{4}|\d\d)"
_FORMS = (
    r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d{1,2}) ?[-/.月] ?(?P<day>\d{1,2}) ?[日号]?",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    rf"{_DAY}\. ?(?P<month>\d{{1,2}})\. ?{_YEAR}",
    rf"{_DAY}(?:st|nd|rd|th|\.)?[- /]?(?P<month>[a-z]{{3,9}})\.?,?[- /]?{_YEAR}",
    rf"(?P<month>[a-z]{{3,9}})\.? {_DAY}(?:st|nd|rd|th)?,? {_YEAR}",
)
_EITHER_WAY: dict[DateOrder, str] = {
    "dmy": rf"{_DAY}[-/](?P<month>\d{{1,2}})[-/]{_YEAR}",
    "mdy": rf"(?P<month>\d{{1,2}})[-/]{_DAY}[-/]{_YEAR}",
}
_YEAR_UNSURE = re.compile(r"\d\d-\d\d-\d\d(?!\d)")
# Excel's day numbers from 2009 to 2119. A smaller number in a date column is some other figure.
_SERIALS, _EXCEL_EPOCH = (40_000, 80_000), date(1899, 12, 30)


def _date(pattern: str, text: str) -> date | None:
    if match := re.fullmatch(pattern, text, re.IGNORECASE | re.ASCII):
        name, year = match["month"].lower(), int(match["year"])
        named = (n for n, month in enumerate(_MONTHS.split(), start=1) if month.startswith(name))
        with suppress(ValueError):
            month = int(name) if name.isdecimal() else next(named, 0)
            return date(year + 2000 * (len(match["year"]) == 2), month, int(match["day"]))
    return None


def _with_clock(day: date, clock: re.Match[str]) -> datetime:
    hour, half = int(clock["hour"]), (clock["before"] or clock["after"] or "").lower()
    if half and hour > 12:
        raise ValueError("no such hour")
    hour = hour % 12 + 12 * (half in ("pm", "下午")) if half else hour
    rest = f"{clock['minute'] or '00'}:{clock['second'] or '00'}{clock['part'] or ''}"
    offset = (clock["offset"] or "").upper().replace("UTC", "Z")
    if offset[:1] == "-" and not (clock["second"] or clock[0][0] in "Tt"):
        raise ValueError("08:00-12:00 is more likely a span than a time with an offset")
    if (hour, rest) == (24, "00:00"):
        day, hour = day + timedelta(days=1), 0
    return datetime.combine(day, time.fromisoformat(f"{hour:02}:{rest}{offset}"))


def _readings(written: str) -> dict[DateOrder, Day]:
    """The text's meaning under each order with which it makes sense."""
    text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", written[:80]))
    clock = _CLOCK.search(text)
    text = text[: clock.start()].strip() if clock else text
    sure = next(filter(None, (_date(pattern, text) for pattern in _FORMS)), None)
    found: dict[DateOrder, Day] = {}
    for order, pattern in _EITHER_WAY.items():
        if day := sure or _date(pattern, text):
            with suppress(ValueError, OverflowError):
                found[order] = _with_clock(day, clock) if clock else day
    return found


def order_shown(cells: Iterable[Cell]) -> DateOrder | None:
    """The order that the column's own dates show, if they show just one."""
    texts = {cell for cell in cells if isinstance(cell, str) and not _YEAR_UNSURE.match(cell)}
    shown = {next(iter(found)) for text in texts if len(found := _readings(text)) == 1}
    return shown.pop() if len(shown) == 1 else None


def read_day(cell: Cell, order: DateOrder | None) -> Day | Unreadable:
    if isinstance(cell, date | Unreadable):
        return cell
    text = text_of(cell)
    serial = cell.number if isinstance(cell, Shown) else 0
    serial = float(text) if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) else serial
    if _SERIALS[0] <= serial < _SERIALS[1]:
        day, seconds = _EXCEL_EPOCH + timedelta(days=int(serial)), round(serial % 1 * 86_400)
        return datetime.combine(day, time()) + timedelta(seconds=seconds) if seconds else day
    if order is None and _YEAR_UNSURE.match(text):
        cause = f"{text[:60]!r} may have its year first; write all four digits, or set date_order"
        return Unreadable("ambiguous_date", cause)
    found = _readings(text)
    if not found or (order is not None and order not in found):
        hint = f" with date_order={order}" if found else "; write it like 2037-02-20 16:00"
        return Unreadable("not_a_date", f"{text[:60]!r} is not a date{hint}")
    if order is not None or len(set(found.values())) == 1:
        return found[order] if order else next(iter(found.values()))
    first, second = (f"{day.day} {day:%B}" for day in found.values())
    return Unreadable(
        "ambiguous_date",
        f"{text!r} is {first} with date_order=dmy and {second} with date_order=mdy; "
        "set that option",
    )


def moment_of(day: Day, zone: tzinfo, *, is_end: bool) -> datetime | Unreadable:
    """A bare date is its first second or, as an end, its last."""
    if not isinstance(day, datetime):
        day = datetime.combine(day, time(23, 59, 59) if is_end else time())
    try:
        return day.replace(tzinfo=day.tzinfo or zone).astimezone(UTC)
    except OverflowError:
        return Unreadable("not_a_date", "Input should be a time in the years 1970 to 9999")
