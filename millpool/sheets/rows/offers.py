"""Machines and services may share a sheet, so a row shows what its bare figures mean."""

import re
from collections.abc import Sequence

from millpool.sheets.columns import RATES
from millpool.sheets.headers.assigning import Header
from millpool.sheets.headers.headings import plain
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadCell

_CAPACITY = ("hours", "free_hours", "hours_per_week")
_TURNAROUND = re.compile("turn|tat")
# These are hours on a machine's row, up to a figure that could as well be a charge.
_LOT_SIZES, _LONGEST_LOT = ("minlot", "minimumlot"), 24


def settle_offers(rows: Sequence[SheetRow], header: Header, scope: Scope) -> None:
    # `Price` and `Rate` are by the hour only for want of another word.
    is_general = any(u.key == "price_per_hour" and u.is_assumed for u in header.uses.values())
    has_other_rates = bool(_shown_under("price_per_hour", rows) & {*RATES[1:]})
    minimums = _shown_under("minimum", rows)
    for row in rows:
        fields = row.fields
        has_hours = any(map(fields.get, _CAPACITY))
        is_hourly = bool(fields.get("price_per_hour"))
        is_bare = is_hourly and is_general and "price_per_hour" not in row.with_units
        if has_hours or (is_hourly and not is_bare):
            _pass_over_its_lead_time(row, scope)
        is_service = bool(fields.get("turnaround_days"))
        if is_bare and not has_hours and (is_service or has_other_rates):
            del fields["price_per_hour"]
            row.faults.append(row.fault("price_per_hour", "no_unit", BadCell.PRICE_OF_WHAT()))
        if "minimum" in fields:
            _settle_minimum(row, is_service, minimums, scope)
        if is_service:  # A shared sheet may have 0 for what does not apply.
            fields |= {name: None for name in _CAPACITY if fields.get(name) == 0}


def _shown_under(column: str, rows: Sequence[SheetRow]) -> set[str]:
    """The fields that some cell of a column has proved to be, by its unit."""
    return {
        field
        for row in rows
        for field in row.with_units
        if row.headings[field] == row.headings.get(column)
    }


def _pass_over_its_lead_time(machine: SheetRow, scope: Scope) -> None:
    """That follows from its queue. Only a turnaround says that it was meant to be a service."""
    label, days = machine.headings.get("turnaround_days"), machine.fields.get("turnaround_days")
    if label is None or (days != 0 and _TURNAROUND.match(plain(label))):
        return
    machine.faults = [fault for fault in machine.faults if fault.column != label]
    machine.fields["turnaround_days"] = None
    if days:
        scope.note(f"{label!r} is passed over for machines, which have hours or an hourly rate")


def _settle_minimum(row: SheetRow, is_service: bool, shown: set[str], scope: Scope) -> None:
    figure, label = row.fields.pop("minimum"), row.headings["minimum"]
    is_a_size = plain(label) in _LOT_SIZES
    if is_service:
        field = "minimum_charge"
    elif len(shown) == 1:
        (field,) = shown
    else:
        is_hours = is_a_size and not shown and (figure or 0) <= _LONGEST_LOT
        field = "min_lot_hours" if is_hours else ""
    if figure and field:
        row.move("minimum", field, figure)
        scope.note(f"a bare figure under {label!r} is read as {field}")
    elif figure:
        row.faults.append(row.fault("minimum", "no_unit", BadCell.MONEY_OR_HOURS()))
    elif field:
        row.fields.setdefault(field, None)
