"""Chooses which lots of a late order go to other machines."""

from collections.abc import Mapping

from millpool.domain.model.booked_work import HeldLot
from millpool.domain.units import END_OF_TIME, to_ticks
from millpool.engine.replanning.attempts import Attempts, Means, Moves, Outcome
from millpool.engine.replanning.candidate_machines import Option, Options
from millpool.engine.replanning.planner import Planner


class Rerouting:
    """Combines the options of an order's lots into moves."""

    def __init__(self, planner: Planner, attempts: Attempts) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market
        self._attempts, self._options = attempts, Options(planner)

    def outcomes(self, order: str, means: Means, is_thorough: bool) -> list[Outcome]:
        """Each lot alone; failing that, step by step the soonest, less all that is not needed."""
        planner, options = self._planner, self._options
        lots = [lot for lot in self._attempts.late_lots(order) if options.rest_of(lot)]
        late = (planner.arrivals[order] or 0) - to_ticks(self._market.orders[order].due)
        choices = {lot.id: options.whole(lot, late, jumps=means.jumps) for lot in lots}
        stranded = [lot.id for lot in lots if planner.is_stranded(lot)]
        alone = stranded if len(stranded) == 1 else [] if stranded else list(choices)
        tries = (
            self._attempts.tried(order, {n: option}, means) for n in alone for option in choices[n]
        )
        found = list(filter(None, tries))
        if any(self._attempts.is_settled(order, outcome) for outcome in found):
            return found
        for shares in (False, True) if is_thorough or stranded else (False,):
            moves = self._soonest(order, [lot.id for lot in lots], means, shares)
            if moves and (outcome := self._attempts.tried(order, moves, means)):
                found.append(self._pared(order, outcome, choices))
                if self._attempts.is_settled(order, found[-1]):
                    break
        return found

    def _soonest(self, order: str, names: list[str], means: Means, shares: bool) -> Moves:
        planner, board, moves = self._planner, self._board, dict[str, Option]()
        with board.trial():
            for name in names:
                lot = board.lots[name]
                choices = self._options.whole(lot, 0, jumps=means.jumps)
                choices += self._options.shared(lot, jumps=means.jumps) if shares else []
                best = END_OF_TIME if planner.is_stranded(lot) else self._stage_done(lot)
                for option in choices:
                    with board.trial():
                        is_made = self._attempts.rearrange(order, {name: option}, means)
                        if is_made and (done := self._stage_done(lot)) < best:
                            best, moves[name] = done, option
                if name in moves:
                    self._attempts.rearrange(order, {name: moves[name]}, means)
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
            tries = (self._attempts.tried(order, moves, best.means) for moves in variants if moves)
            best = self._attempts.first([best, *filter(None, tries)]) or best
        return best
