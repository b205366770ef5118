"""`make bench ARGS="SUITE ..."`. Run nothing else on the machine meanwhile."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from benchmarks import cases, reporting
from benchmarks.ablations import ABLATIONS
from benchmarks.trials import Case, Result, run_trial

Suite = Literal[
    "compare",
    "peers",
    "markets",
    "targets",
    "shops",
    "trades",
    "tight",
    "job-shops",
    "assignments",
    "ablation",
    "crossover",
    "published",
    "fresh",
    "unlike",
    "looser",
    "large",
    "limits",
    "latency",
    "load",
    "imports",
    "booked",
    "month",
    "advice",
    "pages",
]
# Each suite's problems, solvers and seeds.
_SUITES: dict[str, tuple[list[Case], list[str], int]] = {
    "compare": (
        [replace(case, seconds=5) for case in cases.SMALL],
        ["hybrid", "iga", "ga", "milp", "cp-sat"],
        3,
    ),
    "peers": ([replace(case, seconds=100) for case in cases.SMALL], ["milp", "cp-sat"], 1),
    "markets": (cases.MARKETS, ["hybrid"], 5),
    "shops": (cases.SHOPS, ["hybrid", "cp-sat"], 5),
    "trades": (cases.TRADES, ["hybrid"], 5),
    "tight": (cases.TIGHT, ["hybrid", "cp-sat"], 5),
    "job-shops": (cases.JOB_SHOPS, ["hybrid", "cp-sat"], 5),
    "assignments": (cases.ASSIGNMENTS, ["hybrid", "cp-sat"], 5),
    "ablation": (cases.ABLATION, ["hybrid", *ABLATIONS], 4),
    "crossover": (cases.CROSSOVER, ["hybrid", "no crossover"], 12),
    "published": (cases.SMALL[1:2], ["iga, 350 generations", "ga, 350 generations"], 10),
    "fresh": (cases.FRESH, ["hybrid"], 1),
    "unlike": (cases.UNLIKE, ["hybrid"], 1),
    "looser": (cases.LOOSER, ["hybrid"], 1),
    "large": (cases.LARGE, ["hybrid"], 1),
    "limits": (cases.LIMITS, ["hybrid"], 1),
}
_SUITES["targets"] = _SUITES["markets"]  # Its name in release 0.1.0.


def main(
    suite: Suite,
    files: Annotated[
        list[Path] | None,
        typer.Argument(exists=True, help="Problems, in place of the suite's own."),
    ] = None,
    seconds: Annotated[float | None, typer.Option(help="One time limit for all.")] = None,
    seeds: Annotated[int | None, typer.Option(min=1, help="Runs of each solver.")] = None,
    solver: Annotated[list[str] | None, typer.Option(help="Only this solver; may repeat.")] = None,
    plot: Annotated[Path, typer.Option(help="For `compare`.")] = Path("bench-results/cost.png"),
    database_url: Annotated[
        str, typer.Option(help="For `load`, `imports`, `pages`: an empty PostgreSQL database.")
    ] = "",
) -> None:
    if suite == "latency":
        from benchmarks.latency import measure_latencies

        return measure_latencies()
    if suite == "load":
        from benchmarks.load import measure_load

        return measure_load(database_url)
    if suite == "imports":
        from benchmarks.imports import measure_imports

        return measure_imports(database_url)
    if suite == "booked":
        from benchmarks.booked import measure_booked_work

        return measure_booked_work()
    if suite == "month":
        from benchmarks.month import measure_months

        return measure_months(seeds or 2)
    if suite == "advice":
        from benchmarks.advice import measure_advice

        return measure_advice(seeds or 8)
    if suite == "pages":
        from benchmarks.pages import measure_pages

        return measure_pages(database_url)
    chosen, solvers, usual_seeds = _SUITES[suite]
    chosen = [Case(path.stem, path, chosen[-1].seconds) for path in files] if files else chosen
    results: dict[Case, dict[str, list[Result]]] = {}
    reporting.print_headings(reporting.HEADINGS)
    for case in (replace(case, seconds=seconds or case.seconds) for case in chosen):
        for name in solver or solvers:
            runs = [run_trial(case, name, seed) for seed in range(seeds or usual_seeds)]
            results.setdefault(case, {})[name] = runs
            reporting.print_row(reporting.summary(case, name, runs))
    return reporting.plot(results, plot) if suite == "compare" else None


if __name__ == "__main__":
    typer.run(main)
