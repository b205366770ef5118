"""How each sheet is to be read: by the part of a mapping that fits it, or else by its headings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from millpool.domain.deadlines import Deadline
from millpool.domain.errors import Fault
from millpool.domain.values import resource_key
from millpool.sheets.cells.statuses import ends_rows
from millpool.sheets.columns import WORK_COLUMNS
from millpool.sheets.faults import some
from millpool.sheets.grids import Grid, fault_at, text_of
from millpool.sheets.headers.assigning import Header
from millpool.sheets.headers.finding import find_header
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.mappings import IGNORED, MATRIX, ImportMapping, SheetMapping
from millpool.sheets.scope import Known


@dataclass
class Sheet:
    grid: Grid
    said: SheetMapping | None
    header: Header | None
    matrix: HeaderRow | None = None
    why_not: str = ""  # Where it is understood, and passed over all the same.
    has_routings: bool = False  # Its orders' steps are on another sheet.

    @property
    def kind(self) -> str:
        return MATRIX if self.matrix else self.header.kind if self.header else IGNORED


def laid_out(
    grids: Sequence[Grid], kind: str | None, mapping: ImportMapping, known: Known, *, is_saved: bool
) -> list[Sheet]:
    sheets, is_alone = [], len(grids) == 1
    for grid in grids:
        known.deadline.check()
        said = part_for(grid, mapping, known.deadline, is_saved=is_saved, is_alone=is_alone)
        said = None if said and is_saved and kind not in (None, said.kind) else said
        sheet = Sheet(grid, said, None)
        if not said or said.kind not in (MATRIX, IGNORED):
            sheet.header = find_header(grid, kind, said, is_alone=is_alone or bool(grid.delimiter))
        sheets.append(sheet)
    for sheet in (sheet for sheet in sheets if not sheet.said):
        _pass_over_what_has_ended(sheet)
        _pass_over_a_calendar_of_nobody(sheet, sheets, known)
    _pair_orders_with_steps(sheets)
    return sheets


def _pass_over_what_has_ended(sheet: Sheet) -> None:
    """A sheet that is called `Completed`, or has such a title."""
    if sheet.header and sheet.kind in ("orders", "offers") and "status" not in sheet.header.fields:
        above = sheet.grid.rows[: sheet.header.row.first]
        titles = [sheet.grid.name, *(text_of(cell) for _, cells in above for cell in cells[:20])]
        if title := next(filter(ends_rows, titles), None):
            sheet.header, sheet.why_not = None, f"which says {title[:60]!r}"


def _pass_over_a_calendar_of_nobody(sheet: Sheet, sheets: Sequence[Sheet], known: Known) -> None:
    """A customer's workbook may list its own holidays."""
    parties, has_shops = known.parties, any(s.kind in ("suppliers", "offers") for s in sheets)
    if sheet.header and sheet.kind == "calendars" and not has_shops:
        is_a_shop = parties.knows("supplier", parties.own or "")
        if not is_a_shop and (parties.own or "supplier" not in sheet.header.fields):
            sheet.header = None


def _pair_orders_with_steps(sheets: Sequence[Sheet]) -> None:
    """One sheet has the orders and their dates, and another their work."""
    orders = [(s, s.header) for s in sheets if s.header and s.kind == "orders"]
    bare = [(s, header) for s, header in orders if "resource_type" not in header.fields]
    for sheet in (s for s in sheets if bare and not (s.said or s.why_not)):
        if not sheet.header or (sheet.kind == "orders" and "due" not in sheet.header.fields):
            sheet.header = find_header(sheet.grid, "steps", None) or sheet.header
    for sheet, header in bare if any(sheet.kind == "steps" for sheet in sheets) else ():
        lacking = [field for field in header.lacking if field not in WORK_COLUMNS]
        sheet.header, sheet.has_routings = header._replace(lacking=lacking), True


def part_for(
    grid: Grid, mapping: ImportMapping, deadline: Deadline, *, is_saved: bool, is_alone: bool
) -> SheetMapping | None:
    """Many files have a `Sheet1`, so for a saved mapping a name alone is not enough."""
    rows: dict[int | None, list[set[str]]] = {}
    best: tuple[tuple[bool, int], SheetMapping] | None = None
    for part in mapping.sheets:
        deadline.check()
        if part.header_row not in rows:
            rows[part.header_row] = [set(row.labels) for row in header_rows(grid, part.header_row)]
        wanted = _read_columns(part) or set(part.columns)
        shared = max((len(wanted & labels) for labels in rows[part.header_row]), default=0)
        is_named = part.sheet is not None and resource_key(part.sheet) == resource_key(grid.name)
        if is_named:
            fits = not is_saved or 3 * shared >= 2 * len(wanted)
        elif wanted and part.kind != IGNORED and (part.header_row != 0 or not is_saved):
            fits = shared == len(wanted) and (len(wanted) > 1 or not is_saved)
        else:
            fits = part.sheet is None and not wanted and _is_of_kind(grid, part, is_alone)
        fits = fits or (is_alone and not is_saved and len(mapping.sheets) == 1)
        if fits and (best is None or (is_named, shared) > best[0]):
            best = (is_named, shared), part
    return best and best[1]


def _read_columns(part: SheetMapping) -> set[str]:
    return {label for label, column in part.columns.items() if column.field}


def _is_of_kind(grid: Grid, part: SheetMapping, is_alone: bool) -> bool:
    header = find_header(grid, None, None, is_alone=is_alone)
    return header is not None and header.kind == part.kind


def misfits(sheets: Sequence[Sheet], mapping: ImportMapping) -> Iterator[Fault]:
    """A mapping that comes with a file is meant for it, so a name that fits nothing is a slip."""
    for sheet in sheets:
        if not (sheet.said and sheet.header):
            continue
        labels = sheet.header.row.labels
        if lost := sorted(_read_columns(sheet.said) - set(labels)):
            message = f"The mapping names {some(map(repr, lost))}; the sheet has "
            message += some(map(repr, labels))
            yield fault_at(
                sheet.grid.name, sheet.header.row.number, None, "no_such_column", message
            )
    if mapping.sheets and not any(sheet.said for sheet in sheets):
        names = some(repr(sheet.grid.name) for sheet in sheets)
        message = f"It fits no sheet, by name or by columns. The sheets are {names}"
        yield Fault("mapping", "no_such_sheet", message)
