"""What a shop would be paid for all of a step, by its quote or else by its offer's rates."""

from collections.abc import Sequence

from app.db.tables import offers, orders, suppliers
from app.services.ledger.loading import rows_by_id
from app.services.paging import as_model
from app.services.transactions import Transaction
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import Problem
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Supplier
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode
from millpool.messages.quotes import Pay


def of(tx: Transaction, quotes: Sequence[Quote]) -> list[Pay | None]:
    """For quotes that the caller may see, stored or not. One with no terms asks for the rates.

    None where those give no price, as for a step with no time on a machine.
    """
    if not quotes:
        return []
    market = _market_of(tx, quotes)
    return [_pay(market, quote) for quote in quotes]


def _market_of(tx: Transaction, quotes: Sequence[Quote]) -> Market:
    wanted = rows_by_id(tx, orders, {quote.order for quote in quotes}).values()
    machines = rows_by_id(tx, offers, {quote.offer for quote in quotes}).values()
    shops = rows_by_id(tx, suppliers, {row.supplier for row in machines}).values()
    problem = Problem.model_construct(
        start=tx.now,
        suppliers=tuple(as_model(Supplier, row) for row in shops),
        offers=tuple(as_model(Offer, row) for row in machines),
        orders=tuple(as_model(Order, row) for row in wanted),
        quotes=tuple(quote for quote in quotes if (quote.hours, quote.price) != (None, None)),
    )
    return Market(problem)


def _pay(market: Market, quote: Quote) -> Pay | None:
    order, offer = market.orders.get(quote.order), market.offers.get(quote.offer)
    if order is None or offer is None or quote.step > len(order.work):
        return None  # It has changed since the quote was read.
    mode = ProcessingMode.of(market, market.operations(order)[quote.step - 1], offer)
    if (parts := mode.itemised_price()) is None:
        return None
    return Pay(offer=offer.id, setup_hours=mode.setup_hours, total=sum(parts), **parts._asdict())
