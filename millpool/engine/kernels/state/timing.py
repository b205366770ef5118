"""Works out the clock after a move: on what it touches, and then as far as its effects reach."""

from math import inf

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.calendars import clock_at, running_by
from millpool.engine.kernels.rules.gaps import first_start, keeps_to_gaps
from millpool.engine.kernels.rules.processing import has_queue, run_on, ticks_for
from millpool.engine.kernels.state import edits, events
from millpool.engine.kernels.state.dispatching import time_trips
from millpool.engine.kernels.state.lists import live_neighbour, next_in_run
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

# Lots that wait for each other push each other later without end. A lot whose time has changed
# this often shows that: the first for a move on trial, the second for one that has to be made.
FEW_VISITS, MANY_VISITS = 6, 300
# In trips timed. An order of a thousand truckloads can take seconds to settle.
_MOST_WORK_ONCE_HALTED = 1_000_000


@inlined
def material_of(space: Workspace, lot: int) -> int:
    """When a lot's goods are at its machine."""
    row = space.lots[lot]
    if row.before == NONE:
        return int(space.orders[row.order].ready)
    before = space.lots[row.before]
    if before.trip == NONE:
        return int(before.finish + before.wait)
    return int(space.trips[before.trip].arrival)


@kernel
def _start_of_run(space: Workspace, lot: int, running: int) -> int:
    """In the first gap that holds this lot, those that continue it, and their waits."""
    offer = space.lots[lot].offer
    ticks, least_end = ticks_for(space, offer, space.lots[lot].steps), 0
    lot = next_in_run(space, lot)
    while lot != NONE:
        steps, material = space.lots[lot].steps, running_by(space, offer, material_of(space, lot))
        ticks = run_on(space, offer, ticks, steps)
        least_end = run_on(space, offer, max(least_end, material), steps)
        lot = next_in_run(space, lot)
    return first_start(space, offer, running, ticks, least_end)


@kernel
def _wake_run(space: Workspace, lot: int) -> None:
    """The material of a lot that continues a run has a say in when the run starts."""
    while lot != NONE and space.lots[lot].continues:
        lot = live_neighbour(space, lot, False)
    events.wake_lot(space, lot)


@inlined
def _time_lot(space: Workspace, lot: int, running: int) -> bool:
    """Start it once the machine has run this long; say whether that changes anything."""
    row = space.lots[lot]
    if not has_queue(space, row.offer):
        running = material_of(space, lot)
    elif row.amount and space.rules.has_waits:
        material, previous = material_of(space, lot), row.previous_on_offer
        if previous == NONE or material > space.lots[previous].finish:
            running = max(running, running_by(space, row.offer, material))
        if keeps_to_gaps(space, row.operation, row.offer) and not row.continues:
            running = _start_of_run(space, lot, running)
    running = run_on(space, row.offer, running, row.steps)
    if running == row.running:
        return False
    edits.note_times(space, lot)
    finish = clock_at(space, row.offer, running)
    if space.rules.has_chains and finish != row.finish:
        if row.trip == NONE:
            events.wake_lot(space, row.after)
        else:
            events.wake_trip(space, row.trip)
    row.running, row.finish = running, finish
    return True


@kernel
def time_machine(space: Workspace, offer: int) -> None:
    running, lot = 0, space.machines[offer].first_lot
    while lot != NONE:
        _time_lot(space, lot, running)
        running, lot = space.lots[lot].running, space.lots[lot].next_on_offer


@inlined
def _time_shop(space: Workspace, supplier: int) -> float:
    shop = space.shops[supplier]
    holding, late, shop.queued = shop.trial_holding, shop.trial_late, NONE
    time_trips(space, supplier)
    late_price = space.supplier_penalties[supplier].late
    return float(shop.trial_holding - holding + (shop.trial_late - late) * late_price)


@inlined
def _last_edited(space: Workspace) -> int:
    """Until the clock has passed this, times may be wrong either way."""
    moment = 0
    for position in range(space.counters.edits):
        edit = space.edits[position]
        if edit.action in (edits.RESIZED, edits.RESEATED):
            moment = max(moment, space.lots[edit.subject].finish)
    return moment


@kernel
def _follow_effects(space: Workspace, change: float, limit: float, most_visits: int) -> float:
    counters, last_edited = space.counters, _last_edited(space)
    work, usual_trips = 0, 1 + counters.trips // space.rules.suppliers
    while counters.events:
        if work > _MOST_WORK_ONCE_HALTED and space.signals.halt:
            return inf
        if change > limit and space.events[0].turn > last_edited:
            return inf
        subject = events.pop(space)
        if subject >= 0:
            row = space.lots[subject]
            row.queued, previous = NONE, row.previous_on_offer
            if row.continues and keeps_to_gaps(space, row.operation, row.offer):
                _wake_run(space, subject)
            if _time_lot(space, subject, 0 if previous == NONE else space.lots[previous].running):
                row.visits += 1
                if row.visits > most_visits:
                    return inf
                if has_queue(space, row.offer):
                    events.wake_lot(space, row.next_on_offer)
        elif space.shops[~subject].queued == counters.stamp:
            change, work = change + _time_shop(space, ~subject), work + usual_trips
    return change


@kernel
def time_move(space: Workspace, limit: float, most_visits: int) -> float:
    """Return the change in holding and lateness; infinity in a deadlock, or once past `limit`."""
    counters, change = space.counters, 0.0
    edited_shops = counters.touched
    for position in range(counters.touched_machines):
        time_machine(space, space.touched_machines[position].index)
    for position in range(edited_shops):
        change += _time_shop(space, space.touched[position].index)
    return _follow_effects(space, change, limit, most_visits) if counters.events else change
