"""How much one lot hands to another."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.randomness import below, chance
from millpool.engine.kernels.rules.processing import (
    amount_in_steps,
    smallest_amount,
    steps_for,
    whole_steps_of,
)
from millpool.engine.kernels.rules.tariffs import amount_by_carrier, amount_in_units, room_on
from millpool.engine.kernels.state import edits
from millpool.engine.kernels.state.lists import continues_run
from millpool.engine.kernels.tables import NONE, TRUCK
from millpool.engine.kernels.workspace import Workspace


@inlined
def hand_over(space: Workspace, giver: int, receiver: int, amount: int) -> None:
    """From one batch to another, at every step."""
    edits.resize_batch(space, giver, space.lots[giver].amount - amount)
    edits.resize_batch(space, receiver, space.lots[receiver].amount + amount)


@inlined
def machine_room(space: Workspace, lot: int) -> int:
    offer = space.lots[lot].offer
    return int(space.offers[offer].most_steps - space.machines[offer].steps)


@inlined
def truck_room(space: Workspace, lot: int) -> int:
    row = space.lots[lot]
    if row.trip == NONE:
        return int(space.orders[row.order].units)
    return room_on(space, row.trip)


@kernel
def with_steps(space: Workspace, lot: int, more_steps: int) -> int:
    row = space.lots[lot]
    steps = row.steps + more_steps
    return amount_in_steps(space, row.operation, row.offer, steps, continues_run(space, lot))


@kernel
def with_units(space: Workspace, lot: int, more_units: int) -> int:
    """Mostly in whole steps; the exact amount pays where it spares a trip."""
    row = space.lots[lot]
    amount = amount_in_units(space, row.order, row.units + more_units)
    if chance(space, space.probabilities.exact_volume):
        return amount
    return whole_steps_of(space, row.operation, row.offer, amount, continues_run(space, lot))


@kernel
def with_full_trip(space: Workspace, lot: int) -> int:
    """The amount at which its trip is just full."""
    row = space.lots[lot]
    if row.trip == NONE or space.trips[row.trip].carrier == TRUCK:
        return with_units(space, lot, truck_room(space, lot))
    trip = space.trips[row.trip]
    return amount_by_carrier(space, row.order, trip.carrier, trip.weight - row.weight)


@inlined
def _few(space: Workspace, limit: int) -> int:
    """A number from 1 to about the limit, with small ones far likelier."""
    return 1 + below(space, 1 + (min(limit, 2**30) >> below(space, 7)))


@kernel
def _at_least(space: Workspace, lot: int, least: int) -> int:
    """Mostly rounded up to fill its last step."""
    if chance(space, 0.2):
        return least
    row, continues = space.lots[lot], continues_run(space, lot)
    steps = steps_for(space, row.operation, row.offer, least, continues)
    return amount_in_steps(space, row.operation, row.offer, steps, continues)


@inlined
def _smallest(space: Workspace, lot: int) -> int:
    row = space.lots[lot]
    return 1 if continues_run(space, lot) else smallest_amount(space, row.operation, row.offer)


@kernel
def _lawful_amount(space: Workspace, giver: int, receiver: int, amount: int) -> int:
    """Move an amount to the nearest that leaves neither lot under its least size."""
    source, target = space.lots[giver], space.lots[receiver]
    least_part = space.orders[source.order].least_part
    if space.rules.in_lots and (source.supplier == target.supplier or chance(space, 0.1)):
        least_part = 0
    if amount <= 0:
        return 0
    if target.amount == 0:
        least = max(least_part, _smallest(space, receiver))
        if amount < least:
            amount = _at_least(space, receiver, least)
    least = max(least_part, _smallest(space, giver))
    if source.amount - amount >= least:
        return amount
    if source.amount <= amount or chance(space, 0.5):
        return int(source.amount)
    return int(source.amount - _at_least(space, giver, least))


@kernel
def hand_over_lawfully(space: Workspace, giver: int, receiver: int, amount: int) -> int:
    """Return the receiver, or NONE where nothing could go."""
    amount = _lawful_amount(space, giver, receiver, amount)
    if amount <= 0:
        return NONE
    hand_over(space, giver, receiver, amount)
    return receiver


@kernel
def first_amount(space: Workspace, giver: int, receiver: int) -> int:
    """Costs jump at whole steps, whole units, a full truck and a full machine: aim at those."""
    source, target = space.lots[giver], space.lots[receiver]
    if source.amount == 1 or chance(
        space, space.probabilities.merge_lot if target.amount else space.probabilities.move_lot
    ):
        return int(source.amount)
    choice = below(space, 8)
    if choice == 0 and truck_room(space, giver) < 0:
        return int(source.amount - with_full_trip(space, giver))
    if choice == 1 and machine_room(space, giver) < 0:
        return int(source.amount - with_steps(space, giver, machine_room(space, giver)))
    if choice <= 3 and choice & 1 and machine_room(space, receiver) > 0:
        return int(with_steps(space, receiver, machine_room(space, receiver)) - target.amount)
    if choice <= 2 and truck_room(space, receiver) >= 0:
        return int(with_full_trip(space, receiver) - target.amount)
    if choice <= 4:
        return int(source.amount - with_units(space, giver, -_few(space, source.units)))
    if choice == 5:
        return int(with_units(space, receiver, _few(space, source.units) - 1) - target.amount)
    if choice == 6:
        return int(with_steps(space, receiver, _few(space, source.steps) - 1) - target.amount)
    return int(source.amount - with_steps(space, giver, -_few(space, source.steps)))
