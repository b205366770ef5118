"""Runs HiGHS on the model: first to serve orders, by priority, and then to spend least."""

import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from math import floor, inf
from typing import Any

import highspy
import numpy as np

from millpool.domain.checker import check_within
from millpool.domain.model.plan import StatedPlan
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.schedules import schedule_of
from millpool.engine.arrays import Table
from millpool.engine.baselines.milp.decoding import draft_of
from millpool.engine.baselines.milp.narrowing import narrowed
from millpool.engine.baselines.milp.rules import add_rules
from millpool.engine.baselines.milp.starting import choices_in, greedy_draft
from millpool.engine.baselines.milp.variables import Lot, Model
from millpool.engine.bounds import lower_bound
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace
from millpool.engine.shortlist import Shortlist

_STATUS = highspy.HighsModelStatus
_NO_SOLUTION = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)
# Above the solver's tolerances, and below any amount of work that matters.
_MARGIN_HOURS = 1e-3
_SHARE_FOR_SERVING = 0.6


def milp_search(encoding: Encoding, run: Run) -> tuple[Draft, int]:
    """Return the best draft, and a lower bound in cents on the cost of its orders."""
    space = new_workspace(encoding)
    shortlist = Shortlist(encoding, space, run)
    search = _Search(encoding, shortlist, run)

    @cache
    def bound_of(orders: tuple[int, ...]) -> int:
        return lower_bound(space, np.array(orders, np.int64), run.is_overdue)

    # Worked out now for the likely set of orders, since HiGHS may leave no time for it.
    bound_of(tuple(np.flatnonzero(shortlist.first_choice())))
    proven = search.solve() if search.model.lots else 0
    bound_cents = max(proven, bound_of(tuple(np.flatnonzero(search.is_placed))))
    if not run.is_over():
        run.end("gap_closed" if bound_cents >= search.rank[1] else "converged")
    return search.draft, bound_cents


