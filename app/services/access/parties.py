"""Whether the suppliers and customers that a record names exist."""

from collections.abc import Iterable, Iterator, Sequence

from sqlalchemy import select

from app.db.tables import metadata
from app.services.transactions import Fields, Transaction
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.consistency import unknown
from millpool.domain.wording import Pydantic

_LISTS_OF_SUPPLIERS = ("excluded_suppliers", "suppliers")


def existing(tx: Transaction, role: str, ids: Iterable[str | None]) -> set[str]:
    """Those of these suppliers or customers that exist."""
    table, wanted = metadata.tables[f"{role}s"], [name for name in set(ids) if name is not None]
    # A party's keys are deleted with it, so the caller's own needs no looking up.
    if not wanted or (tx.caller.role, [tx.caller.party]) == (role, wanted):
        return set(wanted)
    query = select(table.c.id).where(tx.is_among(table.c.id, wanted))
    return set(tx.connection.scalars(query))


def named_parties(role: str, records: Sequence[Fields]) -> Iterator[str | None]:
    for fields in records:
        yield fields.get(role)
        if role == "supplier":
            yield fields.get("to")
            for name in _LISTS_OF_SUPPLIERS:
                yield from fields.get(name) or ()


def party_faults(fields: Fields, known: dict[str, set[str]], prefix: str = "") -> Iterator[Fault]:
    for role, parties in known.items():
        if role in fields and fields[role] is None:
            yield Fault(prefix + role, "missing", Pydantic.MISSING())
        elif role in fields and fields[role] not in parties:
            yield unknown(prefix + role, role, fields[role])
    if "to" in fields and fields["to"] not in known["supplier"]:
        yield unknown(f"{prefix}to", "supplier", fields["to"])
    for name in _LISTS_OF_SUPPLIERS:
        for index, supplier in enumerate(fields.get(name) or ()):
            if supplier not in known["supplier"]:
                yield unknown(f"{prefix}{name}[{index}]", "supplier", supplier)


def known_parties(tx: Transaction, records: Sequence[Fields]) -> dict[str, set[str]]:
    roles = ("supplier", "customer")
    return {role: existing(tx, role, named_parties(role, records)) for role in roles}


def require_parties(tx: Transaction, fields: Fields) -> None:
    if faults := list(party_faults(fields, known_parties(tx, [fields]))):
        raise InvalidInputError.of(faults)
