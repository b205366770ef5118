"""An order with several lines is several orders, each known by its number and line: `PO-7/20`."""

from collections import defaultdict
from collections.abc import Sequence

from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Scope


def name_lines(rows: Sequence[SheetRow], scope: Scope) -> None:
    """A lone line keeps the plain number, and a line that is in the pool keeps its name there."""
    orders = _by_reference(rows)
    lines = {name: _lines_of(own) for name, own in orders.items()}
    asked = {f"{name[1]}/{line}" for name, own in lines.items() for line in own if line}
    live = scope.known.live("orders", asked | {name[1] for name in lines}) if asked else set()
    for (customer, reference), own in orders.items():
        marks = lines[customer, reference]
        is_live = {line: (customer, f"{reference}/{line}") in live for line in marks}
        keeps_number = len(is_live) == 1 or (customer, reference) in live
        for row, line in zip(own, marks, strict=True):
            if line and (is_live[line] or not (line == marks[0] and keeps_number)):
                row.fields["reference"] = f"{reference}/{line}"
        if len(is_live) > 1:
            scope.note("each line of an order is an order of its own, named like number/line")
    for row in rows:
        row.fields.pop("line", None)


def _by_reference(rows: Sequence[SheetRow]) -> dict[tuple[str | None, str], list[SheetRow]]:
    """A step's row that names no customer goes with the one above it."""
    orders, above = defaultdict(list), dict[str, str | None]()
    for row in rows:
        if reference := row.fields.get("reference"):
            above[reference] = row.fields.get("customer") or above.get(reference)
            orders[above[reference], reference].append(row)
    return orders


def _lines_of(rows: Sequence[SheetRow]) -> list[str]:
    """With no column of lines, the part tells them apart, unless they are steps in turn."""
    field = "line" if "line" in rows[0].headings else "part"
    steps = [row.fields.get("step") for row in rows]
    is_one_route = len(rows) > 1 and None not in steps and len(set(steps)) == len(steps)
    if (
        field == "part"
        and is_one_route
        and len({row.fields.get("part") for row in rows} - {None}) > 1
    ):
        return [""] * len(rows)
    lines, line = [], ""
    for row, step in zip(rows, steps, strict=True):
        line = row.fields.get(field) or (line if step is not None else "")
        lines.append(line)
    first = next(filter(None, lines), "")
    return [
        line or (first if step is not None else "") for line, step in zip(lines, steps, strict=True)
    ]
