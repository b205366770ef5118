"""Lowers the cost where the choice of machines is nearly all of it, by breeding assignments."""

from functools import partial

import numpy as np

from millpool.engine.hybrid import styles
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.assigning import Assignment, Jobs, jobs_of, suited_kinds, with_kind
from millpool.engine.hybrid.breeding import LEAST_SEARCHES, Solution, leaders
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.realising import offer_as_plan
from millpool.engine.hybrid.state import SearchState

_TRIALS, _SHARE_FOR_A_TRIAL = 3, 0.02
_GAPS_PER_UNIT, _SHARE_FOR_SETTLING = 2, 0.3
_IDLE_GENERATIONS_PER_JOB = 2
_MOST_LOTS_ANNEALED_ALONE, _TIGHT_LOAD = 500, 0.9


def is_assignment(state: SearchState) -> bool:
    """Whether no order can be split, and trucks and waiting cost nothing."""
    space, orders = state.space, state.space.orders
    has_one_supplier = (orders["most_parts"] == 1) | (2 * orders["least_part"] > orders["amount"])
    has_one_machine_each = space.suppliers["offers"].max() <= len(space.kinds)
    is_whole = (orders["amount"] == 1) | (has_one_supplier & has_one_machine_each)
    is_free = not (space.routes["cost"].any() or space.suppliers["holding_per_tick"].any())
    return bool(is_free and is_whole.all() and not state.encoding.has_chains)


def is_tight(state: SearchState) -> bool:
    """Whether it took a model to place the orders, or many whole lots nearly fill the machines."""
    if state.encoding.has_chains:
        return False
    is_large = state.lots > _MOST_LOTS_ANNEALED_ALONE and styles.has_whole_lots(state.space)
    return state.has_needed_a_model or (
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
        offer_as_plan(state, genes, _SHARE_FOR_SETTLING)


def _cheapest(state: SearchState, jobs: Jobs, until: float) -> Solution | None:
    """A few short trials find the unit of temperature, from how far they end above the floor."""
    duals, tuning = state.space.offers["dual"][jobs.offers], state.tuning
    parameters = tuning.timed_assigning if jobs.is_timed.any() else tuning.assigning
    moves, unit, floor = state.moves_until(until), state.lot_gap, jobs.floor_at(duals)
    for _ in range(_TRIALS):
        model = Assignment(jobs, duals, unit, parameters, moves * _SHARE_FOR_A_TRIAL)
        trial = state.threads.one(partial(_trial, model=model))
        fair = _GAPS_PER_UNIT * max(trial.cost - floor, 1) / len(jobs.orders)
        unit = max(unit, fair) if trial.violation else fair
    model = Assignment(jobs, duals, unit, parameters, moves / LEAST_SEARCHES)
    best = trial
    for leader, idle in leaders(state, model, until):
        best = leader if leader.beats(best) else best
        is_proven = best.cost < floor + 1 and not best.violation
        if is_proven or idle > _IDLE_GENERATIONS_PER_JOB * len(jobs.orders):
            break
    return None if best.violation else best


def _trial(annealer: Annealer, model: Assignment) -> Solution:
    return model.improved(annealer, model.fresh(annealer.random), False)
