"""Makes booked orders less late, by the least means: time, truck, carrier and then machine."""

from millpool.domain.booked.changing.standing import compared, lateness
from millpool.domain.booked.state.board import Trial
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.plan import Why
from millpool.domain.rules.market import NO_PRIORITY
from millpool.domain.units import to_ticks
from millpool.engine.replanning.attempts import Attempts, Means, Outcome
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.rerouting import Rerouting
from millpool.engine.replanning.shifting import shift_left

_MOST_ROUNDS, _MOST_VICTIMS_MENDED = 20, 3
# From the least disturbance to the most.
_IN_TIME = (Means(), Means(early=True), Means(early=True, jumps=True))
_BY_TRUCK = (Means(alone=True), Means(True, False, True), Means(True, True, True))
_BY_CARRIER = tuple(means._replace(hires=True) for means in (Means(), *_BY_TRUCK[1:]))
_WITH_A_MOVE = (Means(), Means(True, False, True), Means(True, True, True))


class Repair:
    """Mends the late orders one by one, in rounds."""

    def __init__(self, planner: Planner) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market
        self._attempts = Attempts(planner)
        self._rerouting = Rerouting(planner, self._attempts)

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
                if outcome := self._attempts.apply(order, best.moves, best.means, trial):
                    self._keep(order, outcome, trial)
        is_freed = is_thorough and self._is_late(order) and self._clear_the_way(order)
        return best is not None or is_freed

    def _best(self, order: str, is_thorough: bool) -> Outcome | None:
        outcomes: list[Outcome] = []
        for means in (*_IN_TIME, *_BY_TRUCK) if self._planner.arrivals[order] else ():
            outcomes += filter(None, [self._attempts.tried(order, {}, means)])
            if outcomes and self._attempts.is_settled(order, outcomes[-1]):
                return outcomes[-1]
        if self._planner.arrivals[order] and self._market.networks:
            outcomes += filter(None, (self._attempts.tried(order, {}, x) for x in _BY_CARRIER))
            if any(self._attempts.is_settled(order, outcome) for outcome in outcomes):
                return self._attempts.first(outcomes)
        for means in _WITH_A_MOVE:
            outcomes += self._rerouting.outcomes(order, means, is_thorough)
            if any(self._attempts.is_settled(order, outcome) for outcome in outcomes):
                break
        return self._attempts.first(
            outcome for outcome in outcomes if self._is_worth_it(order, outcome)
        )

    def _is_worth_it(self, order: str, outcome: Outcome) -> bool:
        """Hours alone are worth no other machine or trip, and only to an order that was pushed."""
        was = self._planner.arrivals
        if days := compared(self._market, outcome.arrivals, outcome.arrivals, was):
            return days < 0
        booked = max(self._board.trips[x.delivery].arrival for x in self._last_lots(order))
        is_pushed = (was[order] or 0) > to_ticks(booked)
        is_free = not (outcome.moves or outcome.trips_added or outcome.means.hires)
        is_sooner = self._attempts.hours_late(outcome.arrivals) < self._attempts.hours_late(
            {other: was[other] for other in outcome.arrivals}
        )
        return is_pushed and is_free and is_sooner

    def _last_lots(self, order: str) -> list[HeldLot]:
        return [lot for lot in self._board.lots_of(order) if not self._board.stage(lot, 1)]

    def _clear_the_way(self, order: str) -> bool:
        """Take the place of other orders, and mend those that this makes late."""
        planner, was, why = self._planner, dict(self._planner.arrivals), dict(self._planner.why)
        with self._board.trial() as trial:
            try:
                outcome = was[order] and self._attempts.apply(order, {}, _BY_TRUCK[-1], trial)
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
