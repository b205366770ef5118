"""Turns a sheet's rows into the fields of records, and remembers where each came from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from typing import Any

from openpyxl.utils import get_column_letter

from millpool.domain.errors import MOST_FAULTS, Fault, too_long
from millpool.domain.problem import MOST_RECORDS
from millpool.domain.values import Value
from millpool.sheets import numbers
from millpool.sheets.cells import NUMERIC, read_column
from millpool.sheets.columns import OWNERS
from millpool.sheets.grids import Cell, Grid, Unreadable, refusal, text_of
from millpool.sheets.headers import Header, fault_at, plain
from millpool.sheets.options import SheetOptions
from millpool.sheets.parties import Directory

_ALWAYS = {"start": datetime(1970, 1, 1, tzinfo=UTC), "end": datetime(9999, 1, 1, tzinfo=UTC)}
_ROWS_PER_ORDER = 4
_TOTALS = ("total", "totals", "grandtotal", "sum", "合计", "总计")
_COLUMNS_OF_FIELDS = {
    "location": ("lat", "lon"),
    "windows": ("available_until", "available_from"),
    "shifts": ("closed",),
    "dock": ("dock_closed",),
    "steps": ("step",),
}


@dataclass
class SheetRow:
    sheet: str
    number: int
    headings: dict[str, str]  # By field.
    fields: dict[str, Any] = field(default_factory=dict)  # None stands for a blank cell.
    faults: list[Fault] = field(default_factory=list)
    step_rows: list[int] = field(default_factory=list)  # Of an order that takes several.

    def fault(self, path: str, code: str, message: str) -> Fault:
        """Say a record's fault in terms of the sheet. `path` is like `location.lat`."""
        parts = path.replace("[", ".").split(".")
        candidates = (*reversed(parts), *_COLUMNS_OF_FIELDS.get(parts[0], ()))
        number = self.number
        if parts[0] == "steps" and parts[1:] and self.step_rows:
            number = self.step_rows[int(parts[1].removesuffix("]"))]
            candidates = tuple("step_requires" if n == "requires" else n for n in candidates)
        column = next((self.headings[name] for name in candidates if name in self.headings), None)
        return fault_at(self.sheet, number, column or parts[0] or None, code, message)


def with_defaults(model: type[Value], fields: dict[str, Any]) -> dict[str, Any]:
    """A blank cell means the default, so that sending a sheet again can clear a field."""
    stated = {}
    for name, value in fields.items():
        about = model.model_fields[name]
        if value is not None:
            stated[name] = value
        elif not (about.is_required() or about.default_factory):
            stated[name] = about.default
    return stated


def read_rows(
    grid: Grid, header: Header, options: SheetOptions, parties: Directory
) -> list[SheetRow]:
    # Sheets that are made for printing repeat their header on each page.
    heading_cells = grid.rows[header.position][1]
    body = [row for row in grid.rows[header.position + 1 :] if row[1] != heading_cells]
    body = body[:-1] if _ends_in_total(grid, header) else body
    has_steps = header.kind == "orders" and any(c.field == "step" for c in header.columns.values())
    if len(body) > (limit := MOST_RECORDS[header.kind] * (_ROWS_PER_ORDER if has_steps else 1)):
        raise refusal(grid.name, "too_long", too_long(limit))
    headings = {column.field: header.headings[index] for index, column in header.columns.items()}
    cells: dict[Any, list[Cell]] = {
        column: [row[index] if index < len(row) else None for _, row in body]
        for index, column in header.columns.items()
    }
    zones: list[tzinfo] = [UTC] * len(body)
    if role := OWNERS.get(header.kind):
        owners = next((own for c, own in cells.items() if c.field == role), [None] * len(body))
        if has_steps:
            owners = _filled_within_orders(owners, cells)
        zones = [parties.zone_of(role, text_of(owner) or None) for owner in owners]
    shown = [numbers.marks_shown(own, c.form) for c, own in cells.items() if c.form in NUMERIC]
    trusts_point = grid.delimiter == "," and not any("comma" in marks for marks in shown)
    columns = {c: read_column(c, own, zones, options, trusts_point) for c, own in cells.items()}
    rows, faults = [], 0
    for position, (number, row_cells) in enumerate(body):
        row = SheetRow(grid.name, number, headings)
        for column, values in columns.items():
            if isinstance(value := values[position], Unreadable):
                row.faults.append(row.fault(column.field, *value))
            else:
                row.fields[column.field] = value
        if grid.delimiter and len(row_cells) > len(header.headings):
            message = f"It has more cells than the header; put quotes around any {grid.delimiter!r}"
            row.faults.append(row.fault("", "too_many_cells", message))
        _name_parties(row.fields, parties)
        _nest(row)
        rows.append(row)
        if (faults := faults + len(row.faults)) >= MOST_FAULTS:
            break  # The sheet is refused, and no more faults would be listed.
    return rows


