"""Places the last orders of a tight market, by breeding the assignment that leaves least out."""

from functools import partial

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.assignment.breeding import LEAST_SEARCHES, leaders
from millpool.engine.hybrid.assignment.decoding import decode
from millpool.engine.hybrid.assignment.model import (
    Assignment,
    ChainParameters,
    Solution,
    jobs_of,
    suited_kinds,
    with_kind,
)
from millpool.engine.hybrid.state import SearchState

# An assignment that misses by more than this part of the hours is soon given up.
_NEAR, _IDLE_GENERATIONS = 0.03, 3
_LEAST_PART_WHOLE = 0.8
# Where a step left out costs 1: the price of a step, and the unit of temperature for a usual job.
_DUAL, _UNIT = 0.5, 1 / 3
_SHARE_FOR_REPAIR = 0.1
_PARAMETERS = ChainParameters(
    temperature=0.15,
    child_temperature=0.1,
    final_temperature=0.05,
    most_reduced_cost=1e9,
    focus=0.6,
    first_margin=1,
    least_margin=1,
    period=40,
)


def fill_machines(state: SearchState, until: float) -> None:
    """Assign each kind of one-step work that lacks an order afresh, the greatest order's first."""
    run, classes, kinds = state.run, state.shortlist.classes, suited_kinds(state.space)
    is_open = (kinds >= 0) & state.shortlist.is_wanted
    while len(missing := np.flatnonzero(is_open & ~state.best.is_placed)):
        if run.fraction >= until or run.is_over():
            return
        first = missing[classes[missing].argmin()]
        is_alike = kinds == kinds[first]
        end = run.part_way(1 / len(np.unique(kinds[missing])), until)
        _assign(state, is_alike, classes[first], end)
        is_open &= ~is_alike


def _assign(state: SearchState, is_alike: Table, level: int, until: float) -> None:
    """Orders from this priority on compete by their hours. The greater ones stay as they are."""
    shortlist, parent, work = state.shortlist, state.best, state.shortlist.work
    is_kept = parent.is_placed & (shortlist.classes < level)
    orders = np.flatnonzero(
        is_alike & (is_kept | shortlist.is_wanted & (shortlist.classes >= level))
    )
    jobs = state.threads.one(partial(jobs_of, plan=parent, orders=orders))
    if work[jobs.orders].sum() < _LEAST_PART_WHOLE * work[orders].sum():
        return
    # Leaving a job out costs its steps, and nothing else costs anything.
    steps, may_go = work[jobs.orders] / state.space.rules["step"], ~is_kept[jobs.orders]
    jobs.options["cost"] = 0
    jobs.options["cost"][:, -1], jobs.options["steps"][:, -1] = steps, may_go
    duals, moves = np.full(len(jobs.offers), _DUAL), state.moves_until(until) / LEAST_SEARCHES
    model = Assignment(jobs, duals, _UNIT * jobs.mean_steps, _PARAMETERS, moves)
    if found := _search(state, model, until, _NEAR * steps.sum()):
        genes = with_kind(state.space, parent.genes, is_alike, jobs.genes_of(found.genome))
        decode(state, genes, _SHARE_FOR_REPAIR, np.setdiff1d(orders, jobs.orders))
        state.has_needed_assigning |= state.best.shortfall < parent.shortfall


def _search(state: SearchState, model: Assignment, until: float, near: float) -> Solution | None:
    """Breed until a solution misses nothing, or is stuck at more than `near`."""
    best = None
    for best, idle in leaders(state, model, until):
        miss = best.violation + best.cost
        if miss < 0.01 or idle >= _IDLE_GENERATIONS * (1 if miss > near else model.size):
            break
    return best
