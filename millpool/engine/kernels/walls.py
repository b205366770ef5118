"""A wall is a booked time, as a point in its machine's running time.

A run with a set-up may start or end at one, and never crosses it.
"""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.conversions import setup_of
from millpool.engine.kernels.workspace import Workspace


@inlined
def is_walled(space: Workspace, operation: int, offer: int) -> bool:
    return bool(space.offers[offer].walls and setup_of(space, operation, offer, False))


@inlined
def _walls_after(space: Workspace, offer: int, running: int) -> range:
    low = space.offers[offer].first_wall
    end = high = low + space.offers[offer].walls
    while low < high:
        middle = (low + high) >> 1
        if space.walls[middle].running <= running:
            low = middle + 1
        else:
            high = middle
    return range(low, end)


@kernel
def first_start(space: Workspace, offer: int, running: int, ticks: int, least_end: int) -> int:
    """From `running` on, for a run of this length that cannot end before `least_end`."""
    for wall in _walls_after(space, offer, running):
        if space.walls[wall].running >= max(running + ticks, least_end):
            break
        running = space.walls[wall].running
    return running


@kernel
def last_end(space: Workspace, offer: int, running: int, ticks: int) -> int:
    """Up to `running`, for a run of this length."""
    wall = _walls_after(space, offer, running - 1).start - 1
    while wall >= space.offers[offer].first_wall and space.walls[wall].running > running - ticks:
        running, wall = space.walls[wall].running, wall - 1
    return running


@kernel
def longest_run(space: Workspace, operation: int, offer: int, since: int, until: int) -> int:
    """The most steps that one run can have between two running times."""
    longest = 0
    if is_walled(space, operation, offer):
        for wall in _walls_after(space, offer, since):
            if space.walls[wall].running >= until:
                break
            longest = max(longest, space.walls[wall].running - since)
            since = space.walls[wall].running
    return int(max(longest, until - since) // space.rules.step_ticks)
