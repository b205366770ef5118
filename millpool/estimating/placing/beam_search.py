"""Takes some batches of an order through its steps together, by a beam search over machines."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.fleet import Fleet
from millpool.domain.rules.gaps import Gaps
from millpool.domain.rules.machines import Pairing
from millpool.domain.rules.roads import Route
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.units import END_OF_TIME, TICKS_PER_HOUR


class Beam(NamedTuple):
    """How many paths live on after each step, and how many suppliers each is tried at."""

    cheapest: int
    earliest: int


WIDE, NARROW = Beam(12, 5), Beam(2, 2)


class _Use(NamedTuple):
    """What a path has taken of one machine."""

    running: int = 0  # Its running time when it is free again.
    steps: int = 0
    last_step: int = 0


class Path(NamedTuple):
    """All that is placed so far. `times` says when each batch under way is free to go on."""

    lots: tuple[DraftLot, ...] = ()
    cost: float = 0.0
    arrival: int = 0
    supplier: str = ""
    times: tuple[int, ...] = ()
    trips: int = 0
    # They are replaced and never changed, so paths can share them.
    machines: dict[str, _Use] = {}  # noqa: RUF012
    fleets: dict[str, Fleet] = {}  # noqa: RUF012
    suppliers: frozenset[tuple[int, str]] = frozenset()  # With the step that each works on.


class PathFinder:
    def __init__(self, supply: Supply, order: Order) -> None:
        self.supply, self.market, self.order = supply, supply.market, order
        self.operations, self.stages = self.market.operations(order), supply.stages(order)
        self._most_parts = supply.most_parts(order)
        fares = {
            source.supplier.id: self.market.route(source.supplier.id, order.customer)
            for sources in self.stages
            for source in sources
        }
        dearest = max((float(route.cost) for route in fares.values() if route), default=0.0)
        self._fares = {name: float(r.cost) if r else dearest for name, r in fares.items()}
        self._by_cost = [sorted(sources, key=self._cost_alone) for sources in self.stages]
        self._by_speed = [sorted(sources, key=self._finish_alone) for sources in self.stages]

    def _cost_alone(self, source: Source) -> float:
        production = min(pairing.rough_cost(pairing.grains) for pairing in source.pairings)
        return production + self._fares[source.supplier.id]

    def _finish_alone(self, source: Source) -> int:
        self.market.deadline.check()
        return min(
            machine.finish(steps, self.market.ready(self.order)) or END_OF_TIME
            if steps <= machine.most_steps
            else END_OF_TIME + steps - machine.most_steps
            for machine, steps in ((p.machine, p.steps_for(p.grains)) for p in source.pairings)
        )

    def paths(
        self, base: Path, amounts: Sequence[int], shares_trucks: bool, due: int, beam: Beam
    ) -> list[Path]:
        """The ways found to add batches of these amounts to `base`, and deliver them by `due`."""
        ready = (self.market.ready(self.order),) * len(amounts)
        paths = [base._replace(supplier="", times=ready)]
        move = _Mover(self, amounts, shares_trucks)
        for operation in self.operations:
            reached = [
                made
                for path in self._survivors(paths, beam)
                for source in self._next_sources(path, operation, beam)
                if (there := move.bring(path, source.supplier.id))
                for pairing in source.pairings
                if (made := move.make(there, operation, pairing)) and made.times[-1] <= due
            ]
            paths = _undominated(reached)
        delivered = (move.deliver(path) for path in paths)
        return [path for path in delivered if path and path.arrival <= due]

    def along(
        self, offers: Sequence[str], amounts: Sequence[int], shares_trucks: bool
    ) -> Path | None:
        """Batches of these amounts, all on one given offer for each step."""
        move = _Mover(self, amounts, shares_trucks)
        path: Path | None = Path(times=(self.market.ready(self.order),) * len(amounts))
        for operation, sources, offer in zip(self.operations, self.stages, offers, strict=True):
            pairing = next(p for source in sources for p in source.pairings if p.offer.id == offer)
            path = path and move.bring(path, pairing.offer.supplier)
            path = path and move.make(path, operation, pairing)
        return path and move.deliver(path)

    def _survivors(self, paths: list[Path], beam: Beam) -> list[Path]:
        paths.sort(key=lambda path: path.cost + self._fares.get(path.supplier, 0.0))
        rest = sorted(paths[beam.cheapest :], key=lambda path: path.times[-1])
        return paths[: beam.cheapest] + rest[: beam.earliest]

    def _next_sources(self, path: Path, operation: Operation, beam: Beam) -> Iterator[Source]:
        taken = {name for step, name in path.suppliers if step == operation.number}

        def is_open(source: Source) -> bool:
            name = source.supplier.id
            if name in taken and not self.market.rules.split_deliveries:
                return False
            is_near = path.supplier in ("", name) or self.market.transfer_route(path.supplier, name)
            return bool(is_near) and (name in taken or len(taken) < self._most_parts)

        index = operation.number - 1
        at_home = (s for s in self.stages[index] if s.supplier.id == path.supplier)
        chosen = (
            *filter(is_open, at_home),
            *islice(filter(is_open, self._by_cost[index]), beam.cheapest + len(taken)),
            *islice(filter(is_open, self._by_speed[index]), beam.earliest + len(taken)),
        )
        return iter({source.supplier.id: source for source in chosen}.values())


def _undominated(paths: list[Path]) -> list[Path]:
    """At each supplier, the paths than which no other is both cheaper and earlier."""
    kept = []
    for own in grouped(paths, lambda path: path.supplier).values():
        earliest = END_OF_TIME + 1
        for path in sorted(own, key=lambda path: (path.cost, path.times[-1])):
            if path.times[-1] < earliest:
                earliest = path.times[-1]
                kept.append(path)
    return kept


class _Mover:
    """Extends a path by one trip or step for every batch. None: they do not fit."""

    def __init__(self, finder: PathFinder, amounts: Sequence[int], shares_trucks: bool) -> None:
        self._supply, self._market, self._order = finder.supply, finder.market, finder.order
        self._amounts, self._shares_trucks = amounts, shares_trucks
        self._units = [self._supply.volume_units(self._order, amount) for amount in amounts]

    def make(self, path: Path, operation: Operation, pairing: Pairing) -> Path | None:
        self._market.deadline.check()
        machine, offer = pairing.machine, pairing.offer
        running, steps, last_step = before = path.machines.get(offer.id, _Use())
        if gaps := pairing.gaps:
            start = self._start_in_gap(path, pairing, gaps, running, last_step == operation.number)
            if start is None:
                return None
            running = start
        lots, times, cost = [], [], path.cost
        # Less these batches' own earlier lots, so that they have one number at every step.
        first_batch = len(path.lots) + 1 - (operation.number - 1) * len(self._amounts)
        for batch, (amount, material) in enumerate(zip(self._amounts, path.times, strict=True)):
            continues, last_step = last_step == operation.number, operation.number
            own = pairing.steps_for(amount, continues)
            if (steps := steps + own) > machine.most_steps:
                return None
            running = (
                max(running, machine.free_time.running_by(material)) + own * machine.step_ticks
            )
            if (finish := machine.free_time.reaches(running)) is None:
                return None
            number = first_batch + batch
            lot = DraftLot(self._order.id, offer.id, amount, 0, number, last_step, continues)
            lots.append(lot._replace(not_before=gaps.opening(finish)) if gaps else lot)
            times.append(finish + operation.wait_ticks)
            cost += pairing.rough_cost(amount, continues)
        if not lots[0].continues and steps - before.steps < machine.least_steps:
            return None
        return path._replace(
            lots=(*path.lots, *lots),
            cost=cost,
            supplier=offer.supplier,
            times=tuple(times),
            machines=path.machines | {offer.id: _Use(running, steps, last_step)},
            suppliers=path.suppliers | {(operation.number, offer.supplier)},
        )

    def _start_in_gap(
        self, path: Path, pairing: Pairing, gaps: Gaps, running: int, continues: bool
    ) -> int | None:
        """In running time. Batches that continue an earlier path's run must end in its gap."""
        step_ticks = pairing.machine.step_ticks
        lots = [
            (material, pairing.steps_for(amount, continues or batch > 0) * step_ticks)
            for batch, (amount, material) in enumerate(zip(self._amounts, path.times, strict=True))
        ]
        if not continues:
            return gaps.start_of_run(running, lots)
        # The last tick of the run so far stands for all of it.
        stays = gaps.start_of_run(running - 1, [(0, 1), *lots]) == running - 1
        return running if stays else None

    def bring(self, path: Path, supplier: str) -> Path | None:
        if path.supplier in ("", supplier):
            return path
        route = self._market.transfer_route(path.supplier, supplier)
        return self._carry(path, route, self._shares_trucks)

    def deliver(self, path: Path) -> Path | None:
        # An order arrives with its last batch, so nothing is gained by sending part of a load.
        is_one_load = sum(self._units) <= self._supply.truck_units(
            self._market.suppliers[path.supplier]
        )
        route = self._market.route(path.supplier, self._order.customer)
        moved = self._carry(path, route, self._shares_trucks or is_one_load)
        return moved and moved._replace(arrival=max(path.arrival, *moved.times))

    def _carry(self, path: Path, route: Route | None, fills_trucks: bool) -> Path | None:
        sender, count = self._market.suppliers[path.supplier], len(self._amounts)
        capacity = self._supply.truck_units(sender)
        if route is None or max(self._units) > capacity:
            return None
        known = path.fleets.get(sender.id)
        fleet = known.copy() if known else Fleet(self._market, sender.id)
        lots, times, cost, trip = list(path.lots[-count:]), list(path.times), path.cost, path.trips
        cargo = range(0)
        while (first := cargo.stop) < count:
            soonest = None if fills_trucks else fleet.copy().dispatch(path.times[first], route)
            cargo = self._cargo(
                path, first, capacity, soonest.departure if soonest else END_OF_TIME
            )
            if (journey := fleet.dispatch(path.times[cargo[-1]], route)) is None:
                return None
            waited = sum(journey.departure - path.times[batch] for batch in cargo)
            cost += float(route.cost) + float(sender.holding_per_hour) * waited / TICKS_PER_HOUR
            for batch in cargo:
                lots[batch], times[batch] = lots[batch]._replace(trip=trip), journey.arrival
            trip += 1
        return path._replace(
            lots=(*path.lots[:-count], *lots),
            cost=cost,
            times=tuple(times),
            trips=trip,
            fleets=path.fleets | {sender.id: fleet},
        )

    def _cargo(self, path: Path, first: int, room: int, departure: int) -> range:
        """The batches from `first` on that fit, and that are ready by a truck's departure."""
        end = first
        while end < len(self._units) and self._units[end] <= room and path.times[end] <= departure:
            room, end = room - self._units[end], end + 1
        return range(first, end)
