"""Starting, watching, reading, comparing and accepting allocations."""

from contextlib import suppress
from typing import Any, Literal
from urllib.parse import quote

from fastapi import Response

from app.api.dependencies import json_response
from app.console.guard import console_router, open_to
from app.console.plan_view import Focus, PlanView
from app.console.visits import Visit, Visiting
from app.services.booking import accepting
from app.services.planning import allocations, plans
from app.services.pool import time_zones
from app.services.transactions import Transaction
from millpool.domain.documents import validated
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.values import Text
from millpool.messages.allocations import AllocationFilter, AllocationRequest
from millpool.sheets.cells import dates
from millpool.sheets.grids import Unreadable

router = console_router()

_NUMBERS = {"time_limit_seconds": float, "min_share": float, "max_suppliers": int, "seed": int}
_NUMBERS |= {"billing_step_hours": float, "volume_step": float, "late_days": float}


def _address(job_id: str) -> str:
    return f"/console/jobs/{quote(job_id, safe='')}"


def _list(visit: Visit) -> Response:
    with visit.reading() as tx:
        jobs = allocations.page(tx, visit.paging(AllocationFilter))
    return visit.page("jobs", jobs=jobs)


@router.get("/jobs", **open_to())
def show_jobs(visit: Visiting) -> Response:
    return _list(visit)


@router.post("/jobs", **open_to())
def start_job(visit: Visiting) -> Response:
    return visit.submit(
        lambda tx: _address(allocations.request(tx, _wish(tx, visit.form)).id), _list
    )


def _wish(tx: Transaction, form: dict[str, str]) -> AllocationRequest:
    """What cannot be converted stays text, which validation then refuses by name."""
    fields: dict[str, Any] = {name: value.strip() for name, value in form.items() if value.strip()}
    for name in fields.keys() & _NUMBERS.keys():
        with suppress(ValueError):
            fields[name] = _NUMBERS[name](fields[name])
    if "split_deliveries" in fields:
        fields["split_deliveries"] = fields["split_deliveries"] == "yes"
    if "start" in fields:
        day = dates.read_day(fields["start"], None)
        if isinstance(day, Unreadable):
            raise InvalidInputError.of([Fault("start", *day)])
        fields["start"] = dates.moment_of(day, time_zones.of_caller(tx), is_end=False)
    rules = {k: fields.pop(k) for k in list(fields) if k not in AllocationRequest.model_fields}
    return validated(AllocationRequest, fields | {"rules": rules})


@router.get("/jobs/{id}", **open_to())
def show_job(visit: Visiting, id: Text) -> Response:
    with visit.reading() as tx:
        job = allocations.get(tx, id)
    if job.status != "succeeded":
        return visit.page("job", job=job)
    with visit.reading() as tx:
        problem, plan, zone = (
            allocations.problem(tx, id),
            plans.get(tx, id),
            time_zones.of_caller(tx),
        )
    focus = Focus(*(visit.query.get(name, "") for name in Focus._fields))
    pages = {name: int(text[:9]) for name, text in visit.query.items() if text.isdecimal()}
    view = PlanView(problem, plan, zone, focus, pages)
    return visit.page("plan", job=job, view=view, has_started=job.start < tx.now)


@router.get("/jobs/{id}/progress", **open_to())
def read_progress(visit: Visiting, id: Text) -> Response:
    with visit.reading() as tx:
        return json_response(allocations.get(tx, id).model_dump_json())


@router.post("/jobs/{id}/{action}", **open_to())
def act_on_job(visit: Visiting, id: Text, action: Literal["stop", "cancel", "accept"]) -> Response:
    def act(tx: Transaction) -> str:
        if action == "accept":
            accepting.accept(tx, id, allow_past_start="allow_past_start" in visit.form)
            return f"{_address(id)}?done=accepted"
        (allocations.stop if action == "stop" else allocations.cancel)(tx, id)
        return _address(id)

    return visit.submit(act, lambda visit: show_job(visit, id))


@router.get("/compare", **open_to())
def compare_plans(visit: Visiting, first: Text, second: Text) -> Response:
    with visit.reading() as tx:
        comparison = plans.compare(tx, (first, second))
        names = {
            o.id: o.reference or o.id
            for j in (first, second)
            for o in allocations.problem(tx, j).orders
        }
        jobs = [allocations.get(tx, job) for job in (first, second)]
    sides = [
        {s.supplier: s.utilisation for s in side.suppliers}
        for side in (comparison.first, comparison.second)
    ]
    shares = {name: [side.get(name) for side in sides] for name in sides[0] | sides[1]}
    return visit.page("compare", comparison=comparison, jobs=jobs, names=names, utilisation=shares)
