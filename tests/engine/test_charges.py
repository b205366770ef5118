"""Set-up charges and minimum charges, in cases worked by hand. Every trip costs 60."""

import json

import pytest

from millpool import (
    InvalidInputError,
    Problem,
    SolveOptions,
    StatedPlan,
    check_plan,
    read_document,
    solve,
)
from millpool.domain.errors import UnsupportedProblemError
from millpool.estimating.estimates import estimate
from tests.domain.booked import builder
from tests.support.problems import at, market, offer, order, solved, supplier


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


def test_a_problem_with_a_charge_never_claims_format_1():
    plain, charged = (Problem(**market([offer(**own)])) for own in ({}, {"setup_charge": 5}))
    assert json.loads(plain.as_document())["format_version"] == 1
    assert "charge" not in plain.as_document()
    written = json.loads(charged.as_document())
    assert "format_version" not in written
    for document in (written, written | {"format_version": 2}):
        assert read_document(Problem, json.dumps(document).encode()).offers == charged.offers


def test_an_estimate_passes_over_a_machine_whose_minimum_makes_it_dear():
    dear = offer("F", hours=5, price_per_hour=90, minimum_charge=5_000)
    offers = [dear, offer("G", hours=5), offer("E", hours=5)]
    assert estimate(Problem(**market(offers))).cost.production == 1_000


def test_a_charge_that_only_a_booked_lot_still_has_counts_too():
    problem = builder.problem(builder.lot(setup_charge=200), builder.trip())
    assert "format_version" not in json.loads(problem.as_document())


def replanned(*work, **terms):
    return solve(builder.problem(*work, **terms), SolveOptions(max_iterations=5))


def paid_on(plan, name):
    return sum(lot.production_cost for lot in plan.lots if lot.offer == name)


def two_lots_of_a_run(first=(), **terms):
    """Each is ten pieces, which take ten hours and cost 1,000."""
    terms |= {"pieces": 10, "share": 0.5}
    return [
        builder.lot("L1", 0, 10, **terms, **dict(first)),
        builder.lot("L2", 10, 20, batch=2, delivery="D2", continues=True, **terms),
        builder.trip("D1", 10),
        builder.trip("D2", 20),
    ]


@pytest.mark.parametrize(
    ("terms", "paid"),
    [({"minimum_charge": 3_000}, 3_000), ({"setup_charge": 70, "setup_hours": 1}, 2_590)],
)
def test_all_of_a_step_that_moves_to_a_machine_is_one_run_there(terms, paid):
    records = {"E": {"hours": 0}, "G": terms, "T": {"truck_capacity": 0.5}}
    plan = replanned(*two_lots_of_a_run(), outages=[builder.down(0, 500)], records=records)
    assert (len(plan.lots), paid_on(plan, "G")) == (4, paid)


@pytest.mark.parametrize(("minimum", "paid"), [(700, 100 + 1_000), (1_500, 1_500)])
def test_the_rest_of_its_run_counts_towards_the_minimum_of_a_lot_that_is_cut(minimum, paid):
    given_back = {"declined_at": builder.moment(1)} | builder.progress(1, hours=1, pieces=1)
    work = two_lots_of_a_run(given_back, minimum_charge=minimum)
    assert paid_on(replanned(*work, now=1, records={"E": {"hours": 0}}), "F") == paid


@pytest.mark.parametrize(
    "terms", [{"setup_charge": 30}, {"minimum_charge": 500}, {"min_lot_hours": 2}], ids=str
)
def test_a_replan_may_part_a_new_run_that_has_no_set_up_time(terms):
    lots, trips = builder.loaded([builder.lot("L1", 2, 4), builder.trip("D1", 4)])
    orders = [
        order(hours=2, due=at(28)),
        order("N", hours=12, quantity=3, volume=30, due=at(13)),
        order("M", hours=4, quantity=2, volume=20, due=at(24)),
    ]
    booked = {"lots": lots, "trips": trips, "freeze_hours": 0}
    document = market([offer(**terms)], orders, [supplier(trucks=3)], booked=booked)
    plan = solved(document)
    assert (plan.unplaced, check_plan(Problem(**document), plan).violations) == ((), ())
