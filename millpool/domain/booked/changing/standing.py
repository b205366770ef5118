"""What a replan may move, and how late the booked orders are."""

from collections import Counter
from collections.abc import Iterable, Mapping

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.rules.market import NO_PRIORITY, Market
from millpool.domain.units import days_late, hours_to_ticks, to_ticks

# An order with work that has no machine counts as later than any other.
STRANDED_DAYS = 10**7


class Standing:
    """Booked work at a replan's start, as the forecast has it."""

    def __init__(self, forecast: Forecast) -> None:
        board, start = forecast.board, forecast.board.market.start
        self.slots, self.journeys = dict(board.slots), dict(board.journeys)
        names = (*board.lots, *board.trips)
        # What lies before the start is done: these lots keep their start, these trips have left.
        self.begun = {name for name in names if forecast.has_begun(name, start)}
        self.made = {name: forecast.made(name, start) for name in board.lots}
        horizon = start + hours_to_ticks(board.booked.freeze_hours)
        # These move later only as far as a fact forces them.
        self.frozen = {n for n, lot in board.lots.items() if to_ticks(lot.start) < horizon}
        self.frozen |= {n for n, trip in board.trips.items() if to_ticks(trip.departure) < horizon}
        orders = dict.fromkeys(lot.order for lot in board.lots.values())
        self.arrivals = {order: forecast.expected_arrival(order) for order in orders}


def lateness(market: Market, order: str, arrival: int | None) -> int:
    due = to_ticks(market.orders[order].due)
    return STRANDED_DAYS if arrival is None else days_late(arrival, due)


def compared(
    market: Market,
    orders: Iterable[str],
    arrivals: Mapping[str, int | None],
    others: Mapping[str, int | None],
) -> int:
    """Below 0 where `arrivals` make fewer days late than `others`, priority by priority."""
    more = Counter[int]()
    for order in orders:
        days = lateness(market, order, arrivals[order]) - lateness(market, order, others[order])
        more[market.orders[order].priority or NO_PRIORITY] += days
    return next((more[priority] for priority in sorted(more) if more[priority]), 0)