def _filled_within_orders(owners: Sequence[Cell], cells: dict[Any, list[Cell]]) -> list[Cell]:
    """A step's row need not repeat the customer, whose time zone its dates are in all the same.

    It is the nearest one above with the same reference, or else the first below.
    """
    names = next((own for c, own in cells.items() if c.field in ("id", "reference")), owners)
    pairs = list(zip(map(text_of, names), owners, strict=True))
    known: dict[str, Cell] = {name: owner for name, owner in reversed(pairs) if owner}
    filled = []
    for name, owner in pairs:
        known[name] = owner or known.get(name)
        filled.append(known[name])
    return filled


def _ends_in_total(grid: Grid, header: Header) -> bool:
    """A last row that is labelled as a total, and has no other words."""
    texts = [text for cell in grid.rows[-1][1] if (text := text_of(cell))]
    has_one_word = sum(any(map(str.isalpha, text)) for text in texts) == 1
    is_labelled = len(texts) > 1 and plain(texts[0]) in _TOTALS
    return len(grid.rows) > header.position + 2 and is_labelled and has_one_word


def ignored_parts(grid: Grid, header: Header) -> Iterator[str]:
    for number, cells in grid.rows[: header.position]:
        if sum(cell is not None for cell in cells) >= max(2, len(header.columns) / 2):
            yield f"row {number}, above the header"
    if _ends_in_total(grid, header):
        yield f"row {grid.rows[-1][0]}, a total"
    used = {
        i for _, row in grid.rows[header.position :] for i, c in enumerate(row) if c is not None
    }
    for index in sorted(used - header.columns.keys()):
        heading = header.headings[index] if index < len(header.headings) else ""
        yield f"column {heading or get_column_letter(min(index + 1, 18_278))}"


def _name_parties(fields: dict[str, Any], parties: Directory) -> None:
    for role in ("supplier", "customer"):
        if fields.get(role):
            fields[role] = parties.id_of(role, fields[role])
    if fields.get("to"):
        fields["to"] = parties.id_of("supplier", fields["to"])
    if names := fields.get("excluded_suppliers"):
        fields["excluded_suppliers"] = [parties.id_of("supplier", name) for name in names]


def _nest(row: SheetRow) -> None:
    """Gather the columns that together make one field."""
    fields = row.fields
    if "lat" in fields or "lon" in fields:
        place = {name: fields.pop(name, None) for name in ("lat", "lon")}
        fields["location"] = {k: float(v) for k, v in place.items() if v is not None} or None
    if "available_from" in fields or "available_until" in fields:
        ends = fields.pop("available_from", None), fields.pop("available_until", None)
        stated = {name: end for name, end in zip(_ALWAYS, ends, strict=True) if end is not None}
        if stated and fields.get("windows"):
            message = "Give either windows, or a first and last free time"
            row.faults.append(row.fault("windows", "two_calendars", message))
        fields["windows"] = [_ALWAYS | stated] if stated else fields.get("windows")
    if fields.get("free_hours") is not None:
        fields.pop("hours", None)  # Beside what is free, they can only be the machine's in all.
    elif "free_hours" in row.headings:
        fields.pop("free_hours", None)
        row.headings.setdefault("hours", row.headings["free_hours"])
    _nest_week(row, "shifts", "closed")
    _nest_week(row, "dock", "dock_closed")


def _nest_week(row: SheetRow, name: str, closed_name: str) -> None:
    fields = row.fields
    closed, weekly = fields.pop(closed_name, None), fields.get(name)
    if closed and name not in row.headings:
        message = f"Closed dates need a column `{name}`; leave its cell blank for around the clock"
        row.faults.append(row.fault(closed_name, "missing_column", message))
    elif weekly or closed:
        every_day = {
            "days": ["mon", "tue", "wed", "thu", "fri", "sat", "sun"],
            "start": "00:00",
            "end": "24:00",
        }
        fields[name] = {"weekly": weekly or [every_day]}
        fields[name] |= {"closed": closed or []} if closed_name in row.headings else {}
