from decimal import Decimal
from fractions import Fraction

import pytest

from millpool import Problem
from millpool.domain.model.records import Location
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.roads import road_km
from millpool.domain.rules.transport import Goods, Load, shared_by_volume
from millpool.domain.units import TICKS_PER_MINUTE
from tests.support.problems import market, offer, order, supplier


def mode_of(wanted, machine, step="0.25", **rest):
    document = market([machine], [wanted], rules={"billing_step_hours": step}, **rest)
    own = Market(Problem.model_validate(document))
    return ProcessingMode.of(own, own.operations(own.orders["B"])[0], own.offers["F"])


def fleet_of(**terms):
    return Market(Problem.model_validate(market(suppliers=[supplier(**terms)]))).fleet("S")


def test_a_tenth_of_thirty_rounds_up_to_three_and_not_four():
    bulky = Goods(Load(Decimal(30), None), 10_000_000, Decimal(1))
    assert (bulky.load(1_000_000).volume, bulky.load(1_000_001).volume) == (3, 4)


@pytest.mark.parametrize(
    ("work", "terms", "billed"),
    [
        ("2.1", {"efficiency": 0.7}, "3"),
        ("2.100001", {"efficiency": 0.7}, "3.25"),
        ("1", {"setup_hours": 0.3}, "1.5"),
        ("10", {"efficiency": 1.25, "setup_hours": 1}, "9"),
    ],
)
def test_machine_hours_add_set_up_and_round_up_to_the_step(work, terms, billed):
    mode = mode_of(order(hours=work), offer(**terms))
    assert mode.machine_hours(mode.whole_amount) == Decimal(billed)


def test_a_half_cent_rounds_up():
    mode = mode_of(order(hours=0.5), offer(price_per_hour=0.05))
    assert mode.run_prices([mode.whole_amount]) == [Decimal("0.03")]
    assert fleet_of(holding_per_hour="0.3").holding_cost(TICKS_PER_MINUTE) == Decimal("0.01")


def test_a_third_of_an_hour_for_each_of_three_pieces_is_one_hour():
    wanted = order(hours=None, quantity=7, minutes_per_piece=20)
    assert mode_of(wanted, offer(), "0.01").machine_hours(3) == 1


def test_a_quote_ignores_efficiency_and_its_price_has_the_set_up_besides():
    quotes = [{"order": "B", "offer": "F", "hours": 5, "price": 675}]
    mode = mode_of(order(setup_hours=2), offer(efficiency=0.5, setup_hours=9), quotes=quotes)
    third = Fraction(mode.whole_amount, 3)
    assert mode.machine_hours(third) == Decimal("3.75")
    assert mode.machine_hours(third, continues=True) == Decimal("1.75")
    assert mode.run_prices([third, third]) == [425, 225]


def test_a_run_is_ranked_by_its_price_before_rounding():
    mode = mode_of(order(hours=1.5, quantity=3), offer(price_per_hour=0.05, setup_hours=1))
    assert mode.run_prices([1, 1, 1]) == [Decimal("0.08"), Decimal("0.03"), Decimal("0.03")]
    assert mode.run_cost([1, 1, 1]) == 0.125


def test_a_mode_names_all_that_keeps_its_offer_from_the_step():
    wanted = order(requires=["AS9100"], excluded_suppliers=["S"], quoted_only=True)
    assert mode_of(wanted, offer()).objections == ["lacks_capability", "excluded", "not_quoted"]
    stale = offer(resource_type="milling", valid_until="2020-01-01T00:00:00Z")
    assert mode_of(order(), stale).objections == ["expired", "other_type"]
    assert mode_of(order(), offer()).objections == []


def test_a_drive_rounds_up_to_a_whole_minute():
    drives = [fleet_of(speed_kmh=90).drive_ticks(Decimal(km)) for km in (0, 183, 184)]
    assert [ticks / TICKS_PER_MINUTE for ticks in drives] == [0, 122, 123]


@pytest.mark.parametrize(
    ("volumes", "parts"),
    [
        ([1, 1, 1], ["0.34", "0.33", "0.33"]),
        ([0, 0], ["0.5", "0.5"]),
        ([1, 0, 2], ["0.33", "0", "0.67"]),
    ],
)
def test_shared_freight_adds_up_to_the_trip(volumes, parts):
    shared = shared_by_volume(Decimal(1), [Decimal(volume) for volume in volumes])
    assert shared == [Decimal(part) for part in parts]


def test_a_degree_of_the_equator_is_111_km_across_the_date_line_too():
    west, east = Location(lat=0, lon=179.5), Location(lat=0, lon=-179.5)
    assert road_km(west, east, Decimal(1)) == Decimal("111.195")
    assert road_km(west, east, Decimal("1.3")) == Decimal("144.554")
