"""A plan's new lots and trips against today's records: whether they hold, and at what price."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from millpool.domain.booked.facts.progress import running_periods
from millpool.domain.booked.state.board import Board, booked_journey, booked_slot
from millpool.domain.booked.state.records import price_of
from millpool.domain.booked.takers import objection
from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules import costing
from millpool.domain.rules.market import Market
from millpool.domain.rules.shares import exact_share
from millpool.domain.rules.summaries import shares_by_step
from millpool.domain.units import ZERO, hours_to_ticks, show_number, to_ticks

Faults = dict[str, list[Fault]]  # By order.


def changed(kind: str, name: str, how: str, code: str = "changed") -> Fault:
    return Fault(f"{kind}s/{name}", code, f"the {kind} {name!r} {how}")


class Repricing:
    """Puts today's prices on `planned`, whose market is today's. `then` is the plan's own."""

    def __init__(self, then: Market, planned: Board, new: Collection[str], faults: Faults) -> None:
        self._then, self._board, self._today = then, planned, planned.market
        self._new, self._faults = new, faults
        self._dearer: Faults = defaultdict(list)

    def run(self) -> None:
        board, faults = self._board, self._faults
        lots = [lot for lot in board.lots.values() if lot.id in self._new]
        prices = {lot.order: ZERO for lot in lots}
        for order in prices:
            prices[order] = price_of(board.lots_of(order))
            if not faults[order]:
                faults[order] += self._order_faults(order)
        sound = {order for order in prices if not faults[order]}
        for lot in (lot for lot in lots if lot.order in sound):
            faults[lot.order] += self._reprice_lot(lot)
        for trip in [trip for trip in board.trips.values() if trip.id in self._new]:
            if own := sound.intersection(board.orders_of(trip.id)):
                found = list(self._reprice_trip(trip))
                for order in own:
                    faults[order] += found
        for order in sound:
            faults[order] += self._short_runs(board.lots_of(order))
            if price_of(board.lots_of(order)) > prices[order]:
                faults[order] += self._dearer[order]

    def _order_faults(self, name: str) -> Iterator[Fault]:
        then, now, lots = (
            self._then.orders[name],
            self._today.orders[name],
            self._board.lots_of(name),
        )
        if then == now:
            return
        arrival = max(to_ticks(self._board.trips[lot.delivery].arrival) for lot in lots)
        is_booked = any(lot.id not in self._new for lot in lots) or any(x.replaces for x in lots)
        if _work_of(self._then, then) != _work_of(self._today, now):
            yield changed("order", name, "has changed its work")
        elif is_booked:
            return
        elif now.ready and now.ready > min(lot.start for lot in lots):
            yield changed("order", name, "has changed: its material comes later")
        elif arrival > self._today.problem.latest_of(now):
            yield changed("order", name, "has changed: it is due sooner")
        elif not _is_split_within_limits(self._today, now, lots):
            yield changed("order", name, "has changed its limits on splitting")

    def _operations(self, lot: HeldLot) -> tuple[Operation, ...]:
        markets = self._then, self._today
        return tuple(own.operations(own.orders[lot.order])[lot.step - 1] for own in markets)

    def _reprice_lot(self, lot: HeldLot) -> Iterator[Fault]:
        then, today, board = self._then, self._today, self._board
        was, now = self._operations(lot)
        offer = today.offers[lot.offer]
        if offer.supplier != lot.supplier:
            yield changed("offer", lot.offer, "has been removed", "removed")
            return
        if cause := objection(today, now, offer):
            yield changed("offer", lot.offer, f"{cause}, since it or the order has changed")
        terms, hours, production = today.terms(now, offer), lot.machine_hours, lot.production_cost
        cause = f"has changed its quote for step {lot.step} of {lot.order!r}"
        if then.quotes(was).get(offer.id) == today.quotes(now).get(offer.id):
            cause = "has changed its terms"
        if terms != then.terms(was, then.offers[lot.offer]):
            share = exact_share(lot, was)
            hours = terms.machine_hours(share, lot.continues, today.rules.billing_step_hours)
            production = terms.production_cost(share, lot.continues, hours)
        if hours > lot.machine_hours:
            yield changed("offer", lot.offer, f"{cause}, and needs more time")
        elif production > lot.production_cost:
            self._dearer[lot.order].append(changed("offer", lot.offer, f"{cause}, and is dearer"))
        needed = hours_to_ticks(min(hours, lot.machine_hours))
        if board.time.running(lot.offer, running_periods(lot, booked_slot(lot))) < needed:
            zones = [own.suppliers[lot.supplier].time_zone or "UTC" for own in (then, today)]
            how = "has changed its free time, or is down"
            if offer.shifts and zones[0] != zones[1]:
                how = f"has shifts that have moved from {zones[0]} to {zones[1]}"
            yield changed("offer", lot.offer, how)
        prices = {"production_cost": production, "holding_cost": self._holding_cost(lot)}
        own = {"machine_hours": hours, "setup_hours": terms.setup_hours}
        ready = {"ready": now.order.ready if lot.step == 1 else None}
        board.put_lot(lot.id, board.lots[lot.id].model_copy(update=prices | own | ready))

    def _holding_cost(self, lot: HeldLot) -> Decimal:
        rate, ride = self._today.suppliers[lot.supplier].holding_per_hour, self._board.ride(lot)
        if ride is None or rate == self._then.suppliers[lot.supplier].holding_per_hour:
            return lot.holding_cost
        released = to_ticks(lot.finish) + hours_to_ticks(lot.wait_hours)
        cost = costing.holding_cost(to_ticks(self._board.trips[ride].departure) - released, rate)
        if cost > lot.holding_cost:
            fault = changed("supplier", lot.supplier, "has changed its holding, and is dearer")
            self._dearer[lot.order].append(fault)
        return cost

    def _short_runs(self, lots: Sequence[HeldLot]) -> Iterator[Fault]:
        runs: list[tuple[str, Decimal]] = []
        for lot in sorted((x for x in lots if x.id in self._new), key=lambda x: (x.offer, x.start)):
            so_far = runs.pop()[1] if lot.continues and runs else ZERO
            runs.append((lot.offer, so_far + lot.machine_hours))
        for offer in {o for o, hours in runs if hours < self._today.offers[o].min_lot_hours}:
            yield changed("offer", offer, "has changed, and takes no lot so small")

    def _reprice_trip(self, trip: HeldTrip) -> Iterator[Fault]:
        board, today = self._board, self._today
        sender, receiver = today.suppliers[trip.supplier], board.receiver(trip)
        route = (today.transfer_route if trip.to else today.route)(sender.id, receiver.id)
        fault = changed("supplier", sender.id, "has changed its speed or its freight")
        if route is None or route.km != trip.km:
            path = f"{'supplier_' * bool(trip.to)}distances/{sender.id}/{receiver.id}"
            way = f"the distance from {sender.id!r} to {receiver.id!r}"
            fault = Fault(path, "changed", f"{way} is no longer {show_number(trip.km)} km")
        if route is None or route.drive_ticks > trip.drive_ticks:
            yield fault
            return
        if trip.load > sender.truck_capacity:
            yield changed("supplier", sender.id, "has changed to smaller trucks")
        departure, arrival, *_ = booked_journey(trip)
        for party, moment in ((sender, departure), (receiver, arrival)):
            if board.time.next_open(party, moment) != moment:
                yield changed(type(party).__name__.lower(), party.id, "has changed its dock hours")
        planned = costing.transport_cost(trip.km, self._then.suppliers[sender.id])
        if trip.cost == planned and (route.km, route.cost) != (trip.km, planned):
            board.put_trip(trip.id, trip.model_copy(update={"km": route.km, "cost": route.cost}))
            self._share_out(trip, route.cost)
            for order in board.orders_of(trip.id) if route.cost > planned else ():
                self._dearer[order].append(fault)

    def _share_out(self, trip: HeldTrip, cost: Decimal) -> None:
        board = self._board
        if trip.forwards:
            lot, more = board.lots[trip.forwards], cost - trip.cost
            costs = {n: getattr(lot, n) + more for n in ("transport_cost", "forwarding_cost")}
            board.put_lot(lot.id, lot.model_copy(update=costs))
            return
        cargo = board.cargo(trip.id)
        shares = costing.shared_by_volume(cost, [lot.volume for lot in cargo])
        for lot, share in zip(cargo, shares, strict=True):
            terms = {"transport_cost": share + lot.forwarding_cost}
            board.put_lot(lot.id, lot.model_copy(update=terms))


def _work_of(market: Market, order: Order) -> tuple[object, ...]:
    steps = [(step.key, step.hours, step.wait_ticks) for step in market.operations(order)]
    return order.customer, order.quantity, order.volume, steps


def _is_split_within_limits(market: Market, order: Order, lots: Sequence[HeldLot]) -> bool:
    least = market.problem.min_share_of(order) - Decimal("1e-9")
    most = market.problem.max_suppliers_of(order)
    return all(
        len(step) <= (most or len(step)) and min(step.values()) >= least
        for step in shares_by_step(lots)
    )
