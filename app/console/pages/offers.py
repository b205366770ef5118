"""Posting and re-quoting capacity."""

from fastapi import Response

from app.console.forms import record_in
from app.console.guard import console_router, open_to
from app.console.visits import Visit, Visiting
from app.services.booking import withdrawals
from app.services.pool import records
from app.services.pool.kinds import OFFER
from app.services.transactions import Transaction
from millpool.domain.values import Text
from millpool.messages.records import OfferFilter

router = console_router()

_SAVED = "/console/offers?done=saved"


def _page(visit: Visit) -> Response:
    with visit.reading() as tx:
        offers = records.page(tx, OFFER, visit.paging(OfferFilter))
    return visit.page("offers", offers=offers)


@router.get("/offers", **open_to("supplier"))
def show_offers(visit: Visiting) -> Response:
    return _page(visit)


@router.post("/offers", **open_to("supplier"))
def post_offer(visit: Visiting) -> Response:
    def post(tx: Transaction) -> str:
        records.create(tx, OFFER, record_in(tx, visit.form, "offers", OFFER.new))
        return _SAVED

    return visit.submit(post, _page)


@router.post("/offers/{id}", **open_to("supplier"))
def requote(visit: Visiting, id: Text, version: int) -> Response:
    def change(tx: Transaction) -> str:
        records.change(tx, OFFER, id, record_in(tx, visit.form, "offers", OFFER.changes), {version})
        return _SAVED

    return visit.submit(change, _page)


@router.post("/offers/{id}/withdraw", **open_to("supplier"))
def withdraw_offer(visit: Visiting, id: Text) -> Response:
    def withdraw(tx: Transaction) -> str:
        withdrawals.withdraw(tx, OFFER, id)
        return "/console/offers?done=withdrawn"

    return visit.submit(withdraw, _page)
