"""The operator's carriers."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from fastapi import Response

from app.console import forms, week_form
from app.console.forms import Values
from app.console.guard import console_router, open_to
from app.console.rendering import exact
from app.console.visits import Visit, Visiting
from app.services.booking import withdrawals
from app.services.pool import records
from app.services.pool.kinds import CARRIER, SUPPLIER
from app.services.pool.lookups import labels
from app.services.transactions import Transaction
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.documents import validated
from millpool.domain.model.values import Text
from millpool.messages.records import PartyFilter
from millpool.sheets.cells.weekdays import WEEK

router = console_router()

_TEXTS = ("name", "pickup", "drop_off")
_PRICES = ("base_charge", "price_per_kg", "price_per_km", "minimum_charge")
_FIGURES = (*_PRICES, "speed_kmh", "most_kg", "most_km")
_READERS: dict[str, forms.Reader] = dict.fromkeys((*_TEXTS, *_FIGURES), str)
_READERS |= {"transit_days": forms.number}
_BLANKS = {name: Carrier.model_fields[name].default for name in (*_READERS, "days")}


def _values_of(carrier: Carrier) -> dict[str, str]:
    values = {name: getattr(carrier, name) or "" for name in _TEXTS}
    values |= {name: exact(getattr(carrier, name) or None) for name in (*_FIGURES, "transit_days")}
    values |= {"pickup": "", "drop_off": ""} if carrier.speed_kmh else {}
    values |= {"suppliers": "\n".join(carrier.suppliers or ())}
    ticks = (*carrier.days, *(f"suppliers.{shop}" for shop in carrier.suppliers or ()))
    return values | dict.fromkeys(ticks, "on")


def _lists_in(form: Values, closed: Sequence[date]) -> dict[str, Any]:
    """Shops are ticked or, where there are too many to list, typed a line each."""
    shops = [name.partition(".")[2] for name in form if name.startswith("suppliers.")]
    shops += filter(None, map(str.strip, form.get("suppliers", "").splitlines()))
    return {
        "suppliers": shops or None,
        "days": [day for day in WEEK if day in form],
        "closed": week_form.closed_days_in(form, "carrier", closed),
    }


def _list(visit: Visit) -> Response:
    with visit.reading() as tx:
        found: Any = records.page(tx, CARRIER, visit.paging(PartyFilter, newest_first=False))
        names = labels.of(tx, supplier=[s for own in found.items for s in own.suppliers or ()])
        shops = labels.choices(tx, SUPPLIER)
    values = dict.fromkeys(_BLANKS["days"], "on")
    return visit.page("carriers", carriers=found, names=names, shops=shops, values=values)


@router.get("/carriers", **open_to())
def show_carriers(visit: Visiting) -> Response:
    return _list(visit)


@router.post("/carriers", **open_to())
def add_carrier(visit: Visiting) -> Response:
    def add(tx: Transaction) -> str:
        fields = forms.stated(visit.form, _READERS) | _lists_in(visit.form, ())
        records.create(tx, CARRIER, validated(CARRIER.new, fields))
        return "/console/carriers?done=saved"

    return visit.submit(add, _list)


@router.get("/carriers/{id}", **open_to())
def show_carrier(visit: Visiting, id: Text) -> Response:
    with visit.reading() as tx:
        carrier: Any = records.get(tx, CARRIER, id)
        shops = labels.choices(tx, SUPPLIER)
    return visit.page("carrier", carrier=carrier, shops=shops, values=_values_of(carrier))


@router.post("/carriers/{id}", **open_to())
def change_carrier(visit: Visiting, id: Text, version: int) -> Response:
    def change(tx: Transaction) -> str:
        carrier: Any = records.get(tx, CARRIER, id)
        changes = forms.changed(visit.form, _values_of(carrier), _READERS, _BLANKS)
        changes |= _lists_in(visit.form, carrier.closed)
        records.change(tx, CARRIER, id, validated(CARRIER.changes, changes), {version})
        return "/console/carriers?done=saved"

    return visit.submit(change, lambda visit: show_carrier(visit, id))


@router.post("/carriers/{id}/remove", **open_to())
def remove_carrier(visit: Visiting, id: Text) -> Response:
    def remove(tx: Transaction) -> str:
        withdrawals.withdraw(tx, CARRIER, id)
        return "/console/carriers?done=removed"

    return visit.submit(remove, lambda visit: show_carrier(visit, id))
