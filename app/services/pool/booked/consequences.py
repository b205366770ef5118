"""What a change to a record does to the work that is booked on it."""

from collections.abc import Collection, Iterator
from datetime import datetime
from functools import cached_property

from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, OrderRow, SupplierRow
from app.services.ledger import books, history, risks
from app.services.ledger.holidays import Holidays
from app.services.pool import time_zones
from app.services.pool.booked import calendar_changes, limits, trip_times
from app.services.pool.kinds import CARRIER, CUSTOMER, ORDER, Kind
from app.services.transactions import Fields, Transaction
from app.wording import Booking, Event
from millpool.domain.booked.changing import endings
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.material_dates import with_material_at
from millpool.domain.booked.state.records import work_on
from millpool.domain.errors import ConflictError, Fault
from millpool.domain.model.revisions import changed_work
from millpool.domain.units import from_ticks, to_ticks
from millpool.domain.wording import Message

_DATES = ("due", "latest", "ready")
_OF_TIMES = {*calendar_changes.FIELDS, "turnaround_days"}


def needs_the_market(kind: Kind, fields: Collection[str]) -> bool:
    """Whether a change may reach booked work, and so takes the market lock alone."""
    return kind in (ORDER, CARRIER) or not _OF_TIMES.isdisjoint(fields)


def reaches_booked_work(kind: Kind, row: VersionedRow, fields: Collection[str]) -> bool:
    is_booked = isinstance(row, OrderRow) and row.status != "open"
    is_used = isinstance(row, OfferRow | SupplierRow) and row.bookings > 0
    return (is_booked or is_used or kind is CUSTOMER) and needs_the_market(kind, fields)


def free(tx: Transaction, orders: Collection[str], why: Message) -> None:
    """Free all that is booked for orders whose work has not started."""
    book = books.open_book(tx, books.shops_of(tx, orders))
    forecast = book.forecast()
    for order in orders:
        if message := _started(tx, forecast, order):
            raise ConflictError(Booking.NOT_FREED(words=message), code="work_started")
        endings.take_off(forecast.board, order)
    book.save(work_on(forecast.board, ()), Event.OTHER_WORK_FREED(), lambda name: why)


def _started(tx: Transaction, forecast: Forecast, order: str) -> Message | None:
    board = forecast.board
    if any(board.trips[name].left_at for x in board.lots_of(order) if (name := board.ride(x))):
        return Booking.DISPATCHED(order=order)
    if (began := endings.started_at(forecast, order, to_ticks(tx.now))) is None:
        return None
    return Booking.STARTED(order=order, time=time_zones.local(tx, from_ticks(began)))


class Consequences:
    """What some changes to records do to booked work, gathered and then applied at once."""

    def __init__(
        self, tx: Transaction, booked_orders: Collection[str] = (), holidays: Holidays | None = None
    ) -> None:
        """`holidays` are those that shops are given along with the changes."""
        self._tx, self._booked_orders, self._holidays = tx, booked_orders, holidays or {}
        self._senders = set[str]()  # The shops whose trips may no longer fit.
        self._shops, self._redated, self._changed = set[str](), list[str](), list[str]()
        self._readies: dict[str, datetime | None] = {}

    @cached_property
    def _forecast(self) -> Forecast:
        return books.open_book(self._tx, books.shops_of(self._tx, self._booked_orders)).forecast()

    def reopens(self, row: VersionedRow, after: Fields) -> bool:
        """A change to a booked order's work frees it. So does excluding a shop that has some."""
        if not isinstance(row, OrderRow) or row.status != "allocated":
            return False
        if changed_work(vars(row), after):
            return True
        excluded = set(after.get("excluded_suppliers", ())) - set(row.excluded_suppliers)
        return bool(excluded) and not excluded.isdisjoint(books.shops_of(self._tx, [row.id]))

    def faults(
        self, kind: Kind, row: VersionedRow, after: Fields, taking: limits.Taking = "once running"
    ) -> Iterator[Fault]:
        yield from limits.faults_in_change(self._tx, kind, row, after, taking, self._holidays)
        if self.reopens(row, after) and (message := _started(self._tx, self._forecast, row.id)):
            field = min(changed_work(vars(row), after), default="excluded_suppliers")
            yield Fault(field, "work_started", Booking.NOT_CHANGED(words=message))

    def before_writing(self, changes: Collection[tuple[VersionedRow, Fields]]) -> set[str]:
        """Return the orders that are open again."""
        reopened = [row.id for row, after in changes if self.reopens(row, after)]
        if reopened:
            free(self._tx, reopened, Event.WORK_CHANGED())
        for row, after in changes:
            if isinstance(row, OrderRow) and row.status == "allocated" and row.id not in reopened:
                self._note_order(row, after)
            else:
                self._shops |= calendar_changes.take_in(self._tx, row, after, self._holidays)
        self._senders = trip_times.senders_reached(self._tx, changes, self._holidays)
        return set(reopened)

    def _note_order(self, row: OrderRow, after: Fields) -> None:
        self._changed.append(row.id)
        if dates := {name: after[name] for name in _DATES if name in after}:
            self._redated.append(row.id)
            self._readies |= {row.id: dates["ready"]} if "ready" in dates else {}
            states = {"before": {name: getattr(row, name) for name in dates}, "after": dates}
            about: Fields = {"order": row.id, "detail": Event.REDATED()} | states
            history.note(self._tx, "redated", row.id, customer=row.customer, **about)
            for shop in sorted(books.shops_of(self._tx, [row.id])):
                history.note(self._tx, "redated", row.id, supplier=shop, **about)

    def after_writing(self) -> None:
        risks.announce(self._tx, "order.changed", self._changed)
        if self._redated or self._shops:
            why = Event.TIME_LOST() if self._shops else Event.SOME_ORDER_REDATED()
            book = books.open_book(self._tx, self._shops | books.shops_of(self._tx, self._redated))
            book.save(with_material_at(book.forecast(), self._readies, to_ticks(self._tx.now)), why)
        trip_times.follow(self._tx, self._senders)
