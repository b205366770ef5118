"""Stand-ins for the values that released clients require, and that a record or a trip may lack.

No other module knows them. An answer has the truth beside them, in `true_values`, and a stand-in
that comes back in a request is taken out of it.
"""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import to_json

from millpool.domain.model.advice import Advice
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order, Step, stated_hours
from millpool.domain.model.plan import Plan
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Supplier
from millpool.domain.model.schedule import Trip
from millpool.messages.pages import Page

Document = dict[str, Any]

TRUTH = "true_values"

# A released client drops `true_values`, so what can be sent back ends in a mark to be known by.
_MARK = Decimal("0.000007")
_TRUCK = {"truck_capacity": 0.000007, "freight_per_km": "0.000007", "speed_kmh": 1.000007}
_OFFER = {"hours": 999_999.000007, "price_per_hour": "0.000007"}
_ONE_HOUR = {"hours": 1.000007}
_WHERE_NULL: dict[type[BaseModel], Document] = {
    Offer: _OFFER,
    Quote: _ONE_HOUR,
    Advice: {"price_per_hour": "0.00"},
    Trip: {"truck": 1, "km": 0},
}
_ANY_ORDER = {"id": "-", "customer": "-", "due": "2000-01-01T00:00:00Z"}
_ANY_TYPE = {"resource_type": "-"}


def in_answer(result: BaseModel) -> str:
    return to_json(_put_in(result, result.model_dump(mode="json"))).decode()


def _put_in(model: BaseModel, document: Document) -> Document:
    _replace(document, _stand_ins_of(model))
    for name in ("items", "deliveries", "transfers") if isinstance(model, Page | Plan) else ():
        for part, own in zip(getattr(model, name, ()), document.get(name, ()), strict=True):
            _put_in(part, own)
    if isinstance(model, Order):
        for step, own in zip(model.steps or (), document["steps"] or (), strict=True):
            _replace(own, _stand_ins_of_step(step, model))
    if isinstance(model, Plan) and model.format_version != 1:
        document[TRUTH] = {"format_version": document.pop("format_version")}
    return document


def _replace(document: Document, stand_ins: Document) -> None:
    if stand_ins:
        document[TRUTH] = {name: document.get(name) for name in stand_ins}
        document.update(stand_ins)


def _stand_ins_of(model: BaseModel) -> Document:
    if isinstance(model, Supplier) and not model.trucks:
        return {"trucks": 1} | _TRUCK
    if isinstance(model, Order) and model.spares and any(s.minutes_per_piece for s in model.work):
        return {"hours": _hours_without_spares(model)}
    values = next((own for kind, own in _WHERE_NULL.items() if isinstance(model, kind)), {})
    return {name: value for name, value in values.items() if getattr(model, name) is None}


def _stand_ins_of_step(step: Step, order: Order) -> Document:
    if not step.is_timed:
        return _ONE_HOUR
    return {"hours": None} if order.spares and step.minutes_per_piece and step.hours else {}


def _hours_without_spares(order: Order) -> float:
    """Release 0.2.0 refuses `hours` that are 0.01 off the minutes for the `quantity` alone."""
    exact = sum((step.exact_hours(order.quantity) for step in order.work), Fraction())
    return float(round(stated_hours(exact), 2) + _MARK)


def out_of_request(body: Any) -> Any:
    """A record, some changes to one, or the lists of an import. It is changed in place."""
    if not isinstance(body, dict):
        return body
    for name in ("suppliers", "offers", "orders", "quotes", "steps"):
        for part in body[name] if isinstance(body.get(name), list) else ():
            out_of_request(part)
    body.pop(TRUTH, None)
    if _holds(body, "truck_capacity", _TRUCK) and body.get("trucks") == 1:
        body["trucks"] = 0
    for stand_ins in (_TRUCK, _OFFER):
        for name in [name for name in stand_ins if _holds(body, name, stand_ins)]:
            del body[name]
    if _holds(body, "hours", _ONE_HOUR) or _repeats_its_minutes(body):
        del body["hours"]
    return body


def _holds(body: Document, name: str, stand_ins: Document) -> bool:
    """A program may send a number as text, or money as a number."""
    value = body.get(name)
    try:
        return isinstance(value, str | float) and float(value) == float(stand_ins[name])
    except ValueError:
        return False


def _repeats_its_minutes(body: Document) -> bool:
    """Whether an order's `hours` say what its minutes do without spares, as a stand-in does.

    Release 0.2.0 works them out again, and knows of no spares.
    """
    has_minutes = body.get("steps") or body.get("minutes_per_piece")
    if not (has_minutes and body.get("quantity") and body.get("hours")):
        return False
    work = {name: body.get(name) for name in ("quantity", "steps", "minutes_per_piece", "hours")}
    try:
        order = Order.model_validate(_ANY_ORDER | work | ({} if work["steps"] else _ANY_TYPE))
    except ValidationError:
        return False
    return "spares" not in body or _holds(body, "hours", {"hours": _hours_without_spares(order)})
