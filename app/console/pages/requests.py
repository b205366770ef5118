"""Answering requests for quotes, with what each answer would bring in all."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fastapi import Response

from app.console import forms
from app.console.forms import Filled
from app.console.guard import console_router, open_to
from app.console.rendering import exact
from app.console.visits import Visit, Visiting
from app.services.paging import as_model
from app.services.pool import records
from app.services.pool.kinds import OFFER
from app.services.pool.lookups import labels
from app.services.pool.quoting import pay, quotes, requests
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.domain.model.documents import validated
from millpool.domain.model.quotes import Quote
from millpool.domain.model.values import Text, resource_key
from millpool.messages.quotes import QuoteRequest, RequestFilter
from millpool.messages.records import OfferFilter, StoredOffer

router = console_router()

_MOST_MACHINES = 300


class QuoteForm(NamedTuple):
    """For one request: a shop's machines of its type, or its services, which quote no hours."""

    filled: Filled
    offers: dict[str, StoredOffer]
    quote: Quote | None  # What it holds, unless that cannot be read.


def _quote_in(form: forms.Values) -> Quote:
    readers: dict[str, forms.Reader] = dict.fromkeys(("order", "offer", "hours", "price"), str)
    return validated(Quote, {"price": None} | forms.stated(form, readers | {"step": forms.number}))


def _forms_for(
    visit: Visit, request: QuoteRequest, offers: Sequence[StoredOffer]
) -> Iterator[QuoteForm]:
    for is_service, own in grouped(offers, lambda offer: offer.is_service).items():
        values = {"order": request.order, "step": str(request.step), "offer": own[0].id}
        if request.is_timed and not is_service:
            values["hours"] = exact(round(request.hours, 2) or request.hours)
        filled = visit.filled(f"{request.order}.{request.step}.{is_service:d}", values)
        by_id, quote = {offer.id: offer for offer in own}, None
        if not (filled.is_sent and visit.error):
            # Only a request and an offer that this page lists are priced.
            quote = _quote_in({**filled.values, "order": request.order, "step": values["step"]})
        yield QuoteForm(filled, by_id, quote if quote and quote.offer in by_id else None)


def _page(visit: Visit) -> Response:
    """The operator answers for the shop that the query names."""
    shop = visit.caller.party or visit.text("supplier")
    with visit.reading() as tx:
        asked = requests.page(tx, visit.paging(RequestFilter, limit=30))
        own = validated(OfferFilter, {"supplier": shop, "limit": _MOST_MACHINES})
        offers: list[Any] = records.page(tx, OFFER, own).items if shop else []
        by_type = grouped(offers, lambda offer: resource_key(offer.resource_type))
        shown = {
            (r.order, r.step): [
                *_forms_for(visit, r, by_type.get(resource_key(r.resource_type), []))
            ]
            for r in asked.items
        }
        drafts = [form.quote for own in shown.values() for form in own if form.quote]
        offered = dict(zip((own.subject for own in drafts), pay.of(tx, drafts), strict=True))
        rows = quotes.by_subject(tx, {request.order for request in asked.items}).values()
        given = [as_model(Quote, row) for row in rows if row.supplier == shop]
        paid = zip(given, pay.of(tx, given), strict=True)
        names = labels.of(tx, given, offer=[offer.id for offer in offers])
    quoted = grouped(paid, lambda pair: (pair[0].order, pair[0].step))
    values = {"forms": shown, "offered": offered, "quoted": quoted, "names": names}
    return visit.page("requests", requests=asked, **values)


@router.get("/requests", **open_to("supplier"))
def show_requests(visit: Visiting) -> Response:
    return _page(visit)


@router.post("/quotes/total", **open_to("supplier"))
def show_total(visit: Visiting) -> Response:
    """Nothing is stored."""
    with visit.mending():
        _quote_in(visit.form)
    return _page(visit)


@router.post("/quotes", **open_to("supplier"))
def give_quote(visit: Visiting) -> Response:
    """A second for the same step and machine takes the place of the first."""

    def give(tx: Transaction) -> str:
        quotes.put(tx, _quote_in(visit.form))
        return visit.back_with("quoted")

    return visit.submit(give, _page)


@router.post("/quotes/{id}/withdraw", **open_to("supplier"))
def withdraw_quote(visit: Visiting, id: Text) -> Response:
    return visit.act(lambda tx: quotes.withdraw(tx, id, None), "undone")
