"""The first records of an import, as they will be stored."""

from collections.abc import Iterator
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any, NamedTuple

from millpool.domain.model.calendars import Shifts, Window
from millpool.domain.model.orders import Step
from millpool.domain.model.records import Location
from millpool.domain.model.values import Value
from millpool.domain.units import in_zone
from millpool.messages.imports import ProblemLists
from millpool.sheets.cells.shifts import shifts_text
from millpool.sheets.columns import LISTS, OWNERS
from millpool.sheets.faults import some
from millpool.sheets.parties import Directory

_RECORDS_SHOWN = 25
_FIRST = ("id", "reference", "name", "supplier", "customer", "part", "quantity", "steps")


class Preview(NamedTuple):
    """The first records of one kind that an import would store."""

    kind: str
    count_in_all: int
    fields: list[str]
    rows: list[list[str]]


def previews(batch: ProblemLists, parties: Directory) -> Iterator[Preview]:
    for kind in LISTS:
        if records := getattr(batch, kind):
            shown = [_cells(kind, record, parties) for record in records[:_RECORDS_SHOWN]]
            names = dict.fromkeys([*_FIRST, *shown[0]])
            fields = [name for name in names if any(cells.get(name) for cells in shown)]
            yield Preview(kind, len(records), fields, [[c[f] for f in fields] for c in shown])


def _cells(kind: str, record: Value, parties: Directory) -> dict[str, str]:
    """Times are in the zone of the record's owner, as its sheet has them."""
    role = OWNERS.get(kind, "")
    zone = parties.zone_of(role, getattr(record, role, None))
    stated = record.model_fields_set | {"hours"}
    hidden = {"resource_type"} if getattr(record, "steps", None) else set()
    return {name: _text(value, zone) if name in stated - hidden else "" for name, value in record}


def _text(value: Any, zone: tzinfo) -> str:
    match value:
        case None | False:
            return ""
        case datetime():
            return f"{in_zone(value, zone):%Y-%m-%d %H:%M %Z}"
        case Decimal():
            return f"{round(value, 6).normalize():f}"
        case Shifts():
            closed = some(map(str, value.closed))
            return shifts_text(value) + (f"\nClosed {closed}" if closed else "")
        case Window():
            ends = (("from", value.start), ("to", value.end))
            return " ".join(f"{word} {_text(t, zone)}" for word, t in ends if 1970 < t.year < 9999)
        case Location():
            return f"{value.lat}, {value.lon}"
        case Step():
            return _step(value, zone)
        case tuple():
            return "\n".join(_text(item, zone) for item in value[:50])
    return "yes" if value is True else str(value)[:200]


def _step(step: Step, zone: tzinfo) -> str:
    terms = (
        (step.minutes_per_piece, "{} min each"),
        (step.hours, "{} h"),
        (step.setup_hours, "set-up {} h"),
        (step.wait_hours, "wait {} h"),
        (", ".join(step.requires), "needs {}"),
        (step.notes, "{}"),
    )
    said = (form.format(_text(value, zone)) for value, form in terms if value)
    return f"{step.resource_type}: {', '.join(said)}".removesuffix(": ")
