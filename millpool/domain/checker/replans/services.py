"""A booked lot at a service: it takes its booked days, and an outage closes the days it touches."""

from datetime import date

from millpool.domain.checker.calendars import WEEKDAYS, Week
from millpool.domain.checker.network import Network
from millpool.domain.checker.replans.bookings import reported_at, reported_of, size_of
from millpool.domain.checker.timetables import OpeningHours
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.calendars import Shift, Shifts
from millpool.domain.periods import Period, without
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, divide_up, to_ticks

# A lot that would take longer has no service.
_LONGEST_WAIT = 3_650 * TICKS_PER_DAY
_ALWAYS = Shifts(weekly=(Shift(days=WEEKDAYS, start="00:00", end="24:00"),))


def service_span(network: Network, lot: HeldLot, since: int) -> Period | None:
    """What a report finds unmade once it was due takes its part of the days again."""
    days, report = lot.turnaround_days or 0, reported_at(lot)
    if (span := _turnaround(network, lot.offer, since, days)) is None or report < span[1]:
        return span
    days = divide_up(days * (size_of(lot) - reported_of(lot)), max(1, size_of(lot)))
    rest = _turnaround(network, lot.offer, report, days) if days else (report, report)
    return rest and (span[0], rest[1])


def is_hit_by_an_outage(network: Network, lot: HeldLot) -> bool:
    if not (lot.turnaround_days and network.outages[lot.offer]):
        return False
    start, finish, days = to_ticks(lot.start), to_ticks(lot.finish), lot.turnaround_days
    usual = network.service_hours(network.offers[lot.offer]).turnaround(start, days)
    is_down = any(begins < finish and start < ends for begins, ends in network.outages[lot.offer])
    return is_down or usual != _turnaround(network, lot.offer, start, days)


def _turnaround(network: Network, offer: str, since: int, days: int) -> Period | None:
    span = _hours_left(network, offer, since).turnaround(since, days)
    return span if span and span[1] <= since + _LONGEST_WAIT else None


def _hours_left(network: Network, name: str, since: int) -> OpeningHours:
    offer, margin = network.offers[name], 2 * TICKS_PER_DAY
    too_far = [(0, since - margin), (since + _LONGEST_WAIT + margin, END_OF_TIME)]
    if not (outages := without(network.outages[name], too_far)):
        return network.service_hours(offer)
    shop = network.suppliers[offer.supplier]
    shifts = offer.shifts or shop.dock or _ALWAYS
    week = Week(shifts, shop.time_zone, network.deadline)
    down = {date.fromordinal(day) for outage in outages for day, _ in week.dated_shifts(*outage)}
    if down:
        shifts = shifts.model_copy(update={"closed": tuple(sorted(down.union(shifts.closed)))})
    return network.opening_hours(shifts, shop.time_zone)
