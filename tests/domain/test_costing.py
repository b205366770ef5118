from decimal import Decimal
from fractions import Fraction

import pytest

from millpool import Offer, Order, Quote, Supplier
from millpool.domain.model.operations import operations_of
from millpool.domain.model.records import Location
from millpool.domain.rules import costing
from millpool.domain.rules.roads import road_km
from millpool.domain.units import TICKS_PER_MINUTE
from tests.support.problems import offer, order, supplier


def asked(wanted, machine, quote=None):
    return costing.terms_of(operations_of(Order(**wanted))[0], Offer(**machine), quote)


def test_a_tenth_of_thirty_rounds_up_to_three_and_not_four():
    bulky = Order(**order(hours=10, volume=30))
    assert costing.lot_volume(Fraction(1, 10), bulky, Decimal(1)) == 3
    assert costing.lot_volume(Fraction("0.1000001"), bulky, Decimal(1)) == 4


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
    assert asked(order(hours=work), offer(**terms)).machine_hours(
        Fraction(1), False, Decimal("0.25")
    ) == Decimal(billed)


def test_a_half_cent_rounds_up():
    terms = asked(order(), offer(price_per_hour=0.05))
    assert terms.production_cost(Fraction(1), False, Decimal("0.5")) == Decimal("0.03")
    assert costing.holding_cost(TICKS_PER_MINUTE, Decimal("0.3")) == Decimal("0.01")


def test_a_third_of_an_hour_for_each_of_three_pieces_is_one_hour():
    wanted = order(hours=None, quantity=7, minutes_per_piece=20)
    assert asked(wanted, offer()).machine_hours(Fraction(3, 7), False, Decimal("0.01")) == 1


@pytest.mark.parametrize(
    ("continues", "hours", "cost"), [(False, "3.75", 425), (True, "1.75", 225)]
)
def test_a_quote_ignores_efficiency_and_its_price_has_the_set_up_besides(continues, hours, cost):
    quote = Quote(order="B", offer="F", hours=5, price=675)
    terms = asked(order(setup_hours=2), offer(efficiency=0.5, setup_hours=9), quote)
    billed = terms.machine_hours(Fraction(1, 3), continues, Decimal("0.25"))
    assert (billed, terms.production_cost(Fraction(1, 3), continues, billed)) == (
        Decimal(hours),
        cost,
    )


def test_a_drive_rounds_up_to_a_whole_minute():
    shop = Supplier(**supplier(speed_kmh=90))
    assert [costing.drive_minutes(Decimal(km), shop) for km in (0, 183, 184)] == [0, 122, 123]


@pytest.mark.parametrize(
    ("volumes", "parts"),
    [
        ([1, 1, 1], ["0.34", "0.33", "0.33"]),
        ([0, 0], ["0.5", "0.5"]),
        ([1, 0, 2], ["0.33", "0", "0.67"]),
    ],
)
def test_shared_freight_adds_up_to_the_trip(volumes, parts):
    shared = costing.shared_by_volume(Decimal(1), [Decimal(volume) for volume in volumes])
    assert shared == [Decimal(part) for part in parts]


def test_a_degree_of_the_equator_is_111_km_across_the_date_line_too():
    west, east = Location(lat=0, lon=179.5), Location(lat=0, lon=-179.5)
    assert road_km(west, east, Decimal(1)) == Decimal("111.195")
    assert road_km(west, east, Decimal("1.3")) == Decimal("144.554")
