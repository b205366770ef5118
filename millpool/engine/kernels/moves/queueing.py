"""Where in a machine's queue a lot should go: each gives the lot that it would follow."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.rules.calendars import clock_at, running_by
from millpool.engine.kernels.rules.gaps import first_start, keeps_to_gaps, longest_run
from millpool.engine.kernels.rules.processing import has_queue, run_on, ticks_for
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def rank_of(space: Workspace, lot: int) -> int:
    return int(space.orders[space.lots[lot].order].rank)


@kernel
def by_rank(space: Workspace, order: int, offer: int) -> int:
    previous, lot = NONE, space.machines[offer].first_lot
    while lot != NONE and rank_of(space, lot) <= space.orders[order].rank:
        previous, lot = lot, space.lots[lot].next_on_offer
    return previous


@kernel
def anywhere(space: Workspace, order: int, offer: int) -> int:
    """By rank or, where the rules allow, at random."""
    if not space.rules.any_sequence or chance(space, space.probabilities.by_rank):
        return by_rank(space, order, offer)
    previous, lot = NONE, space.machines[offer].first_lot
    for _ in range(below(space, space.machines[offer].lots + 1)):
        previous, lot = lot, space.lots[lot].next_on_offer
    return previous


@kernel
def by_time(space: Workspace, moved: int, offer: int, moment: int) -> int:
    """After the lots that are half done at a moment, as far as the rules allow."""
    if not has_queue(space, offer):
        return (
            int(space.lots[moved].previous_on_offer) if space.lots[moved].offer == offer else NONE
        )
    previous, lot, rank = NONE, space.machines[offer].first_lot, rank_of(space, moved)
    running = running_by(space, offer, moment)
    while lot != NONE:
        row = space.lots[lot]
        is_ahead = row.running - ticks_for(space, offer, row.steps) // 2 <= running
        if not space.rules.any_sequence and rank_of(space, lot) != rank:
            is_ahead = rank_of(space, lot) < rank
        if lot != moved:
            if not is_ahead:
                break
            previous = lot
        lot = row.next_on_offer
    return previous


@inlined
def _end_from(space: Workspace, operation: int, offer: int, running: int, steps: int) -> int:
    """Of a new run, on a machine that is idle from this running time."""
    if keeps_to_gaps(space, operation, offer):
        running = first_start(space, offer, running, ticks_for(space, offer, steps), 0)
    return run_on(space, offer, running, steps)


@kernel
def first_gap(
    space: Workspace, operation: int, offer: int, material: int, steps: int
) -> tuple[int, int]:
    """The first place at which a lot delays no other; and the running time at which it ends."""
    if not (space.rules.any_sequence and has_queue(space, offer)):
        previous = by_rank(space, space.operations[operation].order, offer)
        return previous, end_of_run(space, operation, offer, previous, material, steps)
    previous, lot = NONE, space.machines[offer].first_lot
    running = running_by(space, offer, material)
    while lot != NONE:
        row = space.lots[lot]
        starts = row.running - ticks_for(space, offer, row.steps)
        is_open = run_on(space, offer, running, steps) <= starts and not row.continues
        if is_open and _end_from(space, operation, offer, running, steps) <= starts:
            break
        previous, running, lot = lot, max(running, row.running), row.next_on_offer
    return previous, _end_from(space, operation, offer, running, steps)


@kernel
def widest_gap(space: Workspace, operation: int, offer: int, since: int, until: int) -> int:
    """The most steps for which `first_gap` finds a place between two running times."""
    if not space.rules.any_sequence:
        previous = by_rank(space, space.operations[operation].order, offer)
        since = since if previous == NONE else max(since, space.lots[previous].running)
        return longest_run(space, operation, offer, since, until)
    widest, lot = 0, space.machines[offer].first_lot
    while lot != NONE and since < until:
        row = space.lots[lot]
        starts = min(until, row.running - ticks_for(space, offer, row.steps))
        if starts > since and not row.continues:
            widest = max(widest, longest_run(space, operation, offer, since, starts))
        since, lot = max(since, row.running), row.next_on_offer
    return max(widest, longest_run(space, operation, offer, since, until))


@inlined
def _start_after(space: Workspace, offer: int, previous: int, material: int) -> int:
    running = running_by(space, offer, min(material, NEVER >> 2))
    if previous != NONE and has_queue(space, offer):
        running = max(running, space.lots[previous].running)
    return running


@kernel
def end_after(space: Workspace, offer: int, previous: int, material: int, steps: int) -> int:
    return run_on(space, offer, _start_after(space, offer, previous, material), steps)


@kernel
def end_of_run(
    space: Workspace, operation: int, offer: int, previous: int, material: int, steps: int
) -> int:
    """The same for a new run, which may have to wait for a gap."""
    return _end_from(space, operation, offer, _start_after(space, offer, previous, material), steps)


@kernel
def expect(space: Workspace, lot: int, material: int) -> int:
    """Give a lot that was just put in place a first guess at its times; return its release."""
    row = space.lots[lot]
    edits.note_times(space, lot)
    previous = row.previous_on_offer
    row.running = end_of_run(space, row.operation, row.offer, previous, material, row.steps)
    row.turn = row.finish = clock_at(space, row.offer, row.running)
    return int(row.finish + row.wait)
