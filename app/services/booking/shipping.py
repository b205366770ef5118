"""What shops say of their trips: dispatched, delivered, late or tracked. Lots and orders follow."""

from datetime import datetime, timedelta

from sqlalchemy import select

from app.db.rows.booked import TransferRow, TripRow
from app.db.tables import deliveries, lots, orders, transfers
from app.services.booking import work
from app.services.booking.work import Trip, TripTable
from app.services.ledger import books, history, risks
from app.services.ledger.books import Book
from app.services.paging import own_row
from app.services.pool import time_zones
from app.services.transactions import Transaction
from app.wording import Access, Booking, Event
from millpool.domain.booked.facts import marks
from millpool.domain.booked.facts.marks import Mark, status_of
from millpool.domain.errors import ConflictError, Fault, ForbiddenError, InvalidInputError
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.wording import Message, Word, record

_STAGES = ("booked", "dispatched", "delivered")
_CLOCK_ERROR = timedelta(minutes=5)
_MARKS = ("dispatched_at", "delivered_at")


def mark(
    tx: Transaction, table: TripTable, trip_id: str, status: Mark, at: datetime | None = None
) -> Trip:
    """A mark that the trip already has is harmless. With another `at`, it is corrected."""
    row = _live_trip(tx, table, trip_id, is_for_the_sender=status == "dispatched")
    if not _may_have_come(tx, row):
        leaves = time_zones.local(tx, row.leaves)
        raise ConflictError(
            Booking.NOT_DISPATCHED(trip=trip_id, time=leaves),
            code="not_dispatched",
        )
    if at is not None and at > tx.now + _CLOCK_ERROR and not tx.caller.is_operator:
        raise InvalidInputError.of([Fault("at", "in_the_future", Booking.IN_THE_FUTURE())])
    marked_at = row.dispatched_at if status == "dispatched" else row.delivered_at
    if at is not None and row.status == status and at != marked_at:
        unmark(tx, table, trip_id, status)
        row = _live_trip(tx, table, trip_id, is_for_the_sender=False)
    if _STAGES.index(status) > _STAGES.index(row.status):
        if at and row.dispatched_at and at < row.dispatched_at:
            message = Booking.LEFT_LATER(time=time_zones.local(tx, row.dispatched_at))
            raise InvalidInputError.of([Fault("at", "before_dispatch", message)])
        book = books.open_book(tx, [row.supplier])
        if trip_id not in book.board.trips:
            raise _all_delivered(trip_id)
        rows, when = book.ledger.trips, at or tx.now
        marked = marks.marked(
            book.forecast(), trip_id, status, when, lambda trip: _may_have_come(tx, rows[trip.id])
        )
        why = Event.DISPATCHED() if status == "dispatched" else Event.DELIVERED()
        _save_marks(tx, book, marked, why)
    return work.get_trip(tx, table, trip_id)


def unmark(tx: Transaction, table: TripTable, trip_id: str, status: Mark) -> Trip:
    """Taking back a dispatch takes back the delivery too."""
    row = _live_trip(tx, table, trip_id, is_for_the_sender=status == "dispatched")
    if _STAGES.index(status) <= _STAGES.index(row.status):
        if table is deliveries:
            is_aboard = lots.c.delivery == trip_id, lots.c.status != "cancelled"
            query = select(orders.c.id).join(lots).where(*is_aboard, orders.c.status == "delivered")
            reopened = sorted(set(tx.connection.scalars(query)))
            risks.set_status(tx, reopened, "allocated", delivered_at=None)
        book = books.open_book(tx, [row.supplier])
        _require_carriers(book)
        cargo = work.cargo_on(tx, table, [trip_id]).get(trip_id, [])
        if trip_id not in book.board.trips or any(x.id not in book.board.lots for x in cargo):
            raise _all_delivered(trip_id)
        unmarked = marks.unmarked(book.forecast().board, trip_id, status)
        _save_marks(tx, book, unmarked, Event.UNMARKED())
    return work.get_trip(tx, table, trip_id)


