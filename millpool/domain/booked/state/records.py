"""Between a board, whose times are in ticks, and the records of bookings and plans."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from millpool.domain.booked.state.board import Board, Slot, booked_journey, booked_slot
from millpool.domain.booked.state.journeys import leave_by
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.calendars import Window
from millpool.domain.model.schedule import Delivery, Lot, Schedule, Transfer
from millpool.domain.periods import Period, without
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode, booked_terms, runs_of
from millpool.domain.rules.schedules import journey_fields
from millpool.domain.rules.shares import exact_share
from millpool.domain.rules.transport import Journey
from millpool.domain.units import (
    END_OF_TIME,
    TICKS_PER_MICRO,
    as_instant,
    from_micros,
    to_ticks,
)


def windows_of(periods: Iterable[Period]) -> tuple[Window, ...]:
    inside = without(periods, [(END_OF_TIME, 2 * END_OF_TIME)])
    return tuple(Window(start=as_instant(start), end=as_instant(end)) for start, end in inside)


def holds_of(start: int, finish: int, periods: Sequence[Period]) -> tuple[Window, ...] | None:
    """None where a lot holds just its own span."""
    is_plain = list(periods) == [(start, finish)] or (start == finish and not periods)
    return None if is_plain else windows_of(periods)


def at_slot(lot: HeldLot, slot: Slot) -> HeldLot:
    booked = booked_slot(lot)
    # A lot that keeps its times keeps all that it held, though a lot before it may end earlier.
    if (slot.start, slot.finish, slot.resetup) == (
        booked.start,
        booked.finish,
        booked.resetup,
    ) and (slot.holds == booked.holds or not without(booked.holds, slot.holds)):
        return lot
    times = {"start": as_instant(slot.start), "finish": as_instant(slot.finish)}
    resetup = from_micros(slot.resetup // TICKS_PER_MICRO)
    holds = None if lot.is_service else holds_of(*slot[:3])
    return lot.model_copy(update=times | {"holds": holds, "resetup_hours": resetup})


def on_journey(board: Board, trip: HeldTrip, journey: Journey) -> HeldTrip:
    if journey == booked_journey(trip):
        return trip
    fields = journey_fields(board.mode_of(trip, journey.start), journey)
    return with_leave_by(board, trip.model_copy(update=fields))


def with_leave_by(board: Board, trip: HeldTrip) -> HeldTrip:
    """As today's docks have it. A trip that has left has none."""
    latest = None if trip.left_at else leave_by(board, trip, booked_journey(trip))
    return trip.model_copy(update={"leave_by": None if latest is None else as_instant(latest)})


def work_on(board: Board, retimed: Iterable[str]) -> BookedWork:
    """The board's records. Those that are `retimed` are booked where they now are."""
    lots, trips = dict(board.lots), dict(board.trips)
    for name in retimed:
        if name in lots:
            lots[name] = at_slot(lots[name], board.slots[name])
        elif name in trips:
            trips[name] = on_journey(board, trips[name], board.journeys[name])
    named = (_naming_its_delivery(board, lot, trips) for lot in lots.values())
    return board.booked.model_copy(update={"lots": tuple(named), "trips": tuple(trips.values())})


def _naming_its_delivery(board: Board, lot: HeldLot, trips: Mapping[str, HeldTrip]) -> HeldLot:
    """Every lot of a batch names a delivery of that batch: its own still, or else the last."""
    last = [lot]
    while following := board.stage(last[0], 1):
        last = following
    names = [final.delivery for final in last]
    if lot.delivery in names:
        return lot
    return lot.model_copy(update={"delivery": max(names, key=lambda name: trips[name].arrival)})


