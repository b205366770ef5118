"""The genetic search of an assignment."""

from collections.abc import Iterator
from functools import partial

from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.assignment.model import Assignment, Solution
from millpool.engine.hybrid.population import Population
from millpool.engine.hybrid.state import SearchState

# A local search is kept short enough for so many in each thread.
LEAST_SEARCHES = 8
_POPULATION, _SHARE_FOR_FOUNDERS = 12, 0.3
# The least distance between members at first, as a part of that between two founders; and the part
# of the population that no longer breeds at last.
_DIVERSITY, _SHRINK = 0.5, 0.7


def leaders(state: SearchState, model: Assignment, until: float) -> Iterator[tuple[Solution, int]]:
    """Each generation's best solution, and how many generations before it had the same.

    It ends once this part of the budget is used.
    """
    run, threads, began, spread = state.run, state.threads, state.run.fraction, 0.0
    population = Population(_POPULATION, _distance)

    def child(annealer: Annealer, parents: tuple[Solution, Solution] | None) -> Solution:
        if parents is None:
            return model.improved(annealer, model.fresh(annealer.random), False)
        mother, father = parents
        genome = model.crossed(mother.genome, father.genome, annealer.random)
        return model.improved(annealer, genome, True)

    born, idle, leader = 0, 0, None
    while run.fraction < until and not run.is_over():
        stage = (run.fraction - began) / (until - began)
        is_founding = not born or (born < _POPULATION and stage < _SHARE_FOR_FOUNDERS)
        among = round(_POPULATION * (1 - _SHRINK * stage))
        couples = [
            None if is_founding else population.parents(among, state.random)
            for _ in range(threads.width)
        ]
        for solution in threads.map([partial(child, parents=couple) for couple in couples]):
            if is_founding and born:
                spread = _distance(solution, population.members[0])
            # Members must differ less and less, so the search ends by refining its best.
            population.add(solution, _DIVERSITY * spread * max(0.0, 1 - 1.1 * stage) + 1e-9)
            born += 1
        idle, leader = idle + 1 if population.members[0] is leader else 0, population.members[0]
        yield leader, idle


def _distance(one: Solution, two: Solution) -> float:
    return float((one.genome != two.genome).mean())
