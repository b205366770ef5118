"""Sets two plans side by side."""

from typing import Any

from app.services.planning import allocations, plans
from app.services.transactions import Transaction
from millpool.messages.comparisons import Comparison, CostDifference, Move, Side

Summary = dict[str, Any]


def compare(tx: Transaction, first_id: str, second_id: str) -> Comparison:
    summaries = [plans.summary_of(tx, name) for name in (first_id, second_id)]
    first, second = _side(tx, first_id, summaries[0]), _side(tx, second_id, summaries[1])
    before, after = ({order["order"]: order for order in own["orders"]} for own in summaries)
    parts = {part: f"{getattr(second.cost, part) - amount:.2f}" for part, amount in first.cost}
    return Comparison(
        first=first,
        second=second,
        difference=CostDifference(**parts),
        same_orders=before.keys() == after.keys(),
        moved=tuple(
            Move(order=name, first=before.get(name), second=after.get(name))
            for name in before | after
            if _shares(before.get(name)) != _shares(after.get(name))
        ),
    )


def _side(tx: Transaction, allocation_id: str, summary: Summary) -> Side:
    job = allocations.get(tx, allocation_id)
    return Side(
        allocation=allocation_id,
        cost=summary["cost"],
        orders_placed=len(summary["orders"]),
        unplaced=tuple(entry["order"] for entry in summary["unplaced"]),
        suppliers=summary["suppliers"],
        start=job.start,
        replan=job.replan,
        options=job.options,
        rules=allocations.rules_of(tx, allocation_id),
    )


def _shares(order: Summary | None) -> set[tuple[object, ...]]:
    """Release 0.1.0 named no steps."""
    split = order["split"] if order else ()
    return {(part["supplier"], round(part["share"], 4), *part.get("steps", [1])) for part in split}
