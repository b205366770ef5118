"""Moves that hand work from one lot to another, and pass on what then does not fit."""

from millpool.engine.kernels import edits, sampling
from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.conversions import (
    can_use,
    steps_for,
    whole_steps_of,
    work_in_steps,
    work_in_units,
)
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

NEW_TRIP = -2
_LONGEST_CHAIN = 4


@kernel
def receiver_on(space: Workspace, giver: int, offer: int, trip: int) -> int:
    """A lot of the giver's order on an offer: one that is there, or a new one on `trip`.

    `trip` may be NONE, to have one chosen, or NEW_TRIP.
    """
    order = space.lots[giver].order
    if offer == NONE or not edits.has_room(space) or not can_use(space, order, offer):
        return NONE
    supplier, customer = space.offers[offer].supplier, space.orders[order].customer
    present = sampling.lot_at_supplier(space, order, supplier, giver)
    if present != NONE:
        row = space.lots[present]
        if not space.rules.in_lots or (row.offer == offer and trip in (NONE, row.trip)):
            return present
    if offer == space.lots[giver].offer and not space.rules.in_lots:
        return NONE
    if trip == NONE:
        trip = sampling.trip_on_route(space, supplier, customer, space.lots[giver].units, NONE)
    if trip < 0:
        trip = edits.open_trip(space, supplier, customer)
    return edits.open_lot(space, order, offer, trip, edits.place_in_queue(space, order, offer))


@kernel
def receiver_in(space: Workspace, giver: int, trip: int) -> int:
    """A lot of the giver's order at a trip's supplier, riding that trip if it is new."""
    terms, row = space.orders[space.lots[giver].order], space.trips[trip]
    offer = sampling.offer_at(space, row.supplier, terms.kind)
    return receiver_on(space, giver, offer, trip if row.customer == terms.customer else NONE)


@kernel
def any_receiver(space: Workspace, giver: int) -> int:
    """Another lot of the order, a seat on a trip to its customer, or a promising offer."""
    order, draw = space.lots[giver].order, uniform(space)
    if space.machines[space.lots[giver].offer].excess and chance(
        space, space.probabilities.roomy_offer
    ):
        return receiver_on(space, giver, sampling.roomy_offer(space, order), NONE)
    if draw < space.probabilities.sibling:
        sibling = sampling.lot_of_order(space, order, giver)
        if sibling != NONE:
            return sibling
    if draw > 1 - space.probabilities.neighbour:
        neighbour = sampling.lot_of_customer(space, space.orders[order].customer)
        return NONE if neighbour == NONE else receiver_in(space, giver, space.lots[neighbour].trip)
    trip = NEW_TRIP if chance(space, space.probabilities.new_trip) else NONE
    return receiver_on(space, giver, sampling.promising_offer(space, order), trip)


@inlined
def hand_over(space: Workspace, giver: int, receiver: int, work: int) -> None:
    edits.resize(space, giver, space.lots[giver].work - work)
    edits.resize(space, receiver, space.lots[receiver].work + work)


@inlined
def _machine_room(space: Workspace, lot: int) -> int:
    offer = space.lots[lot].offer
    return int(space.offers[offer].most_steps - space.machines[offer].steps)


@inlined
def _truck_room(space: Workspace, lot: int) -> int:
    row = space.lots[lot]
    return int(space.suppliers[row.supplier].truck_units - space.trips[row.trip].load)


@kernel
def _work_with_steps(space: Workspace, lot: int, more_steps: int) -> int:
    row = space.lots[lot]
    return work_in_steps(space, row.offer, row.steps + more_steps)


@kernel
def _work_with_units(space: Workspace, lot: int, more_units: int) -> int:
    """Mostly in whole steps; the exact amount pays where it spares a trip."""
    row = space.lots[lot]
    work = work_in_units(space, row.order, row.units + more_units)
    return (
        work
        if chance(space, space.probabilities.exact_volume)
        else whole_steps_of(space, row.offer, work)
    )


@inlined
def _few(space: Workspace, limit: int) -> int:
    """A number from 1 to about the limit, with small ones far likelier."""
    return 1 + below(space, 1 + (min(limit, 2**30) >> below(space, 7)))


@kernel
def _lawful_amount(space: Workspace, giver: int, receiver: int, work: int) -> int:
    """Move an amount to the nearest that leaves neither lot under its least size."""
    source, target = space.lots[giver], space.lots[receiver]
    least_part = space.orders[source.order].least_part
    if space.rules.in_lots and (source.supplier == target.supplier or chance(space, 0.1)):
        least_part = 0
    if work <= 0:
        return 0
    if target.work == 0:
        least = max(least_part, space.offers[target.offer].smallest_work)
        if work < least:
            work = least if chance(space, 0.2) else _rounded_up(space, target.offer, least)
    least = max(least_part, space.offers[source.offer].smallest_work)
    if source.work - work >= least:
        return work
    if source.work <= work or chance(space, 0.5):
        return int(source.work)
    return int(
        source.work - (least if chance(space, 0.2) else _rounded_up(space, source.offer, least))
    )


