"""Takes some batches of an order through its steps together, by a beam search over machines."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.rules.transport import Leg, TransportMode, Yard
from millpool.domain.units import END_OF_TIME


class Beam(NamedTuple):
    """How many paths live on after each step, and how many suppliers each is tried at."""

    cheapest: int
    earliest: int


WIDE, NARROW = Beam(12, 5), Beam(2, 2)


class _Use(NamedTuple):
    """What a path has taken of one machine."""

    free: int = 0
    steps: int = 0
    last_step: int = 0
    run: tuple[int, ...] = ()  # The amounts of its last run.


_UNUSED = _Use()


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
    yards: dict[str, Yard] = {}  # noqa: RUF012
    suppliers: frozenset[tuple[int, str]] = frozenset()  # With the step that each works on.

    @property
    def time(self) -> int:
        return max(self.times)


class PathFinder:
    """Searches the ways that one order's batches can take from step to step."""

    def __init__(self, supply: Supply, order: Order) -> None:
        self.supply, self.market, self.order = supply, supply.market, order
        self.operations, self.stages = self.market.operations(order), supply.stages(order)
        self._most_parts = supply.most_parts(order)
        shops = {source.supplier.id for sources in self.stages for source in sources}
        fares = {shop: self._fare(self.market.delivery(order, shop)) for shop in shops}
        dearest = max((fare for fare in fares.values() if fare is not None), default=0.0)
        self._fares = {shop: dearest if fare is None else fare for shop, fare in fares.items()}
        self._by_cost = [sorted(sources, key=self._cost_alone) for sources in self.stages]
        self._by_speed = [sorted(sources, key=self._finish_alone) for sources in self.stages]

    def _fare(self, leg: Leg) -> float | None:
        """For ranking: the whole order on one trip."""
        weight = self.market.goods(self.order).whole_weight or 0
        return min((way.load_cost(weight) for way in leg.taking(1) or leg.ways), default=None)

    def _cost_alone(self, source: Source) -> float:
        production = min(mode.run_cost([mode.whole_amount]) for mode in source.modes)
        return production + self._fares[source.supplier.id]

    def _finish_alone(self, source: Source) -> int:
        self.market.deadline.check()
        return min(
            machine.finish(steps, self.market.ready(self.order)) or END_OF_TIME
            if steps <= machine.most_steps
            else END_OF_TIME + steps - machine.most_steps
            for machine, steps in ((p.machine, p.steps_for(p.whole_amount)) for p in source.modes)
        )

    def paths(
        self, base: Path, amounts: Sequence[int], shares_trips: bool, due: int, beam: Beam
    ) -> list[Path]:
        """The ways found to add batches of these amounts to `base`, and deliver them by `due`."""
        ready = (self.market.ready(self.order),) * len(amounts)
        paths = [base._replace(supplier="", times=ready)]
        move = _Mover(self, amounts, shares_trips)
        for operation in self.operations:
            reached = [
                made
                for path in self._survivors(paths, beam)
                for source in self._next_sources(path, operation, beam)
                for there in move.bring(path, source.supplier.id)
                for mode in source.modes
                if (made := move.make(there, mode)) and made.time <= due
            ]
            # Goods that may not arrive yet are held at a cost, so sooner is not always better.
            paths = reached if operation.is_last and self.order.earliest else _undominated(reached)
        return [delivered for path in paths for delivered in move.deliver(path, due)]

    def along(self, offers: Sequence[str], amounts: Sequence[int]) -> list[Path]:
        """Batches of these amounts, all on one given offer for each step. None waits for a load."""
        move = _Mover(self, amounts, shares_trips=False)
        paths = [Path(times=(self.market.ready(self.order),) * len(amounts))]
        for sources, offer in zip(self.stages, offers, strict=True):
            mode = next(p for source in sources for p in source.modes if p.offer.id == offer)
            brought = (there for path in paths for there in move.bring(path, mode.offer.supplier))
            made = _undominated([path for there in brought if (path := move.make(there, mode))])
            paths = self._survivors(made, NARROW)
        return [delivered for path in paths for delivered in move.deliver(path, END_OF_TIME)]

    def _survivors(self, paths: list[Path], beam: Beam) -> list[Path]:
        paths.sort(key=lambda path: path.cost + self._fares.get(path.supplier, 0.0))
        rest = sorted(paths[beam.cheapest :], key=lambda path: path.time)
        return paths[: beam.cheapest] + rest[: beam.earliest]

    def _next_sources(self, path: Path, operation: Operation, beam: Beam) -> Iterator[Source]:
        taken = {name for step, name in path.suppliers if step == operation.number}

        def is_open(source: Source) -> bool:
            name = source.supplier.id
            if name in taken and not self.market.rules.split_deliveries:
                return False
            if name not in taken and len(taken) >= self._most_parts:
                return False
            here = path.supplier
            return here in ("", name) or bool(self.market.transfer(self.order, here, name).ways)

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
        for path in sorted(own, key=lambda path: (path.cost, path.time)):
            if path.time < earliest:
                earliest = path.time
                kept.append(path)
    return kept


