"""What differs between two states of booked work, and what that does to each order."""

from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from functools import cache

from millpool.domain.booked.state.board import Board
from millpool.domain.booked.state.records import price_of
from millpool.domain.model.plan import Booking, Change, Why
from millpool.domain.units import as_instant
from millpool.domain.wording import Cause, Message

_DETAILS: dict[Why, Message] = {
    "outage": Cause.OUTAGE(),
    "progress": Cause.PROGRESS(),
    "late_truck": Cause.LATE_TRUCK(),
    "corrected": Cause.CORRECTED(),
    "held_up": Cause.HELD_UP(),
    "given_back": Cause.GIVEN_BACK(),
    "less_late": Cause.LESS_LATE(),
    "gave_way": Cause.GAVE_WAY(),
}
_SERVICE_DETAILS: dict[Why, Message] = _DETAILS | {
    "outage": Cause.SERVICE_OUTAGE(),
    "held_up": Cause.SERVICE_HELD_UP(),
    "given_back": Cause.SERVICE_GIVEN_BACK(),
}


def detail_of(change: Change) -> Message:
    """A stored plan has only the words of its message."""
    of_a_service = _SERVICE_DETAILS[change.why]
    return of_a_service if change.detail == of_a_service else _DETAILS[change.why]


def _detail(old: Board, name: str, orders: list[str], why: Why) -> Message:
    if why == "given_back":
        lots = [lot for order in orders for lot in old.lots_of(order) if lot.declined_at]
    else:
        lots = [old.lots[name]] if name in old.lots else []
    return (_SERVICE_DETAILS if any(lot.is_service for lot in lots) else _DETAILS)[why]


def booking_of(board: Board, name: str) -> Booking | None:
    if (lot := board.lots.get(name)) is not None:
        return Booking(**vars(lot), trip=board.ride(lot))
    if (trip := board.trips.get(name)) is not None:
        times = {"start": trip.departure, "finish": trip.arrival}
        return Booking(supplier=trip.supplier, truck=trip.truck, carrier=trip.carrier, **times)
    return None


def booked_arrival(board: Board, order: str) -> datetime:
    return max(board.trips[lot.delivery].arrival for lot in board.lots_of(order))


def differing(old: Board, new: Board) -> Iterator[tuple[str, list[str]]]:
    """Each lot and trip of a booked order that is not as it was, with those orders."""
    for name in {**old.lots, **new.lots, **old.trips, **new.trips}:
        then, now = old.record(name), new.record(name)
        if then is now or (then and now and booking_of(old, name) == booking_of(new, name)):
            continue
        served = (board.orders_of(name) for board, own in ((old, then), (new, now)) if own)
        orders = dict.fromkeys(order for own in served for order in own)
        if booked := [order for order in orders if old.lots_of(order)]:
            yield name, booked


def changes_between(
    old: Board, new: Board, expected: Mapping[str, int | None], why: Callable[[str], Why]
) -> list[Change]:
    """`expected` has each order's arrival by the forecast of `old`."""

    @cache
    def effect(order: str) -> dict[str, datetime | Decimal | None]:
        forecast = expected[order]
        return {
            "arrival_forecast": None if forecast is None else as_instant(forecast),
            "arrival_before": booked_arrival(old, order),
            "arrival_after": booked_arrival(new, order),
            "price_before": price_of(old.lots_of(order)),
            "price_after": price_of(new.lots_of(order)),
        }

    changes = []
    for name, orders in differing(old, new):
        trip, cause = old.trips.get(name) or new.trips.get(name), why(name)
        fields = {
            "kind": "lot" if trip is None else "transfer" if trip.to else "delivery",
            "before": booking_of(old, name),
            "after": booking_of(new, name),
            "why": cause,
            "detail": _detail(old, name, orders, cause),
        }
        changes += [Change(id=name, order=order, **fields, **effect(order)) for order in orders]
    return sorted(changes, key=lambda change: change.order)
