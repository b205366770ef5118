"""From files to the rows of records: each sheet in its turn, and then what joins them."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from millpool.domain.errors import Fault, InvalidInputError, printable
from millpool.sheets import notes
from millpool.sheets.cells.currencies import OneCurrency
from millpool.sheets.cells.units import IMPERIAL
from millpool.sheets.cells.values import read_column
from millpool.sheets.columns import COLUMNS, LISTS
from millpool.sheets.faults import some
from millpool.sheets.files.opening import is_workbook, opened
from millpool.sheets.grids import File, Grid, Unreadable, fault_at
from millpool.sheets.headers.finding import Header, no_header
from millpool.sheets.headers.headings import plain
from millpool.sheets.headers.layouts import Sheet, laid_out, misfits, part_for
from millpool.sheets.headers.uses import plain_use
from millpool.sheets.mappings import IGNORED, MATRIX, ImportMapping
from millpool.sheets.options import SheetOptions
from millpool.sheets.records import Reading
from millpool.sheets.rows import calendars, matrices, roads
from millpool.sheets.rows.bodies import Body, body_of
from millpool.sheets.rows.fields import read_rows
from millpool.sheets.rows.nesting import nest_order
from millpool.sheets.rows.order_lines import name_lines
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.rows.steps import joined_orders
from millpool.sheets.scope import Known, Scope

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
        shown, hidden = opened(file, options.encoding or _mapped_encoding(file, mapping, is_saved))
        grids += shown
        reading.ignored += [f"hidden sheet {printable(title)}" for title in hidden]
    sheets = reading.sheets = laid_out(grids, options.kind, mapping, is_saved=is_saved)
    _pass_over_calendars_of_nobody(sheets, known)
    scope = Scope(known, options, OneCurrency(known.currency), has_miles=_has_miles(sheets))
    # Parties come first: their time zones apply to the other sheets, and their names show a table.
    for sheet in sheets:
        if sheet.kind in _PARTIES and not _is_a_matrix(sheet, scope):
            _read_sheet(sheet, scope, reading)
    for sheet in [s for s in sheets if s.kind not in _PARTIES]:
        _is_a_matrix(sheet, scope)
        _read_sheet(sheet, scope, reading)
    _join(reading, scope, mapping.between_suppliers)
    reading.faults += [] if is_saved else misfits(sheets, mapping)
    _account_for_the_rest(reading, options)
    if is_saved and (names := [repr(s.grid.name or "the file") for s in sheets if s.said]):
        reading.notes.insert(0, printable(f"The saved mapping was used for {some(names)}"))
    return reading


def _mapped_encoding(file: File, mapping: ImportMapping, is_saved: bool) -> str | None:
    """That of the part which fits the file when it is read so."""
    with suppress(UnicodeError):  # Next week's file may have been saved as Unicode.
        if is_saved and file.content.decode(json.detect_encoding(file.content)):
            return None
    stated = () if is_workbook(file) else {part.encoding for part in mapping.sheets} - {None}
    for encoding in sorted(map(str, stated))[:5]:
        text = file.content[:50_000].decode(encoding, "replace").rpartition("\n")[0]
        with suppress(InvalidInputError):
            (grid,), _ = opened(File(file.name, text.encode()), "utf-8")
            part = part_for(grid, mapping, is_saved=is_saved, is_alone=True)
            if part and part.encoding == encoding:
                return encoding
    return None


def _pass_over_calendars_of_nobody(sheets: Sequence[Sheet], known: Known) -> None:
    """A customer's workbook may list its own holidays."""
    parties = known.parties
    is_a_shop = parties.knows("supplier", parties.own or "")
    has_shops = is_a_shop or any(sheet.kind in ("suppliers", "offers") for sheet in sheets)
    for sheet in (s for s in sheets if s.kind == "calendars" and not s.said and not has_shops):
        if parties.own or (sheet.header and "supplier" not in sheet.header.fields):
            sheet.header = None


def _has_miles(sheets: Sequence[Sheet]) -> bool:
    uses = (use for sheet in sheets if sheet.header for use in sheet.header.uses.values())
    return any(use.unit in IMPERIAL for use in uses)


def _is_a_matrix(sheet: Sheet, scope: Scope) -> bool:
    """Looks, and notes it on the sheet."""
    said, header = sheet.said, sheet.header
    is_unsure = not header or header.kind == "customers" or bool(header.faults)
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
    scope = replace(scope, options=options, epoch=grid.epoch, notes={}, years={})
    if sheet.matrix:
        unit = said.unit if said and said.unit else matrices.unit_of(grid, sheet.matrix)
        rows, body = matrices.read_matrix(grid, sheet.matrix, unit, scope)
        scope.note(f"read as a table of distances{f' in {unit}' if unit else ''}")
        _file_roads(rows, body, scope, reading)
    elif sheet.header:
        body = _read_list(grid, sheet.header, scope, reading)
    else:
        return
    prefix = f"{grid.name}, " if grid.name else ""
    reading.faults += body.faults
    reading.ignored += [printable(prefix + part) for part in body.ignored]
    reading.notes += [printable(prefix + note) for note in (*grid.notes, *scope.notes)]


