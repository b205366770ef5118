"""One supplier's part of a one-step order: what it can make and deliver, up to what is wanted."""

from bisect import bisect_left
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.rules.transport import Shipment, TransportMode, Yard
from millpool.domain.units import divide_up

# Loading is redone for each new lot, so its time grows with the square of this.
MOST_LOTS_OF_A_PART = 150


class Part(NamedTuple):
    """One supplier's lots of an order, and their rough cost."""

    lots: list[DraftLot]
    amount: int
    cost: float


class _Lot(NamedTuple):
    mode: ProcessingMode
    amount: int
    continues: bool
    finish: int


class _Trip(NamedTuple):
    cargo: list[_Lot]
    shipment: Shipment


def _amount_of(lots: list[_Lot]) -> int:
    return sum(lot.amount for lot in lots)


class PartMaker:
    """Finds how much of an order one supplier can make and deliver in time, and how cheaply."""

    def __init__(self, supply: Supply, operation: Operation, source: Source, due: int) -> None:
        self.market = supply.market
        self.operation, self.order = operation, operation.order
        self.source = source
        self.due = due
        self._made: dict[int, Part | None] = {}
        self.leg = self.market.delivery(self.order, source.supplier.id)
        self.goods = self.market.goods(self.order)

    def freight_of_all(self, way: TransportMode) -> float:
        return way.tariff.rough_freight(self.order)

    def make(self, wanted: int) -> Part | None:
        """The largest part found, and the cheapest of that size."""
        if wanted not in self._made:
            self._made[wanted] = self._best_part(wanted)
        return self._made[wanted]

    def _best_part(self, wanted: int) -> Part | None:
        modes = sorted(self.source.modes, key=lambda mode: mode.unit_cost(wanted))
        choices = [[mode] for mode in modes]
        if self.market.rules.split_deliveries and len(modes) > 1:
            choices.append(modes)
        production, share = wanted * modes[0].unit_cost(wanted), wanted / self.goods.whole_amount
        parts: list[Part] = []
        for way in self._ways_of_each_size():
            least = production + share * self.freight_of_all(way)
            if any(part.amount == wanted and part.cost <= least for part in parts):
                break
            filler = _Filler(self, way)
            parts += filter(None, (filler.part(choice, wanted) for choice in choices))
        return min(parts, key=lambda part: (-part.amount, part.cost), default=None)

    def _ways_of_each_size(self) -> list[TransportMode]:
        """The cheapest first."""
        ways = sorted(self.leg.taking(1), key=self.freight_of_all)
        alike = grouped(ways, lambda way: way.tariff.full_load(self.goods))
        return [own[0] for own in alike.values()]


class _Filler:
    """Fills a supplier's offers with lots, and loads those in the size that one way takes.

    Each load then goes by the cheapest way that takes it and is in time.
    """

    def __init__(self, maker: PartMaker, way: TransportMode) -> None:
        self._market, self._operation, self._due = maker.market, maker.operation, maker.due
        self._leg, self._goods, self._tariff = maker.leg, maker.goods, way.tariff
        self._full_load = way.tariff.full_load(self._goods)
        self._most_lots = MOST_LOTS_OF_A_PART if self._market.rules.split_deliveries else 1

    def part(self, modes: list[ProcessingMode], wanted: int) -> Part | None:
        lots: list[_Lot] = []
        for mode in modes:
            run = self._largest_run(lots, mode, wanted)
            lots, wanted = lots + run, wanted - _amount_of(run)
        trips = self._load(lots)
        return self._as_part(lots, trips) if trips else None

    def _largest_run(self, lots: list[_Lot], mode: ProcessingMode, wanted: int) -> list[_Lot]:
        """Between booked times, in the first of the gaps that take the most."""
        ready = self._market.ready(self._operation.order)
        drive = min(way.drive_ticks for way in self._leg.ways)
        best: list[_Lot] = []
        for opens, closes in mode.stretches(ready, self._due - drive - self._operation.wait_ticks):
            if _amount_of(best) >= min(wanted, self._most_lots * self._full_load):
                break
            if mode.amount_in(steps := mode.machine.steps_by(closes, opens)) > _amount_of(best):
                best = max(best, self._run(lots, mode, wanted, steps, opens), key=_amount_of)
        return best

    def _run(
        self, lots: list[_Lot], mode: ProcessingMode, wanted: int, steps: int, free: int
    ) -> list[_Lot]:
        run: list[_Lot] = []
        steps_used, continues, size = 0, False, self._full_load
        if wanted and not mode.machine.has_queue:  # Each lot pays its minimum, so none is small.
            size = divide_up(wanted, divide_up(wanted, size))
        while wanted and len(lots) + len(run) < self._most_lots:
            largest = min(wanted, size, mode.amount_in(steps - steps_used, continues))
            lot = self._next_lot([*lots, *run], mode, largest, continues, free) if largest else None
            if lot is None:
                break
            run.append(lot)
            steps_used += mode.steps_for(lot.amount, continues)
            wanted -= lot.amount
            if mode.machine.has_queue:
                free, continues = lot.finish, True
        return run if steps_used >= mode.machine.least_steps else []

    def _next_lot(
        self, lots: list[_Lot], mode: ProcessingMode, largest: int, continues: bool, since: int
    ) -> _Lot | None:
        def lot_of(steps: int) -> _Lot | None:
            amount = min(largest, mode.amount_in(steps, continues))
            finish = mode.finish(since, amount, continues)
            return None if finish is None else _Lot(mode, amount, continues, finish)

        def is_late(steps: int) -> bool:
            return (lot := lot_of(steps)) is None or self._load([*lots, lot]) is None

        sizes = range(mode.steps_for(1, continues), mode.steps_for(largest, continues) + 1)
        fitting = bisect_left(sizes, True, key=is_late) if is_late(sizes[-1]) else len(sizes)
        return lot_of(sizes[fitting - 1]) if fitting else None

    def _load(self, lots: list[_Lot]) -> list[_Trip] | None:
        """Load them in finishing order, unless a trip is late."""
        self._market.deadline.check()
        lots = sorted(lots, key=lambda lot: lot.finish)
        amounts = [lot.amount for lot in lots]
        releases = [lot.finish + self._operation.wait_ticks for lot in lots]
        trips, yard, first = list[_Trip](), Yard(), 0
        while first < len(lots):
            cargo = slice(first, first + self._tariff.lots_held(self._goods, amounts[first:]))
            shipment = self._leg.send(yard, amounts[cargo], releases[cargo], self._due)
            if shipment is None:
                return None
            trips.append(_Trip(lots[cargo], shipment))
            first = cargo.stop
        return trips

    def _as_part(self, lots: list[_Lot], trips: list[_Trip]) -> Part:
        runs = grouped(lots, lambda lot: lot.mode)
        cost = sum(mode.run_cost([lot.amount for lot in run]) for mode, run in runs.items())
        drafted = []
        for trip, (cargo, shipment) in enumerate(trips):
            cost += shipment.cost
            for mode, amount, continues, finish in cargo:
                lot = DraftLot(self._operation.order.id, mode.offer.id, amount, trip)
                opens, carrier = mode.stretch_of(finish)[0], shipment.way.carrier
                drafted.append(lot._replace(continues=continues, not_before=opens, carrier=carrier))
        return Part(drafted, _amount_of(lots), cost)
