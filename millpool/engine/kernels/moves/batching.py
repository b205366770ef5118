"""Splits and joins the batches of an order with several steps."""

from millpool.engine.kernels.jit.compiling import kernel
from millpool.engine.kernels.moves import amounts, connections, queueing, rerouting, sampling
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.state.lists import first_of_batch
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def _open_twin(space: Workspace, lot: int, own_trips: float) -> int:
    """An empty batch that follows this one through every machine; return its lot of this step."""
    original, before, wanted = first_of_batch(space, lot), NONE, NONE
    while original != NONE:
        row = space.lots[original]
        trip = row.trip
        if trip != NONE and (amounts.truck_room(space, original) < 0 or chance(space, own_trips)):
            trip = edits.open_trip(space, row.supplier, space.trips[trip].place)
            if space.trips[row.trip].pinned != NONE:
                edits.pin(space, trip, space.trips[row.trip].pinned)
            space.trips[trip].arrival = space.trips[row.trip].arrival
        twin = edits.open_lot(space, row.operation, row.offer, trip, original)
        edits.join(space, before, twin)
        queueing.expect(space, twin, row.finish)
        wanted = twin if original == lot else wanted
        original, before = row.after, twin
    return wanted


@kernel
def rebatch(space: Workspace, lot: int) -> None:
    """Hand some of a batch to another, or to a new one that may then take another way."""
    row = space.lots[lot]
    sibling = sampling.lot_of_operation(space, row.operation, lot)
    if sibling != NONE and chance(space, 0.7):
        is_merged = chance(space, 0.3)
        amount = row.amount if is_merged else amounts.first_amount(space, lot, sibling)
        amounts.hand_over_lawfully(space, lot, sibling, amount)
    elif row.amount > 1:
        twin = _open_twin(space, lot, 0.5 * below(space, 3))
        amount = amounts.first_amount(space, lot, twin)
        if not 0 < amount < row.amount or chance(space, 0.3):
            amount = max(1, row.amount // (2 + below(space, 3)))
        amounts.hand_over(space, lot, twin, amount)
        if not space.rules.in_lots:
            _part_ways(space, twin)
        elif chance(space, 0.6):
            rerouting.reroute(space, twin, rerouting.likely_offer(space, twin), NONE, False)
        else:
            connections.fall_in(space, twin)


@kernel
def _part_ways(space: Workspace, twin: int) -> None:
    """With one lot for each supplier, a new batch needs other suppliers at every step."""
    lot = first_of_batch(space, twin)
    while lot != NONE:
        row = space.lots[lot]
        if sampling.lot_at_supplier(space, row.operation, row.supplier, lot) != NONE:
            rerouting.reroute(space, lot, rerouting.likely_offer(space, lot), NONE, False)
        lot = row.after
