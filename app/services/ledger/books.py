"""One use case's view of booked work: open it, let the domain change it, and save it."""

from collections.abc import Callable, Collection, Iterable
from functools import cached_property

from sqlalchemy import select

from app.db.tables import lots
from app.services.ledger import history, risks, storing
from app.services.ledger.loading import Ledger, load
from app.services.ledger.markets import market_of
from app.services.transactions import Transaction, new_id
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.board import Board
from millpool.domain.booked.state.records import renamed
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.problem import Rules
from millpool.domain.rules.market import Market
from millpool.domain.wording import Message


class Book:
    """Booked work that one use case has opened under the market lock, and saves once."""

    def __init__(self, tx: Transaction, ledger: Ledger, market: Market) -> None:
        self._tx, self.ledger, self.market = tx, ledger, market

    @cached_property
    def board(self) -> Board:
        """As it is stored, and not to be changed."""
        return Board(self.market, self.ledger.booked)

    def forecast(self) -> Forecast:
        """With a board of its own, which the caller may change."""
        return Forecast(self.market, self.ledger.booked)

    def replacing(self, record: HeldLot | HeldTrip) -> BookedWork:
        booked, name = self.ledger.booked, "lots" if isinstance(record, HeldLot) else "trips"
        records = tuple(record if own.id == record.id else own for own in getattr(booked, name))
        return booked.model_copy(update={name: records})

    def save(
        self,
        work: BookedWork,
        why: Message,
        details: Callable[[str], Message | None] = lambda name: None,
        allocation: str | None = None,
    ) -> Forecast:
        """`why` is told to every customer whose forecast moves, so it names nobody."""
        tx, old = self._tx, self.board
        if allocation is None:
            unnamed = (trip.id for trip in work.trips if trip.id not in old.trips)
            work = renamed(work, {name: new_id("trp") for name in unnamed})
        forecast = Forecast(self.market, work)
        storing.store(tx, self.ledger, old, forecast, allocation)
        changed = history.note_changes(tx, old, forecast.board, lambda name: details(name) or why)
        risks.update(tx, old, forecast, changed, why)
        return forecast


def open_book(
    tx: Transaction,
    shops: Collection[str],
    orders: Collection[str] = (),
    rules: Rules | None = None,
) -> Book:
    ledger = load(tx, shops, tx.now)
    return Book(tx, ledger, market_of(tx, ledger, tx.now, orders, rules))


def shops_of(tx: Transaction, orders: Iterable[str]) -> set[str]:
    is_theirs = tx.is_among(lots.c.order, orders), lots.c.status != "cancelled"
    return set(tx.connection.scalars(select(lots.c.supplier).where(*is_theirs)))


def refresh(tx: Transaction, shops: Collection[str], why: Message) -> None:
    """Forecast again, after a fact that is stored outside the lots and trips."""
    book = open_book(tx, shops)
    book.save(book.ledger.booked, why)
