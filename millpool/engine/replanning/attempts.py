"""One attempt to make a late order sooner, and how two attempts compare."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cmp_to_key, partial
from typing import NamedTuple

from millpool.domain.booked.changing.standing import compared, lateness
from millpool.domain.booked.state import edits
from millpool.domain.booked.state.board import Trial
from millpool.domain.booked.state.journeys import earliest_arrival
from millpool.domain.booked.state.records import price_of
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.units import to_ticks
from millpool.engine.replanning.candidate_machines import Option
from millpool.engine.replanning.carrier_choice import CarrierChoice
from millpool.engine.replanning.lot_moves import Move
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.propagation import Ripple

Moves = Mapping[str, Option]  # By lot.


class Means(NamedTuple):
    """What an order may do to be sooner; see `Ripple`."""

    early: bool = False
    jumps: bool = False
    alone: bool = False
    hires: bool = False  # It may pay for a faster way. Moved work always may.


class Rearranged(NamedTuple):
    """The lots that an attempt has timed again, and the trips that its moves have added."""

    lots: list[HeldLot]
    sent: list[str]


@dataclass(frozen=True)
class Outcome:
    """What one attempt would do to arrivals and to the order's price."""

    moves: Moves
    means: Means
    arrivals: dict[str, int | None]  # Of the orders that it touches.
    lots_moved: int
    cost: Decimal
    trips_added: int


