"""What the paper's model lacks. Only `hybrid` plans it, and the other algorithms refuse it."""

from collections.abc import Iterator

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.domain.units import to_ticks
from millpool.domain.wording import Message, Unsolved, record

# Any other field of an offer is refused where it is used, so a new rule is never passed over.
_MODELLED = {"id", "supplier", "reference", "resource_type", "capabilities", "valid_until"}
_MODELLED |= {"hours", "windows", "shifts", "price_per_hour", "efficiency"}
_MODELLED |= {"setup_hours", "min_lot_hours"}


def require_papers_model(supply: Supply, algorithm: str) -> None:
    if refusal := next(_refusals(supply, algorithm), None):
        raise UnsupportedProblemError(refusal)


def _refusals(supply: Supply, algorithm: str) -> Iterator[Message]:
    """Of the records that the orders could use. A weight counts only where something prices it."""
    market = supply.market

    def refusal(feature: str, kind: str, name: str) -> Message:
        about = {"algorithm": algorithm, "record": record(kind, name)}
        if feature == "setup_hours":
            return Unsolved.SETUP_NOT_MODELLED(**about)
        return Unsolved.NOT_MODELLED(feature=feature, **about)

    machines = (m for kind in supply.machines.values() for own in kind.values() for m in own)
    for offer in (machine.offer for machine in machines):
        yield from (refusal(feature, "offer", offer.id) for feature in _features_of_offer(offer))
        if any(network.collects_at(offer.supplier) for network in market.networks.values()):
            yield refusal("carriers", "supplier", offer.supplier)
    for order in market.problem.orders:
        features = _features_of_order(market, order)
        yield from (refusal(feature, "order", order.id) for feature in features)
    for party in supply.docked_parties():
        yield Unsolved.DOCK_NOT_MODELLED(
            algorithm=algorithm, record=record(type(party).__name__, party.id)
        )


def _features_of_offer(offer: Offer) -> list[str]:
    if offer.is_service:  # That says more than the name of one of its prices.
        return ["turnaround_days"]
    return [name for name, value in offer if value and name not in _MODELLED]


def _features_of_order(market: Market, order: Order) -> list[str]:
    first = market.operations(order)[0]
    may_be_late = market.problem.latest_of(order) > to_ticks(order.due)
    has = {
        "earliest": order.earliest is not None and order.earliest > market.problem.start,
        "steps": not first.is_only,
        "spares": order.spares > 0,
        "quantity": order.quantity is not None,
        "quotes": bool(market.quotes(first)),
        "ready": market.ready(order) > market.start,
        "wait_hours": first.wait_ticks > 0,
        "setup_hours": first.setup_hours is not None,
        "late_days" if order.latest is None else "latest": may_be_late,
    }
    return [name for name, is_used in has.items() if is_used]
