"""The twin of `Market.routes`. A route has a row for each carrier, and the first is the truck's."""

from millpool.engine.kernels.jit.compiling import inlined
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def place_of(space: Workspace, supplier: int) -> int:
    return int(space.rules.customers + supplier)


@inlined
def route_of(space: Workspace, supplier: int, place: int) -> int:
    """Add a carrier's number to get its row."""
    return int((supplier * space.rules.places + place) * space.rules.carriers)


@inlined
def has_choice(space: Workspace) -> bool:
    """Whether there is any carrier besides the trucks."""
    return bool(space.rules.carriers > 1)


@inlined
def goes(space: Workspace, route: int, carrier: int) -> bool:
    return bool(space.routes[route + carrier].drive != NONE)


@inlined
def first_carrier(space: Workspace, route: int) -> int:
    """NONE where nobody goes."""
    for carrier in range(space.rules.carriers):
        if goes(space, route, carrier):
            return carrier
    return NONE


@inlined
def can_reach(space: Workspace, supplier: int, place: int) -> bool:
    is_there = place == place_of(space, supplier)
    return bool(is_there or first_carrier(space, route_of(space, supplier, place)) != NONE)
