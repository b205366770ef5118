"""An order with several lines is several orders, each known by its number and line: `PO-7/20`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Namesake, Scope


def name_lines(rows: Sequence[SheetRow], scope: Scope) -> None:
    """A line that is in the pool keeps its name there."""
    orders = _by_reference(rows)
    lines = {name: _lines_of(own) for name, own in orders.items()}
    asked = {f"{name[1]}/{line}" for name, own in lines.items() for line in own if line}
    pool = scope.known.namesakes("orders", asked | {name[1] for name in lines}) if asked else {}
    is_counted = _is_a_row_count(rows, len(orders)) and asked.isdisjoint(name for _, name in pool)
    for (customer, reference), own in () if is_counted else orders.items():
        pairs = list(zip(lines[customer, reference], own, strict=True))
        new = {n: row for n, row in reversed(pairs) if (customer, f"{reference}/{n}") not in pool}
        stored, is_lone = pool.get((customer, reference)), len({n for n, _ in pairs}) == 1
        plain = _plain_line(dict(reversed(new.items())), stored, is_lone)
        for line, row in pairs:
            if line and line != plain:
                row.fields["reference"] = f"{reference}/{line}"
                scope.note("each line of an order is an order of its own, named like number/line")
        if stored and not stored.has_ended and plain is None and any(new):
            scope.note(
                f"{reference} is in the pool with no line; its new lines are added beside it"
            )
    for row in rows:
        row.fields.pop("line", None)


def _plain_line(new: Mapping[str, SheetRow], stored: Namesake | None, is_lone: bool) -> str | None:
    """The line that goes by the order's number alone: the one that does so in the pool, or a
    first line that has no others."""
    firsts = [line for line in new if not line.isdecimal() or line.lstrip("0") in ("1", "10")]
    if stored is None:
        return next(iter(firsts), None) if is_lone else None
    works = {line: _work_of(row) for line, row in new.items()}
    if not any("line" in row.headings for row in new.values()):
        return next(iter([line for line in new if works[line].part == stored.part] + firsts), None)
    firsts = [line for line in firsts if not _is_other_work(works[line], stored)]
    # Release 0.1.0 stored any lone line under the plain number.
    same = [line for line, work in works.items() if _is_the_same_work(work, stored)]
    return next(iter(firsts + same), None)


def _is_other_work(work: Namesake, stored: Namesake) -> bool:
    return work.part not in (None, stored.part) and work.resource_type != stored.resource_type


def _is_the_same_work(work: Namesake, stored: Namesake) -> bool:
    """As far as both say."""
    pairs = zip(work._replace(has_ended=stored.has_ended), stored, strict=True)
    return all(a == b or None in (a, b) for a, b in pairs)


def _work_of(row: SheetRow) -> Namesake:
    fields = row.fields
    process = (fields.get("steps") or [fields])[0].get("resource_type")
    part, hours = fields.get("part") or fields.get("description"), fields.get("hours")
    return Namesake(
        process,
        part,
        fields.get("due"),
        fields.get("quantity"),
        None if "step" in row.headings else hours,
    )


def _is_a_row_count(rows: Sequence[SheetRow], orders: int) -> bool:
    """`Pos` may run through the sheet, where the lines of each order would start again."""
    marks = [row.fields.get("line") for row in rows]
    return len(rows) == orders > 1 and marks == [str(n + 1) for n in range(len(rows))]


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
