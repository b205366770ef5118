from datetime import timedelta
from decimal import Decimal

import pytest

from millpool import Offer, Order, Supplier
from millpool.domain import costing
from millpool.domain.records import Location
from millpool.domain.roads import road_km
from tests.support.problems import START, offer, order, supplier


def test_a_tenth_of_thirty_rounds_up_to_three_and_not_four():
    bulky = Order(**order(hours=10, volume=30))
    assert costing.lot_volume(Decimal(1), bulky, Decimal(1)) == 3
    assert costing.lot_volume(Decimal("1.000001"), bulky, Decimal(1)) == 4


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
    assert costing.machine_hours(
        Decimal(work), Offer(**offer(**terms)), Decimal("0.25")
    ) == Decimal(billed)


def test_a_half_cent_rounds_up():
    assert costing.production_cost(Decimal("0.5"), Offer(**offer(price_per_hour=0.05))) == Decimal(
        "0.03"
    )
    assert costing.holding_cost(START, START + timedelta(minutes=1), Decimal("0.3")) == Decimal(
        "0.01"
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
