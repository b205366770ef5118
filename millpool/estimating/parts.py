"""One supplier's part of an order: as much as it can make and deliver, up to what is wanted."""

from bisect import bisect_left
from decimal import Decimal
from typing import NamedTuple

from millpool.domain import costing
from millpool.domain.drafts import DraftLot
from millpool.domain.fleet import Fleet
from millpool.domain.records import Order
from millpool.domain.supply import Machine, Source, Supply
from millpool.domain.units import from_micros, from_ticks, to_micros

# Loading is redone for each new lot, so its time grows with the square of this.
MOST_LOTS_OF_A_PART = 150


class Part(NamedTuple):
    lots: list[DraftLot]
    work: int
    cost: Decimal
    arrival: int


class _Piece(NamedTuple):
    machine: Machine
    work: int
    finish: int


class PartMaker:
    def __init__(self, supply: Supply, order: Order, source: Source, due: int) -> None:
        self.supply = supply
        self.order = order
        self.source = source
        self.due = due
        self._made: dict[int, Part | None] = {}
        self.truck_units = supply.truck_units(source.supplier)
        self.truckload = to_micros(order.hours)
        if order.volume:
            room = self.truck_units * supply.volume_step
            self.truckload = room * to_micros(order.hours) // to_micros(order.volume)

    def make(self, wanted: int) -> Part | None:
        """The largest part found, and the cheapest of that size."""
        if wanted not in self._made:
            self._made[wanted] = self._best_part(wanted)
        return self._made[wanted]

    def _best_part(self, wanted: int) -> Part | None:
        machines = sorted(
            self.source.machines, key=lambda m: m.offer.price_per_hour / m.offer.efficiency
        )
        choices = [[machine] for machine in machines]
        if self.supply.market.rules.split_deliveries and len(machines) > 1:
            choices.append(machines)
        parts = [self._as_part(pieces) for c in choices if (pieces := self._fill(c, wanted))]
        return min(parts, key=lambda part: (-part.work, part.cost), default=None)

    def _fill(self, machines: list[Machine], wanted: int) -> list[_Piece]:
        most_lots = MOST_LOTS_OF_A_PART if self.supply.market.rules.split_deliveries else 1
        pieces: list[_Piece] = []
        for machine in machines:
            steps_used = 0
            while wanted and len(pieces) < most_lots:
                piece = self._next_piece(pieces, machine, steps_used, wanted)
                if piece is None:
                    break
                pieces.append(piece)
                steps_used += machine.steps_for(piece.work)
                wanted -= piece.work
        return pieces

    def _next_piece(
        self, pieces: list[_Piece], machine: Machine, steps_used: int, wanted: int
    ) -> _Piece | None:
        self.supply.market.deadline.check()
        room = machine.steps_by(self.due - self.source.route.drive_ticks) - steps_used
        largest = min(wanted, self.truckload, machine.work_in(room))
        if 0 < wanted - largest < machine.smallest_work <= wanted - machine.smallest_work:
            largest = wanted - machine.smallest_work

        def piece_of(steps: int) -> _Piece:
            finish = machine.free_time.reaches((steps_used + steps) * machine.step_ticks)
            return _Piece(machine, min(largest, machine.work_in(steps)), finish or self.due)

        def is_late(steps: int) -> bool:
            return self._load([*pieces, piece_of(steps)])[-1][1] > self._last_departure

        if largest < machine.smallest_work:
            return None
        sizes = range(machine.steps_for(machine.smallest_work), machine.steps_for(largest) + 1)
        fitting = bisect_left(sizes, True, key=is_late) if is_late(sizes[-1]) else len(sizes)
        return piece_of(sizes[fitting - 1]) if fitting else None

    @property
    def _last_departure(self) -> int:
        return self.due - self.source.route.drive_ticks

    def _load(self, pieces: list[_Piece]) -> list[tuple[list[_Piece], int]]:
        """Load trucks in finishing order; give each trip's cargo and departure."""
        self.supply.market.deadline.check()
        cargoes: list[list[_Piece]] = []
        room = -1
        for piece in sorted(pieces, key=lambda piece: piece.finish):
            units = self.supply.volume_units(self.order, piece.work)
            if units > room:
                cargoes.append([])
                room = self.truck_units
            cargoes[-1].append(piece)
            room -= units
        fleet = Fleet(self.supply.market, self.source.supplier.id)
        round_trip = 2 * self.source.route.drive_ticks
        return [(cargo, fleet.dispatch(cargo[-1].finish, round_trip)[1]) for cargo in cargoes]

    def _as_part(self, pieces: list[_Piece]) -> Part:
        trips = self._load(pieces)
        lots, cost = [], len(trips) * self.source.route.cost
        rate = self.source.supplier.holding_per_hour
        for trip, (cargo, departure) in enumerate(trips):
            for machine, work, finish in cargo:
                lots.append(DraftLot(self.order.id, machine.offer.id, work, trip))
                hours = from_micros(machine.steps_for(work) * machine.step)
                cost += costing.production_cost(hours, machine.offer)
                cost += costing.holding_cost(from_ticks(finish), from_ticks(departure), rate)
        arrival = trips[-1][1] + self.source.route.drive_ticks
        return Part(lots, sum(piece.work for piece in pieces), cost, arrival)
