"""Rules 3 and 4: machine hours are billed rightly, fit the offer, and run as soon as they can.

A service has no hours and no queue: each of its lots takes the turnaround.
"""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from math import inf

from millpool.domain.checker.network import Network
from millpool.domain.checker.subject import Subject, Violation, Work, in_turn, runs_of
from millpool.domain.grouping import grouped
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.periods import Period
from millpool.domain.units import (
    ZERO,
    as_instant,
    from_ticks,
    hours_to_ticks,
    show_number,
    show_time,
    to_ticks,
)


def check(subject: Subject) -> Iterator[Violation]:
    network = subject.network
    for offer, lots in _by_machine(subject):
        yield from _hours_are_right(network, offer, lots)
        if offer.turnaround_days:
            for lot in lots:
                yield from _is_a_run_of_its_own(lot)
                yield from _takes_the_turnaround(network, lot, offer.turnaround_days)
            continue
        yield from _runs_are_unbroken(lots)
        yield from _runs_are_long_enough(offer, lots)
        yield from _run_in_turn(network, offer, lots)
        yield from _runs_keep_to_a_gap(network, offer, lots)
        yield from _run_by_priority(network, lots)


def check_hours(subject: Subject, booked_hours: Mapping[str, Decimal]) -> Iterator[Violation]:
    """For a replan, whose times have rules of their own, and which may free booked hours."""
    network = subject.network
    for offer, lots in _by_machine(subject):
        yield from _hours_are_right(network, offer, lots, booked_hours[offer.id])
        if offer.turnaround_days:
            for lot in lots:
                yield from _is_a_run_of_its_own(lot)
            continue
        yield from runs_have_a_first_lot(lots)
        if not any(lot.stated.resetup_hours for lot in lots):
            yield from _runs_are_long_enough(offer, lots)
        yield from _run_by_priority(network, lots)


def _by_machine(subject: Subject) -> Iterator[tuple[Offer, list[Work]]]:
    for lots in grouped(subject.lots, lambda lot: lot.offer.id).values():
        yield lots[0].offer, in_turn(lots)


def _hours_are_right(
    network: Network, offer: Offer, lots: Sequence[Work], booked_hours: Decimal = ZERO
) -> Iterator[Violation]:
    if network.has_expired(offer):
        yield Violation("offer_expired", f"{offer.id} expired before the start")
    for lot in lots:
        hours = lot.machine_hours(network.rules.billing_step_hours)
        if (stated := lot.stated.machine_hours) != hours:
            yield Violation("machine_hours", f"{lot} takes {show_number(hours)} h, not {stated} h")
    given = sum((lot.stated.machine_hours for lot in lots), ZERO)
    if offer.hours is not None and given > (most := offer.hours + booked_hours):
        detail = f"{offer.id} offers {most} h and is given {show_number(given)} h"
        yield Violation("offer_hours", detail)


def runs_have_a_first_lot(lots: Sequence[Work]) -> Iterator[Violation]:
    """A replan may part a run, which is still billed as one."""
    for first, *_ in runs_of(lots):
        if first.stated.continues:
            yield Violation("continues", f"{first} continues a run that has no first lot")


def _runs_are_unbroken(lots: Sequence[Work]) -> Iterator[Violation]:
    for before, lot in zip([None, *lots], lots, strict=False):
        if lot.stated.continues and not (before and before.task is lot.task):
            yield Violation("continues", f"{lot} follows no lot of the same order and step")


def _runs_are_long_enough(offer: Offer, lots: Sequence[Work]) -> Iterator[Violation]:
    for run in runs_of(lots) if offer.min_lot_hours else ():
        if (hours := sum((lot.stated.machine_hours for lot in run), ZERO)) < offer.min_lot_hours:
            length = f"{show_number(hours)} h, under {offer.min_lot_hours} h"
            yield Violation("min_lot_hours", f"{run[-1]} ends a run of {length}")