def delay(tx: Transaction, table: TripTable, trip_id: str, arrival: datetime | None) -> Trip:
    """With no arrival, the trip is no longer said to be late."""
    row = _live_trip(tx, table, trip_id, is_for_the_sender=True)
    if row.delayed_to != arrival:
        book = books.open_book(tx, [row.supplier])
        if trip_id not in book.board.trips:
            raise _all_delivered(trip_id)
        states = {"arrival": row.delayed_to}, {"arrival": arrival}
        why = Event.TRUCK_LATE() if arrival else Event.TRUCK_ON_TIME()
        tx.audit("delayed", "delivery", trip_id, before=states[0], after=states[1])
        history.note_of_work(tx, book.board, trip_id, "delayed", why, *states)
        trip = book.board.trips[trip_id].model_copy(update={"delayed_to": arrival})
        book.save(book.replacing(trip), why)
    return work.get_trip(tx, table, trip_id)


def track(tx: Transaction, table: TripTable, trip_id: str, tracking: str | None) -> Trip:
    """A number moves no work, and may be given or corrected after the goods have arrived."""
    row = _live_trip(tx, table, trip_id, is_for_the_sender=True)
    if tracking and row.carrier is None:
        raise InvalidInputError.of([Fault("tracking", "no_carrier", Booking.NO_CARRIER())])
    if row.tracking != tracking:
        tx.run(table.update().where(table.c.seq == row.seq).values(tracking=tracking))
        states = {"before": {"tracking": row.tracking}, "after": {"tracking": tracking}}
        tx.audit("tracked", "delivery", trip_id, **states)
        why = Event.TRACKED() if tracking else Event.NOT_TRACKED()
        for order, customer in _served_by(tx, table, row):
            about = {"order": order, "customer": customer, "supplier": row.supplier}
            history.note(tx, "tracked", trip_id, why, **about, **states)
    return work.get_trip(tx, table, trip_id)


def _served_by(tx: Transaction, table: TripTable, trip: TripRow) -> list[tuple[str, str]]:
    """The orders whose goods it takes, each with its customer."""
    is_aboard = work.leaving_on(tx, table, [trip.id])
    if isinstance(trip, TransferRow) and trip.forwards:
        is_aboard = lots.c.id == trip.forwards
    query = select(lots.c.order, lots.c.customer).where(is_aboard, lots.c.status != "cancelled")
    return sorted({(order, customer) for order, customer in tx.connection.execute(query)})


def _require_carriers(book: Book) -> None:
    """One may have been removed while all its orders counted as delivered."""
    for trip in book.ledger.booked.trips:
        if trip.carrier and trip.carrier not in book.market.networks:
            message = Booking.CARRIER_REMOVED(record=record("carrier", trip.carrier))
            raise ConflictError(message, code="gone_on")


def _all_delivered(trip_id: str) -> ConflictError:
    detail = Booking.ALL_DELIVERED(trip=trip_id)
    return ConflictError(detail, code="gone_on")


def _may_have_come(tx: Transaction, trip: TripRow) -> bool:
    """No shop can declare another's work done before its time."""
    is_own = tx.caller.is_operator or tx.caller.party == trip.supplier
    leaves = trip.expected_departure
    return bool(is_own or trip.status != "booked" or (leaves and leaves <= tx.now))


def _live_trip(
    tx: Transaction, table: TripTable, trip_id: str, *, is_for_the_sender: bool
) -> TripRow:
    tx.caller.require("supplier")
    tx.lock_market()
    noun = "transfer" if table is transfers else "delivery"
    trip = own_row(tx, table, noun, trip_id)
    if trip.status == "cancelled":
        detail = Booking.ENDED(record=record(noun, trip_id), status=Word.CANCELLED())
        raise ConflictError(detail, code="cancelled")
    if is_for_the_sender and tx.caller.party not in (None, trip.supplier):
        raise ForbiddenError(Access.NOT_THE_SENDER())
    return trip


def _save_marks(tx: Transaction, book: Book, marked: BookedWork, why: Message) -> None:
    for trip in marked.trips:
        was = book.board.trips.get(trip.id, trip)
        before, after = ({name: getattr(own, name) for name in _MARKS} for own in (was, trip))
        if before != after:
            is_forward = _STAGES.index(status_of(trip)) > _STAGES.index(status_of(was))
            event = status_of(trip) if is_forward else "unmarked"
            tx.audit(event, "delivery", trip.id, before=before, after=after)
            history.note_of_work(tx, book.board, trip.id, event, why, before, after)
    book.save(marked, why)
