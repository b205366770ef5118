"""What shops say of their lots: how much is made, and that a machine gives back the rest."""

from collections.abc import Callable
from datetime import datetime

from sqlalchemy import select

from app.db.tables import lots
from app.services.booking import work
from app.services.ledger import books, history
from app.services.ledger.books import Book
from app.services.paging import own_row
from app.services.transactions import Transaction
from app.wording import Booking, Event
from app.wording.history import of_a_service
from millpool.domain.booked.facts import progress
from millpool.domain.errors import ConflictError
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.units import to_ticks
from millpool.domain.wording import Message, Record, word
from millpool.messages.facts import Progress
from millpool.messages.work import BookedLot

_REPORT = ("done_hours", "done_pieces", "progress_at")


def report_progress(tx: Transaction, lot_id: str, report: Progress | None) -> BookedLot:
    """A report takes the place of the one before it. With none, the lot runs as booked again."""

    def change(book: Book, lot: HeldLot) -> HeldLot:
        if report is None:
            return lot.model_copy(update=dict.fromkeys(_REPORT))
        lot = progress.reported(lot, report.done_hours, report.done_pieces, report.at or tx.now)
        if lot.done and book.ledger.lots[lot.id].expected_start is None and _waits(book, lot):
            raise ConflictError(
                Booking.GOODS_NOT_MADE(lot=lot.id),
                code="not_made",
            )
        return lot

    return _change(tx, lot_id, change, _REPORT, "progress", Event.PROGRESS())


def _waits(book: Book, lot: HeldLot) -> bool:
    return not book.forecast().blocked.isdisjoint(book.board.before(lot.id))


def give_back(tx: Transaction, lot_id: str, at: datetime | None) -> BookedLot:
    def change(book: Book, lot: HeldLot) -> HeldLot:
        if lot.declined_at is not None and at is None:
            return lot
        if (
            lot.declined_at is None
            and book.forecast().made(lot.id, to_ticks(at or tx.now)) >= lot.size
        ):
            raise ConflictError(
                Booking.COUNTS_AS_MADE(lot=lot.id),
                code="made",
            )
        return lot.model_copy(update={"declined_at": at or tx.now})

    why = Event.GIVEN_BACK()
    return _change(tx, lot_id, change, ("declined_at",), "declined", why)


def take_on_again(tx: Transaction, lot_id: str) -> BookedLot:
    def change(book: Book, lot: HeldLot) -> HeldLot:
        if lot.declined_at and tx.finds(
            select(lots.c.id).filter_by(order=lot.order, replaces=lot.id)
        ):
            raise ConflictError(Booking.MOVED(lot=lot.id), code="moved")
        return lot.model_copy(update={"declined_at": None})

    why = Event.TAKEN_ON_AGAIN()
    return _change(tx, lot_id, change, ("declined_at",), "undeclined", why)


def _change(
    tx: Transaction,
    lot_id: str,
    change: Callable[[Book, HeldLot], HeldLot],
    fields: tuple[str, ...],
    event: str,
    why: Message,
) -> BookedLot:
    tx.caller.require("supplier")
    tx.lock_market()
    row = own_row(tx, lots, "lot", lot_id)
    book = books.open_book(tx, [row.supplier])
    if (lot := book.board.lots.get(lot_id)) is None:
        state = "cancelled" if row.status == "cancelled" else "delivered"
        raise ConflictError(
            Booking.ENDED(record=Record.LOT(id=lot_id), status=word(state)), code=state
        )
    changed, why = change(book, lot), of_a_service(why) if lot.is_service else why
    before, after = ({name: getattr(own, name) for name in fields} for own in (lot, changed))
    if before != after:
        tx.audit(event, "lot", lot_id, before=before, after=after)
        history.note_of_work(tx, book.board, lot_id, event, why, before, after)
        book.save(book.replacing(changed), why)
    return work.get_lot(tx, lot_id)
