"""The routes by which suppliers see requests for quotes, and answer them."""

from typing import TYPE_CHECKING, Annotated

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import IdempotencyKey, IfMatch, Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.pool.quoting import quotes, requests
from millpool.domain.model.quotes import Quote
from millpool.domain.model.values import Text
from millpool.messages.pages import Page
from millpool.messages.quotes import QuoteFilter, QuoteRequest, RequestFilter, StoredQuote

if TYPE_CHECKING:
    from millpool.domain.model.values import Value as QuoteChanges
else:
    from millpool.messages.quotes import QuoteChanges

router = keyed_router("quotes")

QuoteId = Annotated[Text, id_of("quote", examples.QUOTE["id"])]


@router.get("/requests", response_model=Page[QuoteRequest], **open_to("supplier"))
def list_requests(using: Using, request: Annotated[RequestFilter, Query()]) -> Response:
    """Page through the steps of open orders that invite quotes. No customer is named."""
    return using.read(lambda tx: requests.page(tx, request))


@router.post(
    "/quotes", status_code=201, response_model=StoredQuote, **open_to("supplier", errors=(409, 413))
)
def create_quote(
    using: Using,
    quote: Annotated[Quote, examples.body(examples.QUOTE)],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Give a machine's own hours and perhaps a price, or a service's price, for one step.

    `pay` in the answer is what the shop would be paid in all. The quote is dropped if that step's
    work, or the order's pieces or weight, changes.
    """
    return using.create(lambda tx: quotes.create(tx, quote), 201, idempotency_key)


@router.get("/quotes", response_model=Page[StoredQuote], **open_to("supplier"))
def list_quotes(using: Using, request: Annotated[QuoteFilter, Query()]) -> Response:
    """Page through the key's own quotes."""
    return using.read(lambda tx: quotes.page(tx, request))


@router.get("/quotes/{id}", response_model=StoredQuote, **open_to("supplier", errors=(404,)))
def get_quote(using: Using, id: QuoteId) -> Response:
    """Read one quote. The answer carries its ETag."""
    return using.read(lambda tx: quotes.get(tx, id))


@router.patch(
    "/quotes/{id}", response_model=StoredQuote, **open_to("supplier", errors=(404, 409, 412, 413))
)
def change_quote(
    using: Using,
    id: QuoteId,
    fields: Annotated[QuoteChanges, examples.body({"price": "880.00"})],
    versions: IfMatch,
) -> Response:
    """Change a quote's hours or price. What is booked stays as it was sold."""
    return using.write(lambda tx: quotes.change(tx, id, fields, versions))


@router.delete("/quotes/{id}", status_code=204, **open_to("supplier", errors=(404, 409, 412)))
def withdraw_quote(using: Using, id: QuoteId, versions: IfMatch) -> None:
    """Withdraw a quote. What is booked stays as it was sold."""
    using.act(lambda tx: quotes.withdraw(tx, id, versions))
