"""Answering requests for quotes."""

from typing import Any

from fastapi import Response

from app.console import forms
from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.pool import records
from app.services.pool.kinds import OFFER
from app.services.pool.lookups import labels
from app.services.pool.quoting import quotes, requests
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.domain.model.documents import validated
from millpool.domain.model.quotes import Quote
from millpool.domain.model.values import Text, resource_key
from millpool.messages.quotes import RequestFilter
from millpool.messages.records import OfferFilter

router = console_router()

_MOST_MACHINES = 300


@router.get("/requests", **open_to("supplier"))
def show_requests(visit: Visiting) -> Response:
    """The operator answers for the shop that the query names."""
    shop = visit.caller.party or visit.text("supplier")
    with visit.reading() as tx:
        asked = requests.page(tx, visit.paging(RequestFilter, limit=30))
        own = validated(OfferFilter, {"supplier": shop, "limit": _MOST_MACHINES})
        offers: list[Any] = records.page(tx, OFFER, own).items if shop else []
        given = quotes.by_subject(tx, {request.order for request in asked.items}).values()
        rows = [row for row in given if row.supplier == shop]
        names = labels.of(tx, offer=[*(o.id for o in offers), *(row.offer for row in rows)])
    machines = grouped(offers, lambda offer: resource_key(offer.resource_type))
    quoted = grouped(rows, lambda row: (row.order, row.step))
    return visit.page("requests", requests=asked, machines=machines, quoted=quoted, names=names)


@router.post("/quotes", **open_to("supplier"))
def give_quote(visit: Visiting) -> Response:
    """A second for the same step and machine takes the place of the first."""

    def give(tx: Transaction) -> None:
        readers: dict[str, forms.Reader] = dict.fromkeys(("order", "offer", "hours", "price"), str)
        fields = {"price": None} | forms.stated(visit.form, readers | {"step": forms.number})
        quotes.put(tx, validated(Quote, fields))

    return visit.act(give, "quoted")


@router.post("/quotes/{id}/withdraw", **open_to("supplier"))
def withdraw_quote(visit: Visiting, id: Text) -> Response:
    return visit.act(lambda tx: quotes.withdraw(tx, id, None), "undone")
