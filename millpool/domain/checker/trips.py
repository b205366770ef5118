"""Rules 5 to 7: loads fit, trips keep to docks and timetables, and goods arrive in time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from millpool.domain.checker.network import Network
from millpool.domain.checker.rounding import TOLERANCE, rounded_up
from millpool.domain.checker.subject import Haul, Subject, Violation, Work
from millpool.domain.checker.ways import Way
from millpool.domain.model.schedule import TripTerms
from millpool.domain.periods import merged
from millpool.domain.units import (
    TICKS_PER_DAY,
    TICKS_PER_MINUTE,
    ZERO,
    as_instant,
    from_ticks,
    show_number,
    show_time,
    to_ticks,
)


def check(subject: Subject) -> Iterator[Violation]:
    network = subject.network
    volumes = {
        lot: rounded_up(network.rules.volume_step, lot.order.volume, lot.share)
        for lot in subject.lots
    }
    for lot, volume in volumes.items():
        if lot.stated.volume != volume:
            detail = f"{lot} has a volume of {show_number(volume)}, not {lot.stated.volume}"
            yield Violation("volume", detail)
        yield from _states_its_weight(lot, lot.stated.weight_kg, [lot])
    for haul in subject.hauls:
        trip, lots, way = haul.stated, haul.cargo, haul.way
        load = sum((volumes[lot] for lot in lots), ZERO)
        if not lots:
            yield Violation("load", f"{trip.id} carries no lot")
        elif trip.load != load:
            yield Violation("load", f"{trip.id} carries {show_number(load)}, not {trip.load}")
        yield from _states_its_weight(trip.id, trip.weight_kg, lots)
        yield from _is_on_time(network, haul)
        if closed := [*is_open_to(way, trip, haul.receiver.id)]:
            yield from closed
        else:
            yield from takes_its_load(way, trip.id, load, [lot.weight_kg for lot in lots])
            yield from _keeps_to_its_times(haul)
    yield from _trucks_are_back(subject)


def _states_its_weight(
    name: object, stated: Decimal | None, lots: Sequence[Work]
) -> Iterator[Violation]:
    kg = sum((lot.weight_kg or ZERO for lot in lots), ZERO)
    if stated is not None and abs(stated - kg) > len(lots) * TOLERANCE:
        yield Violation("weight", f"{name} weighs {show_number(kg)} kg, not {stated} kg")


def is_open_to(way: Way, trip: TripTerms, receiver: str) -> Iterator[Violation]:
    """Whether that truck or carrier goes there at all. Beside a carrier, a truck is a stand-in."""
    sender, firm = way.sender, way.carrier
    if firm is None:
        if trip.truck is None:
            yield Violation("trucks", f"{trip.id} names neither a truck nor a carrier")
        elif not 1 <= trip.truck <= sender.trucks:
            yield Violation("trucks", f"{sender.id} has no truck {trip.truck} for {trip.id}")
    elif firm.suppliers is not None and sender.id not in firm.suppliers:
        yield Violation("carrier", f"{firm.id} does not collect {trip.id} from {sender.id}")
    elif firm.most_km and way.km and way.km > firm.most_km:
        length = f"{show_number(way.km)} km, and {firm.id} at most {firm.most_km} km"
        yield Violation("most_km", f"{trip.id} goes {length}")
    if way.lacks_a_distance:
        yield Violation("no_route", f"{sender.id} has no distance to {receiver}")


def takes_its_load(
    way: Way, name: str, volume: Decimal, weights: Sequence[Decimal | None]
) -> Iterator[Violation]:
    firm, kg = way.carrier, sum(filter(None, weights), ZERO)
    if firm is None:
        if volume > (capacity := way.sender.truck_capacity or ZERO):
            detail = f"{name} carries {show_number(volume)} in a truck of {capacity}"
            yield Violation("truck_capacity", detail)
    elif way.counts_kg and None in weights:
        yield Violation("no_weight", f"{name} carries goods that {firm.id} needs the weight of")
    elif firm.most_kg and kg > firm.most_kg:
        load = f"{show_number(kg)} kg, and {firm.id} at most {firm.most_kg} kg"
        yield Violation("most_kg", f"{name} carries {load}")


def _is_on_time(network: Network, haul: Haul) -> Iterator[Violation]:
    trip, zone = haul.stated, haul.receiver.time_zone
    for lot in haul.cargo:
        if to_ticks(trip.departure) < lot.released:
            state = "is finished" if trip.departure < lot.stated.finish else "has waited"
            yield Violation("departure", f"{trip.id} leaves before {lot} {state}")
        if not lot.task.is_last:
            continue
        order, grace = lot.order, int(network.rules.late_days * TICKS_PER_DAY)
        last = to_ticks(order.latest) if order.latest else to_ticks(order.due) + grace
        if to_ticks(trip.arrival) > last:
            latest = from_ticks(last)
            limit = "is due" if latest == order.due else "may be no later than"
            times = f"arrives {show_time(trip.arrival, zone)} and {limit} {show_time(latest, zone)}"
            yield Violation("due", f"{lot} {times}")
        if order.earliest and trip.arrival < order.earliest:
            times = f"{show_time(trip.arrival, zone)}, before {show_time(order.earliest, zone)}"
            yield Violation("earliest", f"{lot} arrives {times}")


def _keeps_to_its_times(haul: Haul) -> Iterator[Violation]:
    """A new trip may use only so many of a dock's working days from the start."""
    trip, way, receiver = haul.stated, haul.way, haul.receiver
    leaves = to_ticks(trip.departure)
    if way.next_departure(leaves) != leaves or not way.loading.calendar.reaches(leaves):
        if way.carrier is None:
            yield Violation("dock", f"{trip.id} leaves while the dock of {trip.supplier} is closed")
        else:
            yield Violation("pickup", f"{trip.id} leaves when {trip.carrier} does not collect")
    arrives = way.arrival(leaves)
    if arrives is None or not way.unloading.calendar.reaches(arrives):
        yield Violation("dock", f"the dock of {receiver.id} does not open for {trip.id}")
    elif arrives == to_ticks(trip.arrival):
        yield from leaves_by_the_latest(way, trip)
    elif arrives != way.at_the_gate(leaves):
        opening = show_time(as_instant(arrives), receiver.time_zone)
        detail = f"{trip.id} should arrive when the dock of {receiver.id} opens, on {opening}"
        yield Violation("dock", detail)
    elif way.network:
        drop_off = show_time(as_instant(arrives), receiver.time_zone)
        yield Violation("transit", f"{trip.id} should arrive on {drop_off}")
    else:
        minutes = way.drive_ticks // TICKS_PER_MINUTE
        yield Violation("drive_time", f"{trip.id} should arrive {minutes} min after it leaves")


