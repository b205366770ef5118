"""One solver on one problem, in a fresh process so that its peak memory is its own."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.ablations import ABLATIONS, ablated
from benchmarks.awkward import Awkward, awkward_market
from benchmarks.classics import Assignment, JobShop, assignment, job_shop
from benchmarks.markets import Shape, generate
from benchmarks.shops import Network, network
from benchmarks.tight import Squeeze, tight_market
from millpool.domain.checker import check_plan
from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.documents import read_document
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import StatedPlan
from millpool.domain.model.problem import Problem, Rules
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import cost_of

_GENERATORS: dict[type, Callable[[Any, int], dict[str, Any]]] = {
    Network: network,
    Squeeze: tight_market,
    JobShop: job_shop,
    Assignment: assignment,
    Awkward: awkward_market,
}


@dataclass(frozen=True)
class Case:
    name: str
    source: Path | Shape | Network | Squeeze | JobShop | Assignment | Awkward
    seconds: float
    market_seed: int = 1
    has_default_rules: bool = False
    more_orders: tuple[Order, ...] = ()

    def problem(self) -> Problem:
        if isinstance(self.source, Shape):
            problem = generate(self.source, self.market_seed)
        elif isinstance(self.source, Path):
            problem = read_document(Problem, self.source.read_bytes())
        else:
            document = _GENERATORS[type(self.source)](self.source, self.market_seed)
            problem = Problem.model_validate(document)
        rules = Rules() if self.has_default_rules else problem.rules
        return problem.model_copy(
            update={"rules": rules, "orders": problem.orders + self.more_orders}
        )


@dataclass
class Result:
    """`total` is None where no order was placed, or the solver refused the problem."""

    total: float | None = None
    bound: float | None = None
    placed: float = 0.0  # The part of the ordered hours.
    ceiling: float = 1.0  # The most of them that any plan places.
    seconds: float = 0.0
    megabytes: float = 0.0
    history: list[tuple[float, float]] = field(default_factory=list)
    refusal: str = ""


def run_trial(case: Case, solver: str, seed: int) -> Result:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_trial, case, solver, seed).result()


def _trial(case: Case, solver: str, seed: int) -> Result:
    try:
        result = (_cpsat if solver == "cp-sat" else _millpool)(case, solver, seed)
    except UnsupportedProblemError as error:
        return Result(refusal=error.detail)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    result.megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return result


def _millpool(case: Case, solver: str, seed: int) -> Result:

    from millpool.engine.solving import solve

    problem = case.problem()
    options = SolveOptions.model_validate(
        {
            "algorithm": "hybrid" if solver in ABLATIONS else solver.partition(",")[0],
            "time_limit_seconds": case.seconds,
            "seed": seed,
            # At equal time, the paper's GA goes on past its 350 generations.
            "genetic": {} if "generations" in solver else {"generations": 10**9},
        }
    )
    with ablated(solver):
        plan = solve(problem, options)
    ordered = sum(order.hours for order in problem.orders)
    steps = [step for step in plan.solver.history if step.orders_placed == len(plan.orders)]
    return Result(
        total=float(plan.cost.total) if plan.orders else None,
        bound=float(plan.lower_bound),
        placed=float((plan.hours_placed or 0) / ordered),
        ceiling=float((plan.hours_ceiling or 0) / ordered),
        seconds=plan.solver.seconds,
        history=[(step.seconds, float(step.total)) for step in steps],
    )


def _cpsat(case: Case, solver: str, seed: int) -> Result:
    from benchmarks.cpsat import solve_with_cpsat

    problem, began = case.problem(), time.monotonic()
    draft, bound, history = solve_with_cpsat(problem, case.seconds, seed)
    result = Result(bound=bound, seconds=time.monotonic() - began, history=history)
    if draft:
        schedule = schedule_of(Market(problem), draft)
        stated = {name: list(map(vars, rows)) for name, rows in schedule._asdict().items()}
        if violations := check_plan(problem, StatedPlan.model_validate(stated)).violations:
            raise ValueError(f"CP-SAT's plan breaks a rule: {violations[0]}")
        result.total, result.placed = float(cost_of(schedule.lots).total), 1.0
    return result
