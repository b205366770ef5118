"""Booked work in a line. Times are hours from a Monday's midnight.

S has the lathes F and E at 100 an hour. T has the lathe G at 120 and the furnace H at 50. Every
road takes an hour and costs 60, which a trip's lots share equally. An order is what its lots make.

T also has the plater P, which takes two working days, from 8 to 16 on weekdays, at 3 a kilo. The
carrier K collects at 16 on weekdays and drops off at 12 on the next, for 10 and 0.50 a kilo. The
van V drives as a truck does, for 120. Each is in the market once it is used, or is in `records`.
"""

from datetime import datetime, timedelta
from decimal import Decimal

from millpool import Problem
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.grouping import grouped
from millpool.domain.rules.market import Market
from millpool.domain.units import TICKS_PER_HOUR, to_ticks
from tests.support.problems import (
    START,
    furnace,
    network,
    offer,
    parcels,
    plater,
    routed,
    step,
    van,
    week,
)

OFFERS = {
    "F": offer("F"),
    "E": offer("E"),
    "G": offer("G", "T", price_per_hour=120),
    "H": furnace("H"),
}
SERVICES = {"P": plater(shifts=week())}
CARRIERS = {"K": parcels(), "V": van()}
_SELLERS = OFFERS | SERVICES


def moment(hour):
    return START + timedelta(hours=hour)


def ticks(hour):
    return to_ticks(moment(hour))


def hour_of(time):
    time = to_ticks(time) if isinstance(time, datetime) else time
    return None if time is None else (time - ticks(0)) / TICKS_PER_HOUR


def window(start, end):
    return {"start": moment(start), "end": moment(end)}


def down(start, end, on="F"):
    return {"offer": on} | window(start, end)


def lot(id="L1", start=0, finish=10, on="F", **fields):
    """It fills its time, set-up included, unless `machine_hours` says otherwise."""
    hours = fields.get("machine_hours", finish - start)
    return {
        "id": id,
        "order": "B",
        "customer": "C",
        "batch": 1,
        "step": 1,
        "offer": on,
        "supplier": OFFERS[on]["supplier"],
        "share": 1,
        "work_hours": hours - fields.get("setup_hours", 0),
        "machine_hours": hours,
        "volume": 1,
        "start": moment(start),
        "finish": moment(finish),
        "delivery": "D1",
        "production_cost": hours * OFFERS[on]["price_per_hour"],
        "holding_cost": 0,
    } | fields


def trip(id="D1", leaves=10, supplier="S", **fields):
    """A delivery to C, unless it has `to`."""
    times = {"departure": leaves, "arrival": leaves + 1, "truck_back": leaves + 2}
    receiver = {} if "to" in fields else {"customer": "C"}
    terms = {"id": id, "supplier": supplier, "truck": 1, "km": 60, "cost": 60}
    return terms | receiver | {name: moment(hour) for name, hour in times.items()} | fields


def plated(id="L1", start=8, finish=56, **fields):
    """A hundred pieces that weigh 100 kg."""
    terms = {"offer": "P", "supplier": "T", "turnaround_days": 2, "price_per_kg": 3}
    size = {"machine_hours": 0, "work_hours": 1, "pieces": 100, "weight_kg": 100}
    return lot(id, start, finish) | terms | size | {"production_cost": 300} | fields


def carried(id="D1", leaves=16, arrives=36, supplier="S", by="K", **fields):
    times = {"arrival": moment(arrives), "truck": None, "truck_back": None}
    return trip(id, leaves, supplier, carrier=by) | times | fields


def progress(hour, hours, pieces=None):
    return {"progress_at": moment(hour), "done_hours": hours, "done_pieces": pieces}


def two_steps(turning=(), transfer=(), hardening=(), delivery=()):
    """F turns from 0 to 10, H hardens from 11 to 15, and the goods arrive at 16."""
    return [
        lot("L1", 0, 10, transfer="T1", **dict(turning)),
        trip("T1", 10, to="T", **dict(transfer)),
        lot("L2", 11, 15, "H", step=2, **dict(hardening)),
        trip("D1", 15, "T", **dict(delivery)),
    ]


def loaded(work):
    """The lots and the trips, with each trip's load and each lot's part of its freight."""
    lots = [dict(own) for own in work if "offer" in own]
    trips = [dict(own) for own in work if "truck" in own]
    stages = {(own["order"], own["batch"], own["step"]) for own in lots}

    def ride(own):
        goes_on = (own["order"], own["batch"], own["step"] + 1) in stages
        return own.get("transfer") if goes_on else own["delivery"]

    cargo = grouped(lots, ride)
    for own in lots:
        own["transport_cost"] = Decimal(60) / len(cargo[ride(own)]) if ride(own) else 0
    for own in trips:
        own["load"] = sum(x["volume"] for x in cargo[own["id"]])
        own["weight_kg"] = _weight_of(cargo[own["id"]])
    return lots, trips


def _weight_of(lots):
    weights = [own.get("weight_kg") for own in lots]
    return None if None in weights else sum(weights)


def _order_of(lots):
    first, stages = lots[0], grouped(lots, lambda own: own["step"])
    steps = [
        step(
            _SELLERS[stage[0]["offer"]]["resource_type"],
            sum(own["work_hours"] for own in stage),
            wait_hours=stage[0].get("wait_hours", 0),
        )
        for stage in stages.values()
    ]
    quantity = sum(own.get("pieces", 0) for own in stages[1]) or None
    volume = sum(own["volume"] for own in stages[1])
    size = {"quantity": quantity, "volume": volume, "weight_kg": _weight_of(stages[1])}
    return routed(first["order"], first["customer"], steps, **size)


def problem(*work, now=0, open_work=(), records=(), **facts):
    """`open_work` makes orders that are not booked. `records` changes or removes some, by id."""
    lots, trips = loaded(work)
    orders = grouped([*lots, *loaded(open_work)[0]], lambda own: own["order"])
    document = network(list(OFFERS.values()), [_order_of(own) for own in orders.values()])
    named = {own.get(field) for own in (*work, *open_work) for field in ("offer", "carrier")}
    named.update(dict(records))
    document["offers"] += [own for name, own in SERVICES.items() if name in named]
    document["carriers"] = [own for name, own in CARRIERS.items() if name in named]
    for name in ("suppliers", "customers", "offers", "orders", "carriers"):
        changes = ((own, dict(records).get(own["id"], {})) for own in document[name])
        document[name] = [own | change for own, change in changes if change is not None]
    booked = {"lots": lots, "trips": trips} | facts if work or facts else None
    return Problem(**document | {"start": moment(now), "booked": booked})


def forecast(*work, **terms):
    stated = problem(*work, **terms)
    return Forecast(Market(stated), stated.booked)


def after(before, work):
    """The forecast of the work that a change to `before` has left."""
    return Forecast(before.board.market, work)


def expected(forecast, name):
    """A lot's start and finish, or a trip's departure and arrival."""
    return tuple(map(hour_of, forecast.board.place_of(name)[:2]))


def arrival(forecast, order="B"):
    return hour_of(forecast.expected_arrival(order))


def by_id(work):
    return {own.id: own for own in (*work.lots, *work.trips)}
