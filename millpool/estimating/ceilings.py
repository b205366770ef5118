"""Ceilings on the work that an order can get. No plan exceeds them, so a low one is a proof."""

from heapq import heappush, heappushpop
from typing import NamedTuple

from millpool.domain.fleet import Fleet
from millpool.domain.records import Order
from millpool.domain.supply import Machine, Source, Supply
from millpool.domain.units import END_OF_TIME, MICRO, divide_up, to_micros

_MOST_ROUNDS_COUNTED = 200


class Limits(NamedTuple):
    """The limits that a ceiling takes into account, beside the offers' hours."""

    due: int = END_OF_TIME
    trucks: bool = False
    splitting: bool = False


class Ceilings:
    def __init__(self, supply: Supply, order: Order) -> None:
        self.supply = supply
        self.order = order
        self.work = to_micros(order.hours)
        self.in_lots = supply.market.rules.split_deliveries

    def total(self, limits: Limits) -> int:
        """The ceiling over all suppliers, counted no further than the order needs."""
        most_parts = self.supply.most_parts(self.order) if limits.splitting else None
        least_part = self.supply.least_part(self.order) if limits.splitting else 0
        largest: list[int] = []
        total = 0
        for source in self.supply.sources(self.order):
            part = self.part(source, limits)
            if part < least_part:
                continue
            total += part
            if len(largest) == most_parts:
                total -= heappushpop(largest, part)
            else:
                heappush(largest, part)
            if total >= self.work:
                break
        return total

    def part(self, source: Source, limits: Limits) -> int:
        """The ceiling at one supplier."""
        machines = [
            machine
            for machine in source.machines
            if not limits.splitting or machine.steps_for(self.work) >= machine.least_steps
        ]
        round_trip = 2 * source.route.drive_ticks
        departure = limits.due - source.route.drive_ticks
        departure = Fleet(self.supply.market, source.supplier.id).last_departure(
            departure, round_trip
        )
        made = self._made_by(machines, departure, limits)
        if not limits.trucks or not self.order.volume:
            return made
        room = self.supply.truck_units(source.supplier) * self.supply.volume_step
        truckload = divide_up(room * self.work, to_micros(self.order.volume))
        if not self.in_lots or not truckload:
            return min(made, truckload)
        # In its last n round trips a fleet carries n loads a truck; the rest was made before.
        for rounds in range(1, _MOST_ROUNDS_COUNTED):
            carried = rounds * source.supplier.trucks * truckload
            if carried >= min(made, self.work):
                break
            earlier = self._made_by(machines, departure - rounds * round_trip, limits)
            made = min(made, carried + earlier)
        return made

    def _made_by(self, machines: list[Machine], moment: int, limits: Limits) -> int:
        amounts = [0]
        for machine in machines:
            self.supply.market.deadline.check()
            steps = machine.steps_by(moment)
            if steps >= machine.least_steps or not limits.splitting:
                running = max(0, steps * machine.step - machine.setup)
                amounts.append(divide_up(running * machine.efficiency, MICRO))
        return max(amounts) if limits.splitting and not self.in_lots else sum(amounts)
