"""Hours, machine time and truck time that a plan counted on, and other work now holds."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal

from millpool.domain.booked.accepting.proposals import Proposal
from millpool.domain.booked.accepting.stale import changed
from millpool.domain.booked.changing.differences import booked_arrival
from millpool.domain.booked.changing.standing import lateness
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.board import Board, booked_journey, booked_slot
from millpool.domain.booked.state.free_capacity import NO_CAP
from millpool.domain.booked.state.timelines import Timeline
from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import BookedWork, HeldTrip
from millpool.domain.units import ZERO, to_ticks
from millpool.domain.wording import Stale

Clashes = Iterator[tuple[str, Fault]]  # Each with its order.


def over_the_hours(proposal: Proposal, orders: Collection[str]) -> Clashes:
    """The orders are served in turn, once all have given up the hours that they no longer need."""
    more: dict[str, dict[str, Decimal]] = {order: defaultdict(Decimal) for order in orders}
    offers = proposal.today.offers.values()
    free = {offer.id: NO_CAP if offer.hours is None else offer.hours for offer in offers}
    for order, hours in more.items():
        for sign, board in ((1, proposal.planned), (-1, proposal.current)):
            for lot in board.lots_of(order):
                hours[lot.offer] += sign * lot.machine_hours
        for offer, amount in hours.items():
            free[offer] -= min(ZERO, amount)
    for order, hours in more.items():
        short = [offer for offer, amount in hours.items() if amount > max(ZERO, free[offer])]
        for offer in short:
            yield order, changed("offer", offer, Stale.FEW_HOURS(), "booked")
        for offer, amount in () if short else hours.items():
            free[offer] -= max(ZERO, amount)


def _is_from_the_plan(proposal: Proposal, board: Board, name: str) -> bool:
    is_touched = name in proposal.new or name in proposal.changes
    return is_touched and proposal.is_as_planned(board, name)


def on_machines(proposal: Proposal, board: Board) -> Clashes:
    """With work that the plan did not know, or no longer moves."""
    others = defaultdict[str, Timeline](Timeline)
    for lot in board.lots.values():
        if not proposal.is_as_planned(board, lot.id):
            others[lot.offer].add(lot.id, booked_slot(lot).holds)
    for lot in board.lots.values():
        if lot.offer in others and _is_from_the_plan(proposal, board, lot.id):
            holds = booked_slot(lot).holds
            if any(others[lot.offer].within(*period) for period in holds):
                yield lot.order, changed("offer", lot.offer, Stale.BOOKED(), "booked")


def on_trucks(proposal: Proposal, board: Board) -> Clashes:
    """A new trip whose truck is taken is put on a spare one, if there is any."""
    others, trucks = (defaultdict[object, Timeline](Timeline) for _ in range(2))
    driven = [trip for trip in board.trips.values() if trip.truck]
    for trip in driven:
        trucks[trip.supplier, trip.truck].add(trip.id, [_away(trip)])
        if not proposal.is_as_planned(board, trip.id):
            others[trip.supplier, trip.truck].add(trip.id, [_away(trip)])
    for trip in [t for t in driven if _is_from_the_plan(proposal, board, t.id)]:
        fleet = range(1, proposal.today.suppliers[trip.supplier].trucks + 1)
        is_there = trip.truck in fleet or trip.id not in proposal.new
        if is_there and not others[trip.supplier, trip.truck].within(*_away(trip)):
            continue
        spare = (truck for truck in fleet if not trucks[trip.supplier, truck].within(*_away(trip)))
        if trip.id in proposal.new and (truck := next(spare, None)):
            trucks[trip.supplier, truck].add(trip.id, [_away(trip)])
            board.put_trip(trip.id, trip.model_copy(update={"truck": truck}))
        else:
            cause = (Stale.BOOKED(), "booked") if is_there else (Stale.FEWER_TRUCKS(), "changed")
            fault = changed("supplier", trip.supplier, *cause)
            yield from ((order, fault) for order in board.orders_of(trip.id))


def _away(trip: HeldTrip) -> tuple[int, int]:
    journey = booked_journey(trip)
    return journey.start, journey.back


def with_late_work(proposal: Proposal, work: BookedWork, orders: Collection[str]) -> Clashes:
    """A new order must run just as planned. Work that has moved may slip, but not by a day."""
    today, admitted = proposal.today, set(proposal.admitted)
    forecast = Forecast(today, work)
    board = forecast.board
    for name in sorted(proposal.new & (forecast.causes.keys() | forecast.stranded.keys())):
        lot = board.lots.get(name)
        where = ("offer", lot.offer) if lot else ("supplier", board.trips[name].supplier)
        for order in (order for order in board.orders_of(name) if order in orders):
            arrivals = forecast.expected_arrival(order), to_ticks(booked_arrival(board, order))
            expected, planned = (lateness(today, order, arrival) for arrival in arrivals)
            if order in admitted or (lot and expected > planned):
                yield order, changed(*where, Stale.HELD_UP(), "booked")
