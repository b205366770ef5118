"""One solve's budget, progress and reason for stopping."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from math import inf

from millpool.domain.model.options import SolveOptions
from millpool.domain.model.plan import Milestone, StopReason

_SECONDS_BETWEEN_LOOKS = 0.01
_SECONDS_BETWEEN_REPORTS = 0.1
# After a stop: for the work that ends a search; for that and the reasons; and for a first plan.
_GRACE_SECONDS, _SECONDS_ONCE_STOPPED, _SECONDS_FOR_A_FIRST_PLAN = 0.1, 0.5, 0.7
# A run may pass its limit by this part of it for the sake of that work, or by these seconds.
_GRACE_SHARE, _LEAST_GRACE_SECONDS = 0.03, 0.05
_MOST_MILESTONES = 200
# Timing, costing, checking and explaining are plain Python, and take about this long.
_FINISHING_SECONDS_PER_LOT, _SECONDS_PER_REASON = 0.000_33, 0.000_5
# A shortage adds the ceiling on its hours, and the first reasons, which are the thorough ones.
_SECONDS_FOR_A_SHORTAGE, _SHORTAGE_SECONDS_PER_LOT = 0.15, 0.000_1


@dataclass(frozen=True)
class Progress:
    """How far a solve has come. `fraction` is the part of the budget that is used."""

    fraction: float = 0.0
    iterations: int = 0
    best_cost: Decimal | None = None
    orders_placed: int | None = None


class Run:
    """One solve's clock, its count of iterations and its best costs so far."""

    def __init__(
        self, options: SolveOptions, stop: threading.Event, orders: int, steps: int
    ) -> None:
        self.options = options
        self.most_iterations = options.max_iterations
        self.iterations = 0.0
        self.history: list[Milestone] = []
        self.reason: StopReason | None = None
        # Of the best plan, where the search says so. At first it may take half the time to finish.
        self.lots = int(min(steps, options.seconds_allowed / 2 / _FINISHING_SECONDS_PER_LOT))
        self.seconds_per_lot = _FINISHING_SECONDS_PER_LOT
        self._orders = orders
        self._stop = stop
        self._began = time.monotonic()
        self._stopped_at: tuple[float, float] | None = None
        self._grace = max(_LEAST_GRACE_SECONDS, _GRACE_SHARE * options.seconds_allowed)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def seconds_left(self) -> float:
        return self.options.seconds_allowed - self._reserved_seconds - self.seconds

    @property
    def _reserved_seconds(self) -> float:
        """Kept back from the time limit, for building and checking the plan."""
        unplaced = self._orders - self.history[-1].orders_placed if self.history else 0
        for_reasons = _SECONDS_FOR_A_SHORTAGE + _SHORTAGE_SECONDS_PER_LOT * self.lots
        for_reasons = (for_reasons + _SECONDS_PER_REASON * unplaced) * (unplaced > 0)
        return self._finishing_seconds + min(for_reasons, self.options.seconds_allowed / 5)

    @property
    def _finishing_seconds(self) -> float:
        return self.seconds_per_lot * self.lots

    @property
    def seconds_to_finish(self) -> float:
        """Until the plan has to be built and checked, whatever is then left unexplained."""
        spare = self._seconds_in_all - self._finishing_seconds
        return min(spare, _SECONDS_ONCE_STOPPED - self._seconds_stopped)

    @property
    def _seconds_in_all(self) -> float:
        return self.options.seconds_allowed + self._grace - self.seconds

    @property
    def _seconds_stopped(self) -> float:
        """Time that other programs take does not count, so a busy machine gives no emptier plan."""
        if not self.is_stopped:
            return -inf
        seconds, worked = self.seconds, time.process_time()
        self._stopped_at = self._stopped_at or (seconds, worked)
        return min(seconds - self._stopped_at[0], worked - self._stopped_at[1])

    def can_finish(self, lots: int) -> bool:
        return self.seconds_per_lot * lots < self._seconds_in_all

    def is_spent(self) -> bool:
        return self.seconds_to_finish <= 0

    @property
    def fraction(self) -> float:
        """Counted in iterations where they are limited, so that the clock steers nothing."""
        if self.most_iterations:
            return min(1.0, self.iterations / self.most_iterations)
        return min(1.0, self.seconds / max(1e-9, self.seconds + max(0.0, self.seconds_left)))

    def part_way(self, share: float, until: float = 1.0) -> float:
        """The fraction that is reached after this share of the budget between now and `until`."""
        return self.fraction + share * max(0.0, until - self.fraction)

    @property
    def is_stopped(self) -> bool:
        return self._stop.is_set()

    def is_interrupted(self) -> bool:
        """Whether the clock or the user ends the search, wherever it is."""
        if self.is_stopped:
            self.end("stopped")
        elif self.seconds_left <= 0:
            self.end("time_limit")
        else:
            return self.reason == "time_limit"
        return True

    def is_overdue(self) -> bool:
        """Whether even the work that follows a search should be cut short."""
        overrun = -self.seconds_left > min(_GRACE_SECONDS, self._grace / 2)
        return overrun or self._seconds_stopped > _GRACE_SECONDS

    def is_long_stopped(self) -> bool:
        """Whether even the work on a first plan should be cut short."""
        return self._seconds_stopped > _SECONDS_FOR_A_FIRST_PLAN

    def is_over(self) -> bool:
        if self.most_iterations and self.iterations >= self.most_iterations:
            self.end("max_iterations")
        return self.is_interrupted() or self.reason is not None

    def end(self, reason: StopReason) -> None:
        if self.reason is None:
            self.reason = reason

    def record(self, cents: float, orders_placed: int) -> None:
        """Note a new best plan."""
        total = Decimal(round(cents)) / 100
        if len(self.history) >= _MOST_MILESTONES:
            self.history = self.history[::2]
        seconds = round(self.seconds, 3)
        self.history.append(Milestone(seconds=seconds, total=total, orders_placed=orders_placed))

    def progress(self) -> Progress:
        fraction = max(self.fraction, min(1.0, self.seconds / self.options.seconds_allowed))
        if not self.history:
            return Progress(fraction, int(self.iterations))
        best = self.history[-1]
        return Progress(fraction, int(self.iterations), best.total, best.orders_placed)

    @contextmanager
    def watched(
        self, halt: Callable[[], None], report: Callable[[Progress], None]
    ) -> Iterator[None]:
        """Report progress from another thread, and call `halt` once the search must end."""
        is_done = threading.Event()

        def watch() -> None:
            reported = 0.0
            while not is_done.wait(_SECONDS_BETWEEN_LOOKS):
                if self.is_interrupted():
                    halt()
                if self.seconds - reported >= _SECONDS_BETWEEN_REPORTS:
                    reported = self.seconds
                    report(self.progress())

        watcher = threading.Thread(target=watch, name="millpool-watch", daemon=True)
        watcher.start()
        try:
            yield
        finally:
            is_done.set()
            watcher.join()
