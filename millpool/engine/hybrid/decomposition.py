"""The search of a large market: one plan, whose regions evolve side by side and are recombined."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.state import SearchState

_LEAST_SLICES = 60
_MOST_SLICE_MOVES_PER_LOT = 100
_CHECKPOINT_MOVES_PER_LOT = 200
_IDLE_VISITS_PER_LOT = 10
_IDLE_POLISHES = 50


class _Slice(NamedTuple):
    cost: float
    genes: Table
    penalties: Penalties


def cool_slowly(state: SearchState) -> None:
    """One long anneal. Between its slices the suppliers are dealt out to the threads anew."""
    tuning, threads, run = state.tuning, state.threads, state.run
    genes, lot_gap, began = state.best.genes, state.lot_gap, run.fraction
    penalties = state.penalties_for(lot_gap)
    total = threads.moves_left * tuning.long_share
    moves = int(min(_MOST_SLICE_MOVES_PER_LOT * state.lots, total / _LEAST_SLICES) / threads.width)
    # Checkpoints give a stopped job a recent plan. They may take a twentieth of the time.
    checkpoint_moves = int(min(_CHECKPOINT_MOVES_PER_LOT * state.lots, total / 100))
    checkpoints = int(np.clip(total / 20 / threads.width / max(1, checkpoint_moves), 2, 30))
    checkpoints_made = 0

    def anneal_region(annealer: Annealer, region: Table | None, is_lead: bool = True) -> _Slice:
        annealer.load(genes, penalties, state.best.days, region, is_lead=is_lead)
        # The count towards an adaptation starts anew in each slice, so a slice must hold one.
        period = min(moves, annealer.period(int(total / threads.width)))
        annealer.anneal(moves, temperature, temperature, stage, max(1, period))
        return _Slice(annealer.penalised_cost(), annealer.current_genes(), annealer.penalties())

    def checkpoint(annealer: Annealer) -> Individual | None:
        annealer.load(genes, penalties, state.best.days)
        annealer.cool(checkpoint_moves, temperature, lot_gap * tuning.long_final_temperature)
        annealer.repair(checkpoint_moves, temperature)
        return annealer.best(penalties)

    while checkpoints_made < checkpoints and not run.is_over():
        stage = min(1.0, (run.fraction - began) / ((1 - began) * tuning.long_share))
        temperature = (
            lot_gap
            * tuning.long_temperature
            * (tuning.long_final_temperature / tuning.long_temperature) ** stage
        )
        if int(stage * checkpoints) > checkpoints_made:
            checkpoints_made = int(stage * checkpoints)
            for child in threads.map([checkpoint] * threads.width):
                state.offer(child)
            continue
        if state.encoding.has_chains:
            # Transfers tie the suppliers' clocks together, so each thread takes the whole plan.
            slices = threads.map([partial(anneal_region, region=None)] * threads.width)
            _, genes, penalties = min(slices, key=lambda own: own.cost)
            continue
        regions = state.regions.partition(genes, threads.width, state.random)
        tasks = [partial(anneal_region, region=r, is_lead=i == 0) for i, r in enumerate(regions)]
        for region, (_, part, prices) in zip(regions, threads.map(tasks), strict=True):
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
