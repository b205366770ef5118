"""What a record goes through on its way into its table, alone or as part of an import."""

from collections.abc import Mapping
from typing import Any

from app.services.pool.kinds import Kind
from app.services.transactions import Fields, Transaction, new_id
from millpool.domain.errors import ForbiddenError
from millpool.domain.values import Value, resource_key


def claimed(tx: Transaction, kind: Kind, new: Value) -> Fields:
    """A new record's fields, with its owner and id filled in as the caller's role allows."""
    tx.caller.require(*([kind.owner] if kind.owner else []))
    fields = new.model_dump()
    if kind.owner and not tx.caller.is_operator:
        if fields["id"] is not None:
            raise ForbiddenError(
                "Only the operator may choose an id; use `reference` for your own."
            )
        if fields[kind.owner] not in (None, tx.caller.party):
            raise ForbiddenError(f"This key may post {kind.plural} for {tx.caller.party!r} only.")
        fields[kind.owner] = tx.caller.party
    return fields | {"id": fields["id"] or new_id(kind.prefix)}


def with_derived(fields: Fields) -> Fields:
    if "resource_type" not in fields:
        return fields
    return fields | {"resource_key": resource_key(fields["resource_type"])}


def _is_stated(name: str, value: object) -> bool:
    return value is not None and (name, value) != ("excluded_suppliers", ())


def new_row(tx: Transaction, kind: Kind, fields: Fields) -> Fields:
    stated = {name: value for name, value in fields.items() if _is_stated(name, value)}
    tx.audit("created", kind.name, fields["id"], after=stated)
    stamps = {"version": 1, "created_at": tx.now, "updated_at": tx.now}
    return with_derived(fields) | kind.first_state | stamps


def differences(current: Fields, wanted: Fields) -> tuple[Fields, Fields]:
    """The fields that would change, before and after."""
    after = {name: value for name, value in wanted.items() if value != current[name]}
    return {name: current[name] for name in after}, after


def keeping_refusals(row: Mapping[Any, Any], wanted: Fields) -> Fields:
    """A supplier that has declined an order stays excluded, whatever list is sent later."""
    if "excluded_suppliers" not in wanted:
        return wanted
    names = dict.fromkeys([*wanted["excluded_suppliers"], *row["declined_by"]])
    is_same = set(names) == set(row["excluded_suppliers"])
    return wanted | {"excluded_suppliers": tuple(row["excluded_suppliers"] if is_same else names)}
