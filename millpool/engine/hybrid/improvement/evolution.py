"""The genetic search: an initial population, then its offspring, each improved by local search."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding.workspaces import NO_GENES
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.feasibility import lateness, repair
from millpool.engine.hybrid.improvement import operators
from millpool.engine.hybrid.individuals import Individual, Splits
from millpool.engine.hybrid.parameters import Parameters
from millpool.engine.hybrid.penalties import first_penalties
from millpool.engine.hybrid.population import Population
from millpool.engine.hybrid.state import SearchState

Task = Callable[[Annealer], Individual | None]

# An epoch's moves go with the fourth power of the lots, an initial plan's with their cube, and a
# child's with their number.
_EPOCH_MOVES, _INITIAL_MOVES, _CHILD_MOVES = 200, 11, 780
_SHARE_FOR_INITIAL_PLANS = 0.55
# The least distance between members at first, and the part of them that no longer breeds at last.
_DIVERSITY, _SHRINK = 0.27, 0.9
_PROBABILITY_OF_CROSSOVER, _PROBABILITY_OF_PLACING = 0.5, 0.4
_COOLEST_CHILD, _HOTTEST_CHILD = 0.07, 0.48


class _Conditions(NamedTuple):
    """What a task needs to know. Tasks overlap the updates, so each gets its own copy."""

    parameters: Parameters
    lot_gap: float
    moves: int
    least_days: Table


def evolve(state: SearchState) -> None:
    """One epoch: it lasts as long as a plan of this size needs, or as the budget allows."""
    parameters, threads, run = state.parameters, state.threads, state.run
    needed = 50_000 + _EPOCH_MOVES * state.lots**4
    size, initial_moves = _size_and_moves(state, min(threads.moves_left, needed))
    child_moves = int(min(_CHILD_MOVES * state.lots, initial_moves / 2))
    population = Population(size, Splits(state.space).distance)
    population.add(state.best, 0)
    least_days = state.least_days.copy()
    moves_before, used_before, stage = threads.moves_done, run.fraction, 0.0

    def initial_population() -> list[Task]:
        conditions = _Conditions(parameters, state.lot_gap, initial_moves, least_days)
        return [partial(_initial_plan, like=state.best, conditions=conditions)] * size

    def children() -> list[Task]:
        among = round(size * (1 - _SHRINK * stage))
        conditions = _Conditions(parameters, state.lot_gap, child_moves, least_days)
        couples = [population.parents(among, state.random) for _ in range(2 * threads.width)]
        return [partial(_child, parents=couple, conditions=conditions) for couple in couples]

    # The next offspring are under way while these are judged, so that no thread waits.
    offspring = threads.start(initial_population())
    while offspring:
        is_last = stage >= 1 or run.is_over()
        finished, offspring = offspring, [] if is_last else threads.start(children())
        # Plans must differ less and less, so the search ends by refining its best.
        least_distance = _DIVERSITY * max(0.0, 1 - 1.1 * stage) + 1e-6
        for child in filter(None, threads.finish(finished)):
            population.add(child, least_distance)
            state.offer(child)
        used = (run.fraction - used_before) / (1 - used_before + 1e-9)
        stage = min(1.0, max((threads.moves_done - moves_before) / needed, used))


def _size_and_moves(state: SearchState, epoch_moves: float) -> tuple[int, int]:
    """Of the population, and of each initial plan. A larger plan gets fewer and slower ones."""
    least, most = state.parameters.least_population, state.parameters.most_population
    for_all = _SHARE_FOR_INITIAL_PLANS * epoch_moves
    moves = int(min(_INITIAL_MOVES * state.lots**3, for_all / least))
    return int(np.clip(for_all / max(1, moves), least, most)), moves


def _initial_plan(
    annealer: Annealer, like: Individual, conditions: _Conditions
) -> Individual | None:
    """A plan of the same orders, made from nothing."""
    parameters, lot_gap, moves, _ = conditions
    annealer.load(NO_GENES, first_penalties(annealer.space, lot_gap, parameters.moves), like.days)
    annealer.remove_and_insert(wanted=annealer.random.permutation(np.flatnonzero(like.is_placed)))
    temperatures = lot_gap * parameters.temperature, lot_gap * parameters.final_temperature
    return annealer.best(annealer.cool(moves, *temperatures))


def _child(
    annealer: Annealer, parents: tuple[Individual, Individual], conditions: _Conditions
) -> Individual | None:
    (mother, father), (parameters, lot_gap, moves, _) = parents, conditions
    random = annealer.random
    if not (
        random.random() < _PROBABILITY_OF_PLACING and _try_placing(annealer, mother, conditions)
    ):
        if random.random() < _PROBABILITY_OF_CROSSOVER:
            operators.cross_orders(annealer, mother, father)
        else:
            operators.ruin_orders(annealer, mother)
    first = _COOLEST_CHILD * (_HOTTEST_CHILD / _COOLEST_CHILD) ** random.random()
    temperatures = lot_gap * first, lot_gap * parameters.child_final_temperature
    return annealer.best(annealer.cool(moves, *temperatures))


def _try_placing(annealer: Annealer, mother: Individual, conditions: _Conditions) -> bool:
    """Leave a child with an order more, or with one less late. False where she lacks nothing."""
    shortlist, random, temperature = annealer.shortlist, annealer.random, conditions.lot_gap / 4
    missing = np.flatnonzero(shortlist.is_wanted & ~mother.is_placed)
    if len(missing) and shortlist.could_fit(mother.is_placed, order := random.choice(missing)):
        child = repair.squeeze_in(annealer, mother, order, temperature)
    elif len(late := mother.later_than(conditions.least_days)):
        order = random.choice(late)
        child = lateness.hasten(annealer, mother, order, conditions.least_days[order], temperature)
    else:
        return False
    annealer.take_up(child or mother)
    return True
