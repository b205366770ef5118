"""Orders whose steps have no rows among theirs: they stand side by side, or on another sheet."""

from collections import defaultdict
from collections.abc import Sequence

from millpool.domain.orders import MOST_STEPS
from millpool.domain.values import resource_key
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.rows.steps import take_steps


def take_steps_across(order: SheetRow) -> None:
    """Such columns go by their field and their step's number, as in `hours 2`."""
    steps: dict[int, SheetRow] = {}
    for key in [key for key in order.headings if " " in key]:
        field, number = key.split()
        step = steps.setdefault(int(number), SheetRow(order.sheet, order.number, {}))
        step.headings[field] = order.headings[key]
        step.fields[field] = order.fields.pop(key, None)
    order.fields.pop("step", None)
    if stated := [step for _, step in sorted(steps.items()) if any(step.fields.values())]:
        take_steps(order, stated)


def take_routings(orders: Sequence[SheetRow], steps: Sequence[SheetRow]) -> None:
    """By the order's reference and line where both sheets have them, or else by the part."""
    if not (orders and steps):
        return
    shared = orders[0].headings.keys() & steps[0].headings.keys()
    names: list[str] = [name for name in ("reference", "line") if name in shared]
    names = names if "reference" in names else ["part"]

    def key(row: SheetRow) -> tuple[str, ...]:
        return tuple(resource_key(row.fields.get(name) or "") for name in names)

    routings = defaultdict(list)
    for step in steps:
        routings[key(step)].append(step)
    for order in orders:
        order.fields.pop("step", None)
        if any(key(order)) and (own := routings.get(key(order))):
            take_steps(order, own[: MOST_STEPS + 1])
        else:
            message = f"The sheet of steps has no open row with this {' and '.join(names)}"
            order.faults.append(order.fault(names[0], "no_steps", message))
            order.lacking = {"steps"}
