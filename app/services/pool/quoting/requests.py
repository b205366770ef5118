"""The steps that suppliers are invited to quote for."""

from collections.abc import Iterator, Sequence

from sqlalchemy import ColumnElement, select

from app.db.rows.pool import OrderRow
from app.db.tables import offers, orders, quotes
from app.services.paging import as_model, has_type
from app.services.pool.quoting import pay
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.domain.model.operations import operations_of
from millpool.domain.model.orders import Order, stated_hours
from millpool.domain.model.quotes import Quote
from millpool.domain.model.values import resource_key
from millpool.messages.pages import Page
from millpool.messages.quotes import QuoteRequest, RequestFilter

# A cursor is an order's position times this, plus a step's number.
_CURSORS_PER_ORDER = 100
_MOST_COUNTED = 200
_MOST_PRICED = 20
_OF_THE_ORDER = ("part", "quantity", "spares", "weight_kg", "volume", "ready", "due", "quoted_only")


def invites(row: OrderRow, supplier: str | None) -> bool:
    """Whether a supplier may know of this order at all."""
    is_inviting = row.invite_quotes or row.quoted_only
    return is_inviting and row.status == "open" and supplier not in row.excluded_suppliers


def page(tx: Transaction, request: RequestFilter) -> Page[QuoteRequest]:
    """A page may be short, or empty, where the caller is excluded from orders on it."""
    found = _unpriced_page(tx, request)
    if tx.caller.is_operator or not found.items:
        return found
    asked = list(_own_terms(tx, found.items))
    priced = ((quote, own) for quote, own in zip(asked, pay.of(tx, asked), strict=True) if own)
    by_step = grouped(priced, lambda pair: (pair[0].order, pair[0].step))
    items = [
        step.model_copy(
            update={"pay": tuple(p for _, p in by_step.get((step.order, step.step), ()))}
        )
        for step in found.items
    ]
    return Page(items=items, next_cursor=found.next_cursor)


def _own_terms(tx: Transaction, steps: Sequence[QuoteRequest]) -> Iterator[Quote]:
    """The shop's quotes for these steps, and blank ones for its other offers of their kinds."""
    is_asked = tx.caller.own_rows(quotes), tx.is_among(quotes.c.order, {s.order for s in steps})
    rows = tx.rows(quotes.select().where(*is_asked).order_by(quotes.c.seq))
    given = grouped(rows, lambda row: (row.order, row.step))
    kinds = _offers_by_kind(tx)
    for step in steps:
        own = {row.offer: as_model(Quote, row) for row in given.get((step.order, step.step), ())}
        for offer in kinds.get(resource_key(step.resource_type), [])[:_MOST_PRICED]:
            own.setdefault(offer, Quote(order=step.order, step=step.step, offer=offer))
        yield from list(own.values())[:_MOST_PRICED]


def _offers_by_kind(tx: Transaction) -> dict[str, list[str]]:
    query = select(offers.c.id, offers.c.resource_key).order_by(offers.c.seq)
    rows = tx.connection.execute(query.filter_by(status="open", supplier=tx.caller.party))
    return {key: [row[0] for row in own] for key, own in grouped(rows, lambda row: row[1]).items()}


def _unpriced_page(tx: Transaction, request: RequestFilter) -> Page[QuoteRequest]:
    tx.caller.require("supplier")
    sign = -1 if request.newest_first else 1
    query = orders.select().where(*_conditions(request)).limit(request.limit + 1)
    rows = tx.rows(query.order_by(orders.c.seq.desc() if request.newest_first else orders.c.seq))
    items: list[QuoteRequest] = []
    reached = None if request.cursor is None else int(request.cursor)
    for row in rows:
        steps = _requests_in(row, request.resource_type) if invites(row, tx.caller.party) else ()
        for step in list(steps)[::sign]:
            cursor = row.seq * _CURSORS_PER_ORDER + step.step
            if reached is None or sign * cursor > sign * reached:
                if len(items) == request.limit:
                    return Page(items=items, next_cursor=str(reached))
                items.append(step)
                reached = cursor
    if len(rows) <= request.limit:
        return Page(items=items, next_cursor=None)
    past_the_last = rows[-1].seq * _CURSORS_PER_ORDER + (_CURSORS_PER_ORDER - 1) * (sign > 0)
    return Page(items=items, next_cursor=str(past_the_last))


def unanswered(tx: Transaction) -> int:
    """Of the latest requests, those that a shop has a machine for and has not quoted."""
    latest = _unpriced_page(tx, RequestFilter(limit=_MOST_COUNTED, newest_first=True)).items
    if not latest:
        return 0
    has_kind = _offers_by_kind(tx)
    is_asked = tx.is_among(quotes.c.order, [own.order for own in latest])
    given = select(quotes.c.order, quotes.c.step).where(tx.caller.own_rows(quotes), is_asked)
    quoted = set(tx.connection.execute(given).all())
    return sum(
        resource_key(own.resource_type) in has_kind and (own.order, own.step) not in quoted
        for own in latest
    )


def _conditions(request: RequestFilter) -> Iterator[ColumnElement[bool]]:
    yield (orders.c.status == "open") & (orders.c.invite_quotes | orders.c.quoted_only)
    if request.order is not None:
        yield orders.c.id == request.order
    if request.resource_type is not None:
        yield has_type(orders, resource_key(request.resource_type))
    if request.cursor is not None:
        seq = int(request.cursor) // _CURSORS_PER_ORDER
        yield orders.c.seq <= seq if request.newest_first else orders.c.seq >= seq


def _requests_in(row: OrderRow, resource_type: str | None) -> Iterator[QuoteRequest]:
    order = as_model(Order, row)
    shared = {name: getattr(order, name) for name in _OF_THE_ORDER}
    for step, operation in zip(order.work, operations_of(order), strict=True):
        if resource_type is None or resource_key(resource_type) == operation.key:
            terms = {
                "hours": stated_hours(operation.hours),
                "is_timed": step.is_timed,
                "step_notes": step.notes,
                "requires": [*operation.requires.values()],
            }
            place = {"order": order.id, "step": operation.number, "step_count": len(order.work)}
            yield as_model(QuoteRequest, vars(step) | terms | place | shared)
