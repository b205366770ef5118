"""Tables in Markdown, and the plot of cost against time."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import mean, median, stdev

from benchmarks.trials import Case, Result

Results = Mapping[Case, Mapping[str, Sequence[Result]]]
HEADINGS = ["Problem", "Limit, s", "Solver", "Best", "Median", "Mean", "Worst", "Gap"]
HEADINGS += ["All placed", "Hours placed", "Ceiling", "Longest, s", "Peak MB"]


def print_row(cells: Iterable[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_headings(headings: Sequence[str]) -> None:
    print_row(headings)
    print_row(["---"] * len(headings))


def summary(case: Case, solver: str, results: Sequence[Result]) -> list[object]:
    """The mean has its standard error. The gap is the median of each run's own proven gap."""
    planned, start = [r for r in results if r.total is not None], [case.name, f"{case.seconds:g}"]
    totals = [result.total or 0.0 for result in planned]
    end = [f"{max(r.seconds for r in results):.2f}", f"{max(r.megabytes for r in results):.0f}"]
    if not planned:
        return [*start, solver, results[0].refusal or "no plan", *[""] * (len(HEADINGS) - 6), *end]
    places = 2 if max(totals) < 10_000 else 0
    error = f" ± {stdev(totals) / len(totals) ** 0.5:,.{places}f}" if len(totals) > 1 else ""
    best, middle, average, worst = (f"{f(totals):,.{places}f}" for f in (min, median, mean, max))
    gaps = [1 - r.bound / r.total if r.total else 0.0 for r in planned if r.bound is not None]
    complete = [result.history[0][0] for result in planned if result.placed == 1]
    return [
        *start,
        solver,
        best,
        middle,
        average + error,
        worst,
        f"{median(gaps):.2%}" if gaps else "",
        f"{len(complete)} of {len(results)}"
        + (f", by {median(complete):.1f} s" if complete else ""),
        f"{median(result.placed for result in planned):.1%}",
        f"{median(result.ceiling for result in planned):.1%}",
        *end,
    ]


def plot(results: Results, path: Path) -> None:
    """Each solver's first seed, as its cost over the highest proven floor."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3.1 * len(results) + 1, 3.4), layout="constrained")
    for index, (case, solvers) in enumerate(results.items(), start=1):
        axes = figure.add_subplot(1, len(results), index)
        whole = {name: runs[0] for name, runs in solvers.items() if runs[0].placed > 1 - 1e-9}
        floor = max([1.0] + [run.bound or 0 for name, run in whole.items() if name != "cp-sat"])
        for colour, name in enumerate(solvers):
            steps = whole[name].history if name in whole else []
            steps = [*steps, (case.seconds, steps[-1][1])] if steps else []
            times = [max(0.005, seconds) for seconds, _ in steps]
            excess = [100 * (total / floor - 1) for _, total in steps]
            axes.step(times, excess, where="post", label=name, color=f"C{colour}")
        axes.set(title=case.name, xscale="log", xlabel="Seconds", ylim=(0, 10))
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("Cost above the proven floor, %")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right center")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
    print(f"\nThe plot is in {path}")
