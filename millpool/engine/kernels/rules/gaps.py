"""The twin of `Gaps`. A booked time is a point in its machine's running time.

A run with a set-up may start or end at one, and never crosses it.
"""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.processing import setup_of, steps_in
from millpool.engine.kernels.workspace import Workspace


@inlined
def keeps_to_gaps(space: Workspace, operation: int, offer: int) -> bool:
    return bool(space.offers[offer].booked_times and setup_of(space, operation, offer, False))


@inlined
def _booked_after(space: Workspace, offer: int, running: int) -> range:
    low = space.offers[offer].first_booked_time
    end = high = low + space.offers[offer].booked_times
    while low < high:
        middle = (low + high) >> 1
        if space.booked_times[middle].running <= running:
            low = middle + 1
        else:
            high = middle
    return range(low, end)


@kernel
def first_start(space: Workspace, offer: int, running: int, ticks: int, least_end: int) -> int:
    """From `running` on, for a run of this length that cannot end before `least_end`."""
    for booked in _booked_after(space, offer, running):
        if space.booked_times[booked].running >= max(running + ticks, least_end):
            break
        running = space.booked_times[booked].running
    return running


@kernel
def longest_run(space: Workspace, operation: int, offer: int, since: int, until: int) -> int:
    """The most steps that one run can have between two running times."""
    longest = 0
    if keeps_to_gaps(space, operation, offer):
        for booked in _booked_after(space, offer, since):
            if space.booked_times[booked].running >= until:
                break
            longest = max(longest, space.booked_times[booked].running - since)
            since = space.booked_times[booked].running
    return steps_in(space, max(longest, until - since))
