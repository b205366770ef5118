"""A party's own record: its address, trucks, capabilities, dock hours and working week."""

from hashlib import sha256
from typing import Any, Literal

from fastapi import Response

from app.console import forms, week_form
from app.console.guard import console_router, open_to
from app.console.rendering import exact
from app.console.time_taking import asking_before_time_is_taken
from app.console.visits import Visiting
from app.services.pool import carriers, records
from app.services.pool.calendars import shop_hours
from app.services.pool.kinds import KINDS
from app.services.transactions import Transaction
from app.wording import Form
from millpool.domain.errors import StaleVersionError
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.documents import validated
from millpool.domain.model.records import TRUCK_TERMS
from millpool.domain.model.values import Text, known_time_zones
from millpool.sheets.rows.calendars import ALWAYS

router = console_router()

Role = Literal["supplier", "customer"]

_TEXTS = ("name", "address", "time_zone")
_FLEET = (*TRUCK_TERMS, "holding_per_hour")
_OF_ALL: dict[str, forms.Reader] = dict.fromkeys(_TEXTS, str)
_OF_A_SHOP: dict[str, forms.Reader] = dict.fromkeys(_FLEET, str)
_OF_A_SHOP |= {"trucks": forms.number, "capabilities": forms.names}
READERS = {"customer": _OF_ALL, "supplier": _OF_ALL | _OF_A_SHOP}


def location_in(form: forms.Values) -> dict[str, Any]:
    return {"location": forms.stated(form, dict.fromkeys(("lat", "lon"), forms.number)) or None}


def trucks_in(form: forms.Values) -> dict[str, Any]:
    """Where their number is left empty, a shop has one truck if it describes one."""
    is_described = forms.stated(form, dict.fromkeys(TRUCK_TERMS, str))
    return {"trucks": 1 if is_described else 0} | forms.stated(form, {"trucks": forms.number})


def _values_of(party: Any) -> dict[str, str]:
    values = {name: getattr(party, name) or "" for name in _TEXTS}
    values |= {name: exact(getattr(party, name, None)) for name in (*_FLEET, "trucks")}
    if not any(values[name] for name in TRUCK_TERMS):
        values["trucks"] = ""  # So that describing a truck is enough to have one.
    values |= {name: exact(getattr(party.location, name, None)) for name in ("lat", "lon")}
    return values | {"capabilities": ", ".join(getattr(party, "capabilities", ()))}


def _week_in(form: forms.Values, current: Shifts) -> Shifts:
    """A shop's week has no version, so its form says which week it was shown."""
    if form.get("shown") != _digest(current):
        raise StaleVersionError(Form.SHIFTS_CHANGED())
    return week_form.shifts_in(form, "shifts", current) or ALWAYS


def _digest(shifts: Shifts) -> str:
    return sha256(repr(shifts.weekly).encode()).hexdigest()


@router.get("/parties/{role}/{id}", **open_to("supplier", "customer"))
def show_party(visit: Visiting, role: Role, id: Text) -> Response:
    with visit.reading() as tx:
        party: Any = records.get(tx, KINDS[role], id)
        hours = shop_hours.of(tx, id) if role == "supplier" else None
        firms = carriers.collecting_at(tx, id) if role == "supplier" else []
    shown = {"terms": _values_of(party), "dock": week_form.values_of(party.dock, "dock")}
    shown |= {"week": week_form.values_of(hours, "shifts") | {"shown": _digest(hours or ALWAYS)}}
    zones = sorted(known_time_zones())
    lists = {"zones": zones, "carriers": [firm.name or firm.id for firm in firms]}
    return visit.page("party", role=role, party=party, hours=hours, **lists, **shown)


@router.post("/parties/{role}/{id}", **open_to("supplier", "customer"))
def change_party(visit: Visiting, role: Role, id: Text, version: int) -> Response:
    kind, form = KINDS[role], visit.form

    def change(tx: Transaction) -> str:
        party: Any = records.get(tx, kind, id)
        with asking_before_time_is_taken(visit) as taking:
            if visit.form_name == "week" and role == "supplier":
                shop_hours.put(tx, id, _week_in(form, shop_hours.of(tx, id)), taking)
            else:
                wanted = validated(kind.changes, _changes(party))
                records.change(tx, kind, id, wanted, {version}, taking)
        return visit.back_with("saved")

    def _changes(party: Any) -> dict[str, Any]:
        if visit.form_name == "dock":
            return {"dock": week_form.shifts_in(form, "dock", party.dock)}
        readers = READERS[role] | forms.keeping_names(getattr(party, "capabilities", None))
        blanks = {"capabilities": (), "holding_per_hour": 0}
        changes = forms.changed(form, _values_of(party), readers, blanks)
        changes |= trucks_in(form) if role == "supplier" and "trucks" in form else {}
        return changes | (location_in(form) if "lat" in form else {})

    return visit.submit(change, lambda visit: show_party(visit, role, id))
