"""Marking trips dispatched and delivered, and taking a mark back."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state import edits
from millpool.domain.booked.state.board import Board
from millpool.domain.booked.state.journeys import earliest_journey, keep_booked_times
from millpool.domain.booked.state.records import work_on
from millpool.domain.errors import ConflictError
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.units import as_instant
from millpool.domain.wording import Fact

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
    twin, since = edits.split_trip(board, name, waiting), max(since, board.journeys[name].start)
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
        raise ConflictError(Fact.GOODS_NOT_MADE(trip=name), code="not_made")
    implied = list(_upstream(board, name, forecast.blocked, may_have_come))
    marks: dict[str, dict[str, object]] = {name: {f"{mark}_at": at}}
    for other in (other for other in implied if not other.delivered_at):
        # It says that they came, and not that they came late.
        came = min(at, as_instant(board.done_at(other.id)))
        came = max(came, other.dispatched_at or came)
        marks[other.id] = {"delivered_at": came, "marked_with": name}
    keep_booked_times(board)
    twins = [leave_behind(forecast, own, board.journeys[own].back) for own in marks]
    for own, fields in marks.items():
        left = {"dispatched_at": board.trips[own].dispatched_at or fields.get("delivered_at")}
        board.put_trip(own, board.trips[own].model_copy(update=left | fields))
    return work_on(board, filter(None, twins))


def unmarked(board: Board, name: str, mark: Mark) -> BookedWork:
    """Take back a mark, with those that came of it, unless another mark implies them too."""
    trip = board.trips[name]
    for other in _downstream(board, name):
        if other.left_at is not None:
            raise ConflictError(Fact.GONE_ON(trip=other.id), code="gone_on")
    board.put_trip(name, trip := _without(trip, mark))
    if trip.left_at is None:
        for other in [other for other in board.trips.values() if other.marked_with == name]:
            later = next(
                (x.id for x in _downstream(board, other.id) if x.marked_with is None and x.left_at),
                None,
            )
            kept = other.model_copy(update={"marked_with": later})
            board.put_trip(other.id, kept if later else _without(other, "delivered"))
    return work_on(board, ())


def _without(trip: HeldTrip, mark: Mark) -> HeldTrip:
    """A dispatch that a delivery implied bears the same time, and goes with it."""
    is_unsent = mark == "dispatched" or trip.dispatched_at == trip.delivered_at
    fields = ("delivered_at", "marked_with", "dispatched_at")[: 2 + is_unsent]
    return trip.model_copy(update=dict.fromkeys(fields))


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
