"""One supplier's part of a one-step order: what it can make and deliver, up to what is wanted."""

from bisect import bisect_left
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.rules.transport import Journey, Yard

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


def _amount_of(lots: list[_Lot]) -> int:
    return sum(lot.amount for lot in lots)


class PartMaker:
    """Fills one supplier's machines and trucks with as much of an order as is in time."""

    def __init__(self, supply: Supply, operation: Operation, source: Source, due: int) -> None:
        self.market = supply.market
        self.operation, self.order = operation, operation.order
        self.source = source
        self.due = due
        self._made: dict[int, Part | None] = {}
        route = self.market.route(source.supplier.id, self.order.customer)
        assert route is not None  # A last step's sources all have one.
        self.route = route
        self._goods = self.market.goods(self.order)
        self.truckload = route.tariff.full_load(self._goods)
        self._most_lots = MOST_LOTS_OF_A_PART if self.market.rules.split_deliveries else 1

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
        parts = [self._as_part(lots) for c in choices if (lots := self._fill(c, wanted))]
        return min(parts, key=lambda part: (-part.amount, part.cost), default=None)

    def _fill(self, modes: list[ProcessingMode], wanted: int) -> list[_Lot]:
        lots: list[_Lot] = []
        for mode in modes:
            run = self._largest_run(lots, mode, wanted)
            lots, wanted = lots + run, wanted - _amount_of(run)
        return lots

    def _largest_run(self, lots: list[_Lot], mode: ProcessingMode, wanted: int) -> list[_Lot]:
        """Between booked times, in the first of the gaps that take the most."""
        ready = self.market.ready(self.order)
        last_finish = self.due - self.route.drive_ticks - self.operation.wait_ticks
        best: list[_Lot] = []
        for opens, closes in mode.stretches(ready, last_finish):
            if _amount_of(best) >= min(wanted, self._most_lots * self.truckload):
                break
            if mode.amount_in(steps := mode.machine.steps_by(closes, opens)) > _amount_of(best):
                best = max(best, self._run(lots, mode, wanted, steps, opens), key=_amount_of)
        return best

    def _run(
        self, lots: list[_Lot], mode: ProcessingMode, wanted: int, steps: int, free: int
    ) -> list[_Lot]:
        run: list[_Lot] = []
        steps_used = 0
        while wanted and len(lots) + len(run) < self._most_lots:
            largest = min(wanted, self.truckload, mode.amount_in(steps - steps_used, bool(run)))
            lot = self._next_lot([*lots, *run], mode, largest, bool(run), free) if largest else None
            if lot is None:
                break
            run.append(lot)
            steps_used += mode.steps_for(lot.amount, lot.continues)
            wanted, free = wanted - lot.amount, lot.finish
        return run if steps_used >= mode.machine.least_steps else []

    def _next_lot(
        self, lots: list[_Lot], mode: ProcessingMode, largest: int, continues: bool, since: int
    ) -> _Lot | None:
        def lot_of(steps: int) -> _Lot:
            amount = min(largest, mode.amount_in(steps, continues))
            return _Lot(mode, amount, continues, mode.finish(since, amount, continues) or self.due)

        def is_late(steps: int) -> bool:
            journeys = (journey for _, journey in self._load([*lots, lot_of(steps)]))
            return any(journey is None or journey.arrival > self.due for journey in journeys)

        sizes = range(mode.steps_for(1, continues), mode.steps_for(largest, continues) + 1)
        fitting = bisect_left(sizes, True, key=is_late) if is_late(sizes[-1]) else len(sizes)
        return lot_of(sizes[fitting - 1]) if fitting else None

    def _load(self, lots: list[_Lot]) -> list[tuple[list[_Lot], Journey | None]]:
        """Load trucks in finishing order; give each trip's cargo and times."""
        self.market.deadline.check()
        cargoes: list[list[_Lot]] = []
        room = -1
        for lot in sorted(lots, key=lambda lot: lot.finish):
            units = self._goods.units(lot.amount)
            if units > room:
                cargoes.append([])
                room = self.route.fleet.units
            cargoes[-1].append(lot)
            room -= units
        yard, wait = Yard(), self.operation.wait_ticks
        return [(cargo, yard.dispatch(self.route, cargo[-1].finish + wait)) for cargo in cargoes]

    def _as_part(self, lots: list[_Lot]) -> Part:
        runs = grouped(lots, lambda lot: lot.mode)
        cost = sum(mode.run_cost([lot.amount for lot in run]) for mode, run in runs.items())
        drafted, wait = [], self.operation.wait_ticks
        for trip, (cargo, journey) in enumerate(self._load(lots)):
            waited = sum(journey.start - lot.finish - wait for lot in cargo) if journey else 0
            cost += self.route.load_cost(0, waited)
            for mode, amount, continues, finish in cargo:
                lot = DraftLot(self.order.id, mode.offer.id, amount, trip, continues=continues)
                drafted.append(lot._replace(not_before=mode.stretch_of(finish)[0]))
        return Part(drafted, _amount_of(lots), cost)
