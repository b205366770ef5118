"""What the phases of one search share: its threads, its best plan and its floor."""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table, indexes
from millpool.engine.bounds import lower_bound
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid import targets
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.penalties import first_penalties, gap_per_lot
from millpool.engine.hybrid.regions import Regions
from millpool.engine.hybrid.thread_pool import ThreadPool
from millpool.engine.hybrid.tuning import Tuning
from millpool.engine.relaxation import CHOICES, cheapest_pairs
from millpool.engine.shortlist import Shortlist
from millpool.engine.workspaces import NO_GENES, new_workspace

_SHARE_FOR_THE_LP = 0.35


class SearchState:
    def __init__(self, encoding: Encoding, run: Run, threads: int, tuning: Tuning) -> None:
        self.run, self.tuning = run, tuning
        self.random = np.random.default_rng(run.options.seed)
        self.space = new_workspace(encoding)
        self.regions = Regions(self.space)
        self.shortlist = Shortlist(encoding, self.space)
        # The orders that `floor` is a floor for.
        self.chosen = self.shortlist.first_choice()
        self.floor = lower_bound(self.space, np.flatnonzero(self.chosen), self._is_lp_overdue)
        self._list_choices(encoding)
        self.encoding = encoding
        # No plan has an order less late than this. Proofs raise it.
        self.least_days = targets.days_after(self.space, self.space.orders["ready"] + 1)
        annealers = [Annealer(encoding, self.shortlist, tuning) for _ in range(threads)]
        self.threads = ThreadPool(annealers, run, self.random)
        # Set from the first plan, before any order is left out and the floor no longer fits it.
        self.repair_temperature = 1.0
        nothing = np.zeros(len(encoding.orders), bool)
        shortfall = self.shortlist.shortfall(nothing)
        self.best = Individual(NO_GENES, nothing, None, shortfall, 0.0, self.penalties_for(1.0))

    def _is_lp_overdue(self) -> bool:
        is_slow = not self.run.most_iterations and self.run.fraction > _SHARE_FOR_THE_LP
        return self.run.is_interrupted() or is_slow

    def _list_choices(self, encoding: Encoding) -> None:
        """Give each operation the offers with the least reduced cost."""
        everyone = np.arange(len(encoding.operations))
        pairs = cheapest_pairs(self.space, everyone, is_guessed=True)
        choices = indexes(pairs.rows["offer"].ravel())
        encoding.tables["choices"] = choices
        self.space.attach("choices", choices)
        self.space.operations["first_choice"] = everyone * CHOICES
        self.space.operations["choices"] = pairs.counts

    @property
    def lots(self) -> int:
        return len(self.best.genes)

    @property
    def lot_gap(self) -> float:
        return gap_per_lot(self.best.cost, self.floor, self.lots)

    @property
    def late_orders(self) -> Table:
        """Those in the best plan that might be less late."""
        return self.best.later_than(self.least_days)

    def penalties_for(self, lot_gap: float) -> Penalties:
        return first_penalties(self.space, lot_gap, self.tuning.annealing)

    def offer(self, child: Individual | None) -> None:
        """Keep a plan if it is the best so far."""
        if child is not None and child.beats(self.best):
            self.best, self.run.lots = child, len(child.genes)
            self.run.record(child.cost, int(child.is_placed.sum()))
            self._end_if_proven()

    def refresh_floor(self, must_end: Callable[[], bool]) -> None:
        """Make the floor one for the orders that the best plan places."""
        if (self.chosen != self.best.is_placed).any():
            self.chosen = self.best.is_placed
            self.floor = lower_bound(self.space, np.flatnonzero(self.chosen), must_end)
        self._end_if_proven()

    def _end_if_proven(self) -> None:
        placed = self.best.is_placed
        is_complete = (placed == self.chosen).all() and (placed == self.shortlist.is_wanted).all()
        if is_complete and not len(self.late_orders) and self.best.cost < self.floor + 0.5:
            self.run.end("gap_closed")
