"""When a machine is down. An outage is never refused for the work that is booked."""

from datetime import datetime

from sqlalchemy import func, select

from app.db.rows.booked import OutageRow
from app.db.rows.pool import OfferRow
from app.db.tables import offers, outages
from app.services.ledger import books, history
from app.services.paging import as_model, as_models, own_row, page_of, require_version
from app.services.transactions import Fields, Transaction, new_id
from app.wording import Access, Event, Pool
from app.wording.history import of_a_service
from millpool.domain.errors import ConflictError, ForbiddenError, NotFoundError
from millpool.domain.grouping import grouped
from millpool.domain.model.calendars import MOST_WINDOWS, Window
from millpool.domain.model.documents import validated
from millpool.domain.model.values import Value
from millpool.domain.wording import Message, Record
from millpool.messages.facts import NewOutage, StoredOutage
from millpool.messages.pages import Page, PageRequest

_MOST_LISTED = 500


def report(tx: Transaction, offer_id: str, new: NewOutage) -> StoredOutage:
    offer = _own_offer(tx, offer_id)
    if new.id is not None and not tx.caller.is_operator:
        raise ForbiddenError(Access.CHOSEN_ID())
    if new.id is not None and tx.finds(select(outages.c.id).where(outages.c.id == new.id)):
        raise ConflictError(Pool.DUPLICATE_OUTAGE(id=new.id), code="duplicate")
    count = tx.connection.scalar(select(func.count()).where(outages.c.offer == offer_id))
    if (count or 0) >= MOST_WINDOWS:
        detail = Pool.MANY_OUTAGES(most=MOST_WINDOWS)
        raise ConflictError(detail, code="too_many")
    names = {"id": new.id or new_id("out"), "offer": offer_id, "supplier": offer.supplier}
    stamps = {"version": 1, "created_at": tx.now, "updated_at": tx.now, "by_calendar": False}
    row = vars(new) | names | stamps
    tx.run(outages.insert().values(row))
    _follow(tx, offer, names["id"], None, _times(new), Event.OUTAGE())
    return as_model(StoredOutage, row)


def page(tx: Transaction, offer_id: str, request: PageRequest) -> Page[StoredOutage]:
    is_own = outages.c.offer == own_row(tx, offers, "offer", offer_id).id
    return page_of(tx, outages, request, as_models(StoredOutage), is_own)


def during(
    tx: Transaction, offer_ids: list[str], span: tuple[datetime, datetime]
) -> dict[str, list[StoredOutage]]:
    """By offer, the earliest first."""
    is_theirs = tx.caller.own_rows(outages), tx.is_among(outages.c.offer, offer_ids)
    query = outages.select().where(*is_theirs, outages.c.end > span[0], outages.c.start <= span[1])
    rows = tx.rows(query.order_by(outages.c.start).limit(_MOST_LISTED))
    return grouped(as_models(StoredOutage)(tx, rows), lambda outage: outage.offer)


def get(tx: Transaction, offer_id: str, outage_id: str) -> StoredOutage:
    own_row(tx, offers, "offer", offer_id)
    return as_model(StoredOutage, _row(tx, offer_id, outage_id))


def change(
    tx: Transaction, offer_id: str, outage_id: str, changes: Value, versions: set[int] | None
) -> StoredOutage:
    offer = _own_offer(tx, offer_id)
    row = require_version(_row(tx, offer_id, outage_id), "outage", versions)
    after = vars(validated(Window, _times(row) | changes.model_dump(exclude_unset=True)))
    if after != _times(row):
        stamps = {"version": row.version + 1, "updated_at": tx.now, "by_calendar": False}
        tx.run(outages.update().where(outages.c.seq == row.seq).values(after | stamps))
        _follow(tx, offer, outage_id, _times(row), after, Event.OUTAGE_CHANGED())
    return get(tx, offer_id, outage_id)


def remove(tx: Transaction, offer_id: str, outage_id: str, versions: set[int] | None) -> None:
    offer = _own_offer(tx, offer_id)
    row = require_version(_row(tx, offer_id, outage_id), "outage", versions)
    tx.run(outages.delete().where(outages.c.seq == row.seq))
    _follow(tx, offer, outage_id, _times(row), None, Event.OUTAGE_REMOVED())


def _own_offer(tx: Transaction, offer_id: str) -> OfferRow:
    tx.caller.require("supplier")
    tx.lock_market()
    return own_row(tx, offers, "offer", offer_id)


def _row(tx: Transaction, offer_id: str, outage_id: str) -> OutageRow:
    row = tx.row(outages.select().filter_by(id=outage_id, offer=offer_id))
    if row is None:
        raise NotFoundError(Pool.NOT_FOUND(record=Record.OUTAGE(id=outage_id)))
    return row


def _times(row: OutageRow | Window) -> Fields:
    return {"start": row.start, "end": row.end}


def _follow(
    tx: Transaction,
    offer: OfferRow,
    name: str,
    before: Fields | None,
    after: Fields | None,
    why: Message,
) -> None:
    why = why if offer.turnaround_days is None else of_a_service(why)
    action = "outage removed" if after is None else "outage changed" if before else "outage"
    tx.audit(action, "offer", offer.id, outage=name, before=before, after=after)
    about = {"supplier": offer.supplier, "before": before, "after": after}
    history.note(tx, "outage", offer.id, why, **about)
    if offer.bookings:
        books.refresh(tx, [offer.supplier], why)
