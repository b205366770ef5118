"""Joins the rows of an order that has one for each step."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any
from unicodedata import normalize

from millpool.domain.model.orders import Step
from millpool.sheets.columns import STEP_FIELDS
from millpool.sheets.rows.sheet_rows import SheetRow, with_defaults
from millpool.sheets.wording import BadRow


def joined_orders(rows: Sequence[SheetRow]) -> list[SheetRow]:
    """Rows with a step number and the same reference or id are one order."""
    orders: list[list[SheetRow]] = []
    latest: dict[object, list[SheetRow]] = {}
    for row in rows:
        name = row.fields.get("id") or row.fields.get("reference")
        customer = row.fields.get("customer")
        if row.step_rows or row.fields.get("step") is None:
            orders.append([row])
            continue
        if name is None:
            message = BadRow.STEP_WITHOUT_ORDER()
            row.faults.append(row.fault("reference", "missing", message))
        # Two customers may use one reference. A row that names none goes with the one above it.
        own = latest.get((name, customer) if customer else name) if name else None
        if own is None and customer and (name, None) in latest:
            own = latest.pop((name, None))
        if own is None:
            orders.append(own := [])
        own.append(row)
        latest[name] = latest[name, customer or own[0].fields.get("customer")] = own
    return list(map(_order_of, orders))


def _order_of(rows: list[SheetRow]) -> SheetRow:
    first = rows[0]
    if first.step_rows:
        return first
    if first.fields.get("step") is None and not _needs_a_step(first):
        return _with_one_step(first)
    order = SheetRow(first.sheet, first.number, first.headings, lacking=first.lacking)
    take_steps(order, rows)
    for row in order.step_rows:
        for name in (name for name in row.fields if name not in (*STEP_FIELDS, "step")):
            _agree(order, row, name, row.fields[name])
    return order


def _needs_a_step(row: SheetRow) -> bool:
    """An order's own fields cannot hold a step's notes, nor say that its time is blank."""
    times = [row.fields[name] for name in ("hours", "minutes_per_piece") if name in row.fields]
    return bool(row.fields.get("step_notes") or (times and all(time is None for time in times)))


def take_steps(order: SheetRow, rows: Sequence[SheetRow]) -> None:
    """In the order of their numbers, or else as they stand."""
    is_numbered = all(row.fields.get("step") is not None for row in rows)
    order.step_rows = sorted(rows, key=lambda row: row.fields["step"] if is_numbered else 0)
    order.fields["steps"] = list(map(_step_in, order.step_rows))
    order.lacking = order.lacking or rows[0].lacking
    order.faults += [fault for row in rows for fault in row.faults]
    for before, row in pairwise(order.step_rows if is_numbered else ()):
        if row.fields["step"] == before.fields["step"]:
            message = BadRow.DUPLICATE_STEP(row=before.number)
            order.faults.append(row.fault("step", "duplicate", message))


def _step_in(row: SheetRow) -> dict[str, Any]:
    """A blank cell states the default, and a missing column states nothing."""
    own = {field: row.fields[name] for name, field in STEP_FIELDS.items() if name in row.fields}
    return with_defaults(Step, own)


def _agree(order: SheetRow, row: SheetRow, name: str, value: Any) -> None:
    if order.fields.get(name) is None:
        order.fields[name] = value
    elif name in ("notes", "description") and value is not None:
        if _composed(value) not in _composed(order.fields[name]):
            order.fields[name] += ("\n" if name == "notes" else "; ") + value
    elif value is not None and _composed(value) != _composed(order.fields[name]):
        message = BadRow.STEPS_DISAGREE()
        order.faults.append(row.fault(name, "contradiction", message))


def _composed(value: Any) -> Any:
    return normalize("NFC", value) if isinstance(value, str) else value


def _with_one_step(row: SheetRow) -> SheetRow:
    if "step" in row.headings or "step_notes" in row.headings:
        row.fields.pop("step", None)
        row.fields.pop("step_notes", None)
        row.fields["steps"] = None
    if more := row.fields.pop("step_requires", None):
        row.fields["requires"] = [*(row.fields.get("requires") or ()), *more]
    return row
