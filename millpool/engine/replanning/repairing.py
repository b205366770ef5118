"""Makes booked orders less late, by the least means: in time, then by truck, then by machine."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cmp_to_key
from typing import NamedTuple

from millpool.domain.booked import cutting
from millpool.domain.booked.board import Trial
from millpool.domain.booked.records import HeldLot
from millpool.domain.booked.standing import compared, lateness
from millpool.domain.booked.writing import price_of
from millpool.domain.market import NO_PRIORITY
from millpool.domain.plan import Why
from millpool.domain.summaries import grouped
from millpool.domain.units import END_OF_TIME, to_ticks
from millpool.engine.replanning.justifying import shift_left
from millpool.engine.replanning.moving import Move
from millpool.engine.replanning.options import Option, Options
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.ripples import Ripple

Moves = Mapping[str, Option]  # By lot.

_MOST_ROUNDS, _MOST_VICTIMS_MENDED = 20, 3


class Means(NamedTuple):
    """What an order may do to be sooner; see `Ripple`."""

    early: bool = False
    jumps: bool = False
    alone: bool = False


# From the least disturbance to the most.
_IN_TIME = (Means(), Means(early=True), Means(early=True, jumps=True))
_BY_TRUCK = (Means(alone=True), Means(True, False, True), Means(True, True, True))
_WITH_A_MOVE = (Means(), Means(True, False, True), Means(True, True, True))


@dataclass(frozen=True)
class Outcome:
    moves: Moves
    means: Means
    arrivals: dict[str, int | None]  # Of the orders that it touches.
    lots_moved: int
    cost: Decimal
    trips_added: int


class Repair:
    def __init__(self, planner: Planner) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market
        self._options = Options(planner)

    def run(self) -> None:
        """Every move that it keeps is whole, so a deadline may end it anywhere."""
        planner = self._planner
        self._tidy()
        for round_number in range(_MOST_ROUNDS):
            late = sorted(filter(self._is_late, planner.arrivals), key=self._rank)
            mended = [self._mend(order, is_thorough=round_number > 0) for order in late]
            if any(mended):
                self._tidy()
            elif round_number or not late:
                return

    def _tidy(self) -> None:
        """Work that was pushed takes back what room there is, up to its booked time."""
        planner, board = self._planner, self._board
        names = [
            name
            for name in (*board.lots, *board.trips)
            if name not in planner.begun
            and name not in planner.forecast.blocked
            and (place := board.place_of(name))
            and place.start > planner.booked_start(name)
        ]
        try:
            shift_left(planner, names)
        finally:
            planner.arrivals |= {o: planner.arrival(o) for o in planner.orders_in(names)}

    def _rank(self, order: str) -> tuple[int, int]:
        terms = self._market.orders[order]
        return terms.priority or NO_PRIORITY, to_ticks(terms.due)

    def _is_late(self, order: str) -> bool:
        return lateness(self._market, order, self._planner.arrivals[order]) > 0

    def _mend(self, order: str, *, is_thorough: bool) -> bool:
        """Only a thorough round shares work out, or moves other orders' work out of the way."""
        if not self._is_late(order):
            return False
        best = self._best(order, is_thorough)
        if best is not None:
            with self._board.trial() as trial:
                if outcome := self._apply(order, best.moves, best.means, trial):
                    self._keep(order, outcome, trial)
        is_freed = is_thorough and self._is_late(order) and self._clear_the_way(order)
        return best is not None or is_freed

    def _best(self, order: str, is_thorough: bool) -> Outcome | None:
        outcomes: list[Outcome] = []
        for means in (*_IN_TIME, *_BY_TRUCK) if self._planner.arrivals[order] else ():
            outcomes += filter(None, [self._tried(order, {}, means)])
            if outcomes and self._is_settled(order, outcomes[-1]):
                return outcomes[-1]
        for means in _WITH_A_MOVE:
            outcomes += self._moves(order, means, is_thorough)
            if any(self._is_settled(order, outcome) for outcome in outcomes):
                break
        return self._first(outcome for outcome in outcomes if self._is_worth_it(order, outcome))

    def _is_settled(self, order: str, outcome: Outcome) -> bool:
        """On time, and at no other order's cost."""
        days, was = self._market, self._planner.arrivals
        return not lateness(days, order, outcome.arrivals[order]) and all(
            lateness(days, other, arrival) <= lateness(days, other, was[other])
            for other, arrival in outcome.arrivals.items()
        )

    def _is_worth_it(self, order: str, outcome: Outcome) -> bool:
        """Hours alone are worth no other machine or truck, and only to an order that was pushed."""
        was = self._planner.arrivals
        if days := compared(self._market, outcome.arrivals, outcome.arrivals, was):
            return days < 0
        booked = max(self._board.trips[x.delivery].arrival for x in self._last_lots(order))
        is_pushed = (was[order] or 0) > to_ticks(booked)
        is_free = not (outcome.moves or outcome.trips_added)
        is_sooner = self._hours_late(outcome.arrivals) < self._hours_late(
            {other: was[other] for other in outcome.arrivals}
        )
        return is_pushed and is_free and is_sooner

    def _last_lots(self, order: str) -> list[HeldLot]:
        return [lot for lot in self._board.lots_of(order) if not self._board.stage(lot, 1)]

    def _hours_late(self, arrivals: Mapping[str, int | None]) -> int:
        dues = (to_ticks(self._market.orders[order].due) for order in arrivals)
        return sum(max(0, (at or 0) - due) for at, due in zip(arrivals.values(), dues, strict=True))

    def _first(self, outcomes: Iterable[Outcome]) -> Outcome | None:
        return min(outcomes, key=cmp_to_key(self._compared), default=None)

    def _compared(self, one: Outcome, two: Outcome) -> int:
        """The objective: days late, lots that change machine, cost; then the hours late."""
        orders, was = {**one.arrivals, **two.arrivals}, self._planner.arrivals
        first, second = ({o: own.arrivals.get(o, was[o]) for o in orders} for own in (one, two))
        rest = [
            (own.lots_moved, own.cost, own.trips_added, self._hours_late(arrivals))
            for own, arrivals in ((one, first), (two, second))
        ]
        return compared(self._market, orders, first, second) or (rest[0] > rest[1]) - (
            rest[0] < rest[1]
        )

    def _late_lots(self, order: str) -> list[HeldLot]:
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

    def _moves(self, order: str, means: Means, is_thorough: bool) -> list[Outcome]:
        """Each lot alone; failing that, step by step the soonest, less all that is not needed."""
        planner, options = self._planner, self._options
        lots = [lot for lot in self._late_lots(order) if options.rest_of(lot)]
        late = (planner.arrivals[order] or 0) - to_ticks(self._market.orders[order].due)
        choices = {lot.id: options.whole(lot, late, jumps=means.jumps) for lot in lots}
        stranded = [lot.id for lot in lots if planner.is_stranded(lot)]
        alone = stranded if len(stranded) == 1 else [] if stranded else list(choices)
        tries = (self._tried(order, {n: option}, means) for n in alone for option in choices[n])
        found = list(filter(None, tries))
        if any(self._is_settled(order, outcome) for outcome in found):
            return found
        for shares in (False, True) if is_thorough or stranded else (False,):
            moves = self._soonest(order, [lot.id for lot in lots], means, shares)
            if moves and (outcome := self._tried(order, moves, means)):
                found.append(self._pared(order, outcome, choices))
                if self._is_settled(order, found[-1]):
                    break
        return found

    def _soonest(self, order: str, names: list[str], means: Means, shares: bool) -> Moves:
        planner, board, moves = self._planner, self._board, dict[str, Option]()
        with board.trial():
            for name in names:
                lot = board.lots[name]
                choices = self._options.whole(lot, END_OF_TIME, jumps=means.jumps)
                choices += self._options.shared(lot, jumps=means.jumps) if shares else []
                best = END_OF_TIME if planner.is_stranded(lot) else self._stage_done(lot)
                for option in choices:
                    with board.trial():
                        is_made = self._rearrange(order, {name: option}, means)
                        if is_made and (done := self._stage_done(lot)) < best:
                            best, moves[name] = done, option
                if name in moves:
                    self._rearrange(order, {name: moves[name]}, means)
        return moves

    def _stage_done(self, lot: HeldLot) -> int:
        """When all that was this lot is where it goes next."""
        board, origin = self._board, self._planner.origin
        own = (x for x in board.lots_of(lot.order) if origin(x) == origin(lot))
        return max(board.done_at(board.ride(x) or x.id) for x in own)

    def _pared(self, order: str, best: Outcome, choices: Mapping[str, list[Option]]) -> Outcome:
        for name in list(best.moves):
            others = {other: option for other, option in best.moves.items() if other != name}
            variants = [others, *({**best.moves, name: option} for option in choices[name])]
            tries = (self._tried(order, moves, best.means) for moves in variants if moves)
            best = self._first([best, *filter(None, tries)]) or best
        return best

    def _clear_the_way(self, order: str) -> bool:
        """Take the place of other orders, and mend those that this makes late."""
        planner, was, why = self._planner, dict(self._planner.arrivals), dict(self._planner.why)
        with self._board.trial() as trial:
            try:
                outcome = was[order] and self._apply(order, {}, _BY_TRUCK[-1], trial)
                if not outcome or compared(self._market, [order], outcome.arrivals, was) >= 0:
                    return False
                victims = [
                    other
                    for other in outcome.arrivals
                    if compared(self._market, [other], outcome.arrivals, was) > 0
                ]
                if len(victims) > _MOST_VICTIMS_MENDED:
                    return False
                self._note(order, outcome, trial)
                for victim in victims:
                    self._mend(victim, is_thorough=False)
                touched = planner.orders_in(trial.touched())
                trial.is_kept = compared(self._market, touched, planner.arrivals, was) < 0
            finally:
                if not trial.is_kept:
                    planner.arrivals, planner.why = was, why
            return trial.is_kept

    def _tried(self, order: str, moves: Moves, means: Means) -> Outcome | None:
        with self._board.trial() as trial:
            return self._apply(order, moves, means, trial)

    def _apply(self, order: str, moves: Moves, means: Means, trial: Trial) -> Outcome | None:
        planner, board, trips = self._planner, self._board, len(self._board.trips)
        if not (self._rearrange(order, moves, means) and planner.keeps_the_freeze(trial)):
            return None
        touched = planner.orders_in(trial.touched())
        arrivals = {other: planner.arrival(other) for other in (order, *touched)}
        if arrivals[order] is None:
            return None
        moved, cost = planner.lots_moved(order), price_of(board.lots_of(order))
        return Outcome(moves, means, arrivals, moved, cost, len(board.trips) - trips)

    def _rearrange(self, order: str, moves: Moves, means: Means) -> bool:
        planner, board, loose = self._planner, self._board, list[str]()
        batches = {lot.batch_key for lot in self._late_lots(order)}
        for name, option in moves.items():
            if not (move := Move(planner, board.lots[name], option)).make():
                return False
            loose += move.loose
        lots = [
            x for x in board.lots_of(order) if x.batch_key in batches or x.id not in board.slots
        ]
        if means.alone:
            loose += self._leave_slow_cargo(lots)
        work = planner.work_of(lot for lot in lots if not planner.is_stranded(lot))
        work = [name for name in work if not (name in board.lots and self._is_made(name))]
        there = (name for name in loose if name in board.lots or name in board.trips)
        early = set(work) if means.early else ()
        own = [n for n in work if not means.alone or board.orders_of(n) == [order] or n in loose]
        ripple = Ripple(planner, order, jumps=means.jumps, early=early, alone=means.alone)
        return ripple.settle([*own, *there])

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
            slow = [x for x in others if x.id in board.slots and board.done_at(x.id) > ready]
            if slow:
                journey = board.journeys[ride]
                board.lift(ride)
                board.put_journey(cutting.split_trip(board, ride, slow), journey)
            if slow or all(board.done_at(x.id) < board.journeys[ride].start for x in others):
                freed.append(ride)
        return freed

    def _note(self, order: str, outcome: Outcome, trial: Trial) -> None:
        planner = self._planner
        was_given_back = any(
            name in planner.booked and planner.booked[name].declined_at for name in outcome.moves
        )
        own: Why = "given_back" if was_given_back else "less_late"
        for name in trial.touched():
            is_others = order not in (planner.orders_in([name]) or [order])
            planner.why[name] = "gave_way" if is_others else own
        planner.arrivals = planner.arrivals | outcome.arrivals

    def _keep(self, order: str, outcome: Outcome, trial: Trial) -> None:
        self._note(order, outcome, trial)
        trial.keep()
