"""What a record goes through on its way into its table, alone or as part of an import."""

from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, OrderRow
from app.services.pool.kinds import ORDER, Kind
from app.services.transactions import Fields, Transaction, new_id
from app.wording import Access, Pool
from millpool.domain.errors import Fault, ForbiddenError, InvalidInputError
from millpool.domain.model.documents import validated
from millpool.domain.model.revisions import revised
from millpool.domain.model.values import MOST_HOURS, Value, resource_key
from millpool.domain.wording import Input, word

_EMPTY_BY_DEFAULT = (
    "excluded_suppliers",
    "capabilities",
    "requires",
    "wait_hours",
    "spares",
    "invite_quotes",
    "quoted_only",
)


def claimed(tx: Transaction, kind: Kind, new: Value) -> Fields:
    """A new record's fields, with its owner and id filled in as the caller's role allows."""
    tx.caller.require(*([kind.owner] if kind.owner else []))
    fields = new.model_dump()
    if kind.owner and not tx.caller.is_operator:
        if fields["id"] is not None:
            raise ForbiddenError(Access.CHOSEN_ID_FOR_REFERENCE())
        if fields[kind.owner] not in (None, tx.caller.party):
            raise ForbiddenError(
                Access.POSTS_FOR_ANOTHER(kind=word(kind.plural), party=tx.caller.party)
            )
        fields[kind.owner] = tx.caller.party
    return fields | {"id": fields["id"] or new_id(kind.prefix)}


def with_hours(fields: Fields, row: VersionedRow | None, path: str = "") -> Fields:
    """An offer's fields, with `hours` in the place of any `free_hours`."""
    if "free_hours" not in fields:
        return fields
    fields, offer = dict(fields), row if isinstance(row, OfferRow) else None
    if (free := fields.pop("free_hours")) is None:
        return {"hours": None} | fields
    if fields.get("turnaround_days", offer and offer.turnaround_days):
        fault = Fault(f"{path}free_hours", "contradiction", Input.NOT_OF_A_SERVICE())
        raise InvalidInputError.of([fault])
    booked = offer.booked_hours if offer else 0
    hours = free + booked
    if fields.get("hours") not in (None, hours):
        message = Pool.OTHER_HOURS(booked=booked, hours=hours)
        raise InvalidInputError.of([Fault(f"{path}free_hours", "contradiction", message)])
    if hours > MOST_HOURS:
        message = Pool.MANY_HOURS(booked=booked, most=MOST_HOURS)
        raise InvalidInputError.of([Fault(f"{path}free_hours", "less_than_equal", message)])
    return fields | {"hours": hours}


def with_derived(fields: Fields) -> Fields:
    derived = Fields()
    if "resource_type" in fields:
        derived["resource_key"] = resource_key(fields["resource_type"])
    if "steps" in fields:
        keys = "\n".join(resource_key(step["resource_type"]) for step in fields["steps"] or ())
        derived["step_keys"] = f"\n{keys}\n" if keys else None
    return fields | derived


def _is_stated(name: str, value: object) -> bool:
    return value is not None and (bool(value) or name not in _EMPTY_BY_DEFAULT)


def new_row(tx: Transaction, kind: Kind, fields: Fields) -> Fields:
    stated = {name: value for name, value in fields.items() if _is_stated(name, value)}
    tx.audit("created", kind.name, fields["id"], after=stated)
    stamps = {"version": 1, "created_at": tx.now, "updated_at": tx.now}
    return with_derived(fields) | kind.first_state | stamps


def with_consequences(kind: Kind, current: Fields, wanted: Fields) -> Fields:
    """Fields depend on each other, so a record is checked whole. Of an order, more may change."""
    is_changed = bool(differences(current, wanted)[1])
    # What a listed step is given through its order may equal what that order derives from it.
    if kind is ORDER and (is_changed or (current["steps"] and "steps" not in wanted)):
        return revised(current, wanted).model_dump()
    if is_changed:
        validated(kind.record, current | wanted)
    return wanted


def differences(current: Fields, wanted: Fields) -> tuple[Fields, Fields]:
    """The fields that would change, before and after."""
    after = {name: value for name, value in wanted.items() if value != current[name]}
    return {name: current[name] for name in after}, after


def keeping_refusals(row: VersionedRow, current: Fields, wanted: Fields) -> Fields:
    """A supplier that has declined an order stays excluded, whatever list is sent later."""
    if not (isinstance(row, OrderRow) and "excluded_suppliers" in wanted):
        return wanted
    names = dict.fromkeys([*wanted["excluded_suppliers"], *row.declined_by])
    is_same = set(names) == set(current["excluded_suppliers"])
    return wanted | {
        "excluded_suppliers": tuple(current["excluded_suppliers"] if is_same else names)
    }
