"""The outline of the search for a plan that places more hours, or is less late."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from millpool.engine.hybrid.assignment import filling
from millpool.engine.hybrid.feasibility import lateness, priorities, repair
from millpool.engine.hybrid.feasibility.ejection import insert_with_ejections
from millpool.engine.hybrid.individuals import Individual, empty_plan
from millpool.engine.hybrid.state import SearchState

# Of the whole budget; and of what is left of that for each priority that is placed by itself.
_SHARE_FOR_PLACING, _SHARE_FOR_A_STAGE, _MOST_STAGES = 0.8, 0.5, 3
_SHARE_FOR_ASSIGNING, _SHARE_FOR_ADMISSION, _SHARE_FOR_LATENESS = 0.5, 0.15, 0.55


def place_the_rest(state: SearchState) -> None:
    """The first few priorities that lack something are placed with the lesser orders away."""
    shortlist, run, level = state.shortlist, state.run, -1
    _put_greater_first(state)
    for _ in range(_MOST_STAGES):
        is_missing = shortlist.is_wanted & ~state.best.is_placed
        lacking = shortlist.classes[np.append(np.flatnonzero(is_missing), state.late_orders)]
        least = shortlist.classes[shortlist.is_wanted].max(initial=0)
        level = int(lacking[lacking > level].min(initial=least))
        if level == least or run.is_over():
            break
        with _without_lesser(state, level):
            _place_until(state, run.part_way(_SHARE_FOR_A_STAGE, _SHARE_FOR_PLACING))
    _place_until(state, _SHARE_FOR_PLACING)
    _put_greater_first(state)


@contextmanager
def _without_lesser(state: SearchState, level: int) -> Iterator[None]:
    """Afterwards they take what room is left, unless the greater orders have gained nothing."""
    shortlist, whole = state.shortlist, state.best
    is_away = shortlist.is_wanted & (shortlist.classes > level)
    task = partial(priorities.without, plan=whole, is_away=is_away)
    # Where that fails, the stage starts from nothing.
    state.best = state.threads.one(task) or _emptied(state)
    shortlist.is_wanted[is_away], state.is_partial = False, True
    yield
    shortlist.is_wanted[is_away], state.is_partial = True, False
    without_lesser, state.best = state.best, whole
    refill = partial(repair.filled, plan=without_lesser, must_end=state.run.is_overdue)
    state.offer(state.threads.one(refill))


def _emptied(state: SearchState) -> Individual:
    return empty_plan(state.shortlist, state.best.penalties)


def _place_until(state: SearchState, until: float) -> None:
    """Hours and days late come in turn for each priority, so each may open a way for the other."""
    run = state.run
    filling.fill_machines(state, run.part_way(_SHARE_FOR_ASSIGNING, until))
    _admit(state, _emptied(state), until)
    _admit(state, state.best, until)
    insert_with_ejections(state, run.part_way(0.5, until) if len(state.late_orders) else until)
    if len(state.late_orders):
        lateness.reduce_lateness(state, run.part_way(_SHARE_FOR_LATENESS, until))
        before = state.best
        insert_with_ejections(state, run.part_way(0.5, until))
        if state.best is not before:
            lateness.reduce_lateness(state, until)


def _put_greater_first(state: SearchState) -> None:
    if state.is_short:
        task = partial(priorities.put_greater_first, plan=state.best, must_end=state.run.is_overdue)
        state.offer(state.threads.one(task))


def _admit(state: SearchState, base: Individual, until: float) -> None:
    is_missing = state.chosen & state.shortlist.is_wanted & ~state.best.is_placed
    if is_missing.any() and not state.run.is_over():
        has_time = state.pacer(state.run.part_way(_SHARE_FOR_ADMISSION, until))
        temperature = state.repair_temperature
        task = partial(
            priorities.admit_in_turn, base=base, temperature=temperature, has_time=has_time
        )
        for child in state.threads.map([task] * state.threads.width):
            state.offer(child)
