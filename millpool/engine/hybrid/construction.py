"""The first valid plan."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding.workspaces import NO_GENES, NO_ORDERS
from millpool.engine.finishing import finishing_seconds
from millpool.engine.hybrid.annealer import Annealer, HasTime
from millpool.engine.hybrid.feasibility import repair
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.penalties import gap_per_lot
from millpool.engine.hybrid.state import SearchState
from millpool.engine.violations import violating_lots

_SHARE_FOR_REPAIR, _SHARE_FOR_REFINING = 0.12, 0.03
_LEAST_REPAIR_MOVES_PER_STEP, _MOST_FIRST_MOVES_PER_LOT = 50, 300
# Moves in a large plan can be many times slower than the first guess at the pace.
_MOST_LOTS_AT_GUESSED_PACE, _MOVES_TO_LEARN_PACE = 500, 5_000
_MOST_PROOFS, _SAMPLED_LOTS = 200, 100


def make_first_plan(state: SearchState) -> None:
    """By priority, which is valid at every step; and all at once, as most markets allow."""
    run, threads = state.run, state.threads
    has_time = _repair_clock(state)
    # Insertion watches the clock itself, since it knows how large a plan there is to finish.
    greedy = threads.start([partial(repair.filled, plan=state.best, must_end=run.is_long_stopped)])
    repaired = threads.start([partial(_all_at_once, state=state, has_time=has_time)])
    ((lot_gap, child),), (plain,) = threads.finish(repaired), threads.finish(greedy)
    state.repair_temperature = lot_gap / 10
    state.offer(plain)
    _time_the_finishing(state)
    state.offer(child)
    state.best = replace(state.best, penalties=state.penalties_for(lot_gap))
    _drop_the_impossible(state)


def _repair_clock(state: SearchState) -> HasTime:
    """Where the hours add up, a short repair mostly places all, so any budget allows for one."""
    is_ample = (state.chosen == state.shortlist.is_wanted).all()
    least_moves = _LEAST_REPAIR_MOVES_PER_STEP * len(state.space.operations) * is_ample
    has_time = state.pacer(state.run.part_way(_SHARE_FOR_REPAIR))
    return lambda moves: moves < least_moves or has_time(moves)


def _all_at_once(
    annealer: Annealer, state: SearchState, has_time: HasTime
) -> tuple[float, Individual | None]:
    """Each order, by due date, fills the offers that the LP favours. The gap per lot is a guess."""
    annealer.load(NO_GENES, state.best.penalties, None)
    orders = np.flatnonzero(state.chosen & ~state.shortlist.is_bulky)
    orders = orders[np.argsort(state.space.orders["due"][orders], kind="stable")]
    annealer.remove_and_insert(wanted=orders)
    annealer.remove_and_insert(dropped=_hopeless(annealer, state))
    # A greedy plan's gap is about three times a good one's.
    lot_gap = gap_per_lot(float(annealer.space.counters["cost"]), state.lp_bound, annealer.lots) / 3
    penalties = state.penalties_for(lot_gap)
    annealer.reprice(penalties)
    child = repair.repair_or_drop(annealer, lot_gap / 10, penalties, has_time)
    return lot_gap, child and repair.filled(annealer, child)


def _hopeless(annealer: Annealer, state: SearchState) -> Table:
    """The shortlist's quick test knows nothing of docks, or of steps waiting for each other."""
    if not (state.encoding.has_chains or state.space.docks["count"].any()):
        return NO_ORDERS
    suspects = np.unique(violating_lots(annealer.space)["order"])[:_MOST_PROOFS]
    return suspects.compress([state.shortlist.is_impossible(order) for order in suspects])


def _time_the_finishing(state: SearchState) -> None:
    """Where costing and checking the plan takes long, a sample shows how long."""
    run, genes = state.run, state.best.genes
    if len(genes) > 5 * _SAMPLED_LOTS and not (run.most_iterations or run.is_stopped):
        sample = genes[genes["order"] < np.sort(genes["order"])[_SAMPLED_LOTS]]
        if len(sample):
            draft = state.encoding.draft_of(sample)
            # Without the orders between them, two runs may join into one that no gap holds.
            with suppress(ValueError):
                run.seconds_per_lot = finishing_seconds(state.encoding.market, draft) / len(draft)


def _drop_the_impossible(state: SearchState) -> None:
    shortlist = state.shortlist
    for order in np.flatnonzero(shortlist.is_wanted & ~state.best.is_placed)[:_MOST_PROOFS]:
        shortlist.is_wanted[order] = not shortlist.is_impossible(order)


def refine(state: SearchState) -> None:
    """A short anneal, after which the plan's gap per lot is a fair unit of temperature."""
    state.refresh_bound(state.run.is_interrupted)
    threads, lot_gap = state.threads, state.lot_gap
    if state.lots > _MOST_LOTS_AT_GUESSED_PACE:
        threads.one(
            partial(_annealed, plan=state.best, moves=_MOVES_TO_LEARN_PACE, lot_gap=lot_gap)
        )
    affordable = _SHARE_FOR_REFINING * threads.moves_left / threads.width
    moves = int(min(_MOST_FIRST_MOVES_PER_LOT * state.lots, affordable))
    task = partial(_annealed, plan=state.best, moves=moves, lot_gap=lot_gap)
    for child in threads.map([task] * threads.width):
        state.offer(child)


def _annealed(
    annealer: Annealer, plan: Individual, moves: int, lot_gap: float
) -> Individual | None:
    annealer.take_up(plan)
    return annealer.best(annealer.cool(moves, lot_gap / 5, lot_gap / 30))
