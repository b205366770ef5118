"""The state of a replan: the board, what may move on it, and where a lot fits."""

from collections.abc import Callable, Iterable

from millpool.domain.booked.changing.standing import Standing
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.marks import leave_behind
from millpool.domain.booked.state.board import Slot, Trial
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.plan import Why
from millpool.domain.rules.processing import resetup_ticks
from millpool.domain.units import hours_to_ticks, to_ticks


class Planner:
    """A board that is being replanned, beside the forecast that it started from."""

    def __init__(self, forecast: Forecast) -> None:
        self.forecast, self.board, self.market = forecast, forecast.board, forecast.board.market
        self.standing = standing = Standing(forecast)
        self.start, self.begun = self.market.start, standing.begun
        self.booked, self.booked_hours = dict(self.board.lots), dict(self.board.hours)
        self.arrivals = dict(standing.arrivals)  # As of the last move that was kept.
        self.why: dict[str, Why] = {}
        for name in [name for name in self.board.trips if name in self.begun]:
            if twin := leave_behind(forecast, name, self.start):
                self.why[twin] = "given_back"

    def is_stranded(self, lot: HeldLot) -> bool:
        return lot.id in self.forecast.stranded and lot.size == self.booked[lot.id].size

    def arrival(self, order: str) -> int | None:
        is_stranded = any(map(self.is_stranded, self.board.lots_of(order)))
        return None if is_stranded else self.board.arrival(order)

    def lots_moved(self, order: str) -> int:
        return sum(lot.id not in self.booked for lot in self.board.lots_of(order))

    def origin(self, lot: HeldLot) -> str:
        """The booked lot whose work it is."""
        return lot.id if lot.id in self.booked else str(lot.replaces)

    def orders_in(self, names: Iterable[str]) -> list[str]:
        board = self.board
        there = (name for name in names if name in board.lots or name in board.trips)
        return list(dict.fromkeys(order for name in there for order in board.orders_of(name)))

    def work_of(self, lots: Iterable[HeldLot]) -> list[str]:
        """These lots and their trips, as far as they have not begun."""
        board = self.board
        names = (
            name
            for lot in lots
            for name in (*(trip.id for trip in board.forwardings(lot.id)), lot.id, board.ride(lot))
        )
        return [name for name in dict.fromkeys(names) if name and name not in self.begun]

    def may_yield(self, name: str) -> bool:
        """Whether other work may push it later."""
        is_fixed = name in self.begun or name in self.standing.frozen
        is_there = name in self.board.lots or name in self.board.trips
        return is_there and not is_fixed and name not in self.forecast.blocked

    def booked_start(self, name: str) -> int:
        lot = self.board.lots.get(name)
        return to_ticks(lot.start if lot else self.board.trips[name].departure)

    def follower(self, name: str) -> str | None:
        """The lot that relies on this one's set-up."""
        board = self.board
        if (slot := board.slots.get(name)) is None:
            return None
        lot = board.lots[name]
        other = board.lots.get(board.machines[lot.offer].next_holder(slot.finish))
        if other is None or other.id in self.begun or not resetup_ticks(other):
            return None
        is_attached = _is_one_run(lot, other) and not board.slots[other.id].resetup
        return other.id if is_attached else None

    def lift(self, name: str) -> list[str]:
        """Take it out of its place, with the rest of its run."""
        names: list[str] = []
        lifted: str | None = name
        while lifted is not None:
            names.append(lifted)
            lifted = self.follower(lifted)
            self.board.lift(names[-1])
        return names

    def earliest_slot(
        self, lot: HeldLot, since: int, yields: Callable[[str], bool] | None = None
    ) -> Slot | None:
        """The first gap that holds all of it, so that it never pauses for other work."""
        board, ticks = self.board, hours_to_ticks(lot.machine_hours)
        if lot.is_service:
            span = board.time.service_span(lot, since)
            return span and Slot(*span, ())
        for gap in board.machines[lot.offer].gaps(since, yields):
            opens = max(since, gap.start)
            if gap.end - opens < ticks:
                continue
            before = board.lots.get(gap.after)
            is_attached = lot.continues and before is not None and _is_one_run(before, lot)
            resetup = 0 if is_attached else resetup_ticks(lot)
            if (span := board.time.span(lot.offer, opens, ticks + resetup)) is None:
                break
            if span[1] <= gap.end:
                return Slot(*span, ((gap.start if is_attached else span[0], span[1]),), resetup)
        return None

    def keeps_the_freeze(self, trial: Trial) -> bool:
        """Work that has moved to another machine may hold up its own order's frozen lots."""
        board, standing = self.board, self.standing
        return not any(
            name in standing.frozen
            and name in board.slots
            and board.slots[name].start > standing.slots[name].start
            and not self.lots_moved(board.lots[name].order)
            for name in trial.touched()
        )


def _is_one_run(lot: HeldLot, other: HeldLot) -> bool:
    return (lot.order, lot.step) == (other.order, other.step)
