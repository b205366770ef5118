"""Reads a form's text as the values of fields. What cannot be read stays text, which validation
then refuses by the field's name."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from typing import Any

from app.wording import Form
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.units import in_zone
from millpool.sheets.cells.dates import moment_of
from millpool.sheets.grids import Unreadable

Reader = Callable[[str], Any]
Values = Mapping[str, str]

_SEPARATORS = re.compile("[,;\n\uff0c\uff1b\u3001]")


@dataclass(frozen=True)
class Filled:
    """What a form shows in its fields."""

    name: str
    values: Values
    faults: Sequence[Fault] = ()
    is_sent: bool = False

    def fault(self, field: str) -> str | None:
        paths = (field, f"rules.{field}", f"location.{field}")
        return next((fault.message for fault in self.faults if fault.path in paths), None)


def tidy(text: str) -> str:
    """A browser sends every line break as two characters."""
    return text.replace("\r\n", "\n").strip()


def number(text: str) -> int | float | str:
    """For the fields that take no text."""
    try:
        value = float(text)
    except ValueError:
        return text
    return int(text) if text.isdecimal() and len(text) < 30 else value


def names(text: str) -> list[str]:
    return [name.strip() for name in _SEPARATORS.split(text) if name.strip()]


def keeping_names(stored: Sequence[str] | None) -> dict[str, Reader]:
    """A reader of `capabilities` that does not split a stored name at its own commas."""

    def read(text: str) -> list[str]:
        whole = [name for name in stored or () if _SEPARATORS.search(name) and name in text]
        for name in sorted(whole, key=len, reverse=True):
            text = text.replace(name, ",")
        return [*whole, *names(text)]

    return {"capabilities": read} if stored else {}


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise _UnreadableError(Form.NOT_A_DATE()) from None


def moment_in(zone: tzinfo, *, is_end: bool = False) -> Reader:
    """A bare date is its first second or, as an end, its last."""

    def read(text: str) -> datetime:
        try:
            local = day(text) if len(text) <= 10 else datetime.fromisoformat(text)
        except ValueError:
            raise _UnreadableError(Form.NOT_A_DATE()) from None
        if isinstance(moment := moment_of(local, zone, is_end=is_end), Unreadable):
            raise _UnreadableError(moment.cause)
        return moment

    return read


def day_text(moment: datetime | None, zone: tzinfo) -> str:
    return "" if moment is None else in_zone(moment, zone).date().isoformat()


class _UnreadableError(Exception):
    pass


def stated(form: Values, readers: Mapping[str, Reader]) -> dict[str, Any]:
    """The fields that are filled in."""
    found, faults = dict[str, Any](), list[Fault]()
    for name, read in readers.items():
        try:
            found |= {name: read(text)} if (text := tidy(form.get(name, ""))) else {}
        except _UnreadableError as error:
            faults.append(Fault(name, "not_a_date", error.args[0]))
    if faults:
        raise InvalidInputError.of(faults)
    return found


def changed(
    form: Values, shown: Values, readers: Mapping[str, Reader], blanks: Mapping[str, Any] = {}
) -> dict[str, Any]:
    """The fields that differ from what was shown, so that the rest keep all their detail.

    One that is emptied is null, or has its value in `blanks`.
    """
    edited = {
        name: read
        for name, read in readers.items()
        if name in form and tidy(form[name]) != tidy(shown.get(name, ""))
    }
    return {name: blanks.get(name) for name in edited} | stated(form, edited)
