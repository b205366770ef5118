"""A shop's day and the next: each machine's lots, and the trips."""

from datetime import timedelta

from fastapi import Response

from app.console.gantt.axis import day_in, days_from
from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.booking import agenda, lookups, outages, timelines
from app.services.pool import carriers, records
from app.services.pool.kinds import SUPPLIER
from app.services.pool.lookups import labels
from app.services.pool.quoting import requests
from app.services.transactions import Transaction
from millpool.domain.grouping import grouped
from millpool.domain.units import in_zone

router = console_router()

_MACHINES_PER_PAGE, _MOST_LOTS = 20, 400


def _is_cut_off(tx: Transaction, shop: str) -> bool:
    return not (vars(records.get(tx, SUPPLIER, shop))["trucks"] or carriers.collecting_at(tx, shop))


@router.get("/today", **open_to("supplier"))
def show_today(visit: Visiting) -> Response:
    zone, shop = visit.zone, visit.caller.party or visit.text("supplier")
    with visit.reading() as tx:
        first = day_in(visit.query, "day", in_zone(tx.now, zone).date())
        span, ahead = days_from(first, 2, zone), agenda.Choice(shop, is_delivered=False)
        machines = visit.numbered(
            "machines", lambda rows: timelines.machines(tx, ahead, rows), _MACHINES_PER_PAGE
        )
        offers = [machine.offer for machine in machines.items]
        lots, total = agenda.lots_during(tx, offers, span, _MOST_LOTS)
        trips = visit.numbered(
            "trips", lambda rows: agenda.trips_in_turn(tx, agenda.Choice(shop), rows, span)
        )
        cargo, beside = lookups.cargo_of(tx, trips.items), lookups.machines_beside(tx, lots)
        shown = *machines.items, *lots, *trips.items, *(x for own in cargo.values() for x in own)
        values = {
            "names": labels.of(tx, shown, offer=beside.values(), supplier=[shop] if shop else []),
            "next_starts": lookups.next_starts(tx, offers, span[1]),
            "outages": outages.during(tx, offers, (min(tx.now, span[0]), max(tx.now, span[1]))),
            "unanswered": requests.unanswered(tx) if visit.caller.party else 0,
            "is_cut_off": visit.caller.party and _is_cut_off(tx, visit.caller.party),
        }
    work = {"lots": grouped(lots, lambda lot: lot.offer), "hidden": total - len(lots)}
    work |= {"machines": machines, "trips": trips, "cargo": cargo, "beside": beside}
    days = {"first": first, "one_day": timedelta(days=1)}
    return visit.page("today", shop=shop, **work, **days, **values)
