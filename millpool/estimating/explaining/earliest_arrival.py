"""The earliest date that an order alone could be given."""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from millpool.domain.model.orders import Order
from millpool.domain.rules.supply import Supply
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, TICKS_PER_MINUTE, to_ticks
from millpool.estimating.explaining.upper_bounds import Limits, UpperBounds
from millpool.estimating.placing.greedy import any_placement
from millpool.estimating.placing.routing import Router


class Earliest(NamedTuple):
    """The earliest due date found for an order, and whether none can be earlier."""

    arrival: int  # A due date that a real placement meets.
    is_proven: bool  # No minute before it could be met.


def earliest_arrival(supply: Supply, order: Order) -> Earliest | None:
    bounds, due = UpperBounds(supply, order), to_ticks(order.due)

    def may_fit(moment: int) -> bool:
        return bounds.lack(Limits(moment, loads=True, splitting=True)) is None

    def fits(moment: int) -> bool:
        return any_placement(supply, order, moment) is not None

    if len(bounds.operations) > 1:
        path = Router(supply, order).fastest() if may_fit(END_OF_TIME) else None
        if path is None or path.arrival > END_OF_TIME - TICKS_PER_MINUTE:
            return None
        minute = path.arrival + -path.arrival % TICKS_PER_MINUTE
        return Earliest(minute, not may_fit(minute - TICKS_PER_MINUTE))
    bound = _first_minute(may_fit, max(supply.market.start, due))
    if bound is None:
        return None
    arrival = bound if fits(bound) else _first_minute(fits, bound)
    return None if arrival is None else Earliest(arrival, arrival == bound > due)


def _first_minute(holds: Callable[[int], bool], since: int) -> int | None:
    """The first whole minute from `since` at which a lasting condition holds."""
    if not holds(END_OF_TIME):
        return None
    low, stride = since + -since % TICKS_PER_MINUTE, TICKS_PER_DAY
    while low + stride < END_OF_TIME and not holds(low + stride):
        low, stride = low + stride, 4 * stride
    minutes = range(low, min(low + stride, END_OF_TIME) + 1, TICKS_PER_MINUTE)
    index = bisect_left(minutes, True, key=holds)
    return minutes[index] if index < len(minutes) else None
