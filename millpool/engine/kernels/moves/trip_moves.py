"""Moves that change which lots travel together, and the order of lots and trips."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import connections, queueing, rerouting, sampling
from millpool.engine.kernels.moves.amounts import hand_over
from millpool.engine.kernels.moves.ejection_chains import any_receiver, pass_on, receiver_in
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.rules.routes import can_reach, place_of
from millpool.engine.kernels.rules.tariffs import room_on
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.state.lists import is_chained
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def _other_trip(space: Workspace, lot: int) -> int:
    row = space.lots[lot]
    home = space.trips[row.trip]
    if space.rules.has_waits:
        return sampling.trip_near(space, lot, home.place, home.arrival)
    return sampling.trip_on_route(space, row.supplier, home.place, row.units, row.trip)


@kernel
def _change_seat(space: Workspace, lot: int, trip: int) -> None:
    edits.reseat(space, lot, trip)
    if space.rules.has_waits and chance(space, 0.7):
        connections.catch_trip(space, lot)
        connections.fall_in(space, lot)


@kernel
def change_trip(space: Workspace, lot: int) -> None:
    """Seat a lot on another trip, or on its own; lots from there may take its old seat."""
    row = space.lots[lot]
    home, trip = row.trip, _other_trip(space, lot)
    if trip == NONE or chance(space, 0.05):
        if space.trips[home].lots > 1:
            edits.reseat(space, lot, edits.open_trip(space, row.supplier, space.trips[home].place))
        return
    _change_seat(space, lot, trip)
    for _ in range(2):
        if not chance(space, 0.8 if room_on(space, trip) < 0 else 0.1):
            break
        other = sampling.lot_in_trip(space, trip, lot)
        if other != NONE:
            edits.reseat(space, other, home)
    if chance(space, 0.3):
        pass_on(space, row.offer, row.trip, lot)


@kernel
def _make_at(space: Workspace, lot: int, supplier: int, trip: int) -> bool:
    if is_chained(space, lot):
        return rerouting.reroute(space, lot, rerouting.offer_for(space, lot, supplier), trip, False)
    receiver = receiver_in(space, lot, supplier, trip)
    if receiver != NONE:
        hand_over(space, lot, receiver, space.lots[lot].amount)
    return receiver != NONE


@kernel
def _send_cargo(space: Workspace, trip: int, supplier: int) -> bool:
    """Have another supplier make and carry all that a trip carries."""
    place, new_trip = space.trips[trip].place, NONE
    if not (edits.has_room(space) and can_reach(space, supplier, place)):
        return False
    if chance(space, 0.2):
        new_trip = sampling.trip_on_route(space, supplier, place, space.trips[trip].load, NONE)
    if new_trip == NONE and place != place_of(space, supplier):
        new_trip = edits.open_trip(space, supplier, place)
    lot = space.trips[trip].first_lot
    while lot != NONE and space.lots[lot].trip == trip:
        following = space.lots[lot].next_in_trip
        if space.lots[lot].amount and not _make_at(space, lot, supplier, new_trip):
            return False
        lot = following
    return True


@kernel
def _redirect(space: Workspace, trip: int, supplier: int) -> None:
    """Have another supplier do the next step of all that a transfer carries."""
    lot, shared = space.trips[trip].first_lot, NONE
    while lot != NONE and space.lots[lot].trip == trip:
        row = space.lots[lot]
        following = row.next_in_trip
        if _make_at(space, row.after, supplier, shared):
            shared = row.trip
        lot = following


@kernel
def move_trip(space: Workspace, lot: int) -> None:
    """Move a whole truckload to another supplier, which may give one in return."""
    row = space.lots[lot]
    if row.after != NONE and chance(space, 0.5):
        _redirect(space, row.trip, space.offers[rerouting.likely_offer(space, row.after)].supplier)
        return
    offer = sampling.promising_offer(space, row.operation)
    supplier, home, vacated, seat = space.offers[offer].supplier, row.supplier, row.offer, row.trip
    if supplier == home or not space.shops[supplier].active:
        return
    rival = sampling.lot_on_offer(space, offer)
    is_sent = _send_cargo(space, seat, supplier)
    if is_sent and rival != NONE and space.machines[offer].steps > space.offers[offer].most_steps:
        if space.lots[rival].trip != NONE and chance(space, 0.5):
            _send_cargo(space, space.lots[rival].trip, home)
        else:
            crowder = sampling.lot_at_supplier(space, row.operation, supplier, NONE)
            pass_on(space, vacated, seat, crowder)


@kernel
def dissolve_trip(space: Workspace, trip: int) -> None:
    """Spare a trip by finding each of its lots another seat."""
    lot = space.trips[trip].first_lot
    while lot != NONE and space.lots[lot].trip == trip and edits.has_room(space):
        following, other = space.lots[lot].next_in_trip, _other_trip(space, lot)
        if other != NONE and chance(space, 0.6):
            _change_seat(space, lot, other)
        elif is_chained(space, lot):
            after = space.lots[lot].after
            moved = after if after != NONE and chance(space, 0.5) else lot
            if not rerouting.reroute(
                space, moved, rerouting.likely_offer(space, moved), NONE, False
            ):
                return
        else:
            receiver = any_receiver(space, lot)
            if receiver == NONE:
                return
            hand_over(space, lot, receiver, space.lots[lot].amount)
        lot = following


@kernel
def change_sequence(space: Workspace, lot: int) -> None:
    """Run a lot at any other place in its machine's queue."""
    row = space.lots[lot]
    previous = queueing.anywhere(space, row.order, row.offer)
    if previous not in (lot, row.previous_on_offer):
        edits.move(space, lot, row.offer, previous)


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
        if other.departure > other.queues_at or space.shops[row.supplier].late > 0:
            edits.delay(space, trip, max(0, other.queues_at + other.delay - row.queues_at) + 1)


@kernel
def change_carrier(space: Workspace, lot: int) -> None:
    """Pin a lot's trip to another carrier, or leave it to the cheapest again."""
    trip = space.lots[lot].trip
    row = space.trips[trip]
    is_released = row.pinned != NONE and chance(space, 0.7)
    carrier = NONE if is_released else sampling.any_carrier(space, row.route)
    if carrier not in (row.pinned, row.carrier):
        edits.pin(space, trip, carrier)
        if chance(space, 0.5):
            connections.fall_in(space, lot)
