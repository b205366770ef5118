"""Accounts for the sheets, and the parts of a mapping, that a reading has made no use of."""

from millpool.domain.errors import Fault, printable
from millpool.sheets.columns import LISTS
from millpool.sheets.faults import some
from millpool.sheets.grids import fault_at
from millpool.sheets.headers.finding import no_header
from millpool.sheets.headers.fitting import misfit
from millpool.sheets.mappings import IGNORED, ImportMapping
from millpool.sheets.options import SheetOptions
from millpool.sheets.records import Reading
from millpool.sheets.wording import BadFile, BadHeading


def account_for_the_mapping(reading: Reading, mapping: ImportMapping, is_saved: bool) -> None:
    used = [(sheet, sheet.said) for sheet in reading.sheets if sheet.said]
    for sheet, said in used:
        fault = sheet.header and misfit(sheet.grid, sheet.header.row, said, is_saved=is_saved)
        reading.faults += [fault] if fault else []
    idle = {part.sheet for part in mapping.sheets} - {said.sheet for _, said in used}
    if is_saved and used:
        names = some(repr(sheet.grid.name or "the file") for sheet, _ in used)
        reading.notes.insert(0, printable(f"The saved mapping was used for {names}"))
    elif not is_saved and idle and used:
        names = some(sorted(repr(name or "(no name)") for name in idle))
        reading.notes.insert(0, printable(f"Parts of the mapping fit no sheet: {names}"))
    elif not is_saved and idle:
        names = some(repr(sheet.grid.name) for sheet in reading.sheets)
        message = printable(BadHeading.NO_SUCH_SHEET(names=names))
        reading.faults.append(Fault("mapping", "no_such_sheet", message))


def account_for_the_sheets(reading: Reading, options: SheetOptions) -> None:
    """An import that finds nothing is no success."""
    is_any_read = any(sheet.kind != IGNORED for sheet in reading.sheets)
    has_routings = any(sheet.has_routings for sheet in reading.sheets)
    for sheet in reading.sheets:
        grid, said = sheet.grid, sheet.said
        is_needed = not sheet.why_not and (not is_any_read or grid.delimiter)
        if sheet.kind == IGNORED and (said.kind != IGNORED if said else is_needed):
            reading.faults.append(no_header(grid, said.kind if said else options.kind))
        elif sheet.kind == IGNORED or (sheet.kind == "steps" and not has_routings):
            why = sheet.why_not or "as no order needs its steps" * (sheet.kind == "steps")
            name = f"sheet {grid.name}" if grid.name else "the sheet"
            reading.ignored.append(printable(f"{name}, {why}" if why else name))
    if not (reading.faults or any(reading.rows[kind] for kind in (*LISTS, "calendars"))):
        name = reading.sheets[0].grid.name if len(reading.sheets) == 1 else ""
        message = BadFile.NO_ROWS()
        if reading.ignored:
            message = BadFile.PASSED_OVER(words=message, parts=some(reading.ignored))
        reading.faults.append(fault_at(name, 0, None, "empty", message))
