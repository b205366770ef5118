"""The local search: simulated annealing over the moves, with adaptive penalties."""

from math import log

from millpool.engine.kernels.jit.compiling import entry_point, inlined, kernel
from millpool.engine.kernels.moves import rerouting, sampling, trip_moves
from millpool.engine.kernels.moves.batching import rebatch
from millpool.engine.kernels.moves.ejection_chains import relocate, relocate_whole
from millpool.engine.kernels.moves.priced_moves import find_cheaper_way, is_whole
from millpool.engine.kernels.moves.violations import infeasible_lot
from millpool.engine.kernels.randomness import chance, uniform
from millpool.engine.kernels.rules.processing import has_queue
from millpool.engine.kernels.rules.routes import has_choice
from millpool.engine.kernels.state import acceptance, edits, penalties
from millpool.engine.kernels.state.genomes import write_best
from millpool.engine.kernels.state.lists import is_chained
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def _change_work(space: Workspace, lot: int) -> None:
    row, probabilities = space.lots[lot], space.probabilities
    amount = space.orders[row.order].amount
    may_shift = space.rules.has_waits and has_queue(space, row.offer)
    if may_shift and chance(space, probabilities.shift):
        rerouting.shift(space, lot)
    elif is_chained(space, lot):
        is_pressed = row.amount < amount or space.counters.infeasible > 0
        if amount > 1 and chance(space, probabilities.rebatch * (3 if is_pressed else 1)):
            rebatch(space, lot)
        else:
            relocate_whole(space, lot)
    else:
        relocate(space, lot)


@inlined
def _propose(space: Workspace, lot: int) -> None:
    draw, probabilities = uniform(space), space.probabilities
    trip = space.lots[lot].trip
    if trip == NONE:
        _change_work(space, lot)
    elif has_choice(space) and chance(space, probabilities.change_carrier):
        trip_moves.change_carrier(space, lot)
    elif draw < probabilities.change_trip:
        trip_moves.change_trip(space, lot)
    elif draw < probabilities.change_trip + probabilities.move_trip:
        trip_moves.move_trip(space, lot)
    elif draw < probabilities.change_trip + probabilities.move_trip + probabilities.dissolve_trip:
        trip_moves.dissolve_trip(space, trip)
    elif draw > 1 - probabilities.change_turn:
        trip_moves.change_turn(space, trip)
    elif (
        draw > 1 - probabilities.change_turn - probabilities.change_sequence
        and space.rules.any_sequence
    ):
        trip_moves.change_sequence(space, lot)
    else:
        _change_work(space, lot)


@inlined
def _try_a_move(space: Workspace, temperature: float, focus: float) -> None:
    counters, probabilities = space.counters, space.probabilities
    is_focused = counters.infeasible > 0 and chance(space, focus)
    lot = infeasible_lot(space) if is_focused else sampling.any_lot(space)
    threshold = -log(uniform(space))
    # A price says nothing of what would mend lateness.
    is_pressed = is_focused and space.machines[space.lots[lot].offer].excess == 0
    if is_whole(space, lot):
        is_priced = not is_pressed and chance(space, probabilities.priced_route)
    else:
        is_priced = has_choice(space) and chance(space, probabilities.gather)
    if is_priced:
        find_cheaper_way(space, lot, temperature * threshold)
    elif edits.has_room(space):
        _propose(space, lot)
    if counters.edits:
        # There are far more ways to scatter an order than to gather it; a penalty evens that.
        threshold -= probabilities.lot_penalty * counters.lots_change
        acceptance.try_move(space, temperature * threshold, is_focused)


@entry_point
def anneal(
    space: Workspace,
    moves: int,
    temperature: float,
    final_temperature: float,
    rise: float,
    fall: float,
    period: int,
    is_repair: bool,
) -> int:
    """Try moves while cooling; return how many. A repair ends when the plan is valid.

    Every `period` moves the penalties adapt, counting on from the call before. Each new cheapest
    valid plan goes to `best`.
    """
    counters = space.counters
    cooling = (final_temperature / temperature) ** (1.0 / max(1, moves))
    focus = 0.7 if is_repair else space.probabilities.focus
    for move in range(moves):
        if counters.infeasible == 0:
            # Writing takes as long as the plan is large, so it waits for as many moves.
            is_due = (
                is_repair or 8 * counters.moves_since_best >= counters.lots or move == moves - 1
            )
            if counters.cost < counters.best_cost - 1e-3 and is_due:
                write_best(space)
                counters.moves_since_best = 0
            if is_repair or counters.lots == 0:
                return move
        if space.signals.halt:
            return move
        counters.moves_since_best += 1
        _try_a_move(space, temperature, focus)
        temperature *= cooling
        counters.moves_since_adapting += 1
        if counters.moves_since_adapting >= period:
            counters.moves_since_adapting = 0
            if is_repair:
                penalties.raise_broken(space, rise)
            else:
                penalties.adapt(space, rise, fall)
    return moves
