"""One date as people write it, under each order of day, month and year that it may have."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from millpool.domain.wording import Input
from millpool.sheets.grids import EXCEL_EPOCH, Cell, Shown, Unreadable, text_of
from millpool.sheets.options import DateOrder
from millpool.sheets.wording import BadCell

Day = date | datetime  # A plain date was written without a time.
Readings = dict[DateOrder, Day]

# A date that was written with no year is held in this one, a leap year, until it is given its own.
NO_YEAR = 1600

_MONTHS = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"(?:T|,? +|(?<=日))(?P<before>上午|下午)? ?(?P<hour>\d{1,2})"
    r"(?:[:时点](?:(?P<minute>\d\d)分?(?::?(?P<second>\d\d)(?P<part>\.\d+)?秒?)?)?|(?= ?[ap]m))"
    r" ?(?P<after>[ap]m)? ?(?P<offset>Z|UTC|[-+]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", re.IGNORECASE)
_DAY, _MONTH, _YEAR = r"(?P<day>\d{1,2})", r"(?P<month>\d{1,2})", r"(?P<year>\d{4}|\d\d)"
_NAME, _TH = r"(?P<month>[a-z]{3,9})\.?", "(?:st|nd|rd|th)?"
_FORMS = (
    rf"(?P<year>\d{{4}}) ?[-/.年] ?{_MONTH} ?[-/.月] ?{_DAY} ?[日号]?",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
    rf"{_DAY}\. ?{_MONTH}\. ?{_YEAR}?",
    rf"{_DAY}{_TH}\.?[- /]?{_NAME}(?:,?[- /]?{_YEAR})?",
    rf"{_NAME} {_DAY}{_TH}(?:,? {_YEAR})?",
    rf"(?:{_YEAR}年)?{_MONTH}月{_DAY}[日号]?",
)
_EITHER_WAY: dict[DateOrder, str] = {
    "dmy": rf"{_DAY}(?:/|-(?=\d+-)){_MONTH}(?:[-/]{_YEAR})?",
    "mdy": rf"{_MONTH}(?:/|-(?=\d+-)){_DAY}(?:[-/]{_YEAR})?",
}
_YEAR_FIRST = rf"(?P<year>\d\d)[-/.]{_MONTH}[-/.]{_DAY}"
_YEAR_UNSURE = re.compile(r"\d\d-\d\d-\d\d(?!\d)")
# Excel's day numbers from 2009 to 2119. A smaller number in a date column is some other figure.
_SERIALS = 40_000, 80_000


def _date(pattern: str, text: str) -> date | None:
    if match := re.fullmatch(pattern, text, re.IGNORECASE | re.ASCII):
        name, year = match["month"].lower(), match["year"] or str(NO_YEAR)
        named = (n for n, month in enumerate(_MONTHS.split(), start=1) if month.startswith(name))
        with suppress(ValueError):
            month = int(name) if name.isdecimal() else next(named, 0)
            return date(int(year) + 2000 * (len(year) == 2), month, int(match["day"]))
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


@lru_cache(maxsize=65_536)
def _readings(written: str) -> Readings:
    text = _WEEKDAY.sub("", unicodedata.normalize("NFKC", written))
    clock = _CLOCK.search(text)
    text = text[: clock.start()].strip() if clock else text
    sure = next(filter(None, (_date(pattern, text) for pattern in _FORMS)), None)
    days = {order: sure or _date(pattern, text) for order, pattern in _EITHER_WAY.items()}
    days["ymd"] = _date(_YEAR_FIRST, text)
    found: Readings = {}
    for order, day in days.items():
        with suppress(ValueError, OverflowError):
            found |= {order: _with_clock(day, clock) if clock else day} if day else {}
    return found


def readings(text: str) -> Readings:
    """Under `ymd` it has only what could be read with a two-digit year first."""
    return _readings(text[:80])


def has_unsure_year(text: str) -> bool:
    """With dashes, year first is as usual as year last."""
    return bool(_YEAR_UNSURE.match(text))


def _serial(cell: Cell, epoch: date) -> Day | None:
    serial = cell.number if isinstance(cell, Shown) else 0
    serial = float(text) if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text := text_of(cell)) else serial
    if not _SERIALS[0] <= serial + (epoch - EXCEL_EPOCH).days < _SERIALS[1]:
        return None
    day, seconds = epoch + timedelta(days=int(serial)), round(serial % 1 * 86_400)
    return datetime.combine(day, time()) + timedelta(seconds=seconds) if seconds else day


def is_like_a_date(cell: Cell) -> bool:
    if isinstance(cell, date) or _serial(cell, EXCEL_EPOCH):
        return True
    text = text_of(cell)[:80]  # It may be the first of a list or a range.
    return any(readings(text[: end.start()]) for end in re.finditer(r"[-;,~\s]|$", text))


def read_day(cell: Cell, order: DateOrder | None, epoch: date = EXCEL_EPOCH) -> Day | Unreadable:
    if isinstance(cell, date | Unreadable):
        return cell
    if day := _serial(cell, epoch):
        return day
    found = dict(readings(text := text_of(cell)))
    year_first = found.pop("ymd", None)
    if order == "ymd" and year_first:
        return year_first
    if order is None and (has_unsure_year(text) or (year_first and not found)):
        return year_may_be_first(text)
    if not found or (order in _EITHER_WAY and order not in found):
        cause = BadCell.NOT_IN_THAT_ORDER(text=text[:60], sequence=order)
        return Unreadable("not_a_date", cause if found else BadCell.NOT_A_DATE(text=text[:60]))
    if order in found or len(set(found.values())) == 1:
        return found.get(order or "dmy") or next(iter(found.values()))
    first, second = (f"{day.day} {day:%B}" for day in found.values())
    return Unreadable(
        "ambiguous_date",
        BadCell.TWO_DATES(text=text, dmy=first, mdy=second),
    )


def year_may_be_first(text: str) -> Unreadable:
    return Unreadable("ambiguous_date", BadCell.YEAR_FIRST(text=text[:60]))


def date_of(day: Day) -> date:
    return date(day.year, day.month, day.day)


def first_from(day: Day, earliest: date) -> Day:
    """The first such day and month from `earliest` on."""
    for year in range(earliest.year, earliest.year + 9):
        with suppress(ValueError):
            if date_of(found := day.replace(year=year)) >= earliest:
                return found
    return day


def moment_of(day: Day, zone: tzinfo, *, is_end: bool) -> datetime | Unreadable:
    """A bare date is its first second or, as an end, its last."""
    if not isinstance(day, datetime):
        day = datetime.combine(day, time(23, 59, 59) if is_end else time())
    try:
        return day.replace(tzinfo=day.tzinfo or zone).astimezone(UTC)
    except OverflowError:
        return Unreadable("not_a_date", Input.YEAR_OUT_OF_RANGE())
