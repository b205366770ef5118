"""A plan beside the booked work that it started from, and the work that is booked today."""

from collections.abc import Collection

from millpool.domain.booked.accepting.planned_work import planned_work
from millpool.domain.booked.changing.differences import booking_of, differing
from millpool.domain.booked.state.board import Board
from millpool.domain.booked.state.edits import reloaded
from millpool.domain.booked.state.records import renamed
from millpool.domain.model.booked_work import BookedWork, HeldTrip
from millpool.domain.model.plan import Plan
from millpool.domain.model.schedule import Delivery, Transfer
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import load_fields
from millpool.domain.units import ZERO


class Proposal:
    """A plan's work, set against the market in which it was made and against today's.

    `today` carries the work that is booked now, and its offers' `hours` are those that are free.
    A plan's own ids get `prefix` in front.
    """

    def __init__(self, then: Market, today: Market, plan: Plan, prefix: str) -> None:
        self.then, self.today = then, today
        self.frozen, self.current = (
            Board(m, m.problem.booked or BookedWork()) for m in (then, today)
        )
        trips: list[Delivery | Transfer] = [*plan.deliveries, *plan.transfers]
        ids = (work.id for own in (plan.lots, trips) for work in own)
        known = self.frozen.lots.keys() | self.frozen.trips.keys()
        names = {name: prefix + name for name in ids if name not in known}
        work = renamed(planned_work(then, plan.lots, trips, self.current.booked), names)
        self.planned, self.new = Board(today, work), set(names.values())
        self.changes = dict(differing(self.frozen, self.planned))  # With the orders of each.
        touched = dict.fromkeys(order for orders in self.changes.values() for order in orders)
        # An order that has since been delivered or freed needs no change.
        self.changed = [order for order in touched if self.current.lots_of(order)]
        orders = dict.fromkeys(lot.order for lot in work.lots)
        self.admitted = [order for order in orders if not self.frozen.lots_of(order)]

    def is_as_planned(self, board: Board, name: str) -> bool:
        return name in self.new or booking_of(board, name) == booking_of(self.planned, name)

    def applied(self, orders: Collection[str]) -> Board:
        """Today's work, with these orders as the plan has them."""
        current, planned = self.current, self.planned
        lots = [lot for lot in current.lots.values() if lot.order not in orders]
        lots += [lot for order in orders for lot in planned.lots_of(order)]
        board = Board(self.today, current.booked.model_copy(update={"lots": lots, "trips": ()}))
        own, were = ({n for o in orders for n in names_in(b, o)} for b in (planned, current))
        for name in {**current.trips, **planned.trips}:
            trip, is_own = current.trips.get(name), name in own
            if is_own and (name in self.changes or trip is None or trip.forwards):
                trip = planned.trips[name]
            if trip is not None and (is_own or name in were):
                trip = (trip if is_own else None) if trip.forwards else self._loaded(board, trip)
            if trip is not None:
                board.put_trip(name, trip)
        return board

    def _loaded(self, board: Board, trip: HeldTrip) -> HeldTrip | None:
        """A trip's price is that of the lots that it still carries: no other order pays more."""
        if not (cargo := board.cargo(trip.id)):
            return None
        if (booked := self.current.trips.get(trip.id)) is not None:
            totals = reloaded(booked, self.current.cargo(trip.id), cargo)
        else:
            totals = load_fields(cargo) | {"cost": sum((lot.freight for lot in cargo), ZERO)}
        is_same = totals.items() <= vars(trip).items()
        return trip if is_same else trip.model_copy(update=totals)


def names_in(board: Board, order: str) -> list[str]:
    """An order's lots and trips."""
    lots = board.lots_of(order)
    forwardings = (trip.id for lot in lots for trip in board.forwardings(lot.id))
    return [*(lot.id for lot in lots), *filter(None, map(board.ride, lots)), *forwardings]