class Attempts:
    """Tries moves on the board, and ranks their outcomes."""

    def __init__(self, planner: Planner) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market

    def tried(self, order: str, moves: Moves, means: Means) -> Outcome | None:
        with self._board.trial() as trial:
            return self.apply(order, moves, means, trial)

    def apply(self, order: str, moves: Moves, means: Means, trial: Trial) -> Outcome | None:
        planner, board, trips = self._planner, self._board, len(self._board.trips)
        if (work := self.rearrange(order, moves, means)) is None:
            return None
        if (moves or means.hires) and not self._choose_carriers(order, work, means):
            return None
        if not planner.keeps_the_freeze(trial):
            return None
        touched = planner.orders_in(trial.touched())
        arrivals = {other: planner.arrival(other) for other in (order, *touched)}
        if arrivals[order] is None:
            return None
        moved, cost = planner.lots_moved(order), price_of(board.lots_of(order))
        return Outcome(moves, means, arrivals, moved, cost, len(board.trips) - trips)

    def rearrange(self, order: str, moves: Moves, means: Means) -> Rearranged | None:
        planner, board, loose, sent = self._planner, self._board, list[str](), list[str]()
        batches = {lot.batch_key for lot in self.late_lots(order)}
        for name, option in moves.items():
            if not (move := Move(planner, board.lots[name], option)).make():
                return None
            loose, sent = loose + move.loose, sent + move.sent
        lots = [
            x for x in board.lots_of(order) if x.batch_key in batches or x.id not in board.slots
        ]
        if means.alone:
            loose += self._leave_slow_cargo(lots)
        return Rearranged(lots, sent) if self._settle(order, lots, means, loose) else None

    def _choose_carriers(self, order: str, work: Rearranged, means: Means) -> bool:
        planner, board = self._planner, self._board
        if not self._market.networks or planner.arrival(order) is None:
            return True
        names = planner.work_of(board.lots[lot.id] for lot in work.lots)
        trips = sorted((name for name in names if name in board.trips), key=board.done_at)
        choice = CarrierChoice(planner, order, partial(self._settle, order, work.lots, means))
        return choice.choose(trips, work.sent)

    def _settle(
        self, order: str, own_lots: Iterable[HeldLot], means: Means, loose: Sequence[str]
    ) -> bool:
        planner, board = self._planner, self._board
        lots = (board.lots[lot.id] for lot in own_lots)
        work = planner.work_of(lot for lot in lots if not planner.is_stranded(lot))
        work = [name for name in work if not (name in board.lots and self._is_made(name))]
        there = (name for name in loose if name in board.lots or name in board.trips)
        early = (name for name in work if means.early and not self._waits_for_forwarding(name))
        own = [n for n in work if not means.alone or board.orders_of(n) == [order] or n in loose]
        ripple = Ripple(
            planner, order, jumps=means.jumps, not_before=dict.fromkeys(early, 0), alone=means.alone
        )
        return ripple.settle([*own, *there])

    def _waits_for_forwarding(self, name: str) -> bool:
        """Its record then says when its goods can be there."""
        if name in self._board.lots:
            return name not in self._planner.booked
        return self._board.trips[name].forwards is not None

    def _is_made(self, name: str) -> bool:
        return 0 < self._board.lots[name].size == self._board.lots[name].done

    def _leave_slow_cargo(self, lots: list[HeldLot]) -> list[str]:
        """Other orders' lots that hold up a trip stay behind on its twin, at the same time."""
        planner, board, freed = self._planner, self._board, list[str]()
        for lot in lots:
            ride = board.ride(lot)
            if ride not in board.journeys or ride in planner.begun or board.trips[ride].delayed_to:
                continue
            slot = board.slots.get(lot.id)
            ready = max(planner.start, board.done_at(lot.id) if slot else 0)
            others = [x for x in board.cargo(ride) if x.order != lot.order]
            slow = [x for x in others if x.id in board.slots and self._may_go_at(x) > ready]
            if slow:
                journey = board.journeys[ride]
                board.lift(ride)
                twin = edits.split_trip(board, ride, slow)
                # A booked trip outlasts a change to a dock or a fleet, but its twin is a new one.
                if board.mode_of(board.trips[twin], journey.start).allows(journey):
                    board.put_journey(twin, journey)
                else:
                    freed.append(twin)
            if slow or all(board.done_at(x.id) < board.journeys[ride].start for x in others):
                freed.append(ride)
        return freed

    def _may_go_at(self, lot: HeldLot) -> int:
        """Roughly: a delivery also waits for its order's `earliest`."""
        earliest = 0 if lot.transfer else earliest_arrival(self._board, [lot.order])
        return max(earliest, self._board.done_at(lot.id))

    def late_lots(self, order: str) -> list[HeldLot]:
        """Those of its batches that are late, or have no machine."""
        planner, board, due = self._planner, self._board, to_ticks(self._market.orders[order].due)
        return [
            lot
            for batch in grouped(board.lots_of(order), lambda lot: lot.batch_key).values()
            if any(
                planner.is_stranded(x)
                or (not board.stage(x, 1) and board.done_at(x.delivery) > due)
                for x in batch
            )
            for lot in batch
        ]

    def is_settled(self, order: str, outcome: Outcome) -> bool:
        """On time, and at no other order's cost."""
        market, was = self._market, self._planner.arrivals
        return not lateness(market, order, outcome.arrivals[order]) and all(
            lateness(market, other, arrival) <= lateness(market, other, was[other])
            for other, arrival in outcome.arrivals.items()
        )

    def first(self, outcomes: Iterable[Outcome]) -> Outcome | None:
        return min(outcomes, key=cmp_to_key(self._compared), default=None)

    def _compared(self, one: Outcome, two: Outcome) -> int:
        """The objective: days late, lots that change machine, cost; then the hours late."""
        orders, was = {**one.arrivals, **two.arrivals}, self._planner.arrivals
        first, second = ({o: own.arrivals.get(o, was[o]) for o in orders} for own in (one, two))
        rest = [
            (own.lots_moved, own.cost, own.trips_added, self.hours_late(arrivals))
            for own, arrivals in ((one, first), (two, second))
        ]
        return compared(self._market, orders, first, second) or (rest[0] > rest[1]) - (
            rest[0] < rest[1]
        )

    def hours_late(self, arrivals: Mapping[str, int | None]) -> int:
        dues = (to_ticks(self._market.orders[order].due) for order in arrivals)
        return sum(max(0, (at or 0) - due) for at, due in zip(arrivals.values(), dues, strict=True))
