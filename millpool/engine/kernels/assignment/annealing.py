"""Anneals an assignment by ejection chains, with a penalty for each machine that adapts."""

from math import inf, log

from millpool.engine.kernels.assignment.bins import seat
from millpool.engine.kernels.assignment.board import Board
from millpool.engine.kernels.assignment.chains import try_chain
from millpool.engine.kernels.jit.compiling import entry_point, inlined
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.state.penalties import CEILING
from millpool.engine.kernels.tables import NEVER
from millpool.engine.kernels.workspace import Workspace


@inlined
def _any_job(space: Workspace, board: Board) -> int:
    """Often one on a machine that breaks a rule, or else one that is left out."""
    status = board.status
    row = board.bins[status.bins - 1]
    if status.violated:
        row = board.bins[board.violated[below(space, status.violated)].index]
    if row.count == 0 or not chance(space, status.focus):
        return below(space, status.jobs)
    return int(board.options[board.seats[row.first + below(space, row.count)].index].job)


@inlined
def _adapt(board: Board, fall: float) -> None:
    status = board.status
    for column in range(status.bins):
        row = board.bins[column]
        margin = row.margin * (status.rise if row.violation else fall)
        row.margin = min(CEILING, max(status.least_margin, margin))


@inlined
def _keep_if_best(board: Board) -> None:
    status = board.status
    if (status.violation, status.cost + 1e-3) < (status.best_violation, status.best_cost):
        status.best_violation, status.best_cost = status.violation, status.cost
        for job in range(status.jobs):
            board.best[job].index = board.jobs[job].option


@entry_point
def anneal(
    space: Workspace, board: Board, chains: int, temperature: float, final_temperature: float
) -> int:
    """Start from `best`, and leave the best assignment there; return how many chains it tried.

    The first few are passed over, or a child would often be a copy of its parent.
    """
    status = board.status
    for job in range(status.jobs):
        seat(board, board.best[job].index)
    status.best_violation, status.best_cost = NEVER, inf
    cooling = (final_temperature / temperature) ** (1.0 / chains)
    for tried in range(chains):
        is_over = space.signals.halt or (status.cost <= status.lower_bound and not status.violation)
        if is_over or 8 * tried >= chains:
            _keep_if_best(board)
        if is_over:
            return tried
        try_chain(space, board, _any_job(space, board), -temperature * log(uniform(space)))
        temperature *= cooling
        # Towards the end the penalties only rise, and quickly, until the rules hold.
        is_ending = 10 * tried > 9 * chains
        if tried % (1 + status.period // 8 if is_ending else status.period) == 0:
            _adapt(board, 1.0 if is_ending else status.fall)
    _keep_if_best(board)
    return chains
