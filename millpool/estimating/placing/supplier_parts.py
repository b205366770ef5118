"""One supplier's part of a one-step order: what it can make and deliver, up to what is wanted."""

from bisect import bisect_left
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.periods import Period
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.fleet import Fleet, Journey
from millpool.domain.rules.machines import Pairing
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.units import TICKS_PER_HOUR

# Loading is redone for each new lot, so its time grows with the square of this.
MOST_LOTS_OF_A_PART = 150


class Part(NamedTuple):
    lots: list[DraftLot]
    amount: int
    cost: float


class _Lot(NamedTuple):
    pairing: Pairing
    amount: int
    continues: bool
    released: int


def _amount_of(lots: list[_Lot]) -> int:
    return sum(lot.amount for lot in lots)


class PartMaker:
    def __init__(self, supply: Supply, operation: Operation, source: Source, due: int) -> None:
        self.supply, self.market = supply, supply.market
        self.operation, self.order = operation, operation.order
        self.source = source
        self.due = due
        self._made: dict[int, Part | None] = {}
        route = self.market.route(source.supplier.id, self.order.customer)
        assert route is not None  # A last step's sources all have one.
        self.route = route
        self.truck_units = supply.truck_units(source.supplier)
        self.truckload = supply.truckload(self.order, source.supplier)
        self._most_lots = MOST_LOTS_OF_A_PART if self.market.rules.split_deliveries else 1

    def make(self, wanted: int) -> Part | None:
        """The largest part found, and the cheapest of that size."""
        if wanted not in self._made:
            self._made[wanted] = self._best_part(wanted)
        return self._made[wanted]

    def _best_part(self, wanted: int) -> Part | None:
        pairings = sorted(self.source.pairings, key=lambda p: p.rough_cost(p.grains, True))
        choices = [[pairing] for pairing in pairings]
        if self.market.rules.split_deliveries and len(pairings) > 1:
            choices.append(pairings)
        parts = [self._as_part(lots) for c in choices if (lots := self._fill(c, wanted))]
        return min(parts, key=lambda part: (-part.amount, part.cost), default=None)

    def _fill(self, pairings: list[Pairing], wanted: int) -> list[_Lot]:
        lots: list[_Lot] = []
        for pairing in pairings:
            run = self._largest_run(lots, pairing, wanted)
            lots, wanted = lots + run, wanted - _amount_of(run)
        return lots

    def _largest_run(self, lots: list[_Lot], pairing: Pairing, wanted: int) -> list[_Lot]:
        """Between booked times, in the first of the gaps that take the most."""
        ready = self.market.ready(self.order)
        last_finish = self.due - self.route.drive_ticks - self.operation.wait_ticks
        if pairing.gaps is None:
            return self._run(lots, pairing, wanted, (ready, last_finish))
        best: list[_Lot] = []
        for opens, closes in pairing.gaps.between(ready, last_finish):
            if _amount_of(best) >= min(wanted, self._most_lots * self.truckload):
                break
            if pairing.amount_in(pairing.machine.steps_by(closes, opens)) > _amount_of(best):
                best = max(best, self._run(lots, pairing, wanted, (opens, closes)), key=_amount_of)
        return best

    def _run(self, lots: list[_Lot], pairing: Pairing, wanted: int, period: Period) -> list[_Lot]:
        run: list[_Lot] = []
        steps_used = 0
        while wanted and len(lots) + len(run) < self._most_lots:
            lot = self._next_lot([*lots, *run], pairing, steps_used, wanted, period)
            if lot is None:
                break
            run.append(lot)
            steps_used += pairing.steps_for(lot.amount, lot.continues)
            wanted -= lot.amount
        return run if steps_used >= pairing.machine.least_steps else []

    def _next_lot(
        self, lots: list[_Lot], pairing: Pairing, steps_used: int, wanted: int, period: Period
    ) -> _Lot | None:
        self.market.deadline.check()
        machine, continues, wait = pairing.machine, steps_used > 0, self.operation.wait_ticks
        since, until = period
        room = machine.steps_by(until, since) - steps_used
        largest = min(wanted, self.truckload, pairing.amount_in(room, continues))
        if not largest:
            return None

        def lot_of(steps: int) -> _Lot:
            amount = min(largest, pairing.amount_in(steps, continues))
            finish = machine.finish(steps_used + pairing.steps_for(amount, continues), since)
            return _Lot(pairing, amount, continues, (finish or self.due) + wait)

        def is_late(steps: int) -> bool:
            journeys = (journey for _, journey in self._load([*lots, lot_of(steps)]))
            return any(journey is None or journey.arrival > self.due for journey in journeys)

        sizes = range(pairing.steps_for(1, continues), pairing.steps_for(largest, continues) + 1)
        fitting = bisect_left(sizes, True, key=is_late) if is_late(sizes[-1]) else len(sizes)
        return lot_of(sizes[fitting - 1]) if fitting else None

    def _load(self, lots: list[_Lot]) -> list[tuple[list[_Lot], Journey | None]]:
        """Load trucks in finishing order; give each trip's cargo and times."""
        self.market.deadline.check()
        cargoes: list[list[_Lot]] = []
        room = -1
        for lot in sorted(lots, key=lambda lot: lot.released):
            units = self.supply.volume_units(self.order, lot.amount)
            if units > room:
                cargoes.append([])
                room = self.truck_units
            cargoes[-1].append(lot)
            room -= units
        fleet = Fleet(self.market, self.source.supplier.id)
        return [(cargo, fleet.dispatch(cargo[-1].released, self.route)) for cargo in cargoes]

    def _as_part(self, lots: list[_Lot]) -> Part:
        trips = self._load(lots)
        drafted, cost = [], len(trips) * float(self.route.cost)
        per_tick = float(self.source.supplier.holding_per_hour) / TICKS_PER_HOUR
        for trip, (cargo, journey) in enumerate(trips):
            for pairing, amount, continues, released in cargo:
                lot = DraftLot(self.order.id, pairing.offer.id, amount, trip, continues=continues)
                if pairing.gaps:
                    finish = released - self.operation.wait_ticks
                    lot = lot._replace(not_before=pairing.gaps.opening(finish))
                drafted.append(lot)
                cost += pairing.rough_cost(amount, continues)
                cost += per_tick * (journey.departure - released if journey else 0)
        return Part(drafted, _amount_of(lots), cost)
