"""Which rows under a header count, and the cells of each of their columns."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from millpool.domain.errors import Fault, too_long
from millpool.domain.problem import MOST_RECORDS
from millpool.sheets.cells.statuses import ends_rows, read_status
from millpool.sheets.cells.values import as_meant, is_blank
from millpool.sheets.columns import OWNERS, STEP_COLUMNS
from millpool.sheets.faults import rows_text
from millpool.sheets.grids import Cell, Grid, Row, Unreadable, cell_at, fault_at, refusal, text_of
from millpool.sheets.headers.finding import Header
from millpool.sheets.rows.asides import REMARK, REPEAT, asides
from millpool.sheets.scope import Scope

_ROWS_PER_ORDER = 4
_TAKE = "; `include_hidden` takes such rows"
_UNSEEN = ("hidden", "struck through")


@dataclass
class Line:
    """A row's cells by column, as they are meant."""

    number: int
    cells: dict[int, Cell]
    width: int
    left_out: str = ""  # Why it does not count.
    has_status: bool = False


@dataclass
class Body:
    lines: list[Line] = field(default_factory=list)
    left_out: list[Line] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # Titles and footnotes.
    ignored: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def body_of(grid: Grid, header: Header, scope: Scope) -> Body:
    limit = MOST_RECORDS.get(header.kind, MOST_RECORDS["offers"])
    limit *= _ROWS_PER_ORDER if header.kind == "orders" and "step" in header.fields else 1
    body, aside = Body(), list(asides(grid, header))
    if len(grid.rows) - header.row.body - len(aside) > limit:
        raise refusal(grid.name, "too_long", too_long(limit))
    _take_asides(grid, header, aside, body)
    skipped = {row[0] for row, _ in aside}
    rows = (row for row in grid.rows[header.row.body :] if row[0] not in skipped)
    lines = [_line(grid, header, row, scope, body) for row in rows]
    if header.kind == "orders" and "step" in header.fields:
        for own in _orders(header, lines):
            body.faults += _settle_order(grid, header, own)
    body.lines = [line for line in lines if not line.left_out]
    body.left_out = sorted((x for x in lines if x.left_out), key=lambda line: line.left_out)
    for why, group in groupby(body.left_out, lambda line: line.left_out):
        numbers = rows_text([line.number for line in group])
        body.ignored.append(f"{numbers}, {why}{_TAKE * (why in _UNSEEN)}")
    return body


def _take_asides(grid: Grid, header: Header, aside: Sequence[tuple[Row, str]], body: Body) -> None:
    for number, cells in grid.rows[: header.row.first]:
        body.remarks += (cell for cell in cells[:20] if isinstance(cell, str))
        if sum(cell is not None for cell in cells) >= max(2, len(header.uses) / 2):
            body.ignored.append(f"row {number}, above the header")
    found = defaultdict(list)
    for (number, cells), what in aside:
        text = next((text_of(cell) for cell in cells if not is_blank(cell)), "")
        if what == REMARK and ends_rows(text) and number < grid.rows[-1][0]:
            message = f"{text[:60]!r} may hold for the rows below; say it in a column `status`"
            body.faults.append(fault_at(grid.name, number, None, "unclear_status", message))
        elif what != REPEAT and (text or what != REMARK):
            body.remarks += [text] if what == REMARK else []
            found[what].append(number)
    body.ignored += [f"{rows_text(numbers)}, {what}" for what, numbers in found.items()]


def _line(grid: Grid, header: Header, row: Row, scope: Scope, body: Body) -> Line:
    scope.known.deadline.check()
    number, cells = row
    meant = {index: as_meant(use, cell_at(cells, index)) for index, use in header.uses.items()}
    line, takes_all = Line(number, meant, len(cells)), scope.options.include_hidden
    struck = [i for i in meant if (number, i) in grid.struck and meant[i]] if grid.struck else []
    if not takes_all and number in grid.hidden_rows:
        line.left_out = "hidden"
    elif not takes_all and 2 * len(struck) > sum(cell is not None for cell in meant.values()):
        line.left_out = "struck through"
    for index in () if takes_all else struck:
        cause = "The cell is struck through; clear it, or take it with `include_hidden`"
        meant[index] = Unreadable("struck_through", cause)
    for index in meant if grid.covered else ():
        anchor = grid.covered.get((number, index))
        if anchor is not None and not is_blank(cells[anchor]):
            cause = "The cell is merged with the one to its left; give each column its own cell"
            meant[index] = Unreadable("merged_cell", cause)
    if not line.left_out:
        body.faults += _take_status(grid, header, line)
    return line


def _take_status(grid: Grid, header: Header, line: Line) -> Iterator[Fault]:
    for index, use in header.uses.items():
        if use.column.form == "status" and (cell := line.cells[index]) is not None:
            heading, line.has_status = header.row.headings[index], True
            status = read_status(cell, heading, yes_ends=use.yes_ends)
            if isinstance(status, Unreadable):
                yield fault_at(grid.name, line.number, header.row.labels[index], *status)
            elif status != "open":
                line.left_out = f"{status} by its {heading[:30]!r}"


def _orders(header: Header, lines: Sequence[Line]) -> list[list[Line]]:
    """The rows of each order. One that holds nothing but a step continues the order above."""
    at = {use.column.field: index for index, use in header.uses.items()}
    names = [at[name] for name in ("id", "reference", "line") if name in at]
    own = [at[name] for name in ("id", "reference", OWNERS["orders"], "due") if name in at]
    orders, owners, above = defaultdict(list), dict[object, Cell](), None
    for line in lines:
        if above and line.cells.get(at.get("step", -1)) and not any(line.cells[i] for i in own):
            line.cells |= {index: line.cells[index] or above.cells[index] for index in names}
        name, above = tuple(text_of(line.cells[index]) for index in names), line
        owners[name] = line.cells.get(at.get("customer", -1)) or owners.get(name)
        if any(name):
            orders[name, owners[name]].append(line)
    return [order for order in orders.values() if len(order) > 1]


def _settle_order(grid: Grid, header: Header, lines: list[Line]) -> Iterator[Fault]:
    """A step that is left out changes its order, so that has to be meant."""
    first, left = lines[0], [line for line in lines if not line.left_out]
    if len(left) in (0, len(lines)):
        return
    due = next((i for i, use in header.uses.items() if use.column.field == "due"), -1)
    is_said_once = bool(first.left_out) and not any(line.has_status for line in lines[1:])
    if hidden := next((line for line in lines if line.left_out == "hidden"), None):
        message = "This step is hidden, and others of its order are not; show or hide them all"
        yield fault_at(grid.name, hidden.number, None, "hidden_step", message)
    elif is_said_once and first.left_out.startswith("cancelled"):
        for line in left:
            line.left_out = first.left_out
    elif is_said_once and first.has_status and left[0].cells.get(due) is None:
        message = "It may be the order that is done, or only this step; give each step a status"
        yield fault_at(grid.name, first.number, None, "unclear_status", message)
        first.left_out = ""
    elif first.left_out:
        for index, use in header.uses.items():
            is_the_orders = use.column.field not in STEP_COLUMNS
            if is_the_orders and all(line.cells[index] is None for line in left):
                left[0].cells[index] = first.cells[index]
