"""The form of an order, with a row for each step."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import tzinfo
from difflib import get_close_matches
from typing import Any

from app.console import forms
from app.console.forms import Values
from app.console.rendering import exact
from app.services.pool.lookups.catalogue import Catalogue
from app.wording import Form
from millpool.domain.errors import Fault, InvalidInputError, MillpoolError
from millpool.domain.model.orders import MOST_STEPS, Order, Step
from millpool.domain.model.values import resource_key

_TIMES = ("minutes_per_piece", "hours")
# The order itself has fields of these names, so a step's have others in the form.
_RENAMED = {"requires": "needs", "notes": "step_notes"}
_OF_A_STEP = ("resource_type", *_TIMES, "setup_hours", "wait_hours", *_RENAMED.values())
_TEXTS, _FIGURES = ("reference", "part", "notes"), ("volume", "weight_kg")
_COUNTS = ("quantity", "spares", "priority", "max_suppliers")
_BEGINNINGS, _ENDS = ("ready", "earliest"), ("due", "latest")
_TICKS = ("invite_quotes", "quoted_only")
_STEP_PATH = re.compile(r"steps\[(\d+)\]\.(\w+).*")


def field_of(name: str, step: int) -> str:
    return name if step == 1 else f"{name}.{step}"


def needs_text(names: Sequence[str]) -> str:
    """A step's capabilities as the value of one choice."""
    return json.dumps(list(names), ensure_ascii=False) if names else ""


def _needs(text: str) -> Any:
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    return text


class OrderForm:
    """Blank steps are dropped, so that a step's number is that of its row."""

    def __init__(self, sent: Values, zone: tzinfo) -> None:
        rows = (
            {name: forms.tidy(sent.get(field_of(name, number), "")) for name in _OF_A_STEP}
            for number in range(1, MOST_STEPS + 1)
        )
        self.rows, self._zone = [row for row in rows if any(row.values())], zone
        self.values = {k: v for k, v in sent.items() if k.partition(".")[0] not in _OF_A_STEP}
        for number, row in enumerate(self.rows, start=1):
            self.values |= {field_of(name, number): text for name, text in row.items()}
        self.requires = [
            n for field, n in sent.items() if field.startswith("requires.") and n.strip()
        ]

    @classmethod
    def of(cls, order: Order, zone: tzinfo) -> "OrderForm":
        values = {name: getattr(order, name) or "" for name in (*_TEXTS, "customer")}
        values |= {name: exact(getattr(order, name) or None) for name in (*_COUNTS, *_FIGURES)}
        values |= {n: forms.day_text(getattr(order, n), zone) for n in (*_BEGINNINGS, *_ENDS)}
        values |= {name: "on" for name in _TICKS if getattr(order, name)}
        values |= {f"requires.{n}": name for n, name in enumerate(order.requires)}
        for number, step in enumerate(order.work, start=1):
            values |= {field_of(name, number): text for name, text in _row_of(step).items()}
        return cls(values, zone)

    def fields(self) -> dict[str, Any]:
        """Of a new order."""
        own = forms.stated(self.values, self._readers() | {"customer": str})
        ticks = {name: name in self.values for name in _TICKS}
        return own | ticks | {"requires": self.requires} | self._work(may_be_flat=True)

    def changes_to(self, order: Order) -> dict[str, Any]:
        shown = OrderForm.of(order, self._zone)
        changes = forms.changed(
            self.values, shown.values, self._readers(), {"volume": 0, "spares": 0}
        )
        changes |= {n: n in self.values for n in _TICKS if (n in self.values) != getattr(order, n)}
        if set(self.requires) != set(shown.requires):
            changes["requires"] = self.requires
        if self.rows != shown.rows:
            work = self._work(may_be_flat=order.steps is None)
            blanks = {"minutes_per_piece": None, "setup_hours": None, "wait_hours": 0}
            changes |= work if "steps" in work else blanks | {"resource_type": None} | work
        return changes

    def _readers(self) -> dict[str, forms.Reader]:
        dates = dict.fromkeys(_BEGINNINGS, forms.moment_in(self._zone))
        dates |= dict.fromkeys(_ENDS, forms.moment_in(self._zone, is_end=True))
        texts: dict[str, forms.Reader] = dict.fromkeys((*_TEXTS, *_FIGURES), str)
        return texts | dict.fromkeys(_COUNTS, forms.number) | dates

    def _work(self, *, may_be_flat: bool) -> dict[str, Any]:
        steps = [_step_in(row) for row in self.rows]
        if may_be_flat and len(steps) < 2 and all(map(_fits_the_order_itself, steps)):
            return steps[0] if steps else {}
        return {"steps": [{"notes": None} | step for step in steps]}  # Left out, they would stay.

    def require_types_in(self, catalogue: Catalogue, order: Order | None = None) -> None:
        """A type that the order has already may stay. So may any, while nothing is on offer."""
        kept = {resource_key(step.resource_type) for step in order.work} if order else set()
        faults = []
        for number, row in enumerate(self.rows if catalogue.types else (), start=1):
            kind = row["resource_type"][:200]
            if kind and catalogue.lacks(kind) and resource_key(kind) not in kept:
                near = get_close_matches(resource_key(kind), catalogue.types, 1)
                message = Form.NOT_OFFERED(type=kind)
                if near:
                    message = Form.MISSPELT(type=kind, other=catalogue.types[near[0]])
                faults.append(Fault(field_of("resource_type", number), "no_offer", message))
        if faults:
            raise InvalidInputError.of(faults)


def _step_in(row: Values) -> dict[str, Any]:
    names = {own: name for name, own in _RENAMED.items()}
    step: dict[str, Any] = {names.get(own, own): text for own, text in row.items() if text}
    return step | ({"requires": _needs(row["needs"])} if row["needs"] else {})


def _fits_the_order_itself(step: dict[str, Any]) -> bool:
    return not step.keys().isdisjoint(_TIMES) and step.keys().isdisjoint(_RENAMED)


def _row_of(step: Step) -> dict[str, str]:
    return {
        "resource_type": step.resource_type,
        "minutes_per_piece": exact(step.minutes_per_piece),
        "hours": "" if step.minutes_per_piece else exact(step.hours),
        "setup_hours": exact(step.setup_hours),
        "wait_hours": exact(step.wait_hours or None),
        "needs": needs_text(step.requires),
        "step_notes": forms.tidy(step.notes or ""),
    }


def at_its_fields(error: MillpoolError) -> MillpoolError:
    """The same refusal, with each fault of a step under the name of its field in the form."""

    def moved(fault: Fault) -> Fault:
        if fault.code == "work_started":  # It is about all the work, whichever field it names.
            return replace(fault, path="")
        found = _STEP_PATH.fullmatch(fault.path)
        if not found:
            return fault
        return replace(fault, path=field_of(_RENAMED.get(found[2], found[2]), int(found[1]) + 1))

    faults = list(map(moved, error.faults))
    return error if faults == list(error.faults) else InvalidInputError.of(faults)
