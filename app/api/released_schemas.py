"""Answers keep the types that they were released with, and say where a value may stand in."""

import json
from collections.abc import Collection

from app.api.stand_ins import TRUTH, Document
from millpool.domain.model.records import TRUCK_TERMS

_OFFER, _TRIP = ("hours", "price_per_hour"), ("truck", "km")
_NO_TRUCKS = "A shop with no trucks has a stand-in."
_BY_CARRIER = "A carrier's trip that has none has a stand-in."
# By schema: the fields that were always there and never null, and what is said of a stand-in.
_RELEASED: dict[str, dict[str, str]] = {
    "StoredSupplier": dict.fromkeys(TRUCK_TERMS, _NO_TRUCKS) | {"holding_per_hour": ""},
    "StoredOffer": dict.fromkeys(_OFFER, "An offer that has none has a stand-in."),
    "StoredOrder": {"volume": "", "hours": "With `spares` and minutes, a stand-in omits those."},
    "StoredQuote": {"hours": "A quote that has none has a stand-in."},
    "MachineAdvice": {"price_per_hour": "An offer that has none has a stand-in."},
} | dict.fromkeys(
    ("Delivery", "Transfer", "BookedDelivery", "BookedTransfer"), dict.fromkeys(_TRIP, _BY_CARRIER)
)
_ALSO_DESCRIBED = {
    "StoredSupplier": {"trucks": "For 0, the stand-in is 1."},
    "Step-Output": {"hours": "In a stored order, a step with no time has a stand-in."},
    "Plan": {"format_version": "A 2 is only in `true_values`."},
}
# A problem has no stand-ins. In format 1 it has all that these schemas had.
_IN_FORMAT_1: dict[str, Collection[str]] = {
    "Problem": (),
    "BookedWork": (),
    "Supplier": _RELEASED["StoredSupplier"],
    "Offer": _OFFER,
    "Order": ("volume",),
    "Quote-Output": ("hours",),
    "HeldTrip": (*_TRIP, "truck_back"),
}
_TRUTH_FIELD = {
    "type": "object",
    "description": "Only beside stand-ins: the true value of each field that holds one.",
    "examples": [{"hours": None}],
}


def describe(openapi: Document) -> None:
    schemas = openapi["components"]["schemas"]
    for name, fields in _RELEASED.items():
        _require(schemas[name], fields)
    for name, notes in (*_RELEASED.items(), *_ALSO_DESCRIBED.items()):
        properties = schemas[name]["properties"]
        for field, note in notes.items():
            properties[field]["description"] = f"{properties[field]['description']} {note}".strip()
        properties[TRUTH] = _TRUTH_FIELD
    _describe_both_formats(openapi)


def _describe_both_formats(openapi: Document) -> None:
    schemas = openapi["components"]["schemas"]
    for name, required in _IN_FORMAT_1.items():
        text = json.dumps(schemas[name])
        for other in _IN_FORMAT_1:
            text = text.replace(f'/schemas/{other}"', f'/schemas/{other}-Format1"')
        schemas[f"{name}-Format1"] = _require(json.loads(text), required)
    answer = openapi["paths"]["/v1/allocations/{id}/problem"]["get"]["responses"]["200"]
    content = answer["content"]["application/json"]
    formats = [content["schema"], {"$ref": f"{content['schema']['$ref']}-Format1"}]
    content["schema"] = {"anyOf": formats}


def _require(schema: Document, fields: Collection[str]) -> Document:
    for name in fields:
        field = schema["properties"][name]
        field.pop("default", None)
        field.update(next((f for f in field.pop("anyOf", ()) if f.get("type") != "null"), {}))
    schema["required"] = list(dict.fromkeys([*schema.get("required", ()), *fields]))
    return schema
