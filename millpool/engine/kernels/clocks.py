"""Reads calendars: a machine's running time against the clock, and when a dock next opens."""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.tables import NEVER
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
def run_on(space: Workspace, offer: int, running: int, steps: int) -> int:
    """The running time after this many more steps. It is capped, so that no sum overflows."""
    ticks = min(steps, 2 * space.offers[offer].most_steps + 1) * space.rules.step_ticks
    return int(min(NEVER >> 2, running + ticks))


@kernel
def steps_between(space: Workspace, offer: int, since: int, moment: int) -> int:
    """How many of its steps an empty machine can run between two moments."""
    ticks = running_by(space, offer, moment) - running_by(space, offer, since)
    return int(max(0, min(space.offers[offer].most_steps, ticks // space.rules.step_ticks)))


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
