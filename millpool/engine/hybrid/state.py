"""What the phases of one search share."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from millpool.engine.arrays import Table, table_of
from millpool.engine.bounds import lower_bound
from millpool.engine.bounds.relaxation import CHOICES, cheapest_pairs
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace
from millpool.engine.hybrid import presets, targets
from millpool.engine.hybrid.annealer import Annealer, HasTime
from millpool.engine.hybrid.improvement.regions import Regions
from millpool.engine.hybrid.individuals import Individual, Penalties, empty_plan
from millpool.engine.hybrid.parameters import Parameters
from millpool.engine.hybrid.penalties import first_penalties, gap_per_lot
from millpool.engine.hybrid.thread_pool import ThreadPool
from millpool.engine.kernels.tables import CHOICE
from millpool.engine.shortlist import Shortlist

# With steps the LP says less of what a plan will cost.
_SHARE_FOR_THE_LP, _SHARE_FOR_THE_LP_WITH_STEPS = 0.35, 0.12
# A plan that is larger than the best by more than this has to be finished in time.
_MOST_GROWTH = 1.05


class SearchState:
    """One search's threads, its parameters, its best plan and its lower bound."""

    def __init__(self, encoding: Encoding, run: Run, threads: int) -> None:
        self.run = run
        self.random = np.random.default_rng(run.options.seed)
        self.space = new_workspace(encoding)
        self.parameters = presets.suited_to(self.space)
        self.regions = Regions(self.space)
        self.shortlist = Shortlist(encoding, self.space, run)
        # The orders that the bounds are for.
        self.chosen = self.shortlist.first_choice()
        self._lp_until = run.part_way(
            _SHARE_FOR_THE_LP_WITH_STEPS if encoding.has_chains else _SHARE_FOR_THE_LP
        )
        self.lp_bound = lower_bound(self.space, np.flatnonzero(self.chosen), self._is_lp_overdue)
        # The highest bound that is proven for them. Temperatures count from the LP's.
        self.bound = self.lp_bound
        self._list_choices(encoding)
        self.encoding = encoding
        # No plan has an order less late than this. Proofs raise it.
        self.least_days = targets.days_after(self.space, self.space.orders["ready"] + 1)
        annealers = [Annealer(encoding, self.shortlist, run.can_finish) for _ in range(threads)]
        self.threads = ThreadPool(annealers, run, self.random, self.parameters.moves)
        # Set from the first plan, before any order is left out and the bound no longer fits it.
        self.repair_temperature = 1.0
        # Whether it took the assignment model to place some order.
        self.has_needed_assigning = False
        # While some orders are away, the best plan is not yet one to report.
        self.is_partial = False
        self.best = empty_plan(self.shortlist, self.penalties_for(1.0))

    def _is_lp_overdue(self) -> bool:
        is_slow = not self.run.most_iterations and self.run.fraction > self._lp_until
        return self.run.is_interrupted() or is_slow

    def _list_choices(self, encoding: Encoding) -> None:
        """Give each operation the offers with the least reduced cost."""
        everyone = np.arange(len(encoding.operations))
        pairs = cheapest_pairs(self.space, everyone, is_guessed=True)
        rows = pairs.rows.ravel()
        whole = {"steps": rows["whole_steps"], "cost": rows["whole_cost"]}
        choices = table_of(CHOICE, len(rows), offer=rows["offer"], **whole)
        encoding.tables["choices"] = choices
        self.space.attach("choices", choices)
        self.space.operations["first_choice"] = everyone * CHOICES
        self.space.operations["choices"] = pairs.counts

    @property
    def lots(self) -> int:
        return len(self.best.genes)

    @property
    def lot_gap(self) -> float:
        return gap_per_lot(self.best.cost, self.lp_bound, self.lots)

    @property
    def late_orders(self) -> Table:
        """Those in the best plan that might be less late."""
        return self.best.later_than(self.least_days)

    @property
    def is_short(self) -> bool:
        """Whether the best plan lacks an order that is not known to be impossible."""
        return bool((self.shortlist.is_wanted & ~self.best.is_placed).any())

    def moves_until(self, fraction: float) -> float:
        """About how many moves each task can make before this part of the budget is used."""
        share = max(0.0, fraction - self.run.fraction) / max(1e-9, 1 - self.run.fraction)
        return share * self.threads.moves_left / self.threads.width

    def pacer(self, until: float) -> HasTime:
        """For tasks that may go on until this part of the budget is used."""
        run, allowance = self.run, self.moves_until(until)

        def has_time(moves: int) -> bool:
            is_early = moves < allowance if run.most_iterations else run.fraction < until
            return is_early and not run.is_interrupted()

        return has_time

    def adopt(self, parameters: Parameters) -> None:
        self.parameters, self.threads.moves = parameters, parameters.moves
        self.best = replace(self.best, penalties=self.penalties_for(self.lot_gap))

    def penalties_for(self, lot_gap: float) -> Penalties:
        return first_penalties(self.space, lot_gap, self.parameters.moves)

    def offer(self, child: Individual | None) -> None:
        """Keep a plan if it is the best so far, and there is time to finish it."""
        if child is None or not child.beats(self.best):
            return
        has_grown = 0 < _MOST_GROWTH * self.lots < len(child.genes)
        if has_grown and not self.run.can_finish(len(child.genes)):
            return
        self.best = child
        if not self.is_partial:
            self.run.lots = len(child.genes)
            self.run.record(child.cost, int(child.is_placed.sum()))
            self._end_if_proven()

    def refresh_bound(self, must_end: Callable[[], bool]) -> None:
        """Make the bound one for the orders that the best plan places."""
        if (self.chosen != self.best.is_placed).any():
            # A bound for some orders also holds for more.
            known = self.bound if (self.best.is_placed >= self.chosen).all() else 0
            self.chosen = self.best.is_placed
            self.lp_bound = lower_bound(self.space, np.flatnonzero(self.chosen), must_end)
            self.bound = max(known, self.lp_bound)
        self._end_if_proven()

    def raise_bound(self, bound: int) -> None:
        """With another bound for the chosen orders."""
        self.bound = max(self.bound, bound)
        self._end_if_proven()

    def _end_if_proven(self) -> None:
        placed = self.best.is_placed
        is_complete = (placed == self.chosen).all() and (placed == self.shortlist.is_wanted).all()
        if is_complete and not len(self.late_orders) and self.best.cost < self.bound + 0.5:
            self.run.end("gap_closed")
