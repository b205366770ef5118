"""Machines and services: posting them, their terms and hours, and why they won no work."""

from datetime import datetime
from typing import Any

from fastapi import Response

from app.console import forms, offer_form, week_form
from app.console.guard import console_router, open_to
from app.console.rendering import address
from app.console.time_taking import asking_before_time_is_taken
from app.console.visits import Visit, Visiting
from app.services.booking import outages, withdrawals
from app.services.planning import advice
from app.services.pool import records
from app.services.pool.calendars import shop_hours
from app.services.pool.kinds import OFFER, SUPPLIER
from app.services.pool.lookups import labels
from app.services.transactions import Transaction
from millpool.domain.model.documents import validated
from millpool.domain.model.values import Text
from millpool.messages.records import OfferFilter

router = console_router()


def _list(visit: Visit) -> Response:
    with visit.reading() as tx:
        offers = records.page(tx, OFFER, visit.paging(OfferFilter, newest_first=False))
        ids = [vars(offer)["id"] for offer in offers.items]
        values = {
            "advice": advice.of_offers(tx, ids),
            "names": labels.of(tx, offers.items, offer=ids),
        }
        down = outages.during(tx, ids, (tx.now, tx.now))
    return visit.page("offers", offers=offers, outages=down, **values)


@router.get("/offers", **open_to("supplier"))
def show_offers(visit: Visiting) -> Response:
    return _list(visit)


def _new(visit: Visit) -> Response:
    shop = visit.caller.party or visit.text("supplier")
    is_service = "service" in visit.query or "turnaround_days" in visit.form
    with visit.reading() as tx:
        shops = labels.choices(tx, SUPPLIER) if visit.caller.is_operator else None
        week = week_form.values_of(shop_hours.of(tx, shop) if shop else None, "shifts")
        if is_service and shop and vars(records.get(tx, SUPPLIER, shop))["dock"]:
            week = {}
        elif is_service:  # A dock with no hours never closes, and a weekend is no working day.
            week = week or week_form.values_of(week_form.OFFICE_HOURS, "shifts")
    values = week | {"supplier": shop or ""}
    return visit.page("offer_form", values=values, shops=shops, is_service=is_service)


@router.get("/new-offer", **open_to("supplier"))
def show_offer_form(visit: Visiting) -> Response:
    return _new(visit)


@router.post("/offers", **open_to("supplier"))
def post_offer(visit: Visiting) -> Response:
    form, zone = visit.form, visit.zone

    def post(tx: Transaction) -> str:
        named = validated(OfferFilter, forms.stated(form, {"supplier": str}))
        shop = tx.caller.party or named.supplier
        for offer in offer_form.new_offers(form, zone, shop_hours.of(tx, shop) if shop else None):
            records.create(tx, OFFER, offer)
        return "/console/offers?done=saved"

    return visit.submit(post, _new)


@router.get("/offers/{id}", **open_to("supplier"))
def show_offer(visit: Visiting, id: Text) -> Response:
    zone = visit.zone
    with visit.reading() as tx:
        offer: Any = records.get(tx, OFFER, id)
        span: tuple[datetime, datetime] = tx.now, offer_form.NEVER
        found = {"advice": advice.of_offers(tx, [id]), "outages": outages.during(tx, [id], span)}
        names = labels.of(tx, [offer], offer=[id])
    week = (week_form.rows_of if offer.is_service else week_form.values_of)(offer.shifts, "shifts")
    shown = {"terms": offer_form.values_of(offer, zone), "week": week}
    return visit.page("offer", offer=offer, names=names, **found, **shown)


@router.post("/offers/{id}", **open_to("supplier"))
def change_offer(visit: Visiting, id: Text, version: int) -> Response:
    form, zone = visit.form, visit.zone

    def change(tx: Transaction) -> str:
        offer: Any = records.get(tx, OFFER, id)
        if visit.form_name == "week":
            shifts = offer_form.shifts_in(form, offer.shifts, is_service=offer.is_service)
            changes = {"shifts": shifts} | ({"windows": None} if "any_time" in form else {})
        else:
            changes = offer_form.changes_in(form, offer, zone)
        wanted = validated(OFFER.changes, changes)
        with asking_before_time_is_taken(visit) as taking:
            records.change(tx, OFFER, id, wanted, {version}, taking)
        return visit.back_with("saved")

    return visit.submit(change, lambda visit: show_offer(visit, id))


@router.post("/offers/{id}/withdraw", **open_to("supplier"))
def withdraw_offer(visit: Visiting, id: Text) -> Response:
    def withdraw(tx: Transaction) -> str:
        withdrawals.withdraw(tx, OFFER, id)
        return address("offers") + "?done=withdrawn"

    return visit.submit(withdraw)
