"""Puts a lot on a trip to its next place, and lets the rest of its batch fall in behind it."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import queueing, sampling
from millpool.engine.kernels.randomness import chance, uniform
from millpool.engine.kernels.rules.journeys import last_boarding, least_arrival, soonest_arrival
from millpool.engine.kernels.rules.routes import first_carrier, has_choice, place_of, route_of
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.state.timing import material_of
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def next_place(space: Workspace, lot: int) -> int:
    row = space.lots[lot]
    if row.after == NONE:
        return int(space.orders[row.order].customer)
    return place_of(space, space.lots[row.after].supplier)


@kernel
def arrival_of(space: Workspace, lot: int) -> int:
    """A guess at when a lot is at its next place, while the move is not yet timed."""
    row = space.lots[lot]
    if row.trip == NONE:
        return int(row.finish + row.wait)
    trip = space.trips[row.trip]
    soonest = soonest_arrival(space, row.supplier, trip.place, trip.carrier, row.finish + row.wait)
    return int(max(soonest, trip.arrival) if trip.lots > 1 else soonest)


@kernel
def send_alone(space: Workspace, lot: int, place: int, carrier: int) -> None:
    """With this carrier or, for NONE, with the cheapest."""
    trip = edits.open_trip(space, space.lots[lot].supplier, place)
    edits.reseat(space, lot, trip)
    if carrier not in (NONE, space.trips[trip].carrier):
        edits.pin(space, trip, carrier)
    space.trips[trip].arrival = arrival_of(space, lot)


@kernel
def requeue(space: Workspace, lot: int, offer: int, material: int, moment: int) -> None:
    """Run a lot on an offer, from about a moment."""
    row, previous = space.lots[lot], queueing.by_time(space, lot, offer, max(material, moment))
    if offer != row.offer or previous != row.previous_on_offer:
        edits.move(space, lot, offer, previous)
        queueing.expect(space, lot, material)


@kernel
def catch_trip(space: Workspace, lot: int) -> None:
    """Make a lot sooner, where it would hold up the trip that it has joined."""
    row = space.lots[lot]
    leaves, material = (
        last_boarding(space, row.trip, space.trips[row.trip].arrival) - row.wait,
        material_of(space, lot),
    )
    if material < leaves < row.finish:
        requeue(
            space, lot, row.offer, material, material + int(uniform(space) * (leaves - material))
        )


@kernel
def connect(space: Workspace, lot: int, place: int, preferred: int) -> None:
    """Seat a lot on a trip to the place: its own, the one preferred, another or a new one."""
    row = space.lots[lot]
    if place == place_of(space, row.supplier):
        if row.trip != NONE:
            edits.reseat(space, lot, NONE)
        return
    if row.trip != NONE and space.trips[row.trip].place == place:
        return
    trip = preferred
    if trip == NONE or (space.trips[trip].supplier, space.trips[trip].place) != (
        row.supplier,
        place,
    ):
        usual = first_carrier(space, route_of(space, row.supplier, place))
        arrival = soonest_arrival(space, row.supplier, place, usual, row.finish + row.wait)
        is_shared = chance(space, space.probabilities.join_trip)
        trip = sampling.trip_near(space, lot, place, arrival) if is_shared else NONE
    if trip == NONE:
        is_free = has_choice(space) and chance(space, 4 * space.probabilities.change_carrier)
        carrier = (
            sampling.any_carrier(space, route_of(space, row.supplier, place)) if is_free else NONE
        )
        send_alone(space, lot, place, carrier)
    else:
        edits.reseat(space, lot, trip)
        if chance(space, 0.5):
            catch_trip(space, lot)


@inlined
def _take_later_trip(space: Workspace, lot: int, released: int) -> None:
    trip = space.trips[space.lots[lot].trip]
    arrival = least_arrival(space, space.lots[lot].trip, released)
    if trip.lots > 1 and arrival > trip.arrival:
        later = sampling.trip_near(space, lot, trip.place, arrival)
        if later == NONE:
            send_alone(space, lot, trip.place, trip.pinned)
        else:
            edits.reseat(space, lot, later)


@kernel
def fall_in(space: Workspace, lot: int) -> None:
    """Where the later lots of a batch would keep their machines waiting, let others go first."""
    while space.lots[lot].after != NONE and edits.has_room(space):
        material, lot = arrival_of(space, lot), space.lots[lot].after
        row = space.lots[lot]
        if queueing.end_after(space, row.offer, NONE, material, row.steps) <= row.running:
            return
        previous = queueing.by_time(space, lot, row.offer, material)
        is_overtaken = previous != NONE and space.lots[previous].running > row.running
        edits.move(space, lot, row.offer, previous if is_overtaken else row.previous_on_offer)
        released = queueing.expect(space, lot, material)
        if row.trip != NONE and chance(space, 0.3):
            _take_later_trip(space, lot, released)
