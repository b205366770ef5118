"""The local search: simulated annealing over the moves, with adaptive penalties."""

from math import log

from millpool.engine.kernels import acceptance, edits, penalties, sampling, schedule_moves
from millpool.engine.kernels.augmenting_paths import cascade
from millpool.engine.kernels.compiling import entry_point, inlined
from millpool.engine.kernels.ejection_chains import transfer
from millpool.engine.kernels.genomes import write_best
from millpool.engine.kernels.randomness import chance, uniform
from millpool.engine.kernels.workspace import Workspace


@inlined
def _propose(space: Workspace, lot: int, is_repair: bool) -> None:
    draw, odds = uniform(space), space.odds
    offer = space.lots[lot].offer
    if space.machines[offer].excess and chance(space, 0.1 if is_repair else odds.cascade):
        cascade(space, offer)
    elif draw < odds.change_trip:
        schedule_moves.change_trip(space, lot)
    elif draw < odds.change_trip + odds.move_trip:
        schedule_moves.move_trip(space, lot)
    elif draw < odds.change_trip + odds.move_trip + odds.dissolve_trip:
        schedule_moves.dissolve_trip(space, space.lots[lot].trip)
    elif draw > 1 - odds.change_turn:
        schedule_moves.change_turn(space, space.lots[lot].trip)
    elif draw > 1 - odds.change_turn - odds.change_sequence and space.rules.any_sequence:
        schedule_moves.change_sequence(space, lot)
    else:
        transfer(space, lot)


@inlined
def _live_lots_change(space: Workspace) -> int:
    change = 0
    for position in range(space.tally.edits):
        edit = space.edits[position]
        if edit.action == edits.RESIZED:
            change += int(edit.work == 0) - int(space.lots[edit.subject].work == 0)
    return change


@inlined
def _warmth(space: Workspace) -> float:
    total = 0.0
    for position in range(space.tally.touched):
        total += space.shops[space.touched[position].index].warmth
    return float(total / max(1, space.tally.touched))


@entry_point
def anneal(
    space: Workspace,
    moves: int,
    heat: float,
    final_heat: float,
    rise: float,
    fall: float,
    period: int,
    is_repair: bool,
) -> int:
    """Try moves while cooling; return how many. A repair ends when the plan is valid.

    Every `period` moves the penalties adapt. Each new cheapest valid plan goes to `best`.
    """
    tally = space.tally
    cooling = (final_heat / heat) ** (1.0 / max(1, moves))
    focus = 0.7 if is_repair else space.odds.focus
    countdown = period
    for move in range(moves):
        if tally.troubled == 0:
            # Writing takes as long as the plan is large, so it waits for as many moves.
            is_due = is_repair or 8 * tally.moves_since_best >= tally.lots or move == moves - 1
            if tally.cost < tally.best_cost - 1e-3 and is_due:
                write_best(space)
                tally.moves_since_best = 0
            if is_repair or tally.lots == 0:
                return move
        if space.signals.halt:
            return move
        tally.moves_since_best += 1
        is_focused = tally.troubled > 0 and chance(space, focus)
        lot = sampling.troubled_lot(space) if is_focused else sampling.any_lot(space)
        if edits.has_room(space):
            _propose(space, lot, is_repair)
        if tally.edits:
            # There are far more ways to scatter an order than to gather it; the tax evens that out.
            luck = -log(uniform(space)) - space.odds.lot_tax * _live_lots_change(space)
            allowance = heat * _warmth(space) * luck
            acceptance.try_move(space, allowance)
        heat *= cooling
        countdown -= 1
        if countdown == 0:
            countdown = period
            if is_repair:
                penalties.press(space, rise)
            else:
                penalties.adapt(space, rise, fall)
    return moves
