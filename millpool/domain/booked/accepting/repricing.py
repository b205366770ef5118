"""A plan's new lots and trips against today's records: whether they hold, and at what price."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from millpool.domain.booked.facts.progress import running_periods
from millpool.domain.booked.state.board import Board, booked_journey, booked_slot
from millpool.domain.booked.state.records import billed_runs, mode_of, price_of
from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.model.orders import Order
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode, booked_terms
from millpool.domain.rules.shares import exact_share
from millpool.domain.rules.summaries import shares_by_step
from millpool.domain.rules.transport import Load, TransportMode
from millpool.domain.units import ZERO, hours_to_ticks, to_ticks
from millpool.domain.wording import Message, Stale, Word

Faults = dict[str, list[Fault]]  # By order.


def changed(kind: str, name: str, how: Message, code: str = "changed") -> Fault:
    return Fault(f"{kind}s/{name}", code, Stale[kind.upper()](id=name, how=how))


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
        runs = billed_runs([lot for lot in lots if lot.order in sound])
        for run in runs:
            faults[run[0].order] += self._reprice_run(run)
        for trip in [trip for trip in board.trips.values() if trip.id in self._new]:
            if own := sound.intersection(board.orders_of(trip.id)):
                found = list(self._reprice_trip(trip))
                for order in own:
                    faults[order] += found
        for run in runs:
            faults[run[0].order] += self._too_short(run)
        for order in sound:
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
            yield changed("order", name, Stale.WORK())
        elif is_booked:
            return
        elif now.ready and now.ready > min(lot.start for lot in lots):
            yield changed("order", name, Stale.MATERIAL_LATER())
        elif arrival > self._today.problem.latest_of(now):
            yield changed("order", name, Stale.DUE_SOONER())
        elif not _is_split_within_limits(self._today, now, lots):
            yield changed("order", name, Stale.SPLITTING())

    def _reprice_run(self, run: Sequence[HeldLot]) -> Iterator[Fault]:
        """The plan's own figures stand unless the same run comes out differently today."""
        first = run[0]
        if self._today.offers[first.offer].supplier != first.supplier:
            yield changed("offer", first.offer, Stale.ENDED(status=Word.REMOVED()), "removed")
            return
        then, now = self._then, mode_of(self._today, first)
        if now.objections:
            how = Stale.UNSUITED(words=_objection_in_words(now))
            yield changed("offer", first.offer, how)
        quotes = then.quotes(now.operation), self._today.quotes(now.operation)
        is_requoted = quotes[0].get(first.offer) != quotes[1].get(first.offer)
        cause = Stale.QUOTE(step=first.step, order=first.order) if is_requoted else Stale.TERMS()
        records = then.offers[first.offer], then.orders[first.order]
        terms = [(lot.machine_hours, lot.production_cost) for lot in run]
        if is_requoted or records != (now.offer, now.operation.order):
            was = mode_of(then, first)
            shares = [exact_share(lot, was.operation) for lot in run]
            planned, today = (_hours_and_prices(mode, shares) for mode in (was, now))
            terms = terms if today == planned else today
        for lot, (hours, production) in zip(run, terms, strict=True):
            yield from self._reprice_lot(lot, now, hours, production, cause)

    def _reprice_lot(
        self, lot: HeldLot, mode: ProcessingMode, hours: Decimal, production: Decimal, cause: str
    ) -> Iterator[Fault]:
        then, today, board = self._then, self._today, self._board
        if hours > lot.machine_hours:
            yield changed("offer", lot.offer, Stale.SLOWER(words=cause))
        elif production > lot.production_cost:
            self._dearer[lot.order].append(changed("offer", lot.offer, Stale.DEARER(words=cause)))
        needed = hours_to_ticks(min(hours, lot.machine_hours))
        if board.time.running(lot.offer, running_periods(lot, booked_slot(lot))) < needed:
            zones = [own.suppliers[lot.supplier].time_zone or "UTC" for own in (then, today)]
            how = Stale.FREE_TIME()
            if mode.offer.shifts and zones[0] != zones[1]:
                how = Stale.TIME_ZONE(before=zones[0], after=zones[1])
            yield changed("offer", lot.offer, how)
        prices = {"production_cost": production, "holding_cost": self._holding_cost(lot)}
        own = {"machine_hours": hours} | booked_terms(mode.operation, mode.offer)
        ready = {"ready": mode.operation.order.ready if lot.step == 1 else None}
        board.put_lot(lot.id, board.lots[lot.id].model_copy(update=prices | own | ready))

    def _holding_cost(self, lot: HeldLot) -> Decimal:
        if (ride := self._board.ride(lot)) is None:
            return lot.holding_cost
        released = to_ticks(lot.finish) + hours_to_ticks(lot.wait_hours)
        waited = to_ticks(self._board.trips[ride].departure) - released
        was, cost = (m.fleet(lot.supplier).holding_cost(waited) for m in (self._then, self._today))
        if cost == was:
            return lot.holding_cost
        if cost > lot.holding_cost:
            fault = changed("supplier", lot.supplier, Stale.DEARER(words=Stale.HOLDING()))
            self._dearer[lot.order].append(fault)
        return cost

    def _too_short(self, run: Sequence[HeldLot]) -> Iterator[Fault]:
        hours = sum((self._board.lots[lot.id].machine_hours for lot in run), ZERO)
        machine = self._board.time.machine(run[0].offer, to_ticks(run[0].start))
        if not machine.takes_run_of(hours):
            yield changed("offer", run[0].offer, Stale.LEAST_LOT())

    def _reprice_trip(self, trip: HeldTrip) -> Iterator[Fault]:
        board, today = self._board, self._today
        sender, receiver = today.suppliers[trip.supplier], board.receiver(trip)
        route = (today.transfer_route if trip.to else today.route)(sender.id, receiver.id)
        fault = changed("supplier", sender.id, Stale.FREIGHT())
        if route is None or route.km != trip.km:
            path = f"{'supplier_' * bool(trip.to)}distances/{sender.id}/{receiver.id}"
            way = Stale.DISTANCE(supplier=sender.id, to=receiver.id, km=trip.km)
            fault = Fault(path, "changed", way)
        if route is None or route.drive_ticks > trip.drive_ticks:
            yield fault
            return
        if not route.tariff.takes(Load(trip.load, trip.weight_kg)):
            yield changed("supplier", sender.id, Stale.SMALLER_TRUCKS())
        departure, arrival, *_ = booked_journey(trip)
        for party, moment in ((sender, departure), (receiver, arrival)):
            if board.time.next_open(party, moment) != moment:
                yield changed(type(party).__name__.lower(), party.id, Stale.DOCK())
        planned = self._then.fleet(sender.id).tariff(trip.km).fixed
        if trip.cost == planned and (route.km, route.tariff.fixed) != (trip.km, planned):
            board.put_trip(
                trip.id, trip.model_copy(update={"km": route.km, "cost": route.tariff.fixed})
            )
            self._share_out(trip, route)
            for order in board.orders_of(trip.id) if route.tariff.fixed > planned else ():
                self._dearer[order].append(fault)

    def _share_out(self, trip: HeldTrip, route: TransportMode) -> None:
        board = self._board
        if trip.forwards:
            lot, more = board.lots[trip.forwards], route.tariff.fixed - trip.cost
            costs = {n: getattr(lot, n) + more for n in ("transport_cost", "forwarding_cost")}
            board.put_lot(lot.id, lot.model_copy(update=costs))
            return
        cargo = board.cargo(trip.id)
        shares = route.tariff.freights(cargo)
        for lot, share in zip(cargo, shares, strict=True):
            terms = {"transport_cost": share + lot.forwarding_cost}
            board.put_lot(lot.id, lot.model_copy(update=terms))


def _hours_and_prices(
    mode: ProcessingMode, shares: Sequence[Fraction]
) -> list[tuple[Decimal, Decimal]]:
    amounts = [share * mode.whole_amount for share in shares]
    hours = (mode.machine_hours(amount, turn > 0) for turn, amount in enumerate(amounts))
    return list(zip(hours, mode.run_prices(amounts), strict=True))


def _objection_in_words(mode: ProcessingMode) -> Message:
    operation = mode.operation
    match mode.objections[0]:
        case "expired":
            return Stale.EXPIRED()
        case "other_type":
            return Stale.OTHER_TYPE(type=operation.resource_type)
        case "lacks_capability":
            return Stale.LACKS(capability=operation.requires[min(mode.machine.lacking(operation))])
        case "excluded":
            return Stale.EXCLUDED()
        case "not_quoted":
            return Stale.NO_QUOTE()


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
