"""How much of a lot is made. Where nothing is reported, it ran as booked, less its outages."""

from datetime import datetime
from decimal import Decimal

from millpool.domain.booked.state.board import Slot
from millpool.domain.booked.state.working_time import WorkingTime
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.periods import Period, without
from millpool.domain.rules.processing import amount_made, ticks_left
from millpool.domain.units import (
    END_OF_TIME,
    from_micros,
    to_micros,
    to_ticks,
)
from millpool.domain.wording import Fact, Message


def reported(lot: HeldLot, hours: Decimal | None, pieces: int | None, at: datetime) -> HeldLot:
    """The lot with this report in place of its last. Hours count for the whole pieces in them."""
    if pieces is not None and lot.pieces is None:
        raise _refusal("done_pieces", "no_pieces", Fact.NO_PIECES())
    if pieces is not None and pieces > lot.size:
        raise _refusal("done_pieces", "over_the_lot", Fact.OVER_PIECES(pieces=lot.size))
    if hours is not None and hours > max(lot.work_hours, lot.machine_hours):
        message = Fact.OVER_HOURS(hours=lot.work_hours)
        raise _refusal("done_hours", "over_the_lot", message)
    work = to_micros(lot.work_hours)
    if hours is None:
        hours = from_micros(work * (pieces or 0) // max(1, lot.size))
    elif lot.pieces is not None:
        pieces = min(lot.size, (to_micros(hours) + 1) * lot.size // max(1, work))
    report = {"done_hours": min(hours, lot.work_hours), "done_pieces": pieces, "progress_at": at}
    return lot.model_copy(update=report)


def _refusal(field: str, code: str, message: Message) -> InvalidInputError:
    return InvalidInputError.of([Fault(field, code, message)])


def running_periods(lot: HeldLot, slot: Slot, until: int = END_OF_TIME) -> list[Period]:
    """The time that it holds for running, from its last report on."""
    since = max(slot.start, to_ticks(lot.progress_at)) if lot.progress_at else slot.start
    return without(slot.holds, [(0, since), (until, END_OF_TIME)])


def has_its_time(time: WorkingTime, lot: HeldLot, slot: Slot) -> bool:
    """Whether today's calendar, less the outages, lets it be made in this slot."""
    if lot.is_service:
        span = time.service_span(lot, slot.start)
        return span is not None and span[0] == slot.start and span[1] <= slot.finish
    return time.running(lot.offer, running_periods(lot, slot)) >= ticks_left(lot, slot.resetup)


def made_by(time: WorkingTime, lot: HeldLot, slot: Slot, moment: int) -> int:
    """The amount that it has made. What is reported counts, whatever time the report is of.

    A service's lot holds no time, and so makes nothing else until it finishes.
    """
    if lot.declined_at is not None:
        moment = min(moment, to_ticks(lot.declined_at))
    if moment >= slot.finish:
        return lot.size
    running = time.running(lot.offer, running_periods(lot, slot, moment))
    return amount_made(lot, slot.resetup, running)


def last_worked(time: WorkingTime, lot: HeldLot, slot: Slot, moment: int) -> int:
    """The last time, up to `moment` or its report, at which the machine ran it."""
    if lot.declined_at is not None:
        moment = min(moment, to_ticks(lot.declined_at))
    for start, end in reversed(running_periods(lot, slot, moment)):
        span = time.span(lot.offer, start, time.running(lot.offer, [(start, end)]))
        if span and span[1] > start:
            return span[1]
    return max(slot.start, to_ticks(lot.progress_at)) if lot.progress_at else slot.start
