"""The outline of `hybrid`."""

from contextlib import closing
from functools import partial

from millpool.engine.arrays import Table
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid import (
    construction,
    decomposition,
    evolution,
    lateness,
    repacking,
    tidying,
)
from millpool.engine.hybrid.state import SearchState
from millpool.engine.hybrid.tuning import Tuning

_IDLE_EPOCHS = 2


def hybrid_search(encoding: Encoding, run: Run, threads: int, tuning: Tuning) -> tuple[Table, int]:
    """Return the best plan's genes, and a floor in cents on the cost of its orders."""
    state = SearchState(encoding, run, threads, tuning)
    with closing(state.threads):
        construction.make_first_plan(state)
        _serve(state)
        construction.refine(state)
        repacking.spare_trips(state)
        if _is_worth_breeding(state):
            _evolve_until_converged(state)
        else:
            decomposition.cool_slowly(state)
            repacking.spare_trips(state)
            (decomposition.polish if encoding.has_chains else decomposition.improve_regions)(state)
        state.refresh_floor(run.is_overdue)
        return state.threads.one(
            partial(tidying.tidied, best=state.best, must_end=run.is_overdue)
        ), state.floor


def _serve(state: SearchState) -> None:
    """Hours and days late come in turn for each priority, so each may open a way for the other."""
    construction.place_more(state)
    if len(state.late_orders):
        lateness.reduce_lateness(state)
        before = state.best
        construction.place_more(state)
        if state.best is not before:
            lateness.reduce_lateness(state)


def _is_worth_breeding(state: SearchState) -> bool:
    """A population of whole plans pays only where there is time for many children."""
    has_time = state.threads.moves_left >= state.tuning.least_moves_bred * state.lots
    return has_time or state.lots <= state.tuning.most_lots_bred


def _evolve_until_converged(state: SearchState) -> None:
    idle = 0
    while state.lots and idle < _IDLE_EPOCHS and not state.run.is_over():
        before = state.best
        evolution.evolve(state)
        if state.best.shortfall < before.shortfall:
            lateness.reduce_lateness(state)
        repacking.spare_trips(state)
        idle = idle + 1 if state.best is before else 0
    if not state.run.is_over():
        state.run.end("converged")