def _read_list(grid: Grid, header: Header, scope: Scope, reading: Reading) -> Body:
    kind, body = header.kind, body_of(grid, header, scope)
    rows = read_rows(grid, header, body, scope)
    body.faults += header.faults
    body.ignored += [f"column {header.row.labels[i]}" for i in notes.unread_columns(grid, header)]
    scope.notes.update(dict.fromkeys(notes.notes_on(grid, header, body, scope)))
    if kind == "orders":
        name_lines(rows, scope)
        for row in (rows := joined_orders(rows)):
            nest_order(row)
    for row in rows if kind in _PARTIES else ():
        row.fields["id"] = row.fields.get("id") or _id_by_name(row)
        if row.fields["id"]:
            terms = row.fields["id"], row.fields.get("name"), row.fields.get("time_zone")
            scope.known.parties.add(kind.removesuffix("s"), *terms)
    ends = {plain(header.row.headings[index]) for index in header.uses}
    if kind == "distances" and ends & {"to", "destination"} and scope.options.kind is None:
        _file_roads(rows, body, scope, reading)
    else:
        reading.rows[kind] += rows
    return body


def _id_by_name(row: SheetRow) -> str | None:
    """An id is part of an address, so a name's slash cannot stay in it."""
    name = row.fields.get("name")
    return name and str(name).replace("/", "-")


def _file_roads(rows: Sequence[SheetRow], body: Body, scope: Scope, reading: Reading) -> None:
    if count := roads.sort_by_ends(rows, reading.rows, scope.known.parties):
        body.ignored.append(f"{count:,} distances between customers")


def _join(reading: Reading, scope: Scope, between_suppliers: str | None) -> None:
    """What one sheet says of another's records."""
    rows, known = reading.rows, scope.known
    reading.calendars = calendars.shop_calendars(rows, known)
    calendars.give_machines(rows["offers"], reading.calendars, known)
    reading.notes += map(printable, notes.on_machines(rows["offers"]))
    if between_suppliers and len(rows["suppliers"]) + len(rows["offers"]) > 1:
        _add_roads(reading, scope, between_suppliers)
    elif question := notes.question_of_roads(rows, known):
        reading.questions.append(question)
    reading.questions += notes.questions(reading.sheets, rows, known)
    reading.notes += [
        printable(f"{q.sheet}, {q.text}".removeprefix(", ")) for q in reading.questions
    ]
    if scope.currency.sign and not scope.currency.is_the_deployments:
        reading.notes.append(f"prices in {printable(scope.currency.sign)} are stored as they stand")


def _add_roads(reading: Reading, scope: Scope, length: str) -> None:
    (km,) = read_column(plain_use(COLUMNS["distances"]["km"]), [length.strip()], [], scope)
    if isinstance(km, Unreadable):
        reading.faults.append(Fault(notes.BETWEEN_SUPPLIERS, km.code, printable(km.cause)))
    elif pairs := roads.missing_roads(reading.rows, scope.known):
        for shop, other in pairs:
            fields = {"supplier": shop, "to": other, "km": km}
            reading.rows["supplier_distances"].append(
                SheetRow(notes.BETWEEN_SUPPLIERS, 0, {}, fields)
            )
        reading.notes.append(
            printable(f"{len(pairs):,} pairs of shops are taken as {length} apart")
        )


def _account_for_the_rest(reading: Reading, options: SheetOptions) -> None:
    """An import that finds nothing is no success."""
    is_any_read = any(sheet.kind != IGNORED for sheet in reading.sheets)
    for sheet in (sheet for sheet in reading.sheets if sheet.kind == IGNORED):
        is_wanted = (
            sheet.said.kind != IGNORED if sheet.said else not is_any_read or sheet.grid.delimiter
        )
        if is_wanted:
            reading.faults.append(
                no_header(sheet.grid, sheet.said.kind if sheet.said else options.kind)
            )
        else:
            reading.ignored.append(f"sheet {printable(sheet.grid.name)}")
    if not (reading.faults or any(reading.rows[kind] for kind in (*LISTS, "calendars"))):
        passed = f". Passed over: {some(reading.ignored)}" if reading.ignored else ""
        name = reading.sheets[0].grid.name if len(reading.sheets) == 1 else ""
        message = f"The file is empty: it has no row to import under its header{passed}"
        reading.faults.append(fault_at(name, 0, None, "empty", message))
