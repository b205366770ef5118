"""The stated distances between suppliers and customers."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import select

from app.db.database import upsert_into
from app.db.tables import distances
from app.services.access.parties import require_parties
from app.services.paging import as_models, page_of
from app.services.transactions import Transaction
from millpool.domain.model.records import Distance
from millpool.messages.pages import Page
from millpool.messages.records import DistanceFilter


def put(tx: Transaction, distance: Distance) -> Distance:
    tx.caller.require()
    tx.lock_market(shared=True)
    require_parties(tx, vars(distance))
    write(tx, [distance])
    return distance


def write(tx: Transaction, stated: Sequence[Distance]) -> Counter[str]:
    """Set distances between known parties; count those created, updated and unchanged."""
    suppliers = list({distance.supplier for distance in stated})
    columns = distances.c.supplier, distances.c.customer, distances.c.km
    query = select(*columns).where(tx.is_among(distances.c.supplier, suppliers))
    known = {(supplier, customer): km for supplier, customer, km in tx.connection.execute(query)}
    counts: Counter[str] = Counter()
    rows = []
    for distance in stated:
        km = known.get((distance.supplier, distance.customer))
        counts["created" if km is None else "unchanged" if km == distance.km else "updated"] += 1
        if km != distance.km:
            rows.append(vars(distance))
        if km not in (None, distance.km):
            record = f"{distance.supplier}/{distance.customer}"
            tx.audit("changed", "distance", record, before={"km": km}, after={"km": distance.km})
    insert = upsert_into(tx.connection, distances)
    tx.run(
        insert.on_conflict_do_update(index_elements=columns[:2], set_={"km": insert.excluded.km}),
        rows,
    )
    return counts


def page(tx: Transaction, request: DistanceFilter) -> Page[Distance]:
    return page_of(tx, distances, request, as_models(Distance))
