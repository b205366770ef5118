"""Which rows under a header count, and the cells of each of their columns."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from millpool.domain.errors import Fault
from millpool.domain.model.problem import MOST_RECORDS
from millpool.domain.wording import Input
from millpool.sheets.cells.statuses import ends_rows, read_status
from millpool.sheets.cells.values import as_meant, is_blank
from millpool.sheets.faults import rows_text
from millpool.sheets.grids import Grid, Row, Unreadable, cell_at, fault_at, refusal, text_of
from millpool.sheets.headers.assigning import Header
from millpool.sheets.rows.asides import REMARK, REPEAT, asides
from millpool.sheets.rows.step_lines import Line, settle_orders
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadCell, BadRow

_ROWS_PER_ORDER = 4
_TAKE = "; `include_hidden` takes such rows"
_UNSEEN = ("hidden", "struck through")


@dataclass
class Body:
    """The rows under a header, sorted into those that count and those that do not."""

    lines: list[Line] = field(default_factory=list)
    left_out: list[Line] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # Titles and footnotes.
    ignored: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


def body_of(grid: Grid, header: Header, scope: Scope) -> Body:
    has_steps = header.kind == "steps" or (header.kind == "orders" and "step" in header.fields)
    limit = MOST_RECORDS.get(header.kind, MOST_RECORDS["orders"])
    limit *= _ROWS_PER_ORDER if has_steps else 1
    # At worst, each record has a subtotal under it.
    count = len(grid.rows) - header.row.body
    body, aside = (
        Body(),
        list(asides(grid, header, scope.known.deadline)) if count < 3 * limit else [],
    )
    if count - len(aside) > limit:
        raise refusal(grid.name, "too_long", Input.LONG_LIST(most=limit))
    _take_asides(grid, header, aside, body)
    skipped = {row[0] for row, _ in aside}
    rows = (row for row in grid.rows[header.row.body :] if row[0] not in skipped)
    lines = [_line(grid, header, row, scope, body) for row in rows]
    body.faults += settle_orders(grid, header, lines) if has_steps else ()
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
            message = BadRow.STATUS_ABOVE(text=text[:60])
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
        cause = BadCell.STRUCK()
        meant[index] = Unreadable("struck_through", cause)
    for index in meant if grid.covered else ():
        anchor = grid.covered.get((number, index))
        if anchor is not None and not is_blank(cells[anchor]):
            cause = BadCell.MERGED()
            meant[index] = Unreadable("merged_cell", cause)
    if not line.left_out:
        body.faults += _take_status(grid, header, line)
    return line


def _take_status(grid: Grid, header: Header, line: Line) -> Iterator[Fault]:
    for index, use in header.uses.items():
        if use.column.form == "status" and (cell := line.cells[index]) is not None:
            line.status_heading = heading = header.row.headings[index] or "Status"
            status = read_status(cell, heading)
            if isinstance(status, Unreadable):
                yield fault_at(grid.name, line.number, header.row.labels[index], *status)
            elif status != "open":
                line.left_out = f"{status} by its {heading[:30]!r}"
