"""New trips for booked goods, by truck or by carrier, at today's prices."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from millpool.domain.booked.state import edits
from millpool.domain.booked.state.board import Board
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.rules.market import Market
from millpool.domain.rules.schedules import journey_fields, load_fields
from millpool.domain.rules.transport import Loaded, TransportMode
from millpool.domain.units import END_OF_TIME, ZERO, to_ticks


class Lane(NamedTuple):
    """From a shop to a customer, or to another shop."""

    supplier: str
    receiver: str
    is_transfer: bool

    @classmethod
    def of(cls, trip: HeldTrip) -> Self:
        return cls(trip.supplier, str(trip.to or trip.customer), trip.to is not None)

    def routes(self, market: Market) -> tuple[TransportMode, ...]:
        routes = market.transfer_routes if self.is_transfer else market.routes
        return routes(self.supplier, self.receiver)

    def routes_for(self, market: Market, load: Loaded, since: int) -> list[TransportMode]:
        """Those that take this load. A carrier must also have a pickup left."""
        taking = (route for route in self.routes(market) if route.tariff.takes(load))
        return [route for route in taking if not route.network or route.unhindered(since)]

    def best_route(
        self, market: Market, load: Loaded, since: int, due: int
    ) -> TransportMode | None:
        """The cheapest that is there by `due`, or else the soonest."""

        def rank(route: TransportMode) -> tuple[object, ...]:
            journey = route.unhindered(since)
            return max(due, journey.arrival if journey else END_OF_TIME), route.tariff.cost(load)

        return min(self.routes_for(market, load, since), key=rank, default=None)


def send(
    board: Board, lots: Sequence[HeldLot], lane: Lane, route: TransportMode, since: int
) -> str:
    """Give lots that ride nothing a trip of their own, which has no journey yet."""
    board.put_trip((trip := _empty_trip(board, lane, route, since)).id, trip)
    for lot, freight in zip(lots, route.tariff.freights(lots), strict=True):
        edits.load(board, lot.id, trip.id, freight)
    return trip.id


def forward(board: Board, lot: HeldLot, lane: Lane, route: TransportMode, since: int) -> str:
    """The same for a lot's material, which lies at another shop from `since` on."""
    trip, cost = _empty_trip(board, lane, route, since), route.tariff.cost(lot)
    terms = {"forwards": lot.id, "cost": cost} | load_fields([lot])
    board.put_trip(trip.id, trip.model_copy(update=terms))
    edits.charge_forwarding(board, lot.id, cost)
    return trip.id


def resend(
    board: Board, trip: HeldTrip, lots: Sequence[HeldLot], route: TransportMode, since: int
) -> str:
    """Send these lots of a trip another way, or else the material that it forwards."""
    if trip.forwards:
        lot = board.lots[trip.forwards]
        edits.charge_forwarding(board, lot.id, -trip.cost)
        edits.drop_trip(board, trip.id)
        return forward(board, lot, Lane.of(trip), route, to_ticks(trip.departure))
    for lot in lots:
        edits.unload(board, lot.id)
    return send(board, lots, Lane.of(trip), route, since)


def _empty_trip(board: Board, lane: Lane, route: TransportMode, since: int) -> HeldTrip:
    return HeldTrip(
        id=board.new_name("T" if lane.is_transfer else "D"),
        supplier=lane.supplier,
        to=lane.receiver if lane.is_transfer else None,
        customer=None if lane.is_transfer else lane.receiver,
        **journey_fields(route, route.arriving(since, since, 1)),
        **load_fields([]),
        km=route.km,
        cost=ZERO,
    )
