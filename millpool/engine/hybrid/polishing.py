"""Improves the best plan of a large market, once it has cooled."""

from dataclasses import replace
from functools import partial

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.state import SearchState

_IDLE_VISITS_PER_LOT = 10
_IDLE_POLISHES = 50


def improve_regions(state: SearchState) -> None:
    """Breed children of small regions of the best plan, and graft the cheaper ones back."""
    idle = 0
    while not state.run.is_over():
        parent, regions = state.best, _disjoint_regions(state)
        tasks = [
            partial(_regional_child, state=state, region=region, is_lead=index == 0)
            for index, region in enumerate(regions)
        ]
        genes, cost = parent.genes, parent.cost
        for region, (part, change) in zip(regions, state.threads.map(tasks), strict=True):
            if part is not None and change < -1e-3:
                genes, cost = state.regions.grafted(genes, region, part), cost + change
        state.offer(replace(parent, genes=genes, cost=cost))
        idle = idle + len(regions) if state.best is parent else 0
        if idle > _IDLE_VISITS_PER_LOT * state.lots:
            state.run.end("converged")


def polish(state: SearchState) -> None:
    """For a plan that has no separate regions: cool the best one again, from a low temperature."""

    def cooled(annealer: Annealer) -> Individual | None:
        annealer.take_up(state.best)
        return annealer.best(annealer.cool(moves, temperature, temperature / 4))

    idle = 0
    while not state.run.is_over():
        before, temperature = state.best, state.lot_gap * state.tuning.long_final_temperature
        affordable = max(state.threads.moves_left / state.threads.width / 2, 10 * state.lots)
        moves = int(min(affordable, state.tuning.region_moves * state.lots))
        for child in state.threads.map([cooled] * state.threads.width):
            state.offer(child)
        idle = idle + 1 if state.best is before else 0
        if idle > _IDLE_POLISHES:
            state.run.end("converged")


def _disjoint_regions(state: SearchState) -> list[Table]:
    is_free, regions = np.ones(len(state.space.suppliers), bool), []
    for _ in range(2 * state.threads.width):
        size = state.tuning.region_lots
        region = state.regions.around(state.best.genes, size, is_free, state.random)
        is_free &= ~region
        regions += [region] * bool(region.any())
    return regions


def _regional_child(
    annealer: Annealer, state: SearchState, region: Table, is_lead: bool
) -> tuple[Table | None, float]:
    """The region's new genes, and what they add to the cost."""
    tuning, temperature = state.tuning, state.lot_gap * state.tuning.region_temperature
    annealer.load(state.best.genes, state.best.penalties, state.best.days, region, is_lead=is_lead)
    before = float(annealer.space.counters["cost"])
    annealer.cool(int(tuning.region_moves * tuning.region_lots), temperature, temperature / 4)
    return annealer.best_genes(), float(annealer.space.counters["best_cost"]) - before
