"""The genetic search: founders, then children of two parents, each improved by local search."""

from collections.abc import Callable
from functools import partial

import numpy as np

from app.engine.hybrid import breeding, placing
from app.engine.hybrid.annealer import Annealer
from app.engine.hybrid.individuals import Individual
from app.engine.hybrid.population import Population
from app.engine.hybrid.state import SearchState
from app.engine.spaces import NO_GENES

Birth = Callable[[Annealer], Individual | None]

_ODDS_OF_SERVING = 0.4


def evolve(state: SearchState) -> None:
    """One epoch: it lasts as long as a plan of this size needs, or as the budget allows."""
    tuning, lanes, run = state.tuning, state.lanes, state.run
    needed = 50_000 + 1_500 * state.lots**3
    for_founders = min(lanes.moves_left, needed) * tuning.founder_share
    founder_moves = int(min(tuning.founder_moves * state.lots, for_founders / 4))
    child_moves = int(min(tuning.child_moves * state.lots, founder_moves / 2))
    size = int(np.clip(for_founders / max(1, founder_moves), 2, tuning.most_population))
    population = Population(state.space, size if tuning.use_population else 1)
    population.add(state.best, 0)
    moves_before, used_before, founders = lanes.moves_done, run.fraction, 0
    while not run.is_over():
        used = (run.fraction - used_before) / (1 - used_before + 1e-9)
        if (stage := max((lanes.moves_done - moves_before) / needed, used)) >= 1:
            return
        births: list[Birth]
        if founders < size:
            births = [partial(_founder, state=state, moves=founder_moves)] * lanes.width
            founders += len(births)
        else:
            among = round(size * (1 - tuning.shrink * stage))
            couples = [population.parents(among, state.random) for _ in range(2 * lanes.width)]
            births = [partial(_child, state=state, parents=c, moves=child_moves) for c in couples]
        # Plans must differ less and less, so the search ends by refining its best.
        least_distance = tuning.diversity * max(0.0, 1 - 1.1 * stage) + 1e-6
        for child in filter(None, lanes.map(births)):
            population.add(child, least_distance)
            state.offer(child)


def _founder(annealer: Annealer, state: SearchState, moves: int) -> Individual | None:
    waste, tuning = state.waste, state.tuning
    annealer.load(NO_GENES, state.penalties_for(waste))
    annealer.amend(wanted=annealer.random.permutation(np.flatnonzero(state.best.is_placed)))
    penalties = annealer.cool(moves, waste * tuning.founder_heat, waste * tuning.final_heat)
    return annealer.best(penalties)


def _child(
    annealer: Annealer, state: SearchState, parents: tuple[Individual, Individual], moves: int
) -> Individual | None:
    (mother, father), waste, tuning = parents, state.waste, state.tuning
    missing = np.flatnonzero(state.shortlist.is_wanted & ~mother.is_placed)
    order = int(annealer.random.choice(missing)) if len(missing) else None
    is_serving = annealer.random.random() < _ODDS_OF_SERVING
    if order is not None and is_serving and state.shortlist.has_hope(mother.is_placed, order):
        mother = placing.squeeze_in(annealer, mother, order, waste / 4) or mother
        breeding.reheat(annealer, mother, father)
    else:
        breeding.breed(annealer, mother, father)
    heat = (
        waste
        * tuning.child_low
        * (tuning.child_high / tuning.child_low) ** annealer.random.random()
    )
    return annealer.best(annealer.cool(moves, heat, waste * tuning.final_heat, is_child=True))
