"""Orders whose steps have no rows among theirs: they stand side by side, or on another sheet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from millpool.domain.model.orders import MOST_STEPS
from millpool.domain.model.values import resource_key
from millpool.domain.wording import Message
from millpool.sheets.faults import some
from millpool.sheets.grids import Grid, text_of
from millpool.sheets.headers.assigning import Header
from millpool.sheets.rows.bodies import Body
from millpool.sheets.rows.nesting import name_parties
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.rows.steps import take_steps
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadRow

_NAMES = ("reference", "customer", "line", "part")

Key = tuple[str, ...]


def take_steps_across(order: SheetRow, processes: Mapping[int, str]) -> None:
    """Such columns go by their field and their step's number, as in `hours 2`."""
    steps: dict[int, SheetRow] = {}
    for key in [key for key in order.headings if " " in key]:
        field, number = key.split()
        step = steps.setdefault(int(number), SheetRow(order.sheet, order.number, {}))
        step.headings[field] = order.headings[key]
        step.fields[field] = order.fields.pop(key, None)
    order.fields.pop("step", None)
    stated = {n: step for n, step in sorted(steps.items()) if any(step.fields.values())}
    for place in stated.keys() & processes.keys():
        stated[place].fields["resource_type"] = processes[place]
    if stated:
        take_steps(order, list(stated.values()))


def ended_steps(grid: Grid, header: Header, body: Body, scope: Scope) -> Iterator[SheetRow]:
    """The rows of a routing that do not count, with what names their order."""
    at = {use.key: index for index, use in header.uses.items() if use.key in _NAMES}
    for line in body.left_out:
        fields = {name: text_of(line.cells[index]) or None for name, index in at.items()}
        name_parties(fields, scope.known.parties)
        yield SheetRow(grid.name, line.number, dict.fromkeys(at, ""), fields)


def take_routings(
    orders: Sequence[SheetRow],
    steps: Sequence[SheetRow],
    ended: Sequence[SheetRow],
    body: Body,
    scope: Scope,
) -> list[SheetRow]:
    """Joins them by all that both sheets have to name an order. Returns those with work left."""
    if not (orders and (any_steps := [*steps, *ended])):
        return list(orders)
    shared = orders[0].headings.keys() & any_steps[0].headings.keys()
    names: list[str] = [name for name in _NAMES if name in shared]
    names = [name for name in names if name != "part" or "line" not in names]
    names = names if "reference" in names else ["part"]
    routings, over = _by_order(steps, names), _by_order(ended, names)
    left, unused = [], dict(routings)
    for order in orders:
        scope.known.deadline.check()
        order.fields.pop("step", None)
        key = tuple(resource_key(order.fields.get(name) or "") for name in names)
        unused.pop(key, None)
        if key in over and key not in routings:
            body.ignored.append(f"row {order.number}, with no step that is open")
            continue
        own = routings.get(key, [])[: MOST_STEPS + 1] if any(key) else []
        if cause := _unusable(own, names):
            order.faults.append(order.fault(names[0], "no_steps", cause))
            order.lacking = {"steps"}
        else:
            take_steps(order, own)
        left.append(order)
    if unused and "reference" in names:
        scope.note(f"steps of no open order are passed over: {some('/'.join(k) for k in unused)}")
    return left


def _by_order(rows: Sequence[SheetRow], names: list[str]) -> dict[Key, list[SheetRow]]:
    """What a row leaves blank is as in its order's row above."""
    found, above = defaultdict(list), dict[str, Key]()
    for row in rows:
        own = [resource_key(row.fields.get(name) or "") for name in names]
        key = tuple(a or b for a, b in zip(own, above.get(own[0], own), strict=True))
        above[own[0]] = key
        found[key].append(row)
    return dict(found)


def _unusable(steps: Sequence[SheetRow], names: list[str]) -> Message | None:
    if not steps:
        return BadRow.NO_STEPS(fields=" and ".join(names))
    if len(sheets := {step.sheet for step in steps}) > 1:
        return BadRow.STEPS_IN_TWO_SHEETS(sheets=some(sorted(map(repr, sheets))))
    if len({step.fields.get("step") is None for step in steps}) > 1:
        return BadRow.SOME_STEPS_NUMBERED()
    if names == ["part"] and any(step.fields.get("hours") for step in steps):
        return BadRow.HOURS_OF_A_PART()
    return None
