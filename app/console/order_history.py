"""An order's history as its customer reads it: one line for each thing that happened."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from millpool.domain.plan import Booking
from millpool.messages.history import HistoryEntry

_BOOKINGS = ("booked", "changed", "freed")
_DATES = ("expected_arrival", "due", "latest", "ready", "arrival")


class Difference(NamedTuple):
    name: str
    before: Any
    after: Any
    is_first: bool  # There was none before.


class Move(NamedTuple):
    """Work that a shop gains, or with negative figures loses."""

    supplier: str
    pieces: int
    hours: Decimal


@dataclass
class Line:
    at: datetime
    event: str
    detail: str
    supplier: str | None = None
    causes: list[str] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)


def moves_in(bookings: Iterable[tuple[Booking | None, Booking | None]]) -> list[Move]:
    """From lots as they were and as they become. Those that lose work come first."""
    totals: dict[tuple[str, str], tuple[int, Decimal]] = {}
    for pair in bookings:
        for sign, own in zip((-1, 1), pair, strict=True):
            if own and own.offer and own.work_hours is not None:
                pieces, hours = totals.get((own.supplier, own.offer), (0, Decimal(0)))
                more = pieces + sign * (own.pieces or 0), hours + sign * own.work_hours
                totals[own.supplier, own.offer] = more
    moves = [Move(shop, *own) for (shop, _), own in totals.items() if abs(own[1]) > Decimal("1e-4")]
    # The same pieces may move for several steps, which is said once.
    distinct = {(own.supplier, own.pieces or own.hours): own for own in moves}.values()
    return sorted(distinct, key=lambda move: move.hours > 0)


def lines_of(order_id: str, entries: Sequence[HistoryEntry]) -> list[Line]:
    """The oldest entry comes first, and the newest line.

    What happened to lots and trips is told with the change to the order that came of it.
    """
    lines, bookings = list[Line](), list[HistoryEntry]()
    for entry in entries:
        is_own = entry.subject == order_id and entry.event != "freed"
        is_booking = entry.supplier is not None and entry.event in _BOOKINGS
        is_result = is_own and not is_booking and entry.event in ("booked", "changed", "forecast")
        if bookings and (entry.at != bookings[-1].at or not (is_booking or is_result)):
            lines.append(_explained(_line_of(bookings[-1], with_differences=False), bookings))
            bookings = []
        if is_booking:
            bookings.append(entry)
        elif is_result and not bookings and lines and _is_of(lines[-1], entry):
            lines[-1].differences += _differences(entry)
        elif not (entry.event == "redated" and entry.supplier):  # Each shop has a copy.
            lines.append(_explained(_line_of(entry), bookings))
            bookings = []
    if bookings:
        lines.append(_explained(_line_of(bookings[-1], with_differences=False), bookings))
    return lines[::-1]


def _is_of(line: Line, result: HistoryEntry) -> bool:
    is_told = any(own.name == "expected_arrival" for own in line.differences)
    return (line.at, line.detail) == (result.at, result.detail) and not is_told


def _line_of(entry: HistoryEntry, *, with_differences: bool = True) -> Line:
    if not with_differences:
        return Line(entry.at, entry.event, entry.detail)
    return Line(entry.at, entry.event, entry.detail, entry.supplier, [], [], _differences(entry))


def _explained(line: Line, bookings: Sequence[HistoryEntry]) -> Line:
    line.causes = [d for d in dict.fromkeys(own.detail for own in bookings) if d != line.detail]
    if line.event == "changed":
        states = ((own.before, own.after) for own in bookings)
        line.moves = moves_in(
            ((a and Booking(**a)) or None, (b and Booking(**b)) or None) for a, b in states
        )
    return line


def _differences(entry: HistoryEntry) -> list[Difference]:
    before, after = entry.before or {}, entry.after or {}
    amount = "done_pieces" if after.get("done_pieces") is not None else "done_hours"
    found = (
        Difference(name, _value(name, before), _value(name, after), name not in before)
        for name in (*_DATES, "price", amount)
        if name in after
    )
    return [own for own in found if own.is_first or own.before != own.after]


def _value(name: str, state: dict[str, Any]) -> datetime | Decimal | None:
    if (value := state.get(name)) is None:
        return None
    return datetime.fromisoformat(value) if name in _DATES else Decimal(value)
