"""Why a machine won no work. The machine I, of the shop S, is the idle one."""

import pytest

from millpool import Problem
from millpool.domain.deadlines import Deadline
from millpool.engine.advising import advise
from tests.support.problems import (
    at,
    furnace,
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
)


def rivals(count=3, rate=100):
    return [offer(f"R{n}", f"T{n}", price_per_hour=rate + 30 * n) for n in range(count)]


def advice_in(document):
    found = advise(Problem.model_validate(document), solved(document), Deadline())
    return {own.offer: own for own in found}


def band(advice):
    return advice.cut and (advice.cut.from_percent, advice.cut.to_percent)


@pytest.mark.parametrize(
    ("idle", "wanted", "reason", "words"),
    [
        ({"resource_type": "milling"}, {}, "no_demand", "needed its type"),
        ({}, {"excluded_suppliers": ["S"]}, "no_demand", "needed its type"),
        ({"min_lot_hours": 50}, {}, "no_demand", "least lot"),
        ({}, {"hours": 5_000}, "dates", "too few free hours"),
        ({}, {"requires": ["NADCAP"]}, "capability", "capability it lacks"),
        ({"windows": [{"start": at(300), "end": at(400)}]}, {}, "dates", "too few free hours"),
        ({"valid_until": at(-1)}, {}, "dates", "expired"),
    ],
)
def test_a_machine_that_could_not_win_at_any_price_is_told_why(idle, wanted, reason, words):
    others = [own | {"capabilities": ["nadcap"]} for own in rivals()]
    found = advice_in(market([offer("I", price_per_hour=1, **idle), *others], [order(**wanted)]))
    assert (found["I"].reason, found["I"].cut) == (reason, None)
    assert words in found["I"].detail
    assert found["I"].missing_capabilities == tuple(wanted.get("requires", ()))


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("km", [None, 500])
def test_a_shop_that_is_as_cheap_but_far_off_is_told_of_distance(km, count):
    document = market([offer("I"), *rivals(count)])
    document["distances"][:1] = [{"supplier": "S", "customer": "C", "km": km}] if km else []
    found = advice_in(document)["I"]
    assert (found.reason, found.cut is not None) == ("distance", bool(km) and count == 3)


@pytest.mark.parametrize(
    ("rate", "expected"), [(102, (0, 10)), (118, (10, 20)), (135, (20, 30)), (400, (50, 100))]
)
def test_the_top_of_the_band_wins_work_and_its_foot_does_not(rate, expected):
    found = advice_in(market([offer("I", price_per_hour=rate), *rivals()]))
    assert (found["I"].reason, band(found["I"]), "R0" in found) == ("price", expected, False)
    for percent, wins in zip(expected, (False, True), strict=True):
        cheaper = offer("I", price_per_hour=rate * (100 - percent) / 100)
        assert ("I" in {lot.offer for lot in solved(market([cheaper, *rivals()])).lots}) == wins


def test_the_bar_is_the_dearest_hour_that_is_needed_and_not_the_cheapest():
    cheap, *others = rivals(rate=50)
    others[0]["price_per_hour"], others[1]["price_per_hour"] = 100, 200
    offers = [offer("I", price_per_hour=104), cheap | {"hours": 20}, *others]
    assert band(advice_in(market(offers, [order(hours=60)]))["I"]) in ((0, 10), (10, 20))


def test_a_step_between_two_shops_counts_both_its_trucks():
    furnaces = [furnace(f"H{n}", f"T{n}", price_per_hour=50 + n) for n in range(3)]
    document = network([offer("F", "T0"), furnace("I", "S"), *furnaces], [routed()])
    assert advice_in(document)["I"].reason == "distance"


@pytest.mark.parametrize(
    "unable", [{"hours": 0}, {"min_lot_hours": 90}, {"supplier": "T0"}, {"supplier": "S"}]
)
def test_no_cut_is_named_without_three_rival_shops_that_could_do_the_work(unable):
    first, second, third = rivals()
    found = advice_in(market([offer("I", price_per_hour=150), first, second, third | unable]))
    assert (found["I"].reason, found["I"].cut) == ("price", None)


def test_with_few_rivals_nothing_that_is_said_depends_on_their_rates():
    probes = [offer(f"I{rate}", price_per_hour=rate) for rate in range(200, 400, 20)]
    told = [advice_in(market([*probes, *rivals(1, rate)])) for rate in (20, 190)]
    assert told[0] == told[1]


