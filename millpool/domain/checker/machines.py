"""Rules 3 and 4: machine hours are billed rightly, fit the offer, and run back to back."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from millpool.domain import costing
from millpool.domain.checker.subject import Subject, Violation, name_of
from millpool.domain.market import Market, running_order
from millpool.domain.plan import LotTerms
from millpool.domain.records import Offer
from millpool.domain.summaries import ZERO, grouped
from millpool.domain.units import from_ticks, hours_to_ticks, show_number, show_time, to_ticks


def check(subject: Subject) -> Iterator[Violation]:
    market = subject.market
    for offer_id, lots in grouped(subject.lots, lambda lot: lot.offer).items():
        offer = market.offers[offer_id]
        lots.sort(key=lambda lot: (lot.start, lot.finish))
        yield from _hours_are_right(market, offer, lots)
        yield from _run_back_to_back(market, offer, lots)
        if market.rules.sequencing == "priority":
            yield from _run_by_priority(market, lots)


def _hours_are_right(market: Market, offer: Offer, lots: Sequence[LotTerms]) -> Iterator[Violation]:
    if market.has_expired(offer):
        yield Violation("offer_expired", f"{offer.id} expired before the start")
    for lot in lots:
        hours = costing.machine_hours(lot.work_hours, offer, market.rules.billing_step_hours)
        if lot.machine_hours != hours:
            detail = f"{name_of(lot)} takes {show_number(hours)} h, not {lot.machine_hours} h"
            yield Violation("machine_hours", detail)
        if hours < offer.min_lot_hours:
            detail = f"{name_of(lot)} takes {show_number(hours)} h, under {offer.min_lot_hours} h"
            yield Violation("min_lot_hours", detail)
    if (booked := sum((lot.machine_hours for lot in lots), ZERO)) > offer.hours:
        detail = f"{offer.id} offers {offer.hours} h and is given {show_number(booked)} h"
        yield Violation("offer_hours", detail)


def _run_back_to_back(
    market: Market, offer: Offer, lots: Sequence[LotTerms]
) -> Iterator[Violation]:
    """Only the first fault on a machine is named: it shifts every lot after it."""
    free_time, running, previous_finish = market.free_time(offer), 0, market.start
    zone = market.suppliers[offer.supplier].time_zone
    for lot in lots:
        start = free_time.resumes(running)
        running += max(1, hours_to_ticks(lot.machine_hours))
        finish = free_time.reaches(running)
        if start is None or finish is None:
            yield Violation("free_time", f"{name_of(lot)} does not fit the machine's free time")
            return
        if not previous_finish <= to_ticks(lot.start) <= start or to_ticks(lot.finish) != finish:
            yield Violation(
                "back_to_back",
                f"{name_of(lot)} should run from {show_time(from_ticks(start), zone)} "
                f"to {show_time(from_ticks(finish), zone)}",
            )
            return
        previous_finish = finish


def _run_by_priority(market: Market, lots: Sequence[LotTerms]) -> Iterator[Violation]:
    for first, second in pairwise(lots):
        if running_order(market.orders[first.order]) > running_order(market.orders[second.order]):
            yield Violation("sequencing", f"{name_of(second)} should run before {first.order}")
