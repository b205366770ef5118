"""`solve`, `check`, `template` and `mapping`: the commands that need no server or database."""

import logging
import signal
import sys
import threading
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Annotated
from zoneinfo import ZoneInfo

import typer

from app.cli import display, flags
from app.cli.disk import read_file, require_writable, write_file
from app.settings import Settings, load_settings
from millpool.domain.checker import check_plan
from millpool.domain.errors import MillpoolError, printable
from millpool.domain.model.documents import looks_like_json, read_document, validated
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.plan import Plan, StatedPlan
from millpool.domain.model.problem import Problem, default_start
from millpool.sheets.grids import File
from millpool.sheets.mappings import read_mapping
from millpool.sheets.options import SheetOptions

ProblemFile = Annotated[
    Path, typer.Argument(metavar="PROBLEM", help="A JSON problem, or a workbook.")
]


def _read_problem(
    path: Path, options: SheetOptions, mapping: Path | None, start: str | None, settings: Settings
) -> Problem:
    said = read_file(mapping, read_mapping) if mapping else None
    stated = None if start is None else validated(Problem, {"start": start}).start

    def parse(content: bytes) -> Problem:
        if looks_like_json(path.name, content):
            return read_document(Problem, content)
        from millpool.sheets.problems import read_problem

        zone, soon = ZoneInfo(settings.time_zone), stated or default_start(datetime.now(UTC))
        problem, remarks = read_problem(File(path.name, content), options, zone, soon, said)
        for remark in remarks:
            print(printable(remark), file=sys.stderr)
        return problem

    problem = _in_zone(read_file(path, parse), settings.time_zone)
    if stated is not None:
        problem = problem.model_copy(update={"start": stated})
    if "road_factor" in problem.rules.model_fields_set:
        return problem
    rules = problem.rules.model_copy(update={"road_factor": settings.road_factor})
    return problem.model_copy(update={"rules": rules})


def _in_zone(problem: Problem, time_zone: str) -> Problem:
    """The setting then changes what the file means, so that is said."""
    zoneless = {supplier.id for supplier in problem.suppliers if supplier.time_zone is None}
    has_shifts = any(offer.shifts and offer.supplier in zoneless for offer in problem.offers)
    has_docks = any(p.dock and not p.time_zone for p in (*problem.suppliers, *problem.customers))
    for is_moved, who, what in (
        (has_shifts, "suppliers", "work their shifts"),
        (has_docks, "parties", "open their docks"),
    ):
        if is_moved and time_zone != "UTC":
            note = f"{who} with no time_zone {what} in {time_zone} (MILLPOOL_TIME_ZONE)"
            print(f"Note: {note}", file=sys.stderr)
    return problem.with_default_zone(time_zone)


def solve(
    problem_file: ProblemFile,
    algorithm: flags.AlgorithmName = "hybrid",
    time_limit: flags.TimeLimit = None,
    max_iterations: flags.MaxIterations = None,
    seed: flags.Seed = 0,
    output: flags.Output = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it here, as one HTML page.")
    ] = None,
    workbook: flags.Workbook = None,
    start: flags.Start = None,
    decimal: flags.Decimal = None,
    date_order: flags.DayOrMonth = None,
    mapping: flags.MappingFile = None,
    include_hidden: flags.IncludeHidden = False,
) -> None:
    """Solve a problem file. Ctrl-C ends the search with its best plan so far."""
    wishes = {"algorithm": algorithm, "time_limit_seconds": time_limit, "seed": seed}
    options = validated(SolveOptions, wishes | {"max_iterations": max_iterations})
    settings = load_settings()
    reading = SheetOptions(decimal=decimal, date_order=date_order, include_hidden=include_hidden)
    problem = _read_problem(problem_file, reading, mapping, start, settings)
    for path in (output, report, workbook):
        require_writable(path, problem_file)
    plan, zone = _search(problem, options, settings.threads), ZoneInfo(settings.time_zone)
    if output is not None:
        write_file(output, plan.model_dump_json(indent=1).encode() + b"\n")
    if report is not None:
        from app.console.report import report_of

        write_file(report, report_of(problem, plan, zone, settings.currency).encode())
    if workbook is not None:
        from millpool.sheets import exports, writing

        write_file(workbook, writing.as_workbook(exports.plan_tables(problem, plan), zone))
    display.print_plan(plan, problem, zone)


def _search(problem: Problem, options: SolveOptions, threads: int | None) -> Plan:
    from millpool.engine import solving
    from millpool.engine.kernels import precompiling

    logging.basicConfig(format="%(message)s")
    precompiling.warm_up()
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
    return plan


def check(
    problem_file: ProblemFile,
    plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan document.")],
    start: flags.Start = None,
    decimal: flags.Decimal = None,
    date_order: flags.DayOrMonth = None,
    mapping: flags.MappingFile = None,
    include_hidden: flags.IncludeHidden = False,
) -> None:
    """Cost a plan and list the rules it breaks. Exits 1 if it breaks any."""
    options = SheetOptions(decimal=decimal, date_order=date_order, include_hidden=include_hidden)
    problem = _read_problem(problem_file, options, mapping, start, load_settings())
    verdict = check_plan(problem, read_file(plan_file, partial(read_document, StatedPlan)))
    display.print_verdict(verdict, problem)
    raise typer.Exit(0 if verdict.valid else 1)


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The xlsx file to make.")],
) -> None:
    """Write a workbook to fill in, with a sheet for each list and a few example rows."""
    from millpool.sheets import templates

    if file.exists():
        raise MillpoolError(f"Cannot write {file}: it is there already.")
    write_file(file, templates.template("workbook", "xlsx"))
    print(f"Wrote {file}. Replace its example rows with your own.")


def propose_mapping(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A workbook or CSV file.")],
    encoding: flags.FileEncoding = None,
) -> None:
    """Print how a file's columns would be read, as a mapping to correct and fill in."""
    from millpool.sheets.parties import Directory
    from millpool.sheets.proposals import proposal
    from millpool.sheets.reading import read_files
    from millpool.sheets.scope import Known

    options, known = validated(SheetOptions, {"encoding": encoding}), Known(Directory(UTC))
    reading = read_file(
        file, lambda content: read_files([File(file.name, content)], options, known)
    )
    for sheet in reading.other_sheets:
        name = printable(sheet.grid.name)
        print(f"Note: nothing in {name} is known; give it a kind, and fields", file=sys.stderr)
    print(proposal(reading, encoding).model_dump_json(indent=1, exclude_defaults=True))
