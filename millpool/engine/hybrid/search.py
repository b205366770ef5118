"""The outline of `hybrid`."""

from contextlib import closing
from functools import partial

from millpool.engine.arrays import Table
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid import bounding, construction, presets
from millpool.engine.hybrid.assignment import cheapening
from millpool.engine.hybrid.feasibility import lateness, placing
from millpool.engine.hybrid.improvement import evolution, long_anneal, tie_breaking
from millpool.engine.hybrid.state import SearchState

_IDLE_EPOCHS = 2
_SHARE_FOR_ASSIGNMENTS, _SHARE_FOR_LATENESS = 0.35, 0.45


def hybrid_search(encoding: Encoding, run: Run, threads: int) -> tuple[Table, int]:
    """Return the best plan's genes, and a lower bound in cents on the cost of its orders."""
    state = SearchState(encoding, run, threads)
    with closing(state.threads):
        construction.make_first_plan(state)
        placing.place_the_rest(state)
        construction.refine(state)
        with bounding.stronger_bound(state):
            _lower_the_cost(state)
        state.refresh_bound(run.is_overdue)
        tidy = partial(tie_breaking.tidied, best=state.best, must_end=run.is_overdue)
        return state.threads.one(tidy), state.bound


def _lower_the_cost(state: SearchState) -> None:
    if cheapening.is_tight(state):
        cheapening.reassign(state, state.run.part_way(_SHARE_FOR_ASSIGNMENTS))
        state.adopt(presets.TIGHT)
    if _is_worth_breeding(state):
        _evolve_until_converged(state)
    else:
        long_anneal.cool_slowly(state)
        long_anneal.polish(state)


def _is_worth_breeding(state: SearchState) -> bool:
    """A population of whole plans pays only where there is time for many children."""
    has_time = state.threads.moves_left >= state.parameters.least_moves_bred * state.lots
    return has_time or state.lots <= state.parameters.most_lots_bred


def _evolve_until_converged(state: SearchState) -> None:
    idle = 0
    while state.lots and idle < _IDLE_EPOCHS and not state.run.is_over():
        before = state.best
        evolution.evolve(state)
        if state.best.shortfall < before.shortfall:
            lateness.reduce_lateness(state, state.run.part_way(_SHARE_FOR_LATENESS))
        idle = idle + 1 if state.best is before else 0
    if not state.run.is_over():
        state.run.end("converged")
