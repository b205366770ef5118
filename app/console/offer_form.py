"""The form of an offer: a machine's terms, or a service's rate card."""

from datetime import tzinfo
from typing import Any

from pydantic import Field

from app.console import forms, week_form
from app.console.forms import Values
from app.console.rendering import exact
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.documents import validated
from millpool.domain.model.like_machines import MOST_LIKE_MACHINES, numbered_references
from millpool.domain.model.offers import PRICES
from millpool.domain.model.values import Value
from millpool.domain.units import END_OF_TIME, from_ticks
from millpool.messages.records import NewOffer, StoredOffer

LONG_AGO, NEVER = from_ticks(0), from_ticks(END_OF_TIME).replace(month=1, microsecond=0)
_FIGURES = ("free_hours", "hours_per_week", *PRICES, "efficiency", "setup_hours", "min_lot_hours")
_BLANKS = {"capabilities": (), "efficiency": 1, "setup_hours": 0, "min_lot_hours": 0}


class _LikeMachines(Value):
    count: int = Field(default=1, strict=True, ge=1, le=MOST_LIKE_MACHINES)


class _Service(Value):
    """Without its turnaround, a rate card would be stored as a machine's."""

    turnaround_days: Any


def _readers(zone: tzinfo) -> dict[str, forms.Reader]:
    texts: dict[str, forms.Reader] = dict.fromkeys(("reference", "resource_type", *_FIGURES), str)
    texts |= {"capabilities": forms.names, "turnaround_days": forms.number}
    return texts | {"valid_until": forms.moment_in(zone, is_end=True)}


def _require_turnaround(form: Values) -> None:
    if "turnaround_days" in form:
        validated(_Service, forms.stated(form, {"turnaround_days": str}))


def values_of(offer: StoredOffer, zone: tzinfo) -> dict[str, str]:
    texts = {"reference": offer.reference or "", "resource_type": offer.resource_type}
    texts |= {"capabilities": ", ".join(offer.capabilities)}
    texts |= {"valid_until": forms.day_text(offer.valid_until, zone)}
    return texts | {name: exact(getattr(offer, name)) for name in (*_FIGURES, "turnaround_days")}


def new_offers(form: Values, zone: tzinfo, shop_hours: Shifts | None) -> list[Value]:
    """One for each of the like machines. They have their shop's holidays."""
    _require_turnaround(form)
    fields = forms.stated(form, _readers(zone) | {"supplier": str})
    ends = forms.stated(form, dict.fromkeys(("start", "end"), forms.moment_in(zone)))
    fields |= {"windows": [{"start": LONG_AGO, "end": NEVER} | ends]} if ends else {}
    fields["shifts"] = shifts_in(form, shop_hours, is_service="turnaround_days" in fields)
    offer = validated(NewOffer, fields)
    count = validated(_LikeMachines, forms.stated(form, {"count": forms.number})).count
    if count == 1:
        return [offer]
    references = numbered_references(fields.get("reference", fields["resource_type"]), count)
    return [validated(NewOffer, fields | {"reference": own}) for own in references]


def changes_in(form: Values, offer: StoredOffer, zone: tzinfo) -> dict[str, Any]:
    _require_turnaround(form)
    # Booking takes hours and leaves the version, so the form says what it was shown.
    shown = values_of(offer, zone) | {"free_hours": form.get("free_hours_shown", "")}
    readers = _readers(zone) | forms.keeping_names(offer.capabilities)
    return forms.changed(form, shown, readers, _BLANKS)


def shifts_in(form: Values, before: Shifts | None, *, is_service: bool) -> Shifts | None:
    """With no rows a machine is free around the clock, and a service keeps its dock's hours."""
    read = week_form.optional_shifts_in if is_service else week_form.shifts_in
    return read(form, "shifts", before)
