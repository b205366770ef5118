"""The outline of `hybrid`."""

from contextlib import closing
from functools import partial

from millpool.engine.arrays import Table
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid import (
    construction,
    cooling,
    evolution,
    lateness,
    polishing,
    proving,
    reassigning,
    repacking,
    serving,
    styles,
    tidying,
)
from millpool.engine.hybrid.state import SearchState
from millpool.engine.hybrid.tuning import Tuning

_IDLE_EPOCHS = 2
_SHARE_FOR_ASSIGNMENTS, _SHARE_IF_TIGHT, _SHARE_FOR_LATENESS = 0.97, 0.35, 0.45


def hybrid_search(encoding: Encoding, run: Run, threads: int, tuning: Tuning) -> tuple[Table, int]:
    """Return the best plan's genes, and a floor in cents on the cost of its orders."""
    state = SearchState(encoding, run, threads, tuning)
    with closing(state.threads):
        construction.make_first_plan(state)
        serving.serve(state)
        construction.refine(state)
        serving.serve_while_cost_is_least(state)
        with proving.stronger_bound(state):
            _reassign(state)
            _lower_the_cost(state)
        state.refresh_floor(run.is_overdue)
        tidy = partial(tidying.tidied, best=state.best, must_end=run.is_overdue)
        return state.threads.one(tidy), state.bound


def _reassign(state: SearchState) -> None:
    if reassigning.is_assignment(state):
        reassigning.reassign(state, state.run.part_way(_SHARE_FOR_ASSIGNMENTS))
    elif reassigning.is_tight(state):
        reassigning.reassign(state, state.run.part_way(_SHARE_IF_TIGHT))
        state.retune(styles.for_a_tight_market(state.tuning))


def _lower_the_cost(state: SearchState) -> None:
    repacking.spare_trips(state)
    if _is_worth_breeding(state):
        _evolve_until_converged(state)
    else:
        cooling.cool_slowly(state)
        repacking.spare_trips(state)
        (polishing.polish if state.encoding.has_chains else polishing.improve_regions)(state)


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
            lateness.reduce_lateness(state, state.run.part_way(_SHARE_FOR_LATENESS))
        repacking.spare_trips(state)
        idle = idle + 1 if state.best is before else 0
    if not state.run.is_over():
        state.run.end("converged")
