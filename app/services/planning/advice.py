"""Why machines won no work. A shop is told only once the plan is accepted."""

from collections.abc import Collection, Sequence
from datetime import timedelta

from sqlalchemy import Select, exists, select

from app.db.rows.planning import AdviceRow
from app.db.tables import advice, allocation_documents, lots, offers
from app.services.paging import page_of
from app.services.transactions import Transaction
from millpool.domain.model.advice import Advice
from millpool.domain.model.values import resource_key
from millpool.messages.advice import AdviceFilter, MachineAdvice
from millpool.messages.pages import Page

_STAYS_FOR = timedelta(days=7)


def keep(tx: Transaction, allocation_id: str, findings: Sequence[Advice]) -> None:
    documents = allocation_documents.update().filter_by(allocation=allocation_id)
    tx.run(documents.values(advice=[own.model_dump(mode="json") for own in findings]))


def publish(tx: Transaction, allocation_id: str, void: Collection[str]) -> None:
    """A plan that has no advice, such as a repair of booked work, leaves the last one's
    for the machines that it gives no work.

    So it does for the types in `void`, of which planned work was left out: a shop could
    otherwise try a rate, withdraw it before it is booked, and mislead its rivals with it.
    A small round has no demand for most machines. That is not told to one that has work waiting,
    and does not displace what a machine has lately been told.
    """
    tx.run(advice.delete().where(advice.c.offer.in_(_given_work(allocation_id))))
    kept = select(allocation_documents.c.advice).filter_by(allocation=allocation_id)
    if (findings := tx.connection.scalar(kept)) is None:
        return
    names = [own["offer"] for own in findings]
    query = select(offers.c.id, offers.c.supplier).where(tx.is_among(offers.c.id, names))
    owners: dict[str, str] = dict(tx.connection.execute(query).all())
    busy = set(tx.connection.scalars(select(lots.c.offer).filter_by(status="booked").distinct()))
    lately = tx.rows(advice.select().where(advice.c.accepted_at > tx.now - _STAYS_FOR))
    telling = {row.offer: row for row in lately if row.finding["reason"] != "no_demand"}
    rows = []
    for own in findings:
        if owners.get(own["offer"]) != own["supplier"]:
            continue
        row = {name: own[name] for name in ("offer", "supplier")}
        is_void = resource_key(own["resource_type"]) in void
        is_unwanted = own["reason"] == "no_demand"
        if (is_void or is_unwanted) and (earlier := telling.get(own["offer"])):
            rows.append(row | {"accepted_at": earlier.accepted_at, "finding": earlier.finding})
        elif not (is_void or (is_unwanted and own["offer"] in busy)):
            rows.append(row | {"accepted_at": tx.now, "finding": own})
    tx.run(advice.delete())
    tx.run(advice.insert(), rows)


def _given_work(allocation_id: str) -> Select[str]:
    return select(lots.c.offer).where(lots.c.allocation == allocation_id)


def page(tx: Transaction, request: AdviceFilter) -> Page[MachineAdvice]:
    is_on_offer = exists().where(offers.c.id == advice.c.offer, offers.c.status == "open")
    return page_of(tx, advice, request, _views, is_on_offer)


def of_offers(tx: Transaction, ids: list[str]) -> dict[str, MachineAdvice]:
    is_wanted = tx.caller.own_rows(advice), tx.is_among(advice.c.offer, ids)
    return {own.offer: own for own in _views(tx, tx.rows(advice.select().where(*is_wanted)))}


def _views(tx: Transaction, rows: Sequence[AdviceRow]) -> list[MachineAdvice]:
    return [MachineAdvice(**row.finding, accepted_at=row.accepted_at) for row in rows]
