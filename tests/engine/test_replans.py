"""A replan passes its own check, even where facts have made the booked times untrue."""

from millpool import Problem
from millpool.domain.booked.accepting.planned_work import planned_work
from millpool.domain.booked.state.board import Board, booked_journey
from millpool.domain.booked.state.journeys import earliest_journey
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import schedule_of
from tests.support.problems import at, market, offer, order, solved, week


def booked(trips):
    """`quick` is made in two hours and `slow` in ten. They take these trips of the one truck."""
    orders = [order("quick", hours=2, due=at(4)), order("slow")]
    document = market([offer(), offer("G")], orders)
    own = Market(Problem(**document))
    lots = zip(("quick", "slow"), "FG", (2_000_000, 10_000_000), trips, strict=True)
    schedule = schedule_of(own, [DraftLot(*lot) for lot in lots])
    return document, planned_work(own, schedule.lots, schedule.deliveries, BookedWork())


def test_cargo_that_is_left_behind_meets_the_dock_as_it_is_today():
    document, work = booked(trips=(0, 0))
    document["customers"][0]["dock"] = week("00:00", "08:00")
    plan = solved(document | {"booked": work})
    assert {own.order: f"{own.arrival:%FT%TZ}" for own in plan.orders} == {
        "quick": at(3),
        "slow": at(24),
    }


def test_a_truck_that_two_trips_claim_is_not_free_when_one_of_them_moves():
    document, work = booked(trips=(0, 1))
    board, (first, second) = Board(Market(Problem(**document)), work), work.trips
    journey = booked_journey(first)
    board.put_journey(first.id, journey)
    board.put_journey(second.id, journey)
    board.lift(first.id)
    assert earliest_journey(board, first, journey.start).start == journey.back
