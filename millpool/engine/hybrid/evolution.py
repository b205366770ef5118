"""The genetic search: founders, then children of two parents, each improved by local search."""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from millpool.engine.hybrid import insertion, operators
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.penalties import first_penalties, with_floors
from millpool.engine.hybrid.population import Population
from millpool.engine.hybrid.state import SearchState
from millpool.engine.workspaces import NO_GENES

Birth = Callable[[Annealer], Individual | None]

_ODDS_OF_SERVING = 0.4


class _Climate(NamedTuple):
    """What a birth needs to know. Births overlap the updates, so each gets its own copy."""

    waste: float
    moves: int
    cutoff: float = inf  # A child that costs more has no chance in the population.


def evolve(state: SearchState) -> None:
    """One epoch: it lasts as long as a plan of this size needs, or as the budget allows."""
    tuning, lanes, run = state.tuning, state.lanes, state.run
    needed = 50_000 + tuning.epoch_moves * state.lots**4
    for_founders = min(lanes.moves_left, needed) * tuning.founder_share
    founder_moves = int(min(tuning.founder_moves * state.lots**3, for_founders / 2))
    child_moves = int(min(tuning.child_moves * state.lots, founder_moves / 2))
    size = int(np.clip(for_founders / max(1, founder_moves), 2, tuning.most_population))
    population = Population(state.space, size if tuning.use_population else 1)
    population.add(state.best, 0)
    moves_before, used_before, stage = lanes.moves_done, run.fraction, 0.0

    def founders() -> list[Birth]:
        climate = _Climate(state.waste, founder_moves)
        return [partial(_founder, like=state.best, climate=climate)] * size

    def children() -> list[Birth]:
        among = round(size * (1 - tuning.shrink * stage))
        climate = _Climate(state.waste, child_moves, population.cutoff(among))
        couples = [population.parents(among, state.random) for _ in range(lanes.width)]
        return [partial(_child, parents=couple, climate=climate) for couple in couples]

    # The next litter is under way while this one is judged, so that no lane waits.
    litter = lanes.start(founders())
    while litter:
        is_last = stage >= 1 or run.is_over()
        born, litter = litter, [] if is_last else lanes.start(children() + children())
        # Plans must differ less and less, so the search ends by refining its best.
        least_distance = tuning.diversity * max(0.0, 1 - 1.1 * stage) + 1e-6
        for child in filter(None, lanes.finish(born)):
            population.add(child, least_distance)
            state.offer(child)
        used = (run.fraction - used_before) / (1 - used_before + 1e-9)
        stage = min(1.0, max((lanes.moves_done - moves_before) / needed, used))


def _founder(annealer: Annealer, like: Individual, climate: _Climate) -> Individual | None:
    """A plan of the same orders, made from nothing."""
    tuning, space, waste = annealer.tuning, annealer.space, climate.waste
    first_heat, last_heat = tuning.long_heat, tuning.long_final
    if len(like.genes) <= tuning.most_lots_simmered:
        annealer.adopt(tuning.breeding)
        first_heat = last_heat = tuning.simmer_heat
    annealer.load(NO_GENES, first_penalties(space, waste, annealer.style))
    annealer.amend(wanted=annealer.random.permutation(np.flatnonzero(like.is_placed)))
    adapted = annealer.cool(climate.moves, waste * first_heat, waste * last_heat)
    return annealer.best(with_floors(adapted, first_penalties(space, waste, tuning.breeding)))


def _child(
    annealer: Annealer, parents: tuple[Individual, Individual], climate: _Climate
) -> Individual | None:
    (mother, father), (waste, moves, cutoff) = parents, climate
    tuning, shortlist, random = annealer.tuning, annealer.shortlist, annealer.random
    annealer.adopt(tuning.breeding)
    missing = np.flatnonzero(shortlist.is_wanted & ~mother.is_placed)
    order = int(random.choice(missing)) if len(missing) else None
    is_serving = random.random() < _ODDS_OF_SERVING
    if order is not None and is_serving and shortlist.has_hope(mother.is_placed, order):
        mother, cutoff = insertion.squeeze_in(annealer, mother, order, waste / 4) or mother, inf
        operators.reheat(annealer, mother, father)
    else:
        operators.breed(annealer, mother, father)
    heat = waste * tuning.child_low * (tuning.child_high / tuning.child_low) ** random.random()
    # Most children are soon seen to be hopeless, and their time is better spent on others.
    for trial, leeway in (
        (tuning.first_trial, tuning.first_leeway),
        (tuning.second_trial, tuning.second_leeway),
    ):
        annealer.simmer(int(trial * moves), heat, heat, 0.0, annealer.period(moves))
        if annealer.space.tally["cost"] > cutoff + leeway * waste * annealer.lots**0.5:
            return None
    annealer.amend()  # Forgets the mother, so that a child is never a mere copy.
    return annealer.best(annealer.cool(moves, heat, waste * tuning.final_heat))
