"""Ejection chains: a job moves, another makes room for it, and the last may take its old place.

The LP's duals price the hours that a chain has still to find, so it follows its cheapest way.
"""

from math import inf

from millpool.engine.kernels.assignment.bins import lateness_with, seat, unseat
from millpool.engine.kernels.assignment.board import LONGEST_CHAIN, Board
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.randomness import below, uniform
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_MOST_EJECTIONS_TRIED = 48
# A chain goes on while it seems to add at most so many allowances more.
_LEEWAY = 3


@inlined
def _choice(space: Workspace, board: Board, job: int) -> int:
    row, draw = board.jobs[job], uniform(space)
    return int(board.choices[row.first_choice + int(draw * draw * row.choices)].index)


@inlined
def _excess_change(board: Board, column: int, more_steps: int) -> float:
    """The change in a bin's penalty, if none of its jobs were late afterwards."""
    row = board.bins[column]
    excess = max(0, row.load + more_steps - row.capacity)
    return float((excess - row.violation) * (row.dual + row.margin))


@inlined
def _late_penalty(board: Board, column: int, leaving: int, coming: int) -> float:
    row = board.bins[column]
    return float(lateness_with(board, column, leaving, coming) * (row.dual + row.margin))


@inlined
def _make(board: Board, length: int) -> None:
    for position in range(length):
        option = board.chain[position].index
        unseat(board, board.jobs[board.options[option].job].option)
        seat(board, option)


@kernel
def try_chain(space: Workspace, board: Board, job: int, allowance: float) -> None:
    """Make the first chain from this job that adds less than the allowance."""
    status, vacated, coming = board.status, board.jobs[job].option, _choice(space, board, job)
    home, freed = board.options[vacated].bin, board.options[vacated].steps
    if coming == vacated:
        return
    status.stamp += 1
    origin = board.bins[home]
    origin.visit, left = status.stamp, allowance + board.options[vacated].cost
    left -= board.options[coming].cost
    left_open = -_excess_change(board, home, -freed) - _late_penalty(board, home, vacated, NONE)
    # The most that the end of the chain can still save at home, at the LP's prices.
    refund = origin.dual * (origin.capacity - origin.load + freed) - _excess_change(
        board, home, -freed
    )
    for length in range(1, LONGEST_CHAIN + 1):
        column, steps = board.options[coming].bin, board.options[coming].steps
        row, board.chain[length - 1].index = board.bins[column], coming
        row.visit = status.stamp
        spare = left + left_open - _excess_change(board, column, steps)
        if spare > 0 and _late_penalty(board, column, NONE, coming) < spare:
            _make(board, length)
            return
        best, best_left, best_outlook = NONE, 0.0, -inf
        place = below(space, row.count)
        for _ in range(min(row.count, _MOST_EJECTIONS_TRIED)):
            place = place - 1 if place else row.count - 1
            leaving = board.seats[row.first + place].index
            ejected = board.options[leaving]
            rest = left + ejected.cost - _excess_change(board, column, steps - ejected.steps)
            rest -= _late_penalty(board, column, leaving, coming)
            closing = leaving + home - column
            more = board.options[closing].steps
            if more:
                spare = (
                    rest - board.options[closing].cost - _excess_change(board, home, more - freed)
                )
                if spare > 0 and _late_penalty(board, home, vacated, closing) < spare:
                    board.chain[length].index = closing
                    _make(board, length + 1)
                    return
            onward = _choice(space, board, ejected.job)
            terms = board.options[onward]
            outlook = rest - terms.cost - board.bins[terms.bin].dual * terms.steps
            if outlook > best_outlook and board.bins[terms.bin].visit != status.stamp:
                best, best_left, best_outlook = onward, rest - terms.cost, outlook
        if best == NONE or best_outlook + refund + _LEEWAY * allowance < 0:
            break
        coming, left = best, best_left