def _material(network: Network, lot: Work) -> int:
    """When the plan itself says that the goods are there."""
    if lot.before is None:
        return to_ticks(lot.order.ready or network.problem.start)
    return to_ticks(lot.before.haul.stated.arrival) if lot.before.haul else lot.before.released


def _is_a_run_of_its_own(lot: Work) -> Iterator[Violation]:
    if lot.stated.continues:
        yield Violation("continues", f"{lot} is on a service, where no lot continues another")


def _takes_the_turnaround(network: Network, lot: Work, days: int) -> Iterator[Violation]:
    """A stated start may lie in the closed time before the service takes the lot up."""
    material, begins = max(network.start, _material(network, lot)), to_ticks(lot.stated.start)
    span = network.service_hours(lot.offer).turnaround(material, days)
    if begins < material:
        yield Violation("material", f"{lot} starts before its material is there")
    elif span is None:
        yield Violation("turnaround", f"{lot} does not fit the service's working days")
    elif begins > span[0] or to_ticks(lot.stated.finish) != span[1]:
        zone = network.suppliers[lot.offer.supplier].time_zone
        start, finish = (show_time(as_instant(moment), zone) for moment in span)
        yield Violation("turnaround", f"{lot} should run from {start} to {finish}")


def _booked_before(network: Network, lot: Work, booked: Sequence[Period]) -> int:
    """How many booked times are over when the machine takes the lot up."""
    begins = max(network.start, to_ticks(lot.stated.start))
    # A stated start may lie in the closed time before then.
    first_work, _ = network.calendar(lot.offer.id).run(begins, 1, booked) or (begins, None)
    return bisect_right(booked, first_work, key=lambda period: period[1])


def _run_in_turn(network: Network, offer: Offer, lots: Sequence[Work]) -> Iterator[Violation]:
    """Only the first fault on a machine is named: it shifts every lot after it."""
    calendar, booked = network.calendar(offer.id), network.booked_times[offer.id]
    zone, free = network.suppliers[offer.supplier].time_zone, network.start
    for lot in lots:
        material, begins = _material(network, lot), to_ticks(lot.stated.start)
        if network.start < material > begins:
            yield Violation("material", f"{lot} starts before its material is there")
            return
        since = max(free, material)
        if booked and lot.setup_hours and (over := _booked_before(network, lot, booked)):
            # A set-up may wait for the end of any booked time.
            since = max(since, booked[over - 1][1])
        span = calendar.run(since, max(1, hours_to_ticks(lot.stated.machine_hours)), booked)
        if span is None or not calendar.reaches(span[1]):
            yield Violation("free_time", f"{lot} does not fit the machine's free time")
            return
        if not free <= begins <= span[0] or to_ticks(lot.stated.finish) != span[1]:
            start, finish = (show_time(from_ticks(moment), zone) for moment in span)
            yield Violation("back_to_back", f"{lot} should run from {start} to {finish}")
            return
        free = span[1]


def _runs_keep_to_a_gap(
    network: Network, offer: Offer, lots: Sequence[Work]
) -> Iterator[Violation]:
    """Around booked work, the machine would have to be set up twice."""
    booked, zone = network.booked_times[offer.id], network.suppliers[offer.supplier].time_zone
    for run in runs_of(lots) if booked else ():
        if run[0].setup_hours and (over := _booked_before(network, run[0], booked)) < len(booked):
            closes = from_ticks(booked[over][0])
            if late := next((lot for lot in run if lot.stated.finish > closes), None):
                work = f"the work booked from {show_time(closes, zone)}"
                detail = f"{late} would need a new set-up after {work}"
                yield Violation("pauses_around_booked", detail)


def _run_by_priority(network: Network, lots: Sequence[Work]) -> Iterator[Violation]:
    for first, second in pairwise(lots if network.rules.sequencing == "priority" else ()):
        if _urgency(first.order) > _urgency(second.order):
            yield Violation("sequencing", f"{second} should run before {first.order.id}")


def _urgency(order: Order) -> tuple[float, int, str]:
    """Priority, then least slack, then id."""
    return order.priority or inf, to_ticks(order.due) - hours_to_ticks(order.hours), order.id
