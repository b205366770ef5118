"""Seeded random problems with every feature mixed."""

import random
from datetime import datetime, timedelta
from itertools import combinations

from tests.support.problems import at

_DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


class _Chance(random.Random):
    def of(self, *options):
        return self.choice(options)

    def some(self, probability, **fields):
        return {name: value for name, value in fields.items() if self.random() < probability}

    def place(self):
        return {"lat": self.uniform(31, 32), "lon": self.uniform(118, 119)}

    def windows(self, horizon):
        cuts = sorted(self.sample(range(-3, horizon), 2 * self.randint(1, 3)))
        return [{"start": at(a), "end": at(b)} for a, b in zip(cuts[::2], cuts[1::2], strict=True)]

    def shifts(self):
        start, end = self.of(("08:00", "17:00"), ("22:00", "06:00"), ("00:00", "12:30"))
        weekly = [{"days": self.sample(_DAYS, self.randint(4, 7)), "start": start, "end": end}]
        return {"weekly": weekly} | self.some(0.5, closed=["2097-01-08"])


def random_problem(seed, *, tiny=False, calendars=True):
    """A tiny one has whole hours and so few choices that all of them can be tried."""
    chance = _Chance(seed)
    horizon = 30 if tiny else 240
    kinds = ["turning", "milling"][: chance.of(1, 1, 2)]
    suppliers = [f"S{n}" for n in range(chance.randint(1, 2 if tiny else 5))]
    customers = [f"C{n}" for n in range(chance.randint(1, 2 if tiny else 3))]
    offers = [
        _offer(chance, f"F{n}", chance.choice(suppliers), chance.choice(kinds), tiny)
        | (
            chance.some(0.2, windows=chance.windows(horizon), shifts=chance.shifts())
            if calendars
            else {}
        )
        for n in range(chance.randint(1, 3 if tiny else 10))
    ]
    orders = [
        _order(chance, f"B{n}", chance.choice(customers), chance.choice(kinds), tiny)
        | {"due": at(chance.randint(2, horizon))}
        | chance.some(0.1, excluded_suppliers=[chance.choice(suppliers)])
        for n in range(chance.randint(1, 3 if tiny else 12))
    ]
    booked = [
        {"supplier": chance.choice(suppliers), "truck": 1} | window
        for window in (chance.windows(horizon // 2) if calendars and chance.random() < 0.25 else [])
    ]
    return {
        "start": at(0),
        "rules": _rules(chance, tiny),
        "suppliers": [_supplier(chance, name) for name in suppliers],
        "customers": [
            {"id": name} | chance.some(0.7, location=chance.place()) for name in customers
        ],
        "distances": [
            {"supplier": supplier, "customer": customer, "km": chance.of(0, 30, 60, 95.5, 180)}
            for supplier in suppliers
            for customer in customers
            if chance.random() < 0.85
        ],
        "offers": offers,
        "orders": orders,
        "booked_trips": booked,
    }


def random_problem_with_steps(seed, *, tiny=False):
    """The same, with steps, pieces, dates, docks, capabilities and quotes laid over it."""
    document, chance = random_problem(seed, tiny=tiny), _Chance(f"steps {seed}")
    suppliers, offers = document["suppliers"], document["offers"]
    horizon, kinds = 60 if tiny else 400, ["turning", "milling"]
    del offers[1 if tiny else 6 :]
    for number, kind in enumerate(kinds if tiny else 2 * kinds):
        offers.append(_offer(chance, f"G{number}", chance.choice(suppliers)["id"], kind, tiny))
    for record in (*suppliers, *offers):
        record |= chance.some(0.4, capabilities=[chance.of("AS9100", " as9100", "5-axis")])
    for party in (*suppliers, *document["customers"]):
        party |= chance.some(0.3, dock=chance.shifts())
    document["supplier_distances"] = [
        {"supplier": one["id"], "to": two["id"], "km": chance.of(0, 20, 45.5, 120)}
        for one, two in combinations(suppliers, 2)
        if chance.random() < 0.85
    ]
    document["rules"] |= chance.some(0.25, late_days=chance.of(1, 2.5, 30))
    orders = document["orders"] = document["orders"][: 2 if tiny else None]
    for order in orders:
        due = chance.of(chance.randint(-30, horizon // 5), *chance.sample(range(8, horizon), 2))
        order |= {"due": at(due)}
        order |= chance.some(0.25, ready=at(chance.randint(-5, horizon // 3)))
        order |= chance.some(0.35, latest=at(due + chance.of(0, 20, 100)))
        order |= chance.some(0.08, requires=["AS9100"], quoted_only=True)
        order |= chance.some(0.6, volume=chance.of(0.4, 1, 3))
        most_steps = 4 if not tiny else 2 if len(orders) > 1 else 3
        _give_work(chance, order, kinds, most_steps, tiny)
    document["quotes"] = [
        {"order": order["id"], "step": number, "offer": offer["id"]}
        | {"hours": chance.randint(1, 3) if tiny else chance.randint(5, 300) / 10}
        | chance.some(0.6, price=chance.of(0, 90, "333.33"))
        for order in orders
        for number, step in enumerate(order.get("steps") or [order], start=1)
        for offer in offers
        if offer["resource_type"].strip().lower() == step["resource_type"]
        and chance.random() < (0.7 if order.get("quoted_only") else 0.08)
    ]
    return document


def _give_work(chance, order, kinds, most_steps, tiny):
    if tiny or chance.random() < 0.6:
        order["quantity"] = chance.of(1, 1, 2) if tiny else chance.of(1, 2, 7, 60, 1000)

    def step():
        work = {"hours": chance.randint(1, 3) if tiny else chance.randint(1, 1500) / 100}
        if "quantity" in order and chance.random() < 0.5:
            minutes = float(work["hours"]) * 60 / order["quantity"]
            work = {"minutes_per_piece": max(0.1, round(minutes, 1))}
        extras = {"setup_hours": chance.of(0, 0.75), "wait_hours": chance.of(1, 12.5)}
        return {"resource_type": chance.choice(kinds)} | work | chance.some(0.2, **extras)

    del order["resource_type"], order["hours"]
    if chance.random() < 0.25:
        order |= step()
    else:
        count = chance.randint(1, most_steps)
        order["steps"] = [step() | chance.some(0.06, requires=["5-axis"]) for _ in range(count)]


def _rules(chance, tiny):
    return {
        "min_share": chance.of(0, 0.1, 0.3, 0.5),
        "billing_step_hours": chance.of(1, 1, 0.5) if tiny else chance.of(0.1, 0.25, 1, 8),
        "volume_step": chance.of(0.1, 0.5, 1),
        "sequencing": chance.of("optimized", "priority"),
        "split_deliveries": chance.of(True, False),
    } | chance.some(0.2, max_suppliers=chance.of(1, 2))


def _supplier(chance, name):
    return {
        "id": name,
        "truck_capacity": chance.of(4, 7.5, 10),
        "freight_per_km": chance.of(0, 1, "2.35"),
        "speed_kmh": chance.of(45, 60, 90),
        "holding_per_hour": chance.of(0, 2, "7.77"),
    } | chance.some(
        0.4,
        trucks=2,
        location=chance.place(),
        time_zone=chance.of("Asia/Shanghai", "America/Chicago"),
    )


def _offer(chance, name, supplier, kind, tiny):
    return (
        {
            "id": name,
            "supplier": supplier,
            "resource_type": chance.of(kind, kind.upper(), f" {kind} "),
            "hours": chance.randint(2, 9) if tiny else chance.randint(40, 1200) / 10,
            "price_per_hour": chance.of(20, "19.99", 35, 80, "0.125"),
        }
        | chance.some(
            0.25,
            efficiency=chance.of(0.7, 1.25),
            setup_hours=chance.of(0.5, 1),
            min_lot_hours=chance.of(2, 3),
        )
        | chance.some(0.08, valid_until=at(chance.of(-1, 5)))
    )


def _order(chance, name, customer, kind, tiny):
    return (
        {
            "id": name,
            "customer": customer,
            "resource_type": kind,
            "hours": chance.randint(1, 3)
            if tiny
            else chance.of(chance.randint(1, 40), chance.randint(1, 4000) / 100),
            "volume": chance.of(0, 1, 2.5, 4, 6, 12 if tiny else 33.3),
        }
        | chance.some(0.5, priority=chance.randint(1, 3))
        | chance.some(0.12, min_share=chance.of(0.25, 1), max_suppliers=chance.of(1, 2))
    )


def with_booked_times(document, seed):
    """Booked times that the windows do not exclude, on machines that mostly have a set-up."""
    chance, booked = _Chance(f"booked {seed}"), []
    for offer in document["offers"]:
        offer |= chance.some(0.7, setup_hours=chance.of(0.25, 1, 2))
        for _ in range(chance.of(0, 1, 3, 8, 20)):
            start = chance.randint(-10, chance.of(60, 600)) / 2
            end = start + chance.of(0.25, 1, 3, 11)
            booked.append({"offer": offer["id"], "start": at(start), "end": at(end)})
    return document | {"booked_times": booked}


def with_charges(document, seed):
    """Set-up charges and minimum charges on most offers, some of them in parts of a cent."""
    chance = _Chance(f"charges {seed}")
    for offer in document["offers"]:
        offer |= chance.some(0.6, setup_charge=chance.of(15, 150, "33.335"))
        offer |= chance.some(0.6, minimum_charge=chance.of(60, 400, "99.995"))
    return document


def random_problem_with_charges(seed, *, tiny=False):
    make = random_problem_with_steps if tiny or seed % 3 else random_problem
    return with_charges(make(seed, tiny=tiny), seed)


_ZONES = "Europe/Berlin", "America/Chicago", "Australia/Sydney", "Asia/Shanghai"
_OF_MACHINES = "hours", "windows", "price_per_hour", "efficiency", "setup_hours", "min_lot_hours"
_OF_TRUCKS = "truck_capacity", "freight_per_km", "speed_kmh"
# From the usual start to the Monday before America's clocks go forward, and before Europe's do.
_WEEKS_TO_SUMMER_TIME = 8, 11


def with_trade(document, seed):
    """Services, carriers, shops with no truck, weights and spares, over any of those above."""
    chance = _Chance(f"trade {seed}")
    document["carriers"] = [
        _carrier(chance, f"K{number}", document["suppliers"])
        for number in range(chance.of(0, 1, 2, 2, 3))
    ]
    for party in (*document["suppliers"], *document["customers"]):
        party |= chance.some(0.25, time_zone=chance.choice(_ZONES), dock=chance.shifts())
    for shop in document["suppliers"]:
        if chance.random() < (0.4 if document["carriers"] else 0.05):
            _drop(shop, *_OF_TRUCKS, *chance.some(0.5, holding_per_hour=None))
            shop["trucks"] = 0
    for offer in document["offers"]:
        (_make_a_service if chance.random() < 0.35 else _vary_a_machine)(chance, offer)
    services = {offer["id"]: offer for offer in document["offers"] if "turnaround_days" in offer}
    served = {offer["resource_type"].strip().lower() for offer in services.values()}
    for order in document["orders"]:
        _vary_an_order(chance, order, served)
    for quote in document.get("quotes", ()):
        if quote["offer"] in services:
            _drop(quote, *chance.some(0.5, hours=None))
            quote.setdefault("price", 75)
    truckless = {shop["id"] for shop in document["suppliers"] if shop.get("trucks") == 0}
    booked = {
        "booked_trips": [x for x in document["booked_trips"] if x["supplier"] not in truckless],
        "booked_times": [x for x in document.get("booked_times", ()) if x["offer"] not in services],
    }
    return document | booked


def random_problem_with_trade(seed, *, tiny=False):
    """One in three starts within a week of a change of the clocks, and half have charges."""
    chance = _Chance(f"season {seed}")
    make = random_problem_with_steps if tiny or seed % 4 else random_problem
    document = make(seed, tiny=tiny)
    document = with_trade(with_charges(document, seed) if seed % 2 else document, seed)
    return _later(document, timedelta(weeks=chance.of(0, 0, 0, 0, *_WEEKS_TO_SUMMER_TIME)))


def _drop(record, *fields):
    for name in fields:
        record.pop(name, None)


def _carrier(chance, name, suppliers):
    if chance.random() < 0.6:
        clocks = {"pickup": chance.of("09:30", "23:00"), "drop_off": chance.of("00:00", "17:00")}
        kind = {"transit_days": chance.of(1, 1, 2)} | chance.some(0.4, **clocks)
        kind |= chance.some(0.7, price_per_kg=chance.of("0.60", "0.125"))
        kind |= chance.some(0.15, price_per_km="0.05")
    else:
        kind = {"speed_kmh": chance.of(50, 70), "price_per_km": chance.of(0, "1.15")}
        kind |= chance.some(0.15, price_per_kg="0.10")
    return (
        {"id": name}
        | kind
        | chance.some(0.6, base_charge=chance.of(9, "24.995"), minimum_charge=chance.of(12, 60))
        | chance.some(
            0.25,
            suppliers=[
                x["id"] for x in chance.sample(suppliers, chance.randint(1, len(suppliers)))
            ],
            days=chance.sample(_DAYS, chance.randint(3, 7)),
            closed=[chance.of("2097-01-08", "2097-01-10")],
            most_kg=chance.of(10, 30, 250),
            most_km=chance.of(60, 100),
        )
    )


def _by_the_piece_or_kilo(chance, probability):
    prices = {"price_per_piece": chance.of("0.35", 4), "price_per_kg": chance.of("2.10", "0.875")}
    return chance.some(probability, **prices)


def _make_a_service(chance, offer):
    _drop(offer, *_OF_MACHINES)
    offer |= {"turnaround_days": chance.of(1, 1, 2, 3)} | chance.some(0.3, shifts=chance.shifts())
    offer |= _by_the_piece_or_kilo(chance, 0.4) or {"setup_charge": 80}
    offer |= chance.some(0.5, minimum_charge=chance.of(45, 150))


def _vary_a_machine(chance, offer):
    _drop(offer, *chance.some(0.4, hours=None))
    if prices := _by_the_piece_or_kilo(chance, 0.15):
        _drop(offer, *chance.some(0.5, price_per_hour=None))
        offer |= prices
    if chance.random() < 0.25:
        offer |= {"shifts": chance.shifts(), "hours_per_week": chance.of(20, 33.3, 168)}


def _vary_an_order(chance, order, served):
    """Its dates move on by some days, since services and parcels take that long."""
    days = timedelta(days=chance.of(0, 3, 7, 14))
    order |= {name: _later(order[name], days) for name in ("due", "latest") if name in order}
    order |= chance.some(0.8, weight_kg=chance.of(0.4, 10, 25, 100, 333.333))
    order |= chance.some(
        0.25, earliest=_later(order["due"], timedelta(hours=-chance.of(5, 30, 99)))
    )
    if "quantity" in order:
        order |= chance.some(0.3, spares=chance.of(1, 1, 5))
    _drop(order, *chance.some(0.25, volume=None))
    for step in order.get("steps") or [order]:
        if chance.random() < (0.3 if step["resource_type"] in served else 0.03):
            _drop(step, "hours", "minutes_per_piece")
        step |= chance.some(0.1, notes="28 to 32 HRC")


def _later(part, time):
    """A document or any part of one, with all its times and dates moved on."""
    if isinstance(part, dict):
        return {name: _later(value, time) for name, value in part.items()}
    if isinstance(part, list):
        return [_later(value, time) for value in part]
    if isinstance(part, str) and part.startswith("209"):
        return f"{datetime.fromisoformat(part) + time:%Y-%m-%dT%H:%M:%SZ}"[: len(part)]
    return part
