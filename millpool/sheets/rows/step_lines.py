"""The rows of one order stand or fall together, unless each step has a status of its own."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from millpool.domain.errors import Fault
from millpool.sheets.columns import STEP_COLUMNS
from millpool.sheets.grids import Cell, Grid, fault_at, text_of
from millpool.sheets.headers.assigning import Header
from millpool.sheets.wording import BadRow

_OF_A_STEP = re.compile(r"\bop\b|operation|step|vorgang|工序", re.IGNORECASE)
_OF_AN_ORDER = re.compile(r"order|job|\b[pw]o\b|auftrag|订单", re.IGNORECASE)


@dataclass
class Line:
    """A row's cells by column, as they are meant."""

    number: int
    cells: dict[int, Cell]
    width: int
    left_out: str = ""  # Why it does not count.
    status_heading: str = ""  # Where it has a status.


def settle_orders(grid: Grid, header: Header, lines: Sequence[Line]) -> Iterator[Fault]:
    for own in _orders(header, lines):
        if any(line.left_out for line in own) and not all(line.left_out for line in own):
            yield from _settle(grid, header, own)


def _orders(header: Header, lines: Sequence[Line]) -> list[list[Line]]:
    """The rows of each order. One that holds nothing but a step continues the order above."""
    at = header.indexes
    names = [at[name] for name in ("id", "reference", "line") if name in at]
    names = names or [at[name] for name in ["part"] if name in at and header.kind == "steps"]
    own = [*names[:1], *(at[name] for name in ("id", "reference", "customer", "due") if name in at)]
    orders, owners, above = defaultdict(list), dict[object, Cell](), None
    for line in lines:
        is_a_step = header.kind == "steps" or line.cells.get(at.get("step", -1))
        if above and is_a_step and not any(line.cells[index] for index in own):
            line.cells |= {index: line.cells[index] or above.cells[index] for index in names}
        name, above = tuple(text_of(line.cells[index]) for index in names), line
        owners[name] = line.cells.get(at.get("customer", -1)) or owners.get(name)
        if any(name):
            orders[name, owners[name]].append(line)
    return list(orders.values())


def _settle(grid: Grid, header: Header, lines: list[Line]) -> Iterator[Fault]:
    """A step that is left out changes its order, so that has to be meant."""
    first, left = lines[0], [line for line in lines if not line.left_out]
    heading = first.status_heading
    is_said_once = first.left_out and heading and not any(x.status_heading for x in lines[1:])
    is_said_once = is_said_once and not (_OF_A_STEP.search(heading) or header.kind == "steps")
    is_all_over = is_said_once and ("cancelled" in first.left_out or _OF_AN_ORDER.search(heading))
    held = next((line for line in lines if line.left_out.startswith("on hold")), None)
    if hidden := next((line for line in lines if line.left_out == "hidden"), None):
        message = BadRow.HIDDEN_STEP()
        yield fault_at(grid.name, hidden.number, None, "hidden_step", message)
    elif held or is_all_over:
        for line in left:
            line.left_out = (held or first).left_out
    elif is_said_once:
        message = BadRow.STATUS_OF_A_STEP()
        yield fault_at(grid.name, first.number, None, "unclear_status", message)
        first.left_out = ""
    elif first.left_out:
        for index, use in header.uses.items():
            is_the_orders = use.column.field not in STEP_COLUMNS
            if is_the_orders and all(line.cells[index] is None for line in left):
                left[0].cells[index] = first.cells[index]
