"""Suppliers, offers, carriers and quotes need few fields, and refuse those that disagree."""

import json

import pytest

from millpool import Carrier, Offer, Problem, Supplier
from tests.domain.test_orders import refusal
from tests.support.problems import market, offer, order, parcels, plater, van, week
from tests.support.random_problems import random_problem_with_steps, random_problem_with_trade

TRUCK_TERMS = ("truck_capacity", "freight_per_km", "speed_kmh")


def test_a_shop_with_no_truck_needs_only_its_id():
    assert Supplier(id="S", trucks=0).holding_per_hour == 0


@pytest.mark.parametrize(
    ("model", "fields", "faults"),
    [
        (Supplier, {"id": "S"}, dict.fromkeys(TRUCK_TERMS, "missing")),
        (Supplier, {"id": "S", "trucks": -1}, {"trucks": "greater_than_equal"}),
        (Offer, offer(price_per_hour=None), {"price_per_hour": "missing"}),
        (Offer, offer(price_per_piece=-1), {"price_per_piece": "greater_than_equal"}),
        (Offer, offer(hours_per_week=20), {"hours_per_week": "needs_shifts"}),
        (Offer, offer(shifts=week(), hours_per_week=169), {"hours_per_week": "less_than_equal"}),
        (Offer, plater(price_per_kg=None), {"price_per_kg": "missing"}),
        (Offer, plater(turnaround_days=0), {"turnaround_days": "greater_than_equal"}),
        (Offer, plater(turnaround_days=1.5), {"turnaround_days": "int_type"}),
        (Offer, plater(hours=40), {"hours": "contradiction"}),
        (Offer, plater(price_per_hour=40), {"price_per_hour": "contradiction"}),
        (Carrier, {"id": "K"}, {"transit_days": "missing"}),
        (Carrier, parcels(speed_kmh=60), {"speed_kmh": "contradiction"}),
        (Carrier, parcels(transit_days=0), {"transit_days": "greater_than_equal"}),
        (Carrier, parcels(pickup="24:00"), {"pickup": "value_error"}),
        (Carrier, parcels(days=[]), {"days": "too_short"}),
        (Carrier, parcels(most_kg=0), {"most_kg": "greater_than"}),
        (Carrier, van(drop_off="09:00"), {"drop_off": "contradiction"}),
    ],
)
def test_a_bad_term_names_its_field(model, fields, faults):
    assert refusal(model, fields) == faults


@pytest.mark.parametrize(
    ("lists", "faults"),
    [
        ({"carriers": [van(), van()]}, {"carriers[1].id": "duplicate"}),
        ({"carriers": [van(suppliers=["X"])]}, {"carriers[0].suppliers[0]": "unknown_supplier"}),
        ({"quotes": [{"order": "B", "offer": "F", "price": 5}]}, {"quotes[0].hours": "missing"}),
        ({"quotes": [{"order": "A", "offer": "P"}]}, {"quotes[0].price": "missing"}),
    ],
)
def test_a_fault_of_a_carrier_or_a_quote_names_its_field(lists, faults):
    document = market([offer(), plater()], [order(), order("A", resource_type="plating")])
    assert refusal(Problem, document | lists) == faults


@pytest.mark.parametrize("seed", range(4))
def test_a_problem_is_read_back_as_it_was_written(seed):
    problem = Problem(**random_problem_with_trade(seed))
    assert Problem.model_validate_json(problem.as_document()) == problem


def test_a_problem_that_uses_nothing_of_format_2_is_written_without_it():
    written = json.loads(Problem(**random_problem_with_steps(0)).as_document())
    assert written["format_version"] == 1
    assert not {"carriers", "spares"} & {*written, *written["orders"][0]}
