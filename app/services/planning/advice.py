"""Why machines won no work. A shop is told only once the plan is accepted."""

from collections.abc import Sequence

from sqlalchemy import exists, select

from app.db.database import is_among
from app.db.tables import advice, allocation_documents, offers
from app.services.ledger.loading import rows_by_id
from app.services.paging import page_of
from app.services.transactions import Row, Transaction
from millpool.domain.advice import Advice
from millpool.messages.advice import AdviceFilter, MachineAdvice
from millpool.messages.pages import Page


def keep(tx: Transaction, allocation_id: str, findings: Sequence[Advice]) -> None:
    documents = allocation_documents.update().filter_by(allocation=allocation_id)
    tx.run(documents.values(advice=[own.model_dump(mode="json") for own in findings]))


def publish(tx: Transaction, allocation_id: str) -> None:
    """A plan that has no advice, such as a repair of booked work, leaves the last one's."""
    kept = select(allocation_documents.c.advice).filter_by(allocation=allocation_id)
    if (findings := tx.connection.scalar(kept)) is None:
        return
    names = [own["offer"] for own in findings]
    stored = rows_by_id(tx, offers, names, *offers.c["id", "supplier"])
    owners = {name: row["supplier"] for name, row in stored.items()}
    rows = [
        {"offer": own["offer"], "supplier": own["supplier"], "accepted_at": tx.now, "finding": own}
        for own in findings
        if owners.get(own["offer"]) == own["supplier"]
    ]
    tx.run(advice.delete())
    tx.run(advice.insert(), rows)


def page(tx: Transaction, request: AdviceFilter) -> Page[MachineAdvice]:
    is_on_offer = exists().where(offers.c.id == advice.c.offer, offers.c.status == "open")
    return page_of(tx, advice, request, _views, is_on_offer)


def of_offers(tx: Transaction, ids: list[str]) -> dict[str, MachineAdvice]:
    is_wanted = tx.caller.own_rows(advice), is_among(tx.connection, advice.c.offer, ids)
    return {own.offer: own for own in _views(tx, tx.rows(select(advice).where(*is_wanted)))}


def _views(tx: Transaction, rows: Sequence[Row]) -> list[MachineAdvice]:
    return [MachineAdvice(**row["finding"], accepted_at=row["accepted_at"]) for row in rows]
