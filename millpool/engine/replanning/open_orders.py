"""Places the open orders: in the gaps between booked work, or in room that it can give up."""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.booked.state import free_capacity
from millpool.domain.booked.state.board import booked_journey, booked_slot
from millpool.domain.booked.state.records import (
    held_lot,
    held_trip,
    renamed,
    windows_of,
    with_holds,
)
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.offers import Offer
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import BookedTrip, Problem
from millpool.domain.model.values import resource_key
from millpool.domain.rules.market import NO_PRIORITY, Market
from millpool.domain.units import ZERO, to_ticks
from millpool.engine.replanning import shifting
from millpool.engine.replanning.lot_moves import spare_hours
from millpool.engine.replanning.planner import Planner

# Two searches differ by chance too, so a saving below this part moves no booked work.
_LEAST_SAVING = Decimal("0.01")

# Solves a problem in this part of what is left of the budget.
Search = Callable[[Problem, float], Plan]


class _Attempt(NamedTuple):
    problem: Problem
    plan: Plan


def admit(planner: Planner, search: Search) -> Plan:
    """Put the open orders on the board, and return their own plan."""
    movable = _movable(planner)
    homes = shifting.places_of(planner, movable)
    in_gaps = _attempt(planner, search, 0.5 if movable else 1)
    if movable:
        with planner.board.trial() as trial:
            shifting.shift_right(planner, movable)
            if shifting.places_of(planner, movable) != homes:
                in_room = _attempt(planner, search, 1)
                if _is_better(planner.market, in_room.plan, in_gaps.plan):
                    _close_up(planner, _lay_in(planner, in_room), homes)
                    trial.keep()
                    return in_room.plan
    _lay_in(planner, in_gaps)
    return in_gaps.plan


def _movable(planner: Planner) -> list[str]:
    """Nothing, unless some of it holds a kind of machine that an open order needs."""
    board, market = planner.board, planner.market
    names = [
        name
        for name in (*board.lots, *board.trips)
        if planner.may_yield(name) and all(planner.arrivals[o] for o in board.orders_of(name))
    ]
    orders = (order for order in market.problem.orders if order.id not in planner.arrivals)
    kinds = {operation.key for order in orders for operation in market.operations(order)}
    shops = {o.supplier for o in market.problem.offers if resource_key(o.resource_type) in kinds}
    is_in_the_way = any((board.lots.get(n) or board.trips[n]).supplier in shops for n in names)
    return names if is_in_the_way else []


def _attempt(planner: Planner, search: Search, share: float) -> _Attempt:
    problem = _what_is_left(planner)
    return _Attempt(problem, search(problem, share))


def _what_is_left(planner: Planner) -> Problem:
    board, problem, start = planner.board, planner.market.problem, planner.start
    orders = tuple(order for order in problem.orders if order.id not in planner.arrivals)
    held = {name: [h[:2] for h in own.within(start)] for name, own in board.machines.items()}
    down = {name: [h[:2] for h in own.holds] for name, own in board.time.outages.items()}
    for lot in (lot for lot in board.lots.values() if lot.setup_hours and lot.holds):
        held[lot.offer].append(board.slots[lot.id][:2])  # Work in its pause would undo its set-up.
    for past in board.booked.past_calendars:
        down[past.offer] = [*down.get(past.offer, ()), *free_capacity.closed_before(past, start)]
    offers = tuple(
        free_capacity.what_is_left(
            _with_spare_hours(planner, offer),
            planner.market.suppliers[offer.supplier],
            held.get(offer.id, ()),
            down.get(offer.id, ()),
            start,
        )
        for offer in problem.offers
    )
    trips = tuple(
        BookedTrip(supplier=supplier, truck=truck, start=window.start, end=window.end)
        for (supplier, truck), own in board.trucks.items()
        for window in windows_of(hold[:2] for hold in own.within(start))
    )
    lists = {
        "orders": orders,
        "offers": offers,
        "quotes": tuple(quote for quote in problem.quotes if quote.order not in planner.arrivals),
        "booked_trips": trips,
        "booked_times": (
            *problem.booked_times,
            *free_capacity.booked_times(offers, orders, held, start),
        ),
    }
    return problem.model_copy(update=lists | {"booked": None})


def _with_spare_hours(planner: Planner, offer: Offer) -> Offer:
    if offer.hours is None:
        return offer
    return offer.model_copy(update={"hours": max(ZERO, spare_hours(planner, offer))})


def _is_better(market: Market, plan: Plan, other: Plan) -> bool:
    priorities = sorted({order.priority or NO_PRIORITY for order in market.problem.orders})
    first, second = (_shortfalls(market, own, priorities) for own in (plan, other))
    if first != second:
        return first < second
    return plan.cost.total < other.cost.total * (1 - _LEAST_SAVING)


def _shortfalls(market: Market, plan: Plan, priorities: list[int]) -> list[list[Decimal]]:
    """For each priority, the hours that it leaves out and the days that it is late."""
    found = {priority: [ZERO, ZERO] for priority in priorities}
    for entry in plan.unplaced:
        order = market.orders[entry.order]
        found[order.priority or NO_PRIORITY][0] += order.hours
    for placed in plan.orders:
        found[market.orders[placed.order].priority or NO_PRIORITY][1] += placed.days_late
    return list(found.values())


def _lay_in(planner: Planner, attempt: _Attempt) -> list[str]:
    board, plan, market = planner.board, attempt.plan, Market(attempt.problem)
    lots = tuple(held_lot(market, lot) for lot in with_holds(market, plan.lots))
    trips = tuple(held_trip(trip) for own in (plan.deliveries, plan.transfers) for trip in own)
    names = {work.id: board.new_name(work.id[0]) for own in (lots, trips) for work in own}
    work = renamed(BookedWork.model_construct(lots=lots, trips=trips), names)
    for lot in work.lots:
        board.put_lot(lot.id, lot)
        board.put_slot(lot.id, booked_slot(lot))
    for trip in work.trips:
        board.put_trip(trip.id, trip)
        board.put_journey(trip.id, booked_journey(trip))
    planner.arrivals |= {placed.order: to_ticks(placed.arrival) for placed in plan.orders}
    return list(names.values())


def _close_up(planner: Planner, new: list[str], homes: shifting.Places) -> None:
    """New work steps back as far as its dates allow, so that only what must gives way."""
    steps_back = planner.market.rules.sequencing != "priority"
    searched = shifting.places_of(planner, new) if steps_back else {}
    shifting.shift_right(planner, searched)
    for places in (homes, searched, homes, searched):
        shifting.go_home(planner, places)
        shifting.shift_left(planner, places, places)
    moved = (name for name, home in homes.items() if planner.board.place_of(name) != home)
    planner.why |= dict.fromkeys(moved, "gave_way")
