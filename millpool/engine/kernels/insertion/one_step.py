"""Spreads a one-step order over machines. What does not fit is left to the search."""

from math import inf

from millpool.engine.kernels.jit.compiling import kernel
from millpool.engine.kernels.moves import queueing, sampling
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.rules.calendars import clock_at
from millpool.engine.kernels.rules.eligibility import (
    can_use,
    may_be_in_time,
    timely_span,
    timely_steps,
)
from millpool.engine.kernels.rules.gaps import longest_run
from millpool.engine.kernels.rules.journeys import least_arrival
from millpool.engine.kernels.rules.processing import (
    amount_in_steps,
    smallest_amount,
    steps_for,
    whole_steps_of,
)
from millpool.engine.kernels.rules.tariffs import added_fare, largest_load, load_for, room_on
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def _tightest_trip(space: Workspace, operation: int, offer: int, amount: int, ends: int) -> int:
    """The fullest trip with room, on which the lot neither is late nor makes another late."""
    order, supplier = space.operations[operation].order, space.offers[offer].supplier
    terms, due = space.orders[order], space.targets[order].due
    load, gate = load_for(space, order, amount), space.targets[order].gate
    released = clock_at(space, offer, ends) + space.operations[operation].wait
    chosen, least_room, trip = NONE, NEVER, space.shops[supplier].first_trip
    while trip != NONE:
        row, room = space.trips[trip], room_on(space, trip)
        arrival = max(gate, row.gate, least_arrival(space, trip, max(released, row.ready)))
        is_tighter = row.place == terms.customer and room < least_room
        if is_tighter and arrival <= min(due, row.due) and added_fare(space, trip, load) < inf:
            chosen, least_room = trip, room
        trip = row.next
    return edits.open_trip(space, supplier, terms.customer) if chosen == NONE else chosen


@kernel
def _add_lot(space: Workspace, operation: int, offer: int, amount: int) -> None:
    order = space.operations[operation].order
    steps = steps_for(space, operation, offer, amount, False)
    ends = max(
        queueing.end_after(space, offer, NONE, 0, space.machines[offer].steps + steps),
        queueing.end_of_run(space, operation, offer, NONE, space.orders[order].ready, steps),
    )
    trip = _tightest_trip(space, operation, offer, amount, ends)
    previous = queueing.by_rank(space, order, offer)
    edits.resize(space, edits.open_lot(space, operation, offer, trip, previous), amount)


@kernel
def _add_lot_in_gap(
    space: Workspace, operation: int, offer: int, amount: int, previous: int, ends: int
) -> int:
    """`ends` is the running time at which its whole run is expected to."""
    trip = _tightest_trip(space, operation, offer, amount, ends)
    lot = edits.open_lot(space, operation, offer, trip, previous)
    edits.resize(space, lot, amount)
    return lot


@kernel
def _spare_steps(space: Workspace, operation: int, offer: int, is_polite: bool) -> int:
    """What a new run could have in time: beside the machine's other lots, or in their place."""
    due = space.targets[space.operations[operation].order].due
    used = space.machines[offer].steps if is_polite else 0
    if not space.offers[offer].booked_times:
        return int(timely_steps(space, operation, offer, due) - used)
    since, until = timely_span(space, operation, offer, due)
    if is_polite:
        steps = queueing.widest_gap(space, operation, offer, since, until)
    else:
        steps = longest_run(space, operation, offer, since, until)
    return int(min(steps, space.offers[offer].most_steps - used))


