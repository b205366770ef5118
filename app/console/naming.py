"""Names for the ids in a message. An id may be one that the reader typed, so each is looked up
with the reader's own rights."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from app.services.booking import work
from app.services.callers import Caller
from app.services.pool.lookups import labels
from app.services.transactions import Service, Transaction
from millpool.domain.errors import ForbiddenError, NotFoundError
from millpool.domain.model.labels import short_id
from millpool.messages.work import BookedTransfer

# A refusal can list hundreds of faults, and each name costs a few queries.
_MOST_LOOK_UPS = 100
_PARTIES = ("supplier", "customer")


class Names:
    """What one caller may call the records that one page's messages refer to."""

    def __init__(self, service: Service, caller: Caller, when: Callable[[datetime], str]) -> None:
        self._service, self._caller, self._when = service, caller, when
        self._found: dict[tuple[str, str], str | None] = {}

    def of(self, kind: str, record: str) -> str:
        if (kind, record) not in self._found and len(self._found) < _MOST_LOOK_UPS:
            self._found[kind, record] = None
            with self._service.reading(self._caller) as tx, suppress(NotFoundError, ForbiddenError):
                self._found[kind, record] = self._look_up(tx, kind, record)
        return self._found.get((kind, record)) or short_id(record)

    def _look_up(self, tx: Transaction, kind: str, record: str) -> str | None:
        if kind == "lot":
            names = labels.of(tx, [lot := work.get_lot(tx, record)])
            return f"{names.order(lot.order)} · {names.offer(lot.offer)}"
        if kind == "trip":
            return self._trip(tx, record)
        if kind == "party":  # A supplier and a customer may have the same id.
            found = {self._look_up(tx, role, record) for role in _PARTIES} - {None}
            return found.pop() if len(found) == 1 else None
        is_own = (kind, record) == (self._caller.role, self._caller.party)
        if kind in _PARTIES and not (is_own or self._caller.is_operator):
            return None
        return labels.of(tx, **{kind: [record]}).names.get(kind, {}).get(record)

    def _trip(self, tx: Transaction, record: str) -> str:
        trip = None
        with suppress(NotFoundError):
            trip = work.get_delivery(tx, record)
        names = labels.of(tx, [own := trip or work.get_transfer(tx, record)])
        to = (
            names.supplier(own.to)
            if isinstance(own, BookedTransfer)
            else names.customer(own.customer)
        )
        leaves = own.dispatched_at or own.expected_departure or own.leaves
        return f"{names.supplier(own.supplier)} → {to} · {self._when(leaves)}"
