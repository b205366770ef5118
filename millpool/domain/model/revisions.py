"""Changing an order, whose fields depend on each other."""

from collections import defaultdict, deque
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from millpool.domain.model.documents import validated
from millpool.domain.model.orders import Order, Step
from millpool.domain.model.values import resource_key

Fields = Mapping[str, Any]

# A booked order keeps its booking through a change to these.
CHANGED_IN_PLACE = frozenset(
    ("due", "latest", "ready", "priority", "reference", "part", "notes", "invite_quotes")
) | {"excluded_suppliers"}
_TERMS_OF_A_STEP = ("setup_hours", "wait_hours", "requires")


def revised(fields: Fields, changes: Fields) -> Order:
    """An order after a change. What was derived from its work is derived again.

    A derived field that is sent back as it was read counts as left out.
    """
    merged, derived = {**fields, **changes}, []
    if merged["steps"]:
        derived = ["hours", "resource_type", "minutes_per_piece", "setup_hours", "wait_hours"]
    elif merged["minutes_per_piece"]:
        derived = ["hours"]
    outdated = {name for name in derived if merged[name] == fields[name]}
    if fields["steps"] and not merged["steps"]:
        # The first step's type with all the steps' hours is no work that anyone ordered.
        outdated |= {"hours", "resource_type"} - changes.keys()
    return validated(Order, {k: v for k, v in merged.items() if k not in outdated})


def with_stored_terms(steps: Sequence[Step], stored: Fields) -> tuple[dict[str, Any], ...]:
    """Steps that are sent again. A term that one leaves out stays as its stored twin has it.

    The twin of an order's second grinding is its second stored grinding, wherever that stands.
    """
    twins: dict[str, deque[Fields]] = defaultdict(deque)
    for step in stored["steps"] or [{**stored, "requires": ()}]:
        twins[resource_key(step["resource_type"])].append(step)
    return tuple(
        step.model_dump() | _kept(twins[resource_key(step.resource_type)], step.model_fields_set)
        for step in steps
    )


def _kept(twins: deque[Fields], stated: Collection[str]) -> dict[str, Any]:
    twin = twins.popleft() if twins else None
    return {name: twin[name] for name in _TERMS_OF_A_STEP if twin and name not in stated}
