"""Chooses between trucks and carriers for an order's trips: the cheapest that lose no day."""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal

from millpool.domain.booked.changing.standing import compared, lateness
from millpool.domain.booked.state import new_trips
from millpool.domain.booked.state.new_trips import Lane
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.rules.transport import TransportMode, load_of
from millpool.domain.units import END_OF_TIME, ZERO
from millpool.engine.replanning.planner import Planner

Switches = Mapping[str, TransportMode]  # By the trip that the order's goods leave.
Arrivals = dict[str, int | None]


class CarrierChoice:
    """For one order on a settled board. `settle` times its work again, with some new trips."""

    def __init__(
        self, planner: Planner, order: str, settle: Callable[[Sequence[str]], bool]
    ) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market
        self._order, self._settle = order, settle

    def choose(self, trips: Sequence[str], fresh: Collection[str]) -> bool:
        """`trips` are in their turn. One that is not `fresh` is left only to save a day.

        All go the soonest way first; then each, from the dearest, as cheaply as loses nothing.
        """
        standing: Arrivals = {self._order: self._planner.arrival(self._order)}
        is_late = lateness(self._market, self._order, standing[self._order]) > 0
        switches = self._soonest(trips) if is_late else {}
        best = self._arrivals(switches)
        if best is None or not self._is_sooner(best, standing):
            switches, best = {}, standing
        for name in sorted(trips, key=lambda name: -self._price(name, switches.get(name))):
            others = {other: route for other, route in switches.items() if other != name}
            for route in self._cheaper(name, switches.get(name), is_fresh=name in fresh):
                tried = others if route is None else {**others, name: route}
                arrivals = self._arrivals(tried)
                if arrivals is not None and not self._is_sooner(best, arrivals):
                    switches, best = tried, arrivals
                    break
        return self._apply(switches)

    def _soonest(self, trips: Sequence[str]) -> Switches:
        switches = {}
        with self._board.trial():
            for name in (name for name in trips if name in self._board.trips):
                if route := self._hasten(name):
                    switches[name] = route
        return switches

    def _hasten(self, name: str) -> TransportMode | None:
        """Switch it to the way that looks soonest, of those that really are sooner."""
        board, now = self._board, self._board.done_at(name)
        own = [other for other in board.before(name) if self._order in board.orders_of(other)]
        ready = max(self._planner.start, board.ready_at(name, own))

        def at_best(route: TransportMode) -> int:
            journey = route.unhindered(ready)
            return END_OF_TIME if journey is None else journey.arrival

        for route in sorted(self._other_routes(name), key=at_best):
            if at_best(route) >= now:
                break
            with board.trial() as trial:
                new = self._switch(name, route)
                if self._settle([new]) and board.done_at(new) < now:
                    trial.keep()
                    return route
        return None

    def _cheaper(
        self, name: str, chosen: TransportMode | None, *, is_fresh: bool
    ) -> list[TransportMode | None]:
        """From the cheapest. None stands for the trip as it is, which comes first if booked."""
        if chosen is None and not is_fresh:
            return []
        routes = sorted([None, *self._other_routes(name)], key=lambda x: self._price(name, x))
        cheaper = [x for x in routes if self._price(name, x) < self._price(name, chosen)]
        return cheaper if is_fresh else [None, *filter(None, cheaper)]

    def _other_routes(self, name: str) -> list[TransportMode]:
        trip, load = self._board.trips[name], load_of(self._goods(name))
        routes = Lane.of(trip).routes_for(self._market, load, self._planner.start)
        return [route for route in routes if route.carrier != trip.carrier]

    def _goods(self, name: str) -> list[HeldLot]:
        board = self._board
        if forwards := board.trips[name].forwards:
            return [board.lots[forwards]]
        return [lot for lot in board.cargo(name) if lot.order == self._order]

    def _price(self, name: str, route: TransportMode | None) -> Decimal:
        trip, goods = self._board.trips[name], self._goods(name)
        if route is not None:
            return route.tariff.cost(load_of(goods))
        return trip.cost if trip.forwards else sum((lot.freight for lot in goods), ZERO)

    def _arrivals(self, switches: Switches) -> Arrivals | None:
        """Of the orders that these switches would touch."""
        planner = self._planner
        with self._board.trial() as trial:
            if not (self._apply(switches) and planner.keeps_the_freeze(trial)):
                return None
            orders = (self._order, *planner.orders_in(trial.touched()))
            return {order: planner.arrival(order) for order in orders}

    def _is_sooner(self, one: Arrivals, two: Arrivals) -> bool:
        untouched = {order: self._planner.arrival(order) for order in {**one, **two}}
        return compared(self._market, untouched, untouched | one, untouched | two) < 0

    def _apply(self, switches: Switches) -> bool:
        return not switches or self._settle([self._switch(*pair) for pair in switches.items()])

    def _switch(self, name: str, route: TransportMode) -> str:
        """The order pays for the new trip, and no longer for its part of the old one."""
        board, start = self._board, self._planner.start
        return new_trips.resend(board, board.trips[name], self._goods(name), route, start)
