"""Moves that change which lots travel together, and the order of lots and trips."""

from millpool.engine.kernels import edits, sampling
from millpool.engine.kernels.compiling import kernel
from millpool.engine.kernels.ejection_chains import (
    any_receiver,
    hand_over,
    pass_on,
    receiver_in,
)
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def change_trip(space: Workspace, lot: int) -> None:
    """Seat a lot on another trip, or on its own; lots from there may take its old seat."""
    row = space.lots[lot]
    home, customer = row.trip, space.orders[row.order].customer
    trip = sampling.trip_on_route(space, row.supplier, customer, row.units, home)
    if trip == NONE or chance(space, 0.05):
        if space.trips[home].lots > 1:
            edits.reseat(space, lot, edits.open_trip(space, row.supplier, customer))
        return
    edits.reseat(space, lot, trip)
    capacity = space.suppliers[row.supplier].truck_units
    for _ in range(2):
        if not chance(space, 0.8 if space.trips[trip].load > capacity else 0.1):
            break
        other = sampling.lot_in_trip(space, trip, lot)
        if other != NONE:
            edits.reseat(space, other, home)
    if chance(space, 0.3):
        pass_on(space, lot, lot)


@kernel
def _send_cargo(space: Workspace, trip: int, supplier: int) -> bool:
    """Have another supplier make and carry all that a trip carries."""
    if not edits.has_room(space):
        return False
    customer = space.trips[trip].customer
    new_trip = NONE
    if chance(space, 0.2):
        new_trip = sampling.trip_on_route(space, supplier, customer, space.trips[trip].load, NONE)
    if new_trip == NONE:
        new_trip = edits.open_trip(space, supplier, customer)
    lot = space.trips[trip].first_lot
    while lot != NONE:
        if space.lots[lot].work:
            receiver = receiver_in(space, lot, new_trip)
            if receiver == NONE:
                return False
            hand_over(space, lot, receiver, space.lots[lot].work)
        lot = space.lots[lot].next_in_trip
    return True


@kernel
def move_trip(space: Workspace, lot: int) -> None:
    """Move a whole truckload to another supplier, which may give one in return."""
    row = space.lots[lot]
    offer = sampling.promising_offer(space, row.order)
    supplier = space.offers[offer].supplier
    if supplier == row.supplier or not space.shops[supplier].active:
        return
    rival = sampling.lot_on_offer(space, offer)
    is_sent = _send_cargo(space, row.trip, supplier)
    if is_sent and rival != NONE and space.machines[offer].steps > space.offers[offer].most_steps:
        if chance(space, 0.5):
            _send_cargo(space, space.lots[rival].trip, row.supplier)
        else:
            pass_on(space, lot, sampling.lot_at_supplier(space, row.order, supplier, NONE))


@kernel
def dissolve_trip(space: Workspace, trip: int) -> None:
    """Spare a trip by finding each of its lots another seat."""
    row = space.trips[trip]
    lot = row.first_lot
    while lot != NONE and edits.has_room(space):
        following = space.lots[lot].next_in_trip
        other = sampling.trip_on_route(
            space, row.supplier, row.customer, space.lots[lot].units, trip
        )
        if other != NONE and chance(space, 0.6):
            edits.reseat(space, lot, other)
        else:
            receiver = any_receiver(space, lot)
            if receiver == NONE:
                return
            hand_over(space, lot, receiver, space.lots[lot].work)
        lot = following


@kernel
def change_sequence(space: Workspace, lot: int) -> None:
    """Run a lot at another place in its machine's queue."""
    row = space.lots[lot]
    if space.machines[row.offer].lots > 1:
        before = edits.place_in_queue(space, row.order, row.offer)
        hand_over(
            space, lot, edits.open_lot(space, row.order, row.offer, row.trip, before), row.work
        )


@kernel
def change_turn(space: Workspace, trip: int) -> None:
    """Let one of the next trips take the truck first, or stop doing so."""
    row = space.trips[trip]
    if row.delay and chance(space, 0.7):
        edits.delay(space, trip, 0)
    elif row.next != NONE:
        other = space.trips[row.next]
        if other.next != NONE and below(space, 4) == 0:
            other = space.trips[other.next]
        if other.departure > other.ready or space.shops[row.supplier].late > 0:
            edits.delay(space, trip, max(0, other.ready + other.delay - row.ready) + 1)
