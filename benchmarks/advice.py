"""Whether the advice to an idle machine holds: make the cut that it names, and solve again."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal

from benchmarks.markets import Shape
from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import timed
from benchmarks.shops import Network
from benchmarks.trials import Case
from millpool import Problem, SolveOptions, solve
from millpool.domain.deadlines import Deadline
from millpool.domain.model.advice import Advice
from millpool.engine.advising import advise

_SECONDS = 1.0
_MOST_MACHINES = 4  # Of one market.
_CASES = [
    Case("The paper's rules, 25 orders", Shape(10, 4, 25, demand=0.4), _SECONDS),
    Case("Job shops, 20 orders", Network(12, 20, 4, demand=0.3), _SECONDS),
]
_LARGE = [
    Case("The paper's rules", Shape(100, 10, 1_000, 20), 10),
    Case("Job shops", Network(60, 1_000, 30, demand=0.4), 20),
]


def measure_advice(seeds: int) -> None:
    cuts = ["no cut", "the band's foot", "its top", "10 points more"]
    print_headings(["Markets", "Band", "Machines", *(f"Win with {cut}" for cut in cuts)])
    for case in _CASES:
        tally, seen = Counter[tuple[int, int]](), Counter[int]()
        for seed in range(1, seeds + 1):
            problem = replace(case, market_seed=seed).problem()
            plan = solve(problem, SolveOptions(time_limit_seconds=case.seconds))
            banded = [own for own in advise(problem, plan, Deadline()) or () if own.cut]
            for own in banded[:: -(-len(banded) // _MOST_MACHINES) or 1]:
                low, top = (own.cut.from_percent, own.cut.to_percent) if own.cut else (0, 0)
                seen[top] += 1
                for column, cut in enumerate((0, low, top, min(100, top + 10))):
                    tally[top, column] += _wins(problem, own, cut)
        for top in sorted(seen):
            wins = (tally[top, column] for column in range(len(cuts)))
            print_row([case.name, f"up to {top}%", seen[top], *wins])
    print()
    print_headings(["1,000 orders", "Idle machines", "Seconds to advise"])
    for case in _LARGE:
        _time_advice(case)


def _wins(problem: Problem, advice: Advice, percent: int) -> bool:
    """With another seed than the plan that was advised on, so that chance shows under no cut."""
    rate = {"price_per_hour": (advice.price_per_hour or 0) * (100 - percent) / Decimal(100)}
    offers = (o.model_copy(update=rate) if o.id == advice.offer else o for o in problem.offers)
    cheaper = problem.model_copy(update={"offers": tuple(offers)})
    plan = solve(cheaper, SolveOptions(time_limit_seconds=_SECONDS, seed=1))
    return any(lot.offer == advice.offer for lot in plan.lots)


def _time_advice(case: Case) -> None:
    problem = case.problem()
    plan = solve(problem, SolveOptions(time_limit_seconds=case.seconds))
    seconds, advice = timed(lambda: advise(problem, plan, Deadline()))
    print_row([case.name, len(advice or ()), f"{seconds:.2f}"])
