"""A weekly pattern in one cell: `Mon-Fri 08:00-17:00; Sat 08:00-12:00`."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

from millpool.domain.model.calendars import Shifts
from millpool.sheets.cells.weekdays import THROUGH, WEEK, read_weekdays
from millpool.sheets.grids import Unreadable
from millpool.sheets.wording import BadCell

AROUND_THE_CLOCK = [{"days": list(WEEK), "start": "00:00", "end": "24:00"}]

_NOON, _DAY = 720, 1_440
_MOST_SHIFTS = 50
_CLOCK = r"(\d{1,2})(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])(?:\.?m\.?|\b)|h\b|uhr|[点时])?"
_HOURS = re.compile(
    rf"(?<!\d){_CLOCK} *- *{_CLOCK}(?!\d)|closed|\boff\b|(?<![单双])休息?", re.ASCII
)
_REWRITTEN = {
    THROUGH: "-",
    r"\b24 ?[/x*] ?7\b|\b7 ?[x*] ?24\b": "daily 00:00-24:00",
    r"\b24 ?[/x] ?6\b": "mon-sat 00:00-24:00",
    r"\b24 ?[/x] ?5\b": "mon-fri 00:00-24:00",
    r"(?<![-\d:])(?<!- )24 ?(?:hours|hrs?|h|小时)(?![a-z\d])|all day|a?round the clock|全天": (
        "00:00-24:00"
    ),
    r"\bnoon\b": "12pm",
    r"\bmidnight\b": "12am",
}


class _Shift(NamedTuple):
    days: list[str]
    start: int  # Minutes from midnight.
    end: int
    named: frozenset[str]  # Its days as they were written.

    @property
    def finish(self) -> int:
        return self.end if self.end > self.start else self.end + _DAY


def read_shifts(
    written: str, note: Callable[[str], None], usual_days: Sequence[str] = ()
) -> list[dict[str, Any]] | Unreadable:
    """A shift that names no days has those of the one before it, or the usual ones, or all."""
    text = unicodedata.normalize("NFKC", written[:2_000]).lower()
    for pattern, plain in _REWRITTEN.items():
        text = re.sub(pattern, plain, text)
    shifts, off, said = list[_Shift](), set[str](), f"{written[:60]!r}"
    days = list(usual_days or WEEK)
    for named, hours in _items(text):
        own = read_weekdays(named) if named else days
        if hours and own and named and hours[1] is None:
            off.update(own)
            continue
        days, before = own, next((s for s in reversed(shifts) if set(own) & set(s.days)), None)
        if not (hours and hours[1] and days and (shift := _shift(days, hours, before))):
            return Unreadable("not_a_shift", BadCell.NOT_A_SHIFT(text=written[:60]))
        if shift.start != _minutes(hours[1], hours[2], hours[3]):
            note(f"in {said}, {hours[0].strip()} is in the afternoon")
        elif not hours[3] and 0 < shift.end < shift.start <= _NOON:
            note(f"in {said}, {hours[0].strip()} runs through the night")
        shifts.append(shift)
    if shifts and not (off or usual_days) and not next(_items(text))[0]:
        note(f"{said} names no days, so it holds on all seven")
    for short in [shift for shift in shifts[:_MOST_SHIFTS] if _shortens(shift, shifts)]:
        note(f"in {said}, {', '.join(short.days).title()} has only its own hours")
        shifts = [_without(s, short.days) if set(short.days) < s.named else s for s in shifts]
    left = (shift for shift in (_without(shift, off) for shift in shifts) if shift.days)
    found = [{"days": s.days, "start": _clock(s.start), "end": _clock(s.end)} for s in left]
    return found or Unreadable("not_a_shift", BadCell.NO_WORKING_HOURS(text=written[:60]))


def read_clock(written: str) -> str | Unreadable:
    """A time of day. No carrier calls at `4:00` in the night, so that needs its `pm`."""
    text = unicodedata.normalize("NFKC", written[:60]).lower().replace("noon", "12pm")
    text = re.sub(r"^([上下])午 ?(.*?)点?$", lambda m: f"{m[2]}{'ap'[m[1] == '下']}m", text)
    if found := re.fullmatch(_CLOCK, text, re.ASCII):
        hour, minute, half = found.groups()
        is_clear = int(hour) <= 12 if half else len(hour) == 2 or int(hour) > 6
        if is_clear and int(minute or 0) < 60:
            return _clock(_minutes(hour, minute, half))
    return Unreadable("not_a_clock", BadCell.NOT_A_CLOCK(text=written[:60]))


def _items(text: str) -> Iterator[tuple[str, re.Match[str] | None]]:
    """Each stretch of hours, with the days that are named for it. Stray text has no hours."""
    for part in filter(None, map(str.strip, re.split(r"[;\n|]", text))):
        found = list(_HOURS.finditer(part))
        starts, ends = [0, *(m.end() for m in found)], [*(m.start() for m in found), len(part)]
        gaps = (part[start:end].strip(" ,、/&+()") for start, end in zip(starts, ends, strict=True))
        names = [re.sub(r"^and\b ?", "", gap) for gap in gaps]
        if found and not names[0] and names[-1]:  # The days follow their hours.
            names = [*names[1:], ""]
            for n in reversed(range(len(found) - 1)):
                names[n] = names[n] or names[n + 1]
        yield from zip(names, found, strict=False)
        if names[-1]:
            yield names[-1], None


def _minutes(hour: str, minute: str | None, half: str | None) -> int:
    return 60 * (int(hour) % 12 + 12 * (half == "p") if half else int(hour)) + int(minute or 0)


def _shift(days: list[str], hours: re.Match[str], before: _Shift | None) -> _Shift | None:
    """None where it is unclear: 9-5 is a day's work to a person, and twenty hours by the clock."""
    first, last = hours.groups()[:3], hours.groups()[3:]
    start, end = _minutes(*first), _minutes(*last)
    if max(start, end) > _DAY or max(int(first[1] or 0), int(last[1] or 0)) > 59:
        return None
    if before and hours.string[: hours.start()].endswith("("):
        return None  # A break, as in 8-17 (12-13).
    if first[2] or last[2]:
        is_clear = first[2] and last[2] and max(int(first[0]), int(last[0])) <= 12
        return _Shift(days, start, end, frozenset(days)) if is_clear else None
    later = start + _NOON * (60 <= start < 300)
    follows_a_morning = before and 300 <= before.start < 660 <= before.end <= 960
    is_next = before and follows_a_morning and -30 <= later - before.end <= 180
    if is_next and _NOON <= later < end + _NOON and 60 <= end < _NOON:
        is_unpadded = len(first[0] if later != start else last[0]) == 1
        if is_unpadded or end < 480:
            return _Shift(days, later, end + _NOON, frozenset(days)) if is_unpadded else None
    is_short = len(last[0]) == 1 and 0 < end // 60 <= start // 60 <= 12
    is_small_hours = len(first[0]) == 1 and 60 <= start < 180 and end < _NOON
    is_office_day = 420 <= start <= _NOON and 180 <= end < 420
    return (
        None
        if is_short or is_small_hours or is_office_day
        else _Shift(days, start, end, frozenset(days))
    )


def _shortens(shift: _Shift, shifts: list[_Shift]) -> bool:
    """Beside `Mon-Fri 08:00-17:00`, `Fri 08:00-13:00` can only mean a short Friday."""
    wider = [other for other in shifts if set(shift.days) < set(other.days)]
    overlaps = any(shift.start < other.finish and other.start < shift.finish for other in wider)
    starts, finishes = [o.start for o in wider], [o.finish for o in wider]
    return overlaps and (shift.finish, min(starts)) < (max(finishes), shift.start)


def _without(shift: _Shift, days: Collection[str]) -> _Shift:
    return shift._replace(days=[day for day in shift.days if day not in days])


def _clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def shifts_text(shifts: Shifts) -> str:
    return "; ".join(
        f"{', '.join(day.title() for day in shift.days)} {shift.start}-{shift.end}"
        for shift in shifts.weekly
    )
