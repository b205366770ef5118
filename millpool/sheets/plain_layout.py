"""An export's tables for people: names in the place of ids, and headings in words."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from millpool.domain.model.labels import MADE_ID, Labels, short_id
from millpool.domain.translatable import N_
from millpool.sheets.writing import MONEY, Table

_SHEETS = {
    "summary": N_("Summary"),
    "lots": N_("Lots"),
    "deliveries": N_("Deliveries"),
    "transfers": N_("Transfers"),
    "orders": N_("Orders"),
    "suppliers": N_("Suppliers"),
    "carriers": N_("Carriers"),
    "unplaced": N_("Unplaced orders"),
}
# The columns that are shown, in this order.
_HEADINGS = {
    "order": N_("Order"),
    "part": N_("Part"),
    "pieces": N_("Pieces"),
    "spares": N_("Order's spares"),
    "step": N_("Step"),
    "resource_type": N_("Process"),
    "supplier": N_("Shop"),
    "offer": N_("Machine"),
    "to": N_("To shop"),
    "customer": N_("Customer"),
    "truck": N_("Truck"),
    "carrier": N_("Carrier"),
    "tracking": N_("Tracking number"),
    "trips": N_("Trips"),
    "split": N_("Split"),
    "status": N_("Status"),
    "reason": N_("Reason"),
    "detail": N_("Detail"),
    "start": N_("Starts"),
    "finish": N_("Finishes"),
    "leave_by": N_("Leaves"),
    "arrival": N_("Arrives"),
    "departure": N_("Could leave from"),
    "expected_start": N_("Expected start"),
    "expected_finish": N_("Expected finish"),
    "expected_departure": N_("Expected departure"),
    "expected_arrival": N_("Expected arrival"),
    "due": N_("Due"),
    "days_late": N_("Days late"),
    "from_supplier": N_("From shop"),
    "to_supplier": N_("To shop"),
    "to_address": N_("That shop's address"),
    "address": N_("Delivery address"),
    "share": N_("Share"),
    "work_hours": N_("Hours of work"),
    "machine_hours": N_("Machine hours"),
    "turnaround_days": N_("Turnaround (working days)"),
    "wait_hours": N_("Hours of waiting"),
    "volume": N_("Volume"),
    "load": N_("Load"),
    "weight_kg": N_("Weight (kg)"),
    "km": N_("Kilometres"),
    "production_cost": N_("Production"),
    "transport_cost": N_("Transport"),
    "holding_cost": N_("Holding"),
    "production": N_("Production"),
    "transport": N_("Transport"),
    "holding": N_("Holding"),
    "cost": N_("Freight"),
    "total": N_("Total"),
    "lower_bound": N_("Lower bound"),
    "gap": N_("Proven gap"),
    "hours_placed": N_("Hours placed"),
    "revenue": N_("Revenue"),
    "booked_hours": N_("Booked hours"),
    "offered_hours": N_("Offered hours"),
    "utilisation": N_("Utilisation"),
    "requires": N_("Certificates"),
    "notes": N_("Notes"),
    "step_notes": N_("Step notes"),
    "id": N_("Id"),
    "batch": N_("Batch"),
    "lots": N_("On board"),
    "transfer": N_("Transfer"),
    "delivery": N_("Delivery"),
}
_KINDS = {name: name for name in ("order", "offer", "supplier", "customer", "carrier")}
_KINDS |= dict.fromkeys(("to", "from_supplier", "to_supplier"), "supplier")
_WORDS = ("status", "reason", "detail")
_IDS = ("id", "transfer", "delivery")

Translate = Callable[[str], str]


def in_plain_words(
    tables: Mapping[str, Table], labels: Labels, say: Translate = str
) -> dict[str, Table]:
    """Under the tables' own names. `sheet_name` gives what people call each."""
    lots = tables["lots"]
    lot, order = (lots.headings.index(name) for name in ("id", "order"))
    cargo = {row[lot]: labels.order(row[order]) for row in lots.rows}
    return {name: _plain(table, labels, cargo, say) for name, table in tables.items()}


def sheet_name(table: str, say: Translate = str) -> str:
    return say(_SHEETS[table])


def _as_it_happens(row: dict[str, Any]) -> dict[str, Any]:
    """No truck leaves to wait at a closed gate, and a service takes days and no hours."""
    if "leave_by" in row and row["leave_by"] is None:
        row["leave_by"], row["departure"] = row["departure"], None
    if row.get("turnaround_days"):
        row["work_hours"] = row["machine_hours"] = None
    return row


def _plain(table: Table, labels: Labels, cargo: Mapping[str, str], say: Translate) -> Table:
    rows = [_as_it_happens(dict(zip(table.headings, row, strict=True))) for row in table.rows]
    columns = [name for name in _HEADINGS if name in table.headings]
    # A customer is not told what a shop calls its machines.
    if "offer" in columns and not labels.names.get("offer", True):
        columns.remove("offer")
    headings = {name: say(_HEADINGS[name]) for name in columns}

    def cell(name: str, value: Any) -> Any:
        if value is not None and name in _KINDS:
            return labels.name(_KINDS[name], value)
        if name in _WORDS:
            return say(value if name == "detail" else value.replace("_", " "))
        if name == "lots":
            return ", ".join(dict.fromkeys(cargo.get(lot, lot) for lot in value.split(", ")))
        if value is not None and name in _IDS:
            return MADE_ID.sub(lambda found: short_id(found[0]), value)
        is_figure = isinstance(value, Decimal) and table.formats.get(name) != MONEY
        return round(value, 6).normalize() if is_figure else value

    return Table(
        list(headings.values()),
        [[cell(name, row[name]) for name in columns] for row in rows],
        formats={headings[name]: form for name, form in table.formats.items() if name in headings},
    )
