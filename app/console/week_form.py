"""The form of a week: rows of shifts, and closed days. `prefix` tells two on a page apart."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from app.console import forms
from app.console.forms import Values
from app.wording import Form
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.calendars import Shift, Shifts
from millpool.domain.model.documents import validated
from millpool.sheets.cells.date_lists import days_between
from millpool.sheets.cells.weekdays import WEEK
from millpool.sheets.grids import Unreadable
from millpool.sheets.rows.calendars import ALWAYS

_MOST_ROWS = 52
OFFICE_HOURS = Shifts(weekly=(Shift(days=WEEK[:5], start="08:00", end="17:00"),))


def values_of(shifts: Shifts | None, prefix: str) -> dict[str, str]:
    """Around the clock needs no rows."""
    return {} if shifts is None or shifts.weekly == ALWAYS.weekly else rows_of(shifts, prefix)


def rows_of(shifts: Shifts | None, prefix: str) -> dict[str, str]:
    """A time field has no 24:00, and to a shift the next day's 00:00 is the same."""
    values: dict[str, str] = {}
    for row, shift in enumerate(shifts.weekly if shifts else ()):
        later = shift.start == "24:00"
        values |= {f"{prefix}.{row}.{WEEK[(WEEK.index(d) + later) % 7]}": "on" for d in shift.days}
        for end in ("start", "end"):
            values[f"{prefix}.{row}.{end}"] = getattr(shift, end).replace("24:00", "00:00")
    return values


def shifts_in(form: Values, prefix: str, before: Shifts | None) -> Shifts | None:
    """With no rows it is open around the clock. Closed days stay, unless they are ticked open."""
    before, rows = before or ALWAYS, _rows(form, prefix)
    is_same = rows == _rows(values_of(before, prefix), prefix)
    closed = closed_days_in(form, prefix, before.closed)
    weekly = before.weekly if is_same else rows or ALWAYS.weekly
    after = validated(Shifts, {"weekly": weekly, "closed": closed})
    if is_same and set(closed) == set(before.closed):
        after = before
    return None if after == ALWAYS else after


def optional_shifts_in(form: Values, prefix: str, before: Shifts | None) -> Shifts | None:
    """With no rows it has no shifts of its own, and so no closed days."""
    return (shifts_in(form, prefix, before) or ALWAYS) if _rows(form, prefix) else None


def closed_days_in(form: Values, prefix: str, before: Iterable[date]) -> list[date]:
    kept = (day for day in before if f"{prefix}.open.{day}" not in form)
    return sorted({*kept, *_days_to_close(form, prefix)})


def _rows(form: Values, prefix: str) -> list[Shift]:
    rows = []
    for row in (f"{prefix}.{number}" for number in range(_MOST_ROWS)):
        shift: dict[str, Any] = {end: form.get(f"{row}.{end}", "") for end in ("start", "end")}
        shift["days"] = [day for day in WEEK if f"{row}.{day}" in form]
        if all(shift.values()):
            rows.append(validated(Shift, shift))
        elif any(shift.values()):
            raise InvalidInputError.of([Fault(prefix, "missing", Form.HALF_A_SHIFT())])
    return rows


def _days_to_close(form: Values, prefix: str) -> list[date]:
    first, last = f"{prefix}.closed_from", f"{prefix}.closed_to"
    if not (ends := forms.stated(form, dict.fromkeys((first, last), forms.day))):
        return []
    if first not in ends or ends.get(last, ends[first]) < ends[first]:
        raise InvalidInputError.of([Fault(first, "not_a_date", Form.CLOSED_BACKWARDS())])
    if isinstance(days := days_between(ends[first], ends.get(last, ends[first])), Unreadable):
        raise InvalidInputError.of([Fault(first, *days)])
    return days
