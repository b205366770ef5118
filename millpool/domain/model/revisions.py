"""Changing an order, whose fields depend on each other."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from millpool.domain.model.documents import validated
from millpool.domain.model.orders import STEP_FIELDS, Order, Step
from millpool.domain.model.values import resource_key

Fields = Mapping[str, Any]

# A booked order keeps its booking through a change to these.
CHANGED_IN_PLACE = frozenset(
    ("due", "latest", "ready", "priority", "reference", "part", "notes", "invite_quotes")
) | {"excluded_suppliers"}
_TERMS_OF_A_STEP: tuple[str, ...] = ("setup_hours", "wait_hours", "requires", "notes")


def revised(fields: Fields, changes: Fields) -> Order:
    """An order after a change. What was derived from its work is derived again.

    A derived field that is sent back as it was read counts as left out.
    """
    if len(fields["steps"] or ()) == 1 and "steps" not in changes:
        return _with_its_step_revised(fields, changes)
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


def _with_its_step_revised(fields: Fields, changes: Fields) -> Order:
    """One step's fields may be stated on its order, also where it is listed in `steps`.

    Beside the type as it was read, they may have been sent back, and count only where they differ.
    """
    if changes.get("resource_type") == fields["resource_type"]:
        changes = {name: value for name, value in changes.items() if value != fields[name]}
    others = {name: value for name, value in changes.items() if name not in STEP_FIELDS}
    if others == changes:
        return revised(fields, others | {"steps": fields["steps"]})
    step = Step.model_validate(fields["steps"][0])
    own = step.model_dump(include=set(STEP_FIELDS))
    hours = {"hours": fields["hours"]} if step.is_timed else {}
    order = revised({**fields, **own, **hours, "steps": None}, changes)
    if not (step.is_timed or step.requires or step.notes):
        return order  # It was listed only because it had no time.
    own = order.work[0].model_dump(include=set(STEP_FIELDS))
    own |= {"hours": None} if own["minutes_per_piece"] else {}
    return revised(fields, others | {"steps": (step.model_dump() | own,)})


def changed_work(before: Fields, after: Fields) -> set[str]:
    """Of the fields that change, those through which a booked order cannot keep its booking."""
    names = after.keys() - CHANGED_IN_PLACE
    if "steps" in names and _work_in(before["steps"]) == _work_in(after["steps"]):
        names.remove("steps")
    return names


def _work_in(steps: Sequence[Fields] | None) -> list[Step]:
    """Notes are for people, and `hours` beside minutes only repeat those."""
    return [
        Step.model_validate({**step, "notes": None} | ({"hours": None} if by_piece else {}))
        for step in steps or ()
        for by_piece in [step.get("minutes_per_piece")]
    ]


def with_stored_work(order: Order, stated: Fields, stored: Fields) -> dict[str, Any]:
    """The stated fields of a whole order that is sent again."""
    if "steps" not in stated:
        # Beside an unchanged type, one hour for a step with no time would count as sent back.
        return {n: v for n, v in stated.items() if n != "resource_type" or v != stored[n]}
    if not order.steps:
        return dict(stated)
    first, *others = order.steps
    own = first.model_dump(exclude_unset=True)
    if _says_nothing_of_time(own) and not (stored["steps"] or others or own.keys() - STEP_FIELDS):
        # It lists its step only for want of a time, which must not make it other work.
        return {name: value for name, value in stated.items() if name != "steps"} | own
    return {**stated, "steps": tuple(_with_stored_terms(order.steps, stored))}


def with_stored_notes(steps: Sequence[Step], stored: Fields) -> tuple[dict[str, Any], ...]:
    """Steps that replace the stored ones. A program of an earlier release sends them no notes."""
    return tuple(_keeping(step, twin, ["notes"]) for step, twin in _with_twins(steps, stored))


def _with_stored_terms(steps: Sequence[Step], stored: Fields) -> Iterator[dict[str, Any]]:
    """Steps that are sent again. A term that one leaves out stays as its stored twin has it."""
    for step, twin in _with_twins(steps, stored):
        names = list(_TERMS_OF_A_STEP)
        if twin and _says_nothing_of_time(step.model_fields_set):
            names.append("minutes_per_piece" if twin["minutes_per_piece"] else "hours")
        yield _keeping(step, twin, names)


def _with_twins(steps: Sequence[Step], stored: Fields) -> Iterator[tuple[Step, Fields | None]]:
    """The twin of an order's second grinding is its second stored one, wherever that stands."""
    twins: dict[str, deque[Fields]] = defaultdict(deque)
    for twin in stored["steps"] or [{**stored, "requires": (), "notes": None}]:
        twins[resource_key(twin["resource_type"])].append(twin)
    for step in steps:
        own = twins[resource_key(step.resource_type)]
        yield step, own.popleft() if own else None


def _keeping(step: Step, twin: Fields | None, names: Collection[str]) -> dict[str, Any]:
    kept = {name: twin[name] for name in names if twin and name not in step.model_fields_set}
    return step.model_dump() | kept


def _says_nothing_of_time(stated: Collection[str]) -> bool:
    return "hours" not in stated and "minutes_per_piece" not in stated
