"""Rules 5 to 7: lots fit their trucks, trucks keep to docks and come back, goods arrive in time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from millpool.domain.checker.network import Network, Road
from millpool.domain.checker.rounding import rounded_up
from millpool.domain.checker.subject import Haul, Subject, Violation, Work
from millpool.domain.grouping import grouped
from millpool.domain.periods import merged
from millpool.domain.units import (
    TICKS_PER_DAY,
    TICKS_PER_MINUTE,
    ZERO,
    from_ticks,
    show_number,
    show_time,
    to_ticks,
)


def check(subject: Subject) -> Iterator[Violation]:
    network, cargo = subject.network, grouped(subject.lots, lambda lot: lot.haul)
    volumes = {
        lot: rounded_up(network.rules.volume_step, lot.order.volume, lot.share)
        for lot in subject.lots
    }
    for lot, volume in volumes.items():
        if lot.stated.volume != volume:
            detail = f"{lot} has a volume of {show_number(volume)}, not {lot.stated.volume}"
            yield Violation("volume", detail)
    for haul in subject.hauls:
        trip, lots = haul.stated, cargo.get(haul, [])
        load = sum((volumes[lot] for lot in lots), ZERO)
        if not lots:
            yield Violation("load", f"{trip.id} carries no lot")
        elif trip.load != load:
            yield Violation("load", f"{trip.id} carries {show_number(load)}, not {trip.load}")
        if load > (capacity := network.suppliers[trip.supplier].truck_capacity):
            detail = f"{trip.id} carries {show_number(load)} in a truck of {capacity}"
            yield Violation("truck_capacity", detail)
        yield from _is_on_time(network, haul, lots)
    yield from _trucks_can_drive(subject)


def _is_on_time(network: Network, haul: Haul, lots: Sequence[Work]) -> Iterator[Violation]:
    trip = haul.stated
    for lot in lots:
        if to_ticks(trip.departure) < lot.released:
            state = "is finished" if trip.departure < lot.stated.finish else "has waited"
            yield Violation("departure", f"{trip.id} leaves before {lot} {state}")
        order, grace = lot.order, int(network.rules.late_days * TICKS_PER_DAY)
        last = to_ticks(order.latest) if order.latest else to_ticks(order.due) + grace
        if lot.task.is_last and to_ticks(trip.arrival) > last:
            latest, zone = from_ticks(last), network.customers[order.customer].time_zone
            limit = "is due" if latest == order.due else "may be no later than"
            times = f"arrives {show_time(trip.arrival, zone)} and {limit} {show_time(latest, zone)}"
            yield Violation("due", f"{lot} {times}")


def _trucks_can_drive(subject: Subject) -> Iterator[Violation]:
    network = subject.network
    back: dict[tuple[str, int], int] = defaultdict(int)
    away = {truck: merged(x.period for x in own) for truck, own in network.booked_trips.items()}

    def turn(haul: Haul) -> tuple[object, ...]:
        """Of two trips that leave together, one of no distance can go first."""
        return haul.stated.departure, haul.stated.arrival

    for haul in sorted(subject.hauls, key=turn):
        trip, road = haul.stated, haul.road
        if road is None:
            yield Violation("no_route", f"{trip.supplier} has no distance to {haul.receiver.id}")
            continue
        yield from _keeps_to_the_docks(network, haul, road)
        leaves = to_ticks(trip.departure)
        returns = max(to_ticks(trip.arrival), leaves + road.drive_ticks) + road.drive_ticks
        if not 1 <= trip.truck <= network.suppliers[trip.supplier].trucks:
            yield Violation("trucks", f"{trip.supplier} has no truck {trip.truck} for {trip.id}")
        if leaves < back[trip.supplier, trip.truck]:
            yield Violation("truck_return", f"{trip.id} leaves before its truck is back")
        booked = away.get((trip.supplier, trip.truck), ())
        if any(leaves < end and returns > start for start, end in booked):
            yield Violation("truck_booked", f"{trip.id} overlaps a booked trip of its truck")
        back[trip.supplier, trip.truck] = max(returns, back[trip.supplier, trip.truck])


def _keeps_to_the_docks(network: Network, haul: Haul, road: Road) -> Iterator[Violation]:
    trip, leaves = haul.stated, to_ticks(haul.stated.departure)
    if network.dock_opens_in_reach(network.suppliers[trip.supplier], leaves) != leaves:
        yield Violation("dock", f"{trip.id} leaves while the dock of {trip.supplier} is closed")
    arrives = network.dock_opens_in_reach(haul.receiver, leaves + road.drive_ticks)
    if arrives is None:
        yield Violation("dock", f"the dock of {haul.receiver.id} does not open for {trip.id}")
    elif arrives != to_ticks(trip.arrival) and arrives == leaves + road.drive_ticks:
        minutes = road.drive_ticks // TICKS_PER_MINUTE
        yield Violation("drive_time", f"{trip.id} should arrive {minutes} min after it leaves")
    elif arrives != to_ticks(trip.arrival):
        opening = show_time(from_ticks(arrives), haul.receiver.time_zone)
        detail = f"{trip.id} should arrive when the dock of {haul.receiver.id} opens, on {opening}"
        yield Violation("dock", detail)