def schedule_in(board: Board) -> Schedule:
    """The board's records as a plan lists them."""
    schedule = Schedule([], [], [])
    for lot in sorted(board.lots.values(), key=lambda lot: (lot.offer, lot.start, lot.id)):
        schedule.lots.append(Lot.model_construct(**{n: getattr(lot, n) for n in Lot.model_fields}))
    for trip in sorted(board.trips.values(), key=lambda x: (x.supplier, x.departure, x.id)):
        cargo = (trip.forwards,) if trip.forwards else tuple(x.id for x in board.cargo(trip.id))
        fields = vars(trip) | {"lots": cargo}
        if trip.to:
            schedule.transfers.append(Transfer(**fields))
        else:
            schedule.deliveries.append(Delivery(**fields))
    return schedule


def held_lot(market: Market, lot: Lot) -> HeldLot:
    """A planned lot, with what its order and its offer say of it."""
    order = market.orders[lot.order]
    step = order.work[lot.step - 1]
    terms = booked_terms(market, market.operations(order)[lot.step - 1], market.offers[lot.offer])
    terms |= {"customer": order.customer, "wait_hours": step.wait_hours}
    terms |= {"billing_step_hours": market.rules.billing_step_hours}
    ready = order.ready if lot.step == 1 else None
    return HeldLot.model_construct(**vars(lot) | terms | {"ready": ready})


def held_trip(trip: Delivery | Transfer) -> HeldTrip:
    fields = {name: value for name, value in trip if name != "lots"}
    back = None if trip.carrier else as_instant(trip.back_ticks)
    return HeldTrip.model_construct(**fields | {"truck_back": back})


def with_holds(market: Market, lots: Sequence[Lot]) -> list[Lot]:
    """The lots of an ordinary plan, each holding only time that the plan's problem gave it.

    A machine that waits for the next lot of a run stays set up, so that time is held too.
    """
    held, free, closed = {}, dict[str, int](), dict[str, list[Period]]()
    for lot in sorted((lot for lot in lots if lot.machine_hours), key=lambda lot: lot.start):
        if lot.offer not in closed:
            windows = market.offers[lot.offer].windows
            always = [] if windows is None else [(market.start, END_OF_TIME)]
            closed[lot.offer] = without(always, (window.period for window in windows or ()))
        start, finish = to_ticks(lot.start), to_ticks(lot.finish)
        since = free[lot.offer] if lot.continues else start
        free[lot.offer] = finish
        holds = holds_of(start, finish, without([(since, finish)], closed[lot.offer]))
        held[lot.id] = lot if holds is None else lot.model_copy(update={"holds": holds})
    return [held.get(lot.id, lot) for lot in lots]


def renamed(work: BookedWork, names: Mapping[str, str]) -> BookedWork:
    """The same work, with new ids for the lots and trips in `names`."""

    def changes(record: HeldLot | HeldTrip, *fields: str) -> dict[str, str]:
        return {field: names[old] for field in fields if (old := getattr(record, field)) in names}

    lots = (
        lot.model_copy(update=new) if (new := changes(lot, "id", "delivery", "transfer")) else lot
        for lot in work.lots
    )
    trips = (
        trip.model_copy(update=new) if (new := changes(trip, "id", "forwards")) else trip
        for trip in work.trips
    )
    return work.model_copy(update={"lots": tuple(lots), "trips": tuple(trips)})


def price_of(lots: Iterable[HeldLot]) -> Decimal:
    return sum((lot.price for lot in lots), Decimal(0))


def billed_runs(lots: Iterable[HeldLot]) -> list[list[HeldLot]]:
    """A replan may part a lot from its run, and even put it first. It is still billed with it."""
    runs = []
    for own in grouped(lots, lambda lot: (lot.offer, lot.order, lot.step)).values():
        own.sort(key=lambda lot: lot.start)
        first = next((turn for turn, lot in enumerate(own) if not lot.continues), 0)
        runs += runs_of([own.pop(first), *own], lambda lot: lot.continues)
    return runs


def mode_of(market: Market, lot: HeldLot) -> ProcessingMode:
    operation = market.operations(market.orders[lot.order])[lot.step - 1]
    return ProcessingMode.of(market, operation, market.offers[lot.offer])


def amounts_of(mode: ProcessingMode, lots: Iterable[HeldLot]) -> list[Fraction]:
    return [exact_share(lot, mode.operation) * mode.whole_amount for lot in lots]
