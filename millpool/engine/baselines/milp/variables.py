"""The model's columns. Times are in hours since the start, and money in whole units."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.orders import Order
from millpool.domain.model.records import Supplier
from millpool.domain.rules.processing import Machine, ProcessingMode
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.transport import TransportMode
from millpool.domain.units import TICKS_PER_HOUR, divide_up, to_ticks
from millpool.domain.wording import Unsolved, record, word
from millpool.engine.baselines.milp.program import Program

MOST_SEATS = 30_000


class Candidate(NamedTuple):
    """A lot that the plan may have."""

    order: Order
    mode: ProcessingMode
    route: TransportMode
    most_steps: int


@dataclass(eq=False)
class Trip:
    """The columns of one trip that a truck may make."""

    departure: int
    goes_to: dict[str, int]  # A flag for each customer.


@dataclass(eq=False)
class Lot:
    """The columns of one lot that the plan may have."""

    order: Order
    mode: ProcessingMode
    route: TransportMode
    is_used: int
    work: int
    steps: int
    units: int
    finish: int
    waiting: int
    seats: dict[Trip, int] = field(default_factory=dict)

    @property
    def machine(self) -> Machine:
        return self.mode.machine


class Shop(NamedTuple):
    """A supplier's lots, and the trips of each of its trucks."""

    supplier: Supplier
    lots: list[Lot]
    trucks: list[list[Trip]]
    horizon: float


class Model:
    """All the columns of a problem, in the program that holds them."""

    def __init__(self, supply: Supply, orders: list[Order]) -> None:
        self.supply, self.market, self.program = supply, supply.market, Program()
        self.is_placed = {order.id: self.program.flag() for order in orders}
        candidates = _candidates(supply, orders)
        seats = sum(
            len(own) ** 2 * min(len(own), self.market.suppliers[name].trucks)
            for name, own in candidates.items()
        )
        if seats > MOST_SEATS:
            raise UnsupportedProblemError(Unsolved.MANY_SEATS(count=seats, most=MOST_SEATS))
        self.shops = [self._shop(self.market.suppliers[s], own) for s, own in candidates.items()]
        self.lots = [lot for shop in self.shops for lot in shop.lots]

    def hours_until(self, ticks: int) -> float:
        return (ticks - self.market.start) / TICKS_PER_HOUR

    def holding_per_hour_at(self, supplier: Supplier) -> float:
        return self.market.fleet(supplier.id).holding_per_tick * TICKS_PER_HOUR

    def _shop(self, supplier: Supplier, candidates: list[Candidate]) -> Shop:
        program = self.program
        machines = {candidate.mode.machine for candidate in candidates}
        # No truck need leave later than this, and a small horizon keeps the big-M rows tight.
        last_finish = max(map(_last_finish, machines))
        driving = sum(2 * candidate.route.drive_ticks for candidate in candidates)
        last_due = max(to_ticks(candidate.order.due) for candidate in candidates)
        horizon = self.hours_until(min(last_due, last_finish + driving))
        fares = {c.order.customer: float(c.route.tariff.fixed) for c in candidates}
        # Trucks are alike, so the busiest can be taken to come first.
        trucks = [
            [
                Trip(program.real(horizon), {c: program.flag(fare) for c, fare in fares.items()})
                for _ in range(len(candidates) // (truck + 1))
            ]
            for truck in range(min(supplier.trucks, len(candidates)))
        ]
        lots = [self._lot(supplier, candidate, horizon) for candidate in candidates]
        for lot in lots:
            lot.seats = {trip: program.flag() for trips in trucks for trip in trips}
        return Shop(supplier, lots, trucks, horizon)

    def _lot(self, supplier: Supplier, candidate: Candidate, horizon: float) -> Lot:
        (order, mode, route, most_steps), program = candidate, self.program
        machine = mode.machine
        return Lot(
            order,
            mode,
            route,
            is_used=program.flag(),
            work=program.real(float(order.hours)),
            steps=program.whole(most_steps, float(machine.step_cents / 100)),
            units=program.whole(
                min(
                    self.supply.market.goods(order).units(),
                    self.supply.market.fleet(supplier.id).units,
                )
            ),
            finish=program.real(self.hours_until(_last_finish(machine))),
            waiting=program.real(horizon, self.holding_per_hour_at(supplier)),
        )


def _last_finish(machine: Machine) -> int:
    return machine.free_time.starts[0] + machine.most_steps * machine.step_ticks


def _candidates(supply: Supply, orders: list[Order]) -> dict[str, list[Candidate]]:
    """With split deliveries, an offer may make one lot more than the truckloads need."""
    found: dict[str, list[Candidate]] = defaultdict(list)
    for order in orders:
        for supplier, modes in supply.sources(supply.market.operations(order)[0]):
            route = supply.market.route(supplier.id, order.customer)
            assert route is not None  # A last step's sources all have one.
            if supply.market.booked_trips(supplier.id):
                raise UnsupportedProblemError(
                    Unsolved.NOT_MODELLED(
                        algorithm="milp",
                        feature="booked_trips",
                        record=record("supplier", supplier.id),
                    )
                )
            loads = divide_up(
                supply.market.goods(order).units(), max(1, supply.market.fleet(supplier.id).units)
            )
            copies = min(MOST_SEATS, 1 + loads) if supply.market.rules.split_deliveries else 1
            for mode in modes:
                steps = mode.machine.steps_by(to_ticks(order.due) - route.drive_ticks)
                if mode.amount_in(steps) >= mode.smallest_amount:
                    _require_no_pause(mode.machine, steps)
                    found[supplier.id] += [Candidate(order, mode, route, steps)] * copies
    return found


def _require_no_pause(machine: Machine, steps: int) -> None:
    if steps * machine.step_ticks > machine.free_time.totals[1]:
        feature = "windows" if machine.offer.shifts is None else "shifts"
        raise UnsupportedProblemError(
            Unsolved.PAUSE_NOT_MODELLED(calendar=word(feature), offer=machine.offer.id)
        )
