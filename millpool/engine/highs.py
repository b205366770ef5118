"""A thin, array-shaped way into HiGHS."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import highspy
import numpy as np

from millpool.engine.arrays import Table

_log = logging.getLogger("millpool.engine")
# Ten times the tolerances to which HiGHS works.
_MARGIN = 1e-5


def quiet_highs() -> Any:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    # A pool of more would hang a fork. HiGHS keeps a pool for each calling thread and refuses
    # another count there, so `run` is only ever called on a thread of our own.
    highs.setOptionValue("threads", 1)
    return highs


class Solution(NamedTuple):
    """The optimum of a linear program."""

    value: float  # From the duals, so that the solver's tolerances can only lower it.
    row_duals: Table


class LinearProgram:
    """A minimisation over columns from 0 to a finite limit, restarted from its last basis."""

    def __init__(self) -> None:
        self._highs = quiet_highs()
        self._highs.setOptionValue("presolve", "off")

    def add_rows(self, lower: Table, upper: Table) -> int:
        """Returns the number of the first."""
        none, first = np.zeros(0, np.int32), int(self._highs.getNumRow())
        self._highs.addRows(len(lower), lower, upper, 0, none, none, np.zeros(0))
        return first

    def add_columns(self, costs: Table, upper: Table, rows: Table, values: Table) -> None:
        """`rows` and `values` have a line for each column. Entries with the value 0 are skipped."""
        is_used = values != 0
        counts = is_used.sum(axis=1)
        starts = (np.cumsum(counts) - counts).astype(np.int32)
        entries = rows[is_used].astype(np.int32), values[is_used].astype(float)
        bounds = np.zeros(len(costs)), np.ascontiguousarray(upper)
        self._highs.addCols(len(costs), costs, *bounds, counts.sum(), starts, *entries)

    def solve(self, must_end: Callable[[], bool]) -> Solution | None:
        """The optimum, or None where there is none or the search must end first."""
        status = highspy.HighsModelStatus.kIterationLimit
        self._highs.setOptionValue("simplex_iteration_limit", 1_000)
        with ThreadPoolExecutor(1, "millpool-highs") as thread:
            while status == highspy.HighsModelStatus.kIterationLimit and not must_end():
                if thread.submit(self._highs.run).result() == highspy.HighsStatus.kError:
                    _log.warning("HiGHS failed on an LP, so the lower bound may be weak.")
                status = self._highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            return None
        solution, model = self._highs.getSolution(), self._highs.getLp()
        duals = np.array(solution.row_dual)
        sides = np.where(duals > 0, model.row_lower_, model.row_upper_)
        value = duals @ np.where(np.isfinite(sides), sides, 0.0)
        value += np.minimum(0.0, solution.col_dual) @ np.array(model.col_upper_)
        return Solution(float(value), duals)

    def bound_with_whole(
        self, columns: Table, most_nodes: int, must_end: Callable[[], bool]
    ) -> float:
        """A lower bound, by branch and cut, where these columns are whole and no cost is negative.

        HiGHS can go seconds without a look at the clock. It is then left to end by itself.
        """
        highs, bounds, is_left = self._highs, [0.0], threading.Event()
        whole = np.full(len(columns), highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(len(columns), columns.astype(np.int32), whole)
        highs.setOptionValue("presolve", "on")
        highs.setOptionValue("mip_max_nodes", most_nodes)

        def look(event: Any) -> None:
            bounds.append(event.data_out.mip_dual_bound)
            event.interrupt(is_left.is_set())

        highs.cbMipInterrupt += look
        solver = threading.Thread(target=highs.run, name="millpool-highs")
        solver.start()
        while solver.is_alive() and not must_end():
            solver.join(0.01)
        if not solver.is_alive() and highs.getSolution().value_valid:
            bounds.append(highs.getInfo().mip_dual_bound)
        is_left.set()
        return next(bound for bound in bounds[::-1] if np.isfinite(bound)) * (1 - _MARGIN)
