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
    uses = {use.key: use for use in header.uses.values()}
    is_open = "price_per_hour" in uses and uses["price_per_hour"].is_assumed
    label = rows[0].headings.get("price_per_hour") if rows else None
    is_mixed = any(
        row.headings[field] == label for row in rows for field in row.with_units & {*RATES[1:]}
    )
    shown = {
        field
        for row in rows
        for field in row.with_units & {"minimum_charge", "min_lot_hours"}
        if row.headings[field] == row.headings.get("minimum")
    }
    for row in rows:
        fields = row.fields
        is_bare = is_open and "price_per_hour" not in row.with_units
        has_hours = any(map(fields.get, _CAPACITY))
        _settle_turnaround(row, has_hours or (fields.get("price_per_hour") and not is_bare), scope)
        is_service = bool(fields.get("turnaround_days"))
        if is_bare and fields.get("price_per_hour") and (is_service or is_mixed) and not has_hours:
            del fields["price_per_hour"]
            row.faults.append(row.fault("price_per_hour", "no_unit", BadCell.PRICE_OF_WHAT()))
        if "minimum" in fields:
            _settle_minimum(row, is_service, shown, scope)
        for field in _CAPACITY if is_service else ():
            if fields.get(field) == 0:  # A shared sheet may have 0 for what does not apply.
                fields["hours" if field == "free_hours" else field] = fields.pop(field) or None


def _settle_turnaround(row: SheetRow, is_a_machine: object, scope: Scope) -> None:
    """A machine's lead time follows from its queue, and does not make it a service."""
    label = row.headings.get("turnaround_days")
    if label is None:
        return
    if is_a_machine and not _TURNAROUND.match(plain(label)):
        row.faults = [fault for fault in row.faults if fault.column != label]
        if row.fields.get("turnaround_days"):
            scope.note(f"{label!r} is passed over for machines, which have hours or an hourly rate")
        row.fields["turnaround_days"] = None
    elif row.fields.get("turnaround_days") == 0 and is_a_machine:
        row.fields["turnaround_days"] = None


def _settle_minimum(row: SheetRow, is_service: bool, shown: set[str], scope: Scope) -> None:
    """`shown` has the fields that other cells of its column have proved to be."""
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
