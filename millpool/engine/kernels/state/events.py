"""A heap of what a move has put out of date, in the order of the times from before the move.

That order puts causes before their effects, so nearly everything is timed only once.
"""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def _push(space: Workspace, turn: int, subject: int) -> None:
    position = space.counters.events
    space.counters.events += 1
    while position and space.events[(position - 1) >> 1].turn > turn:
        parent = space.events[(position - 1) >> 1]
        space.events[position].turn, space.events[position].subject = parent.turn, parent.subject
        position = (position - 1) >> 1
    space.events[position].turn, space.events[position].subject = turn, subject


@inlined
def pop(space: Workspace) -> int:
    first, position = space.events[0].subject, 0
    space.counters.events -= 1
    count = space.counters.events
    turn, subject = space.events[count].turn, space.events[count].subject
    while 2 * position + 1 < count:
        child = 2 * position + 1
        child += child + 1 < count and space.events[child + 1].turn < space.events[child].turn
        if space.events[child].turn >= turn:
            break
        space.events[position].turn = space.events[child].turn
        space.events[position].subject, position = space.events[child].subject, child
    space.events[position].turn, space.events[position].subject = turn, subject
    return int(first)


@kernel
def wake_lot(space: Workspace, lot: int) -> None:
    if lot != NONE and space.lots[lot].queued != space.counters.stamp:
        row = space.lots[lot]
        row.queued = space.counters.stamp
        _push(space, row.turn if row.timed == space.counters.stamp else row.finish, lot)


@kernel
def wake_trip(space: Workspace, trip: int) -> None:
    """A supplier's trips are timed together, when the first that has changed is due."""
    row, counters = space.trips[trip], space.counters
    shop = space.shops[row.supplier]
    turn = row.old_arrival if row.timed == counters.stamp else row.arrival
    is_sooner = turn < shop.turn and counters.events < counters.lot_limit
    if shop.queued != counters.stamp or is_sooner:
        shop.queued, shop.turn = counters.stamp, turn
        edits.touch(space, row.supplier)
        _push(space, turn, ~row.supplier)
