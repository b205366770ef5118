"""Sheets to fill in. Their example rows make a small market that can be allocated as it is."""

from typing import Any, Literal

from millpool.sheets.columns import LISTS
from millpool.sheets.options import ListName
from millpool.sheets.writing import Format, Table, as_csv, as_workbook

TemplateName = Literal["workbook", ListName]

_TRUCK = {"truck_capacity": 10, "freight_per_km": 5, "speed_kmh": 70, "holding_per_hour": 2}
_TURNING, _DUE = {"resource_type": "turning"}, {"due": "2037-02-20"}
_EXAMPLES: dict[str, list[dict[str, Any]]] = {
    "suppliers": [
        {"id": "riverside", "name": "Riverside Works", "time_zone": "Europe/Berlin"} | _TRUCK,
        {"id": "hillside", "name": "Hillside Machining", "trucks": 2} | _TRUCK,
    ],
    "customers": [{"id": "northgate", "name": "Northgate Pumps"}],
    "distances": [
        {"supplier": "riverside", "customer": "northgate", "km": 183},
        {"supplier": "hillside", "customer": "northgate", "km": 95},
    ],
    "offers": [
        {"reference": "LATHE-1", "supplier": "riverside", "hours": 60, "price_per_hour": 150}
        | {"shifts": "Mon-Fri 06:00-22:00; Sat 08:00-12:00", "closed": "2037-01-01; 2037-05-01"}
        | _TURNING,
        {"reference": "LATHE-2", "supplier": "hillside", "hours": 80, "price_per_hour": 180}
        | {"setup_hours": 0.5}
        | _TURNING,
        {"reference": "MILL-1", "supplier": "hillside", "hours": 40, "price_per_hour": 120}
        | {"resource_type": "milling"},
    ],
    "orders": [
        {"reference": "PO-1001", "customer": "northgate", "hours": 70, "volume": 12, "priority": 1}
        | _TURNING
        | _DUE,
        {"reference": "PO-1002", "customer": "northgate", "hours": 30, "volume": 6}
        | _TURNING
        | _DUE,
        {"reference": "PO-1003", "customer": "northgate", "part": "Pump shaft", "quantity": 40}
        | {"volume": 2, "weight_kg": 120, "step": 1, "minutes_per_piece": 12}
        | _TURNING
        | _DUE,
        {"reference": "PO-1003", "step": 2, "resource_type": "milling", "minutes_per_piece": 6}
        | {"step_notes": "Keyway 8 mm"},
    ],
}
# Most markets need no such rows, so the workbook has none that would have to be deleted.
_ONLY_ALONE: dict[str, list[dict[str, Any]]] = {
    "supplier_distances": [{"supplier": "riverside", "to": "hillside", "km": 40}],
    "offers": [
        {"reference": "ZINC", "supplier": "hillside", "resource_type": "zinc plating"}
        | {"price_per_kg": 2.1, "minimum_charge": 150, "turnaround_days": 3}
        | {"shifts": "Mon-Fri 08:00-17:00"},
    ],
    "quotes": [{"order": "PO-1003", "step": 2, "offer": "MILL-1", "hours": 3.5, "price": 400}],
    "carriers": [
        {"id": "parcels", "name": "Overnight Parcels", "transit_days": 1, "pickup": "16:00"}
        | {"base_charge": 10, "price_per_kg": 0.6, "most_kg": 30},
        {"id": "van", "name": "Hired van", "speed_kmh": 60}
        | {"price_per_km": 1.2, "minimum_charge": 45},
    ],
}


def _table(kind: str, role: str, *, is_alone: bool) -> Table:
    """Records go by their reference, and a party's own key says whose they are."""
    left_out = ("id", "windows", role) if kind in ("offers", "orders") else ()
    columns = [column for column in LISTS[kind] if column.field not in left_out]
    examples = _EXAMPLES.get(kind, []) + (_ONLY_ALONE.get(kind, []) if is_alone else [])
    rows = [[example.get(column.field) for column in columns] for example in examples]
    return Table([c.field for c in columns], rows, [c.field for c in columns if c.form == "text"])


def template(name: TemplateName, format: Format, role: str = "operator") -> bytes:
    if format == "csv":
        return as_csv(_table(name, role, is_alone=True))
    return as_workbook(
        {
            kind: _table(kind, role, is_alone=name == kind)
            for kind in LISTS
            if name in ("workbook", kind)
        }
    )
