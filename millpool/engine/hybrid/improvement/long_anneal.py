"""The search of a large market: one line of descent, cooled slowly.

In each generation the threads anneal a copy of the plan each, in a region of its own, and the
child takes each region's schedules from the copy that worked on it. Where the plan is not divided,
the best copy goes on.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.state import SearchState

_LEAST_GENERATIONS = 60
_GENERATION_MOVES_PER_LOT, _CHECKPOINT_MOVES_PER_LOT, _POLISH_MOVES_PER_LOT = 100, 200, 700
_SHARE_FOR_COOLING, _IDLE_POLISHES = 0.9, 50


class _Draft(NamedTuple):
    """A plan that may break rules."""

    genes: Table
    penalties: Penalties
    days: Table | None
    penalised_cost: float = 0.0


class _Generation(NamedTuple):
    moves: int
    moves_before: int
    temperature: float
    stage: float
    period: int


def cool_slowly(state: SearchState) -> None:
    parameters, threads, run = state.parameters, state.threads, state.run
    lot_gap, began, total = state.lot_gap, run.fraction, threads.moves_left * _SHARE_FOR_COOLING
    first, last = lot_gap * parameters.temperature, lot_gap * parameters.final_temperature
    draft = _Draft(state.best.genes, state.penalties_for(lot_gap), state.best.days)
    moves = int(
        min(_GENERATION_MOVES_PER_LOT * state.lots, total / _LEAST_GENERATIONS) / threads.width
    )
    period = parameters.moves.period_for(state.lots, total / threads.width)
    # Checkpoints give a stopped job a recent plan. They may take a twentieth of the time.
    checkpoint_moves = int(min(_CHECKPOINT_MOVES_PER_LOT * state.lots, total / 100))
    checkpoints = int(np.clip(total / 20 / threads.width / max(1, checkpoint_moves), 2, 30))
    checkpoints_made = moves_before = 0
    while checkpoints_made < checkpoints and not run.is_over():
        stage = min(1.0, (run.fraction - began) / ((1 - began) * _SHARE_FOR_COOLING))
        temperature = first * (last / first) ** stage
        if int(stage * checkpoints) > checkpoints_made:
            checkpoints_made, cooling = int(stage * checkpoints), (temperature, last)
            task = partial(_quenched, draft=draft, moves=checkpoint_moves, cooling=cooling)
            for plan in threads.map([task] * threads.width):
                state.offer(plan)
        else:
            generation = _Generation(moves, moves_before, temperature, stage, period)
            draft = _next(state, draft, generation)
            moves_before += moves


def polish(state: SearchState) -> None:
    """Anneal the best plan again and again, from a low temperature."""

    def cooled(annealer: Annealer) -> Individual | None:
        annealer.take_up(state.best)
        return annealer.best(annealer.cool(moves, temperature, temperature / 4))

    idle = 0
    while not state.run.is_over():
        before, temperature = state.best, state.lot_gap * state.parameters.polishing_temperature
        affordable = max(state.threads.moves_left / state.threads.width / 2, 10 * state.lots)
        moves = int(min(affordable, _POLISH_MOVES_PER_LOT * state.lots))
        for child in state.threads.map([cooled] * state.threads.width):
            state.offer(child)
        idle = idle + 1 if state.best is before else 0
        if idle > _IDLE_POLISHES:
            state.run.end("converged")


def _next(state: SearchState, parent: _Draft, generation: _Generation) -> _Draft:
    threads, regions = state.threads, state.regions
    anneal = partial(_annealed, parent=parent, generation=generation)
    # Transfers tie the suppliers' clocks together, so a plan with steps has no separate regions.
    is_divided = not state.encoding.has_chains and state.lots > state.parameters.most_lots_undivided
    if not is_divided:
        return min(threads.map([anneal] * threads.width), key=lambda copy: copy.penalised_cost)
    parts = regions.partition(parent.genes, threads.width, state.random)
    copies = threads.map(
        [partial(anneal, region=own, is_lead=n == 0) for n, own in enumerate(parts)]
    )
    genes, penalties = parent.genes, parent.penalties
    for region, copy in zip(parts, copies, strict=True):
        genes = regions.grafted(genes, region, copy.genes)
        penalties = regions.grafted_penalties(penalties, region, copy.penalties)
    return _Draft(genes, penalties, parent.days)


def _annealed(
    annealer: Annealer,
    parent: _Draft,
    generation: _Generation,
    region: Table | None = None,
    is_lead: bool = True,
) -> _Draft:
    annealer.load(parent.genes, parent.penalties, parent.days, region, is_lead=is_lead)
    moves, moves_before, temperature, stage, period = generation
    annealer.space.counters["moves_since_adapting"] = moves_before % period
    annealer.anneal(moves, temperature, temperature, stage, period)
    cost = annealer.penalised_cost()
    return _Draft(annealer.current_genes(), annealer.penalties(), parent.days, cost)


def _quenched(
    annealer: Annealer, draft: _Draft, moves: int, cooling: tuple[float, float]
) -> Individual | None:
    annealer.load(draft.genes, draft.penalties, draft.days)
    annealer.cool(moves, *cooling)
    annealer.repair(moves, cooling[0])
    return annealer.best(draft.penalties)
