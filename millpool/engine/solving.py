"""From a problem to a checked plan."""

import threading
import warnings
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from millpool.domain.checker import check_in_market
from millpool.domain.deadlines import Deadline
from millpool.domain.drafts import Draft
from millpool.domain.errors import MillpoolError
from millpool.domain.market import Market
from millpool.domain.options import SolveOptions
from millpool.domain.plan import Milestone, Plan, SolverReport, Unplaced
from millpool.domain.problem import Problem
from millpool.domain.schedules import schedule_of
from millpool.domain.summaries import cost_of, order_summaries, supplier_summaries
from millpool.domain.supply import Supply
from millpool.engine.bounds import lower_bound
from millpool.engine.budget import Progress, Run
from millpool.engine.cores import usable_cores
from millpool.engine.encoding import Encoding
from millpool.engine.features import require_papers_model
from millpool.engine.hybrid.search import hybrid_search
from millpool.engine.hybrid.tuning import Tuning
from millpool.engine.leftovers import settle_leftovers
from millpool.engine.milp.search import milp_search
from millpool.engine.paper import PaperSearch
from millpool.engine.precompiling import warm_up
from millpool.engine.workspaces import new_workspace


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
    return solve_tuned(problem, options, Tuning(), threads, stop, on_progress)


def solve_tuned(
    problem: Problem,
    options: SolveOptions | None,
    tuning: Tuning,
    threads: int | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    deadline: Deadline | None = None,
) -> Plan:
    """`deadline` can abort the plain Python around the search, where no plan is wanted any more."""
    warm_up()
    steps = sum(len(order.steps or [order]) for order in problem.orders)
    run = Run(options or SolveOptions(), stop or threading.Event(), len(problem.orders), steps)
    supply = Supply(Market(problem, deadline))
    if run.options.algorithm != "hybrid":
        require_papers_model(supply, run.options.algorithm)
    encoding = Encoding(supply)
    with run.watched(encoding.halt, on_progress or (lambda progress: None)):
        found, floor_cents = _search(encoding, run, threads or usable_cores(), tuning)
    draft, unplaced = settle_leftovers(encoding.supply, found, run)
    if len(draft) > len(found):
        # The search's floor still holds for more orders, and theirs is usually higher.
        placed = {lot.order for lot in draft}
        orders = np.flatnonzero([order.id in placed for order in encoding.orders])
        floor_cents = max(floor_cents, lower_bound(new_workspace(encoding), orders, run.is_overdue))
    return _finished_plan(encoding.market, draft, unplaced, Decimal(floor_cents) / 100, run)


def _search(encoding: Encoding, run: Run, threads: int, tuning: Tuning) -> tuple[Draft, int]:
    if not encoding.orders:
        run.end("gap_closed")
        return [], 0
    if run.options.algorithm == "hybrid":
        genes, floor = hybrid_search(encoding, run, threads, tuning)
        return encoding.draft_of(genes), floor
    if run.options.algorithm == "milp":
        return milp_search(encoding, run)
    genes = PaperSearch(encoding, run).search()
    floor = lower_bound(new_workspace(encoding), np.unique(genes["order"]), run.is_overdue)
    return encoding.draft_of(genes), floor


def _finished_plan(
    market: Market, draft: Draft, unplaced: tuple[Unplaced, ...], floor: Decimal, run: Run
) -> Plan:
    schedule = schedule_of(market, draft)
    cost, orders = cost_of(schedule.lots), order_summaries(market, schedule)
    if floor > cost.total:
        warnings.warn(f"The bound {floor} is above the cost {cost.total}.", stacklevel=1)
        floor = Decimal(0)
    # The search rounds holding costs only in sum, so its last figure is put right.
    found = run.history[-1].seconds if run.history else round(run.seconds, 3)
    last = Milestone(seconds=found, total=cost.total, orders_placed=len(orders))
    plan = Plan(
        cost=cost,
        lower_bound=floor,
        gap=round(float((cost.total - floor) / cost.total), 8) if cost.total else 0.0,
        lots=tuple(schedule.lots),
        deliveries=tuple(schedule.deliveries),
        transfers=tuple(schedule.transfers),
        unplaced=unplaced,
        orders=orders,
        suppliers=supplier_summaries(market, schedule),
        solver=SolverReport(
            algorithm=run.options.algorithm,
            seed=run.options.seed,
            iterations=min(int(run.iterations), run.most_iterations or int(run.iterations)),
            seconds=0.0,
            stop_reason=run.reason or "converged",
            history=(*run.history[:-1], last),
        ),
    )
    if violations := check_in_market(market, plan).violations:
        detail = f"The search made a plan that breaks a rule, so it is withheld: {violations[0]}"
        raise MillpoolError(detail, code="invalid_plan")
    solver = plan.solver.model_copy(update={"seconds": round(run.seconds, 3)})
    return plan.model_copy(update={"solver": solver})
