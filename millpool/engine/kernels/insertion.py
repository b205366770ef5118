"""Puts whole orders into a plan and takes them out. What does not fit is left to the search."""

from typing import Any

from millpool.engine.kernels import acceptance, edits, sampling
from millpool.engine.kernels.compiling import entry_point, kernel
from millpool.engine.kernels.conversions import (
    can_use,
    finish_after,
    route_of,
    steps_for,
    timely_steps,
    units_for,
    whole_steps_of,
    work_in_steps,
    work_in_units,
)
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def _empty(space: Workspace, order: int) -> None:
    lot = space.needs[order].first_lot
    while lot != NONE:
        edits.resize(space, lot, 0)
        lot = space.lots[lot].next_in_order
    acceptance.force(space)


@kernel
def _tightest_trip(space: Workspace, order: int, offer: int, work: int) -> int:
    """The fullest trip with room, on which the lot neither is late nor makes another late."""
    terms, supplier = space.orders[order], space.offers[offer].supplier
    units, capacity = units_for(space, order, work), space.suppliers[supplier].truck_units
    finish = finish_after(space, offer, space.machines[offer].steps + steps_for(space, offer, work))
    drive = space.routes[route_of(space, supplier, terms.customer)].drive
    chosen, least_room, trip = NONE, capacity + 1, space.shops[supplier].first_trip
    while trip != NONE:
        row = space.trips[trip]
        is_timely = max(finish, row.ready) + drive <= min(terms.due, row.due)
        if (
            row.customer == terms.customer
            and is_timely
            and units <= capacity - row.load < least_room
        ):
            chosen, least_room = trip, capacity - row.load
        trip = row.next
    return edits.open_trip(space, supplier, terms.customer) if chosen == NONE else chosen


@kernel
def _add_lot(space: Workspace, order: int, offer: int, work: int) -> None:
    trip = _tightest_trip(space, order, offer, work)
    lot = edits.open_lot(space, order, offer, trip, edits.place_by_rank(space, order, offer))
    edits.resize(space, lot, work)


@kernel
def _fill_offer(space: Workspace, order: int, offer: int, left: int, is_polite: bool) -> int:
    """Give an offer what it has room for, or would have if it were empty; return the rest."""
    terms, supplier = space.orders[order], space.offers[offer].supplier
    truckload = work_in_units(space, order, space.suppliers[supplier].truck_units)
    steps = timely_steps(space, order, offer)
    limit = steps if is_polite else steps + space.machines[offer].steps
    while left and edits.has_room(space):
        is_new = sampling.lot_at_supplier(space, order, supplier, NONE) == NONE
        work = min(
            left, truckload, work_in_steps(space, offer, limit - space.machines[offer].steps)
        )
        if work < left and not space.rules.in_lots:
            work = whole_steps_of(space, offer, min(work, left - terms.least_part))
        least = max(space.offers[offer].smallest_work, terms.least_part if is_new else 0)
        if space.rules.in_lots and work == truckload:
            least = space.offers[offer].smallest_work
        if work < least or not (is_new or space.rules.in_lots):
            break
        _add_lot(space, order, offer, work)
        left -= work
    return left


@kernel
def _room_at(space: Workspace, order: int, offer: int, is_polite: bool) -> int:
    """The work of an order that an offer's supplier could take, starting on that offer."""
    terms, room = space.suppliers[space.offers[offer].supplier], 0
    for other in range(terms.first_offer, terms.first_offer + terms.offers):
        is_alike = space.offers[other].kind == space.offers[offer].kind
        if other == offer or (is_alike and space.rules.in_lots):
            taken = space.machines[other].steps if is_polite else 0
            room += work_in_steps(space, other, timely_steps(space, order, other) - taken)
    if space.rules.in_lots:
        return room
    return min(room, work_in_units(space, order, terms.truck_units))


@kernel
def _spread(space: Workspace, order: int, is_polite: bool) -> bool:
    """Fill the most promising offers first, then any. The last lot takes what is left."""
    terms, kind = space.orders[order], space.kinds[space.orders[order].kind]
    left, parts, turn = terms.work, 0, below(space, kind.count)
    for position in range(terms.choices + kind.count):
        if position < terms.choices:
            offer = space.choices[terms.first_choice + position].index
        else:
            offer = space.kind_offers[kind.first + (position + turn) % kind.count].index
        supplier = space.offers[offer].supplier
        is_new = sampling.lot_at_supplier(space, order, supplier, NONE) == NONE
        is_skipped = position < terms.choices and chance(space, 0.1 if is_polite else 0.5)
        if is_skipped or not can_use(space, order, offer):
            continue
        spare_parts = space.needs[order].most_parts - parts - is_new
        if is_new and spare_parts == 0 and _room_at(space, order, offer, is_polite) < left:
            continue
        if spare_parts >= 0:
            rest = _fill_offer(space, order, offer, left, is_polite)
            parts += is_new and rest < left
            left = rest
        if left < max(1, terms.least_part):
            break
    lot = space.needs[order].first_lot
    if lot == NONE or (is_polite and left >= max(1, terms.least_part)):
        return False
    edits.resize(space, lot, space.lots[lot].work + left)
    return acceptance.is_split_lawfully(space, order)


@kernel
def _put_whole(space: Workspace, order: int) -> bool:
    """One lot for the whole order breaks no rule on splitting, whatever else it breaks."""
    kind = space.kinds[space.orders[order].kind]
    turn = below(space, kind.count)
    for position in range(kind.count):
        offer = space.kind_offers[kind.first + (position + turn) % kind.count].index
        if can_use(space, order, offer) and edits.has_room(space):
            _add_lot(space, order, offer, space.orders[order].work)
            return True
    return False


@kernel
def _insert(space: Workspace, order: int) -> None:
    for attempt in range(3):
        if _spread(space, order, attempt == 0) if attempt < 2 else _put_whole(space, order):
            acceptance.force(space)
            return
        acceptance.undo(space)


@kernel
def _rebalance(space: Workspace, order: int) -> bool:
    """Stretch or trim an order's lots until they add up; say whether that is lawful."""
    missing, lot = space.orders[order].work, space.needs[order].first_lot
    while lot != NONE:
        missing, lot = missing - space.lots[lot].work, space.lots[lot].next_in_order
    while missing:
        lot = sampling.lot_of_order(space, order, NONE)
        if lot == NONE:
            return False
        work = max(0, space.lots[lot].work + missing)
        missing -= work - space.lots[lot].work
        edits.resize(space, lot, work)
    return acceptance.is_split_lawfully(space, order)


@entry_point
def remove_and_insert(space: Workspace, dropped: Any, wanted: Any) -> None:
    """Take some orders out, then make each wanted one whole, as far as any offer suits it."""
    for order in dropped:
        _empty(space, order)
    for order in wanted:
        if _rebalance(space, order):
            acceptance.force(space)
        else:
            _empty(space, order)
            _insert(space, order)
    space.counters.best_lots, space.counters.best_cost = NONE, 1e300
