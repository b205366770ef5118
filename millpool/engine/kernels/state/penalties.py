"""Adapts the prices of breaking a rule: up where one is broken, slowly down elsewhere."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.workspace import Workspace

# Far above any cost, and far below the range of a float.
CEILING = 1e30


@inlined
def _adapted(price: float, least: float, is_broken: bool, rise: float, fall: float) -> float:
    return min(CEILING, price * rise) if is_broken else max(least, price * fall)


@kernel
def adapt_at(space: Workspace, supplier: int, rise: float, fall: float) -> None:
    shop, prices = space.shops[supplier], space.supplier_penalties[supplier]
    prices.overload = _adapted(
        prices.overload, prices.least_overload, shop.overload > 0, rise, fall
    )
    late = _adapted(prices.late, prices.least_late, shop.late > 0, rise, fall)
    prices.late = min(late, prices.most_late)
    terms = space.suppliers[supplier]
    for offer in range(terms.first_offer, terms.first_offer + terms.offers):
        price, is_broken = space.offer_penalties[offer], space.machines[offer].excess > 0
        price.excess = _adapted(price.excess, price.least, is_broken, rise, fall)


@kernel
def adapt(space: Workspace, rise: float, fall: float) -> None:
    for supplier in range(space.rules.suppliers):
        if space.shops[supplier].active:
            adapt_at(space, supplier, rise, fall)


@kernel
def raise_broken(space: Workspace, rise: float) -> None:
    """Raise only the prices of what is broken."""
    for position in range(space.counters.infeasible):
        adapt_at(space, space.infeasible[position].index, rise, 1.0)
