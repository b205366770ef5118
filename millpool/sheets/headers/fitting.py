"""Which part of a mapping is meant for which sheet."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from millpool.domain.deadlines import Deadline
from millpool.domain.errors import Fault
from millpool.domain.model.values import resource_key
from millpool.sheets.faults import some
from millpool.sheets.grids import Grid, fault_at
from millpool.sheets.headers.finding import find_header
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.mappings import IGNORED, ImportMapping, SheetMapping
from millpool.sheets.wording import BadHeading


def is_named(grid: Grid, part: SheetMapping) -> bool:
    return part.sheet is not None and resource_key(part.sheet) == resource_key(grid.name)


def parts_for(
    grids: Sequence[Grid], mapping: ImportMapping, deadline: Deadline, *, is_saved: bool
) -> list[SheetMapping | None]:
    """A part whose own sheet is there serves no other, and namesakes are paired in turn."""
    free = [part for part in mapping.sheets if not any(is_named(g, part) for g in grids)]
    is_only = not is_saved and len(grids) == len(mapping.sheets) == 1
    found = []
    for position, grid in enumerate(grids):
        own = [part for part in mapping.sheets if is_named(grid, part)]
        twins = [n for n, other in enumerate(grids) if other.name == grid.name]
        own = [own[twins.index(position)]] if len(own) == len(twins) else own
        fits = _fits(grid, [*own, *free], deadline, is_saved=is_saved, is_only=is_only)
        found.append(max(fits, key=lambda fit: fit[0], default=(0, None))[1])
    return found


def _fits(
    grid: Grid, parts: Sequence[SheetMapping], deadline: Deadline, *, is_saved: bool, is_only: bool
) -> Iterator[tuple[tuple[bool, bool, int], SheetMapping]]:
    """Many files have a `Sheet1`, so for a saved mapping a name alone is not enough."""

    @cache
    def labels(number: int | None) -> list[dict[str, str]]:
        return [{resource_key(x): x for x in row.labels} for row in header_rows(grid, number)]

    @cache
    def kind() -> str | None:
        return header.kind if (header := find_header(grid, None, None)) else None

    for part in parts:
        deadline.check()
        wanted = set(map(resource_key, _read_columns(part) or part.columns))
        row = max(labels(part.header_row), key=lambda own: len(wanted & own.keys()), default={})
        shared, named = len(wanted & row.keys()), is_named(grid, part)
        if is_only or (named and not is_saved):
            fits = True
        elif part.kind == IGNORED:
            fits = named and (not wanted or wanted == row.keys() - _letters(row, wanted))
        elif wanted and (named or part.header_row != 0 or not is_saved):
            is_near = is_saved and 3 * shared >= 2 * len(wanted) and (named or shared > 2)
            fits = is_near or (shared == len(wanted) and (shared > 1 or not is_saved))
        else:
            fits = named or (part.sheet is None and not wanted and kind() == part.kind)
        if fits:
            yield (named, shared == len(wanted), shared), _as_headed(part, row)


def _letters(row: dict[str, str], wanted: set[str]) -> set[str]:
    """The labels of columns that have no heading."""
    return {key for key, label in row.items() if len(label) < 3 and label.isupper()} - wanted


def _as_headed(part: SheetMapping, row: dict[str, str]) -> SheetMapping:
    """With its columns in the letter case that the sheet has."""
    keys = Counter(map(resource_key, part.columns))
    names = {
        x: row.get(resource_key(x), x) if keys[resource_key(x)] == 1 else x for x in part.columns
    }
    return part.model_copy(update={"columns": {names[x]: own for x, own in part.columns.items()}})


def _read_columns(part: SheetMapping) -> set[str]:
    return {label for label, column in part.columns.items() if column.field}


def misfit(grid: Grid, row: HeaderRow, part: SheetMapping, *, is_saved: bool) -> Fault | None:
    """A saved part that only nearly fits may be another sheet's, and its units with it."""
    lost = sorted(_read_columns(part) - set(row.labels))
    converts = any(column.unit or column.words for column in part.columns.values())
    if not lost or (is_saved and not converts):
        return None
    wording = BadHeading.LOST_SAVED_COLUMNS if is_saved else BadHeading.LOST_COLUMNS
    message = wording(lost=some(map(repr, lost)), found=some(map(repr, row.labels)))
    return fault_at(grid.name, row.number, None, "no_such_column", message)
