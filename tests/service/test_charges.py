"""Charges in booked work. The lathe F asks 100 an hour for 40 pieces of an hour each."""

import pytest

from tests.support.lathes import book_the_lathe, down, price, replan, set_clock
from tests.support.problems import at, market, offer

CHARGES = {"setup_charge": 200, "minimum_charge": 1_000}


@pytest.mark.parametrize(("hour", "paid"), [(5, "1000.00"), (20, "2200.00")])
def test_a_closed_order_pays_the_charges_that_it_was_booked_with(api, service, hour, paid):
    book_the_lathe(api, lathe=CHARGES, quantity=40, max_suppliers=1)
    assert price(api, part="production") == "4200.00"
    api.patch("/offers/F", {"setup_charge": None, "minimum_charge": 4_000})
    set_clock(service, hour)
    api.post("/orders/B/close", {})
    assert price(api, part="production") == paid


def test_work_that_moves_pays_its_new_machines_charges(api):
    book_the_lathe(api, lathe=CHARGES, quantity=40, max_suppliers=1)
    api.patch("/offers/G", {"setup_charge": 70})
    down(api, 5, 500)
    replan(api, 5)
    paid = {lot["offer"]: lot["production_cost"] for lot in api.items("/lots")}
    assert paid == {"F": "1000.00", "G": "4270.00"}


@pytest.mark.parametrize(("minimum", "status"), [(1_000, 200), (1_001, 409)])
def test_a_new_minimum_blocks_only_a_plan_that_it_makes_dearer(api, minimum, status):
    api.post("/imports", market([offer()]))
    job = api.allocate(start=at(0))
    api.patch("/offers/F", {"minimum_charge": minimum})
    assert api.send("POST", f"/allocations/{job}/accept").status_code == status
