"""The first part of the objective: a valid plan that serves as many ordered hours as it can."""

from functools import partial

import numpy as np

from app.engine.hybrid import placing
from app.engine.hybrid.annealer import Annealer
from app.engine.hybrid.individuals import Individual
from app.engine.hybrid.scales import waste_per_lot
from app.engine.hybrid.state import SearchState
from app.engine.spaces import NO_GENES

_SHARE_FOR_FIRST_PLAN = 0.03
_SHARE_FOR_PLACING = 0.5
_MOST_FIRST_MOVES_PER_LOT = 300
_IDLE_ROUNDS = 3


def make_first_plan(state: SearchState) -> None:
    state.offer(state.lanes.one(partial(_first_plan, state=state)))


def _first_plan(annealer: Annealer, state: SearchState) -> Individual:
    """Each order, by due date, fills the offers that the LP favours. A short anneal follows."""
    annealer.load(NO_GENES, state.best.penalties)
    orders = np.flatnonzero(state.chosen)
    annealer.amend(wanted=orders[np.argsort(state.space.orders["due"][orders], kind="stable")])
    # A greedy plan wastes about three times what a good one does.
    waste = waste_per_lot(float(annealer.space.tally["cost"]), state.floor, annealer.lots) / 3
    penalties = state.penalties_for(waste)
    annealer.space.offer_penalties[:], annealer.space.supplier_penalties[:] = penalties
    affordable = _SHARE_FOR_FIRST_PLAN * state.lanes.moves_left / state.lanes.width
    annealer.cool(
        int(min(_MOST_FIRST_MOVES_PER_LOT * annealer.lots, affordable)), waste, waste / 10
    )
    return annealer.best(penalties) or placing.settle(annealer, waste / 10, penalties)


def place_more(state: SearchState) -> None:
    """Squeeze unplaced orders in, by priority, until rounds of that bring nothing."""
    run, shortlist = state.run, state.shortlist
    current, idle = state.best, 0

    def has_time() -> bool:
        return run.fraction < _SHARE_FOR_PLACING and not run.is_over()

    while idle < _IDLE_ROUNDS and has_time():
        idle += 1
        orders = np.flatnonzero(shortlist.is_wanted & ~current.is_placed)
        for order in shortlist.in_turn(orders, state.random.random(len(orders))):
            if not has_time():
                return
            if current.is_placed[order] or not shortlist.has_hope(current.is_placed, order):
                continue
            attempt = partial(placing.squeeze_in, parent=current, order=order, heat=state.waste / 4)
            child = state.lanes.one(attempt)
            # An equal plan is taken too: another set of orders may leave room for one more.
            if child is not None and child.shortfall <= current.shortfall:
                idle = 0 if child.shortfall < current.shortfall else idle
                current = child
                state.offer(child)
            elif shortlist.is_impossible(order):
                shortlist.is_wanted[order] = False
