"""A weekly pattern in one cell: `Mon-Fri 08:00-17:00; Sat 08:00-12:00`."""

import re
import unicodedata
from typing import Any, get_args

from millpool.domain.calendars import Shifts, Weekday
from millpool.sheets.grids import Unreadable

_DAYS: tuple[str, ...] = get_args(Weekday)
_CHINESE = dict(zip("一二三四五六日天", (*_DAYS, "sun"), strict=True))
_CLOCK = r"(\d{1,2})(?::(\d\d))? ?([ap]m)?"
_SHIFT = re.compile(rf"(.*?) *{_CLOCK} *- *{_CLOCK}", re.ASCII)


def read_shifts(written: str) -> list[dict[str, Any]] | Unreadable:
    """A shift that names no days has those of the one before it, or else all."""
    text = unicodedata.normalize("NFKC", written[:2_000]).lower()
    text = re.sub(r"(?:周|星期)([一二三四五六日天])", lambda day: _CHINESE[day[1]], text)
    text = re.sub(r"[\u2013\u2014~至到]| to ", "-", text)
    shifts, days = [], list(_DAYS)
    for part in filter(None, map(str.strip, re.split(r"[;\n]", text))):
        match = _SHIFT.fullmatch(part)
        days = _days(match[1]) if match and match[1] else days
        if not match or not days or _is_unclear(match):
            hint = "write shifts like Mon-Fri 08:00-17:00; Sat 08:00-12:00"
            return Unreadable("not_a_shift", f"{part[:60]!r} is not a clear shift; {hint}")
        shifts.append(
            {
                "days": days,
                "start": _clock(*match.groups()[1:4]),
                "end": _clock(*match.groups()[4:]),
            }
        )
    return shifts


def _is_unclear(match: re.Match[str]) -> bool:
    """9-5 is a day's work to a person, and twenty hours by the clock."""
    if match[4] or match[7]:
        return not (match[4] and match[7]) or max(int(match[2]), int(match[5])) > 12
    return int(match[5]) <= int(match[2]) <= 12 and len(match[5]) == 1


def _clock(hour: str, minute: str | None, half: str | None) -> str:
    return f"{int(hour) % 12 + 12 * (half == 'pm') if half else int(hour):02}:{minute or '00'}"


def _days(text: str) -> list[str]:
    if text in ("daily", "every day", "每天"):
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
