"""The requests that the API docs offer. Sent from top to bottom, every one succeeds."""

from typing import Any

from fastapi import Body

_TRUCK = {
    "truck_capacity": 10,
    "freight_per_km": "5.00",
    "speed_kmh": 90,
    "holding_per_hour": "5.00",
}
_PARCELS = {"transit_days": 1, "base_charge": "10.00", "price_per_kg": "0.60", "most_kg": 30}
_DUE = "2037-02-20T16:00:00Z"
_WORK = {"customer": "northgate", "resource_type": "turning", "hours": 40, "volume": 6, "due": _DUE}

NEW: dict[str, dict[str, Any]] = {
    "supplier": {"id": "riverside", "name": "Riverside Works", "time_zone": "Asia/Shanghai"}
    | _TRUCK,
    "customer": {"id": "northgate", "name": "Northgate Pumps"},
    "carrier": {"id": "overnight", "name": "Overnight Parcels"} | _PARCELS,
    "offer": {
        "id": "lathe-1",
        "supplier": "riverside",
        "resource_type": "turning",
        "hours": 120,
        "price_per_hour": "180.00",
        "shifts": {
            "weekly": [
                {"days": ["mon", "tue", "wed", "thu", "fri"], "start": "08:00", "end": "18:00"}
            ]
        },
    },
    "order": {"id": "shafts", "reference": "PO-1001"} | _WORK,
}
CHANGES: dict[str, dict[str, Any]] = {
    "supplier": {"trucks": 2},
    "customer": {"time_zone": "Asia/Shanghai"},
    "carrier": {"pickup": "15:30"},
    "offer": {"price_per_hour": "175.00"},
    "order": {"priority": 1},
}
CALENDAR = NEW["offer"]["shifts"] | {"closed": ["2037-05-01"]}
DISTANCE = {"supplier": "riverside", "customer": "northgate", "km": 183}
ESTIMATE = _WORK

_MILLING = {
    "supplier": "hillside",
    "resource_type": "milling",
    "hours": 80,
    "price_per_hour": "150.00",
}
_HOUSINGS = _WORK | {"customer": "southport", "resource_type": "milling", "hours": 20, "volume": 4}
_GEARS = {
    "id": "gears",
    "customer": "northgate",
    "part": "Spur gear",
    "quantity": 60,
    "volume": 2,
    "due": _DUE,
    "invite_quotes": True,
    "steps": [
        {"resource_type": "milling", "minutes_per_piece": 8},
        {"resource_type": "turning", "minutes_per_piece": 3},
    ],
}
MAPPING = {
    "sheets": [
        {
            "sheet": "Open orders",
            "kind": "orders",
            "columns": {"Takt": {"field": "minutes_per_piece", "unit": "s"}},
            "values": {"volume": "1"},
        }
    ]
}
IMPORT = {
    "suppliers": [{"id": "hillside"} | _TRUCK, {"id": "spare-supplier"} | _TRUCK],
    "customers": [{"id": "southport"}, {"id": "spare-customer"}],
    "carriers": [{"id": "spare-carrier"} | _PARCELS],
    "distances": [{"supplier": "hillside", "customer": "southport", "km": 95}],
    "offers": [{"id": "mill-1"} | _MILLING, {"id": "spare-offer"} | _MILLING],
    "orders": [{"id": name} | _HOUSINGS for name in ("housings", "covers", "spare-order")]
    + [_GEARS],
}
SUPPLIER_DISTANCE = {"supplier": "riverside", "to": "hillside", "km": 40}
QUOTE: dict[str, Any] = {
    "id": "gears-milling",
    "order": "gears",
    "offer": "mill-1",
    "hours": 7,
    "price": "900.00",
}
ALLOCATION = {"id": "round-1", "time_limit_seconds": 5}
LONG_ALLOCATION = {
    "id": "round-2",
    "algorithm": "iga",
    "time_limit_seconds": 120,
    "genetic": {"generations": 1_000_000},
}
TIMETABLE = {"days": ["mon", "tue", "wed", "thu", "fri"], "times": ["06:00", "14:00"]}
OUTAGE = {"id": "spindle", "start": "2037-01-05T10:00:00Z", "end": "2037-01-05T14:00:00Z"}
WEBHOOK = {"id": "erp", "url": "https://erp.example.com/millpool"}
KEY = {"id": "riverside-key", "role": "supplier", "supplier": "riverside"}
CUSTOMER_KEY = {"id": "northgate-key", "role": "customer", "customer": "northgate"}


def body(example: dict[str, Any], **others: dict[str, Any]) -> Any:
    named = {"example": example} | others
    return Body(openapi_examples={name: {"value": value} for name, value in named.items()})
