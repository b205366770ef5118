"""Makes the trips that a repair has added cheaper and fewer, where that loses no order a day.

The repair mends one order at a time, so it sees neither the van that two orders could share, nor
the parcel that a later move has made soon enough.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial

from millpool.domain.booked.changing.standing import lateness
from millpool.domain.booked.state import edits, new_trips
from millpool.domain.booked.state.board import Trial
from millpool.domain.booked.state.new_trips import Lane
from millpool.domain.booked.state.records import price_of
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.rules.transport import TransportMode
from millpool.domain.units import ZERO
from millpool.engine.replanning.lot_moves import holding_cost
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.propagation import Ripple

_MOST_PARTNERS = 5

# Puts a trip's goods on another, and names that one. None where they cannot go on it.
Reloading = Callable[[], str | None]


class FreightSaving:
    """For a repaired board. Every change that it keeps is whole, so a deadline may end it."""

    def __init__(self, planner: Planner) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market
        self._booked_trips = {trip.id: trip for trip in self._board.booked.trips}
        self._prices = {order: self._price(order) for order in planner.arrivals}
        # Work that the repair has brought forward must not fall back to its booked time.
        places = self._board.slots | self._board.journeys
        self._starts = {name: place.start for name, place in places.items()}

    def run(self) -> None:
        """Cheaper ways come first, so that no order shares a van that it does not need."""
        for options in (self._cheaper_ways, self._shared_trips, self._cheaper_ways):
            added = [x for x in self._board.trips.values() if x.id not in self._booked_trips]
            for name in (trip.id for trip in sorted(added, key=lambda trip: -trip.cost)):
                self._market.deadline.check()
                for option in options(self._board.trips[name]) if self._may_change(name) else ():
                    if self._keeps(name, option):
                        break

    def _may_change(self, name: str) -> bool:
        planner, board = self._planner, self._board
        is_fixed = name in planner.begun or board.trips[name].delayed_to
        return not is_fixed and all(planner.arrivals[order] for order in board.orders_of(name))

    def _cheaper_ways(self, trip: HeldTrip) -> Iterator[Reloading]:
        """Goods that go the way that they were booked to keep it, and their price."""
        cargo, load = self._board.cargo(trip.id), edits.load_on(trip)
        if trip.forwards or not all(self._is_booked_so(lot, trip) for lot in cargo):
            routes = Lane.of(trip).routes_for(self._market, load, self._planner.start)
            for route in sorted(routes, key=lambda route: route.tariff.cost(load)):
                if route.carrier != trip.carrier:
                    yield partial(self._switch, trip, route)

    def _shared_trips(self, trip: HeldTrip) -> Iterator[Reloading]:
        """Those that go the same way and that the repair has touched, from the nearest in time."""
        board, leaves = self._board, self._board.journeys[trip.id].start
        partners = [
            other.id
            for other in board.trips.values()
            if other.id in self._planner.why and other.id != trip.id and _is_one_way(trip, other)
            if not (trip.forwards or other.forwards) and self._may_change(other.id)
        ]
        partners.sort(key=lambda name: abs(board.journeys[name].start - leaves))
        return (partial(self._join, trip, name) for name in partners[:_MOST_PARTNERS])

    def _switch(self, trip: HeldTrip, route: TransportMode) -> str | None:
        board = self._board
        name = new_trips.resend(board, trip, board.cargo(trip.id), route, self._planner.start)
        return name if trip.forwards or self._share_out(name, route) else None

    def _join(self, trip: HeldTrip, name: str) -> str | None:
        """A booked trip takes only goods that were booked to go its way."""
        board, cargo = self._board, self._board.cargo(trip.id)
        for lot in cargo:
            edits.unload(board, lot.id)
            edits.load(board, lot.id, name, lot.freight)
        load = edits.load_on(board.trips[name])
        routes = Lane.of(trip).routes_for(self._market, load, self._planner.start)
        if (route := next((x for x in routes if x.carrier == trip.carrier), None)) is None:
            return None
        if name in self._booked_trips:
            return name if all(self._is_booked_so(lot, trip) for lot in cargo) else None
        return name if self._share_out(name, route) else None

    def _share_out(self, name: str, route: TransportMode) -> bool:
        """Goods that were booked this way pay as booked, and the others the rest of the price."""
        board, trip, cargo = self._board, self._board.trips[name], self._board.cargo(name)
        booked = self._planner.booked
        freights = {x.id: booked[x.id].freight for x in cargo if self._is_booked_so(x, trip)}
        if others := [lot for lot in cargo if lot.id not in freights]:
            if (rest := route.tariff.cost(edits.load_on(trip)) - sum(freights.values())) < 0:
                return False
            freights |= zip((x.id for x in others), route.tariff.shares(rest, others), strict=True)
        for lot in cargo:
            edits.charge_freight(board, lot.id, freights[lot.id] - lot.freight)
        return True

    def _is_booked_so(self, lot: HeldLot, trip: HeldTrip) -> bool:
        was = self._planner.booked.get(lot.id)
        return was is not None and _is_one_way(
            self._booked_trips[was.transfer or was.delivery], trip
        )

    def _keeps(self, name: str, reloading: Reloading) -> bool:
        """Keep it if it saves money or a trip, and no order is a day later or pays more."""
        planner, board, market = self._planner, self._board, self._market
        own, trips = board.orders_of(name), len(board.trips)
        with board.trial() as trial:
            if (new := reloading()) is None or not self._settle(new, trial):
                return False
            arrivals = {o: planner.arrival(o) for o in planner.orders_in(trial.touched())}
            prices = {order: self._price(order) for order in arrivals}
            is_harmless = all(
                lateness(market, order, arrival) <= lateness(market, order, planner.arrivals[order])
                and prices[order] <= self._prices[order]
                for order, arrival in arrivals.items()
            )
            is_cheaper = any(price < self._prices[order] for order, price in prices.items())
            if is_harmless and (is_cheaper or len(board.trips) < trips):
                trial.keep()
                planner.arrivals, self._prices = planner.arrivals | arrivals, self._prices | prices
                why = planner.why.get(name, "less_late")
                for other in trial.touched():
                    is_own = not set(own).isdisjoint(planner.orders_in([other]) or own)
                    planner.why.setdefault(other, why if is_own else "gave_way")
            return trial.is_kept

    def _settle(self, name: str, trial: Trial) -> bool:
        planner, board = self._planner, self._board
        if not Ripple(planner, not_before=self._starts).settle([name]):
            return False
        # Two trips of which one waits for the other can leave work with no place once joined.
        is_placed = all(board.place_of(x) for x in trial.touched() if board.record(x))
        return is_placed and planner.keeps_the_freeze(trial)

    def _price(self, order: str) -> Decimal:
        """Moved work also pays for its wait."""
        planner, lots = self._planner, self._board.lots_of(order)
        moved = (lot for lot in lots if lot.id not in planner.booked)
        return price_of(lots) + sum((holding_cost(planner, lot) for lot in moved), ZERO)


def _is_one_way(trip: HeldTrip, other: HeldTrip) -> bool:
    return trip.carrier == other.carrier and Lane.of(trip) == Lane.of(other)
