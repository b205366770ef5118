"""Rules 5 to 7: lots fit their trucks, trucks come back, and goods arrive in time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from millpool.domain import costing
from millpool.domain.checker.subject import Subject, Violation, name_of
from millpool.domain.market import Market
from millpool.domain.plan import DeliveryTerms, LotTerms
from millpool.domain.summaries import ZERO, grouped
from millpool.domain.units import TICKS_PER_MINUTE, show_number, show_time, to_ticks


def check(subject: Subject) -> Iterator[Violation]:
    cargo = grouped(subject.lots, lambda lot: lot.delivery)
    for delivery in subject.deliveries.values():
        yield from _is_loaded_rightly(subject.market, delivery, cargo.get(delivery.id, []))
        yield from _is_on_time(subject.market, delivery, cargo.get(delivery.id, []))
    yield from _trucks_can_drive(subject)


def _is_loaded_rightly(
    market: Market, delivery: DeliveryTerms, lots: Sequence[LotTerms]
) -> Iterator[Violation]:
    load = ZERO
    for lot in lots:
        order = market.orders[lot.order]
        volume = costing.lot_volume(lot.work_hours, order, market.rules.volume_step)
        load += volume
        if lot.volume != volume:
            detail = f"{name_of(lot)} has a volume of {show_number(volume)}, not {lot.volume}"
            yield Violation("volume", detail)
    if not lots:
        yield Violation("load", f"{delivery.id} carries no lot")
    elif delivery.load != load:
        yield Violation("load", f"{delivery.id} carries {show_number(load)}, not {delivery.load}")
    if load > (capacity := market.suppliers[delivery.supplier].truck_capacity):
        detail = f"{delivery.id} carries {show_number(load)} in a truck of {capacity}"
        yield Violation("truck_capacity", detail)


def _is_on_time(
    market: Market, delivery: DeliveryTerms, lots: Sequence[LotTerms]
) -> Iterator[Violation]:
    for lot in lots:
        if delivery.departure < lot.finish:
            yield Violation("departure", f"{delivery.id} leaves before {name_of(lot)} is finished")
        if delivery.arrival > (due := market.orders[lot.order].due):
            zone = market.customers[market.orders[lot.order].customer].time_zone
            times = f"arrives {show_time(delivery.arrival, zone)} and is due {show_time(due, zone)}"
            yield Violation("due", f"{name_of(lot)} {times}")


def _trucks_can_drive(subject: Subject) -> Iterator[Violation]:
    market = subject.market
    back: dict[tuple[str, int], int] = defaultdict(int)
    # Of two trips that leave together, one of no distance can go first.
    for trip in sorted(subject.deliveries.values(), key=lambda d: (d.departure, d.arrival)):
        route = market.route(trip.supplier, trip.customer)
        if route is None:
            yield Violation("no_route", f"{trip.supplier} has no distance to {trip.customer}")
            continue
        leaves = to_ticks(trip.departure)
        returns = leaves + 2 * route.drive_ticks
        if to_ticks(trip.arrival) != leaves + route.drive_ticks:
            minutes = route.drive_ticks // TICKS_PER_MINUTE
            yield Violation("drive_time", f"{trip.id} should arrive {minutes} min after it leaves")
        if not 1 <= trip.truck <= market.suppliers[trip.supplier].trucks:
            yield Violation("trucks", f"{trip.supplier} has no truck {trip.truck} for {trip.id}")
        if leaves < back[trip.supplier, trip.truck]:
            yield Violation("truck_return", f"{trip.id} leaves before its truck is back")
        booked = market.booked_trips(trip.supplier).get(trip.truck, ())
        if any(leaves < end and returns > start for start, end in booked):
            yield Violation("truck_booked", f"{trip.id} overlaps a booked trip of its truck")
        back[trip.supplier, trip.truck] = max(returns, back[trip.supplier, trip.truck])
