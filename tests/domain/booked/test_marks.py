"""Marking trips dispatched and delivered, and taking a mark back."""

import pytest

from millpool.domain.booked.facts.marks import marked, status_of, unmarked
from millpool.domain.errors import ConflictError
from tests.domain.booked.builder import (
    after,
    by_id,
    down,
    forecast,
    hour_of,
    lot,
    moment,
    ticks,
    trip,
    two_steps,
)


def mark(before, name, what, hour, may_have_come=True):
    return after(before, marked(before, name, what, moment(hour), lambda _: may_have_come))


def take_back(before, name, what):
    return after(before, unmarked(before.board, name, what))


def statuses(found):
    return {name: status_of(own) for name, own in found.board.trips.items()}


def test_trip_is_dispatched_and_then_delivered():
    sent = mark(forecast(lot(), trip()), "D1", "dispatched", 10)
    assert statuses(sent) == {"D1": "dispatched"}
    come = mark(sent, "D1", "delivered", 12).board.trips["D1"]
    assert (hour_of(come.dispatched_at), hour_of(come.delivered_at)) == (10, 12)


def test_goods_that_leave_a_shop_have_come_there_and_not_late():
    found = mark(forecast(*two_steps()), "D1", "dispatched", 20)
    transfer = found.board.trips["T1"]
    assert (hour_of(transfer.delivered_at), transfer.marked_with) == (11, "D1")


def test_mark_implies_no_transfer_that_cannot_have_come():
    found = mark(forecast(*two_steps()), "D1", "dispatched", 20, may_have_come=False)
    assert statuses(found) == {"T1": "booked", "D1": "dispatched"}


def test_goods_on_a_truck_are_made():
    before = forecast(lot(pieces=10), trip(), outages=[down(4, 50)])
    assert before.made("L1", ticks(12)) == 4
    assert mark(before, "D1", "dispatched", 12).made("L1", ticks(12)) == 10


def test_goods_that_have_no_machine_cannot_be_sent():
    with pytest.raises(ConflictError) as refusal:
        mark(forecast(*two_steps(turning={"declined_at": moment(4)})), "D1", "dispatched", 20)
    assert refusal.value.code == "not_made"


def test_lot_that_a_shared_truck_leaves_behind_gets_a_later_trip_at_the_same_price():
    before = forecast(lot(declined_at=moment(4)), lot("L2", on="E", order="A"), trip())
    work = by_id(mark(before, "D1", "dispatched", 10).board.booked)
    later = work[work["L1"].delivery]
    assert (work["L2"].delivery, work["D1"].load) == ("D1", 1)
    assert (status_of(later), hour_of(later.departure), later.load) == ("booked", 12, 1)
    assert (work["L1"].transport_cost, work["L2"].transport_cost) == (30, 30)


def test_taking_back_a_delivery_leaves_the_dispatch_that_was_marked():
    found = mark(mark(forecast(lot(), trip()), "D1", "dispatched", 10), "D1", "delivered", 12)
    assert statuses(take_back(found, "D1", "delivered")) == {"D1": "dispatched"}


def test_taking_back_a_delivery_takes_back_the_dispatch_that_it_implied():
    found = mark(forecast(lot(), trip()), "D1", "delivered", 12)
    assert statuses(take_back(found, "D1", "delivered")) == {"D1": "booked"}


def test_taking_back_a_mark_takes_back_the_transfers_that_it_implied():
    found = mark(forecast(*two_steps()), "D1", "dispatched", 20)
    assert statuses(take_back(found, "D1", "dispatched")) == {"T1": "booked", "D1": "booked"}


def test_taking_back_a_mark_leaves_a_transfer_that_was_marked_itself():
    found = mark(mark(forecast(*two_steps()), "T1", "delivered", 11), "D1", "dispatched", 20)
    assert statuses(take_back(found, "D1", "dispatched")) == {"T1": "delivered", "D1": "booked"}


def test_implied_mark_stands_while_another_mark_implies_it_too():
    other = (
        lot("L3", 0, 10, "E", order="A", transfer="T1", delivery="D2"),
        lot("L4", 15, 19, "H", order="A", step=2, delivery="D2"),
        trip("D2", 19, "T"),
    )
    found = mark(
        mark(forecast(*two_steps(), *other), "D1", "dispatched", 15), "D2", "dispatched", 19
    )
    transfer = take_back(found, "D1", "dispatched").board.trips["T1"]
    assert (status_of(transfer), transfer.marked_with) == ("delivered", "D2")


def test_mark_cannot_be_taken_back_once_its_goods_have_gone_on():
    found = mark(mark(forecast(*two_steps()), "T1", "delivered", 11), "D1", "dispatched", 20)
    with pytest.raises(ConflictError) as refusal:
        take_back(found, "T1", "delivered")
    assert refusal.value.code == "gone_on"
