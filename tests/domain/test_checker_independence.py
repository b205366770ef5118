"""The checker is a second reading: it notices a mistake in a rule's owner, and else agrees."""

import random
from bisect import bisect_left
from datetime import timedelta
from decimal import Decimal

import pytest

from millpool import (
    InvalidInputError,
    MillpoolError,
    Problem,
    SolveOptions,
    StatedPlan,
    check_plan,
    solve,
)
from millpool.domain.booked.changing.standing import Standing
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.working_time import WorkingTime
from millpool.domain.checker import check_within
from millpool.domain.checker.network import Network
from millpool.domain.checker.replans.outlook import Outlook
from millpool.domain.deadlines import Deadline, OutOfTimeError
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.orders import Step
from millpool.domain.rules import market as markets
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.docks import Dock
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine, ProcessingMode
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.timetables import Turnaround, WorkingDays
from millpool.domain.rules.transport import Fleet, Goods, Tariff, TransportMode
from millpool.domain.rules.transport import Network as Carriage
from millpool.domain.units import TICKS_PER_HOUR
from millpool.estimating.explaining.reasons import place_or_explain
from millpool.estimating.placing.greedy import cheap_placement
from tests.domain.booked.builder import (
    down,
    lot,
    moment,
    problem,
    progress,
    trip,
    two_steps,
    window,
)
from tests.support.problems import (
    SEEDS,
    at,
    market,
    network,
    offer,
    order,
    parcels,
    plater,
    routed,
    step,
    supplier,
    van,
    week,
)
from tests.support.random_drafts import LEFT_TO_THE_SEARCH, random_plan
from tests.support.random_problems import random_problem_with_trade


def planned():
    """Ten hours in shifts end on Tuesday at 10, wait for the dock until 12, and arrive at 13."""
    shop = supplier(holding_per_hour=2, dock=week("12:00", "16:00"))
    stated = Problem(**market([offer(shifts=week())], [order(due=at(48))], [shop]))
    own = Market(stated)
    draft = place_or_explain(Supply(own), stated.orders[0], cheap_placement)
    return stated, StatedPlan.model_construct(**schedule_of(own, draft)._asdict())


def mistake(monkeypatch, owner, name, spoil):
    right = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given, **more: spoil(right(*given, **more)))


def an_hour_later(time):
    return time and time + TICKS_PER_HOUR


def test_owners_plan_is_valid():
    verdict = check_plan(*planned())
    assert (verdict.violations, verdict.cost.total) == ((), 1000 + 60 + 4)


