"""Random booked work with services and carriers meets random facts, and is planned again."""

import random
from datetime import timedelta

import pytest

from millpool import Carrier, Problem, SolveOptions, read_document, solve
from millpool.domain.booked.accepting.decision import decide
from millpool.domain.booked.accepting.planned_work import planned_work
from millpool.domain.booked.changing.endings import closed_short
from millpool.domain.booked.changing.standing import Standing, lateness
from millpool.domain.booked.facts.carrier_changes import on_todays_timetables
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.marks import marked
from millpool.domain.booked.facts.progress import reported
from millpool.domain.checker.network import Network
from millpool.domain.checker.replans.outlook import Outlook
from millpool.domain.deadlines import Deadline
from millpool.domain.errors import ConflictError
from millpool.domain.model.booked_work import BookedWork, Outage
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.schedule import Delivery, Lot, Transfer
from millpool.domain.rules.market import Market
from millpool.domain.units import to_ticks
from tests.support.problems import SEEDS, parcels, van, week
from tests.support.random_drafts import random_plan
from tests.support.random_problems import random_problem_with_trade

OPTIONS = SolveOptions(max_iterations=5)


def changed(problem, **fields):
    """It is written and read back, so that it is known to be valid."""
    return read_document(Problem, problem.model_copy(update=fields).as_document().encode())


def forecast_of(problem):
    return Forecast(Market(problem), problem.booked)


def booked(seed, *, with_open_orders):
    problem = Problem(**random_problem_with_trade(seed))
    if with_open_orders:
        return booking(problem, problem.orders[::2], seed)
    problem = booking(problem, problem.orders, seed)
    return only(problem, {lot.order for lot in problem.booked.lots})


def booking(problem, orders, seed):
    problem = changed(problem, booked_times=(), booked_trips=())
    market = Market(only(problem, {order.id for order in orders}))
    plan = random_plan(market, seed)
    trips = [Delivery(**vars(trip), lots=()) for trip in plan.deliveries]
    trips += [Transfer(**vars(trip), lots=()) for trip in plan.transfers]
    work = planned_work(market, [Lot(**vars(lot)) for lot in plan.lots], trips, BookedWork())
    return changed(problem, booked=work)


def only(problem, names):
    orders = tuple(order for order in problem.orders if order.id in names)
    quotes = tuple(quote for quote in problem.quotes if quote.order in names)
    return changed(problem, orders=orders, quotes=quotes)


def with_facts(problem, chance):
    """Some hours or days on."""
    now = problem.start + timedelta(hours=chance.choice([0, 5, 17, 40, 100]))
    problem = changed(problem, start=now)
    for _ in range(chance.randint(1, 4)):
        if problem.booked.lots:
            fact = chance.choice([outage, outage, progress, giving_back, delay, mark, closing])
            problem = changed(problem, booked=fact(forecast_of(problem), chance, now))
    return with_other_transport(problem, chance) if chance.random() < 0.4 else problem


def with_other_transport(problem, chance):
    party = chance.choice(["suppliers", "customers"])
    holiday = problem.start.date() + timedelta(days=chance.randint(0, 3))
    dock = Shifts(
        **week(*chance.choice([("06:00", "14:00"), ("10:00", "22:00")])), closed=[holiday]
    )
    one = chance.choice(getattr(problem, party))
    problem = replacing(problem, party, one.model_copy(update={"dock": dock}))
    if problem.carriers:
        kind = chance.choice([parcels(transit_days=3, pickup="11:00"), van(most_kg=5)])
        carrier = Carrier(**kind | {"id": chance.choice(problem.carriers).id})
        problem = replacing(problem, "carriers", carrier)
    try:
        work = on_todays_timetables(forecast_of(problem), to_ticks(problem.start))
    except ConflictError:
        work = problem.booked
    return changed(problem, booked=work)


def replacing(work, name, record):
    records = (record if own.id == record.id else own for own in getattr(work, name))
    return work.model_copy(update={name: tuple(records)})


def outage(forecast, chance, now):
    work = forecast.board.booked
    lot = chance.choice(work.lots)
    start = lot.start + timedelta(hours=chance.choice([-3, 0, 1, 20]))
    end = start + timedelta(hours=chance.choice([2, 30, 400]))
    outages = (*work.outages, Outage(offer=lot.offer, start=start, end=end))
    return work.model_copy(update={"outages": outages})


def progress(forecast, chance, now):
    lot = chance.choice((work := forecast.board.booked).lots)
    if lot.id in forecast.blocked or lot.is_empty or lot.start > now:
        return work
    hours = round(lot.work_hours * chance.choice([0, 1, 2]) / 2, 6)
    return replacing(work, "lots", reported(lot, min(hours, lot.work_hours), None, now))


def giving_back(forecast, chance, now):
    lot = chance.choice((work := forecast.board.booked).lots)
    if forecast.made(lot.id, to_ticks(now)) == lot.size:
        return work
    return replacing(work, "lots", lot.model_copy(update={"declined_at": now}))


def delay(forecast, chance, now):
    trip = chance.choice((work := forecast.board.booked).trips)
    arrival = trip.arrival + timedelta(hours=chance.choice([1, 30]))
    return replacing(work, "trips", trip.model_copy(update={"delayed_to": arrival}))


def mark(forecast, chance, now):
    trip = chance.choice((work := forecast.board.booked).trips)
    if trip.id in forecast.blocked or trip.departure > now or trip.left_at:
        return work
    return marked(forecast, trip.id, chance.choice(["dispatched", "delivered"]), now, bool)


def closing(forecast, chance, now):
    order = chance.choice(forecast.board.booked.lots).order
    lots = forecast.board.lots_of(order)
    is_begun = any(forecast.made(lot.id, to_ticks(now)) for lot in lots)
    return closed_short(forecast, order, to_ticks(now)) if is_begun else forecast.board.booked


def assert_both_forecasts_agree(problem):
    forecast, outlook = forecast_of(problem), Outlook(Network(problem, Deadline()), problem.booked)
    standing = Standing(forecast)
    places = standing.slots | standing.journeys
    assert {name: place[:2] for name, place in places.items()} == {
        name: times[:2] for name, times in outlook.times.items()
    }
    assert (standing.made, standing.begun) == (outlook.made, outlook.begun)


def replanned_and_accepted(problem, prefix):
    """`solve` gives no plan that the checker refuses."""
    plan, market = solve(problem, OPTIONS), Market(problem)
    decision = decide(market, Market(problem), plan, prefix, {})
    assert decision.faults == {}
    after = changed(problem, booked=decision.work)
    journeys = forecast_of(after).board.journeys
    # Work with no machine keeps its booked time, which may then hold up the lots around it.
    for placed in () if plan.stranded else plan.orders:
        own = (lot for lot in after.booked.lots if lot.order == placed.order)
        arrival = max(journeys[lot.delivery].arrival for lot in own)
        assert lateness(market, placed.order, arrival) <= placed.days_late
    return after


@pytest.mark.parametrize("with_open_orders", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_replan_is_valid_can_be_accepted_and_then_runs_as_planned(seed, with_open_orders):
    problem, chance = booked(seed, with_open_orders=with_open_orders), random.Random(seed)
    for prefix in ("first.", "second."):
        problem = with_facts(problem, chance)
        assert_both_forecasts_agree(problem)
        problem = replanned_and_accepted(problem, prefix)
