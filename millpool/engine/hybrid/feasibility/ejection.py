"""Inserts unplaced orders one at a time, ejecting others, until rounds of that bring nothing."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.feasibility import priorities, repair
from millpool.engine.hybrid.feasibility.solo_routes import graft, solo_genes
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.state import SearchState

# It takes this part of its time, and more only while it still gains.
_SHARE_AT_FIRST, _SHARE_AFTER_A_GAIN = 0.35, 0.25
_IDLE_ROUNDS = 3


def insert_with_ejections(state: SearchState, until: float) -> None:
    run, shortlist = state.run, state.shortlist
    current, idle, end = state.best, 0, run.part_way(_SHARE_AT_FIRST, until)
    solo_of = cache(lambda order: solo_genes(state.encoding, order, run))
    while idle < _IDLE_ROUNDS:
        idle += 1
        orders = np.flatnonzero(shortlist.is_wanted & ~current.is_placed)
        for order in shortlist.in_turn(orders, state.random.random(len(orders))):
            if run.fraction >= end or run.is_over():
                return
            if current.is_placed[order] or not shortlist.could_fit(current.is_placed, order):
                continue
            child = _with_order(state, current, order, solo_of if idle > 1 else lambda order: None)
            # An equal plan is taken too: another set of orders may leave room for one more.
            if child is not None and child.shortfall <= current.shortfall:
                if child.shortfall < current.shortfall:
                    idle, end = 0, max(end, run.part_way(_SHARE_AFTER_A_GAIN, until))
                current = child
                state.offer(child)
            elif shortlist.is_impossible(order):
                shortlist.is_wanted[order] = False


def _with_order(
    state: SearchState, parent: Individual, order: int, solo_of: Callable[[int], Table | None]
) -> Individual | None:
    """Each way disturbs the plan more than the one before."""
    terms: dict[str, Any] = {"parent": parent, "order": order}
    terms["temperature"] = state.repair_temperature
    child = state.threads.one(partial(repair.squeeze_in, **terms))
    if child is None or child.shortfall > parent.shortfall:
        child = state.threads.one(partial(priorities.displace_lesser, **terms))
    if child is None and (solo := solo_of(order)) is not None:
        child = state.threads.one(partial(graft, solo=solo, **terms))
    return child
