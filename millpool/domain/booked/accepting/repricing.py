"""A plan's new lots and trips against today's records: whether they hold, and at what price."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from millpool.domain.booked.accepting.planned_trips import PlannedTrip
from millpool.domain.booked.accepting.stale import Faults, changed
from millpool.domain.booked.facts.progress import has_its_time
from millpool.domain.booked.state.board import Board, booked_slot
from millpool.domain.booked.state.journeys import earliest_arrival
from millpool.domain.booked.state.records import amounts_of, billed_runs, mode_of, price_of
from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.orders import Order
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import ProcessingMode, booked_terms
from millpool.domain.rules.summaries import shares_by_step
from millpool.domain.units import ZERO, hours_to_ticks, to_ticks
from millpool.domain.wording import Message, Stale, Word


class Repricing:
    """Puts today's prices on `planned`, whose market is today's. `then` is the plan's own."""

    def __init__(self, then: Market, planned: Board, new: Collection[str], faults: Faults) -> None:
        self._then, self._board, self._today = then, planned, planned.market
        self._new, self._faults = new, faults
        self._dearer: Faults = defaultdict(list)

    def run(self) -> None:
        board, faults = self._board, self._faults
        lots = [lot for lot in board.lots.values() if lot.id in self._new]
        trips = [trip for trip in board.trips.values() if trip.id in self._new]
        served = (order for own in (lots, trips) for x in own for order in board.orders_of(x.id))
        prices = dict.fromkeys(served, ZERO)
        for order in prices:
            prices[order] = price_of(board.lots_of(order))
            if not faults[order]:
                faults[order] += self._order_faults(order)
        sound = {order for order in prices if not faults[order]}
        runs = billed_runs([lot for lot in lots if lot.order in sound])
        for run in runs:
            faults[run[0].order] += self._reprice_run(run)
        for trip in trips:
            if own := sound.intersection(board.orders_of(trip.id)):
                self._reprice_trip(PlannedTrip(self._then, board, trip), own)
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
        deliveries = [self._board.trips[lot.delivery] for lot in lots]
        arrivals = [to_ticks(trip.arrival) for trip in deliveries]
        is_booked = any(lot.id not in self._new for lot in lots) or any(x.replaces for x in lots)
        if _work_of(self._then, then) != _work_of(self._today, now):
            yield changed("order", name, Stale.WORK())
        elif is_booked:
            return
        elif now.ready and now.ready > min(lot.start for lot in lots):
            yield changed("order", name, Stale.MATERIAL_LATER())
        elif max(arrivals) > self._today.problem.latest_of(now):
            yield changed("order", name, Stale.DUE_SOONER())
        elif min(arrivals) < earliest_arrival(self._board, [name]):
            yield changed("order", name, Stale.NOT_SO_SOON())
        elif not _is_split_within_limits(self._today, now, lots):
            yield changed("order", name, Stale.SPLITTING())

    def _reprice_run(self, run: Sequence[HeldLot]) -> Iterator[Fault]:
        """The plan's own figures stand unless the same run comes out differently today."""
        first = run[0]
        if self._today.offers[first.offer].supplier != first.supplier:
            yield changed("offer", first.offer, Stale.ENDED(status=Word.REMOVED()), "removed")
            return
        then, now = self._then, mode_of(self._today, first)
        if now.offer.is_service != first.is_service:
            yield changed("offer", first.offer, Stale.TERMS())
            return
        if now.objections:
            how = Stale.UNSUITED(words=_objection_in_words(now))
            yield changed("offer", first.offer, how)
        quotes = then.quotes(now.operation), self._today.quotes(now.operation)
        is_requoted = quotes[0].get(first.offer) != quotes[1].get(first.offer)
        cause = Stale.QUOTE(step=first.step, order=first.order) if is_requoted else Stale.TERMS()
        records = then.offers[first.offer], then.orders[first.order]
        terms = [(lot.machine_hours, lot.production_cost) for lot in run]
        if is_requoted or records != (now.offer, now.operation.order):
            planned, today = (_hours_and_prices(mode, run) for mode in (mode_of(then, first), now))
            terms = terms if today == planned else today
        for lot, (hours, production) in zip(run, terms, strict=True):
            yield from self._reprice_lot(lot, now, hours, production, cause)

    def _reprice_lot(
        self, lot: HeldLot, mode: ProcessingMode, hours: Decimal, production: Decimal, cause: str
    ) -> Iterator[Fault]:
        board = self._board
        if hours > lot.machine_hours:
            yield changed("offer", lot.offer, Stale.SLOWER(words=cause))
        elif production > lot.production_cost:
            self._dearer[lot.order].append(changed("offer", lot.offer, Stale.DEARER(words=cause)))
        terms = booked_terms(self._today, mode.operation, mode.offer)
        sized = lot.model_copy(update=terms | {"machine_hours": min(hours, lot.machine_hours)})
        if not has_its_time(board.time, sized, booked_slot(lot)):
            yield changed("offer", lot.offer, self._why_no_time(lot, sized))
        terms |= {"production_cost": production, "holding_cost": self._holding_cost(lot)}
        terms |= {"machine_hours": hours}
        terms |= {"ready": mode.operation.order.ready if lot.step == 1 else None}
        board.put_lot(lot.id, board.lots[lot.id].model_copy(update=terms))

    def _why_no_time(self, planned: HeldLot, today: HeldLot) -> Message:
        if (today.turnaround_days or 0) > (planned.turnaround_days or 0):
            return Stale.SLOWER(words=Stale.TERMS())
        shops = (market.suppliers[planned.supplier] for market in (self._then, self._today))
        before, after = (shop.time_zone or "UTC" for shop in shops)
        if self._today.offers[planned.offer].shifts and before != after:
            return Stale.TIME_ZONE(before=before, after=after)
        return Stale.FREE_TIME()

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

    def _reprice_trip(self, trip: PlannedTrip, orders: Collection[str]) -> None:
        faults = list(trip.faults())
        dearer = None if faults else trip.reprice()
        for order in orders:
            self._faults[order] += faults
            self._dearer[order] += [dearer] if dearer else []


def _hours_and_prices(
    mode: ProcessingMode, run: Sequence[HeldLot]
) -> list[tuple[Decimal, Decimal]]:
    amounts = amounts_of(mode, run)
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
        case "no_time":
            return Stale.NO_TIME()
        case "no_quantity":
            return Stale.NO_QUANTITY()
        case "no_weight":
            return Stale.NO_WEIGHT()


def _work_of(market: Market, order: Order) -> tuple[object, ...]:
    steps = [(x.key, x.hours, x.is_timed, x.wait_ticks) for x in market.operations(order)]
    return order.customer, order.pieces, order.volume, order.weight_kg, steps


def _is_split_within_limits(market: Market, order: Order, lots: Sequence[HeldLot]) -> bool:
    least = market.problem.min_share_of(order) - Decimal("1e-9")
    most = market.problem.max_suppliers_of(order)
    return all(
        len(step) <= (most or len(step)) and min(step.values()) >= least
        for step in shares_by_step(lots)
    )
