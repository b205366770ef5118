"""Reading, comparing and accepting plans."""

from fastapi import Response

from app.console.gantt.axis import WHOLE, Axis
from app.console.gantt.chart import Chart, Scene
from app.console.guard import console_router, open_to
from app.console.plan_view import PlanView
from app.console.rendering import address
from app.console.visits import Visit, Visiting
from app.services.booking import accepting, judging, timelines
from app.services.ledger import risks
from app.services.monitoring import statistics
from app.services.planning import allocations, comparisons, plans
from app.services.pool.lookups import labels
from app.services.transactions import Transaction
from millpool.domain.model.values import Text

router = console_router()

# A larger plan takes too long to check against the pool, so its page asks for that afterwards.
_MOST_LOTS_CHECKED_AT_ONCE = 400


@router.get("/jobs/{id}", **open_to())
def show_job(visit: Visiting, id: Text) -> Response:
    zone = visit.zone
    with visit.reading() as tx:
        job = allocations.get(tx, id)
        if job.status != "succeeded":
            is_stalled = job.status == "queued" and statistics.backlog(tx).is_stalled
            return visit.page("job", job=job, is_stalled=is_stalled)
        view = PlanView(allocations.problem(tx, id), plans.get(tx, id), visit.query)
        axis = Axis(visit.query, WHOLE, view.extent, tx.now, zone)
        scene = _with_booked_work(tx, id, view, axis)
        names = labels.of(tx, scene.runs, order=view.orders, **timelines.parties(scene.rides))
        is_checked = len(view.plan.lots) <= _MOST_LOTS_CHECKED_AT_ONCE or "check" in visit.query
        standing = None
        if not job.accepted_at and (is_checked or judging.is_untouched(tx, id)):
            standing = judging.standing(tx, id, view.plan, is_sure=not is_checked)
        late = risks.expected_late(tx) if job.replan and not job.accepted_at else set()
    names = names.over(view.names)
    chart = Chart(scene, axis, names, visit.language, tx.now)
    return visit.page(
        "plan",
        job=job,
        view=view,
        chart=chart,
        names=names,
        standing=standing,
        regained=view.back_on_time(late),
    )


def _with_booked_work(tx: Transaction, job_id: str, view: PlanView, axis: Axis) -> Scene:
    """The plan's own work is drawn as it was proposed, and not again as it is booked."""
    scene = view.scene()
    booked = timelines.activity(tx, scene.machines, axis.span)
    own = {prefix + ride.id for ride in scene.rides for prefix in ("", f"{job_id}.")}
    own |= {change.id for change in view.plan.changes}
    planned = {order.order for order in view.plan.orders}
    return scene._replace(
        runs=[*scene.runs, *(run for run in booked.runs if run.order not in planned)],
        rides=[*scene.rides, *(ride for ride in booked.rides if ride.id not in own)],
        outages=booked.outages,
    )


@router.get("/jobs/{id}/standing", **open_to())
def show_standing(visit: Visiting, id: Text) -> Response:
    """The part of a large plan's page that says whether it still holds."""
    with visit.reading() as tx:
        job, standing = allocations.get(tx, id), judging.standing(tx, id, plans.get(tx, id))
        paths = (fault.path.partition("/") for own in standing.skipped.values() for fault in own)
        offers = [name for kind, _, name in paths if kind == "offers"]
        names = labels.of(tx, order=standing.skipped, offer=offers)
    visit.back = address("jobs", id)
    return visit.page("standing", job=job, standing=standing, names=names)


@router.post("/jobs/{id}/accept", **open_to())
def accept_plan(visit: Visiting, id: Text) -> Response:
    def accept(tx: Transaction) -> str:
        terms = {name: name in visit.form for name in ("allow_past_start", "partial")}
        accepting.accept(tx, id, **terms)
        return address("jobs", id) + "?done=accepted"

    def again(visit: Visit) -> Response:
        """The page says in its own words what is stale, and what can be done."""
        if visit.error and visit.error.code in ("stale_plan", "start_passed"):
            visit.error, visit.notice, visit.query["check"] = None, "not_booked", "1"
        visit.back = visit.path = address("jobs", id)
        return show_job(visit, id)

    return visit.submit(accept, again)


@router.get("/compare", **open_to())
def compare_plans(visit: Visiting, first: Text, second: Text) -> Response:
    with visit.reading() as tx:
        comparison = comparisons.compare(tx, first, second)
        jobs = [allocations.get(tx, job) for job in (first, second)]
        moved = visit.numbered(
            "moved", lambda rows: (comparison.moved[rows], len(comparison.moved))
        )
        sides = [
            {s.supplier: s for s in own.suppliers} for own in (comparison.first, comparison.second)
        ]
        used = [
            name
            for name in sides[0] | sides[1]
            if any(name in s and s[name].booked_hours for s in sides)
        ]
        shops = visit.numbered("shops", lambda rows: (used[rows], len(used)))
        names = labels.of(tx, moved.items, supplier=used)
    lists = {"moved": moved, "shops": shops, "sides": sides}
    return visit.page("compare", comparison=comparison, jobs=jobs, names=names, **lists)
