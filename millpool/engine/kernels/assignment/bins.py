"""What a machine's jobs break, and how jobs come and go."""

from millpool.engine.kernels.assignment.board import Board
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.tables import NEVER, NONE


@inlined
def _after(board: Board, option: int, moment: int, late: int) -> tuple[int, int]:
    row = board.options[option]
    moment = max(moment, row.release) + row.steps
    return moment, late + max(0, moment - row.deadline)


@kernel
def _lateness(board: Board, column: int, leaving: int, coming: int) -> int:
    row, moment, late = board.bins[column], 0, 0
    turn = NEVER if coming == NONE else board.options[coming].turn
    for seat in range(row.first, row.first + row.count):
        option = board.seats[seat].index
        if board.options[option].turn > turn:
            (moment, late), turn = _after(board, coming, moment, late), NEVER
        if option != leaving:
            moment, late = _after(board, option, moment, late)
    return late if turn == NEVER else _after(board, coming, moment, late)[1]


@inlined
def lateness_with(board: Board, column: int, leaving: int, coming: int) -> int:
    """Either option may be NONE."""
    return _lateness(board, column, leaving, coming) if board.bins[column].is_timed else 0


@kernel
def _recount(board: Board, column: int) -> None:
    row, status = board.bins[column], board.status
    violation = max(0, row.load - row.capacity) + lateness_with(board, column, NONE, NONE)
    status.violation += violation - row.violation
    if violation and not row.violation:
        row.slot, board.violated[status.violated].index = status.violated, column
        status.violated += 1
    elif row.violation and not violation:
        status.violated -= 1
        last = board.violated[status.violated].index
        board.violated[row.slot].index, board.bins[last].slot = last, row.slot
    row.violation = violation


@kernel
def seat(board: Board, option: int) -> None:
    terms = board.options[option]
    row = board.bins[terms.bin]
    place = row.first + row.count
    while place > row.first and board.options[board.seats[place - 1].index].turn > terms.turn:
        board.seats[place].index = board.seats[place - 1].index
        place -= 1
    board.seats[place].index, board.jobs[terms.job].option = option, option
    row.count += 1
    row.load += terms.steps
    board.status.cost += terms.cost
    _recount(board, terms.bin)


@kernel
def unseat(board: Board, option: int) -> None:
    terms = board.options[option]
    row = board.bins[terms.bin]
    place = row.first
    while board.seats[place].index != option:
        place += 1
    row.count -= 1
    for later in range(place, row.first + row.count):
        board.seats[later].index = board.seats[later + 1].index
    row.load -= terms.steps
    board.status.cost -= terms.cost
    _recount(board, terms.bin)
