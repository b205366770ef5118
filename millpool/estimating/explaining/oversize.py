"""Why goods are too bulky for the trucks of a step's shops, or too heavy for their carriers."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from millpool.domain.model.orders import Order
from millpool.domain.rules.market import Market
from millpool.domain.rules.transport import Tariff
from millpool.domain.units import ZERO, from_micros
from millpool.domain.wording import Message, Unplaced


def too_large(market: Market, order: Order, tariffs: Sequence[Tariff]) -> Iterator[Message]:
    """A clause for the trucks and one for the carriers, where they are too small."""
    goods = market.goods(order)
    least = 1 if market.rules.split_deliveries else goods.whole_amount
    small = [own for own in tariffs if own.accepts(goods) and own.full_load(goods) < least]
    if any(own.most_volume for own in small):
        yield _too_bulky(market, order, max(own.most_volume or ZERO for own in tariffs))
    if limits := [own.most_weight for own in small if own.counts_weight]:
        most = from_micros(max(limits))
        if order.pieces and goods.weight(1) >= max(limits):
            yield Unplaced.HEAVY_PIECE(piece=from_micros(goods.weight(1)), most=most)
        elif least > 1:
            yield Unplaced.HEAVY_LOAD(weight=order.weight_kg, most=most)


def _too_bulky(market: Market, order: Order, largest: Decimal) -> Message:
    if not market.rules.split_deliveries:
        return Unplaced.UNSPLIT_LOAD(volume=largest)
    if order.pieces is None:
        return Unplaced.COARSE_LOAD(volume=largest)
    return Unplaced.LARGE_PIECE(volume=largest, piece=round(order.volume / order.pieces, 6))
