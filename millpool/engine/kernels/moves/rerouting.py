"""Moves a whole lot to another machine, often with its neighbouring steps or its run."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.moves import connections, queueing, sampling
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.rules.eligibility import can_use
from millpool.engine.kernels.rules.processing import ticks_for
from millpool.engine.kernels.rules.routes import can_reach, place_of
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.state.timing import material_of
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_LONGEST_RUN = 40


@inlined
def offer_for(space: Workspace, lot: int, supplier: int) -> int:
    return sampling.offer_at(space, supplier, space.operations[space.lots[lot].operation].kind)


@kernel
def _trading_partner(space: Workspace, lot: int) -> int:
    """A supplier that already has a trip on which the lot could come or go."""
    row = space.lots[lot]
    if row.before != NONE and chance(space, 0.5):
        other = sampling.lot_on_offer(space, space.lots[row.before].offer)
        other = space.lots[other].after
    elif row.after != NONE:
        other = sampling.lot_on_offer(space, space.lots[row.after].offer)
        other = space.lots[other].before
    else:
        trip = sampling.delivery_to(space, space.orders[row.order].customer)
        return NONE if trip == NONE else int(space.trips[trip].supplier)
    return NONE if other == NONE else int(space.lots[other].supplier)


@kernel
def likely_offer(space: Workspace, lot: int) -> int:
    """At the shop of a neighbouring step, at one that trucks reach already, or a promising one."""
    row, draw, supplier = space.lots[lot], uniform(space), NONE
    if draw < 0.2:
        neighbour = row.before if chance(space, 0.5) else row.after
        supplier = row.supplier if neighbour == NONE else space.lots[neighbour].supplier
    elif draw < 0.55:
        supplier = _trading_partner(space, lot)
    offer = NONE if supplier == NONE else offer_for(space, lot, supplier)
    if offer in (NONE, row.offer) or not can_use(space, row.operation, offer):
        return sampling.promising_offer(space, row.operation)
    return offer


@inlined
def _number_of(space: Workspace, lot: int) -> int:
    return int(space.operations[space.lots[lot].operation].number)


@kernel
def _take_along(space: Workspace, lot: int, supplier: int, is_onward: bool) -> int:
    """Choose machines at the supplier for some steps on one side of a lot; return how many."""
    home, count = space.lots[lot].supplier, 0
    while home != supplier:
        lot = space.lots[lot].after if is_onward else space.lots[lot].before
        if lot == NONE or space.lots[lot].supplier == supplier:
            break
        offer = offer_for(space, lot, supplier)
        is_wanted = chance(space, 0.8 if space.lots[lot].supplier == home else 0.4)
        if offer == NONE or not is_wanted or not can_use(space, space.lots[lot].operation, offer):
            break
        leg = space.legs[_number_of(space, lot)]
        leg.offer, leg.lot, count = offer, NONE, count + 1
    return count


@inlined
def _take_leg(space: Workspace, lot: int, material: int) -> None:
    row, leg = space.lots[lot], space.legs[_number_of(space, lot)]
    if leg.lot != NONE:
        edits.move(space, lot, leg.offer, leg.lot)
        queueing.expect(space, lot, material)
    else:
        # Up to where it started before, it delays nothing that follows it.
        slack = max(0, row.finish - ticks_for(space, row.offer, row.steps) - material)
        part = 1.0 if chance(space, 0.3) else 1.2 * uniform(space)
        connections.requeue(space, lot, leg.offer, material, material + int(part * slack))
    leg.lot = lot


@kernel
def _move_steps(space: Workspace, lot: int, back: int, onward: int, trip: int) -> bool:
    """Move a batch's lots to `legs`, from `back` steps before this one to `onward` after."""
    supplier = space.offers[space.legs[_number_of(space, lot)].offer].supplier
    first = last = lot
    for _ in range(back):
        first = space.lots[first].before
    for _ in range(onward):
        last = space.lots[last].after
    before, here = space.lots[first].before, place_of(space, supplier)
    if not (
        edits.has_room(space) and can_reach(space, supplier, connections.next_place(space, last))
    ):
        return False
    material = space.orders[space.lots[lot].order].ready
    if before != NONE:
        if not can_reach(space, space.lots[before].supplier, here):
            return False
        connections.connect(space, before, here, trip)
        material = connections.arrival_of(space, before)
    for _ in range(back + onward + 1):
        _take_leg(space, first, material)
        if first != last:
            connections.connect(space, first, here, NONE)
            material, first = connections.arrival_of(space, first), space.lots[first].after
    connections.connect(space, last, connections.next_place(space, last), trip)
    if chance(space, 0.8):
        connections.fall_in(space, last)
    return True


@inlined
def _first_on_offer(space: Workspace, operation: int, offer: int) -> int:
    lot = space.machines[offer].first_lot
    while lot != NONE and not (space.lots[lot].operation == operation and space.lots[lot].amount):
        lot = space.lots[lot].next_on_offer
    return int(lot)


@kernel
def reroute(space: Workspace, lot: int, offer: int, trip: int, with_its_run: bool) -> bool:
    """Make a lot on another offer; say whether it went. It uses `trip` if that goes its way."""
    row = space.lots[lot]
    home, operation = row.offer, row.operation
    if offer in (NONE, home) or not can_use(space, operation, offer):
        return False
    leg, supplier = space.legs[_number_of(space, lot)], space.offers[offer].supplier
    leg.offer, leg.lot = offer, NONE
    back, onward = _take_along(space, lot, supplier, False), _take_along(space, lot, supplier, True)
    if not with_its_run or space.orders[row.order].amount == row.amount:
        return _move_steps(space, lot, back, onward, trip)
    for _ in range(_LONGEST_RUN):
        sibling = _first_on_offer(space, operation, home)
        if sibling == NONE or not _move_steps(space, sibling, back, onward, NONE):
            break
    return bool(row.offer == offer)


@kernel
def shift(space: Workspace, lot: int) -> None:
    """Run a lot a few places sooner or later on its machine."""
    row, is_sooner = space.lots[lot], chance(space, 0.5)
    passed = lot
    for _ in range(1 + below(space, 1 + (6 >> below(space, 4)))):
        other = (
            space.lots[passed].previous_on_offer if is_sooner else space.lots[passed].next_on_offer
        )
        if other == NONE or other in (row.before, row.after):
            break
        if not space.rules.any_sequence and space.lots[other].order != row.order:
            break
        passed = other
    if passed != lot:
        previous = space.lots[passed].previous_on_offer if is_sooner else passed
        edits.move(space, lot, row.offer, previous)
        queueing.expect(space, lot, material_of(space, lot))
        if not is_sooner and chance(space, 0.5):
            connections.fall_in(space, lot)
