"""What a shop reports with one tap: progress, a breakdown, and its trips. Each can be undone."""

from datetime import datetime, timedelta
from typing import Literal

from fastapi import Response

from app.console import forms
from app.console.guard import console_router, open_to
from app.console.visits import QuestionError, Visit, Visiting
from app.db.tables import deliveries, transfers
from app.services.booking import cancelling, lookups, outages, reports, shipping, work
from app.services.pool.lookups import labels
from app.services.transactions import Transaction
from millpool.domain.booked.facts.marks import Mark
from millpool.domain.model.documents import validated
from millpool.domain.model.values import Text
from millpool.domain.units import TICKS_PER_HOUR, as_instant, to_ticks
from millpool.messages.facts import Delay, NewOutage, OutageChanges, Progress, Tracking

router = console_router()

Trips = Literal["deliveries", "transfers"]

_TABLES = {"deliveries": deliveries, "transfers": transfers}
# Nobody knows at once how long a repair will take. The shop corrects it when it does.
_USUAL_BREAKDOWN = timedelta(hours=24)


@router.post("/lots/{id}/progress", **open_to("supplier"))
def report_progress(visit: Visiting, id: Text) -> Response:
    def report(tx: Transaction) -> None:
        amount = forms.stated(visit.form, {"done_pieces": forms.number, "done_hours": str})
        reports.report_progress(
            tx, id, None if "undo" in visit.form else validated(Progress, amount)
        )

    return visit.act(report, "undone" if "undo" in visit.form else "reported")


@router.post("/lots/{id}/give-back", **open_to("supplier"))
def give_back(visit: Visiting, id: Text) -> Response:
    if "undo" in visit.form:
        return visit.act(lambda tx: reports.take_on_again(tx, id), "undone")
    return visit.act(lambda tx: reports.give_back(tx, id, None), "given_back")


@router.post("/orders/{id}/decline", **open_to("supplier"))
def decline_order(visit: Visiting, id: Text, supplier: Text) -> Response:
    return visit.act(lambda tx: cancelling.decline(tx, id, supplier), "declined")


@router.post("/offers/{id}/outages", **open_to("supplier"))
def report_outage(visit: Visiting, id: Text) -> Response:
    """With no times, the machine has just broken down."""
    readers = dict.fromkeys(("start", "end"), forms.moment_in(visit.zone))

    def report(tx: Transaction) -> None:
        stated = forms.stated(visit.form, readers)
        usual = {"start": tx.now} | ({} if stated else {"end": tx.now + _USUAL_BREAKDOWN})
        outages.report(tx, id, validated(NewOutage, usual | stated))

    return visit.act(report, "down" if "end" in visit.form else "broken")


@router.post("/offers/{id}/outages/{outage_id}", **open_to("supplier"))
def change_outage(visit: Visiting, id: Text, outage_id: Text) -> Response:
    """With no end, the machine runs again now."""
    readers = {"end": forms.moment_in(visit.zone)}

    def change(tx: Transaction) -> None:
        outage, stated = outages.get(tx, id, outage_id), forms.stated(visit.form, readers)
        if "undo" in visit.form or (not stated and tx.now <= outage.start):
            outages.remove(tx, id, outage_id, None)
        else:
            end = stated or {"end": min(tx.now, outage.end)}
            outages.change(tx, id, outage_id, validated(OutageChanges, end), None)

    return visit.act(change, "undone" if "undo" in visit.form else "reported")


@router.post("/{trips}/{id}/late", **open_to("supplier"))
def report_delay(visit: Visiting, trips: Trips, id: Text) -> Response:
    """With no arrival, it comes an hour later than it is now expected."""
    readers = {"arrival": forms.moment_in(visit.zone)}

    def report(tx: Transaction) -> None:
        stated = forms.stated(visit.form, readers) or {"arrival": _an_hour_later(tx, trips, id)}
        arrival = None if "undo" in visit.form else validated(Delay, stated).arrival
        shipping.delay(tx, _TABLES[trips], id, arrival)

    return visit.act(report, "undone" if "undo" in visit.form else "reported")


def _an_hour_later(tx: Transaction, trips: Trips, trip_id: str) -> datetime:
    trip = work.get_trip(tx, _TABLES[trips], trip_id)
    expected = max(tx.now, trip.expected_arrival or trip.arrival, trip.delayed_to or tx.now)
    return as_instant(to_ticks(expected) + TICKS_PER_HOUR)


@router.post("/{trips}/{id}/tracking", **open_to("supplier"))
def track_trip(visit: Visiting, trips: Trips, id: Text) -> Response:
    return visit.act(lambda tx: shipping.track(tx, _TABLES[trips], id, _tracking(visit)), "saved")


def _tracking(visit: Visit) -> str | None:
    stated = forms.stated(visit.form, {"tracking": str})
    return validated(Tracking, {"tracking": None} | stated).tracking


@router.post("/{trips}/{id}/{status}", **open_to("supplier"))
def mark_trip(visit: Visiting, trips: Trips, id: Text, status: Mark) -> Response:
    """A mark says that all on board is made, so where it is not, the shop is asked first."""

    def mark(tx: Transaction) -> None:
        if not visit.is_sure and (lots := lookups.unfinished_on(tx, _TABLES[trips], id)):
            raise QuestionError("unfinished", lots=lots, names=labels.of(tx, lots))
        if tracking := _tracking(visit):
            shipping.track(tx, _TABLES[trips], id, tracking)
        shipping.mark(tx, _TABLES[trips], id, status)

    if "undo" in visit.form:
        return visit.act(lambda tx: shipping.unmark(tx, _TABLES[trips], id, status), "undone")
    return visit.act(mark, "marked")
