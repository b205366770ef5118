"""Gathers the columns of a row that together make one field."""

from datetime import UTC, datetime, timedelta
from typing import Any

from millpool.domain.model.records import TRUCK_TERMS
from millpool.domain.model.values import MOST_DAYS
from millpool.sheets.cells.shifts import AROUND_THE_CLOCK
from millpool.sheets.parties import Directory
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.wording import BadCell, BadRow

_ALWAYS = {"start": datetime(1970, 1, 1, tzinfo=UTC), "end": datetime(9999, 1, 1, tzinfo=UTC)}


def name_parties(fields: dict[str, Any], parties: Directory) -> None:
    for role in ("supplier", "customer"):
        if fields.get(role):
            fields[role] = parties.id_of(role, fields[role])
    if fields.get("to"):
        fields["to"] = parties.id_of("supplier", fields["to"])
    for field in ("excluded_suppliers", "suppliers"):
        if names := fields.get(field):
            fields[field] = [parties.id_of("supplier", name) for name in names]


def nest(row: SheetRow) -> None:
    fields = row.fields
    if "lat" in fields or "lon" in fields:
        place = {name: fields.pop(name, None) for name in ("lat", "lon")}
        fields["location"] = {k: float(v) for k, v in place.items() if v is not None} or None
    if "available_from" in fields or "available_until" in fields:
        ends = fields.pop("available_from", None), fields.pop("available_until", None)
        stated = {name: end for name, end in zip(_ALWAYS, ends, strict=True) if end is not None}
        if stated and fields.get("windows"):
            message = BadRow.TWO_CALENDARS()
            row.faults.append(row.fault("windows", "two_calendars", message))
        fields["windows"] = [_ALWAYS | stated] if stated else fields.get("windows")
    if fields.get("free_hours") is not None:
        fields.pop("hours", None)  # Beside what is free, they can only be the machine's in all.
    elif "free_hours" in row.headings:
        fields.pop("free_hours", None)
        row.headings = {"hours": row.headings["free_hours"]} | row.headings
    nest_week(row, "dock", "dock_closed")


def nest_week(row: SheetRow, name: str, closed_name: str) -> None:
    fields = row.fields
    closed, weekly = fields.pop(closed_name, None), fields.get(name)
    if closed and name not in row.headings:
        message = BadRow.CLOSED_WITHOUT_WEEK(field=name)
        row.faults.append(row.fault(closed_name, "missing_column", message))
    elif weekly or closed:
        fields[name] = {"weekly": weekly or AROUND_THE_CLOCK}
        fields[name] |= {"closed": closed or []} if closed_name in row.headings else {}


def nest_order(row: SheetRow) -> None:
    """Once its steps are joined. The description is the part, or else stands in the notes."""
    fields = row.fields
    if (description := fields.pop("description", None)) and not fields.get("part"):
        fields["part"] = description
    elif description:
        fields["notes"] = "\n".join(filter(None, (description, fields.get("notes"))))
    _weigh(row)
    days, due = fields.pop("late_days", None), fields.get("due")
    if days is not None and not 0 <= days <= MOST_DAYS:
        message = BadCell.DAYS_OUT_OF_RANGE(most=MOST_DAYS)
        row.faults.append(row.fault("late_days", "less_than_equal", message))
    elif days is not None and due and due.year < 9_980 and not fields.get("latest"):
        fields["latest"] = due + timedelta(days=float(days))


def _weigh(order: SheetRow) -> None:
    """A stated total comes first, since it may count the packing. Systems write 0 for none."""
    fields = order.fields
    if fields.keys().isdisjoint(("weight_kg", "piece_weight_kg")):
        return
    each, total = fields.pop("piece_weight_kg", None), fields.get("weight_kg") or None
    if each and not total and (quantity := fields.get("quantity")):
        total = each * (quantity + (fields.get("spares") or 0))
    elif each and not total:
        message = BadCell.PIECE_WEIGHT_ALONE()
        order.faults.append(order.fault("piece_weight_kg", "needs_quantity", message))
    fields["weight_kg"] = total


def settle_trucks(shop: SheetRow) -> None:
    """A shop that says nothing of trucks has none."""
    fields = shop.fields
    if fields.get("trucks") or any(map(fields.get, TRUCK_TERMS)):
        return
    fields |= {term: None for term in TRUCK_TERMS if term in fields}
    if "trucks" in fields or "truck_capacity" in fields:
        fields["trucks"] = 0
    else:
        shop.assumed = {"trucks": 0}
