"""Turns genes into a working plan and back."""

from typing import Any

from millpool.engine.kernels.jit.compiling import entry_point, kernel
from millpool.engine.kernels.state import acceptance, edits
from millpool.engine.kernels.state.dispatching import time_trips
from millpool.engine.kernels.state.lists import first_of_batch
from millpool.engine.kernels.tables import NONE, SPARE_LOTS, TRUCK
from millpool.engine.kernels.workspace import Workspace


@kernel
def clear(space: Workspace) -> None:
    counters = space.counters
    counters.lots, counters.trips, counters.infeasible, counters.cost = 0, 0, 0, 0.0
    counters.best_lots, counters.best_cost = NONE, 1e300
    counters.serial = counters.lot_limit + SPARE_LOTS
    for slot in range(counters.lot_limit + SPARE_LOTS):
        space.lot_slots[slot].index, space.trip_slots[slot].index = slot, slot
    for offer in range(space.rules.offers):
        machine = space.machines[offer]
        machine.steps, machine.lots, machine.excess, machine.first_lot = 0, 0, 0, NONE
    for supplier in range(space.rules.suppliers):
        shop = space.shops[supplier]
        shop.first_trip, shop.slot, shop.excess, shop.overload = NONE, NONE, 0, 0
        shop.holding, shop.late, shop.trial_holding, shop.trial_late = 0.0, 0.0, 0.0, 0.0
    for operation in range(space.rules.operations):
        need = space.needs[operation]
        need.first_lot, need.last_supplier = NONE, NONE
        need.parts_inside, need.parts_outside, need.surcharge = 0, 0, 0.0
        need.most_parts = space.orders[space.operations[operation].order].most_parts
    acceptance.begin(space)


@kernel
def _trip_numbered(space: Workspace, supplier: int, place: int, number: int) -> int:
    """The supplier's trip of this number, opened when it is first met."""
    trip = space.scratch[number].index
    if 0 <= trip < space.counters.trips:
        row = space.trips[trip]
        if row.supplier == supplier and row.serial == number:
            return int(trip)
    trip = edits.open_trip(space, supplier, place)
    space.trips[trip].serial, space.scratch[number].index = number, trip
    return trip


@kernel
def _join_batches(space: Workspace) -> None:
    for operation in range(space.rules.operations):
        lot = space.needs[operation].first_lot
        while lot != NONE:
            row = space.lots[lot]
            if space.operations[operation].number:
                edits.join(space, space.scratch[row.batch].index, lot)
            space.scratch[row.batch].index, lot = lot, row.next_in_operation


@entry_point
def load(space: Workspace, genes: Any, may_add_suppliers: bool) -> bool:
    """Set up the part of a plan that lies at the active suppliers; False for a deadlock.

    Where other threads work on the rest at the same time, only one may give an order with a
    limit on its suppliers more of them.
    """
    clear(space)
    lot = NONE
    for position in range(len(genes)):
        gene = genes[position]
        supplier, need = space.offers[gene.offer].supplier, space.needs[gene.operation]
        is_active = space.shops[supplier].active
        if need.last_supplier != supplier:
            need.last_supplier = supplier
            need.parts_inside += is_active
            need.parts_outside += 1 - is_active
        if is_active:
            trip = gene.trip
            if trip != NONE:
                trip = _trip_numbered(space, supplier, gene.place, trip)
                space.trips[trip].delay, space.trips[trip].arrival = gene.delay, gene.arrival
                if gene.is_pinned and space.trips[trip].pinned == NONE:
                    edits.pin(space, trip, gene.carrier)
            previous = lot if lot != NONE and space.lots[lot].offer == gene.offer else NONE
            lot = edits.open_lot(space, gene.operation, gene.offer, trip, previous)
            space.lots[lot].batch, space.lots[lot].finish = gene.batch, gene.finish
            edits.resize(space, lot, gene.amount)
    if space.rules.has_chains:
        _join_batches(space)
    for operation in range(space.rules.operations):
        need = space.needs[operation]
        if need.most_parts < space.rules.suppliers:
            spare = need.most_parts - need.parts_outside
            need.most_parts = spare if may_add_suppliers else min(spare, need.parts_inside)
    return acceptance.force(space)


@kernel
def write_best(space: Workspace) -> None:
    """Write the working plan to `best`."""
    count = 0
    for supplier in range(space.rules.suppliers):
        if space.shops[supplier].first_trip != NONE:
            count = _write_shop(space, supplier, count)
    space.counters.best_lots, space.counters.best_cost = count, space.counters.cost


@kernel
def _write_shop(space: Workspace, supplier: int, count: int) -> int:
    terms = space.suppliers[supplier]
    # A move that was undone may have left the trips out of order.
    time_trips(space, supplier)
    number, trip = 0, space.shops[supplier].first_trip
    while trip != NONE:
        space.scratch[trip].index = number
        number, trip = number + 1, space.trips[trip].next
    for offer in range(terms.first_offer, terms.first_offer + terms.offers):
        lot = space.machines[offer].first_lot
        while lot != NONE:
            row, gene = space.lots[lot], space.best[count]
            gene.order, gene.operation, gene.offer = row.order, row.operation, offer
            gene.amount, gene.finish = row.amount, row.finish
            gene.batch = first_of_batch(space, lot)
            gene.trip, gene.place, gene.delay, gene.arrival = NONE, NONE, 0, 0
            gene.carrier, gene.is_pinned = TRUCK, False
            if row.trip != NONE:
                ride = space.trips[row.trip]
                gene.trip, gene.place = space.scratch[row.trip].index, ride.place
                gene.delay, gene.arrival = ride.delay, ride.arrival
                # A delivery that had to hurry goes the same way again, whatever its target then.
                gene.carrier = ride.sent_with
                gene.is_pinned = ride.pinned != NONE or ride.sent_with != ride.carrier
            count, lot = count + 1, row.next_on_offer
    return count


@entry_point
def save(space: Workspace) -> None:
    """Write the working plan to `best`, valid or not."""
    write_best(space)
