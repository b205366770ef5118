"""What the mapping page shows of each sheet."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from millpool.domain.errors import Fault
from millpool.sheets.columns import COLUMNS
from millpool.sheets.faults import sheet_of
from millpool.sheets.grids import Cell, Unreadable, cell_at, text_of
from millpool.sheets.headers.finding import widest_row
from millpool.sheets.headers.header_rows import HeaderRow, header_rows
from millpool.sheets.headers.layouts import Sheet
from millpool.sheets.headers.uses import Use
from millpool.sheets.mappings import MOST_WORDS, ColumnMapping, SheetMapping, units_of
from millpool.sheets.notes import Question
from millpool.sheets.proposals import lacking
from millpool.sheets.scope import ReadAs

MOST_SHEETS_SHOWN = 30
_MOST_COLUMNS_SHOWN = 100
_ROWS_SHOWN = 4
_MOST_NEW_WORDS = 20
# No other wording mends these.
_NOT_OF_A_WORD = ("no_unit", "ambiguous_number", "ambiguous_date", "duplicate", "contradiction")
_WORTH_ASKING = {"suppliers": ["time_zone"], "customers": ["time_zone"], "orders": ["late_days"]}
_NO_VALUE = {"id", "reference", "name", "line", "step", "status", "unit", "closed_until"}
_NO_VALUE |= {"count", "minimum", "step_notes"}

UNITS = {kind: {f: units_of(column) for f, column in own.items()} for kind, own in COLUMNS.items()}


class ColumnView(NamedTuple):
    """One column of a sheet, with its first cells and how it is read."""

    label: str
    cells: list[str]
    use: Use | None
    said: ColumnMapping | None
    words: dict[str, str]
    is_bad: bool
    read_as: Collection[ReadAs]

    @property
    def fields_by_cells(self) -> list[str]:
        """Where the units in its cells send any to another field than its heading's."""
        fields = sorted({way.field for way in self.read_as})
        return fields if self.use and fields != [self.use.column.field] else []

    @property
    def units_by_cells(self) -> list[str]:
        """Where any is another than its heading's."""
        units = sorted({way.unit for way in self.read_as if way.unit})
        return units if self.use and units != [self.use.unit] else []


class SheetView:
    """One sheet as the mapping page shows it, with its faults and questions."""

    def __init__(
        self,
        sheet: Sheet,
        faults: Sequence[Fault],
        questions: Sequence[Question],
        is_operator: bool,
    ) -> None:
        self._sheet, self.name, self.said = sheet, sheet.grid.name, sheet.said
        self.kind = sheet.said.kind if sheet.said else sheet.kind
        self.row, self.why_not = self._header_row(), sheet.why_not
        self._faults = [fault for fault in faults if sheet_of(fault) == self.name]
        self.questions = {q.field: q.text for q in questions if q.sheet == self.name}
        self.values = sheet.said.values if sheet.said else {}
        read = sheet.header.fields_in_columns if sheet.header else set()
        free = [f for f in COLUMNS.get(self.kind, ()) if f not in read and f not in _NO_VALUE]
        self.required = lacking(sheet, needs_owner=is_operator)
        wanted = [*self.required, *self.questions, *self.values, *_WORTH_ASKING.get(self.kind, ())]
        self.asked = [field for field in dict.fromkeys(wanted) if field in free]
        self.optional = [field for field in free if field not in self.asked]
        self.columns = list(self._columns())

    def stated(self, name: str) -> object:
        """A setting of its mapping, for a form field."""
        value = getattr(self.said or SheetMapping(kind="ignored"), name)
        return "" if value is None else value

    def _header_row(self) -> HeaderRow:
        sheet = self._sheet
        if found := (sheet.header.row if sheet.header else sheet.matrix):
            return found
        number = sheet.said.header_row if sheet.said else None
        stated = () if number is None else header_rows(sheet.grid, number)
        return next(iter(stated), None) or widest_row(sheet.grid)

    def _columns(self) -> Iterator[ColumnView]:
        rows, header = self._sheet.grid.rows, self._sheet.header
        below = rows[self.row.body : self.row.body + 1_000]
        first = below[:_ROWS_SHOWN]
        by_number = dict(rows) if self._faults else {}
        for index, label in enumerate(self.row.labels[:_MOST_COLUMNS_SHOWN]):
            filled = (cell for _, cells in below if (cell := cell_at(cells, index)) is not None)
            cells = [cell_at(own, index) for _, own in first]
            if not any(cells) and (later := next(filled, None)):
                cells[-1] = f"later: {_shown(later)}"
            if not (any(cells) or self.row.headings[index]):
                continue
            faults = [fault for fault in self._faults if fault.column == label]
            mendable = (fault for fault in faults if fault.code not in _NOT_OF_A_WORD)
            numbers = (n for fault in mendable for n in fault.rows or [fault.row or 0])
            bad = (cell_at(by_number.get(n, []), index) for n in numbers if n > self.row.number)
            words = list(dict.fromkeys(c for c in bad if isinstance(c, str) and len(c) <= 200))
            said = self.said.columns.get(label) if self.said else None
            known = said.words if said else {}
            new = [word for word in words if word.isprintable() and word not in known]
            pairs = [*known.items(), *((word, "") for word in new[:_MOST_NEW_WORDS])]
            use = header.uses.get(index) if header else None
            texts = list(map(_shown, cells))
            read_as = self._sheet.read_as.get(use.key, set()) if use else set()
            shown = dict(pairs[:MOST_WORDS])
            yield ColumnView(label, texts, use, said, shown, bool(faults), read_as)


def _shown(cell: Cell) -> str:
    return (
        "(no value)"
        if isinstance(cell, Unreadable)
        else text_of(cell).removesuffix(" 00:00:00")[:60]
    )
