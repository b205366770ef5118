"""A machine's new calendar: its past is kept, and time that booked lots lose is an outage."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from sqlalchemy import ColumnElement

from app.db.rows.booked import LotRow
from app.db.rows.common import VersionedRow
from app.db.rows.pool import OfferRow, SupplierRow
from app.db.tables import lots, offers, orders, outages, suppliers
from app.services.ledger import history, holidays
from app.services.ledger.holidays import Holidays
from app.services.ledger.loading import past_calendar_of, rows_by_id
from app.services.paging import as_model
from app.services.transactions import Fields, Transaction, new_id
from app.wording import Event
from millpool.domain.booked.facts.calendar_changes import Calendar, Loss, loss_of, past_of
from millpool.domain.booked.state.records import windows_of
from millpool.domain.model.holidays import offer_on_holiday, shop_on_holiday
from millpool.domain.model.offers import Offer
from millpool.domain.model.records import Supplier
from millpool.domain.periods import Period, without
from millpool.domain.units import to_ticks

FIELDS = ("windows", "shifts", "hours_per_week", "time_zone", "dock")


class Change(NamedTuple):
    """A new calendar of one machine that has booked work, and the time that its lots lose."""

    row: OfferRow
    field: str
    before: Calendar
    after: Calendar
    lots: list[LotRow]
    loss: Loss


def changes_in(
    tx: Transaction, row: VersionedRow, after: Fields, new: Holidays
) -> Iterator[Change]:
    """A supplier's zone moves the shifts of all its offers, and its dock those of some services.

    `new` has the holidays that shops are being given at the same time.
    """
    field = next((name for name in FIELDS if name in after), "")
    if isinstance(row, OfferRow) and row.bookings and (field or row.supplier in new):
        shop = as_model(Supplier, rows_by_id(tx, suppliers, [row.supplier])[row.supplier])
        shops, changed = (shop, shop), [(row, after)]
    elif isinstance(row, SupplierRow) and row.bookings and field:
        shops = as_model(Supplier, row), as_model(Supplier, row, **after)
        is_used = offers.c.supplier == row.id, offers.c.bookings > 0
        changed = [(own, Fields()) for own in tx.rows(offers.select().where(*is_used))]
    else:
        return
    closed = holidays.of(tx, [shops[0].id])[shops[0].id]
    for offer, fields in changed:
        was = _calendar(tx, as_model(Offer, offer), shops[0], closed)
        will_be = _calendar(
            tx, as_model(Offer, offer, **fields), shops[1], new.get(offer.supplier, closed)
        )
        if was != will_be:
            yield from _change(tx, offer, field or "closed", was, will_be)


def _calendar(tx: Transaction, offer: Offer, shop: Supplier, closed: Collection[date]) -> Calendar:
    if offer.is_service and offer.shifts is None:
        offer = offer.model_copy(update={"shifts": shop_on_holiday(shop, closed).dock})
    return offer_on_holiday(offer, closed), shop.time_zone or tx.settings.time_zone


def _change(
    tx: Transaction, row: OfferRow, field: str, before: Calendar, after: Calendar
) -> Iterator[Change]:
    is_live = (
        lots.c.offer == row.id,
        lots.c.status != "cancelled",
        orders.c.status == "allocated",
    )
    live = tx.rows(lots.select().join(orders).where(*is_live).order_by(lots.c.start))
    if live:
        ahead = [lot for lot in live if lot.status == "booked"]
        down = _outage_periods(tx, outages.c.offer == row.id, ~outages.c.by_calendar)
        spans = {lot.id: _periods(lot) for lot in ahead}
        # Time in which the machine is known to be down is none that a lot could lose.
        spans = {name: without(periods, down) for name, periods in spans.items()}
        yield Change(
            row, field, before, after, live, loss_of(before, after, spans, to_ticks(tx.now))
        )


def _periods(lot: LotRow) -> list[Period]:
    """Where it is expected to run. The wait before it in a run is no time to run in."""
    begins = to_ticks(lot.begins)
    if lot.turnaround_days or (lot.begins, lot.ends) != (lot.start, lot.finish):
        return [(begins, to_ticks(lot.ends))]
    return [(max(start, begins), end) for start, end in lot.periods if end > begins]


def _outage_periods(tx: Transaction, *conditions: ColumnElement[bool]) -> list[Period]:
    found = tx.rows(outages.select().where(*conditions))
    return [(to_ticks(outage.start), to_ticks(outage.end)) for outage in found]


def take_in(tx: Transaction, row: VersionedRow, after: Fields, new: Holidays) -> set[str]:
    """Return the shop, if its booked work must be forecast again."""
    changes = list(changes_in(tx, row, after, new))
    for change in changes:
        since = to_ticks(min(lot.start for lot in change.lots))
        past = past_of(change.before, past_calendar_of(change.row), since, to_ticks(tx.now))
        stored = past and past.model_dump(mode="json", exclude={"offer"})
        tx.run(offers.update().where(offers.c.seq == change.row.seq).values(past_calendar=stored))
        _replace_outages(tx, change)
    return {change.row.supplier for change in changes}


def _replace_outages(tx: Transaction, change: Change) -> None:
    """Time that an earlier change took, and this one gives back, is no outage any more."""
    offer, supplier = change.row.id, change.row.supplier
    is_ahead = outages.c.offer == offer, outages.c.by_calendar, outages.c.end > tx.now
    periods = _outage_periods(tx, *is_ahead)
    tx.run(outages.delete().where(*is_ahead))
    stamps = {"version": 1, "created_at": tx.now, "updated_at": tx.now, "by_calendar": True}
    rows = [
        {"id": new_id("out"), "offer": offer, "supplier": supplier} | vars(window) | stamps
        for window in windows_of(change.loss.with_earlier(periods, change.after, to_ticks(tx.now)))
    ]
    tx.run(outages.insert(), rows)
    if change.loss.periods:
        lost = {"start": rows[0]["start"], "end": rows[-1]["end"]}
        detail = Event.TIME_TAKEN()
        tx.audit("outage from the calendar", "offer", offer, after=lost)
        history.note(tx, "outage", offer, detail, supplier=supplier, after=lost)
