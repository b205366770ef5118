"""The search of a large market: one plan, whose regions evolve side by side and are recombined."""

from functools import partial

import numpy as np

from millpool.engine.encoding import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.state import SearchState

_LEAST_SLICES = 60
_MOST_SLICE_MOVES_PER_LOT = 100
_HARVEST_MOVES_PER_LOT = 200
_IDLE_VISITS_PER_LOT = 10


def cool_slowly(state: SearchState) -> None:
    """One long anneal. Between its slices the suppliers are dealt out to the lanes anew."""
    tuning, lanes, run = state.tuning, state.lanes, state.run
    genes, waste, began = state.best.genes, state.waste, run.fraction
    penalties = state.penalties_for(waste)
    total = lanes.moves_left * tuning.long_share
    moves = int(min(_MOST_SLICE_MOVES_PER_LOT * state.lots, total / _LEAST_SLICES) / lanes.width)
    # Harvests give a stopped job a recent plan. They may take a twentieth of the time.
    harvest_moves = int(min(_HARVEST_MOVES_PER_LOT * state.lots, total / 100))
    harvests = int(np.clip(total / 20 / lanes.width / max(1, harvest_moves), 2, 30))
    harvested = 0

    def simmer(annealer: Annealer, region: Table, is_lead: bool) -> tuple[Table, Penalties]:
        annealer.load(genes, penalties, region, is_lead=is_lead)
        # The count towards an adaptation starts anew in each slice, so a slice must hold one.
        period = min(moves, annealer.period(int(total / lanes.width)))
        annealer.simmer(moves, heat, heat, stage, max(1, period))
        return annealer.current_genes(), annealer.penalties()

    def harvest(annealer: Annealer) -> Individual | None:
        annealer.load(genes, penalties)
        annealer.cool(harvest_moves, heat, waste * tuning.long_final)
        annealer.repair(harvest_moves, heat)
        return annealer.best(penalties)

    while harvested < harvests and not run.is_over():
        stage = min(1.0, (run.fraction - began) / ((1 - began) * tuning.long_share))
        heat = waste * tuning.long_heat * (tuning.long_final / tuning.long_heat) ** stage
        if int(stage * harvests) > harvested:
            harvested = int(stage * harvests)
            for child in lanes.map([harvest] * lanes.width):
                state.offer(child)
            continue
        regions = state.regions.partition(genes, lanes.width, state.random)
        tasks = [partial(simmer, region=r, is_lead=i == 0) for i, r in enumerate(regions)]
        for region, (part, prices) in zip(regions, lanes.map(tasks), strict=True):
            genes = state.regions.grafted(genes, region, part)
            penalties = state.regions.grafted_penalties(penalties, region, prices)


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
        for region, (part, change) in zip(regions, state.lanes.map(tasks), strict=True):
            if part is not None and change < -1e-3:
                genes, cost = state.regions.grafted(genes, region, part), cost + change
        state.offer(Individual(genes, parent.is_placed, parent.shortfall, cost, parent.penalties))
        idle = idle + len(regions) if state.best is parent else 0
        if idle > _IDLE_VISITS_PER_LOT * state.lots:
            state.run.end("converged")


def _disjoint_regions(state: SearchState) -> list[Table]:
    is_free, regions = np.ones(len(state.space.suppliers), bool), []
    for _ in range(2 * state.lanes.width):
        size = state.tuning.region_lots
        region = state.regions.around(state.best.genes, size, is_free, state.random)
        is_free &= ~region
        regions += [region] * bool(region.any())
    return regions


def _regional_child(
    annealer: Annealer, state: SearchState, region: Table, is_lead: bool
) -> tuple[Table | None, float]:
    """The region's new genes, and what they add to the cost."""
    tuning, heat = state.tuning, state.waste * state.tuning.region_heat
    annealer.load(state.best.genes, state.best.penalties, region, is_lead=is_lead)
    before = float(annealer.space.tally["cost"])
    annealer.cool(int(tuning.region_moves * tuning.region_lots), heat, heat / 4)
    return annealer.best_genes(), float(annealer.space.tally["best_cost"]) - before
