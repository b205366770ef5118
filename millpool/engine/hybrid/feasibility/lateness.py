"""The second part of the objective: for each priority, the fewest days late."""

from functools import partial

import numpy as np

from millpool.domain.units import TICKS_PER_DAY
from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.feasibility import repair
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.state import SearchState
from millpool.engine.hybrid.targets import ANY_DAYS, days_in
from millpool.engine.kernels.state.dispatching import WEIGHT_OF_A_LIMIT

_SHARE_FOR_ONE_ANNEAL = 0.2
_MOST_MOVES_PER_LOT = 4_000
_IDLE_ROUNDS = 3
# While lateness is annealed, a day costs as much as this many lots.
_LOTS_FOR_A_DAY = 30
# The least priority's day, in days of the greatest.
_LEAST_WEIGHT = 0.02


def reduce_lateness(state: SearchState, until: float) -> None:
    """Anneal the lateness of all orders together, then try for a day less on each."""
    run, threads, idle = state.run, state.threads, 0

    def has_time() -> bool:
        return run.fraction < until and not run.is_over()

    while idle < _IDLE_ROUNDS and has_time() and len(state.late_orders):
        before = state.best
        affordable = _SHARE_FOR_ONE_ANNEAL * state.moves_until(until)
        moves = int(min(_MOST_MOVES_PER_LOT * state.lots, affordable))
        for child in threads.map([partial(_hurried, state=state, moves=moves)] * threads.width):
            state.offer(child)
        current, orders = state.best, state.late_orders
        for order in state.shortlist.in_turn(orders, state.random.random(len(orders))):
            if has_time() and order in current.later_than(state.least_days):
                current = _hastened_if_possible(state, current, order)
        idle = 0 if state.best.shortfall < before.shortfall else idle + 1


def _hastened_if_possible(state: SearchState, parent: Individual, order: int) -> Individual:
    assert parent.days is not None
    days = int(parent.days[order]) - 1
    due = state.encoding.market.start + int(state.space.orders["due"][order]) + days * TICKS_PER_DAY
    if state.shortlist.is_impossible(order, due):
        state.least_days[order] = days + 1
        return parent
    least, temperature = int(state.least_days[order]), state.repair_temperature
    attempt = partial(hasten, parent=parent, order=order, least_days=least, temperature=temperature)
    for child in state.threads.map([attempt] * state.threads.width):
        # An equal plan is taken too: with other orders late, one more day may be spared.
        if child is not None and child.shortfall <= parent.shortfall:
            parent = child
            state.offer(child)
    return parent


def _weights(state: SearchState) -> Table:
    orders, classes = state.space.orders, state.shortlist.classes
    may_be_late = orders["due"] < orders["limit"]
    ranks = np.searchsorted(np.unique(classes[may_be_late]), classes)
    weights = max(0.1, _LEAST_WEIGHT ** (1 / max(1, ranks[may_be_late].max()))) ** ranks
    return np.where(may_be_late, weights, WEIGHT_OF_A_LIMIT)


def _hurried(annealer: Annealer, state: SearchState, moves: int) -> Individual | None:
    """Every order aims at its least days, at a fixed price for missing them, far above any cost."""
    parent, weights = state.best, _weights(state)
    day_price = _LOTS_FOR_A_DAY * (parent.cost / state.lots + 1) / weights.min()
    penalties = state.penalties_for(day_price)
    for name in ("late", "least_late", "most_late"):
        penalties.suppliers[name] = day_price / TICKS_PER_DAY
    annealer.load(parent.genes, penalties, state.least_days, weights=weights)
    first, last = 0.5 * day_price, 0.005 * day_price * weights.min()
    annealer.anneal(moves, first, last, 1.0, annealer.period(moves))
    genes = annealer.current_genes()
    for days in (days_in(state.space, genes), None):
        annealer.load(genes, parent.penalties, days)
        if annealer.repair(repair.REPAIR_MOVES + moves // 10, state.repair_temperature):
            break
    return annealer.best(parent.penalties)


def hasten(
    annealer: Annealer, parent: Individual, order: int, least_days: int, temperature: float
) -> Individual | None:
    """Make one order less late. Its equals may become later, and lesser ones may have to go."""
    assert parent.days is not None
    classes, random = annealer.shortlist.classes, annealer.random
    days = np.where(classes > classes[order], ANY_DAYS, parent.days)
    days[order] = (
        random.integers(least_days, days[order]) if random.random() < 0.5 else days[order] - 1
    )
    if random.random() < 0.5:
        # The order then outweighs its equals, so that they are the ones who miss their targets.
        weights = np.where(classes == classes[order], 1.0, WEIGHT_OF_A_LIMIT)
        weights[order] = WEIGHT_OF_A_LIMIT
        annealer.load(parent.genes, parent.penalties, days, weights=weights)
        annealer.repair(repair.REPAIR_MOVES, temperature)
        genes = annealer.current_genes()
        is_equal = (classes == classes[order]) & (np.arange(len(days)) != order)
        days = np.where(is_equal, days_in(annealer.space, genes), days)
        annealer.load(genes, parent.penalties, days)
    else:
        annealer.load(parent.genes, parent.penalties, days)
    return repair.make_room(annealer, parent, order, classes[order] + 1, [], temperature)