@kernel
def _fill_offer(space: Workspace, operation: int, offer: int, left: int, is_polite: bool) -> int:
    """Give an offer what it has room for, or would have if it were empty; return the rest."""
    order, supplier = space.operations[operation].order, space.offers[offer].supplier
    least_part, in_lots = space.orders[order].least_part, space.rules.in_lots
    most = largest_load(space, order, supplier, space.orders[order].customer)
    limit = space.machines[offer].steps + _spare_steps(space, operation, offer, is_polite)
    continues, previous, ends = False, NONE, 0
    while left and edits.has_room(space):
        is_new = sampling.lot_at_supplier(space, operation, supplier, NONE) == NONE
        room = amount_in_steps(
            space, operation, offer, limit - space.machines[offer].steps, continues
        )
        amount = min(left, most, room)
        if amount < left and not in_lots:
            wanted = max(0, min(amount, left - least_part))
            amount = whole_steps_of(space, operation, offer, wanted, False)
        least = max(smallest_amount(space, operation, offer), least_part if is_new else 0)
        # A run may reach its least size over several truckloads.
        is_enough = continues or least <= (min(left, room) if in_lots else amount)
        if amount == 0 or not is_enough or not (is_new or in_lots):
            break
        if is_polite and space.offers[offer].booked_times:
            if not continues:
                steps = steps_for(
                    space, operation, offer, min(left, room) if in_lots else amount, False
                )
                ready = space.orders[order].ready
                previous, ends = queueing.first_gap(space, operation, offer, ready, steps)
            previous = _add_lot_in_gap(space, operation, offer, amount, previous, ends)
        else:
            _add_lot(space, operation, offer, amount)
        left, continues = left - amount, True
    return left


@kernel
def _room_at(space: Workspace, operation: int, offer: int, is_polite: bool) -> int:
    """The amount that an offer's supplier could take, starting on that offer."""
    terms, room = space.suppliers[space.offers[offer].supplier], 0
    for other in range(terms.first_offer, terms.first_offer + terms.offers):
        is_alike = space.offers[other].kind == space.offers[offer].kind and space.rules.in_lots
        if other == offer or (is_alike and can_use(space, operation, other)):
            steps = _spare_steps(space, operation, other, is_polite)
            room += amount_in_steps(space, operation, other, steps, False)
    if space.rules.in_lots:
        return room
    order = space.operations[operation].order
    customer = space.orders[order].customer
    return min(room, largest_load(space, order, space.offers[offer].supplier, customer))


@kernel
def _has_run_in_gap(space: Workspace, operation: int, offer: int) -> bool:
    """More work on that offer would lengthen the run, past the end of its gap."""
    lot = space.needs[operation].first_lot if space.offers[offer].booked_times else NONE
    while lot != NONE and space.lots[lot].offer != offer:
        lot = space.lots[lot].next_in_operation
    return bool(lot != NONE)


@kernel
def spread(space: Workspace, operation: int, is_polite: bool) -> bool:
    """Fill the most promising offers first, then any. The last lot takes what is left."""
    step = space.operations[operation]
    terms = space.orders[step.order]
    left, parts, turn = terms.amount, 0, below(space, step.candidates)
    for position in range(step.choices + step.candidates):
        offer = sampling.offer_in_turn(space, operation, position, turn)
        supplier = space.offers[offer].supplier
        is_new = sampling.lot_at_supplier(space, operation, supplier, NONE) == NONE
        is_skipped = position < step.choices and chance(space, 0.1 if is_polite else 0.5)
        if is_skipped or not can_use(space, operation, offer):
            continue
        if not may_be_in_time(space, operation, offer, space.targets[step.order].due):
            continue
        if not is_new and _has_run_in_gap(space, operation, offer):
            continue
        spare_parts = space.needs[operation].most_parts - parts - is_new
        if is_new and spare_parts == 0 and _room_at(space, operation, offer, is_polite) < left:
            continue
        if spare_parts >= 0:
            rest = _fill_offer(space, operation, offer, left, is_polite)
            parts += is_new and rest < left
            left = rest
        if left < max(1, terms.least_part):
            break
    lot = space.needs[operation].first_lot
    if lot == NONE or (is_polite and left >= max(1, terms.least_part)):
        return False
    edits.resize(space, lot, space.lots[lot].amount + left)
    return True


@kernel
def put_whole(space: Workspace, operation: int) -> bool:
    """One lot for the whole order breaks no rule on splitting, whatever else it breaks."""
    step = space.operations[operation]
    turn = below(space, step.candidates)
    for position in range(step.candidates):
        offer = space.candidates[step.first_candidate + (position + turn) % step.candidates].index
        if can_use(space, operation, offer) and edits.has_room(space):
            _add_lot(space, operation, offer, space.orders[step.order].amount)
            return True
    return False
