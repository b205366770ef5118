"""Whether a machine may be given a step today."""

from millpool.domain.model.operations import Operation
from millpool.domain.model.records import Offer
from millpool.domain.model.values import resource_key
from millpool.domain.rules.market import Market


def objection(market: Market, operation: Operation, offer: Offer) -> str | None:
    """What keeps the machine from the step, in words that follow the offer's name."""
    order = operation.order
    if market.has_expired(offer):
        return "has expired"
    if resource_key(offer.resource_type) != operation.key:
        return f"does not do {operation.resource_type}"
    if lacking := operation.requires.keys() - market.capabilities(offer):
        return f"lacks {operation.requires[min(lacking)]}"
    if offer.supplier in order.excluded_suppliers:
        return "is at a supplier that the order excludes"
    if order.quoted_only and offer.id not in market.quotes(operation):
        return "has no quote for an order that is quoted_only"
    return None


def may_take(market: Market, operation: Operation, offer: Offer) -> bool:
    return objection(market, operation, offer) is None
