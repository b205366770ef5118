"""The genetic search: an initial population, then its offspring, each improved by local search."""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid import insertion, lateness, operators
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual, Splits
from millpool.engine.hybrid.penalties import first_penalties, with_floors
from millpool.engine.hybrid.population import Population
from millpool.engine.hybrid.state import SearchState
from millpool.engine.workspaces import NO_GENES

Task = Callable[[Annealer], Individual | None]

_PROBABILITY_OF_SERVING = 0.4


class _Conditions(NamedTuple):
    """What a task needs to know. Tasks overlap the updates, so each gets its own copy."""

    lot_gap: float
    moves: int
    least_days: Table
    cutoff: float = inf  # A child that costs more has no chance in the population.


def evolve(state: SearchState) -> None:
    """One epoch: it lasts as long as a plan of this size needs, or as the budget allows."""
    tuning, threads, run = state.tuning, state.threads, state.run
    needed = 50_000 + tuning.epoch_moves * state.lots**4
    for_initial = min(threads.moves_left, needed) * tuning.initial_share
    initial_moves = int(
        min(tuning.initial_moves * state.lots**3, for_initial / tuning.least_population)
    )
    child_moves = int(min(tuning.child_moves * state.lots, initial_moves / 2))
    size = int(
        np.clip(
            for_initial / max(1, initial_moves), tuning.least_population, tuning.most_population
        )
    )
    population = Population(size if tuning.use_population else 1, Splits(state.space).distance)
    population.add(state.best, 0)
    least_days = state.least_days.copy()
    moves_before, used_before, stage = threads.moves_done, run.fraction, 0.0

    def initial_population() -> list[Task]:
        conditions = _Conditions(state.lot_gap, initial_moves, least_days)
        return [partial(_initial_plan, like=state.best, conditions=conditions)] * size

    def children() -> list[Task]:
        among = round(size * (1 - tuning.shrink * stage))
        conditions = _Conditions(state.lot_gap, child_moves, least_days, _cutoff(population, among))
        couples = [population.parents(among, state.random) for _ in range(threads.width)]
        return [partial(_child, parents=couple, conditions=conditions) for couple in couples]

    # The next offspring are under way while these are judged, so that no thread waits.
    offspring = threads.start(initial_population())
    while offspring:
        is_last = stage >= 1 or run.is_over()
        finished, offspring = offspring, [] if is_last else threads.start(children() + children())
        # Plans must differ less and less, so the search ends by refining its best.
        least_distance = tuning.diversity * max(0.0, 1 - 1.1 * stage) + 1e-6
        for child in filter(None, threads.finish(finished)):
            population.add(child, least_distance)
            state.offer(child)
        used = (run.fraction - used_before) / (1 - used_before + 1e-9)
        stage = min(1.0, max((threads.moves_done - moves_before) / needed, used))


def _cutoff(population: Population[Individual], among: int) -> float:
    """The cost of the worst of the `among` best, where all of them place the same work."""
    breeders = population.members[: max(1, among)]
    return breeders[-1].cost if breeders[0].shortfall == breeders[-1].shortfall else inf


def _initial_plan(
    annealer: Annealer, like: Individual, conditions: _Conditions
) -> Individual | None:
    """A plan of the same orders, made from nothing."""
    tuning, space, lot_gap = annealer.tuning, annealer.space, conditions.lot_gap
    first_temperature, last_temperature = tuning.long_temperature, tuning.long_final_temperature
    if len(like.genes) <= tuning.most_lots_uncooled:
        annealer.adopt(tuning.breeding)
        first_temperature = last_temperature = tuning.constant_temperature
    annealer.load(NO_GENES, first_penalties(space, lot_gap, annealer.parameters), like.days)
    annealer.remove_and_insert(wanted=annealer.random.permutation(np.flatnonzero(like.is_placed)))
    adapted = annealer.cool(
        conditions.moves, lot_gap * first_temperature, lot_gap * last_temperature
    )
    return annealer.best(with_floors(adapted, first_penalties(space, lot_gap, tuning.breeding)))


def _child(
    annealer: Annealer, parents: tuple[Individual, Individual], conditions: _Conditions
) -> Individual | None:
    (mother, father), (lot_gap, moves, least_days, cutoff) = parents, conditions
    tuning, shortlist, random = annealer.tuning, annealer.shortlist, annealer.random
    annealer.adopt(tuning.breeding)
    missing = np.flatnonzero(shortlist.is_wanted & ~mother.is_placed)
    order = int(random.choice(missing)) if len(missing) else None
    is_serving = random.random() < _PROBABILITY_OF_SERVING
    if order is not None and is_serving and shortlist.could_fit(mother.is_placed, order):
        mother, cutoff = insertion.squeeze_in(annealer, mother, order, lot_gap / 4) or mother, inf
        operators.reheat(annealer, mother, father)
    elif is_serving and len(late := mother.later_than(least_days)):
        order = int(random.choice(late))
        least = int(least_days[order])
        mother, cutoff = lateness.hasten(annealer, mother, order, least, lot_gap / 4) or mother, inf
        operators.reheat(annealer, mother, father)
    else:
        operators.breed(annealer, mother, father)
    temperature = (
        lot_gap * tuning.child_low * (tuning.child_high / tuning.child_low) ** random.random()
    )
    # Most children are soon seen to be hopeless, and their time is better spent on others.
    for trial, leeway in (
        (tuning.first_trial, tuning.first_leeway),
        (tuning.second_trial, tuning.second_leeway),
    ):
        annealer.anneal(int(trial * moves), temperature, temperature, 0.0, annealer.period(moves))
        if annealer.space.counters["cost"] > cutoff + leeway * lot_gap * annealer.lots**0.5:
            return None
    annealer.remove_and_insert()  # Forgets the mother, so that a child is never a mere copy.
    return annealer.best(annealer.cool(moves, temperature, lot_gap * tuning.final_temperature))