def leaves_by_the_latest(way: Way, trip: TripTerms) -> Iterator[Violation]:
    """To the minute, since a working day that ends at midnight has no last moment."""
    if trip.leave_by is None:
        return
    stated, arrival = to_ticks(trip.leave_by), to_ticks(trip.arrival)
    is_possible = trip.leave_by >= trip.departure and way.next_departure(stated) == stated
    if not is_possible or way.arrival(stated) != arrival:
        yield Violation("leave_by", f"{trip.id} cannot leave by then and keep its arrival")
    elif (later := way.next_departure(stated + TICKS_PER_MINUTE)) and way.arrival(later) == arrival:
        yield Violation("leave_by", f"{trip.id} could leave later and keep its arrival")


def _trucks_are_back(subject: Subject) -> Iterator[Violation]:
    back: dict[tuple[str, int], int] = defaultdict(int)
    away = {
        truck: merged(trip.period for trip in own)
        for truck, own in subject.network.booked_trips.items()
    }
    # Of two trips that leave together, one of no distance can go first.
    for haul in sorted(subject.hauls, key=lambda x: (x.stated.departure, x.stated.arrival)):
        trip, way = haul.stated, haul.way
        if way.carrier or trip.truck is None or way.lacks_a_distance:
            continue
        truck, leaves = (trip.supplier, trip.truck), to_ticks(trip.departure)
        returns = max(to_ticks(trip.arrival), leaves + way.drive_ticks) + way.drive_ticks
        if leaves < back[truck]:
            yield Violation("truck_return", f"{trip.id} leaves before its truck is back")
        if any(leaves < end and returns > start for start, end in away.get(truck, ())):
            yield Violation("truck_booked", f"{trip.id} overlaps a booked trip of its truck")
        back[truck] = max(returns, back[truck])
