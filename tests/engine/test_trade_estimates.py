"""An order alone, among services and carriers. The plan starts at 00:00 on a Monday."""

from datetime import datetime

import pytest

from millpool import Problem, StatedPlan, check_plan
from millpool.domain.model.plan import UNPROVEN, Shortfall
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.rules.supply import Supply
from millpool.domain.units import to_ticks
from millpool.estimating.estimates import estimate
from millpool.estimating.explaining.proofs import is_impossible
from millpool.estimating.explaining.reasons import crowded_out, place_or_explain
from millpool.estimating.placing.greedy import any_placement, cheap_placement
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
    solved,
    step,
    supplier,
    van,
    week,
)
from tests.support.random_drafts import random_plan
from tests.support.random_problems import random_problem_with_trade

NO_TRUCKS = [{"id": "S", "trucks": 0}, {"id": "T", "trucks": 0}]
PLATING = {"resource_type": "plating", "hours": None}


def sent(*carriers, offers=None, **terms):
    """By default, 10 h and 20 kg in ten pieces, from a shop with no truck."""
    wanted = order(**{"weight_kg": 20, "quantity": 10} | terms)
    return market(offers, [wanted], NO_TRUCKS, carriers=list(carriers))


def plated(*carriers, platers=None, **terms):
    """The same is turned by 10:00, and then plated at another shop with no truck."""
    wanted = routed(steps=[step(), step("plating", None)], weight_kg=20, quantity=1, **terms)
    offers = [offer(), *(platers or [plater()])]
    return network(offers, [wanted], NO_TRUCKS, carriers=list(carriers))


def checked(market, draft):
    schedule = schedule_of(market, draft)
    plan = StatedPlan.model_construct(**schedule._asdict())
    assert check_plan(market.problem, plan).violations == ()
    return schedule


def placed(document):
    """The total, the hour of arrival, and who takes each trip."""
    market = Market(Problem(**document))
    draft = place_or_explain(Supply(market), market.problem.orders[0], cheap_placement)
    _, deliveries, transfers = checked(market, draft)
    found = estimate(market.problem)
    hours = (found.arrival - market.problem.start).total_seconds() / 3600
    return found.cost.total, hours, [trip.carrier for trip in transfers + deliveries]


@pytest.mark.parametrize(
    ("due", "expected"), [(36, (1020, 36, ["K"])), (35, (1120, 11, ["V"]))], ids=["parcel", "van"]
)
def test_a_van_is_hired_only_when_the_parcel_is_too_late(due, expected):
    assert placed(sent(van(), parcels(), due=at(due))) == expected


@pytest.mark.parametrize(
    ("due", "total", "carriers"), [(108, 1100, "KK"), (85, 1200, "KV"), (60, 1300, "VV")]
)
def test_each_leg_takes_the_cheapest_carrier_that_keeps_the_date(due, total, carriers):
    found = placed(plated(parcels(), van(), due=at(due)))
    assert (found[0], sorted(found[2])) == (total, list(carriers))


def test_what_is_too_heavy_for_one_parcel_goes_in_several_unless_a_pallet_is_cheaper():
    assert placed(sent(parcels(most_kg=8))) == (1040, 36, ["K"] * 3)
    assert placed(sent(parcels(most_kg=8), parcels("L", base_charge=25))) == (1035, 36, ["L"])


def test_a_van_takes_the_load_for_which_the_truck_is_not_back_in_time():
    wanted = order(**PLATING, volume=20, weight_kg=20, due=at(49))
    document = market([plater()], [wanted], carriers=[van(most_kg=10)])
    assert placed(document) == (60 + 60 + 120, 49, [None, "V"])


def test_a_services_lots_are_even_since_each_pays_its_minimum():
    offers = [plater(minimum_charge=30)]
    assert placed(sent(parcels(most_kg=16), offers=offers, **PLATING))[0] == 60 + 2 * 15


def test_spares_are_made_and_paid_for():
    offers = [offer(hours=None, price_per_hour=None, price_per_piece=7)]
    assert placed(sent(parcels(), offers=offers, spares=2))[0] == 12 * 7 + 20


def test_goods_are_held_back_for_their_earliest_date():
    document = sent(parcels(), earliest=at(61))
    document["suppliers"] = [own | {"holding_per_hour": 1} for own in NO_TRUCKS]
    assert placed(document) == (1020 + 54, 84, ["K"])


def test_of_two_ways_to_make_it_the_one_that_is_held_least_may_be_cheapest():
    platers = [plater("quick", turnaround_days=1), plater("slow", price_per_kg=4)]
    wanted = routed(steps=[step(), step("plating", None)], weight_kg=20, earliest=at(60))
    shops = [supplier(), supplier("T", holding_per_hour=5)]
    assert placed(network([offer(), *platers], [wanted], shops))[:2] == (1200, 60)


