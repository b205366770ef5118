"""The model with steps, transfers, shifts and docks on CP-SAT, in whole minutes and cents.

To stay small enough for it, no order is split or late, a route has a limited number of trips, and
holding is left out of the objective. The plan is then timed and costed by Millpool's own rules.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import accumulate, pairwise, product
from math import ceil
from typing import Any

from ortools.sat.python import cp_model

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.periods import Period
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.processing import Machine, ProcessingMode
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.transport import TransportMode
from millpool.domain.units import TICKS_PER_MINUTE, divide_up, to_ticks

_MOST_RIDES = 50_000


@dataclass
class _Lot:
    operation: Operation
    material: Any  # When its goods are there, and when they can move on.
    release: Any
    running: Any  # Its machine's running time at its start.
    machines: dict[Machine, Any] = field(default_factory=dict)
    at: dict[str, Any] = field(default_factory=dict)  # Whether it is made at each supplier.
    seats: list[tuple[Any, Any]] = field(default_factory=list)  # Each with its trip's departure.


@dataclass
class _Ride:
    lot: _Lot
    is_taken: Any
    needed: Any  # The latest arrival.
    likelihood: float


class StepsModel:
    scale = 100

    def __init__(self, supply: Supply) -> None:
        self.supply, self.market, self.model = supply, supply.market, cp_model.CpModel()
        orders = self.market.problem.orders
        if self.market.problem.booked_trips:
            raise UnsupportedProblemError("the CP-SAT model takes no booked trips")
        has_services = any(offer.is_service for offer in self.market.problem.offers)
        if has_services or self.market.networks or any(order.earliest for order in orders):
            raise UnsupportedProblemError("the CP-SAT model takes no service, carrier or earliest")
        self._end = max(to_ticks(order.due) for order in orders)
        self._horizon = (self._end - self.market.start) // TICKS_PER_MINUTE
        self._costs: list[Any] = []
        self._lots: list[_Lot] = []
        self._runs: dict[Machine, list[tuple[Any, Any]]] = defaultdict(list)
        self._rides: dict[tuple[str, str, TransportMode], list[_Ride]] = defaultdict(list)
        self._journeys: dict[str, list[Any]] = defaultdict(list)
        for order in orders:
            self._route(order)
            if sum(map(len, self._rides.values())) > _MOST_RIDES:
                raise UnsupportedProblemError("too large for the CP-SAT model")
        for machine, runs in self._runs.items():
            self.model.add_no_overlap(interval for interval, _ in runs)
            self.model.add(sum(steps for _, steps in runs) <= machine.most_steps)
        for (sender, _, route), rides in self._rides.items():
            self._send_trucks(sender, route, rides)
        for sender, journeys in self._journeys.items():
            self.model.add_cumulative(
                journeys, [1] * len(journeys), self.market.suppliers[sender].trucks
            )
        self.model.minimize(sum(self._costs))

    def _moment(self, hours: FreeTime | None = None) -> Any:
        periods = (
            [list(period) for period in self._periods(hours)] if hours else [[0, self._horizon]]
        )
        return self.model.new_int_var_from_domain(cp_model.Domain.from_intervals(periods), "")

    def _periods(self, free_time: FreeTime) -> list[Period]:
        free_time.is_read_to(self._end)
        start, periods = self.market.start, zip(free_time.starts, free_time.ends, strict=True)
        return [
            (
                divide_up(opens - start, TICKS_PER_MINUTE),
                (min(closes, self._end) - start) // TICKS_PER_MINUTE,
            )
            for opens, closes in periods
            if opens + TICKS_PER_MINUTE < min(closes, self._end)
        ]

    def _route(self, order: Order) -> None:
        market = self.market
        lots = [self._lot(operation) for operation in market.operations(order)]
        self.model.add(
            lots[0].material >= divide_up(market.ready(order) - market.start, TICKS_PER_MINUTE)
        )
        for lot, following in pairwise(lots):
            self.model.add(following.material >= lot.release)
            ways = {pair: self.model.new_bool_var("") for pair in product(lot.at, following.at)}
            for side, own in enumerate((lot, following)):
                for name, is_there in own.at.items():
                    self.model.add(
                        sum(way for pair, way in ways.items() if pair[side] == name) == is_there
                    )
            for (sender, receiver), way in ways.items():
                if sender != receiver:
                    ride = _Ride(lot, way, following.material, 1 / len(ways))
                    self._offer_ride(
                        sender, receiver, market.transfer_route(sender, receiver), ride
                    )
        due, last = (to_ticks(order.due) - market.start) // TICKS_PER_MINUTE, lots[-1]
        for sender, is_there in last.at.items():
            ride = _Ride(last, is_there, due, 1 / len(last.at))
            self._offer_ride(sender, order.customer, market.route(sender, order.customer), ride)
        self.model.add(last.release <= due)
        self._lots += lots

    def _offer_ride(
        self, sender: str, receiver: str, route: TransportMode | None, ride: _Ride
    ) -> None:
        if route is None:
            self.model.add(ride.is_taken == 0)
        else:
            self._rides[sender, receiver, route].append(ride)

    def _lot(self, operation: Operation) -> _Lot:
        lot = _Lot(operation, self._moment(), self._moment(), self._moment())
        by_calendar: dict[FreeTime, list[Any]] = defaultdict(list)
        minutes = []
        for supplier, modes in self.supply.sources(operation):
            minutes += [self._run(lot, mode) for mode in modes]
            lot.at[supplier.id] = self.model.new_bool_var("")
            self.model.add(lot.at[supplier.id] == sum(lot.machines[p.machine] for p in modes))
        self.model.add_exactly_one(lot.machines.values())
        for machine, is_used in lot.machines.items():
            by_calendar[machine.free_time].append(is_used)
        for free_time, uses in by_calendar.items():
            is_used = self.model.new_bool_var("")
            self.model.add(is_used == sum(uses))
            self._follow_calendar(lot, lot.running + sum(minutes), free_time, is_used)
        return lot

    def _run(self, lot: _Lot, mode: ProcessingMode) -> Any:
        """Returns the minutes that it runs there."""
        machine, amount = mode.machine, mode.whole_amount
        steps, is_used = mode.steps_for(amount), self.model.new_bool_var("")
        minutes = divide_up(steps * machine.step_ticks, TICKS_PER_MINUTE)
        interval = self.model.new_optional_fixed_size_interval_var(
            lot.running, minutes, is_used, ""
        )
        if steps < machine.least_steps:
            self.model.add(is_used == 0)
        lot.machines[machine] = is_used
        self._runs[machine].append((interval, steps * is_used))
        self._costs.append(round(self.scale * mode.run_cost([amount])) * is_used)
        return minutes * is_used

    def _follow_calendar(self, lot: _Lot, end: Any, free_time: FreeTime, is_used: Any) -> None:
        """The clock is the running time plus the pauses before the period in which that falls."""
        model, periods = self.model, self._periods(free_time) or [(0, 0)]
        *befores, _ = totals = list(accumulate((b - a for a, b in periods), initial=0))
        pauses = [opens - before for (opens, _), before in zip(periods, befores, strict=True)]

        def of_a_period(*columns: list[int]) -> list[Any]:
            period = model.new_int_var(0, len(periods) - 1, "")
            values = [self._moment() for _ in columns]
            for column, value in zip(columns, values, strict=True):
                model.add_element(period, column, value)
            return values

        begun, paused = of_a_period(befores, pauses)
        limit, paused_later = of_a_period(totals[1:], pauses)
        wait = divide_up(lot.operation.wait_ticks, TICKS_PER_MINUTE)
        model.add(lot.running >= begun).only_enforce_if(is_used)
        model.add(lot.running + paused >= lot.material).only_enforce_if(is_used)
        model.add(end <= limit).only_enforce_if(is_used)
        model.add(lot.release >= end + paused_later + wait).only_enforce_if(is_used)

    def _send_trucks(self, sender: str, route: TransportMode, rides: list[_Ride]) -> None:
        """A route has two trips, and two more for each lot that chance would send along it."""
        model, supplier = self.model, self.market.suppliers[sender]
        drive = route.drive_ticks // TICKS_PER_MINUTE
        count = min(len(rides), 2 + ceil(2 * sum(ride.likelihood for ride in rides)))
        seats = [[model.new_bool_var("") for _ in range(count)] for _ in rides]
        for ride, own in zip(rides, seats, strict=True):
            model.add(sum(own) == ride.is_taken)
        before = None
        for trip in range(count):
            runs, load = model.new_bool_var(""), []
            departure = self._moment(self.market.dock(supplier).hours)
            arrival = self._moment(route.dock.hours)
            away = model.new_int_var(2 * drive, self._horizon + 2 * drive, "")
            self._journeys[sender].append(
                model.new_optional_interval_var(departure, away, arrival + drive, runs, "")
            )
            for ride, own in zip(rides, seats, strict=True):
                model.add_implication(own[trip], runs)
                model.add(departure >= ride.lot.release).only_enforce_if(own[trip])
                model.add(arrival <= ride.needed).only_enforce_if(own[trip])
                ride.lot.seats.append((own[trip], departure))
                load.append(self.market.goods(ride.lot.operation.order).units() * own[trip])
            model.add(sum(load) <= self.market.fleet(supplier.id).units * runs)
            if before is not None:
                model.add_implication(runs, before[0])
                model.add(departure >= before[1]).only_enforce_if(runs)
            self._costs.append(int(route.tariff.fixed * self.scale) * runs)
            before = runs, departure

    def draft_of(self, solver: cp_model.CpSolver) -> list[DraftLot]:
        value, draft = solver.value, []
        for lot in sorted(self._lots, key=lambda lot: value(lot.running)):
            order = lot.operation.order
            machine = next(m for m, used in lot.machines.items() if value(used))
            # Trips leave in the order of their numbers.
            trips = (
                value(leaves) * 2**32 + leaves.index for seat, leaves in lot.seats if value(seat)
            )
            terms = self.market.whole_amount(order), next(trips, 0), 0, lot.operation.number
            draft.append(DraftLot(order.id, machine.offer.id, *terms))
        return draft
