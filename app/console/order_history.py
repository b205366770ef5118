"""An order's history as its customer reads it: one line for each thing that happened."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from app.services.pool.lookups.history import Edit
from app.wording import Event
from millpool.domain.model.plan import Booking
from millpool.messages.history import HistoryEntry
from millpool.messages.records import StoredOrder

_BOOKINGS = ("booked", "changed", "freed")
_EDITS = {"changed": Event.EDITED(), "cancelled": Event.CANCELLED()}
_DATES = ("expected_arrival", "due", "latest", "earliest", "ready", "arrival")


class Difference(NamedTuple):
    """A figure or a date of an order, as it was and as it became."""

    name: str
    before: Any
    after: Any
    is_first: bool  # There was none before.


class Move(NamedTuple):
    """Work that a shop gains, or with negative figures loses."""

    step: int
    supplier: str
    pieces: int
    hours: Decimal


@dataclass
class Line:
    """One thing that happened to an order, with its causes and effects."""

    at: datetime
    event: str
    detail: str
    supplier: str | None = None
    causes: list[str] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    is_of_freight: bool = False  # Its price changed, and none of its lots or trips.


def moves_in(bookings: Iterable[tuple[int, Booking | None, Booking | None]]) -> list[Move]:
    """From lots' steps, as they were and as they become. In a step, those that lose come first."""
    totals: dict[tuple[int, str, str], tuple[int, Decimal]] = {}
    for step, *pair in bookings:
        for sign, own in zip((-1, 1), pair, strict=True):
            if own and own.offer and own.work_hours is not None:
                pieces, hours = totals.get(key := (step, own.supplier, own.offer), (0, Decimal(0)))
                totals[key] = pieces + sign * (own.pieces or 0), hours + sign * own.work_hours
    moves = (Move(step, shop, *own) for (step, shop, _), own in totals.items())
    found = (move for move in moves if abs(move.hours) > Decimal("1e-4"))
    return sorted(found, key=lambda move: (move.step, move.hours > 0))


def story_of(
    order: StoredOrder,
    entries: Sequence[HistoryEntry],
    edits: Sequence[Edit],
    steps: Mapping[str, int],
) -> list[Line]:
    """The newest line first. An edit that reached booked work has its entries already."""
    lines = _lines_of(order.id, entries, steps)
    for line in lines:
        if line.at == order.closed_at and line.event == "changed":  # It is no shop's doing.
            line.detail, line.causes, line.moves = Event.CLOSED(), [], []
    told = {line.at for line in lines if line.event in ("redated", "freed")}
    lines += [
        Line(at, action, _EDITS[action], differences=_differences(before, after))
        for at, action, before, after in edits
        if at not in told
    ]
    return sorted(lines, key=lambda line: line.at)[::-1]


def _lines_of(
    order_id: str, entries: Sequence[HistoryEntry], steps: Mapping[str, int]
) -> list[Line]:
    """What happened to lots and trips is told with the change to the order that came of it."""
    lines, bookings = list[Line](), list[HistoryEntry]()
    for entry in entries:
        is_own = entry.subject == order_id and entry.event != "freed"
        is_booking = entry.supplier is not None and entry.event in _BOOKINGS
        is_result = is_own and not is_booking and entry.event in ("booked", "changed", "forecast")
        if bookings and (entry.at != bookings[-1].at or not (is_booking or is_result)):
            lines.append(_explained(_bare_line(bookings[-1]), bookings, steps))
            bookings = []
        if is_booking:
            bookings.append(entry)
        elif is_result and not bookings and lines and _is_of(lines[-1], entry):
            lines[-1].differences += _differences(entry.before or {}, entry.after or {})
        elif not (entry.event == "redated" and entry.supplier):  # Each shop has a copy.
            lines.append(_explained(_line_of(entry), bookings, steps))
            bookings = []
    if bookings:
        lines.append(_explained(_bare_line(bookings[-1]), bookings, steps))
    return lines


def _is_of(line: Line, result: HistoryEntry) -> bool:
    is_told = any(own.name == "expected_arrival" for own in line.differences)
    return (line.at, line.detail) == (result.at, result.detail) and not is_told


def _bare_line(entry: HistoryEntry) -> Line:
    return Line(entry.at, entry.event, entry.detail)


def _line_of(entry: HistoryEntry) -> Line:
    differences = _differences(entry.before or {}, entry.after or {})
    return Line(entry.at, entry.event, entry.detail, entry.supplier, differences=differences)


def _explained(line: Line, bookings: Sequence[HistoryEntry], steps: Mapping[str, int]) -> Line:
    line.causes = [d for d in dict.fromkeys(own.detail for own in bookings) if d != line.detail]
    if line.event == "changed":
        line.is_of_freight = not bookings
        line.moves = moves_in(
            (steps.get(own.subject, 0), _booking(own.before), _booking(own.after))
            for own in bookings
        )
    return line


def _booking(state: dict[str, Any] | None) -> Booking | None:
    return Booking(**state) if state else None


def _differences(before: dict[str, Any], after: dict[str, Any]) -> list[Difference]:
    amount = "done_pieces" if after.get("done_pieces") is not None else "done_hours"
    found = (
        Difference(name, _value(name, before), _value(name, after), name not in before)
        for name in (*_DATES, "price", "quantity", "hours", amount)
        if name in after
    )
    return [own for own in found if own.is_first or own.before != own.after]


def _value(name: str, state: dict[str, Any]) -> datetime | Decimal | None:
    if (value := state.get(name)) is None:
        return None
    return datetime.fromisoformat(value) if name in _DATES else Decimal(value)