SLOW_PLATER = {"offers": [plater(turnaround_days=3)]} | PLATING
PIECEWORK = [offer(price_per_piece=1)]
REASONS = {
    "no weight for the offer": (
        sent(van(), weight_kg=None, **SLOW_PLATER),
        "no_offer",
        "by the kilogram, so it needs the order's `weight_kg`",
    ),
    "no quantity": (sent(van(), offers=PIECEWORK, quantity=None), "no_offer", "`quantity`"),
    "no time": (sent(van(), hours=None), "no_offer", "needs a service of 'turning' or a"),
    "nobody collects": (sent(parcels(suppliers=["T"])), "no_route", "needs a carrier that"),
    "nobody transfers": (plated(parcels(suppliers=["T"])), "no_route", "to one of step 2"),
    "no weight for the carrier": (sent(parcels(), weight_kg=None), "no_route", "`weight_kg`"),
    "no distance": (sent(van()) | {"distances": []}, "no_route", "state a distance"),
    "too far": (sent(van(most_km=50)), "no_route", "most_km"),
    "no common day": (
        sent(parcels(days=["sat"])) | {"suppliers": [x | {"dock": week()} for x in NO_TRUCKS]},
        "no_route",
        "a working day on which the shop's dock is open",
    ),
    "a heavy piece": (sent(parcels(most_kg=1.5)), "does_not_fit_truck", "one piece weighs 2 kg"),
    "a heavy transfer": (
        plated(parcels(most_kg=5), van(suppliers=["T"])),
        "does_not_fit_truck",
        "step 1 (turning)",
    ),
    "a heavy lot": (
        sent(parcels(most_kg=8)) | {"rules": {"split_deliveries": False}},
        "does_not_fit_truck",
        "most_kg of 8, so split_deliveries",
    ),
    "a slow service": (
        sent(van(), due=at(72), **SLOW_PLATER),
        "cannot_meet_due_date",
        "turnaround_days 3",
    ),
    "no arrival": (
        sent(parcels(), earliest=at(37), due=at(59)),
        "cannot_meet_due_date",
        "no trip arrives between its `earliest`",
    ),
}


@pytest.mark.parametrize(("document", "reason", "words"), REASONS.values(), ids=REASONS)
def test_a_reason_names_its_cause_and_nothing_that_is_not_there(document, reason, words):
    found = estimate(Problem(**document))
    assert (found.reason, words in found.detail) == (reason, True), found.detail
    assert "truck" not in found.detail.replace("with no truck", "")
    assert document["orders"][0].get("hours", True) or " h;" not in found.detail


def test_an_order_that_misses_the_pickup_is_told_the_next_arrival():
    found = estimate(Problem(**sent(parcels(), hours=17, quantity=1, due=at(59))))
    assert found.reason == "cannot_meet_due_date"
    assert found.earliest_arrival == datetime.fromisoformat(at(60))
    assert "23 h for the carrier" in found.detail


def test_two_steps_of_one_type_do_not_use_up_a_service():
    wanted = routed(steps=[step("plating", 500)] * 2, weight_kg=20)
    assert placed(market([plater()], [wanted]))[:2] == (180, 97)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (sent(van()), "more hours, a later"),
        (market([plater()], [order(**PLATING, weight_kg=1)]), "more trucks, a later"),
    ],
)
def test_a_crowded_order_is_told_only_of_what_it_competes_for(document, words):
    problem = Problem(**document)
    assert words in crowded_out(Supply(Market(problem)), problem.orders[0]).detail


@pytest.mark.parametrize("first", SEEDS)
def test_each_estimate_passes_the_checker_and_no_plan_contradicts_a_proof(first):
    for seed in range(5 * first, 5 * first + 5):
        document = _with_no_least_lots(random_problem_with_trade(seed))
        for wanted in document["orders"]:
            quotes = [own for own in document.get("quotes", ()) if own["order"] == wanted["id"]]
            _hold_to_the_checker(Problem(**document | {"orders": [wanted], "quotes": quotes}))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_order_that_the_search_places_is_proven_impossible(seed):
    document = _with_no_least_lots(random_problem_with_trade(seed))
    supply = Supply(Market(Problem(**document)))
    for summary in solved(document, max_iterations=3).orders:
        wanted = supply.market.orders[summary.order]
        assert not is_impossible(supply, wanted, to_ticks(summary.arrival))


def _with_no_least_lots(document):
    """No proof counts on the rounding of many lots to reach one."""
    return document | {"offers": [own | {"min_lot_hours": 0} for own in document["offers"]]}


def _hold_to_the_checker(problem):
    market, (wanted,) = Market(problem), problem.orders
    found = place_or_explain(Supply(market), wanted, cheap_placement)
    if not isinstance(found, Shortfall):
        checked(market, found)
    elif found.reason not in UNPROVEN:
        assert any_placement(Supply(market), wanted, problem.latest_of(wanted)) is None
        plans = (random_plan(market, seed) for seed in range(3))
        assert all(check_plan(problem, plan).violations for plan in plans if plan.lots)
