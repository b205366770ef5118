"""A machine's new calendar: its past is kept, and time that booked lots lose is an outage."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import func, select

from app.db.tables import lots, offers, orders, outages, suppliers
from app.services.ledger import history
from app.services.ledger.loading import past_calendar_of
from app.services.paging import as_model
from app.services.pool.kinds import OFFER, SUPPLIER, Kind
from app.services.transactions import Fields, Row, Transaction, new_id
from millpool.domain.booked.facts.calendar_changes import Calendar, Loss, loss_of, past_of
from millpool.domain.booked.state.records import windows_of
from millpool.domain.model.records import Offer
from millpool.domain.periods import Period, without
from millpool.domain.units import to_ticks


class Change(NamedTuple):
    """Of one machine that has booked work."""

    row: Row
    field: str
    before: Calendar
    after: Calendar
    lots: list[Row]
    loss: Loss


def changes_in(tx: Transaction, kind: Kind, row: Row, after: Fields) -> Iterator[Change]:
    """A supplier's zone moves the shifts of all its machines."""
    field = next((name for name in ("windows", "shifts", "time_zone") if name in after), "")
    default = tx.settings.time_zone
    if kind is OFFER and field and row["booked_hours"]:
        query = select(suppliers.c.time_zone).where(suppliers.c.id == row["supplier"])
        zone = tx.connection.scalar(query) or default
        calendars = (as_model(Offer, row), zone), (as_model(Offer, row, **after), zone)
        yield from _change(tx, row, field, *calendars)
    elif kind is SUPPLIER and field and row["bookings"]:
        by_shifts = offers.c.supplier == row["id"], offers.c.shifts.is_not(None)
        for stored in tx.rows(select(offers).where(*by_shifts, offers.c.bookings > 0)):
            offer = as_model(Offer, stored)
            zones = row["time_zone"] or default, after["time_zone"] or default
            yield from _change(tx, stored, field, (offer, zones[0]), (offer, zones[1]))


def _change(
    tx: Transaction, row: Row, field: str, before: Calendar, after: Calendar
) -> Iterator[Change]:
    start = func.coalesce(lots.c.expected_start, lots.c.start).label("begins")
    is_live = (
        lots.c.offer == row["id"],
        lots.c.status != "cancelled",
        orders.c.status == "allocated",
    )
    live = tx.rows(
        select(lots, start, orders.c.reference).join(orders).where(*is_live).order_by(lots.c.start)
    )
    if live:
        ahead = [lot for lot in live if lot["status"] == "booked"]
        reported = select(outages).where(outages.c.offer == row["id"], ~outages.c.by_calendar)
        down = [(to_ticks(own["start"]), to_ticks(own["end"])) for own in tx.rows(reported)]
        spans = {lot["id"]: _periods(lot) for lot in ahead}
        # Time in which the machine is known to be down is none that a lot could lose.
        spans = {name: without(periods, down) for name, periods in spans.items()}
        yield Change(
            row, field, before, after, live, loss_of(before, after, spans, to_ticks(tx.now))
        )


def _periods(lot: Row) -> list[Period]:
    """Where it is expected to run. The wait before it in a run is no time to run in."""
    begins, finish = to_ticks(lot["begins"]), to_ticks(lot["expected_finish"] or lot["finish"])
    if (lot["begins"], finish) != (lot["start"], to_ticks(lot["finish"])):
        return [(begins, finish)]
    return [(max(start, begins), end) for start, end in lot["periods"] if end > begins]


def take_in(tx: Transaction, kind: Kind, row: Row, after: Fields) -> set[str]:
    """Return the shop, if its booked work must be forecast again."""
    changes = list(changes_in(tx, kind, row, after))
    for change in changes:
        since = to_ticks(min(lot["start"] for lot in change.lots))
        past = past_of(change.before, past_calendar_of(change.row), since, to_ticks(tx.now))
        stored = past and past.model_dump(mode="json", exclude={"offer"})
        tx.run(
            offers.update().where(offers.c.seq == change.row["seq"]).values(past_calendar=stored)
        )
        _replace_outages(tx, change)
    return {change.row["supplier"] for change in changes}


def _replace_outages(tx: Transaction, change: Change) -> None:
    """Time that an earlier change took, and this one gives back, is no outage any more."""
    offer, supplier = change.row["id"], change.row["supplier"]
    is_ahead = outages.c.offer == offer, outages.c.by_calendar, outages.c.end > tx.now
    earlier = tx.rows(outages.delete().where(*is_ahead).returning(outages.c.start, outages.c.end))
    periods = [(to_ticks(row["start"]), to_ticks(row["end"])) for row in earlier]
    stamps = {"version": 1, "created_at": tx.now, "updated_at": tx.now, "by_calendar": True}
    rows = [
        {"id": new_id("out"), "offer": offer, "supplier": supplier} | vars(window) | stamps
        for window in windows_of(change.loss.with_earlier(periods, change.after, to_ticks(tx.now)))
    ]
    tx.run(outages.insert(), rows)
    if change.loss.periods:
        lost = {"start": rows[0]["start"], "end": rows[-1]["end"]}
        detail = "A change to its calendar has taken time from booked work."
        tx.audit("outage from the calendar", "offer", offer, after=lost)
        history.note(tx, "outage", offer, detail, supplier=supplier, after=lost)
