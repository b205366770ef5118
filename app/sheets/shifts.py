"""A weekly pattern in one cell: `Mon-Fri 08:00-17:00; Sat 08:00-12:00`."""

import re
import unicodedata
from typing import Any, get_args

from app.domain.calendars import Shifts, Weekday
from app.sheets.grids import Unreadable

_DAYS: tuple[str, ...] = get_args(Weekday)
_CHINESE = dict(zip("一二三四五六日天", (*_DAYS, "sun"), strict=True))
_SHIFT = re.compile(r"(.*?) *(\d{1,2})(?::(\d\d))? *- *(\d{1,2})(?::(\d\d))?", re.ASCII)


def read_shifts(written: str) -> list[dict[str, Any]] | Unreadable:
    text = unicodedata.normalize("NFKC", written[:2_000]).lower()
    text = re.sub(r"(?:周|星期)([一二三四五六日天])", lambda day: _CHINESE[day[1]], text)
    text = re.sub(r"[\u2013\u2014~至到]| to ", "-", text)
    shifts = []
    for part in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        match = _SHIFT.fullmatch(part)
        if not match or not (days := _days(match[1])):
            hint = "write shifts like Mon-Fri 08:00-17:00; Sat 08:00-12:00"
            return Unreadable("not_a_shift", f"{part[:60]!r} is not a shift; {hint}")
        start, end = (f"{int(match[n]):02}:{match[n + 1] or '00'}" for n in (2, 4))
        shifts.append({"days": days, "start": start, "end": end})
    return shifts


def _days(text: str) -> list[str]:
    if text in ("", "daily", "every day", "每天"):
        return list(_DAYS)
    days: list[str] = []
    for span in re.split(r"[,、 ]+", re.sub(" *- *", "-", text)):
        ends = [name[:3] for name in span.split("-")]
        if len(ends) > 2 or not set(ends) <= set(_DAYS):
            return []
        first, last = _DAYS.index(ends[0]), _DAYS.index(ends[-1])
        days += [_DAYS[(first + step) % 7] for step in range((last - first) % 7 + 1)]
    return list(dict.fromkeys(days))


def shifts_text(shifts: Shifts) -> str:
    return "; ".join(
        f"{', '.join(day.title() for day in shift.days)} {shift.start}-{shift.end}"
        for shift in shifts.weekly
    )
