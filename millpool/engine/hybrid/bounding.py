"""Spends a part of the budget on raising the lower bound of the best plan's orders."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event

import numpy as np

from millpool.engine import bounds
from millpool.engine.hybrid.state import SearchState

_SHARE_FOR_PRICES, _WAYS_PER_MOVE = 0.04, 200
_SHARE_FOR_BRANCHING = 0.18  # Of all the threads' time, up to two.
# Where iterations pace the run, a node stands for so many moves.
_MOVES_PER_NODE, _MOST_NODES = 500_000, 1_000


@contextmanager
def stronger_bound(state: SearchState) -> Iterator[None]:
    """Prices come first. Then one thread branches, while the others search within the block."""
    run, threads, chosen = state.run, state.threads, state.chosen
    orders, has_time = np.flatnonzero(chosen), state.pacer(state.run.part_way(_SHARE_FOR_PRICES))
    if len(orders) and not run.is_over():
        bound = bounds.bound_by_prices(state.space, orders, lambda n: has_time(n // _WAYS_PER_MOVE))
        state.raise_bound(bound)
    nodes = _MOST_NODES
    if run.most_iterations:
        nodes = int(min(nodes, threads.moves_left // _MOVES_PER_NODE))
    branch = None if run.is_over() or not nodes else bounds.branching(state.space, orders)
    if branch is None:
        yield
        return
    may_go_on = state.pacer(run.part_way(_SHARE_FOR_BRANCHING * min(2, threads.width)))
    is_done = Event()

    def must_end() -> bool:
        return is_done.is_set() or run.reason == "gap_closed" or not may_go_on(0)

    started = threads.start([lambda annealer: branch(nodes, must_end)])
    try:
        yield
        (bound,) = threads.finish(started)
    finally:
        is_done.set()
    if (state.best.is_placed >= chosen).all():
        state.refresh_bound(run.is_overdue)
        state.raise_bound(bound)
