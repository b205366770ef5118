"""Turns the rows that count into the fields of records."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from typing import Any

from millpool.domain.errors import MOST_FAULTS, Fault
from millpool.sheets.cells import numbers
from millpool.sheets.cells.amounts import Said
from millpool.sheets.cells.date_columns import order_shown
from millpool.sheets.cells.values import as_meant, read_column
from millpool.sheets.columns import COLUMNS, OWNERS, RATES, WEEK_IN_PARTS
from millpool.sheets.grids import Cell, Grid, Unreadable, fault_at, text_of
from millpool.sheets.headers.assigning import Header
from millpool.sheets.headers.uses import Use, plain_use
from millpool.sheets.rows import remarks
from millpool.sheets.rows.bodies import Body
from millpool.sheets.rows.nesting import name_parties, nest
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.rows.week_parts import join_week
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadRow

_OF_THE_ROW = ("status", "unit", "currency")
_NOT_OF_THE_RECORD = ("currency", *WEEK_IN_PARTS)

Cells = dict[str, Sequence[Cell]]


def read_rows(grid: Grid, header: Header, body: Body, scope: Scope) -> list[SheetRow]:
    """The faults of whole columns are added to the body's."""
    labels = header.row.labels
    headings = {use.key: labels[index] for index, use in header.uses.items()}
    headings |= {field: f"{field} (the value for all rows)" for field in header.values}
    if parts := [headings[field] for field in WEEK_IN_PARTS if field in headings]:
        headings.setdefault("shifts", parts[-1])
    columns = _columns(grid, header, body, scope)
    rates = _rates_stated(header.kind, columns)
    lacking = {use.key for use in header.uses.values() if use.fault} | set(header.lacking)
    lacking |= header.in_doubt.keys()
    rows, faults, width = [], 0, max(len(own) for _, own in grid.rows[: header.row.body or None])
    for position, line in enumerate(body.lines):
        scope.known.deadline.check()
        row = SheetRow(grid.name, line.number, headings, lacking=lacking)
        for field, values in columns:
            if isinstance(value := values[position], Unreadable):
                row.faults.append(row.fault(field, *value))
            elif field not in _NOT_OF_THE_RECORD:
                row.fields[field] = value
        if grid.delimiter and line.width > width:
            message = BadRow.MANY_CELLS(delimiter=grid.delimiter)
            row.faults.append(row.fault("", "too_many_cells", message))
        _file_by_units(row, rates)
        name_parties(row.fields, scope.known.parties)
        nest(row)
        rows.append(row)
        if (faults := faults + len(row.faults)) >= MOST_FAULTS:
            break  # The sheet is refused, and no more faults would be listed.
    return rows


def _rates_stated(kind: str, columns: Sequence[tuple[str, Any]]) -> list[str]:
    """A column of prices that have their own units states each kind of rate, if only as blank."""
    is_mixed = any(isinstance(value, Said) for key, own in columns if key in RATES for value in own)
    return [field for field in RATES if is_mixed and field in COLUMNS[kind]]


def _file_by_units(row: SheetRow, rates: Sequence[str]) -> None:
    """Each figure goes to the field that its own unit names."""
    said = {key: value for key, value in row.fields.items() if isinstance(value, Said)}
    row.fields = dict.fromkeys(rates) | row.fields | dict.fromkeys(said)
    for key, (field, value) in said.items():
        row.move(key, field, value)
        row.with_units |= {field}


def _columns(grid: Grid, header: Header, body: Body, scope: Scope) -> list[tuple[str, Any]]:
    """Each field, with its value in each row."""
    uses, cells, found = dict[str, Use](), Cells(), list[tuple[str, Any]]()
    for index, use in header.uses.items():
        if not use.fault and use.column.field not in _OF_THE_ROW:
            said = [*remarks.units_above(grid, header, index), *body.remarks]
            uses[use.key] = remarks.with_doubts(use, said, scope.is_imperial)
            cells[use.key] = [line.cells[index] for line in body.lines]
    shown = [
        numbers.marks_shown(cells[f], u.column.form) for f, u in uses.items() if u.column.measure
    ]
    has_comma = any("comma" in marks for marks in shown)
    dated = (cells[key] for key, use in uses.items() if use.column.form in ("from", "until"))
    order = order_shown({cell for own in dated for cell in own if isinstance(cell, str)})
    scope = replace(scope, trusts_point=grid.delimiter == "," and not has_comma, date_order=order)
    for field, value in header.values.items():
        uses[field] = plain_use(COLUMNS[header.kind][field])
        cells[field] = [as_meant(uses[field], value.strip() or None)] * len(body.lines)
    found += join_week(header.kind, uses, cells)
    body.faults += _claims(grid, header, body, scope)
    zones, units = _zones(header, cells, scope, len(body.lines)), _units(grid, header, body)
    for field, use in uses.items():
        own = replace(scope, trusts_point=True) if field in header.values else scope
        found.append((field, read_column(use, cells[field], zones, own, units.get(field))))
    for index, use in header.uses.items():
        if use.column.form == "currency":
            signs = [line.cells[index] for line in body.lines]
            found.append(("currency", read_column(use, signs, zones, scope)))
    return found


def _claims(grid: Grid, header: Header, body: Body, scope: Scope) -> Iterator[Fault]:
    """The currencies and units of volume that headings and titles name."""
    for index, use in header.uses.items():
        clash = scope.currency.claim(use.currency) if use.currency else None
        if clash := clash or (scope.space.claim(use.space) if use.space else None):
            yield fault_at(grid.name, header.row.number, header.row.labels[index], *clash)
    if any(use.column.measure and use.column.measure.is_money for use in header.uses.values()):
        clashes = map(scope.currency.claim, remarks.currencies_in(body.remarks))
        yield from (fault_at(grid.name, 0, None, *clash) for clash in clashes if clash)


def _units(grid: Grid, header: Header, body: Body) -> Cells:
    """Each row's unit, for the fields that have a column of units."""
    found = Cells()
    for index in (i for i, use in header.uses.items() if use.column.form == "unit"):
        cells = [line.cells[index] for line in body.lines]
        target = remarks.column_for_units(grid, header, index, cells)
        if isinstance(target, Unreadable):
            label = header.row.labels[index]
            body.faults.append(fault_at(grid.name, header.row.number, label, *target))
        elif target is not None:
            found[header.uses[target].key] = cells
    return found


def _zones(header: Header, cells: Cells, scope: Scope, count: int) -> list[tzinfo]:
    if not (role := OWNERS.get(header.kind)):
        return [UTC] * count
    owners = cells.get(role, [None] * count)
    if header.kind == "orders" and "step" in cells:
        owners = _filled_within_orders(owners, cells.get("id") or cells.get("reference") or owners)
    known = {name: scope.known.parties.zone_of(role, text_of(name) or None) for name in set(owners)}
    return [known[owner] for owner in owners]


def _filled_within_orders(owners: Sequence[Cell], names: Sequence[Cell]) -> list[Cell]:
    """A step's row need not repeat the customer, whose time zone its dates are in all the same.

    It is the nearest one above with the same reference, or else the first below.
    """
    pairs = list(zip(map(text_of, names), owners, strict=True))
    known: dict[str, Cell] = {name: owner for name, owner in reversed(pairs) if owner}
    filled = []
    for name, owner in pairs:
        known[name] = owner or known.get(name)
        filled.append(known[name])
    return filled
