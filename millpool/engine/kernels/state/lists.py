"""The linked lists of a working plan: the lots of each machine, trip, operation and batch."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.processing import has_queue
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def board(space: Workspace, lot: int, trip: int) -> None:
    space.lots[lot].trip = trip
    if trip != NONE:
        space.lots[lot].next_in_trip = space.trips[trip].first_lot
        space.trips[trip].first_lot = lot


@inlined
def alight(space: Workspace, lot: int) -> None:
    if space.lots[lot].trip == NONE:
        return
    trip = space.trips[space.lots[lot].trip]
    if trip.first_lot == lot:
        trip.first_lot = space.lots[lot].next_in_trip
        return
    previous = trip.first_lot
    while space.lots[previous].next_in_trip != lot:
        previous = space.lots[previous].next_in_trip
    space.lots[previous].next_in_trip = space.lots[lot].next_in_trip


@inlined
def enqueue(space: Workspace, lot: int, offer: int, previous: int) -> None:
    row, machine = space.lots[lot], space.machines[offer]
    row.offer, row.supplier, row.previous_on_offer = offer, space.offers[offer].supplier, previous
    if previous == NONE:
        row.next_on_offer, machine.first_lot = machine.first_lot, lot
    else:
        row.next_on_offer = space.lots[previous].next_on_offer
        space.lots[previous].next_on_offer = lot
    if row.next_on_offer != NONE:
        space.lots[row.next_on_offer].previous_on_offer = lot
    machine.lots += 1


@inlined
def dequeue(space: Workspace, lot: int) -> None:
    row = space.lots[lot]
    if row.previous_on_offer == NONE:
        space.machines[row.offer].first_lot = row.next_on_offer
    else:
        space.lots[row.previous_on_offer].next_on_offer = row.next_on_offer
    if row.next_on_offer != NONE:
        space.lots[row.next_on_offer].previous_on_offer = row.previous_on_offer
    space.machines[row.offer].lots -= 1


@inlined
def live_neighbour(space: Workspace, lot: int, is_next: bool) -> int:
    """The nearest lot on the same machine that holds any work."""
    while True:
        lot = space.lots[lot].next_on_offer if is_next else space.lots[lot].previous_on_offer
        if lot == NONE or space.lots[lot].amount:
            return int(lot)


@inlined
def continues_run(space: Workspace, lot: int) -> bool:
    """Whether it does, or would if it held any work."""
    has_runs = space.rules.has_runs and has_queue(space, space.lots[lot].offer)
    previous = live_neighbour(space, lot, False) if has_runs else NONE
    return bool(previous != NONE and space.lots[previous].operation == space.lots[lot].operation)


@inlined
def next_in_run(space: Workspace, lot: int) -> int:
    following = live_neighbour(space, lot, True)
    if following == NONE or space.lots[following].operation != space.lots[lot].operation:
        return NONE
    return following if space.lots[following].continues else NONE


@inlined
def first_of_batch(space: Workspace, lot: int) -> int:
    while space.lots[lot].before != NONE:
        lot = space.lots[lot].before
    return lot


@inlined
def is_chained(space: Workspace, lot: int) -> bool:
    return bool(space.lots[lot].before != NONE or space.lots[lot].after != NONE)


@kernel
def close_lot(space: Workspace, lot: int) -> None:
    """Free a lot that holds no work."""
    row = space.lots[lot]
    need = space.needs[row.operation]
    alight(space, lot)
    dequeue(space, lot)
    if need.first_lot == lot:
        need.first_lot = row.next_in_operation
    else:
        previous = need.first_lot
        while space.lots[previous].next_in_operation != lot:
            previous = space.lots[previous].next_in_operation
        space.lots[previous].next_in_operation = row.next_in_operation
    space.counters.lots -= 1
    last = space.lot_slots[space.counters.lots].index
    space.lot_slots[row.slot].index, space.lots[last].slot = last, row.slot
    space.lot_slots[space.counters.lots].index, row.slot = lot, NONE


@inlined
def leave_queue(space: Workspace, trip: int) -> None:
    row = space.trips[trip]
    if row.previous == NONE:
        space.shops[row.supplier].first_trip = row.next
    else:
        space.trips[row.previous].next = row.next
    if row.next != NONE:
        space.trips[row.next].previous = row.previous


@kernel
def close_trip(space: Workspace, trip: int) -> None:
    """Free a trip that carries no lot."""
    leave_queue(space, trip)
    space.counters.trips -= 1
    last, slot = space.trip_slots[space.counters.trips].index, space.trips[trip].slot
    space.trip_slots[slot].index, space.trips[last].slot = last, slot
    space.trip_slots[space.counters.trips].index = trip
