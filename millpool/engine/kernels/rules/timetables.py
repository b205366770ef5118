"""The twin of `Timetable`. Its openings are a range of rows, of which the last is endless."""

from millpool.engine.kernels.jit.compiling import kernel
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def next_start(space: Workspace, low: int, count: int, moment: int) -> tuple[int, int]:
    """The first start from this moment on, and its end."""
    while count > 1:
        half = count >> 1
        low += half * (space.openings[low + half - 1].closes < moment)
        count -= half
    start = max(moment, space.openings[low].opens)
    return start, start + space.openings[low].ticks


@kernel
def last_start(space: Workspace, low: int, count: int, end: int) -> int:
    """Of a carrier's, where later starts end no sooner. NONE: nothing is over by then."""
    while count > 1:
        half = count >> 1
        middle = space.openings[low + half]
        low += half * (middle.opens + middle.ticks <= end)
        count -= half
    row = space.openings[low]
    return int(min(row.closes, end - row.ticks)) if row.opens + row.ticks <= end else NONE
