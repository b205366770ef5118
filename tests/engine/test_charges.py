"""Set-up charges and minimum charges, in cases worked by hand. Every trip costs 60."""

import json

import pytest

from millpool import InvalidInputError, Problem, StatedPlan, check_plan, read_document
from millpool.domain.errors import UnsupportedProblemError
from millpool.estimating.estimates import estimate
from tests.support.problems import market, offer, order, solved


def lines(plan):
    return sorted((lot.order, lot.offer, lot.production_cost) for lot in plan.lots)


def one_run_of_two_lots(**terms):
    """Two pieces of an hour each, of which a truck takes one."""
    return market([offer(**terms)], [order(hours=2, quantity=2, volume=20)])


@pytest.mark.parametrize(("charge", "large"), [("setup_charge", 1_750), ("minimum_charge", 1_600)])
def test_a_charge_loses_the_small_order_and_not_the_large_one(charge, large):
    offers = [offer(price_per_hour=80, **{charge: 150 if "setup" in charge else 250}), offer("G")]
    plan = solved(market(offers, [order("A", hours=2), order("B", hours=20)]))
    assert lines(plan) == [("A", "G", 200), ("B", "F", large)]


@pytest.mark.parametrize(
    ("terms", "costs"),
    [
        ({"setup_charge": 30}, [130, 100]),
        ({"minimum_charge": 150}, [100, 100]),
        ({"minimum_charge": 500}, [400, 100]),
        ({"minimum_charge": 220, "setup_charge": 30}, [130, 100]),
        ({"minimum_charge": 250, "setup_charge": 30}, [150, 100]),
    ],
)
def test_a_run_pays_its_charges_once_and_on_its_first_lot(terms, costs):
    document = one_run_of_two_lots(**terms)
    plan = solved(document)
    assert [lot.production_cost for lot in plan.lots] == costs
    assert estimate(Problem(**document)).cost.production == sum(costs)
    assert plan.lower_bound == plan.cost.total == sum(costs) + 120


@pytest.mark.parametrize(("minimum", "cost"), [(0, 500 + 50 + 20), (600, 600)])
def test_a_quoted_price_still_pays_the_set_up_and_both_charges(minimum, cost):
    lathe = offer(setup_hours=0.5, setup_charge=20, minimum_charge=minimum)
    quotes = [{"order": "B", "offer": "F", "hours": 6, "price": 500}]
    assert solved(market([lathe], quotes=quotes)).cost.production == cost


def test_the_checker_prices_each_run_of_a_plan_that_parts_them():
    document = one_run_of_two_lots(setup_charge=30, minimum_charge=150)
    stated = json.loads(solved(document).model_dump_json())
    stated["lots"][1]["continues"] = False
    verdict = check_plan(Problem(**document), StatedPlan(**stated))
    assert verdict.cost.production == 300
    assert {violation.rule for violation in verdict.violations} == {"cost"}


@pytest.mark.parametrize("algorithm", ["iga", "ga", "milp"])
@pytest.mark.parametrize("charge", ["setup_charge", "minimum_charge"])
def test_the_other_algorithms_refuse_a_charge_by_name(algorithm, charge):
    with pytest.raises(UnsupportedProblemError, match=f"{charge}, which offer 'F' has"):
        solved(market([offer(**{charge: 5})]), algorithm=algorithm)


@pytest.mark.parametrize("charge", ["setup_charge", "minimum_charge"])
def test_a_negative_charge_is_refused_by_field(charge):
    with pytest.raises(InvalidInputError, match=rf"offers\[0\]\.{charge}"):
        read_document(Problem, json.dumps(market([offer(**{charge: -1})])).encode())


def test_only_a_problem_with_a_charge_is_written_in_format_2():
    plain, charged = (Problem(**market([offer(**own)])) for own in ({}, {"setup_charge": 5}))
    assert json.loads(plain.as_document())["format_version"] == 1
    assert "charge" not in plain.as_document()
    read = read_document(Problem, charged.as_document().encode())
    assert (read.format_version, read.offers) == (2, charged.offers)
