"""What a carrier has beyond other records: a limit to their number, and shops that it names."""

from collections.abc import Collection

from sqlalchemy import select

from app.db.rows.pool import CarrierRow
from app.db.tables import carriers
from app.services.transactions import Transaction
from app.wording import Pool
from millpool.domain.errors import ConflictError, Fault
from millpool.domain.model.problem import MOST_RECORDS


def require_room(tx: Transaction, more: int) -> None:
    """Every plan is given all of them. The market lock keeps two requests from the last place."""
    if not more:
        return
    tx.lock_market()
    if tx.count(select(carriers.c.seq)) + more > MOST_RECORDS["carriers"]:
        fault = Fault("carriers", "too_many", Pool.MANY_CARRIERS(most=MOST_RECORDS["carriers"]))
        raise ConflictError(fault.message, [fault], code="too_many_records")


def collecting_at(tx: Transaction, shop: str) -> list[CarrierRow]:
    """With their prices, which only the operator may be shown."""
    rows = tx.rows(carriers.select().order_by(carriers.c.seq))
    return [row for row in rows if row.suppliers is None or shop in row.suppliers]


def names(tx: Transaction, ids: Collection[str | None]) -> dict[str | None, str | None]:
    """A carrier's name goes with its id, for whoever has a trip with it."""
    wanted = {name for name in ids if name}
    query = select(carriers.c.id, carriers.c.name).where(tx.is_among(carriers.c.id, wanted))
    return dict(tx.connection.execute(query).all()) if wanted else {}