@pytest.mark.parametrize(
    ("rule", "owner", "name", "spoil"),
    [
        ("cost", ProcessingMode, "run_prices", lambda prices: [x + 1 for x in prices]),
        ("cost", Tariff, "cost", lambda cost: 2 * cost),
        ("cost", Fleet, "holding_cost", lambda cost: Decimal(0)),
        ("machine_hours", ProcessingMode, "steps_for", lambda steps: steps + 1),
        ("whole_order", Step, "exact_hours", lambda hours: hours / 2),
        ("volume", Goods, "units", lambda units: units + 1),
        ("back_to_back", FreeTime, "reaches", an_hour_later),
        ("drive_time", Fleet, "drive_ticks", lambda ticks: ticks // 2),
        ("dock", Dock, "next_open", lambda time: time and time + 5 * TICKS_PER_HOUR),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_mistake_in_a_rules_owner_is_noticed(monkeypatch, rule, owner, name, spoil):
    mistake(monkeypatch, owner, name, spoil)
    assert rule in {violation.rule for violation in check_plan(*planned()).violations}


def traded():
    """Turned, sent to a plater by parcel, and delivered by a van that finds the gate closed."""
    steps = [step(hours=None, minutes_per_piece=30), step("plating", None)]
    wanted = routed(steps=steps, quantity=9, spares=1, weight_kg=20, earliest=at(200), due=at(400))
    document = network([offer(shifts=week(), hours_per_week=20), plater()], [wanted])
    document |= {"carriers": [parcels(), van()], "customers": [{"id": "C", "dock": week()}]}
    stated, whole = Problem(**document), {"order": "B", "amount": 10, "trip": 0, "batch": 0}
    draft = [DraftLot(offer="F", carrier="K", **whole)]
    draft += [DraftLot(offer="P", carrier="V", step=2, **whole)]
    return stated, StatedPlan.model_construct(**schedule_of(Market(stated), draft)._asdict())


def test_owners_plan_with_a_service_and_carriers_is_valid():
    verdict = check_plan(*traded())
    assert (verdict.violations, verdict.cost.total) == ((), 500 + 20 + 60 + 120)


@pytest.mark.parametrize(
    ("rule", "owner", "name", "spoil"),
    [
        ("cost", Machine, "price_of_goods", lambda price: 2 * price),
        ("cost", Carriage, "tariff", lambda tariff: tariff._replace(per_kg=Decimal(0))),
        ("weight", Goods, "weight", lambda weight: weight * 9 // 10),
        ("back_to_back", markets, "idle_shifts", lambda shifts: Shifts(**week())),
        ("turnaround", Turnaround, "end_of", an_hour_later),
        ("transit", WorkingDays, "after", lambda day: day + timedelta(days=1)),
        ("pickup", Carriage, "_pickups", lambda own: ([*map(an_hour_later, x)] for x in own)),
        ("dock", Carriage, "drive_ticks", lambda ticks: 30 * ticks),
        ("earliest", TransportMode, "held_until", lambda moment: 0),
        ("leave_by", TransportMode, "leave_by", lambda time: time and time - TICKS_PER_HOUR),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_mistake_in_a_service_or_a_carrier_is_noticed(monkeypatch, rule, owner, name, spoil):
    mistake(monkeypatch, owner, name, spoil)
    assert rule in {violation.rule for violation in check_plan(*traded()).violations}


@pytest.mark.parametrize("seed", SEEDS)
def test_checker_agrees_with_the_owners_on_any_draft(seed):
    for own in range(5 * seed, 5 * seed + 5):
        stated = Problem(**random_problem_with_trade(own))
        found = check_plan(stated, random_plan(Market(stated), own)).violations
        assert [violation for violation in found if violation.rule not in LEFT_TO_THE_SEARCH] == []


def replanned(outage):
    """B is due within the day, and its lathe breaks with four of its ten pieces made."""
    records = {"B": {"due": moment(24)}}
    stated = problem(lot(pieces=10), trip(), now=4, outages=[outage], records=records)
    return solve(stated, SolveOptions(max_iterations=1), threads=1)


@pytest.mark.parametrize(
    ("outage", "owner", "name", "spoil"),
    [
        (down(4, 500), Forecast, "made", lambda amount: amount - 1),
        (down(4, 500), Forecast, "made", lambda amount: amount + 1),
        (down(4, 500), ProcessingMode, "run_prices", lambda prices: [x + 1 for x in prices]),
        (down(4, 6), WorkingTime, "is_down", lambda is_down: False),
        (down(4, 6), FreeTime, "reaches", an_hour_later),
    ],
    ids=["too little made", "too much made", "moved work's price", "outage missed", "pushed far"],
)
def test_mistake_in_the_rules_of_booked_work_is_noticed(monkeypatch, outage, owner, name, spoil):
    assert replanned(outage).changes
    mistake(monkeypatch, owner, name, spoil)
    with pytest.raises(MillpoolError) as refusal:
        replanned(outage)
    assert refusal.value.code == "invalid_plan"


def assert_forecasts_agree(stated):
    ours = Outlook(Network(stated, Deadline()), stated.booked)
    forecast = Forecast(Market(stated), stated.booked)
    standing = Standing(forecast)
    assert (ours.stranded, ours.blocked) == (set(forecast.stranded), forecast.blocked)
    assert (ours.begun, ours.made) == (standing.begun, standing.made)
    for name, times in ours.times.items():
        assert times[:2] == forecast.board.place_of(name)[:2], name
    return ours


def with_random_facts(chance):
    """Two orders share the furnace and a transfer, and a third shares the lathe and its truck."""
    work = [
        *two_steps(turning={"pieces": 7, "setup_hours": 1}, hardening={"pieces": 7}),
        lot("L3", 2, 8, "E", order="A", transfer="T1", delivery="D2", wait_hours=2),
        lot("L4", 15, 19, "H", order="A", step=2, delivery="D2"),
        trip("D2", 19, "T"),
        lot("L5", 10, 14, order="X", delivery="D3"),
        trip("D3", 14),
    ]

    def hour():
        return chance.randrange(50) / 2

    for own in chance.choices(work, k=chance.randrange(5)):
        if "truck" in own:
            own[chance.choice(["delayed_to", "dispatched_at", "delivered_at"])] = moment(hour())
        else:
            done = chance.choice([0, 2, own["work_hours"]])
            report = progress(hour(), done, min(done, 7) if "pieces" in own else None)
            own |= chance.choice([report, {"declined_at": moment(hour())}, {"is_retimed": True}])
    since = [hour() for _ in range(chance.randrange(3))]
    outages = [down(own, own + chance.choice([1, 30]), chance.choice("FEH")) for own in since]
    calendars = {"shifts": week("22:00", "18:00")}, {"windows": [window(0, 20)]}, {}
    records = {name: chance.choice(calendars) for name in "FEH"}
    records |= {name: {"dock": chance.choice([None, week()])} for name in "STC"}
    past = [{"offer": "F", "turn": moment(0)} | window(-1, hour())] * (chance.random() < 0.2)
    return problem(*work, now=hour(), outages=outages, records=records, past_work=past)


@pytest.mark.parametrize("seed", SEEDS)
def test_checkers_own_forecast_is_the_owners_under_any_facts(seed):
    chance = random.Random(seed)
    for _ in range(20):
        assert_forecasts_agree(with_random_facts(chance))


def test_both_forecasts_give_up_on_an_outage_of_ten_years_on_the_same_day():
    every_day = {"days": ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]}
    records = {"F": {"shifts": {"weekly": [every_day | {"start": "00:00", "end": "12:00"}]}}}

    def is_stranded(days):
        stated = problem(lot(), trip(), outages=[down(0, 24 * days)], records=records)
        return bool(assert_forecasts_agree(stated).stranded)

    assert 0 < bisect_left(range(3_620, 3_670), True, key=is_stranded) < 50


def test_booked_work_that_waits_for_itself_is_refused():
    there_and_back = [
        lot("L1", transfer="T1"),
        lot("L2", on="H", step=2, transfer="T2"),
        lot("L3", on="E", step=3, transfer="T1"),
        lot("L4", on="H", step=4),
        *(trip("T1", to="T"), trip("T2", supplier="T", to="S"), trip(supplier="T")),
    ]
    with pytest.raises(InvalidInputError):
        check_plan(problem(*there_and_back), StatedPlan(lots=[], deliveries=[]))


def test_deadline_ends_the_reading_of_a_calendar():
    with pytest.raises(OutOfTimeError):
        check_within(*planned(), Deadline(seconds=0))
