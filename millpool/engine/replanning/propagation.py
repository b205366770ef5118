"""Follows a move of booked work through all that waits for it."""

from collections.abc import Iterable, Mapping
from heapq import heappop, heappush

from millpool.domain.booked.state import edits
from millpool.domain.booked.state.journeys import earliest_journey
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.rules.transport import Journey
from millpool.domain.units import to_ticks
from millpool.engine.replanning.planner import Planner

# Of one lot or trip, in one move. Work that keeps pushing itself on has no place to settle.
_MOST_VISITS = 50


class Ripple:
    """Puts lifted work back as early as it may go, and after it all that it has pushed on.

    The `own` order goes first. It may take the place of work that yields (`jumps`), and leave a
    shared trip that would have to wait for it (`alone`). Nothing starts before its booked time,
    unless it has another in `not_before`.
    """

    def __init__(
        self,
        planner: Planner,
        own: str | None = None,
        *,
        jumps: bool = False,
        not_before: Mapping[str, int] = {},
        alone: bool = False,
    ) -> None:
        self._planner, self._board = planner, planner.board
        self._own, self._jumps, self._not_before, self._alone = own, jumps, not_before, alone
        self._queue: list[tuple[tuple[bool, int], str]] = []
        self._visits: dict[str, int] = {}

    def settle(self, names: Iterable[str]) -> bool:
        """False where some of it finds no place. The caller then gives up its trial."""
        board = self._board
        for name in names:
            self._lift(name)
        while self._queue:
            board.market.deadline.check()
            name = heappop(self._queue)[1]
            if name not in board.lots and name not in board.trips:
                continue
            if board.place_of(name) is not None or not self._is_due(name):
                continue
            self._visits[name] = self._visits.get(name, 0) + 1
            if self._visits[name] > _MOST_VISITS or not self._place(name):
                return False
            if not all(map(self._follow, board.after(name))):
                return False
        return True

    def _lift(self, name: str) -> None:
        for lifted in self._planner.lift(name):
            self._enqueue(lifted)

    def _enqueue(self, name: str) -> None:
        """Other orders' work keeps its booked turn."""
        is_other = self._own not in self._board.orders_of(name)
        heappush(self._queue, ((is_other, self._planner.booked_start(name)), name))

    def _is_due(self, name: str) -> bool:
        """Otherwise it is queued again, when what it waits for has its place."""
        return all(self._board.place_of(other) for other in self._board.before(name))

    def _waits_for(self, name: str) -> list[str]:
        """Goods of an order with stranded work hold up no other order's truck."""
        board, planner, before = self._board, self._planner, self._board.before(name)
        if name in board.lots or planner.forecast.blocked.isdisjoint(before):
            return before
        return [
            other
            for other in before
            if other not in planner.forecast.blocked
            or any(o == self._own or planner.arrivals[o] for o in board.orders_of(other))
        ]

    def _follow(self, name: str) -> bool:
        board, place = self._board, self._board.place_of(name)
        if place is None:
            self._enqueue(name)
        elif self._is_due(name) and board.ready_at(name, self._waits_for(name)) > place.start:
            if name in self._planner.begun:
                return False
            if self._alone and isinstance(place, Journey) and (own := self._own_cargo(name)):
                self._enqueue(edits.split_trip(board, name, own))
            else:
                self._lift(name)
        return True

    def _own_cargo(self, trip: str) -> list[HeldLot]:
        """The own order's lots that a shared trip would have to wait for."""
        board, leaves = self._board, self._board.journeys[trip].start
        cargo = board.cargo(trip)
        slow = [lot for lot in cargo if lot.order == self._own and board.done_at(lot.id) > leaves]
        return slow if len(slow) < len(cargo) else []

    def _place(self, name: str) -> bool:
        planner, board = self._planner, self._board
        earliest = (
            self._not_before[name] if name in self._not_before else planner.booked_start(name)
        )
        since = max(planner.start, earliest, board.ready_at(name, self._waits_for(name)))
        if name in board.trips:
            board.put_journey(name, earliest_journey(board, board.trips[name], since))
            return True
        lot = board.lots[name]
        since = max(since, to_ticks(lot.progress_at)) if lot.progress_at else since
        jumps = self._jumps and lot.order == self._own and not lot.is_service
        if (slot := planner.earliest_slot(lot, since, self._yields if jumps else None)) is None:
            return False
        for hold in board.machines[lot.offer].within(*slot.holds[0]) if jumps else ():
            self._lift(hold.holder)
        board.put_slot(name, slot)
        return True

    def _yields(self, name: str) -> bool:
        return self._planner.may_yield(name) and self._board.lots[name].order != self._own
