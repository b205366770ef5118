"""Booked work: as a chart, and as lists of lots and of trips."""

from fastapi import Response

from app.console.gantt.axis import WHOLE, Axis
from app.console.gantt.chart import MACHINES_PER_PAGE, Chart, Scene
from app.console.guard import console_router, open_to
from app.console.visits import Visit, Visiting
from app.services.booking import agenda, lookups, timelines
from app.services.pool.kinds import SUPPLIER
from app.services.pool.lookups import labels
from app.services.transactions import Transaction

router = console_router()


def _choice(visit: Visit) -> agenda.Choice:
    """A picked order is shown whole: at every shop, and delivered or not."""
    if order := visit.text("pick"):
        return agenda.Choice(order=order)
    shop = visit.text("supplier") if visit.caller.is_operator else None
    is_delivered = visit.query.get("status") == "delivered"
    return agenda.Choice(shop, search=visit.text("search"), is_delivered=is_delivered)


def _shops(tx: Transaction) -> dict[str, str] | None:
    return labels.choices(tx, SUPPLIER) if tx.caller.is_operator else None


@router.get("/schedule", **open_to("supplier"))
def show_chart(visit: Visiting) -> Response:
    choice, zone = _choice(visit), visit.zone
    with visit.reading() as tx:
        shops, extent = _shops(tx), timelines.extent(tx, choice)
        if extent is None:
            return visit.page("schedule", chart=None, shops=shops)
        machines = visit.numbered(
            "chart", lambda rows: timelines.machines(tx, choice, rows), MACHINES_PER_PAGE
        )
        axis = Axis(visit.query, WHOLE if choice.order else "week", extent, tx.now, zone)
        runs, rides, outages = timelines.activity(tx, machines.items, axis.span)
        if choice.order:  # Its whole path gives the rows their order, at any zoom.
            runs = list(dict.fromkeys([*runs, *timelines.runs_of(tx, choice.order)]))
        wanted = timelines.orders_in(tx, choice) if choice.search else None
        names = labels.of(tx, (*machines.items, *runs), **timelines.parties(rides))
    scene = Scene(machines.items, runs, rides, outages, choice.order, wanted)
    chart = Chart(scene, axis, names, visit.language, tx.now)
    return visit.page("schedule", chart=chart, machines=machines, shops=shops, names=names)


@router.get("/schedule/lots", **open_to("supplier"))
def show_lots(visit: Visiting) -> Response:
    with visit.reading() as tx:
        lots = visit.numbered("lots", lambda rows: agenda.lots_in_turn(tx, _choice(visit), rows))
        beside, shops = lookups.machines_beside(tx, lots.items), _shops(tx)
        names = labels.of(tx, lots.items, offer=beside.values())
    return visit.page("schedule_lots", lots=lots, names=names, beside=beside, shops=shops)


@router.get("/schedule/trips", **open_to("supplier"))
def show_trips(visit: Visiting) -> Response:
    with visit.reading() as tx:
        trips = visit.numbered("trips", lambda rows: agenda.trips_in_turn(tx, _choice(visit), rows))
        cargo, shops = lookups.cargo_of(tx, trips.items), _shops(tx)
        names = labels.of(tx, (*trips.items, *(lot for own in cargo.values() for lot in own)))
    return visit.page("schedule_trips", trips=trips, cargo=cargo, shops=shops, names=names)
