"""OR-Tools CP-SAT as a peer. It places every order or gives no plan."""

import time
from typing import NamedTuple

from ortools.sat.python import cp_model

from benchmarks.cpsat.paper import PaperModel
from benchmarks.cpsat.steps import StepsModel
from millpool.domain.model.problem import Problem
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import cost_of
from millpool.domain.rules.supply import Supply

# Fewer workers than this leave the neighbourhood searches out of CP-SAT's portfolio.
_WORKERS = 8


class Outcome(NamedTuple):
    draft: list[DraftLot]
    bound: float | None
    history: list[tuple[float, float]]


def solve_with_cpsat(problem: Problem, seconds: float, seed: int) -> Outcome:
    began, supply = time.monotonic(), Supply(Market(problem))
    model = PaperModel(supply) if problem.rules.sequencing == "priority" else StepsModel(supply)
    history: list[tuple[float, float]] = []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            history.append((time.monotonic() - began, self.objective_value / model.scale))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.01, seconds - (time.monotonic() - began))
    solver.parameters.random_seed, solver.parameters.num_workers = seed, _WORKERS
    solver.solve(model.model, Recorder())
    if not history:
        return Outcome([], None, [])
    draft = model.draft_of(solver)
    total = float(cost_of(schedule_of(supply.market, draft).lots).total)
    # The model with steps leaves some plans out, so its bound proves nothing.
    bound = solver.best_objective_bound / model.scale if isinstance(model, PaperModel) else None
    return Outcome(draft, bound, [*history[:-1], (history[-1][0], total)])
