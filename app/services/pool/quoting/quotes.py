"""A supplier's own terms for a step. No other supplier, and no customer, is shown them."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import select

from app.db.database import insert_if_new
from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, QuoteRow
from app.db.tables import offers, orders, quotes
from app.services.paging import as_model, own_row, page_of, require_version
from app.services.pool import intake
from app.services.pool.kinds import OFFER, ORDER
from app.services.pool.quoting import pay, quote_checks, requests
from app.services.transactions import Fields, Transaction, new_id
from app.wording import Pool
from millpool.domain.errors import (
    ConflictError,
    Fault,
    InvalidInputError,
)
from millpool.domain.model.consistency import faults_in_terms
from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import operations_of
from millpool.domain.model.orders import Order
from millpool.domain.model.quotes import Quote
from millpool.domain.model.values import Value, resource_key
from millpool.messages.pages import Page
from millpool.messages.quotes import Pay, QuoteFilter, StoredQuote

_TERMS = ("hours", "price")

_QUOTED_FIELDS = {
    OFFER: {"resource_type", "turnaround_days"},
    ORDER: {"quantity", "spares", "weight_kg", "steps", "resource_type", "hours"},
}


def create(tx: Transaction, quote: Quote) -> StoredQuote:
    quote_checks.require_author(tx, [quote])
    tx.lock_market(shared=True)
    subjects = quote_checks.Subjects(tx, [quote])
    subjects.require_valid([("", quote)])
    row = _new_row(tx, quote, subjects)
    if not insert_if_new(tx.connection, quotes, row):
        taken = select(quotes.c.id).filter_by(order=quote.order, step=quote.step, offer=quote.offer)
        fault = quote_checks.id_taken(row["id"], "")
        if twin := tx.connection.scalar(taken):
            message = Pool.QUOTED_ALREADY(id=twin)
            fault = Fault("offer", "duplicate", message)
        raise ConflictError(str(fault), [fault], code="duplicate")
    return as_model(StoredQuote, row, pay=pay.of(tx, [quote])[0])


def preview(tx: Transaction, quote: Quote) -> Pay | None:
    """What a quote would bring, before it is saved. None where it names no request or own offer."""
    tx.caller.require("supplier")
    order = tx.row(orders.select().filter_by(id=quote.order))
    is_asked = order and (tx.caller.is_operator or requests.invites(order, tx.caller.party))
    is_own = tx.finds(
        select(offers.c.id).filter_by(id=quote.offer).where(tx.caller.own_rows(offers))
    )
    return pay.of(tx, [quote])[0] if is_asked and is_own else None


def put(tx: Transaction, quote: Quote) -> None:
    """Create it, or give its terms to the one for the same step and machine."""
    if (twin := by_subject(tx, {quote.order}).get(quote.subject)) is None:
        create(tx, quote)
    else:
        _write_change(tx, _locked_row(tx, twin.id, None), _stated_terms(quote))


def get(tx: Transaction, quote_id: str) -> StoredQuote:
    return _views(tx, [own_row(tx, quotes, "quote", quote_id)])[0]


def page(tx: Transaction, request: QuoteFilter) -> Page[StoredQuote]:
    return page_of(tx, quotes, request, _views)


def _views(tx: Transaction, rows: Sequence[QuoteRow]) -> list[StoredQuote]:
    paid = pay.of(tx, [as_model(Quote, row) for row in rows])
    return [as_model(StoredQuote, row, pay=own) for row, own in zip(rows, paid, strict=True)]


def change(
    tx: Transaction, quote_id: str, changes: Value, versions: set[int] | None
) -> StoredQuote:
    """What is booked keeps its price, and a plan that is not yet booked becomes stale."""
    row = _locked_row(tx, quote_id, versions)
    _write_change(tx, row, changes.model_dump(include=changes.model_fields_set))
    return get(tx, quote_id)


def withdraw(tx: Transaction, quote_id: str, versions: set[int] | None) -> None:
    row = _locked_row(tx, quote_id, versions)
    tx.run(quotes.delete().where(quotes.c.seq == row.seq))
    _audit(tx, "quote withdrawn", vars(row))


def _locked_row(tx: Transaction, quote_id: str, versions: set[int] | None) -> QuoteRow:
    tx.lock_market(shared=True)
    return require_version(own_row(tx, quotes, "quote", quote_id, lock=True), "quote", versions)


def by_subject(tx: Transaction, orders: set[str]) -> dict[tuple[str, int, str], QuoteRow]:
    """The quotes for these orders that the caller may see."""
    named = tx.is_among(quotes.c.order, orders)
    rows = tx.rows(quotes.select().where(named, tx.caller.own_rows(quotes)))
    return {(row.order, row.step, row.offer): row for row in rows}


def write(tx: Transaction, stated: Sequence[Quote]) -> Counter[str]:
    """For an import: a quote for the same step and machine changes the stored one."""
    if not stated:
        return Counter()
    quote_checks.require_author(tx, stated)
    stated = quote_checks.by_ids(tx, stated)
    known = by_subject(tx, {quote.order for quote in stated})
    new = [(f"quotes[{n}].", quote) for n, quote in enumerate(stated) if quote.subject not in known]
    subjects = quote_checks.Subjects(tx, [quote for _, quote in new])
    subjects.require_valid(new)
    quote_checks.require_unique(tx, new)
    tx.run(quotes.insert(), [_new_row(tx, quote, subjects) for _, quote in new])
    updated = sum(
        _write_change(tx, known[quote.subject], _stated_terms(quote), f"quotes[{n}].")
        for n, quote in enumerate(stated)
        if quote.subject in known
    )
    return Counter(created=len(new), updated=updated, unchanged=len(stated) - len(new) - updated)


def _stated_terms(quote: Quote) -> Fields:
    return quote.model_dump(include=quote.model_fields_set.intersection(_TERMS))


def drop_outdated(tx: Transaction, changes: Sequence[tuple[VersionedRow, Fields]]) -> None:
    """A quote is for certain work on a certain machine, so it goes when either changes."""
    for kind, fields in _QUOTED_FIELDS.items():
        own = {
            row.id: (row, after)
            for row, after in changes
            if isinstance(row, kind.table.row_type) and fields & {*after}
        }
        if not own:
            continue
        column = quotes.c[kind.name]
        quoted = select(column).where(tx.is_among(column, own)).distinct()
        for name in tx.connection.scalars(quoted).all():
            _drop_outdated(tx, *own[name])


def _drop_outdated(tx: Transaction, row: VersionedRow, after: Fields) -> None:
    if isinstance(row, OfferRow):
        key = resource_key(after.get("resource_type", row.resource_type))
        if key == row.resource_key and not row.changes_kind(after):
            return
        is_outdated = quotes.c.offer == row.id
    else:
        old, new = _work_of(as_model(Order, row)), _work_of(as_model(Order, vars(row) | after))
        steps = [n for n, step in enumerate(old, start=1) if [step] != new[n - 1 : n]]
        is_outdated = (quotes.c.order == row.id) & quotes.c.step.in_(steps)
    for dropped in tx.connection.execute(
        quotes.delete().where(is_outdated).returning(quotes)
    ).all():
        _audit(tx, "quote dropped", dropped._asdict())


def _work_of(order: Order) -> list[tuple[object, ...]]:
    return [(step.key, step.hours, order.pieces, order.weight_kg) for step in operations_of(order)]


def _new_row(tx: Transaction, quote: Quote, subjects: quote_checks.Subjects) -> Fields:
    owner = {"id": quote.id or new_id("quo"), "supplier": subjects.offers[quote.offer].supplier}
    row = vars(quote) | owner | {"version": 1, "created_at": tx.now, "updated_at": tx.now}
    _audit(tx, "quoted", row)
    return row


def _write_change(tx: Transaction, row: QuoteRow, wanted: Fields, path: str = "") -> bool:
    _, after = intake.differences(vars(row), wanted)
    if None in after.values():
        offer = as_model(Offer, own_row(tx, offers, "offer", row.offer))
        if faults := list(faults_in_terms(as_model(Quote, row, **after), offer, path)):
            raise InvalidInputError.of(faults)
    if after:
        stamps = {"version": row.version + 1, "updated_at": tx.now}
        tx.run(quotes.update().where(quotes.c.seq == row.seq).values(after | stamps))
        _audit(tx, "quoted", vars(row) | after)
    return bool(after)


def _audit(tx: Transaction, action: str, row: Fields) -> None:
    quote = {name: row[name] for name in ("id", "order", "step", *_TERMS)}
    tx.audit(action, "offer", row["offer"], quote=quote)
