"""Marking trips dispatched and delivered, and taking a mark back."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from millpool.domain.booked import cutting
from millpool.domain.booked.board import Board
from millpool.domain.booked.forecast import Forecast
from millpool.domain.booked.records import BookedWork, HeldLot, HeldTrip
from millpool.domain.booked.travelling import earliest_journey, keep_booked_times
from millpool.domain.booked.writing import work_on
from millpool.domain.errors import ConflictError

Mark = Literal["dispatched", "delivered"]
Status = Literal["booked", "dispatched", "delivered"]


def status_of(trip: HeldTrip) -> Status:
    return "delivered" if trip.delivered_at else "dispatched" if trip.dispatched_at else "booked"


class Stay(NamedTuple):
    """The transfers on which a lot's goods come to its shop and leave it, where there are any."""

    inbound_transfer: str | None
    outbound_transfer: str | None


def stay_of(board: Board, lot: HeldLot) -> Stay:
    """Successive steps at one shop share a stay."""
    return Stay(_inbound(board, lot), _outbound(board, lot))


def _inbound(board: Board, lot: HeldLot) -> str | None:
    if forwardings := board.forwardings(lot.id):
        return forwardings[-1].id
    earlier = board.stage(lot, -1)
    if trips := [board.trips[other.transfer] for other in earlier if other.transfer]:
        return max(trips, key=lambda trip: trip.arrival).id
    return _inbound(board, earlier[0]) if earlier else None


def _outbound(board: Board, lot: HeldLot) -> str | None:
    following = board.stage(lot, 1)
    if lot.transfer or not following:
        return lot.transfer
    here = next((other for other in following if not board.forwardings(other.id)), None)
    return _outbound(board, here) if here else board.forwardings(following[0].id)[0].id


def leave_behind(forecast: Forecast, name: str, since: int) -> str | None:
    """A trip that goes takes no lot that waits for a machine. Those get a later trip, its twin."""
    board = forecast.board
    waiting = [lot for lot in board.cargo(name) if lot.id in forecast.blocked]
    if not waiting or name in forecast.blocked:
        return None
    twin, since = cutting.split_trip(board, name, waiting), max(since, board.journeys[name].start)
    board.put_journey(twin, earliest_journey(board, board.trips[twin], since))
    forecast.blocked.add(twin)
    return twin


def marked(
    forecast: Forecast,
    name: str,
    mark: Mark,
    at: datetime,
    may_have_come: Callable[[HeldTrip], bool],
) -> BookedWork:
    """Goods that leave a shop have come there, so the transfers that brought them are delivered."""
    board = forecast.board
    if name in forecast.blocked:
        raise ConflictError(
            f"The goods for {name!r} are not made: some of their work has no machine. "
            "Replan, or close the order short, or take back what was said of that work.",
            code="not_made",
        )
    marks, twins = {name: mark}, []
    for other in _upstream(board, name, forecast.blocked, may_have_come):
        if not other.delivered_at:
            marks[other.id] = "delivered"
    keep_booked_times(board)
    for own, own_mark in marks.items():
        twins.append(leave_behind(forecast, own, board.journeys[own].back))
        trip = board.trips[own]
        times = {"dispatched_at": trip.dispatched_at or at, f"{own_mark}_at": at}
        board.put_trip(own, trip.model_copy(update=times))
    return work_on(board, filter(None, twins))


def unmarked(board: Board, name: str, mark: Mark) -> BookedWork:
    """Take back a mark, with those that came of it: they bear the same time."""
    trip = board.trips[name]
    for other in _downstream(board, name):
        if other.left_at is not None:
            raise ConflictError(
                f"Its goods have gone on since, with {other.id!r}. Take back that mark first.",
                code="gone_on",
            )
    times = {trip.delivered_at, trip.dispatched_at if mark == "dispatched" else None} - {None}
    is_unsent = mark == "dispatched" or trip.dispatched_at == trip.delivered_at
    for own in (trip, *(_upstream(board, name, set(), lambda _: True) if is_unsent else ())):
        fields = ("dispatched_at", "delivered_at")
        cleared = {field: None for field in fields if getattr(own, field) in times}
        if own is trip or own.delivered_at in times:
            board.put_trip(own.id, own.model_copy(update=cleared))
    return work_on(board, ())


def _upstream(
    board: Board, name: str, blocked: set[str], passes: Callable[[HeldTrip], bool]
) -> Iterator[HeldTrip]:
    def step(own: str) -> list[str]:
        before = (other for other in board.before(own) if other not in blocked)
        return [other for other in before if other in board.lots or passes(board.trips[other])]

    return _trips_reached(board, name, step)


def _downstream(board: Board, name: str) -> Iterator[HeldTrip]:
    return _trips_reached(board, name, board.after)


def _trips_reached(board: Board, name: str, step: Callable[[str], list[str]]) -> Iterator[HeldTrip]:
    seen, queue = {name}, [name]
    while queue:
        for other in step(queue.pop()):
            if other not in seen:
                seen.add(other)
                queue.append(other)
                if other in board.trips:
                    yield board.trips[other]
