"""What an Excel number format says about a number: that it is a date, a duration, or in a unit."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from millpool.sheets.grids import Cell, Shown, Unreadable
from millpool.sheets.wording import BadCell

EPOCH_1904 = date(1904, 1, 1)

# Quoted text, an escaped character, a currency, another bracket, padding, or a bare character.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|(\[[^]]*])|[_*].|general|.', re.I | re.S)
_PLACEHOLDERS = {"0", "#", "?", "general", "@"}
_GENERAL = re.compile("G/通用格式|G/標準|^Standard$")
_THOUSANDS = re.compile(r"[0#?],+(?![0#?,])")
# A file gives only the id of an East Asian date format (ECMA-376 part 1, 18.8.30). The ids of
# the last group are times in Chinese, and dates in Japanese and Korean.
_ASIAN_DATES = {*range(27, 32), 36, *range(50, 55), 57, 58}
_ASIAN_TIMES, _ASIAN_EITHER = {32, 33}, {34, 35, 55, 56}


class _Format(NamedTuple):
    code: str  # What is left without its literal text.
    parts: tuple[str | None, ...]  # Literal text, and None for each place of a digit.
    zeros: int
    unit: str


@lru_cache(maxsize=1_024)
def _parsed(written: str) -> _Format:
    """The part for positive numbers."""
    code, parts = "", list[str | None]()
    for match in _TOKEN.finditer(written[:255]):
        token, literal = match[0], match[1] or match[2] or match[3]
        if token == ";":
            break
        if token.lower() in _PLACEHOLDERS:
            parts.append(None)
        elif literal or (len(token) == 1 and token not in ".,"):
            parts.append(literal or token)
        is_code = len(token) == 1 or re.fullmatch(r"\[[hms]+]", token, re.I)
        code += token.lower() if is_code else ""
    unit = "".join(part or " " for part in parts).strip(" -+()/")
    if re.search(r"e[-+]|[?#]/", code):  # An exponent or a fraction.
        unit, parts = "", [None]
    elif _THOUSANDS.search(code):
        unit = re.sub(r"(?i)\b(?:k|m|mio|tsd)\b|千", "", unit)  # The cell holds the whole number.
    elif "%" in unit and "%" not in code:
        unit = unit.replace("%", " percent ")  # Only for show: the cell holds 85, and not 0.85.
    return _Format(code, tuple(parts), code.partition(".")[0].count("0"), unit.strip())


def format_of(id: int, stated: str, number: float) -> str:
    if id in _ASIAN_TIMES or (id in _ASIAN_EITHER and number < 1):
        return "h:mm:ss"
    return "yyyy-mm-dd" if id in _ASIAN_DATES or id in _ASIAN_EITHER else stated


def cell_of(number: float, written: str, epoch: date) -> Cell:
    form = _parsed(written := _GENERAL.sub("General", written))
    if re.match(r"\[[ms]+]", form.code):
        return timedelta(days=number) if abs(number) < 1e6 else Shown(number, f"{number:g}", "days")
    if not _is_dated(written):
        return Shown(number, _text(number, form), form.unit)
    try:
        span = timedelta(seconds=round(number * 86_400))
        is_a_clock = not re.search("[yd]", form.code) and re.search("[hs]", form.code)
        if is_a_clock and number < 10_000:
            return duration(span, shows_seconds="s" in form.code)
        moment = datetime.combine(epoch, time()) + span
    except (OverflowError, ValueError):
        return Unreadable("not_a_date", BadCell.FORMATTED_AS_A_DATE(figure=f"{number:g}"))
    return moment.date() if moment.time() == time() and "h" not in form.code else moment


def duration(span: timedelta, *, shows_seconds: bool) -> Cell:
    """`7:30` stays as it was typed: its column says whether those are hours or minutes."""
    minutes, seconds = divmod(round(span.total_seconds()), 60)
    return span if shows_seconds or seconds or minutes < 0 else f"{minutes // 60}:{minutes % 60:02}"


_is_dated = lru_cache(maxsize=1_024)(is_date_format)


def _text(number: float, form: _Format) -> str:
    """For a column of references, where 7 may be shown as 007 or as PO-0007."""
    if not float(number).is_integer() or abs(number) >= 1e21:
        return f"{number:.15g}"
    if number < 0 or None not in form.parts or re.search("[.,%/]", form.code):
        return str(int(number))
    digits, shown = list(str(int(number)).zfill(form.zeros)), list[str]()
    first = form.parts.index(None)
    for index, part in reversed(list(enumerate(form.parts))):
        if part is None:
            part, digits = (
                ("".join(digits), []) if index == first else ("".join(digits[-1:]), digits[:-1])
            )
        shown.append(part)
    return "".join(reversed(shown)).strip()
