"""Puts a step's lack into words, with what would help."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from millpool.domain.model.orders import stated_hours
from millpool.domain.model.plan import Reason
from millpool.domain.units import ZERO, from_ticks, local_time, to_ticks
from millpool.domain.wording import Joint, Message, Unplaced, clauses
from millpool.estimating.explaining.hold_ups import hold_ups
from millpool.estimating.explaining.no_offer import missing_fields
from millpool.estimating.explaining.oversize import too_large
from millpool.estimating.explaining.upper_bounds import Lack, Limits, UpperBounds

_MOST_HOLD_UPS_NAMED = 2


def shown_hours(hours: Fraction) -> Decimal:
    return stated_hours(hours) if hours else ZERO


def described(bounds: UpperBounds, limits: Limits, lack: Lack, reason: Reason) -> Message:
    words = _Description(bounds, limits, lack)
    of_reason = {
        "not_enough_capacity": words.capacity,
        "does_not_fit_truck": words.loads,
        "cannot_meet_due_date": words.dates,
        "split_limits": words.splitting,
    }
    return clauses(*of_reason[reason](), *words.missing_fields())


class _Description:
    def __init__(self, bounds: UpperBounds, limits: Limits, lack: Lack) -> None:
        self._bounds, self._limits, self._operation = bounds, limits, lack.operation
        self._supply, self._market, self._order = bounds.supply, bounds.market, bounds.order
        self._stages = self._supply.stages(self._order)
        sources = self._stages[lack.operation.number - 1]
        self._tariffs = [own for s in sources for own in self._market.tariffs(s.supplier.id)]
        self._hours = shown_hours(lack.operation.hours * lack.amount / bounds.whole_amount)
        self._offers = [mode.offer for source in sources for mode in source.modes]
        has_machines = not all(offer.is_service for offer in self._offers)
        self._counts_hours = lack.operation.is_timed and has_machines
        is_due = self._market.problem.latest_of(self._order) == to_ticks(self._order.due)
        self._by = Unplaced.BY_DUE() if is_due else Unplaced.BY_LATEST()

    def capacity(self) -> Iterator[Message]:
        if not self._counts_hours:
            yield Unplaced.FEW_DAYS_IN_TURN() if self._limits.in_turn else Unplaced.FEW_DAYS()
        elif self._limits.in_turn:
            yield Unplaced.OUT_OF_TURN(hours=self._hours)
        else:
            few = Unplaced.FEW_HOURS_IN_PIECES if self._order.quantity else Unplaced.FEW_HOURS
            yield few(hours=self._hours)

    def loads(self) -> Iterator[Message]:
        if self._counts_hours and all(tariff.most_volume for tariff in self._tariffs):
            yield Unplaced.BULKY(volume=self._order.volume, hours=self._hours)
        else:
            yield Unplaced.NOT_CARRIED()
        yield from too_large(self._market, self._order, self._tariffs)

    def dates(self) -> Iterator[Message]:
        market, order, bounds = self._market, self._order, self._bounds
        late = Unplaced.NOT_IN_TIME(by=self._by)
        if self._counts_hours:
            late = Unplaced.LATE(hours=self._hours, by=self._by)
        if self._limits.due <= market.start:
            yield from (Unplaced.DATE_PASSED(words=late), Unplaced.LATENESS_HELPS())
            return
        zone = market.customers[order.customer].time_zone
        if (ready := market.ready(order)) > market.start:
            late = Unplaced.MATERIAL_READY(words=late, time=local_time(from_ticks(ready), zone))
        yield late
        if self._has_no_arrival():
            yield Unplaced.NO_ARRIVAL()
            return
        if order.earliest and to_ticks(order.earliest) > market.start:
            yield Unplaced.NOT_BEFORE(time=local_time(order.earliest, zone))
        if days := min(offer.turnaround_days or 0 for offer in self._offers):
            yield Unplaced.TURNAROUND(days=days)
        found = hold_ups(market, bounds.operations, bounds.windows_for(self._limits))
        if waits := [own.message for own in found[:_MOST_HOLD_UPS_NAMED]]:
            yield Unplaced.WAITS(words=Joint.COMMA_AND.joining(waits))

    def _has_no_arrival(self) -> bool:
        """Whether there are trips that are in time, and all of them come before `earliest`."""
        market, due = self._market, self._limits.due
        legs = (market.delivery(self._order, source.supplier.id) for source in self._stages[-1])
        ways = [(leg, way) for leg in legs for way in leg.ways]
        is_any_in_time = any(way.last_free_departure(due) >= market.start for _, way in ways)
        return is_any_in_time and all(leg.last_departure(w, due) < market.start for leg, w in ways)

    def splitting(self) -> Iterator[Message]:
        problem, order = self._market.problem, self._order
        limits = [Unplaced.MIN_SHARE(share=problem.min_share_of(order))]
        if most := problem.max_suppliers_of(order):
            limits.append(Unplaced.MAX_SUPPLIERS(most=most))
        sources = (source for stage in self._stages for source in stage)
        if any(mode.machine.least_steps for source in sources for mode in source.modes):
            limits.append(Unplaced.MIN_LOT_HOURS())
        if not problem.rules.split_deliveries:
            limits.append(Unplaced.ONE_LOT())
        if self._counts_hours:
            yield Unplaced.SPLIT(limits=Joint.AND.joining(limits), hours=self._hours, by=self._by)
        else:
            yield Unplaced.NOT_SPLIT(limits=Joint.AND.joining(limits), by=self._by)

    def missing_fields(self) -> Iterator[Message]:
        """Those that would open more offers or carriers to it."""
        yield from missing_fields(self._supply, self._operation)
        goods = self._market.goods(self._order)
        if self._limits.loads and not all(tariff.accepts(goods) for tariff in self._tariffs):
            yield Unplaced.CARRIER_NEEDS_WEIGHT()
