"""Rules 3 and 4: machine hours are billed rightly, fit the offer, and run as soon as they can."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from millpool.domain.checker.subject import Subject, Violation, Work
from millpool.domain.grouping import grouped
from millpool.domain.model.records import Offer
from millpool.domain.rules.market import Market, running_order
from millpool.domain.units import (
    END_OF_TIME,
    ZERO,
    from_ticks,
    hours_to_ticks,
    show_number,
    show_time,
    to_ticks,
)


def check(subject: Subject) -> Iterator[Violation]:
    market = subject.market
    for offer_id, lots in grouped(subject.lots, lambda lot: lot.offer.id).items():
        offer = market.offers[offer_id]
        lots.sort(key=lambda lot: (lot.stated.start, lot.stated.finish))
        yield from _hours_are_right(market, offer, lots)
        yield from _runs_are_whole(offer, lots)
        yield from _run_in_turn(market, offer, lots)
        yield from _runs_keep_to_a_gap(market, offer, lots)
        if market.rules.sequencing == "priority":
            yield from _run_by_priority(lots)


def _hours_are_right(market: Market, offer: Offer, lots: Sequence[Work]) -> Iterator[Violation]:
    if market.has_expired(offer):
        yield Violation("offer_expired", f"{offer.id} expired before the start")
    for lot in lots:
        terms, stated = market.terms(lot.operation, offer), lot.stated
        hours = terms.machine_hours(lot.share, stated.continues, market.rules.billing_step_hours)
        if stated.machine_hours != hours:
            detail = f"{lot} takes {show_number(hours)} h, not {stated.machine_hours} h"
            yield Violation("machine_hours", detail)
    if (booked := sum((lot.stated.machine_hours for lot in lots), ZERO)) > offer.hours:
        detail = f"{offer.id} offers {offer.hours} h and is given {show_number(booked)} h"
        yield Violation("offer_hours", detail)


def _runs_are_whole(offer: Offer, lots: Sequence[Work]) -> Iterator[Violation]:
    runs: list[tuple[Work, Decimal]] = []
    for lot in lots:
        is_same = bool(runs) and runs[-1][0].operation is lot.operation
        if lot.stated.continues and not is_same:
            yield Violation("continues", f"{lot} follows no lot of the same order and step")
        so_far = runs.pop()[1] if lot.stated.continues and is_same else ZERO
        runs.append((lot, so_far + lot.stated.machine_hours))
    for lot, hours in runs:
        if hours < offer.min_lot_hours:
            detail = f"{lot} ends a run of {show_number(hours)} h, under {offer.min_lot_hours} h"
            yield Violation("min_lot_hours", detail)


def _material(market: Market, lot: Work) -> int:
    """When the plan itself says that the goods are there."""
    if lot.before is None:
        return market.ready(lot.order)
    return to_ticks(lot.before.haul.stated.arrival) if lot.before.haul else lot.before.released


def _first_work(market: Market, lot: Work) -> int:
    """A stated start may lie in the closed time before the machine takes the lot up."""
    free_time, begins = market.free_time(lot.offer), to_ticks(lot.stated.start)
    return free_time.resumes(free_time.running_by(begins)) or begins


def _run_in_turn(market: Market, offer: Offer, lots: Sequence[Work]) -> Iterator[Violation]:
    """Only the first fault on a machine is named: it shifts every lot after it."""
    free_time, running, previous_finish = market.free_time(offer), 0, market.start
    zone = market.suppliers[offer.supplier].time_zone
    for lot in lots:
        material, begins = _material(market, lot), to_ticks(lot.stated.start)
        if market.start < material > begins:
            yield Violation("material", f"{lot} starts before its material is there")
            return
        running = max(running, free_time.running_by(material))
        if not lot.stated.continues and (gaps := market.gaps(lot.operation, offer)):
            # A set-up may wait for the end of any booked time.
            running = max(running, free_time.running_by(gaps.opening(_first_work(market, lot))))
        start = free_time.resumes(running)
        running += max(1, hours_to_ticks(lot.stated.machine_hours))
        finish = free_time.reaches(running)
        if start is None or finish is None:
            yield Violation("free_time", f"{lot} does not fit the machine's free time")
            return
        if not previous_finish <= begins <= start or to_ticks(lot.stated.finish) != finish:
            yield Violation(
                "back_to_back",
                f"{lot} should run from {show_time(from_ticks(start), zone)} "
                f"to {show_time(from_ticks(finish), zone)}",
            )
            return
        previous_finish = finish


def _runs_keep_to_a_gap(market: Market, offer: Offer, lots: Sequence[Work]) -> Iterator[Violation]:
    """Around booked work, the machine would have to be set up twice."""
    zone, operation, closes = market.suppliers[offer.supplier].time_zone, None, END_OF_TIME
    for lot in lots if market.booked_times(offer) else ():
        if not (lot.stated.continues and lot.operation is operation):
            operation, gaps = lot.operation, market.gaps(lot.operation, offer)
            closes = gaps.closing(_first_work(market, lot)) if gaps else END_OF_TIME
        if closes < END_OF_TIME and closes < to_ticks(lot.stated.finish):
            booked = f"the work booked from {show_time(from_ticks(closes), zone)}"
            yield Violation("pauses_around_booked", f"{lot} would need a new set-up after {booked}")
            closes = END_OF_TIME


def _run_by_priority(lots: Sequence[Work]) -> Iterator[Violation]:
    for first, second in pairwise(lots):
        if running_order(first.order) > running_order(second.order):
            yield Violation("sequencing", f"{second} should run before {first.order.id}")


def check_hours(subject: Subject) -> Iterator[Violation]:
    """For a replan, whose times have rules of their own."""
    market = subject.market
    for offer_id, lots in grouped(subject.lots, lambda lot: lot.offer.id).items():
        lots.sort(key=lambda lot: (lot.stated.start, lot.stated.finish))
        yield from _hours_are_right(market, market.offers[offer_id], lots)
        if not any(lot.stated.resetup_hours for lot in lots):
            yield from _runs_are_whole(market.offers[offer_id], lots)
        if market.rules.sequencing == "priority":
            yield from _run_by_priority(lots)
