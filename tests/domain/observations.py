"""What the rules make of a generated market, as lines of text. No search takes part.

`python -m tests.domain.observations` writes the file that `test_pinned_behaviour.py` compares with.
"""

import json
import random
from datetime import timedelta
from decimal import Decimal

from millpool import Plan, Problem
from millpool.domain.booked.accepting.decision import decide
from millpool.domain.booked.accepting.planned_work import planned_work
from millpool.domain.booked.changing.endings import closed_short
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.progress import reported
from millpool.domain.deadlines import Deadline
from millpool.domain.model.booked_work import BookedWork, Outage
from millpool.domain.model.plan import Shortfall
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.supply import Supply
from millpool.domain.units import as_instant, to_ticks
from millpool.engine.advising import advise
from millpool.estimating.estimates import estimate
from millpool.estimating.placing.greedy import cheap_placement
from tests.support.problems import DATA
from tests.support.random_problems import (
    random_problem,
    random_problem_with_steps,
    with_booked_times,
)

PINS_FILE = DATA / "pinned-behaviour.json"
SEEDS = range(18)
_ORDERS = 3


def document_of(seed):
    document = (random_problem_with_steps if seed % 3 else random_problem)(seed)
    return with_booked_times(document, seed) if seed % 2 else document


def _with_orders(document, orders):
    names = {order["id"] for order in orders}
    quotes = [quote for quote in document.get("quotes", ()) if quote["order"] in names]
    return Problem.model_validate(document | {"orders": orders, "quotes": quotes})


def _line(*values):
    return " ".join(f"{v:%d.%m.%H:%M:%S}" if hasattr(v, "tzinfo") else str(v) for v in values)


def _work(lots, trips):
    for x in lots:
        costs = x.production_cost, x.transport_cost, x.holding_cost
        figures = (f"{figure.normalize():f}" for figure in (x.machine_hours, x.volume, *costs))
        yield _line(x.id, x.offer, x.start, x.finish, *figures)
    for trip in trips:
        yield _line(trip.id, trip.truck, trip.departure, trip.arrival, f"{trip.cost:.2f}")


def _random_schedule(market, chance):
    """Some batches of each order on machines picked by chance, whatever its dates."""
    supply, draft = Supply(market), []
    for order in market.problem.orders:
        whole, count = market.whole_amount(order), chance.randint(1, 2)
        amounts = [amount for n in range(count) if (amount := (whole + n) // count)]
        lots = []
        for step, sources in enumerate(supply.stages(order), start=1):
            offers = [mode.offer.id for source in sources for mode in source.modes]
            offer = chance.choice(offers) if offers else None
            for batch, amount in enumerate(amounts):
                trip = len(draft) + (2 * step + batch * chance.randint(0, 1)) / 100
                lots.append(DraftLot(order.id, offer, amount, trip, batch, step, batch > 0))
        try:
            if all(lot.offer for lot in lots) and schedule_of(market, draft + lots):
                draft += lots
        except ValueError:
            continue
    return schedule_of(market, draft)


def _planned(seed):
    document, chance = document_of(seed), random.Random(seed)
    market = Market(_with_orders(document, document["orders"][:_ORDERS]))
    return market, _random_schedule(market, chance), chance


def drafts(seed):
    _, (lots, deliveries, transfers), _ = _planned(seed)
    yield from _work(lots, deliveries + transfers)


def estimates(seed):
    document = document_of(seed)
    for order in document["orders"][:_ORDERS]:
        found = estimate(_with_orders(document, [order]))
        if isinstance(found, Shortfall):
            yield _line(found.reason, found.step, found.earliest_arrival, found.detail)
        else:
            shares = (f"{part.supplier}={part.share}" for part in found.split)
            yield _line(found.cost.total, found.arrival, *shares)


def after_facts(seed):
    """A market, and its booked work with an outage, a report, work given back and a late truck."""
    market, (lots, deliveries, transfers), chance = _planned(seed)
    work = planned_work(market, lots, deliveries + transfers, BookedWork())
    if not lots:
        return market, work
    lots, trips = list(work.lots), list(work.trips)
    down = chance.choice(lots)
    start = down.start + timedelta(hours=chance.choice([0, 1]))
    outage = Outage(offer=down.offer, start=start, end=start + timedelta(hours=30))
    lot = lots[turn := chance.randrange(len(lots))]
    lots[turn] = reported(lot, round(lot.work_hours / 3, 2), None, lot.finish)
    if chance.random() < 0.3:
        lot = lots[turn := chance.randrange(len(lots))]
        lots[turn] = lot.model_copy(update={"declined_at": lot.start + timedelta(hours=2)})
    trip = trips[turn := chance.randrange(len(trips))]
    trips[turn] = trip.model_copy(update={"delayed_to": trip.arrival + timedelta(hours=7)})
    return market, BookedWork(lots=lots, trips=trips, outages=[outage])


def forecasts(seed):
    forecast = Forecast(*after_facts(seed))
    for name, place in (forecast.board.slots | forecast.board.journeys).items():
        if name in forecast.causes or name in forecast.blocked:
            yield _line(name, *map(as_instant, place[:2]), forecast.causes.get(name, "blocked"))


def closings(seed):
    market, work = after_facts(seed)
    for lot in work.lots[:1] + work.lots[-1:]:
        moment = to_ticks(lot.start + (lot.finish - lot.start) * 0.6)
        closed = closed_short(Forecast(market, work), lot.order, moment)
        lots = [own for own in closed.lots if own.order == lot.order]
        yield from _work(lots, [trip for trip in closed.trips if trip not in work.trips])


def _plan_of(schedule):
    return Plan.model_construct(**schedule._asdict(), changes=())


def acceptances(seed):
    """The plan meets a market in which one offer and one supplier have changed a term."""
    then, schedule, chance = _planned(seed)
    if not schedule.lots:
        return
    today, factor = then.problem.model_dump(), Decimal(chance.choice(["0.5", "0.5", "2"]))
    lot = chance.choice(schedule.lots)
    for kind, name, fields in (
        ("offers", lot.offer, ["price_per_hour", "efficiency", "setup_hours", "min_lot_hours"]),
        ("suppliers", lot.supplier, ["freight_per_km", "holding_per_hour", "speed_kmh"]),
    ):
        record = next(record for record in today[kind] if record["id"] == name)
        record[chance.choice(fields)] *= factor
    decision = decide(then, Market(Problem(**today)), _plan_of(schedule), "", {})
    yield _line(*(f"{own.id}={own.price:.2f}" for own in decision.work.lots))
    for order, faults in decision.faults.items():
        yield _line(order, *sorted(fault.message for fault in faults))


def advice(seed):
    """Each order is placed as it would be alone, if no order before it has taken its shops."""
    market = Market(Problem.model_validate(document_of(seed)))
    supply, draft = Supply(market), []

    def shops(lots):
        return {market.offers[lot.offer].supplier for lot in lots}

    for order in market.problem.orders[:_ORDERS]:
        lots = cheap_placement(supply, order, market.problem.latest_of(order)) or []
        draft += lots if shops(lots).isdisjoint(shops(draft)) else []
    for own in advise(market.problem, _plan_of(schedule_of(market, draft)), Deadline()):
        yield _line(own.offer, own.reason, own.cut, own.detail, *own.missing_capabilities)


KINDS = {
    kind.__name__: kind for kind in (drafts, estimates, forecasts, closings, acceptances, advice)
}

if __name__ == "__main__":
    pins = {name: [list(kind(seed)) for seed in SEEDS] for name, kind in KINDS.items()}
    PINS_FILE.write_text(json.dumps(pins, indent=0) + "\n")
