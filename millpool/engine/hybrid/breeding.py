"""The genetic search of a simpler model of the plan, which has a local search of its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.population import Population
from millpool.engine.hybrid.state import SearchState

# A model's local search is kept short enough for so many in each thread.
LEAST_SEARCHES = 8
_SHARE_FOR_FOUNDERS = 0.3


@dataclass(frozen=True, eq=False)
class Solution:
    violation: int  # 0 where the model's rules hold.
    cost: float
    genome: Table

    @property
    def rank(self) -> tuple[int, float]:
        return self.violation, self.cost

    def beats(self, other: "Solution") -> bool:
        return self.rank < other.rank


class Model(Protocol):
    def fresh(self, random: np.random.Generator) -> Table: ...

    def crossed(self, mother: Table, father: Table, random: np.random.Generator) -> Table: ...

    def improved(self, annealer: Annealer, genome: Table, is_child: bool) -> Solution: ...

    def distance(self, one: Table, two: Table) -> float: ...


def leaders(state: SearchState, model: Model, until: float) -> Iterator[tuple[Solution, int]]:
    """Each generation's best solution, and how many generations before it had the same.

    It ends once this part of the budget is used.
    """
    run, threads, tuning, began = state.run, state.threads, state.tuning, state.run.fraction
    size, spread = tuning.model_population if tuning.use_population else 1, 0.0
    population = Population[Solution](size, lambda a, b: model.distance(a.genome, b.genome))

    def child(annealer: Annealer, parents: tuple[Solution, Solution] | None) -> Solution:
        if parents is None:
            return model.improved(annealer, model.fresh(annealer.random), False)
        mother, father = parents if tuning.use_crossover else (parents[0], parents[0])
        genome = model.crossed(mother.genome, father.genome, annealer.random)
        return model.improved(annealer, genome, True)

    born, idle, leader = 0, 0, None
    while run.fraction < until and not run.is_over():
        stage = (run.fraction - began) / (until - began)
        is_founding = not born or (born < size and stage < _SHARE_FOR_FOUNDERS)
        among = round(size * (1 - tuning.model_shrink * stage))
        couples = [
            None if is_founding else population.parents(among, state.random)
            for _ in range(threads.width)
        ]
        for solution in threads.map([partial(child, parents=couple) for couple in couples]):
            if is_founding and born:
                spread = model.distance(solution.genome, population.members[0].genome)
            # Members must differ less and less, so the search ends by refining its best.
            population.add(
                solution, tuning.model_diversity * spread * max(0.0, 1 - 1.1 * stage) + 1e-9
            )
            born += 1
        idle, leader = idle + 1 if population.members[0] is leader else 0, population.members[0]
        yield leader, idle