class _Search:
    def __init__(self, encoding: Encoding, shortlist: Shortlist, run: Run) -> None:
        self.encoding, self.shortlist, self.run = encoding, shortlist, run
        self.wanted = np.flatnonzero(shortlist.is_wanted)
        supply = narrowed(encoding.supply, encoding.machines)
        self.model = Model(supply, [encoding.orders[order] for order in self.wanted])
        self.flags = np.array(list(self.model.is_placed.values()), np.int32)
        self.draft: Draft = []
        self.is_placed = np.zeros(len(encoding.orders), bool)
        self.rank = (shortlist.shortfall(self.is_placed), 0)
        self.values: Sequence[float] = []
        self._margins = 0
        self._keeping, self._is_abandoned = threading.Lock(), False
        self._nodes_before = 0.0

    def solve(self) -> int:
        nodes = self.run.iterations
        self._keep(greedy_draft(self.encoding, self.run))
        self.run.iterations = nodes
        add_rules(self.model)
        self.highs = highs = self.model.program.to_highs()
        highs.setOptionValue("random_seed", self.run.options.seed % 2**31)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.cbMipImprovingSolution += lambda event: self._offer(event.data_out.mip_solution)
        highs.cbMipInterrupt += self._look
        costs = np.array(self.model.program.costs)
        self._require_placed(self.flags, 1)
        has_room = (self.shortlist.first_choice() == self.shortlist.is_wanted).all()
        # HiGHS's bound holds for plans that serve as much as it was told to.
        served = self.shortlist.shortfall(self.shortlist.is_wanted)
        if not has_room or self._minimise(costs, 1.0) in _NO_SOLUTION:
            self._serve_by_priority()
            served = self.rank[0]
            self._minimise(costs, 1.0)
        proven = self._proven_bound()
        while not self.run.is_over() and (short := self._short_lots()):
            self._leave_margin(short)
            if self._minimise(costs, 1.0) in _NO_SOLUTION:
                self._serve_by_priority()
                self._minimise(costs, 1.0)
        return min(proven, self.rank[1]) if served == self.rank[0] else 0

    def _serve_by_priority(self) -> None:
        self._require_placed(self.flags, 0)
        classes = self.shortlist.classes[self.wanted]
        hours = self.shortlist.work[self.wanted] / 1e6
        levels = np.unique(classes)
        for position, level in enumerate(levels):
            gains = np.zeros(len(self.model.program.costs))
            flags, weights = self.flags[classes == level], hours[classes == level]
            gains[flags] = -weights
            self._minimise(gains, _SHARE_FOR_SERVING / (len(levels) - position))
            while not self.run.is_over() and (short := self._short_lots()):
                self._leave_margin(short)
                self._minimise(gains, _SHARE_FOR_SERVING / (len(levels) - position))
            if self.run.is_over():
                return
            served = float(weights @ self.is_placed[self.wanted][classes == level])
            self.highs.addRow(served - 5e-7, inf, len(flags), flags, weights)

    def _require_placed(self, flags: Table, least: int) -> None:
        ones = np.ones(len(flags))
        self.highs.changeColsBounds(len(flags), flags, least * ones, ones)

    def _minimise(self, costs: Table, share: float) -> Any:
        self.values = []
        if self.run.is_over():
            return None
        highs, self._nodes_before = self.highs, self.run.iterations
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        highs.setOptionValue("time_limit", max(1e-3, self.run.seconds_left * share))
        if self.run.most_iterations:
            nodes = (self.run.most_iterations - self.run.iterations) * share
            highs.setOptionValue("mip_max_nodes", max(1, int(nodes)))
        if choices := choices_in(self.model, self.draft) if self.draft else None:
            columns, values = np.array(list(choices), np.int32), np.array(list(choices.values()))
            highs.setSolution(len(columns), columns, values)
        if not self._run_highs():
            return None
        self.run.iterations = self._nodes_before + max(0, highs.getInfo().mip_node_count)
        if highs.getSolution().value_valid:
            self.values = highs.getSolution().col_value
            self._offer(self.values)
        if highs.getModelStatus() == _STATUS.kTimeLimit and share == 1:
            self.run.end("time_limit")
        return highs.getModelStatus()

    def _run_highs(self) -> bool:
        """HiGHS can go seconds without a look at the clock. It is then left to end by itself."""
        solver = threading.Thread(target=self.highs.run, name="millpool-highs")
        solver.start()
        while solver.is_alive() and not (self.run.is_interrupted() and self.run.is_overdue()):
            solver.join(0.01)
        with self._keeping:
            self._is_abandoned = solver.is_alive()
        return not self._is_abandoned

    def _look(self, event: Any) -> None:
        # HiGHS keeps the flag from one callback to the next, so it is set on every one.
        event.interrupt(self.run.is_interrupted())
        self.run.iterations = self._nodes_before + max(0, event.data_out.mip_node_count)

    def _offer(self, values: Sequence[float]) -> None:
        draft, short = draft_of(self.model, values)
        if not short:
            with suppress(ValueError):
                self._keep(draft)

    def _keep(self, draft: Draft) -> None:
        """Keep a draft that is valid in exact arithmetic, and the best so far."""
        market, names = self.encoding.market, {lot.order for lot in draft}
        is_placed = np.array([order.id in names for order in self.encoding.orders])
        lots, deliveries, _ = (list(map(vars, rows)) for rows in schedule_of(market, draft))
        unplaced = [{"order": name} for name in market.orders if name not in names]
        plan = StatedPlan(lots=lots, deliveries=deliveries, unplaced=unplaced)
        verdict = check_within(market.problem, plan, market.deadline)
        rank = self.shortlist.shortfall(is_placed), int(verdict.cost.total * 100)
        with self._keeping:
            if verdict.valid and rank < self.rank and not self._is_abandoned:
                self.draft, self.is_placed, self.rank = draft, is_placed, rank
                self.run.record(rank[1], len(names))

    def _short_lots(self) -> list[Lot]:
        return draft_of(self.model, self.values)[1] if len(self.values) else []

    def _leave_margin(self, lots: list[Lot]) -> None:
        """Rule out the solution that micros cannot express: its lots need a hair of slack."""
        for lot in lots:
            hours, step = float(lot.order.hours), self.model.market.rules.volume_step
            units = float(lot.order.volume / step)
            columns = np.array([lot.units, lot.work, lot.is_used], np.int32)
            self.highs.addRow(0, inf, 3, columns, np.array([hours, -units, -units * _MARGIN_HOURS]))
        self._margins += 1
        if self._margins > len(self.model.lots):
            self.run.end("converged")

    def _proven_bound(self) -> int:
        """HiGHS's bound, less what rounding lines to cents could take off a plan.

        With split deliveries the model limits the number of lots, so its bound proves nothing.
        Nor does it where the model has only a part of some machine's free time.
        """
        is_narrowed = self.model.supply is not self.encoding.supply
        if self.model.market.rules.split_deliveries or is_narrowed or not len(self.values):
            return 0
        bound = max(0.0, float(self.highs.getInfo().mip_dual_bound))
        rounded_lines = sum(
            bool(self.model.holding_per_hour_at(shop.supplier))
            + (lot.machine.step_cents.denominator > 1)
            for shop in self.model.shops
            for lot in shop.lots
        )
        return floor(bound * 100 * (1 - 1e-9) - rounded_lines / 2 + 0.999)
