"""An order's work, in either of its forms, and the faults between records."""

from decimal import Decimal

import pytest

from millpool import InvalidInputError, Order, Problem
from millpool.domain.model.documents import validated
from millpool.domain.model.orders import MOST_STEPS
from millpool.domain.model.revisions import revised
from tests.support.problems import at, network, order, routed, step, supplier, week

BY_THE_PIECE = step(hours=None, minutes_per_piece=10)


def refusal(model, fields):
    with pytest.raises(InvalidInputError) as caught:
        validated(model, fields)
    return {fault.path: fault.code for fault in caught.value.faults}


def test_an_order_with_steps_has_the_first_ones_type_and_all_their_hours():
    wanted = Order(**routed(steps=[BY_THE_PIECE, step("milling", 2)], quantity=7))
    assert (wanted.resource_type, wanted.hours) == ("turning", Decimal("3.166666"))
    assert Order.model_validate_json(wanted.model_dump_json()).model_dump() == wanted.model_dump()


def test_spares_take_time_and_a_step_with_no_time_counts_as_an_hour():
    steps = [BY_THE_PIECE, step("hardening", None)]
    wanted = Order(**routed(steps=steps, quantity=10, spares=2))
    assert (wanted.pieces, wanted.hours) == (12, 2 + 1)


def test_an_order_with_no_time_still_has_none_when_it_is_read_back():
    wanted = Order.model_validate_json(Order(**order(hours=None, wait_hours=2)).model_dump_json())
    assert [(own.is_timed, own.wait_hours) for own in wanted.work] == [(False, 2)]


@pytest.mark.parametrize(
    ("fields", "faults"),
    [
        (routed(hours=13), {"hours": "contradiction"}),
        (routed(resource_type="hardening"), {"resource_type": "contradiction"}),
        (routed(setup_hours=1), {"setup_hours": "contradiction"}),
        (order(quantity=6, minutes_per_piece=10), {"hours": "contradiction"}),
        (order(hours=None, minutes_per_piece=10), {"minutes_per_piece": "needs_quantity"}),
        (routed(steps=[step(), BY_THE_PIECE]), {"steps[1].minutes_per_piece": "needs_quantity"}),
        (order(spares=2), {"spares": "needs_quantity"}),
        (order(quantity=5, spares=-1), {"spares": "greater_than_equal"}),
        (order(weight_kg=0), {"weight_kg": "greater_than"}),
        (order(earliest=at(201)), {"earliest": "after_due"}),
        (order(hours=None, wait_hours=-1), {"wait_hours": "greater_than_equal"}),
        (
            routed(steps=[BY_THE_PIECE | {"hours": 3}], quantity=6),
            {"steps[0].hours": "contradiction"},
        ),
        (routed(steps=[step()] * (MOST_STEPS + 1)), {"steps": "too_long"}),
        (routed() | {"steps": []}, {"steps": "too_short"}),
        (routed(steps=[step(hours=600_000)] * 2), {"hours": "less_than_equal"}),
        (order(quantity=2.5), {"quantity": "int_type"}),
        (order(latest=at(199)), {"latest": "before_due"}),
        (order(notes="a\x00b"), {"notes": "value_error"}),
        ({"id": "B", "customer": "C"}, {"resource_type": "missing", "due": "missing"}),
    ],
)
def test_bad_work_names_its_field(fields, faults):
    assert refusal(Order, fields) == faults


@pytest.mark.parametrize(
    ("before", "changes", "kind", "hours"),
    [
        (order(), {"steps": [step("milling", 3), step(hours=4)]}, "milling", 7),
        (order(hours=None, quantity=6, minutes_per_piece=10), {"quantity": 12}, "turning", 2),
        (order(wait_hours=2, setup_hours=1), {"steps": [step("milling", 3)]}, "milling", 3),
        (routed(), {"steps": None, "resource_type": "milling", "hours": 5}, "milling", 5),
        (
            routed(),
            {"steps": [step("milling", 3)], "resource_type": "turning", "hours": 14},
            "milling",
            3,
        ),
        (routed(), {"priority": 1}, "turning", 14),
    ],
)
def test_a_change_to_the_work_changes_what_follows_from_it(before, changes, kind, hours):
    after = revised(Order(**before).model_dump(), changes)
    assert (after.resource_type, after.hours) == (kind, hours)


QUOTE = {"order": "B", "offer": "F", "hours": 5}
ROAD = {"supplier": "S", "to": "T", "km": 60}


@pytest.mark.parametrize(
    ("lists", "faults"),
    [
        ({"quotes": [QUOTE | {"step": 3}]}, {"quotes[0].step": "no_such_step"}),
        ({"quotes": [QUOTE | {"step": 2}]}, {"quotes[0].offer": "other_type"}),
        ({"quotes": [QUOTE | {"order": "X"}]}, {"quotes[0].order": "unknown_order"}),
        ({"quotes": [QUOTE | {"offer": "X"}]}, {"quotes[0].offer": "unknown_offer"}),
        ({"quotes": [QUOTE, QUOTE]}, {"quotes[1].offer": "duplicate"}),
        (
            {"supplier_distances": [ROAD | {"to": "X"}]},
            {"supplier_distances[0].to": "unknown_supplier"},
        ),
        ({"supplier_distances": [ROAD | {"to": "S"}]}, {"supplier_distances[0].to": "value_error"}),
        (
            {"supplier_distances": [ROAD, {"supplier": "T", "to": "S", "km": 61}]},
            {"supplier_distances[1].km": "duplicate"},
        ),
        (
            {"suppliers": [supplier(dock=week("24:00", "00:00"))]},
            {"suppliers[0].dock": "value_error"},
        ),
    ],
)
def test_a_fault_between_records_names_its_field(lists, faults):
    assert refusal(Problem, network() | lists) == faults


def test_a_road_may_be_listed_from_both_ends():
    roads = [ROAD, {"supplier": "T", "to": "S", "km": 60}]
    assert len(Problem(**network(supplier_distances=roads)).supplier_distances) == 2
