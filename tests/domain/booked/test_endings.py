"""Freeing an order before it starts, and closing it short, which cuts its lots."""

from decimal import Decimal

import pytest

from millpool.domain.booked.changing.endings import closed_short, started_at, take_off
from millpool.domain.booked.state.records import work_on
from tests.domain.booked.builder import (
    after,
    arrival,
    by_id,
    down,
    forecast,
    hour_of,
    lot,
    moment,
    progress,
    ticks,
    trip,
    two_steps,
)


def freed(*work):
    board = forecast(*work).board
    take_off(board, "B")
    return by_id(work_on(board, ()))


def closed(hour, *work, **terms):
    return by_id(closed_short(forecast(*work, **terms), "B", ticks(hour)))


@pytest.mark.parametrize(("now", "since"), [(4, None), (5, 5), (30, 5)])
def test_order_has_started_once_its_first_lot_has(now, since):
    found = forecast(lot(start=5, finish=15), trip(leaves=15))
    assert hour_of(started_at(found, "B", ticks(now))) == since


def test_lot_that_an_outage_keeps_waiting_has_not_started():
    assert started_at(forecast(lot(), trip(), outages=[down(0, 8)]), "B", ticks(5)) is None


def test_freed_order_leaves_no_lot_or_trip_of_its_own():
    assert freed(*two_steps()) == {}


def test_other_work_keeps_its_times_when_an_order_is_freed():
    work = freed(lot(), lot("L2", 10, 15, order="A"), trip(leaves=15))
    assert set(work) == {"L2", "D1"}
    assert (hour_of(work["L2"].start), hour_of(work["D1"].departure), work["D1"].load) == (
        10,
        15,
        1,
    )


def test_customer_pays_its_whole_part_of_a_trip_while_it_has_a_lot_on_board():
    work = freed(lot(), lot("L2", on="E", order="A"), trip())
    assert (work["L2"].transport_cost, work["D1"].cost) == (60, 60)


def test_no_other_customer_pays_for_a_freed_order():
    other = (
        lot("L3", 0, 10, "E", order="A", customer="K", transfer="T1", delivery="D2"),
        lot("L4", 15, 19, "H", order="A", customer="K", step=2, delivery="D2"),
        trip("D2", 19, "T", customer="K"),
    )
    assert freed(*two_steps(), *other)["L3"].transport_cost == 30


def test_closing_with_nothing_made_frees_everything():
    assert closed(0, *two_steps()) == {}


def test_closing_keeps_what_is_made_at_its_booked_rate():
    kept = closed(4, lot(), trip(), records={"F": {"price_per_hour": 500}})["L1"]
    assert (kept.work_hours, kept.machine_hours, kept.production_cost) == (4, 4, 400)
    assert (kept.share, kept.volume, hour_of(kept.finish)) == (Decimal("0.4"), Decimal("0.4"), 4)


def test_cut_lot_is_whole_pieces_and_pays_its_whole_set_up():
    kept = closed(9, lot(finish=12, setup_hours=2, pieces=4), trip(leaves=12))["L1"]
    assert (kept.pieces, kept.work_hours, kept.machine_hours) == (2, 5, 7)
    assert kept.production_cost == 700


def test_cut_lot_rounds_up_to_the_billing_step_that_it_was_booked_with():
    assert closed(4.1, lot(), trip())["L1"].machine_hours == 4.25
    assert closed(4.1, lot(billing_step_hours=2), trip())["L1"].machine_hours == 6


def test_cut_lots_volume_rounds_up_and_lightens_its_truck():
    work = closed(4.1, lot(), trip())
    assert (work["L1"].volume, work["D1"].load) == (Decimal("0.5"), Decimal("0.5"))


def test_closing_goes_by_what_the_shop_reported():
    assert closed(8, lot(pieces=10, **progress(8, hours=3, pieces=3)), trip())["L1"].pieces == 3


def test_closing_keeps_what_a_machine_made_before_it_gave_back():
    before = forecast(lot(pieces=10, declined_at=moment(4)), trip())
    work = closed_short(before, "B", ticks(8))
    assert (by_id(work)["L1"].pieces, arrival(after(before, work))) == (4, 9)


def test_closed_orders_own_truck_need_not_wait_for_the_rest():
    work = closed(4, lot(), trip())
    assert (hour_of(work["D1"].departure), work["L1"].transport_cost) == (4, 60)


def test_shared_truck_keeps_its_time_when_an_order_is_closed():
    work = closed(4, lot(), lot("L2", on="E", order="A"), trip())
    assert (hour_of(work["D1"].departure), work["L2"].transport_cost) == (10, 30)


def test_closing_frees_the_batches_that_have_not_begun():
    halves = lot(share=0.5), lot("L2", 10, 20, share=0.5, batch=2, delivery="D2")
    work = closed(10, *halves, trip(), trip("D2", 20))
    assert (set(work), work["L1"].work_hours) == ({"L1", "D1"}, 10)


def test_closed_goods_go_to_the_customer_from_where_they_lie_at_todays_freight():
    work = closed(4, *two_steps(), records={"S": {"freight_per_km": 2}})
    delivery = work[work["L1"].delivery]
    assert (set(work), work["L1"].transfer) == ({"L1", delivery.id}, None)
    assert (delivery.supplier, delivery.customer, hour_of(delivery.departure)) == ("S", "C", 4)
    assert (delivery.cost, work["L1"].transport_cost) == (120, 120)


def test_goods_on_their_way_to_a_shop_pass_through_an_empty_lot():
    work = closed(10.5, *two_steps())
    assert (work["L1"].production_cost, work["L1"].transfer) == (1000, "T1")
    assert (work["L2"].machine_hours, work["L2"].production_cost) == (0, 0)
    assert hour_of(work["D1"].departure) == 11


def test_pieces_that_a_later_step_has_not_got_to_travel_with_the_others():
    work = closed(13, *two_steps(turning={"pieces": 4}, hardening={"pieces": 4}))
    assert (work["L1"].pieces, work["L2"].pieces, work["L2"].production_cost) == (4, 2, 100)
    assert work["D1"].load == 1


@pytest.mark.parametrize(
    ("booked", "paid"),
    [
        ({"setup_charge": 200, "production_cost": 1_200}, 600),
        ({"minimum_charge": 700}, 700),
        ({"minimum_charge": 1_500, "production_cost": 1_500}, 1_500),
        ({"minimum_charge": 700, "setup_charge": 200, "continues": True}, 400),
    ],
)
def test_a_closed_lot_that_began_its_run_keeps_its_charges(booked, paid):
    assert closed(4, lot(**booked), trip())["L1"].production_cost == paid
