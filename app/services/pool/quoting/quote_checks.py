"""What a new quote is checked against: who sends it, and the order and offer that it names."""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import select

from app.db.rows.pool import PostedRow
from app.db.tables import offers, orders, quotes
from app.db.typed_tables import RowT, RowTable
from app.services.paging import as_model
from app.services.pool.kinds import OFFER, ORDER
from app.services.pool.quoting import requests
from app.services.transactions import Transaction
from app.wording import Access, Pool
from millpool.domain.errors import (
    Fault,
    ForbiddenError,
    InvalidInputError,
    first_faults,
)
from millpool.domain.grouping import grouped
from millpool.domain.model.consistency import faults_in_quote
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.quotes import Quote
from millpool.domain.wording import Word, record, word


def require_author(tx: Transaction, stated: Sequence[Quote]) -> None:
    tx.caller.require("supplier")
    if not tx.caller.is_operator and any(quote.id for quote in stated):
        raise ForbiddenError(Access.CHOSEN_ID())


def by_ids(tx: Transaction, stated: Sequence[Quote]) -> list[Quote]:
    """In an import, the caller's own offers and orders may go by their references."""
    ids = {"offer": _ids_by_reference(tx, offers, {quote.offer for quote in stated})}
    if tx.caller.is_operator:
        ids["order"] = _ids_by_reference(tx, orders, {quote.order for quote in stated})
    return [
        quote.model_copy(
            update={k: own[v] for k, own in ids.items() if (v := vars(quote)[k]) in own}
        )
        for quote in stated
    ]


def _ids_by_reference(
    tx: Transaction, table: RowTable[PostedRow], names: set[str]
) -> dict[str, str]:
    """For the names that are no id, and the reference of just one record that has not ended."""
    own = select(table.c.id).where(tx.caller.own_rows(table))
    known = tx.connection.scalars(own.where(tx.is_among(table.c.id, names)))
    is_named = tx.is_among(table.c.reference, names.difference(known))
    is_live = table.c.status.not_in((OFFER.ended, ORDER.ended))
    rows = tx.rows(table.select().where(tx.caller.own_rows(table), is_named, is_live))
    namesakes = grouped(rows, lambda row: str(row.reference))
    return {name: found[0].id for name, found in namesakes.items() if len(found) == 1}


class Subjects:
    """The orders and offers that new quotes name. One that the caller may not see is unknown."""

    def __init__(self, tx: Transaction, new: Sequence[Quote]) -> None:
        def rows(table: RowTable[RowT], field: str, *conditions: Any) -> list[RowT]:
            named = tx.is_among(table.c.id, {vars(quote)[field] for quote in new})
            # Locked, so that no change to the work slips in between the check and the insert.
            return tx.rows(table.select().where(named, *conditions).with_for_update(read=True))

        caller = tx.caller
        visible = (
            r
            for r in rows(orders, "order")
            if caller.is_operator or requests.invites(r, caller.party)
        )
        self._rows: dict[str, dict[str, PostedRow]] = {
            "order": {row.id: row for row in visible},
            "offer": {row.id: row for row in rows(offers, "offer", caller.own_rows(offers))},
        }
        self._orders = {name: as_model(Order, row) for name, row in self._rows["order"].items()}
        self.offers = {name: as_model(Offer, row) for name, row in self._rows["offer"].items()}

    def require_valid(self, new: Sequence[tuple[str, Quote]]) -> None:
        if faults := first_faults(f for path, quote in new for f in self._faults(path, quote)):
            raise InvalidInputError.of(faults)

    def _faults(self, path: str, quote: Quote) -> Iterator[Fault]:
        yield from faults_in_quote(
            quote, self._orders.get(quote.order), self.offers.get(quote.offer), path
        )
        for field, rows in self._rows.items():
            if (row := rows.get(vars(quote)[field])) and row.status != "open":
                message = Pool.NOT_OPEN(record=record(field, row.id), status=word(row.status))
                yield Fault(path + field, "not_open", message)


def id_taken(quote_id: str, path: str) -> Fault:
    return Fault(
        f"{path}id", "duplicate", Pool.DUPLICATE(kind=Word.QUOTE(), field=Word.ID(), text=quote_id)
    )


def require_unique(tx: Transaction, new: Sequence[tuple[str, Quote]]) -> None:
    """A reference and an id can name one machine twice."""
    ids = [quote.id for _, quote in new if quote.id]
    taken = set(tx.connection.scalars(select(quotes.c.id).where(tx.is_among(quotes.c.id, ids))))
    faults = [id_taken(str(quote.id), path) for path, quote in new if quote.id in taken]
    for _, *repeats in grouped(new, lambda pair: pair[1].subject).values():
        message = Pool.QUOTED_TWICE()
        faults += [Fault(f"{path}offer", "duplicate", message) for path, _ in repeats]
    if faults:
        raise InvalidInputError.of(faults)
