"""`solve` and `check`: the commands that need no server or database."""

import logging
import signal
import threading
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from app.cli import display
from app.cli.disk import read_file, require_writable, write_file
from app.domain.checker import check_plan
from app.domain.documents import read_document, validated
from app.domain.options import Algorithm, SolveOptions
from app.domain.plan import StatedPlan
from app.domain.problem import Problem
from app.settings import load_settings

ProblemFile = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A problem document.")]
AlgorithmOption = Annotated[Algorithm, typer.Option(help="The search to run.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="S", help="Seconds for the whole solve; 10 if no limit is given."),
]
MaxIterations = Annotated[
    int | None, typer.Option(metavar="N", help="Pace by work done, so that a seed gives one plan.")
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seeds every random choice.")]
Output = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the plan here, as JSON.")]


def _read_problem(path: Path) -> Problem:
    problem = read_file(path, partial(read_document, Problem))
    if "road_factor" in problem.rules.model_fields_set:
        return problem
    rules = problem.rules.model_copy(update={"road_factor": load_settings().road_factor})
    return problem.model_copy(update={"rules": rules})


def solve(
    problem_file: ProblemFile,
    algorithm: AlgorithmOption = "hybrid",
    time_limit: TimeLimit = None,
    max_iterations: MaxIterations = None,
    seed: Seed = 0,
    output: Output = None,
) -> None:
    """Solve a problem file. Ctrl-C ends the search with its best plan so far."""
    wishes = {"algorithm": algorithm, "time_limit_seconds": time_limit, "seed": seed}
    options = validated(SolveOptions, wishes | {"max_iterations": max_iterations})
    problem, threads = _read_problem(problem_file), load_settings().threads
    require_writable(output, problem_file)
    logging.basicConfig(format="%(message)s")

    from app.engine import solving, warming

    warming.warm_up()
    stop = threading.Event()
    on_interrupt = signal.signal(signal.SIGINT, lambda *_: stop.set())
    with display.progress_bar() as advance:
        plan = solving.solve(
            problem,
            options,
            threads=threads,
            stop=stop,
            on_progress=lambda p: advance(p.fraction, p.best_cost),
        )
    signal.signal(signal.SIGINT, on_interrupt)
    if output is not None:
        write_file(output, plan.model_dump_json(indent=1).encode() + b"\n")
    display.print_plan(plan)


def check(
    problem_file: ProblemFile,
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan document.")],
) -> None:
    """Cost a plan and list the rules it breaks. Exits 1 if it breaks any."""
    problem = _read_problem(problem_file)
    verdict = check_plan(problem, read_file(plan_file, partial(read_document, StatedPlan)))
    display.print_verdict(verdict)
    raise typer.Exit(0 if verdict.valid else 1)
