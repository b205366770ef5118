"""The stated distances between suppliers. A road is the same both ways, and has one row."""

from collections import Counter
from collections.abc import Collection, Sequence

from sqlalchemy import ColumnElement, and_, bindparam

from app.db.rows.pool import SupplierDistanceRow
from app.db.tables import supplier_distances as roads
from app.services.access.parties import require_parties
from app.services.paging import as_models, page_of
from app.services.transactions import Transaction
from millpool.domain.model.records import SupplierDistance
from millpool.messages.pages import Page
from millpool.messages.records import SupplierDistanceFilter


def put(tx: Transaction, road: SupplierDistance) -> SupplierDistance:
    tx.caller.require()
    # Held alone: no constraint keeps two writers from adding one road from its two ends.
    tx.lock_market()
    require_parties(tx, vars(road))
    write(tx, [road])
    return road


def joins(tx: Transaction, suppliers: Collection[str]) -> ColumnElement[bool]:
    """A road has both its ends among these suppliers."""
    ends = roads.c.supplier, roads.c.to
    return and_(*(tx.is_among(end, suppliers) for end in ends))


def among(tx: Transaction, suppliers: Collection[str]) -> dict[frozenset[str], SupplierDistanceRow]:
    """The stored roads that join two of these suppliers, by their ends."""
    query = roads.select().where(joins(tx, suppliers)).order_by(roads.c.seq)
    rows = tx.rows(query) if suppliers else []
    return {frozenset((row.supplier, row.to)): row for row in rows}


def write(tx: Transaction, stated: Sequence[SupplierDistance]) -> Counter[str]:
    """Set roads between known suppliers; count those created, updated and unchanged."""
    known = among(tx, {name for road in stated for name in road.ends})
    new, changed, distinct = [], [], {road.ends: road for road in stated}
    for ends, road in distinct.items():
        if (row := known.get(ends)) is None:
            new.append(vars(road))
        elif row.km != road.km:
            changed.append({"row": row.seq, "km": road.km})
            record = f"{row.supplier}/{row.to}"
            tx.audit("changed", "distance", record, before={"km": row.km}, after={"km": road.km})
    tx.run(roads.insert(), new)
    tx.run(roads.update().where(roads.c.seq == bindparam("row")), changed)
    same = len(stated) - len(new) - len(changed)
    return Counter(created=len(new), updated=len(changed), unchanged=same)


def page(tx: Transaction, request: SupplierDistanceFilter) -> Page[SupplierDistance]:
    name, unfiltered = request.supplier, request.model_copy(update={"supplier": None})
    at_either_end = [(roads.c.supplier == name) | (roads.c.to == name)] if name else []
    return page_of(tx, roads, unfiltered, as_models(SupplierDistance), *at_either_end)
