"""From files to the rows of records: each sheet in its turn, and then what joins them."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from millpool.domain.errors import InvalidInputError, printable
from millpool.sheets import notes, unread
from millpool.sheets.cells.currencies import OneCurrency
from millpool.sheets.cells.units import IMPERIAL
from millpool.sheets.files.opening import is_workbook, opened
from millpool.sheets.grids import File, Grid
from millpool.sheets.headers.assigning import Header, wants
from millpool.sheets.headers.fitting import parts_for
from millpool.sheets.headers.headings import plain
from millpool.sheets.headers.layouts import Sheet, laid_out
from millpool.sheets.joining import add_customers, join_sheets
from millpool.sheets.mappings import MATRIX, ImportMapping
from millpool.sheets.options import SheetOptions
from millpool.sheets.records import Reading
from millpool.sheets.rows import matrices, roads
from millpool.sheets.rows.bodies import Body, body_of
from millpool.sheets.rows.calendars import ALL_SHOPS
from millpool.sheets.rows.counts import like_machines
from millpool.sheets.rows.fields import read_rows
from millpool.sheets.rows.nesting import nest_order, settle_trucks
from millpool.sheets.rows.offers import settle_offers
from millpool.sheets.rows.order_lines import name_lines
from millpool.sheets.rows.routings import ended_steps, take_routings, take_steps_across
from millpool.sheets.rows.sheet_rows import SheetRow, id_from
from millpool.sheets.rows.steps import joined_orders
from millpool.sheets.scope import Known, Scope
from millpool.sheets.wording import BadCell

_PARTIES = ("suppliers", "customers")


def read_files(
    files: Sequence[File],
    options: SheetOptions,
    known: Known,
    mapping: ImportMapping | None = None,
    *,
    is_saved: bool = False,
) -> Reading:
    """A saved mapping is applied only to the sheets that it fits."""
    mapping, reading, grids = mapping or ImportMapping(), Reading(), list[Grid]()
    for file in files:
        shown, hidden = opened(
            file, options.encoding or _mapped_encoding(file, mapping, known, is_saved)
        )
        grids += shown
        reading.ignored += [f"hidden sheet {printable(title)}" for title in hidden]
    sheets = reading.sheets = laid_out(grids, options.kind, mapping, known, is_saved=is_saved)
    scope = Scope(known, options, OneCurrency(known.currency), is_imperial=_is_imperial(sheets))
    # Parties come first: their time zones apply to the other sheets, and their names show a table.
    for sheet in sheets:
        if sheet.kind in _PARTIES and not _taken_as_a_matrix(sheet, scope):
            _read_sheet(sheet, scope, reading)
    if mapping.add_customers and known.parties.own is None:
        add_customers(reading, scope)
    for sheet in sorted(
        (s for s in sheets if s.kind not in _PARTIES), key=lambda s: s.kind != "steps"
    ):
        _taken_as_a_matrix(sheet, scope)
        _read_sheet(sheet, scope, reading)
    join_sheets(reading, scope, mapping.between_suppliers)
    unread.account_for_the_mapping(reading, mapping, is_saved)
    unread.account_for_the_sheets(reading, options)
    return reading


def _mapped_encoding(
    file: File, mapping: ImportMapping, known: Known, is_saved: bool
) -> str | None:
    """That of the part which fits the file when it is read so."""
    stated = {part.encoding for part in mapping.sheets if part.encoding}
    if not stated or is_workbook(file):
        return None
    with suppress(UnicodeError):  # Next week's file may have been saved as Unicode.
        if is_saved and file.content.decode(json.detect_encoding(file.content)):
            return None
    for encoding in sorted(stated)[:5]:
        text = file.content[:50_000].decode(encoding, "replace").rpartition("\n")[0]
        with suppress(InvalidInputError):
            (grid,), _ = opened(File(file.name, text.encode()), "utf-8")
            (part,) = parts_for([grid], mapping, known.deadline, is_saved=is_saved)
            if part and part.encoding == encoding:
                return encoding
    return None


def _is_imperial(sheets: Sequence[Sheet]) -> bool:
    uses = (use for sheet in sheets if sheet.header for use in sheet.header.uses.values())
    return any(use.unit in IMPERIAL for use in uses)


def _taken_as_a_matrix(sheet: Sheet, scope: Scope) -> bool:
    """Whether it is one. If so, the sheet has that in place of its header."""
    said, header = sheet.said, sheet.header
    fields = header.fields if header else set()
    is_unsure = not header or bool(header.faults or header.lacking)
    is_unsure = is_unsure or (sheet.kind in _PARTIES and "truck_capacity" not in fields)
    if said.kind == MATRIX if said else is_unsure and scope.options.kind not in _PARTIES:
        number = said.header_row if said else None
        parties = scope.known.parties
        sheet.matrix = matrices.matrix_header(
            sheet.grid, parties, is_said=bool(said), number=number
        )
        sheet.header = None if sheet.matrix else header
    return sheet.matrix is not None


def _read_sheet(sheet: Sheet, scope: Scope, reading: Reading) -> None:
    grid, said = sheet.grid, sheet.said
    own = {name: getattr(said, name, None) for name in ("decimal", "date_order")}
    unsaid = {name: value for name, value in own.items() if not getattr(scope.options, name)}
    options = scope.options.model_copy(update=unsaid)
    scope = replace(scope, options=options, epoch=grid.epoch, notes={}, years={}, read_as={})
    if sheet.matrix:
        unit = said.unit if said and said.unit else matrices.unit_of(grid, sheet.matrix)
        rows, body = matrices.read_matrix(grid, sheet.matrix, unit, scope)
        scope.note(f"read as a table of distances{f' in {unit}' if unit else ''}")
        _file_roads(rows, body, scope, reading)
    elif sheet.header:
        body = _read_list(sheet, sheet.header, scope, reading)
    else:
        return
    prefix = f"{grid.name}, " if grid.name else ""
    reading.faults += body.faults
    reading.ignored += [printable(prefix + part) for part in body.ignored]
    reading.notes += [printable(prefix + note) for note in (*grid.notes, *scope.notes)]


def _read_list(sheet: Sheet, header: Header, scope: Scope, reading: Reading) -> Body:
    grid, kind, body = sheet.grid, header.kind, body_of(sheet.grid, header, scope)
    rows = read_rows(grid, header, body, scope)
    sheet.read_as = scope.read_as
    body.faults += [*header.faults, *wants(grid, header)]
    labels = header.row.labels
    body.ignored += [f"column {labels[i]}" for i in notes.unread_columns(grid, header)]
    scope.notes.update(dict.fromkeys(notes.notes_on(grid, header, body, scope)))
    if kind == "orders":
        rows = _orders(rows, sheet, header, body, scope, reading)
    elif kind == "offers":
        settle_offers(rows, header, scope)
        rows = like_machines(rows, scope, len(reading.rows[kind]))
    elif kind == "steps":
        reading.ended_steps += ended_steps(grid, header, body, scope)
    for row in rows if kind in (*_PARTIES, "carriers") else ():
        _settle_firm(row, kind, scope)
    ends = " ".join(plain(header.row.headings[index]) for index in header.uses)
    if (
        kind == "distances"
        and not re.search("custom|client|客户", ends)
        and not (scope.options.kind or header.lacking)
    ):
        _file_roads(rows, body, scope, reading)
    else:
        reading.rows[kind] += rows
    return body


def _orders(
    rows: list[SheetRow], sheet: Sheet, header: Header, body: Body, scope: Scope, reading: Reading
) -> list[SheetRow]:
    processes = {use.step: use.process for use in header.uses.values() if use.process}
    for row in rows if any(use.step for use in header.uses.values()) else ():
        take_steps_across(row, processes)
    if sheet.has_routings:
        rows = take_routings(rows, reading.rows["steps"], reading.ended_steps, body, scope)
    name_lines(rows, scope)
    for row in (rows := joined_orders(rows)):
        nest_order(row)
    return rows


def _settle_firm(row: SheetRow, kind: str, scope: Scope) -> None:
    fields, name = row.fields, row.fields.get("name")
    fields["id"] = fields.get("id") or (name and id_from(str(name)))
    if kind == "carriers" and not (fields["id"] or row.faults or row.lacking):
        # It would be added again with each import, under an id that nobody chose.
        row.faults.append(row.fault("id", "missing", BadCell.BLANK()))
    if kind == "suppliers":
        settle_trucks(row)
    if kind in _PARTIES and fields["id"]:
        terms = fields["id"], *map(fields.get, ("name", "time_zone", "address"))
        scope.known.parties.add(kind.removesuffix("s"), *terms)
    shops = " ".join(fields.get("suppliers") or ())
    if ALL_SHOPS.fullmatch(shops.lower()) and not scope.known.parties.knows("supplier", shops):
        fields["suppliers"] = None


def _file_roads(rows: Sequence[SheetRow], body: Body, scope: Scope, reading: Reading) -> None:
    rows = roads.between_parties(rows, body, scope)
    if count := roads.sort_by_ends(rows, reading.rows, scope.known.parties):
        body.ignored.append(f"{count:,} distances between customers")
