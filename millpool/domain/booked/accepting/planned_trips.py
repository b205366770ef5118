"""A plan's new trip against today's trucks, carriers, roads and docks."""

from collections.abc import Iterable, Iterator

from millpool.domain.booked.accepting.stale import changed
from millpool.domain.booked.state import edits
from millpool.domain.booked.state.board import Board, booked_journey
from millpool.domain.booked.state.journeys import earliest_arrival
from millpool.domain.booked.state.new_trips import Lane
from millpool.domain.booked.state.records import with_leave_by
from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import HeldTrip
from millpool.domain.rules.market import Market
from millpool.domain.rules.transport import TransportMode
from millpool.domain.wording import Message, Stale, Word


class PlannedTrip:
    """One trip on a board whose market is today's. `then` is the plan's own."""

    def __init__(self, then: Market, board: Board, trip: HeldTrip) -> None:
        self._board, self._trip, self._load = board, trip, edits.load_on(trip)
        self._was = self._its_own(then.ways(trip.supplier, board.receiver(trip), trip.km))
        self._now = self._its_own(Lane.of(trip).routes(board.market))

    def _its_own(self, routes: Iterable[TransportMode]) -> TransportMode | None:
        return next((route for route in routes if route.carrier == self._trip.carrier), None)

    def faults(self) -> Iterator[Fault]:
        """A booked trip's twin outlasts its carrier's terms, so those count only if it met them."""
        trip, was, now = self._trip, self._was, self._now
        if trip.carrier and trip.carrier not in self._board.market.networks:
            yield changed("carrier", trip.carrier, Stale.ENDED(status=Word.REMOVED()), "removed")
        elif now is None:
            yield from [self._no_route()] if was else []
        else:
            had_to_fit = not trip.carrier or (was and was.tariff.takes(self._load))
            if had_to_fit and not now.tariff.takes(self._load):
                yield self._fault(Stale.SMALLER_TRUCKS(), Stale.NOT_THAT_LOAD())
            yield from self._of_its_pickup(now) if trip.carrier else self._of_its_drive(now)

    def _no_route(self) -> Fault:
        trip, board = self._trip, self._board
        as_planned = board.market.ways(trip.supplier, board.receiver(trip), trip.km)
        if trip.km is not None and self._its_own(as_planned):
            return self._other_distance()
        return self._fault(Stale.NO_TRUCK(), Stale.NOT_THAT_WAY())

    def _of_its_drive(self, now: TransportMode) -> Iterator[Fault]:
        trip, board = self._trip, self._board
        if now.drive_ticks > max(trip.drive_ticks, self._was.drive_ticks if self._was else 0):
            yield self._other_terms(now, Stale.TIMETABLE())
            return
        departure, arrival, *_ = booked_journey(trip)
        sender = board.market.suppliers[trip.supplier]
        for party, moment in ((sender, departure), (board.receiver(trip), arrival)):
            if board.time.next_open(party, moment) != moment:
                yield changed(type(party).__name__.lower(), party.id, Stale.DOCK())

    def _of_its_pickup(self, now: TransportMode) -> Iterator[Fault]:
        trip, board, planned = self._trip, self._board, booked_journey(self._trip)
        if self._was and not self._was.allows(planned):
            return
        orders = board.orders_of(trip.id) if trip.customer else []
        journey, earliest = now.unhindered(planned.start), earliest_arrival(board, orders)
        if not now.allows(planned) or (journey and journey.arrival < earliest <= planned.arrival):
            yield self._other_terms(now, Stale.TIMETABLE())

    def reprice(self) -> Fault | None:
        """Put today's terms on it. Return the cause, where that makes it dearer."""
        trip, board, was, now = self._trip, self._board, self._was, self._now
        if was is None or now is None:
            return None
        planned, cost = (route.tariff.cost(self._load) for route in (was, now))
        is_repriced = trip.cost == planned and (now.km, cost) != (trip.km, planned)
        terms = {"km": now.km, "cost": cost} if is_repriced else {}
        board.put_trip(trip.id, with_leave_by(board, trip.model_copy(update=terms)))
        if is_repriced and trip.forwards:
            edits.charge_forwarding(board, trip.forwards, cost - planned)
        elif is_repriced:
            cargo = board.cargo(trip.id)
            for lot, share in zip(cargo, now.tariff.shares(cost, cargo), strict=True):
                freight = {"transport_cost": share + lot.forwarding_cost}
                board.put_lot(lot.id, lot.model_copy(update=freight))
        return self._other_terms(now, Stale.TARIFF()) if is_repriced and cost > planned else None

    def _other_terms(self, now: TransportMode, of_a_carrier: Message) -> Fault:
        counts_km = now.network is None or now.network.needs_road
        if counts_km and self._trip.km not in (None, now.km):
            return self._other_distance()
        return self._fault(Stale.FREIGHT(), of_a_carrier)

    def _other_distance(self) -> Fault:
        supplier, receiver, is_transfer = Lane.of(self._trip)
        path = f"{'supplier_' * is_transfer}distances/{supplier}/{receiver}"
        return Fault(
            path, "changed", Stale.DISTANCE(supplier=supplier, to=receiver, km=self._trip.km)
        )

    def _fault(self, of_a_truck: Message, of_a_carrier: Message) -> Fault:
        if self._trip.carrier:
            return changed("carrier", self._trip.carrier, of_a_carrier)
        return changed("supplier", self._trip.supplier, of_a_truck)