def test_many_machines_at_stepped_rates_cannot_pin_a_rivals_rate():
    probes = [
        offer(f"I{rate}", price_per_hour=rate, setup_hours=rate % 3) for rate in range(112, 200)
    ]

    def told(rate):
        found = advice_in(market([*probes, *rivals(rate=rate)]))
        return [found[probe["id"]] for probe in probes]

    assert told(98) == told(106)
    assert told(98) != told(80)


def test_a_machine_is_not_told_to_undercut_its_own_shop():
    found = advice_in(market([offer("I", price_per_hour=90), offer(price_per_hour=50), *rivals()]))
    assert ("other machines" in found["I"].detail, found["I"].cut) == (True, None)


def test_a_shop_with_no_road_to_the_next_step_is_no_rival():
    document = network([offer("I", price_per_hour=130), *rivals(), furnace(supplier="U")])
    assert advice_in(document)["I"].cut is not None
    roads = [road for road in document["supplier_distances"] if road["supplier"] != "T2"]
    assert advice_in(document | {"supplier_distances": roads})["I"].cut is None


def test_a_shop_learns_nothing_of_what_an_order_that_excludes_it_requires():
    orders = [order(requires=["Project X"], excluded_suppliers=["S"]), order("own", requires=["a"])]
    found = advice_in(market([offer("I"), *rivals(1)], orders))
    assert (found["I"].missing_capabilities, found["R0"].missing_capabilities) == (
        ("a",),
        ("Project X", "a"),
    )


def plating(idle, **terms):
    """Three rivals plate 100 kg for 3, 4 and 5 a kilogram, in two days."""
    others = [plater(f"R{n}", f"T{n}", price_per_kg=3 + n) for n in range(3)]
    wanted = routed(steps=[step(), step("plating", None)], **{"weight_kg": 100} | terms)
    return network([offer("F", "U"), idle, *others], [wanted])


def test_a_service_is_told_the_cut_in_the_prices_that_it_has():
    found = advice_in(plating(plater("I", "S", price_per_kg=5)))["I"]
    assert (found.reason, band(found), found.price_per_hour) == ("price", (30, 50), None)
    assert "I" not in advice_in(plating(plater("I", "S", price_per_kg="2.50")))


@pytest.mark.parametrize(
    ("idle", "reason", "words"),
    [
        (plater("I", "S", price_per_kg=1, turnaround_days=3), "dates", "turnaround"),
        (plater("I", "S", price_per_kg=1, turnaround_days=30), "dates", "turnaround"),
        (plater("I", "S", price_per_piece=1), "no_demand", "no quantity"),
        (offer("I", resource_type="plating", hours=None), "no_demand", "stated no time"),
    ],
)
def test_a_plater_that_no_cut_would_help_is_told_why(idle, reason, words):
    found = advice_in(plating(idle, due=at(80)))["I"]
    assert (found.reason, found.cut, words in found.detail) == (reason, None, True)


def without_a_truck(*carriers, rate=100, **terms):
    shops = [{"id": "S", "trucks": 0}, *(supplier(f"T{n}") for n in range(3))]
    offers = [offer("I", price_per_hour=rate), *rivals()]
    return market(offers, [order(**{"weight_kg": 20} | terms)], shops, carriers=list(carriers))


@pytest.mark.parametrize(
    ("document", "reason", "words"),
    [
        (without_a_truck(), "distance", "no carrier collects"),
        (without_a_truck(parcels(), weight_kg=None), "distance", "Nobody could carry"),
        (without_a_truck(parcels(), due=at(30)), "dates", "No carrier would"),
    ],
)
def test_a_shop_with_no_truck_is_told_what_carriers_it_lacks(document, reason, words):
    found = advice_in(document)["I"]
    assert (found.reason, found.cut, words in found.detail) == (reason, None, True)


def test_a_shop_with_no_truck_is_compared_with_its_carriers_freight():
    cheap, dear = (
        advice_in(without_a_truck(parcels(suppliers=["S"], base_charge=charge), rate=108))["I"]
        for charge in (10, 300)
    )
    assert (cheap.reason, band(cheap)) == ("price", (0, 10))
    assert (dear.reason, band(dear)) == ("price", (30, 50))
