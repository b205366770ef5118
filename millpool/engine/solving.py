"""From a problem to a checked plan."""

import threading
from collections.abc import Callable
from functools import partial
from math import inf

import numpy as np

from millpool.domain.deadlines import Deadline, OutOfTimeError
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.engine.baselines.features import require_papers_model
from millpool.engine.baselines.genetic import PaperSearch
from millpool.engine.baselines.milp.search import milp_search
from millpool.engine.bounds import lower_bound
from millpool.engine.bounds.hours import hours_ceiling
from millpool.engine.budget import Progress, Run
from millpool.engine.cores import usable_cores
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace
from millpool.engine.finishing import Proofs, finished_plan
from millpool.engine.hybrid.search import hybrid_search
from millpool.engine.kernels.precompiling import warm_up
from millpool.engine.leftovers import settle_leftovers
from millpool.engine.replanning import replan
from millpool.engine.solo_plans import SoloPlans

_SHARE_FOR_READING = 0.8


def solve(
    problem: Problem,
    options: SolveOptions | None = None,
    *,
    threads: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Plan:
    """Return the best plan found. It has passed the checker.

    Setting `stop` ends the search with its best plan so far. `on_progress` is called from
    another thread. The time limit starts once the kernels are compiled.
    """
    return solve_within(problem, options, threads, stop, on_progress)


def solve_within(
    problem: Problem,
    options: SolveOptions | None,
    threads: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    deadline: Deadline | None = None,
) -> Plan:
    """`deadline` can abort the plain Python around the search, where no plan is wanted any more."""
    if problem.booked is None or len(problem.orders) > len({x.order for x in problem.booked.lots}):
        warm_up()
    if problem.booked is not None:
        search = partial(solve_within, threads=threads, stop=stop, deadline=deadline)
        return replan(
            Market(problem, deadline), options or SolveOptions(), search, stop, on_progress
        )
    steps = sum(len(order.steps or [order]) for order in problem.orders)
    run = Run(options or SolveOptions(), stop or threading.Event(), len(problem.orders), steps)
    supply = Supply(Market(problem, deadline))
    if run.options.algorithm != "hybrid":
        require_papers_model(supply, run.options.algorithm)
    encoding = _encoded(supply, run)
    if encoding is None:
        run.lots = 0
        draft, unplaced = settle_leftovers(supply, [], run, lambda order: set())
        return finished_plan(supply.market, draft, unplaced, Proofs(0, inf), run)
    with run.watched(encoding.halt, on_progress or (lambda progress: None)):
        found, bound_cents = _search(encoding, run, threads or usable_cores())
    run.lots = len(found)
    ceiling = _hours_ceiling(encoding, found, run)
    draft, unplaced = settle_leftovers(supply, found, run, SoloPlans(encoding).suppliers_for)
    if len(draft) > len(found):
        # The search's bound still holds for more orders, and theirs is usually higher.
        placed = {lot.order for lot in draft}
        orders = np.flatnonzero([order.id in placed for order in encoding.orders])
        bound_cents = max(bound_cents, lower_bound(new_workspace(encoding), orders, run.is_spent))
    return finished_plan(encoding.market, draft, unplaced, Proofs(bound_cents, ceiling), run)


def _encoded(supply: Supply, run: Run) -> Encoding | None:
    """None where reading the calendars and roads would leave no time for a plan."""
    seconds = _SHARE_FOR_READING * run.options.seconds_allowed - run.seconds
    try:
        with supply.market.within(seconds, run.is_long_stopped):
            return Encoding(supply)
    except OutOfTimeError:
        run.end("stopped" if run.is_stopped else "time_limit")
        return None


def _hours_ceiling(encoding: Encoding, draft: Draft, run: Run) -> float:
    """It leaves half the time to the reasons."""
    if len({lot.order for lot in draft}) == len(encoding.orders):
        return inf
    half = run.seconds_to_finish / 2
    return hours_ceiling(new_workspace(encoding), lambda: run.seconds_to_finish < max(0, half))


def _search(encoding: Encoding, run: Run, threads: int) -> tuple[Draft, int]:
    if not encoding.orders:
        run.end("gap_closed")
        return [], 0
    if run.options.algorithm == "hybrid":
        genes, bound = hybrid_search(encoding, run, threads)
        return encoding.draft_of(genes), bound
    if run.options.algorithm == "milp":
        return milp_search(encoding, run)
    genes = PaperSearch(encoding, run).search()
    bound = lower_bound(new_workspace(encoding), np.unique(genes["order"]), run.is_overdue)
    return encoding.draft_of(genes), bound
