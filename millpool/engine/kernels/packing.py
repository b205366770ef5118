"""Bin packing: fits one route's lots into a given number of trucks, whatever the clock says."""

from math import log
from typing import Any

from millpool.engine.kernels.compiling import entry_point, inlined
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

# The temperature swings between these parts of a truck's capacity, which suits any set of sizes.
_HOTTEST, _COLDEST = 0.003, 0.0006
_MOVES_PER_SWING = 3_000


@inlined
def _put(parcels: Any, trucks: Any, parcel: int, truck: int) -> None:
    row = trucks[truck]
    parcels[parcel].truck, parcels[parcel].next, row.first = truck, row.first, parcel
    row.load += parcels[parcel].units
    row.parcels += 1


@inlined
def _shift(parcels: Any, trucks: Any, parcel: int, truck: int) -> None:
    if parcel == NONE:
        return
    row = trucks[parcels[parcel].truck]
    row.load -= parcels[parcel].units
    row.parcels -= 1
    if row.first == parcel:
        row.first = parcels[parcel].next
    else:
        before = row.first
        while parcels[before].next != parcel:
            before = parcels[before].next
        parcels[before].next = parcels[parcel].next
    _put(parcels, trucks, parcel, truck)


@inlined
def _units(parcels: Any, parcel: int) -> int:
    return 0 if parcel == NONE else int(parcels[parcel].units)


@entry_point
def pack(space: Workspace, parcels: Any, trucks: Any, capacity: int, moves: int) -> int:
    """Swap up to two parcels for up to two until no truck is overloaded.

    Returns the moves that it took, or NONE if they were not enough.
    """
    for truck in range(len(trucks)):
        trucks[truck].load, trucks[truck].parcels, trucks[truck].first = 0, 0, NONE
    for parcel in range(len(parcels)):
        _put(parcels, trucks, parcel, parcels[parcel].truck)
    overload = 0
    for truck in range(len(trucks)):
        overload += max(0, trucks[truck].load - capacity)
    cooling = (_COLDEST / _HOTTEST) ** (1.0 / (_MOVES_PER_SWING * len(parcels)))
    temperature = _HOTTEST * capacity
    for move in range(moves):
        if overload == 0:
            return move
        if space.signals.halt:
            break
        temperature = (
            temperature * cooling if temperature > _COLDEST * capacity else _HOTTEST * capacity
        )
        one, two = below(space, len(parcels)), below(space, len(parcels))
        home, away = parcels[one].truck, parcels[two].truck
        if home == away:
            continue
        with_one = parcels[one].next if chance(space, 0.4) else NONE
        with_two = parcels[two].next if chance(space, 0.2) else NONE
        if chance(space, 0.1):
            two, with_two = NONE, NONE
        change = _units(parcels, one) + _units(parcels, with_one)
        change -= _units(parcels, two) + _units(parcels, with_two)
        here, there = trucks[home].load - capacity, trucks[away].load - capacity
        rise = max(0, here - change) + max(0, there + change) - max(0, here) - max(0, there)
        if rise <= 0 or (rise < 20 * temperature and rise < -temperature * log(uniform(space))):
            for parcel, truck in ((one, away), (with_one, away), (two, home), (with_two, home)):
                _shift(parcels, trucks, parcel, truck)
            overload += rise
    return NONE
