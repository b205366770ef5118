"""Relieves an overbooked machine along a path of split orders, to a machine that has room.

Where nearly every hour is sold, the room is many lots away, and random moves seldom reach it.
"""

from millpool.engine.kernels import edits, sampling
from millpool.engine.kernels.amounts import hand_over, truck_room, with_steps
from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.conversions import smallest_amount, units_for
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

_MOST_MACHINES_VISITED = 200


@inlined
def _amount_shed(space: Workspace, lot: int, steps: int) -> int:
    return int(max(0, space.lots[lot].amount - with_steps(space, lot, -steps)))


@inlined
def _fits_truck(space: Workspace, lot: int, more: int) -> bool:
    row = space.lots[lot]
    return bool(
        units_for(space, row.order, row.amount + more) - row.units <= truck_room(space, lot)
    )


@kernel
def _reach_from(space: Workspace, giver: int, steps: int, found: int, is_careful: bool) -> int:
    """Queue the machines that this lot could hand steps to; return the queue's new length."""
    row, amount = space.lots[giver], _amount_shed(space, giver, steps)
    least = max(
        space.orders[row.order].least_part, smallest_amount(space, row.operation, row.offer)
    )
    if 0 < row.amount - amount < least:
        return found
    receiver = space.needs[row.operation].first_lot
    while receiver != NONE:
        offer = space.lots[receiver].offer
        machine = space.machines[offer]
        is_new = machine.visit != space.counters.stamp
        if is_new and (not is_careful or _fits_truck(space, receiver, amount)):
            machine.visit, machine.giver, machine.receiver = space.counters.stamp, giver, receiver
            space.scratch[found].index = offer
            found += 1
        receiver = space.lots[receiver].next_in_operation
    return found


@kernel
def _nearest_room(space: Workspace, origin: int, steps: int) -> int:
    """A breadth-first search. Each machine that it reaches notes the two lots that lead there."""
    space.counters.stamp += 1
    space.machines[origin].visit, space.scratch[0].index = space.counters.stamp, origin
    position, found, is_careful = 0, 1, chance(space, 0.6)
    while position < min(found, _MOST_MACHINES_VISITED):
        offer = space.scratch[position].index
        position += 1
        if space.offers[offer].most_steps - space.machines[offer].steps >= steps:
            return int(offer)
        # Starting at a random lot gives another path each time.
        lot = sampling.lot_on_offer(space, offer)
        for _ in range(space.machines[offer].lots):
            found = _reach_from(space, lot, steps, found, is_careful)
            lot = space.lots[lot].next_on_offer
            lot = space.machines[offer].first_lot if lot == NONE else lot
    return NONE


@kernel
def cascade(space: Workspace, origin: int) -> None:
    excess = space.machines[origin].excess
    steps = 1 + below(space, 1 + (min(excess - 1, 2**30) >> below(space, 4)))
    offer = _nearest_room(space, origin, steps)
    while offer not in (NONE, origin) and edits.has_room(space):
        machine = space.machines[offer]
        hand_over(space, machine.giver, machine.receiver, _amount_shed(space, machine.giver, steps))
        offer = space.lots[machine.giver].offer
