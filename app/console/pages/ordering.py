"""Estimating, placing and changing an order."""

from datetime import date, timedelta, tzinfo
from typing import Any

from fastapi import Response

from app.console.forms import Filled
from app.console.guard import console_router, open_to
from app.console.numbered import page_number
from app.console.order_form import OrderForm, at_its_fields, field_of, needs_text
from app.console.rendering import address
from app.console.visits import QuestionError, Visit, Visiting
from app.services.planning import estimates
from app.services.pool import records
from app.services.pool.kinds import CUSTOMER, ORDER
from app.services.pool.lookups import catalogue, labels
from app.services.transactions import Transaction
from millpool.domain.errors import TooManyError
from millpool.domain.model.documents import validated
from millpool.domain.model.orders import MOST_STEPS
from millpool.domain.model.values import Text
from millpool.domain.units import in_zone
from millpool.messages.estimates import Estimate, EstimateRequest

router = console_router()

_MARGIN = timedelta(days=7)


def _page(visit: Visit, order_id: str | None = None, **shown: Any) -> Response:
    """An order that has changed meanwhile is shown as it now is, so that no change is undone."""
    zone, is_stale = visit.zone, bool(visit.error and visit.error.code == "stale_version")
    with visit.reading() as tx:
        order: Any = order_id and records.get(tx, ORDER, order_id)
        on_offer, is_for_others = catalogue.read(tx), visit.caller.is_operator and not order
        customers = labels.choices(tx, CUSTOMER) if is_for_others else None
        names = labels.of(tx, order=[order_id] if order_id else [])
    is_sent = bool(visit.form) and not is_stale
    form = OrderForm.of(order, zone) if order and not is_sent else OrderForm(visit.form, zone)
    visit.error = visit.error and at_its_fields(visit.error)
    filled = Filled("order", form.values, visit.error.faults if visit.error else ())
    rows = max(len(form.rows), page_number(visit.form, "add")) + 1
    version = visit.query.get("version") if is_sent else order and order.version
    values = {
        "estimate": None,
        "is_asking": False,
        "late_until": None,
        "rows": min(MOST_STEPS, rows),
    } | shown
    helpers = {"field_of": field_of, "needs_text": needs_text, "requires": form.requires}
    lists = {"catalogue": on_offer, "customers": customers, "names": names}
    return visit.page(
        "order_form", order=order, version=version, f=filled, **lists, **helpers, **values
    )


def _estimate(visit: Visit) -> Estimate:
    """By the hourly rates: an order that is not placed can have no quotes yet."""
    form = OrderForm(visit.form, visit.zone)
    with visit.reading() as tx:
        form.require_types_in(catalogue.read(tx))
    request = validated(EstimateRequest, form.fields() | {"quoted_only": False})
    return estimates.estimate_order(visit.service, visit.caller, request)


def _worth_waiting(estimate: Estimate, zone: tzinfo) -> date | None:
    """With a margin, since others may be booked first. A plan still makes it as soon as it can."""
    if estimate.earliest_arrival is None:
        return None
    return min(in_zone(estimate.earliest_arrival, zone).date(), date.max - _MARGIN) + _MARGIN


@router.get("/new-order", **open_to("customer"))
def show_order_form(visit: Visiting) -> Response:
    return _page(visit)


@router.post("/estimates", **open_to("customer"))
def estimate_order(visit: Visiting) -> Response:
    estimate = None
    with visit.mending():
        estimate = _estimate(visit)
    return _page(visit, estimate=estimate)


@router.post("/orders", **open_to("customer"))
def place_order(visit: Visiting) -> Response:
    """One that cannot be on time is placed only once its customer has been told."""
    if late_until := visit.form.pop("late_until", None):
        visit.form["latest"], visit.is_sure = late_until, True
    form = OrderForm(visit.form, visit.zone)

    def place(tx: Transaction) -> str:
        form.require_types_in(catalogue.read(tx))
        order = records.create(tx, ORDER, validated(ORDER.new, form.fields()))
        return address("orders", vars(order)["id"]) + "?done=ordered"

    if "add" in visit.form:
        return _page(visit)
    if not visit.is_sure:
        with visit.mending():
            estimate = _estimate(visit)
            if not estimate.feasible or estimate.days_late:
                late_until = _worth_waiting(estimate, visit.zone)
                return _page(visit, estimate=estimate, is_asking=True, late_until=late_until)
        if isinstance(visit.error, TooManyError):  # Others' estimates must not stop an order.
            return _page(visit, is_asking=True)
    return _page(visit) if visit.error else visit.submit(place, _page)


@router.get("/orders/{id}/edit", **open_to("customer"))
def show_edit_form(visit: Visiting, id: Text) -> Response:
    return _page(visit, id)


@router.post("/orders/{id}/edit", **open_to("customer"))
def edit_order(visit: Visiting, id: Text, version: int) -> Response:
    form = OrderForm(visit.form, visit.zone)

    def edit(tx: Transaction) -> str:
        order: Any = records.get(tx, ORDER, id)
        form.require_types_in(catalogue.read(tx), order)
        changes = form.changes_to(order)
        after: Any = records.change(tx, ORDER, id, validated(ORDER.changes, changes), {version})
        # Asked once the change is known to be possible. The question rolls it back.
        is_past = "due" in changes and after.due < tx.now
        if not visit.is_sure and (is_past or after.status != order.status):
            raise QuestionError("past_due" if after.status == order.status else "rebook")
        return address("orders", id) + "?done=saved"

    if "add" in visit.form:
        return _page(visit, id)
    return visit.submit(edit, lambda visit: _page(visit, id))
