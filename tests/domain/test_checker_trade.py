"""Services, carriers, weights and spares, in plans made by hand. Hour 0 is a Monday's midnight."""

import random
from decimal import Decimal

import pytest

from millpool import Problem, StatedPlan, check_plan
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from millpool.domain.units import TICKS_PER_HOUR, to_ticks
from tests.support.problems import (
    START,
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

MON, TUE, WED, THU, FRI, SAT, SUN, NEXT_MON, NEXT_TUE = range(0, 9 * 24, 24)
TUESDAY_OFF = {"closed": ["2097-01-08"]}


def case():
    """Ten pieces are turned in two half shifts, go by parcel to be plated, and on by van."""
    steps = [step(hours=None, minutes_per_piece=30), step("plating", None)]
    wanted = routed(steps=steps, quantity=9, spares=1, weight_kg=20, earliest=at(NEXT_MON))
    lathe = offer(hours=None, shifts=week(), hours_per_week=20, price_per_piece=2)
    shops = [{"id": "S", "trucks": 0, "holding_per_hour": 1}, supplier("T", dock=week())]
    problem = network([lathe, plater(setup_charge=15)], [wanted], shops)
    problem |= {"carriers": [parcels(), van()], "customers": [{"id": "C", "dock": week("07:00")}]}

    def lot(step, offer, shop, start, finish, hours, **more):
        size = {"pieces": 10, "share": 1, "volume": 1, "weight_kg": 20, "work_hours": hours or 1}
        times = {"start": at(start), "finish": at(finish), "machine_hours": hours}
        place = {"step": step, "offer": offer, "supplier": shop, "delivery": "D1"}
        return {"order": "B", "batch": 1} | place | size | times | more

    def trip(id, sender, carrier, leaves, arrives, **more):
        times = {"departure": at(leaves), "arrival": at(arrives)}
        return {"id": id, "supplier": sender, "carrier": carrier, "load": 1} | times | more

    return problem, {
        "lots": [
            lot(1, "F", "S", MON + 8, TUE + 9, 5, transfer="T1"),
            lot(2, "P", "T", WED + 12, FRI + 12, 0),
        ],
        "transfers": [trip("T1", "S", "K", TUE + 16, WED + 12, to="T", weight_kg=20)],
        "deliveries": [
            trip("D1", "T", "V", FRI + 15.5, NEXT_MON + 7, customer="C", leave_by=at(FRI + 16))
        ],
    }


def verdict(problem, plan):
    return check_plan(Problem.model_validate(problem), StatedPlan.model_validate(plan))


def changed(path, **fields):
    """The case, with these fields on one record of its problem or plan. None takes a field away."""
    problem, plan = case()
    name, _, position = path.partition(" ")
    record = (problem | plan)[name][int(position)] if name else problem
    record.update(fields)
    for field in (field for field, value in fields.items() if value is None):
        del record[field]
    return problem, plan


def test_a_plan_costs_its_hours_pieces_kilograms_and_carriers():
    result = verdict(*case())
    made, carried = 5 * 100 + 10 * 2 + 20 * 3 + 15, 10 + 20 * Decimal("0.5") + 60 * 2
    assert result.violations == ()
    assert [amount for _, amount in result.cost] == [made, carried, 7, made + carried + 7]


def test_an_offer_with_no_hours_offers_its_free_time_until_the_last_due_date():
    assert verdict(*case()).utilisation == {"S": round(5 / (6 * 4), 6), "T": 0}


BREAKAGES = [
    ("whole_order", "orders 0", {"spares": 2}),
    ("earliest", "orders 0", {"earliest": at(NEXT_MON + 7.5)}),
    ("no_weight", "orders 0", {"weight_kg": None}),
    ("no_quantity", "orders 0", {"quantity": None, "spares": None, "steps": [step(), step()]}),
    ("no_time", "orders 0", {"steps": [step(hours=None), step("plating", None)]}),
    ("back_to_back", "offers 0", {"hours_per_week": 25}),
    ("offer_hours", "offers 0", {"hours": 4}),
    ("offer_expired", "offers 1", {"valid_until": at(-1)}),
    ("turnaround", "offers 1", {"turnaround_days": 1}),
    ("turnaround", "offers 1", {"shifts": week() | {"closed": ["2097-01-10"]}}),
    ("turnaround", "offers 1", {"shifts": week("24:00", "00:00")}),
    ("turnaround", "lots 1", {"start": at(WED + 13)}),
    ("material", "lots 1", {"start": at(WED + 11)}),
    ("machine_hours", "lots 1", {"machine_hours": 1}),
    ("continues", "lots 1", {"continues": True}),
    ("cost", "lots 1", {"production_cost": 60}),
    ("weight", "lots 0", {"weight_kg": 18}),
    ("weight", "transfers 0", {"weight_kg": 21}),
    ("cost", "transfers 0", {"cost": "20.01"}),
    ("unknown_id", "transfers 0", {"carrier": "X"}),
    ("trucks", "transfers 0", {"carrier": None}),
    ("trucks", "transfers 0", {"carrier": None, "truck": 1}),
    ("pickup", "transfers 0", {"departure": at(TUE + 15)}),
    ("pickup", "carriers 0", TUESDAY_OFF),
    ("pickup", "suppliers 0", {"dock": week() | TUESDAY_OFF}),
    ("pickup", "suppliers 0", {"time_zone": "Europe/Berlin"}),
    ("pickup", "carriers 1", {"days": ["sat"]}),
    ("pickup", "deliveries 0", {"departure": at(FRI + 17)}),
    ("transit", "carriers 0", {"transit_days": 2}),
    ("transit", "carriers 0", {"drop_off": "11:00"}),
    ("dock", "carriers 0", {"drop_off": "17:00"}),
    ("carrier", "carriers 0", {"suppliers": ["T"]}),
    ("most_kg", "carriers 0", {"most_kg": 19.999}),
    ("most_km", "carriers 0", {"most_km": 59}),
    ("no_route", "", {"distances": []}),
    ("leave_by", "deliveries 0", {"leave_by": at(FRI + 15.75)}),
    ("leave_by", "deliveries 0", {"leave_by": at(NEXT_MON + 6)}),
]
HARMLESS = [
    ("carriers 0", {"most_kg": 20, "most_km": 60, "suppliers": ["S"]}),
    ("", {"supplier_distances": []}),
    ("orders 0", {"earliest": at(NEXT_MON + 7)}),
    ("suppliers 0", {"dock": week(end="12:00")}),
    ("deliveries 0", {"leave_by": None}),
    ("deliveries 0", {"truck": 7, "km": 0, "truck_back": at(0)}),
    ("lots 0", {"weight_kg": None}),
]


@pytest.mark.parametrize(("rule", "path", "fields"), BREAKAGES, ids=[x[0] for x in BREAKAGES])
def test_a_broken_rule_is_named(rule, path, fields):
    assert rule in {violation.rule for violation in verdict(*changed(path, **fields)).violations}


@pytest.mark.parametrize(("path", "fields"), HARMLESS)
def test_a_limit_that_is_just_met_or_does_not_apply_is_not_broken(path, fields):
    assert verdict(*changed(path, **fields)).violations == ()


@pytest.mark.parametrize(
    ("path", "fields", "more"),
    [
        ("offers 1", {"minimum_charge": 100}, 100 - 75),
        ("", {"quotes": [{"order": "B", "step": 2, "offer": "P", "price": 200}]}, 200 - 60),
        ("carriers 0", {"minimum_charge": 32}, 32 - 20),
        ("carriers 0", {"price_per_km": "0.10"}, 6),
    ],
)
def test_a_term_adds_to_the_total(path, fields, more):
    assert verdict(*changed(path, **fields)).cost.total - verdict(*case()).cost.total == more


def test_absurd_figures_are_broken_rules_and_raise_nothing():
    chance, times = random.Random(0), ["1970-01-01T00:00:00Z", "9999-12-31T23:59:59Z"]
    absurd = dict.fromkeys(("start", "finish", "departure", "arrival", "leave_by"), times)
    absurd |= {"pieces": [-1, 10**400], "weight_kg": [10**24], "machine_hours": [10**24]}
    for _ in range(150):
        problem, plan = case()
        for party in (*problem["suppliers"], *problem["customers"]):
            party["time_zone"] = chance.choice(["Pacific/Kiritimati", "Pacific/Pago_Pago"])
        for record in (record for own in plan.values() for record in own):
            record |= {name: chance.choice(absurd[name]) for name in chance.sample([*absurd], 3)}
        assert not verdict(problem, plan).valid


def owners_plan(document, *draft):
    """The owners time the draft, and the checker agrees."""
    problem = Problem.model_validate(document)
    plan = StatedPlan.model_construct(**schedule_of(Market(problem), draft)._asdict())
    assert check_plan(problem, plan).violations == ()
    return plan


def hours_of(*moments):
    return tuple(x and (to_ticks(x) - to_ticks(START)) / TICKS_PER_HOUR for x in moments)


SUMMER = 8 * 7 * 24  # Chicago's clocks go forward on the Sunday of the week that begins then.
CHICAGO = {"time_zone": "America/Chicago", "dock": week()}


@pytest.mark.parametrize(
    ("terms", "shop", "ready", "span"),
    [
        ({}, {}, SAT + 3, (SAT + 3, NEXT_MON + 3)),
        ({}, {"dock": week()}, FRI + 10, (FRI + 10, NEXT_TUE + 10)),
        ({}, {"dock": week()}, MON + 16, (MON + 16, WED + 16)),
        ({}, {"dock": week()}, MON + 17, (TUE + 8, THU + 8)),
        ({"shifts": week("06:00") | TUESDAY_OFF}, {"dock": week()}, MON, (MON + 6, THU + 6)),
        ({"shifts": week("22:00", "06:00")}, {}, SAT + 2, (SAT + 2, NEXT_TUE + 2)),
        ({"shifts": week("22:00", "06:00")}, {}, THU + 2, (THU + 2, NEXT_MON + 22)),
        ({}, CHICAGO, SUMMER + FRI + 15, (SUMMER + FRI + 15, SUMMER + NEXT_TUE + 14)),
    ],
    ids=["always", "weekend", "closing", "closed", "holiday", "night", "no night", "summer time"],
)
def test_a_service_takes_any_number_of_lots_for_two_working_days(terms, shop, ready, span):
    fields = {"quantity": 2, "weight_kg": 1, "ready": at(ready), "due": at(ready + 400)}
    wanted = routed(steps=[step("plating", None)], **fields)
    document = market([plater(**terms)], [wanted], [supplier("T", **shop)])
    plan = owners_plan(document, *(DraftLot("B", "P", 1, trip=0, batch=n) for n in range(2)))
    assert [hours_of(lot.start, lot.finish) for lot in plan.lots] == [span, span]


@pytest.mark.parametrize(
    ("carrier", "shop", "buyer", "ready", "times"),
    [
        (parcels(), {}, {}, MON + 16, (MON + 16, None, TUE + 12)),
        (parcels(), {}, {}, FRI + 17, (NEXT_MON + 16, None, NEXT_TUE + 12)),
        (parcels(**TUESDAY_OFF), {}, {}, MON + 9, (MON + 16, None, WED + 12)),
        (parcels(), {"dock": week() | TUESDAY_OFF}, {}, TUE, (WED + 16, None, THU + 12)),
        (parcels(), {}, {"dock": week(end="11:00")}, THU, (THU + 16, None, NEXT_MON + 8)),
        (parcels(), CHICAGO, {"time_zone": "Asia/Shanghai"}, MON + 9, (MON + 22, None, TUE + 4)),
        (van(), {}, {}, SAT + 9, (NEXT_MON, None, NEXT_MON + 1)),
        (van(), {}, {"dock": week()}, MON + 17, (MON + 17, TUE + 7, TUE + 8)),
        (None, {}, {"dock": week()}, FRI + 17, (FRI + 17, NEXT_MON + 7, NEXT_MON + 8)),
        (None, {"dock": week(end="18:00")}, {"dock": week()}, 17, (17, 18, TUE + 8)),
    ],
)
def test_a_trip_keeps_to_its_carriers_days_and_both_docks(carrier, shop, buyer, ready, times):
    """The times are its departure, `leave_by` and arrival."""
    wanted = order(hours=1, quantity=1, weight_kg=1, ready=at(ready - 1), due=at(400))
    document = market(orders=[wanted], suppliers=[supplier(**shop)])
    document |= {"customers": [{"id": "C"} | buyer], "carriers": [carrier] if carrier else []}
    lot = DraftLot("B", "F", 1, trip=0, carrier=carrier and carrier["id"])
    (trip,) = owners_plan(document, lot).deliveries
    assert hours_of(trip.departure, trip.leave_by, trip.arrival) == times


def test_freight_may_count_the_parts_of_a_milligram_or_not():
    """A third of a kilogram at 0.015 is half a cent, and 333,333 mg is a little less."""
    carrier = parcels(base_charge=0, price_per_kg="0.015")
    document = market(orders=[order(quantity=3, weight_kg=1)], carriers=[carrier])
    plan = owners_plan(document, *(DraftLot("B", "F", 1, n, carrier="K") for n in range(3)))

    def is_valid(cost):
        trips = [vars(trip) | {"cost": cost} for trip in plan.deliveries]
        stated = {"lots": [vars(lot) for lot in plan.lots], "deliveries": trips}
        return verdict(document, stated | {"cost": {"transport": 3 * Decimal(cost)}}).valid

    assert [is_valid(cost) for cost in ("0.00", "0.01", "0.02")] == [True, True, False]
