"""How each sheet is to be read: by the part of a mapping that fits it, or else by its headings."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field

from millpool.sheets.cells.statuses import ends_rows
from millpool.sheets.columns import WORK_COLUMNS
from millpool.sheets.grids import Grid, text_of
from millpool.sheets.headers.assigning import Header
from millpool.sheets.headers.finding import find_header
from millpool.sheets.headers.fitting import is_named, parts_for
from millpool.sheets.headers.header_rows import HeaderRow
from millpool.sheets.mappings import IGNORED, MATRIX, ImportMapping, SheetMapping
from millpool.sheets.scope import Known, ReadAs


@dataclass
class Sheet:
    """A grid, with how it is to be read."""

    grid: Grid
    said: SheetMapping | None
    header: Header | None
    matrix: HeaderRow | None = None
    why_not: str = ""  # Where it is understood, and passed over all the same.
    has_routings: bool = False  # Its orders' steps are on another sheet.
    read_as: Mapping[str, Set[ReadAs]] = field(default_factory=dict)  # Once its cells are read.

    @property
    def kind(self) -> str:
        return MATRIX if self.matrix else self.header.kind if self.header else IGNORED


def laid_out(
    grids: Sequence[Grid], kind: str | None, mapping: ImportMapping, known: Known, *, is_saved: bool
) -> list[Sheet]:
    sheets, is_alone = [], len(grids) == 1
    parts = parts_for(grids, mapping, known.deadline, is_saved=is_saved)
    for grid, part in zip(grids, parts, strict=True):
        known.deadline.check()
        said = None if part and is_saved and kind not in (None, part.kind) else part
        sheet = Sheet(grid, said, None)
        if not said or said.kind not in (MATRIX, IGNORED):
            sheet.header = find_header(grid, kind, said, is_alone=is_alone or bool(grid.delimiter))
        sheets.append(sheet)
    for sheet in sheets:
        if not (sheet.said and is_named(sheet.grid, sheet.said)):
            _pass_over_what_has_ended(sheet)
        if not sheet.said:
            _pass_over_a_calendar_in_doubt(sheet, sheets, known)
    _pair_orders_with_steps(sheets)
    return sheets


def _pass_over_what_has_ended(sheet: Sheet) -> None:
    """A sheet that is called `Completed`, or has such a title."""
    if sheet.header and sheet.kind in ("orders", "offers") and "status" not in sheet.header.fields:
        above = sheet.grid.rows[: sheet.header.row.first]
        titles = [sheet.grid.name, *(text_of(cell) for _, cells in above for cell in cells[:20])]
        if title := next(filter(ends_rows, titles), None):
            sheet.header, sheet.said, sheet.why_not = None, None, f"which says {title[:60]!r}"


def _pass_over_a_calendar_in_doubt(sheet: Sheet, sheets: Sequence[Sheet], known: Known) -> None:
    """A customer's workbook may list its own holidays, and a `Calendar` may list audits."""
    if sheet.header and sheet.kind == "calendars" and "calendar" in sheet.grid.name.lower():
        dated = [i for i, use in sheet.header.uses.items() if use.key == "closed"]
        if dated and not re.search("holi|clos|shut|off", sheet.header.row.labels[dated[0]].lower()):
            sheet.header, sheet.why_not = None, "whose dates may not be closed days"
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
        in_doubt = {f: columns for f, columns in header.in_doubt.items() if f not in WORK_COLUMNS}
        sheet.header = header._replace(lacking=lacking, in_doubt=in_doubt)
        sheet.has_routings = True
