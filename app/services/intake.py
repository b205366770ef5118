"""What a record goes through on its way into its table, alone or as part of an import."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import select

from app.db.database import is_among
from app.services.context import Row, Transaction, new_id
from app.services.kinds import KINDS, Kind
from app.services.pages import as_model
from millpool.domain.errors import Fault, ForbiddenError
from millpool.domain.problem import unknown_party
from millpool.domain.values import Value, resource_key

Fields = dict[str, Any]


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


def existing(tx: Transaction, role: str, ids: Iterable[str | None]) -> set[str]:
    """Those of these suppliers or customers that exist."""
    table, wanted = KINDS[role].table, [name for name in set(ids) if name is not None]
    # A party's keys are deleted with it, so the caller's own needs no looking up.
    if not wanted or (tx.caller.role, [tx.caller.party]) == (role, wanted):
        return set(wanted)
    query = select(table.c.id).where(is_among(tx.connection, table.c.id, wanted))
    return set(tx.connection.scalars(query))


def named_parties(role: str, records: Sequence[Fields]) -> Iterator[str | None]:
    for fields in records:
        yield fields.get(role)
        if role == "supplier":
            yield from fields.get("excluded_suppliers", ())


def party_faults(fields: Fields, known: dict[str, set[str]], prefix: str = "") -> Iterator[Fault]:
    for role, parties in known.items():
        if role in fields and fields[role] is None:
            yield Fault(prefix + role, "missing", "Field required")
        elif role in fields and fields[role] not in parties:
            yield unknown_party(prefix + role, role, fields[role])
    for index, supplier in enumerate(fields.get("excluded_suppliers", ())):
        if supplier not in known["supplier"]:
            yield unknown_party(f"{prefix}excluded_suppliers[{index}]", "supplier", supplier)


def known_parties(tx: Transaction, records: Sequence[Fields]) -> dict[str, set[str]]:
    roles = ("supplier", "customer")
    return {role: existing(tx, role, named_parties(role, records)) for role in roles}


def with_derived(fields: Fields) -> Fields:
    if "resource_type" not in fields:
        return fields
    return fields | {"resource_key": resource_key(fields["resource_type"])}


def new_row(tx: Transaction, kind: Kind, fields: Fields) -> Fields:
    stated = {name: value for name, value in fields.items() if value not in (None, ())}
    tx.audit("created", kind.name, fields["id"], after=stated)
    stamps = {"version": 1, "created_at": tx.now, "updated_at": tx.now}
    return with_derived(fields) | kind.first_state | stamps


def differences(kind: Kind, row: Row, wanted: Fields) -> tuple[Fields, Fields]:
    """The fields that would change, before and after."""
    current = as_model(kind.record, row).model_dump()
    after = {name: value for name, value in wanted.items() if value != current[name]}
    return {name: current[name] for name in after}, after


def keeping_refusals(row: Row, wanted: Fields) -> Fields:
    """A supplier that has declined an order stays excluded, whatever list is sent later."""
    if "excluded_suppliers" not in wanted:
        return wanted
    names = dict.fromkeys([*wanted["excluded_suppliers"], *row["declined_by"]])
    is_same = set(names) == set(row["excluded_suppliers"])
    return wanted | {"excluded_suppliers": tuple(row["excluded_suppliers"] if is_same else names)}
