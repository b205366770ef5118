"""The names of the records that a caller's own records refer to."""

from collections.abc import Iterable

from sqlalchemy import ColumnElement, exists, null, select, true

from app.db.tables import lots, offers, orders
from app.services.pool.kinds import KINDS, OFFER, ORDER, Kind
from app.services.transactions import Transaction
from millpool.domain.model.labels import Labels, label_of

MOST_CHOICES = 500
_FIELDS = {
    "order": ("order",),
    "offer": ("offer",),
    "supplier": ("supplier", "to", "from_supplier", "to_supplier"),
    "customer": ("customer",),
    "carrier": ("carrier",),
}


def of(tx: Transaction, records: Iterable[object] = (), **ids: Iterable[str]) -> Labels:
    """A party's name goes with its id, so pass only what the caller has been shown."""
    found, records = Labels(), list(records)
    for name, fields in _FIELDS.items():
        wanted = {getattr(record, field, None) for record in records for field in fields}
        if named := [own for own in {*wanted, *ids.get(name, ())} if own]:
            _add(tx, found, KINDS[name], named)
    return found


def _add(tx: Transaction, found: Labels, kind: Kind, ids: list[str]) -> None:
    table = kind.table
    what = {ORDER: orders.c.part, OFFER: offers.c.resource_type}.get(kind, null())
    query = select(table.c.id, table.c.seq, table.c["reference" if kind.owner else "name"], what)
    query = query.where(tx.is_among(table.c.id, ids), _may_name(tx, kind))
    rows = tx.connection.execute(query).all()
    found.names[kind.name] = {name: label_of(name, own, what) for name, _, own, what in rows}
    if kind is ORDER:
        found.numbers = {name: seq for name, seq, *_ in rows}


def _may_name(tx: Transaction, kind: Kind) -> ColumnElement[bool]:
    """A reference is its owner's own number. A shop sees that of an order it has work of."""
    caller = tx.caller
    if caller.is_operator or kind.owner is None:
        return true()
    if caller.role == kind.owner:
        return caller.own_rows(kind.table)
    is_live = lots.c.order == orders.c.id, lots.c.status != "cancelled", caller.own_rows(lots)
    return exists().where(*is_live) if kind is ORDER else ~true()


def choices(tx: Transaction, kind: Kind) -> dict[str, str] | None:
    """The operator's suppliers or customers, by id. None where there are too many to list."""
    tx.caller.require()
    rows = tx.connection.execute(select(*kind.table.c["id", "name"]).limit(MOST_CHOICES + 1)).all()
    named = ((party, label_of(party, name)) for party, name in rows)
    return dict(sorted(named, key=lambda pair: pair[1])) if len(rows) <= MOST_CHOICES else None
