"""How each sheet is to be read: by the part of a mapping that fits it, or else by its headings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from millpool.domain.errors import Fault
from millpool.domain.values import resource_key
from millpool.sheets.faults import some
from millpool.sheets.grids import Grid, fault_at
from millpool.sheets.headers.finding import Header, find_header
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.mappings import IGNORED, MATRIX, ImportMapping, SheetMapping


@dataclass
class Sheet:
    grid: Grid
    said: SheetMapping | None
    header: Header | None
    matrix: HeaderRow | None = None

    @property
    def kind(self) -> str:
        return MATRIX if self.matrix else self.header.kind if self.header else IGNORED


def laid_out(
    grids: Sequence[Grid], kind: str | None, mapping: ImportMapping, *, is_saved: bool
) -> list[Sheet]:
    sheets = []
    for grid in grids:
        own = None
        if said := part_for(grid, mapping, is_saved=is_saved, is_alone=len(grids) == 1):
            said = None if is_saved and kind not in (None, said.kind) else said
        if not said or said.kind not in (MATRIX, IGNORED):
            own = find_header(grid, kind, said, is_alone=len(grids) == 1 or bool(grid.delimiter))
        sheets.append(Sheet(grid, said, own))
    return sheets


def part_for(
    grid: Grid, mapping: ImportMapping, *, is_saved: bool, is_alone: bool
) -> SheetMapping | None:
    """Many files have a `Sheet1`, so for a saved mapping a name alone is not enough."""
    rows: dict[int | None, list[set[str]]] = {}
    best: tuple[tuple[bool, int], SheetMapping] | None = None
    for part in mapping.sheets:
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
