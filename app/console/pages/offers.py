"""Machines: posting them, their terms and hours, and why they won no work."""

from datetime import datetime, tzinfo
from typing import Any

from fastapi import Response

from app.console import forms, week_form
from app.console.guard import console_router, open_to
from app.console.rendering import address, exact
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
from millpool.domain.units import END_OF_TIME, from_ticks
from millpool.messages.records import OfferFilter, StoredOffer

router = console_router()

_FIGURES = (
    "free_hours",
    "price_per_hour",
    "setup_charge",
    "minimum_charge",
    "efficiency",
    "setup_hours",
    "min_lot_hours",
)
_BLANKS = {"capabilities": (), "efficiency": 1, "setup_hours": 0, "min_lot_hours": 0}
_LONG_AGO, _NEVER = from_ticks(0), from_ticks(END_OF_TIME).replace(month=1, microsecond=0)


def _readers(zone: tzinfo) -> dict[str, forms.Reader]:
    texts: dict[str, forms.Reader] = dict.fromkeys(("reference", "resource_type", *_FIGURES), str)
    return texts | {"capabilities": forms.names, "valid_until": forms.moment_in(zone, is_end=True)}


def _values_of(offer: StoredOffer, zone: tzinfo) -> dict[str, str]:
    texts = {"reference": offer.reference or "", "resource_type": offer.resource_type}
    texts |= {"capabilities": ", ".join(offer.capabilities)}
    texts |= {"valid_until": forms.day_text(offer.valid_until, zone)}
    return texts | {name: exact(getattr(offer, name)) for name in _FIGURES}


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
    with visit.reading() as tx:
        shops = labels.choices(tx, SUPPLIER) if visit.caller.is_operator else None
        week = week_form.values_of(shop_hours.of(tx, shop) if shop else None, "shifts")
    return visit.page("offer_form", values=week | {"supplier": shop or ""}, shops=shops)


@router.get("/new-offer", **open_to("supplier"))
def show_offer_form(visit: Visiting) -> Response:
    return _new(visit)


@router.post("/offers", **open_to("supplier"))
def post_offer(visit: Visiting) -> Response:
    """A new machine has its shop's holidays."""
    form, zone = visit.form, visit.zone

    def post(tx: Transaction) -> str:
        fields = forms.stated(form, _readers(zone) | {"supplier": str})
        ends = forms.stated(form, dict.fromkeys(("start", "end"), forms.moment_in(zone)))
        fields |= {"windows": [{"start": _LONG_AGO, "end": _NEVER} | ends]} if ends else {}
        offer: Any = validated(OFFER.new, fields)
        shop = tx.caller.party or offer.supplier
        fields["shifts"] = week_form.shifts_in(
            form, "shifts", shop_hours.of(tx, shop) if shop else None
        )
        records.create(tx, OFFER, validated(OFFER.new, fields))
        return "/console/offers?done=saved"

    return visit.submit(post, _new)


@router.get("/offers/{id}", **open_to("supplier"))
def show_offer(visit: Visiting, id: Text) -> Response:
    zone = visit.zone
    with visit.reading() as tx:
        offer: Any = records.get(tx, OFFER, id)
        span: tuple[datetime, datetime] = tx.now, _NEVER
        found = {"advice": advice.of_offers(tx, [id]), "outages": outages.during(tx, [id], span)}
        names = labels.of(tx, [offer], offer=[id])
    shown = {"terms": _values_of(offer, zone), "week": week_form.values_of(offer.shifts, "shifts")}
    return visit.page("offer", offer=offer, names=names, **found, **shown)


@router.post("/offers/{id}", **open_to("supplier"))
def change_offer(visit: Visiting, id: Text, version: int) -> Response:
    form, zone = visit.form, visit.zone

    def change(tx: Transaction) -> str:
        offer: Any = records.get(tx, OFFER, id)
        if visit.form_name == "week":
            changes: dict[str, Any] = {"shifts": week_form.shifts_in(form, "shifts", offer.shifts)}
            changes |= {"windows": None} if "any_time" in form else {}
        else:
            # Booking takes hours and leaves the version, so the form says what it was shown.
            shown = _values_of(offer, zone) | {"free_hours": form.get("free_hours_shown", "")}
            readers = _readers(zone) | forms.keeping_names(offer.capabilities)
            changes = forms.changed(form, shown, readers, _BLANKS)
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
