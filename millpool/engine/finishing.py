"""Times, costs and checks a draft, and states what is proven about it."""

import gc
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from timeit import repeat
from typing import NamedTuple

from millpool.domain.checker import check_within
from millpool.domain.errors import MillpoolError
from millpool.domain.model.plan import UNPROVEN, Milestone, Plan, SolverReport, Unplaced
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.summaries import (
    carrier_summaries,
    cost_of,
    order_summaries,
    supplier_summaries,
)
from millpool.domain.units import MICRO, divide_up
from millpool.domain.wording import Unsolved
from millpool.engine.budget import Run

# Summing up and checking come on top of the schedule, and a large plan is slower for each lot.
_TIMES_THE_SCHEDULE = 2.8


class Proofs(NamedTuple):
    """What the search has proven about every plan."""

    bound_cents: int
    ceiling_micros: float  # Beyond what the orders' own reasons prove.


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A full collection can take longer than finishing a plan of a thousand lots."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_no_garbage_collection()
def finished_plan(
    market: Market, draft: Draft, unplaced: tuple[Unplaced, ...], proofs: Proofs, run: Run
) -> Plan:
    schedule = schedule_of(market, draft)
    cost, orders = cost_of(schedule.lots), order_summaries(market, schedule)
    bound = Decimal(proofs.bound_cents) / 100
    hours = _hours_of(market, {entry.order for entry in unplaced})
    if bound > cost.total:
        warnings.warn(f"The bound {bound} is above the cost {cost.total}.", stacklevel=1)
        bound = Decimal(0)
    # The search rounds holding costs only in sum, so its last figure is put right.
    found = run.history[-1].seconds if run.history else round(run.seconds, 3)
    last = Milestone(seconds=found, total=cost.total, orders_placed=len(orders))
    carriers = carrier_summaries(schedule)
    plan = Plan(
        format_version=2 if carriers else 1,
        cost=cost,
        lower_bound=bound,
        gap=round(float((cost.total - bound) / cost.total), 8) if cost.total else 0.0,
        hours_placed=hours,
        hours_ceiling=_ceiling(market, unplaced, hours, proofs.ceiling_micros),
        lots=tuple(schedule.lots),
        deliveries=tuple(schedule.deliveries),
        transfers=tuple(schedule.transfers),
        unplaced=unplaced,
        orders=orders,
        suppliers=supplier_summaries(market, schedule),
        carriers=carriers,
        solver=SolverReport(
            algorithm=run.options.algorithm,
            seed=run.options.seed,
            iterations=min(int(run.iterations), run.most_iterations or int(run.iterations)),
            seconds=0.0,
            stop_reason=run.reason or "converged",
            history=(*run.history[:-1], last),
        ),
    )
    return checked(market, plan, run)


def checked(market: Market, plan: Plan, run: Run) -> Plan:
    """The plan with the time that it took, once it has passed the checker."""
    if violations := check_within(market.problem, plan, market.deadline).violations:
        detail = Unsolved.BROKEN_PLAN(violation=violations[0])
        raise MillpoolError(detail, code="invalid_plan")
    solver = plan.solver.model_copy(update={"seconds": round(run.seconds, 3)})
    return plan.model_copy(update={"solver": solver})


def finishing_seconds(market: Market, sample: Draft) -> float:
    """How long `finished_plan` will take for these lots of a large draft."""
    times = repeat(lambda: schedule_of(market, sample), number=1, repeat=2)
    return _TIMES_THE_SCHEDULE * min(times)


def _hours_of(market: Market, left_out: Collection[str]) -> Decimal:
    return sum((o.hours for o in market.problem.orders if o.id not in left_out), Decimal(0))


def _ceiling(
    market: Market, unplaced: Sequence[Unplaced], placed: Decimal, micros: float
) -> Decimal:
    possible = _hours_of(
        market, {entry.order for entry in unplaced if entry.reason not in UNPROVEN}
    )
    if micros >= possible * MICRO:
        return possible
    ceiling = min(possible, Decimal(divide_up(int(micros), MICRO // 100)) / 100)
    if ceiling < placed:
        warnings.warn(f"The ceiling {ceiling} is below the {placed} h placed.", stacklevel=1)
        return possible
    return ceiling
