"""Reading OpenDocument spreadsheets. A cell holds both its value and the text that it shows."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta

from pydantic import TypeAdapter

from millpool.sheets.allowances import cell_allowance
from millpool.sheets.files import formats
from millpool.sheets.files.layout import NOT_COMPUTED, Layout, Merge, error_cell
from millpool.sheets.files.markup import Attributes, scan
from millpool.sheets.grids import MOST_COLUMNS, Cell, Grid, Shown

CONTENT = "content.xml"

_CELLS = ("table-cell", "covered-table-cell")
_NO_PART_OF_A_VALUE = ("annotation", "frame", "shapes")
_LINES = ("style:text-line-through-style", "style:text-line-through-type")
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
_FIGURE = re.compile(r"[-+]?\d(?:[\d.,'/\s]*\d)?(?:[eE][-+]?\d+)?")
_DURATION = TypeAdapter(timedelta)


def read_ods(parts: Mapping[str, bytes]) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    reader = _Reader()
    for xml in (parts.get("styles.xml"), parts[CONTENT]):
        if xml:
            scan(xml, reader.opened, reader.closed, reader.text)
    return reader.grids, reader.hidden


def _count(about: Attributes, name: str) -> int:
    return max(1, int(about.get(f"table:number-{name}", 1)))


class _Reader:
    def __init__(self) -> None:
        self.grids, self.hidden = list[Grid](), list[str]()
        self._allowance = cell_allowance()
        self._layout = Layout("", self._allowance)
        self._style, self._hiding, self._striking = "", set[str](), set[str]()
        self._table, self._row, self._cell = Attributes(), Attributes(), Attributes()
        self._number, self._column, self._aside = 1, 0, 0
        self._column_styles, self._cells, self._struck = list[str](), list[Cell](), list[int]()
        self._texts, self._is_in_text = list[str](), False
        # The text that is struck through in part of a cell, and whether each open span is.
        self._crossed, self._spans = list[str](), list[bool]()

    def opened(self, name: str, about: Attributes) -> None:
        self._aside += name in _NO_PART_OF_A_VALUE
        if self._aside:
            return
        if name in _CELLS:
            self._cell, self._texts, self._crossed = about, [], []
        elif name == "span":
            self._spans.append(about.get("text:style-name") in self._striking)
        elif name == "p":
            self._is_in_text = True
            self._texts.append("\n" * bool(self._texts))
        elif name in _SPACES:
            self._texts.append(_SPACES[name] * min(int(about.get("text:c", 1)), 100))
        elif name == "table-row":
            self._row, self._column, self._cells, self._struck = about, 0, [], []
        elif name == "table-column":
            self._add_columns(about)
        elif name == "table":
            self._table, self._number, self._column_styles = about, 1, []
            self._layout = Layout(about.get("table:name", ""), self._allowance)
        else:
            self._note_style(name, about)

    def text(self, text: str) -> None:
        if self._is_in_text and not self._aside:
            (self._crossed if self._spans[-1:] == [True] else self._texts).append(text)

    def closed(self, name: str) -> None:
        if self._aside:
            self._aside -= name in _NO_PART_OF_A_VALUE
        elif name == "p":
            self._is_in_text = False
        elif name == "span":
            self._spans.pop()
        elif name in _CELLS:
            self._add_cell()
        elif name == "table-row":
            self._add_row()
        elif name == "table" and self._table.get("table:style-name") in self._hiding:
            self.hidden.append(self._layout.name)
        elif name == "table":
            self.grids.append(self._layout.grid())

    def _note_style(self, name: str, about: Attributes) -> None:
        if name == "style":
            self._style = about.get("style:name", "")
            if about.get("style:parent-style-name") in self._striking:
                self._striking.add(self._style)
        elif name == "table-properties" and about.get("table:display") == "false":
            self._hiding.add(self._style)
        elif name == "text-properties" and (lines := {about.get(key) for key in _LINES} - {None}):
            (self._striking.discard if "none" in lines else self._striking.add)(self._style)

    def _add_columns(self, about: Attributes) -> None:
        first = len(self._column_styles)
        count = min(_count(about, "columns-repeated"), MOST_COLUMNS - first)
        self._allowance.spend(count)
        self._column_styles += [about.get("table:default-cell-style-name", "")] * count
        if about.get("table:visibility", "visible") != "visible":
            self._layout.hidden_columns.update(range(first, first + count))

    def _add_cell(self) -> None:
        about, first = self._cell, self._column
        self._column += _count(about, "columns-repeated")
        left = "".join(self._texts)
        is_crossed = bool(self._crossed) and not left.strip()
        value = _value(about, "".join(self._crossed) if is_crossed else left, bool(self._texts))
        if value is None or first >= MOST_COLUMNS:
            return
        columns = range(first, min(self._column, MOST_COLUMNS))
        self._allowance.spend(columns.stop - len(self._cells))
        self._cells += [None] * (first - len(self._cells)) + [value] * len(columns)
        style = about.get("table:style-name") or "".join(self._column_styles[first : first + 1])
        self._struck += columns if is_crossed or style in self._striking else ()
        down, across = _count(about, "rows-spanned") - 1, _count(about, "columns-spanned") - 1
        if down or across:
            last = self._number + down, first + across
            self._layout.merges.append(Merge((self._number, first), last))

    def _add_row(self) -> None:
        first = self._number
        self._number += _count(self._row, "rows-repeated")
        for number in range(first, self._number) if self._cells else ():
            self._layout.add(number, self._cells)
            self._layout.struck.update((number, index) for index in self._struck)
            if self._row.get("table:visibility", "visible") != "visible":
                self._layout.hidden_rows.add(number)


def _value(about: Attributes, text: str, has_paragraph: bool) -> Cell:
    kind = about.get("office:value-type")
    if about.get("calcext:value-type") == "error":
        return error_cell(text)
    if kind in ("float", "percentage", "currency"):
        return _number(about, text)
    if kind == "date":
        moment = datetime.fromisoformat(about["office:date-value"])
        return moment if ":" in text or moment.hour or moment.minute else moment.date()
    if kind == "time":
        span = _DURATION.validate_python(about["office:time-value"])
        minutes = f"{span.seconds // 60 % 60:02}"
        ends_in_minutes = text.count(":") == 1 and text.partition(":")[2][:2] == minutes
        return formats.duration(span, shows_seconds=not ends_in_minutes)
    if kind == "boolean":
        return about["office:boolean-value"]
    if kind is None and not has_paragraph and "table:formula" in about:
        return NOT_COMPUTED
    return (text or about.get("office:string-value", "")).strip() or None


def _number(about: Attributes, text: str) -> Shown:
    number, unit = (
        float(about["office:value"]),
        _FIGURE.sub(" ", text, count=1).strip(" -+()/#\xa0"),
    )
    if about["office:value-type"] == "percentage":
        unit = "%"
    else:
        unit = unit.replace("%", " percent ") or about.get("office:currency", "")
    is_as_shown = number.is_integer() and text and not re.search("[.,#]", text)
    return Shown(number, text if is_as_shown else f"{number:.15g}", unit.strip())
