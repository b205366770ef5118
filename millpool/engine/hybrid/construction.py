"""The first part of the objective: a valid plan that serves as many ordered hours as it can."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from millpool.engine.hybrid import insertion
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.penalties import gap_per_lot
from millpool.engine.hybrid.priority_insertion import admit_in_turn
from millpool.engine.hybrid.solo_routes import graft, solo_genes
from millpool.engine.hybrid.state import SearchState
from millpool.engine.violations import violating_lots
from millpool.engine.workspaces import NO_GENES

_SHARE_FOR_FIRST_PLAN = 0.03
_SHARE_FOR_INSERTION = 0.2
# Serving comes before cost, so it may go on for longer while it still gains.
_SHARE_FOR_PLACING, _SHARE_WHILE_GAINING, _SHARE_AFTER_A_GAIN = 0.4, 0.75, 0.15
_MOST_FIRST_MOVES_PER_LOT = 300
# Moves in a large plan are several times slower than the first guess at the pace.
_MOST_LOTS_AT_GUESSED_PACE, _MOVES_TO_LEARN_PACE = 5_000, 30_000
_IDLE_ROUNDS = 3
_MOST_PROOFS = 200


def make_first_plan(state: SearchState) -> None:
    """All orders at once, as most markets allow. Failing that, by priority, and then the rest."""
    nothing = state.best
    state.offer(state.threads.one(partial(first_plan, state=state)))
    _admit(state, replace(nothing, penalties=state.best.penalties))
    _admit(state, state.best)


def _admit(state: SearchState, base: Individual) -> None:
    run, threads = state.run, state.threads
    if (
        not (state.chosen & state.shortlist.is_wanted & ~state.best.is_placed).any()
        or run.is_over()
    ):
        return
    until = run.fraction + _SHARE_FOR_INSERTION * (1 - run.fraction)
    allowance = _SHARE_FOR_INSERTION * threads.moves_left / threads.width

    def has_time(moves: int) -> bool:
        is_early = moves < allowance if run.most_iterations else run.fraction < until
        return is_early and not run.is_interrupted()

    task = partial(
        admit_in_turn, base=base, temperature=state.repair_temperature, has_time=has_time
    )
    for child in threads.map([task] * threads.width):
        state.offer(child)


def refine(state: SearchState) -> None:
    """A short anneal, after which the plan's gap per lot is a fair unit of temperature."""
    state.refresh_floor(state.run.is_interrupted)
    for child in state.threads.map([partial(_annealed, state=state)] * state.threads.width):
        state.offer(child)


def first_plan(annealer: Annealer, state: SearchState) -> Individual:
    """Each order, by due date, fills the offers that the LP favours."""
    annealer.load(NO_GENES, state.best.penalties, None)
    orders = np.flatnonzero(state.chosen)
    annealer.remove_and_insert(
        wanted=orders[np.argsort(state.space.orders["due"][orders], kind="stable")]
    )
    _drop_the_impossible(annealer, state)
    # A greedy plan's gap is about three times a good one's.
    lot_gap = gap_per_lot(float(annealer.space.counters["cost"]), state.floor, annealer.lots) / 3
    penalties = state.penalties_for(lot_gap)
    annealer.reprice(penalties)
    state.repair_temperature = lot_gap / 10
    return insertion.repair_or_drop(annealer, state.repair_temperature, penalties)


def _drop_the_impossible(annealer: Annealer, state: SearchState) -> None:
    """The shortlist's quick test knows nothing of docks, or of steps waiting for each other."""
    shortlist = state.shortlist
    if state.encoding.has_chains or state.space.docks["count"].any():
        for order in np.unique(violating_lots(annealer.space)["order"])[:_MOST_PROOFS]:
            if not state.run.is_interrupted() and shortlist.is_impossible(order):
                shortlist.is_wanted[order] = False
        annealer.remove_and_insert(
            dropped=np.flatnonzero(annealer.is_placed & ~shortlist.is_wanted)
        )


def _annealed(annealer: Annealer, state: SearchState) -> Individual | None:
    annealer.take_up(state.best)
    if annealer.lots > _MOST_LOTS_AT_GUESSED_PACE:
        temperature = state.lot_gap / 5
        annealer.anneal(_MOVES_TO_LEARN_PACE, temperature, temperature, 0.0, annealer.period(0))
    affordable = _SHARE_FOR_FIRST_PLAN * state.threads.moves_left / state.threads.width
    moves = int(min(_MOST_FIRST_MOVES_PER_LOT * annealer.lots, affordable))
    return annealer.best(annealer.cool(moves, state.lot_gap / 5, state.lot_gap / 30))


def place_more(state: SearchState) -> None:
    """Squeeze unplaced orders in, by priority, until rounds of that bring nothing."""
    run, shortlist = state.run, state.shortlist
    current, idle, temperature = state.best, 0, state.repair_temperature
    until = max(_SHARE_FOR_PLACING, run.fraction + _SHARE_AFTER_A_GAIN)

    def has_time() -> bool:
        return run.fraction < min(until, _SHARE_WHILE_GAINING) and not run.is_over()

    solo_of = cache(lambda order: solo_genes(state.encoding, order, run.seconds_left))
    while idle < _IDLE_ROUNDS and has_time():
        idle += 1
        orders = np.flatnonzero(shortlist.is_wanted & ~current.is_placed)
        for order in shortlist.in_turn(orders, state.random.random(len(orders))):
            if not has_time():
                return
            if current.is_placed[order] or not shortlist.could_fit(current.is_placed, order):
                continue
            terms: dict[str, Any] = {"parent": current, "order": order, "temperature": temperature}
            child = state.threads.one(partial(insertion.squeeze_in, **terms))
            if child is None and idle > 1 and (solo := solo_of(order)) is not None:
                child = state.threads.one(partial(graft, solo=solo, **terms))
            # An equal plan is taken too: another set of orders may leave room for one more.
            if child is not None and child.shortfall <= current.shortfall:
                if child.shortfall < current.shortfall:
                    idle, until = 0, max(until, run.fraction + _SHARE_AFTER_A_GAIN)
                current = child
                state.offer(child)
            elif shortlist.is_impossible(order):
                shortlist.is_wanted[order] = False
