"""The twin of `FreeTime` and `Dock`: running time against the clock, and opening hours."""

from millpool.engine.kernels.jit.compiling import inlined
from millpool.engine.kernels.workspace import Workspace


@inlined
def clock_at(space: Workspace, offer: int, running: int) -> int:
    """When a machine has been free for this long."""
    low, count = space.offers[offer].first_period, space.offers[offer].periods
    while count > 1:
        half = count >> 1
        low += half * (space.periods[low + half].running_before < running)
        count -= half
    return int(space.periods[low].start + running - space.periods[low].running_before)


@inlined
def _period_at(space: Workspace, low: int, count: int, moment: int) -> int:
    """The last of these periods that has begun, or else the first."""
    while count > 1:
        half = count >> 1
        low += half * (space.periods[low + half].start <= moment)
        count -= half
    return low


@inlined
def running_by(space: Workspace, offer: int, moment: int) -> int:
    """How long a machine has been free by a moment."""
    terms = space.offers[offer]
    period = space.periods[_period_at(space, terms.first_period, terms.periods, moment)]
    return int(period.running_before + max(0, min(moment, period.end) - period.start))


@inlined
def next_open(space: Workspace, place: int, moment: int) -> int:
    low, count = space.docks[place].first, space.docks[place].count
    if count == 0:
        return moment
    while count > 1:
        half = count >> 1
        low += half * (space.periods[low + half - 1].end < moment)
        count -= half
    return int(max(moment, space.periods[low].start))


@inlined
def last_open(space: Workspace, place: int, moment: int) -> int:
    """Before its first opening, a dock is taken to be open."""
    low, count = space.docks[place].first, space.docks[place].count
    if count == 0 or moment < space.periods[low].start:
        return moment
    return int(min(moment, space.periods[_period_at(space, low, count, moment)].end))
