"""Starting, watching and stopping jobs, and their timetable."""

import re
from typing import Any, Literal

from fastapi import Response

from app.api.handling.exchange import json_response
from app.console import forms
from app.console.guard import console_router, open_to
from app.console.rendering import address, exact
from app.console.visits import Visit, Visiting
from app.services.planning import allocations, timetable
from app.services.pool import records
from app.services.pool.kinds import ORDER
from app.services.transactions import Transaction
from app.wording import Form
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.documents import validated
from millpool.domain.model.problem import Rules
from millpool.domain.model.values import Text
from millpool.messages.allocations import AllocationFilter, AllocationRequest
from millpool.messages.timetables import Timetable
from millpool.sheets.cells.weekdays import WEEK

router = console_router()

_CLOCK = re.compile("[0-9]{2}:[0-9]{2}")
_NUMBERS = ("min_share", "max_suppliers", "billing_step_hours", "volume_step", "late_days")
_RULES: dict[str, forms.Reader] = dict.fromkeys(_NUMBERS, forms.number)
_RULES |= {"sequencing": str, "split_deliveries": lambda text: text == "yes"}


def _list(visit: Visit) -> Response:
    with visit.reading() as tx:
        jobs, rounds = allocations.page(tx, visit.paging(AllocationFilter)), timetable.find(tx)
    shown = _values_of(rounds) if rounds else dict.fromkeys(WEEK[:5], "on")
    return visit.page("jobs", jobs=jobs, timetable=rounds, timetable_values=shown)


@router.get("/jobs", **open_to())
def show_jobs(visit: Visiting) -> Response:
    return _list(visit)


@router.post("/jobs", **open_to())
def start_job(visit: Visiting) -> Response:
    readers: dict[str, forms.Reader] = {"algorithm": str, "start": forms.moment_in(visit.zone)}
    readers |= dict.fromkeys(("time_limit_seconds", "seed", "freeze_hours"), forms.number)

    def start(tx: Transaction) -> str:
        terms = {"rules": forms.stated(visit.form, _RULES), "replan": "replan" in visit.form}
        wish = validated(AllocationRequest, forms.stated(visit.form, readers) | terms)
        return address("jobs", allocations.request(tx, wish).id)

    return visit.submit(start, _list)


@router.post("/replan", **open_to())
def replan(visit: Visiting, order: Text | None = None) -> Response:
    """Booked work alone, under the rules by which it was booked. Nothing is accepted yet."""

    def start(tx: Transaction) -> str:
        if order is not None:
            records.get(tx, ORDER, order)
        wish = AllocationRequest(replan=True, orders=(), rules=allocations.booking_rules(tx, order))
        return address("jobs", allocations.request(tx, wish).id) + visit.link(order="", pick=order)

    return visit.submit(start)


@router.post("/jobs/{id}/again", **open_to())
def plan_again(visit: Visiting, id: Text) -> Response:
    """With the same settings, on the pool as it is now."""

    def start(tx: Transaction) -> str:
        job = allocations.get(tx, id)
        terms = {"replan": job.replan} | allocations.terms_of(tx, id)
        orders = () if "booked_only" in visit.form else None
        wish = validated(AllocationRequest, vars(job.options) | terms | {"orders": orders})
        return address("jobs", allocations.request(tx, wish).id)

    return visit.submit(start)


@router.get("/jobs/{id}/progress", **open_to())
def read_progress(visit: Visiting, id: Text) -> Response:
    with visit.reading() as tx:
        return json_response(allocations.get(tx, id).model_dump_json())


@router.post("/jobs/{id}/{action}", **open_to())
def end_job(visit: Visiting, id: Text, action: Literal["stop", "cancel"]) -> Response:
    def end(tx: Transaction) -> str:
        (allocations.stop if action == "stop" else allocations.cancel)(tx, id)
        return visit.back

    return visit.submit(end)


@router.post("/timetable", **open_to())
def set_timetable(visit: Visiting) -> Response:
    def put(tx: Transaction) -> str:
        form, before = visit.form, timetable.find(tx)
        readers = dict.fromkeys(("time_limit_seconds", "lead_hours"), forms.number)
        terms: dict[str, Any] = forms.stated(form, readers)
        terms |= {"days": [day for day in WEEK if day in form], "times": _times(form)}
        terms |= {name: name in form for name in ("accept", "replan")}
        # The form has no road factor, so one that the API has set stays.
        kept = (
            before.rules.model_dump(include={"road_factor"}, exclude_unset=True) if before else {}
        )
        timetable.put(
            tx, validated(Timetable, terms | {"rules": kept | forms.stated(form, _RULES)})
        )
        return "/console/jobs?done=saved"

    return visit.submit(put, _list)


@router.post("/timetable/remove", **open_to())
def remove_timetable(visit: Visiting) -> Response:
    return visit.act(timetable.remove, "saved")


def _times(form: forms.Values) -> list[str]:
    named = forms.names(form.get("times", "").replace(" ", ",").replace("\uff1a", ":"))
    times = sorted({text.zfill(5) for text in named})
    if not all(_CLOCK.fullmatch(text) for text in times):
        raise InvalidInputError.of([Fault("times", "not_a_time", Form.NOT_CLOCKS())])
    return times


def _values_of(terms: Timetable) -> dict[str, str]:
    ticks = (*terms.days, *(name for name in ("accept", "replan") if getattr(terms, name)))
    values = dict.fromkeys(ticks, "on") | {"times": ", ".join(terms.times)}
    values |= {name: exact(getattr(terms, name)) for name in ("time_limit_seconds", "lead_hours")}
    return values | _values_of_rules(terms.rules)


def _values_of_rules(rules: Rules) -> dict[str, str]:
    words = {
        "sequencing": rules.sequencing,
        "split_deliveries": "yes" if rules.split_deliveries else "no",
    }
    return {name: exact(getattr(rules, name)) for name in _NUMBERS} | words