@inlined
def _rounded_up(space: Workspace, offer: int, work: int) -> int:
    return work_in_steps(space, offer, steps_for(space, offer, work))


@kernel
def _first_amount(space: Workspace, giver: int, receiver: int) -> int:
    """Costs jump at whole steps, whole units, a full truck and a full machine: aim at those."""
    source, target = space.lots[giver], space.lots[receiver]
    if chance(
        space, space.probabilities.merge_lot if target.work else space.probabilities.move_lot
    ):
        return int(source.work)
    choice = below(space, 8)
    if choice == 0 and _truck_room(space, giver) < 0:
        return int(source.work - _work_with_units(space, giver, _truck_room(space, giver)))
    if choice == 1 and _machine_room(space, giver) < 0:
        return int(source.work - _work_with_steps(space, giver, _machine_room(space, giver)))
    if choice <= 3 and choice & 1 and _machine_room(space, receiver) > 0:
        return int(_work_with_steps(space, receiver, _machine_room(space, receiver)) - target.work)
    if choice <= 2 and _truck_room(space, receiver) >= 0:
        return int(_work_with_units(space, receiver, _truck_room(space, receiver)) - target.work)
    if choice <= 4:
        return int(source.work - _work_with_units(space, giver, -_few(space, source.units)))
    if choice == 5:
        return int(_work_with_units(space, receiver, _few(space, source.units) - 1) - target.work)
    if choice == 6:
        return int(_work_with_steps(space, receiver, _few(space, source.steps) - 1) - target.work)
    return int(source.work - _work_with_steps(space, giver, -_few(space, source.steps)))


@kernel
def _pass_on_hours(space: Workspace, origin: int, crowder: int) -> int:
    """Make room on the crowder's machine; return the lot that takes the work."""
    giver = sampling.lot_on_offer(space, space.lots[crowder].offer)
    if giver == crowder and space.machines[space.lots[crowder].offer].lots > 1:
        giver = sampling.lot_on_offer(space, space.lots[crowder].offer)
    source, vacated = space.lots[giver], space.lots[origin]
    if giver == crowder or source.work == 0:
        return NONE
    if space.orders[source.order].kind == space.orders[vacated.order].kind and chance(
        space, space.probabilities.swap_hours
    ):
        is_same_customer = space.orders[source.order].customer == space.trips[vacated.trip].customer
        trip = vacated.trip if is_same_customer and chance(space, 0.7) else NONE
        receiver = receiver_on(space, giver, vacated.offer, trip)
    else:
        receiver = any_receiver(space, giver)
    if receiver == NONE:
        return NONE
    work = source.work
    if not chance(space, space.probabilities.pass_whole_lot):
        work -= _work_with_steps(space, giver, min(-1, _machine_room(space, giver)))
    return _hand_over_lawfully(space, giver, receiver, work)


@kernel
def _pass_on_volume(space: Workspace, origin: int, crowder: int) -> int:
    """Make room in the crowder's truck; return the lot that takes the load."""
    giver = sampling.lot_in_trip(space, space.lots[crowder].trip, crowder)
    if giver == NONE:
        return NONE
    source, draw = space.lots[giver], uniform(space)
    if draw < space.probabilities.reseat_load:
        customer = space.orders[source.order].customer
        trip = sampling.trip_on_route(space, source.supplier, customer, source.units, source.trip)
        if trip != NONE:
            edits.reseat(space, giver, trip)
            return giver
    if draw > 1 - space.probabilities.swap_load:
        receiver = receiver_in(space, giver, space.lots[origin].trip)
    else:
        receiver = any_receiver(space, giver)
    if receiver == NONE:
        return NONE
    work = source.work
    if not chance(space, space.probabilities.pass_whole_lot):
        work -= _work_with_units(space, giver, _truck_room(space, giver))
    return _hand_over_lawfully(space, giver, receiver, work)


@kernel
def _hand_over_lawfully(space: Workspace, giver: int, receiver: int, work: int) -> int:
    work = _lawful_amount(space, giver, receiver, work)
    if work <= 0:
        return NONE
    hand_over(space, giver, receiver, work)
    return receiver


@kernel
def pass_on(space: Workspace, origin: int, crowder: int) -> None:
    """An ejection chain: whatever overflows is handed on, often to the room left at the origin."""
    for _ in range(_LONGEST_CHAIN):
        if (
            crowder == NONE
            or not edits.has_room(space)
            or not chance(space, space.probabilities.go_on)
        ):
            return
        is_full, is_overloaded = _machine_room(space, crowder) < 0, _truck_room(space, crowder) < 0
        if is_full and not (is_overloaded and chance(space, 0.5)):
            crowder = _pass_on_hours(space, origin, crowder)
        elif is_overloaded:
            crowder = _pass_on_volume(space, origin, crowder)
        else:
            return


@kernel
def relocate(space: Workspace, giver: int) -> None:
    receiver = any_receiver(space, giver)
    if receiver != NONE:
        work = _first_amount(space, giver, receiver)
        pass_on(space, giver, _hand_over_lawfully(space, giver, receiver, work))