class _Mover:
    """Extends a path by one trip or step for every batch, where they fit."""

    def __init__(self, finder: PathFinder, amounts: Sequence[int], shares_trips: bool) -> None:
        self._market, self._order = finder.market, finder.order
        self._amounts, self._shares_trips = tuple(amounts), shares_trips
        self._goods = self._market.goods(self._order)

    def make(self, path: Path, mode: ProcessingMode) -> Path | None:
        self._market.deadline.check()
        machine, offer, operation = mode.machine, mode.offer, mode.operation
        before = path.machines.get(offer.id, _UNUSED)
        run = before.run if before.last_step == operation.number else ()
        continues, free, steps = bool(run) and machine.has_queue, before.free, before.steps
        if not run:
            free = mode.start_of_run(free, path.times, self._amounts)
        lots, times = [], []
        # Less these batches' own earlier lots, so that they have one number at every step.
        batch = len(path.lots) + 1 - (operation.number - 1) * len(self._amounts)
        for amount, material in zip(self._amounts, path.times, strict=True):
            if (steps := steps + mode.steps_for(amount, continues)) > machine.most_steps:
                return None
            if (finish := mode.finish(max(free, material), amount, continues)) is None:
                return None
            terms = amount, 0, batch, operation.number, continues, 0, mode.stretch_of(finish)[0]
            lots.append(DraftLot(self._order.id, offer.id, *terms))
            times.append(finish + operation.wait_ticks)
            batch += 1
            if machine.has_queue:
                free, continues = finish, True
        # Batches that continue an earlier path's run must end in its stretch.
        if run and free > mode.stretch_of(before.free - 1)[1]:
            return None
        if not run and steps - before.steps < machine.least_steps:
            return None
        use = _Use(free, steps, operation.number, run + self._amounts)
        return path._replace(
            lots=(*path.lots, *lots),
            cost=path.cost + mode.run_cost(use.run) - (mode.run_cost(run) if run else 0.0),
            supplier=offer.supplier,
            times=tuple(times),
            machines=path.machines | {offer.id: use},
            suppliers=path.suppliers | {(operation.number, offer.supplier)},
        )

    def bring(self, path: Path, supplier: str) -> list[Path]:
        """A dearer way is kept if it is sooner, since only the later steps show what is in time."""
        if path.supplier in ("", supplier):
            return [path]
        leg = self._market.transfer(self._order, path.supplier, supplier)
        moved = (self._carry(path, leg, way, self._shares_trips) for way in self._ways(leg))
        return list(filter(None, moved))

    def deliver(self, path: Path, due: int) -> Iterator[Path]:
        leg = self._market.delivery(self._order, path.supplier)
        for way in self._ways(leg):
            # An order arrives with its last batch, so nothing is gained by sending part of a load.
            is_one_load = way.tariff.lots_held(self._goods, self._amounts) == len(self._amounts)
            if moved := self._carry(path, leg, way, self._shares_trips or is_one_load, due):
                yield moved._replace(arrival=max(path.arrival, moved.time))

    def _ways(self, leg: Leg) -> list[TransportMode]:
        return leg.taking(max(self._amounts))

    def _carry(
        self, path: Path, leg: Leg, way: TransportMode, fills_loads: bool, due: int = END_OF_TIME
    ) -> Path | None:
        """In loads that suit this way. Each takes the cheapest way that is there by `due`.

        With no date to keep, it must be there as soon as it would on this way.
        """
        known, count = path.yards.get(path.supplier), len(self._amounts)
        yard = known.copy() if known else Yard()
        lots, times, cost, trip = list(path.lots[-count:]), list(path.times), path.cost, path.trips
        cargo = slice(0)
        while (first := cargo.stop) < count:
            soonest = None if fills_loads else leg.journey(way, path.times[first], yard)
            cargo = self._cargo(path, first, way, soonest.start if soonest else END_OF_TIME)
            releases, by = path.times[cargo], due
            if due == END_OF_TIME and len(leg.ways) > 1:
                by = usual.arrival if (usual := leg.journey(way, max(releases), yard)) else due
            if (shipment := leg.send(yard, self._amounts[cargo], releases, by)) is None:
                return None
            for batch in range(first, cargo.stop):
                lots[batch] = lots[batch]._replace(trip=trip, carrier=shipment.way.carrier)
                times[batch] = shipment.journey.arrival
            cost, trip = cost + shipment.cost, trip + 1
        return path._replace(
            lots=(*path.lots[:-count], *lots),
            cost=cost,
            times=tuple(times),
            trips=trip,
            yards=path.yards | {path.supplier: yard},
        )

    def _cargo(self, path: Path, first: int, way: TransportMode, departure: int) -> slice:
        """The batches from `first` on that are ready by a departure, and that fit."""
        end = first + 1
        while end < len(self._amounts) and path.times[end] <= departure:
            end += 1
        return slice(first, first + way.tariff.lots_held(self._goods, self._amounts[first:end]))
