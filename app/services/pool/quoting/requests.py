"""The steps that suppliers are invited to quote for."""

from collections.abc import Iterator

from sqlalchemy import ColumnElement, select

from app.db.rows.pool import OrderRow
from app.db.tables import offers, orders, quotes
from app.services.paging import as_model, has_type
from app.services.transactions import Transaction
from millpool.domain.model.operations import operations_of
from millpool.domain.model.orders import Order, stated_hours
from millpool.domain.model.values import resource_key
from millpool.messages.pages import Page
from millpool.messages.quotes import QuoteRequest, RequestFilter

# A cursor is an order's position times this, plus a step's number.
_CURSORS_PER_ORDER = 100
_MOST_COUNTED = 200


def invites(row: OrderRow, supplier: str | None) -> bool:
    """Whether a supplier may know of this order at all."""
    is_inviting = row.invite_quotes or row.quoted_only
    return is_inviting and row.status == "open" and supplier not in row.excluded_suppliers


def page(tx: Transaction, request: RequestFilter) -> Page[QuoteRequest]:
    """A page may be short, or empty, where the caller is excluded from orders on it."""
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
    latest = page(tx, RequestFilter(limit=_MOST_COUNTED, newest_first=True)).items
    if not latest:
        return 0
    kinds = select(offers.c.resource_key).filter_by(status="open", supplier=tx.caller.party)
    has_kind = set(tx.connection.scalars(kinds.distinct()))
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
    shared = {
        name: getattr(order, name)
        for name in ("part", "quantity", "volume", "ready", "due", "quoted_only")
    }
    for step, operation in zip(order.work, operations_of(order), strict=True):
        if resource_type is None or resource_key(resource_type) == operation.key:
            terms = {
                "hours": stated_hours(operation.hours),
                "requires": [*operation.requires.values()],
            }
            place = {"order": order.id, "step": operation.number, "step_count": len(order.work)}
            yield QuoteRequest.model_validate(vars(step) | terms | place | shared)
