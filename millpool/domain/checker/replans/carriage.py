"""A replan's trips: each takes its lots, by a way that is open to it, at times that it can keep."""

from collections.abc import Iterator
from decimal import Decimal

from millpool.domain.checker.replans.bookings import Bookings, way_of
from millpool.domain.checker.replans.comparison import Replan
from millpool.domain.checker.replans.journeys import Passage
from millpool.domain.checker.subject import Violation
from millpool.domain.checker.trips import is_open_to, takes_its_load
from millpool.domain.checker.ways import Way
from millpool.domain.model.booked_work import HeldTrip
from millpool.domain.units import TICKS_PER_MINUTE, ZERO, to_ticks


def check(replan: Replan) -> Iterator[Violation]:
    for trip in replan.new.trips.values():
        passage = Passage(replan.network, trip)
        yield from _fits(replan, trip, passage.today)
        yield from _carries_its_lots(replan, trip)
        if not (replan.is_as_forecast(trip.id) or replan.is_waiting(trip.id)):
            yield from _goes_there(replan, trip, passage.today)
            yield from _keeps_its_times(replan, trip, passage)
            yield from _is_not_too_soon(replan, trip)


def _fits(replan: Replan, trip: HeldTrip, way: Way) -> Iterator[Violation]:
    """No more than was booked on that way always does."""
    if not any(
        trip.load <= was.load and (was.weight_kg is None or (trip.weight_kg or 0) <= was.weight_kg)
        for was in replan.booked_ways.get(way_of(trip), ())
    ):
        yield from takes_its_load(way, trip.id, trip.load, [trip.weight_kg])


def _carries_its_lots(replan: Replan, trip: HeldTrip) -> Iterator[Violation]:
    """A booked trip's totals change by just those of the lots that join it or leave it."""
    was = replan.old.trips.get(trip.id)
    then = _beyond_its_lots(replan.old, was) if was else {}
    for figure, amount in () if trip.forwards else _beyond_its_lots(replan.new, trip).items():
        if amount != then.get(figure, 0):
            yield Violation(figure, f"the {figure} of {trip.id} is not that of its lots")


def _beyond_its_lots(bookings: Bookings, trip: HeldTrip) -> dict[str, Decimal]:
    cargo = bookings.cargo[trip.id]
    figures = {
        "load": trip.load - sum(lot.volume for lot in cargo),
        "cost": trip.cost - sum(lot.transport_cost - lot.forwarding_cost for lot in cargo),
    }
    weights = [lot.weight_kg for lot in cargo]
    if None not in weights and (trip.weight_kg is not None or trip.carrier):
        figures["weight"] = (trip.weight_kg or ZERO) - sum(filter(None, weights))
    return figures


def _goes_there(replan: Replan, trip: HeldTrip, way: Way) -> Iterator[Violation]:
    """A booking outlasts its carrier's rounds, and the last of its shop's trucks."""
    if way_of(trip) not in replan.booked_ways:
        yield from is_open_to(way, trip, str(trip.to or trip.customer))
    elif not trip.carrier and way.sender.trucks and not 1 <= (trip.truck or 0) <= way.sender.trucks:
        yield Violation("trucks", f"{trip.supplier} has no truck {trip.truck} for {trip.id}")


def _keeps_its_times(replan: Replan, trip: HeldTrip, passage: Passage) -> Iterator[Violation]:
    departure, arrival, _ = replan.new.times[trip.id]
    if passage.next_departure(departure) != departure:
        if trip.carrier:
            yield Violation("pickup", f"{trip.id} leaves when {trip.carrier} does not collect")
        else:
            yield Violation("dock", f"{trip.id} leaves while the dock of {trip.supplier} is closed")
    soonest = [passage.arrival(departure), to_ticks(trip.delayed_to or trip.departure)]
    if was := replan.old.trips.get(trip.id):
        soonest.append(Passage(replan.network, was).arrival(departure))
    if arrival < max(soonest):
        yield Violation("drive_time", f"{trip.id} cannot arrive as early as it says")
    if trip.leave_by is not None:
        # An announced delay is no wait at the gate.
        kept = min(arrival, soonest[0]) if trip.delayed_to else arrival
        if not _is_last_departure(passage, to_ticks(trip.leave_by), kept):
            yield Violation("leave_by", f"{trip.id} has another last departure for its arrival")


def _is_last_departure(passage: Passage, moment: int, arrival: int) -> bool:
    """To the minute, since a working day that ends at midnight has no last moment."""
    is_possible = passage.next_departure(moment) == moment and passage.is_in_time(moment, arrival)
    return is_possible and not passage.is_in_time(moment + TICKS_PER_MINUTE, arrival)


def _is_not_too_soon(replan: Replan, trip: HeldTrip) -> Iterator[Violation]:
    for name in sorted(replan.new.orders_of(trip.id)) if trip.customer else ():
        if trip.arrival < (replan.network.orders[name].earliest or trip.arrival):
            yield Violation("earliest", f"{trip.id} brings {name} before its `earliest`")
