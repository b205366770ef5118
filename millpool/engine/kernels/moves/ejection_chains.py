"""Moves that hand work from one lot to another, and pass on what then does not fit."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import amounts, queueing, rerouting, sampling
from millpool.engine.kernels.moves.amounts import machine_room, truck_room
from millpool.engine.kernels.randomness import chance
from millpool.engine.kernels.rules.eligibility import can_use
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.state.lists import is_chained
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

NEW_TRIP = -2
_LONGEST_CHAIN = 4


@kernel
def receiver_on(space: Workspace, giver: int, offer: int, trip: int) -> int:
    """A lot of the giver's one-step order on an offer: one that is there, or a new one on `trip`.

    `trip` may be NONE, to have one chosen, or NEW_TRIP.
    """
    order, operation = space.lots[giver].order, space.lots[giver].operation
    if offer == NONE or not edits.has_room(space) or not can_use(space, operation, offer):
        return NONE
    supplier, customer = space.offers[offer].supplier, space.orders[order].customer
    present = sampling.lot_at_supplier(space, operation, supplier, giver)
    is_beside = present != NONE and space.lots[present].offer == offer
    if present != NONE and (
        not space.rules.in_lots or (is_beside and trip in (NONE, space.lots[present].trip))
    ):
        return present
    if offer == space.lots[giver].offer and not space.rules.in_lots:
        return NONE
    if trip == NONE:
        trip = sampling.trip_on_route(space, supplier, customer, space.lots[giver].units, NONE)
    if trip < 0:
        trip = edits.open_trip(space, supplier, customer)
    previous = giver if offer == space.lots[giver].offer else present if is_beside else NONE
    if previous == NONE or not (space.rules.has_runs and chance(space, 0.9)):
        previous = queueing.anywhere(space, order, offer)
    return edits.open_lot(space, operation, offer, trip, previous)


@inlined
def _if_bound_for(space: Workspace, trip: int, lot: int) -> int:
    """The trip, if it goes to the lot's customer."""
    customer = space.orders[space.lots[lot].order].customer
    return trip if trip != NONE and space.trips[trip].place == customer else NONE


@kernel
def receiver_in(space: Workspace, giver: int, supplier: int, trip: int) -> int:
    """A lot of the giver's order at a supplier, riding that supplier's `trip` if it is new."""
    offer = rerouting.offer_for(space, giver, supplier)
    return receiver_on(space, giver, offer, _if_bound_for(space, trip, giver))


@kernel
def any_receiver(space: Workspace, giver: int) -> int:
    """Another lot of the order, or one on a promising offer."""
    row, probabilities = space.lots[giver], space.probabilities
    if chance(space, probabilities.sibling):
        sibling = sampling.lot_of_operation(space, row.operation, giver)
        if sibling != NONE:
            return sibling
    trip = NEW_TRIP if chance(space, probabilities.new_trip) else NONE
    return receiver_on(space, giver, sampling.promising_offer(space, row.operation), trip)


@kernel
def _send_away(space: Workspace, lot: int, offer: int, trip: int) -> int:
    """A lot of several steps goes whole: to the offer, or else to a likely one."""
    offer = rerouting.likely_offer(space, lot) if offer == NONE else offer
    return lot if rerouting.reroute(space, lot, offer, trip, False) else NONE


@inlined
def _machine_mate(space: Workspace, lot: int) -> int:
    """Most likely another lot on its machine. One that runs beside it frees the same days."""
    row = space.lots[lot]
    if chance(space, space.probabilities.eject_neighbour):
        mate = row.previous_on_offer if chance(space, 0.5) else row.next_on_offer
        if mate != NONE:
            return int(mate)
    mate = sampling.lot_on_offer(space, row.offer)
    return sampling.lot_on_offer(space, row.offer) if mate == lot else mate


@kernel
def _pass_on_hours(space: Workspace, vacated: int, seat: int, crowder: int) -> int:
    """Make room on the crowder's machine; return the lot that takes the work."""
    giver = _machine_mate(space, crowder)
    source = space.lots[giver]
    if giver == crowder or source.amount == 0:
        return NONE
    is_alike = space.operations[source.operation].kind == space.offers[vacated].kind
    is_swap = is_alike and chance(space, space.probabilities.swap_hours)
    if is_chained(space, giver):
        return _send_away(space, giver, vacated if is_swap else NONE, NONE)
    if is_swap:
        trip = _if_bound_for(space, seat, giver) if chance(space, 0.7) else NONE
        receiver = receiver_on(space, giver, vacated, trip)
    else:
        receiver = any_receiver(space, giver)
    if receiver == NONE:
        return NONE
    amount = source.amount
    if not chance(space, space.probabilities.pass_whole_lot):
        amount -= amounts.with_steps(space, giver, min(-1, machine_room(space, giver)))
    return amounts.hand_over_lawfully(space, giver, receiver, amount)


@kernel
def _pass_on_volume(space: Workspace, vacated: int, seat: int, crowder: int) -> int:
    """Make room in the crowder's truck; return the lot that takes the load."""
    giver = sampling.lot_in_trip(space, space.lots[crowder].trip, crowder)
    if giver == NONE:
        return NONE
    source, supplier = space.lots[giver], space.offers[vacated].supplier
    is_swap = chance(space, space.probabilities.swap_load)
    if is_chained(space, giver):
        offer = rerouting.offer_for(space, giver, supplier) if is_swap else NONE
        return _send_away(space, giver, offer, seat)
    receiver = receiver_in(space, giver, supplier, seat) if is_swap else any_receiver(space, giver)
    if receiver == NONE:
        return NONE
    amount = source.amount
    if not chance(space, space.probabilities.pass_whole_lot):
        amount -= amounts.with_full_trip(space, giver)
    return amounts.hand_over_lawfully(space, giver, receiver, amount)


@kernel
def pass_on(space: Workspace, vacated: int, seat: int, crowder: int) -> None:
    """An ejection chain: whatever overflows is handed on, often to the offer and trip vacated."""
    for length in range(_LONGEST_CHAIN):
        if (
            crowder == NONE
            or not edits.has_room(space)
            or not chance(space, space.probabilities.go_on)
        ):
            return
        is_full, is_overloaded = machine_room(space, crowder) < 0, truck_room(space, crowder) < 0
        is_full = is_full or (length == 0 and chance(space, space.probabilities.eject_anyway))
        if is_full and not (is_overloaded and chance(space, 0.5)):
            crowder = _pass_on_hours(space, vacated, seat, crowder)
        elif is_overloaded:
            crowder = _pass_on_volume(space, vacated, seat, crowder)
        else:
            return


@kernel
def relocate(space: Workspace, giver: int) -> None:
    """Hand some of a one-step lot to another."""
    row, receiver = space.lots[giver], any_receiver(space, giver)
    if receiver != NONE:
        amount = amounts.first_amount(space, giver, receiver)
        crowder = amounts.hand_over_lawfully(space, giver, receiver, amount)
        pass_on(space, row.offer, row.trip, crowder)


@kernel
def relocate_whole(space: Workspace, lot: int) -> None:
    """Make a lot, and mostly the rest of its run, on another machine."""
    row = space.lots[lot]
    vacated, seat = row.offer, row.trip
    offer = rerouting.likely_offer(space, lot)
    if rerouting.reroute(space, lot, offer, NONE, chance(space, 0.7)):
        pass_on(space, vacated, seat, lot)
