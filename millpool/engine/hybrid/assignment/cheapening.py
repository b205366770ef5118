"""Lowers the cost of a tight market, by breeding the cheapest assignment."""

from functools import partial

import numpy as np

from millpool.engine.hybrid import presets
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.assignment.breeding import LEAST_SEARCHES, leaders
from millpool.engine.hybrid.assignment.decoding import decode
from millpool.engine.hybrid.assignment.model import (
    Assignment,
    ChainParameters,
    Jobs,
    Solution,
    jobs_of,
    suited_kinds,
    with_kind,
)
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.state import SearchState

_TRIALS, _SHARE_FOR_A_TRIAL = 3, 0.02
_GAPS_PER_UNIT, _SHARE_FOR_REPAIR = 2, 0.3
_IDLE_GENERATIONS_PER_JOB = 2
_MOST_LOTS_ANNEALED_ALONE, _TIGHT_LOAD = 500, 0.9
# Lateness has no dual, so all of its price is margin.
_PARAMETERS = ChainParameters(
    temperature=1,
    child_temperature=0.5,
    final_temperature=0.2,
    most_reduced_cost=20,
    focus=0.2,
    first_margin=3,
    least_margin=1.5,
    period=20,
)


def is_tight(state: SearchState) -> bool:
    """Whether placing the orders took an assignment, or many whole lots nearly fill machines."""
    if state.encoding.has_chains:
        return False
    is_large = state.lots > _MOST_LOTS_ANNEALED_ALONE and presets.has_whole_lots(state.space)
    return state.has_needed_assigning or (
        is_large and state.threads.one(partial(_load, plan=state.best)) > _TIGHT_LOAD
    )


def _load(annealer: Annealer, plan: Individual) -> float:
    annealer.take_up(plan)
    return float(
        annealer.space.machines["steps"].sum()
        / annealer.space.offers["most_steps"].sum(dtype=float)
    )


def reassign(state: SearchState, until: float) -> None:
    """Give each kind of work a part of the time, and then make a plan of their assignments."""
    run, parent = state.run, state.best
    kinds = np.where(parent.is_placed, suited_kinds(state.space), -1)
    genes, left = parent.genes, np.count_nonzero(kinds >= 0)
    for kind in np.unique(kinds[kinds >= 0]):
        if run.is_over() or run.fraction >= until:
            break
        orders = np.flatnonzero(kinds == kind)
        end = run.part_way(len(orders) / left, until)
        left -= len(orders)
        jobs = state.threads.one(partial(jobs_of, plan=parent, orders=orders))
        if len(jobs.orders) == len(orders) and (found := _cheapest(state, jobs, end)):
            genes = with_kind(state.space, genes, kinds == kind, jobs.genes_of(found.genome))
    if genes is not parent.genes:
        decode(state, genes, _SHARE_FOR_REPAIR)


def _cheapest(state: SearchState, jobs: Jobs, until: float) -> Solution | None:
    """A few short trials find the unit of temperature, from how far they end above the bound."""
    duals = state.space.offers["dual"][jobs.offers]
    moves, unit, bound = state.moves_until(until), state.lot_gap, jobs.bound_at(duals)
    for _ in range(_TRIALS):
        model = Assignment(jobs, duals, unit, _PARAMETERS, moves * _SHARE_FOR_A_TRIAL)
        trial = state.threads.one(partial(_trial, model=model))
        fair = _GAPS_PER_UNIT * max(trial.cost - bound, 1) / len(jobs.orders)
        unit = max(unit, fair) if trial.violation else fair
    model = Assignment(jobs, duals, unit, _PARAMETERS, moves / LEAST_SEARCHES)
    best = trial
    for leader, idle in leaders(state, model, until):
        best = leader if leader.beats(best) else best
        is_proven = best.cost < bound + 1 and not best.violation
        if is_proven or idle > _IDLE_GENERATIONS_PER_JOB * len(jobs.orders):
            break
    return None if best.violation else best


def _trial(annealer: Annealer, model: Assignment) -> Solution:
    return model.improved(annealer, model.fresh(annealer.random), False)
