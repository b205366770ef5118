"""Plans booked work again, with the open orders. It is plain Python around the ordinary search."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.records import price_of
from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.rules.market import Market
from millpool.engine.budget import Progress, Run
from millpool.engine.replanning.freight_saving import FreightSaving
from millpool.engine.replanning.open_orders import admit
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.repairing import Repair
from millpool.engine.replanning.reporting import checked_plan

Report = Callable[[Progress], None]

_SHARE_FOR_REPAIR, _SHARE_WITH_NO_OPEN_ORDERS = 0.5, 0.95
_SHARE_FOR_FREIGHT = 0.2  # Of the repair's, where there are carriers.
# Shifting, writing and checking the booked work take about this long.
_SECONDS_PER_LOT, _LEAST_SEARCH_SECONDS = 0.000_6, 0.2


class Solver(Protocol):
    """The ordinary search, which places the open orders."""

    def __call__(
        self, problem: Problem, options: SolveOptions, *, on_progress: Report | None
    ) -> Plan: ...


def replan(
    market: Market,
    options: SolveOptions,
    solver: Solver,
    stop: threading.Event | None,
    on_progress: Report | None,
) -> Plan:
    run = Run(options, stop or threading.Event(), 0, 0)
    planner = Planner(Forecast(market, market.problem.booked or BookedWork()))
    reserved = _SECONDS_PER_LOT * len(planner.booked)
    has_open_orders = len(market.orders) > len(planner.arrivals)
    share = _SHARE_FOR_REPAIR if has_open_orders else _SHARE_WITH_NO_OPEN_ORDERS
    seconds = share * max(options.seconds_allowed / 2, options.seconds_allowed - reserved)
    _mend(planner, run, seconds)
    if not has_open_orders:
        return checked_plan(planner, None, run)
    booked_total, booked_orders = price_of(planner.board.lots.values()), len(planner.arrivals)

    def search(problem: Problem, share: float) -> Plan:
        left, began = options.seconds_allowed - run.seconds - reserved, run.fraction
        limit = max(min(_LEAST_SEARCH_SECONDS, options.seconds_allowed), share * left)

        def report(own: Progress) -> None:
            whole = replace(own, fraction=began + (1 - began) * share * own.fraction)
            if own.best_cost is not None and own.orders_placed is not None:
                placed = own.orders_placed + booked_orders
                whole = replace(whole, best_cost=own.best_cost + booked_total, orders_placed=placed)
            if on_progress is not None:
                on_progress(whole)

        own = options.model_copy(update={"time_limit_seconds": limit})
        plan = solver(problem, own, on_progress=report)
        run.iterations += share * plan.solver.iterations
        return plan

    return checked_plan(planner, admit(planner, search), run)


def _mend(planner: Planner, run: Run, seconds: float) -> None:
    """A repair that runs out of time still leaves some for its freight."""
    market, ends = planner.market, run.seconds + seconds
    for_freight = _SHARE_FOR_FREIGHT * seconds if market.networks else 0
    _run_for(seconds - for_freight, Repair(planner), market, run)
    if market.networks:
        _run_for(max(for_freight, ends - run.seconds), FreightSaving(planner), market, run)


def _run_for(seconds: float, phase: Repair | FreightSaving, market: Market, run: Run) -> None:
    try:
        with market.within(seconds, lambda: run.is_stopped):
            phase.run()
    except OutOfTimeError:
        run.end("stopped" if run.is_stopped else "time_limit")
