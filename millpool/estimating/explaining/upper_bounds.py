"""How much of each step can be done at most. No plan does more, so a low bound is a proof."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from heapq import heappush, heappushpop
from itertools import pairwise
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.rules.transport import Leg
from millpool.domain.units import END_OF_TIME, divide_up
from millpool.estimating.explaining.time_windows import SmallestBatch, TimeWindows

_MOST_ROUNDS_COUNTED = 200


class Limits(NamedTuple):
    """The limits that a bound takes into account, beside the offers' hours."""

    due: int = END_OF_TIME
    loads: bool = False  # What a trip takes, and how many a shop's trucks can make.
    splitting: bool = False
    in_turn: bool = True  # A step waits for the one before it.


class Lack(NamedTuple):
    """A step of which at most `amount` can be done, and that is too little."""

    operation: Operation
    amount: int


class _Stay(NamedTuple):
    source: Source
    earliest_start: int
    latest_finish: int


class UpperBounds:
    """Bounds the amount of each step of one order that any plan can do."""

    def __init__(self, supply: Supply, order: Order) -> None:
        self.supply, self.market, self.order = supply, supply.market, order
        self.operations = self.market.operations(order)
        self._goods = self.market.goods(order)
        self.whole_amount = self._goods.whole_amount
        self.in_lots = self.market.rules.split_deliveries
        self._stages = supply.stages(order) if len(self.operations) > 1 else None
        self._windows: dict[SmallestBatch, TimeWindows] = {}

    def lack(self, limits: Limits) -> Lack | None:
        """The step that falls shortest. Of several alike, it is the one that takes longest."""
        if limits.due <= self.market.ready(self.order):
            return Lack(self.operations[0], 0)
        totals = zip(self.operations, self._stays(limits), strict=True)
        lacks = [Lack(op, self._total(op, stays, limits)) for op, stays in totals]
        if (least := min(lack.amount for lack in lacks)) >= self.whole_amount:
            return None
        if self._stages is None or not limits.in_turn:
            return next(lack for lack in lacks if lack.amount == least)
        windows = self.windows_for(limits)
        # Goods that reach no shop of a step could not leave the step before it.
        if limits.loads and {} in (starts := windows.earliest_starts[1:]):
            stuck = starts.index({})
            if windows.earliest_releases[stuck]:
                return Lack(self.operations[stuck], 0)
        times = [self.market.ready(self.order)]
        times += [min(own.values(), default=2 * END_OF_TIME) for own in windows.earliest_releases]
        times[-1] = windows.earliest_arrival() or 2 * END_OF_TIME
        durations = [finish - start for start, finish in pairwise(times)]
        tied = (lack for lack in lacks if lack.amount == least)
        return max(tied, key=lambda lack: durations[lack.operation.number - 1])

    def windows_for(self, limits: Limits) -> TimeWindows:
        has_pieces, amount = self.order.quantity is not None, 0
        if limits.splitting and not self.in_lots:
            is_undivided = self.supply.most_parts(self.order) == 1
            least = self.supply.least_part(self.order) - (not has_pieces)
            amount = self.whole_amount if is_undivided else least
        amount = max(amount, int(has_pieces))
        batch = SmallestBatch(amount, amount == self.whole_amount, limits.loads)
        if batch not in self._windows:
            stages = self._stages or self.supply.stages(self.order)
            self._windows[batch] = TimeWindows(self.supply, self.operations, stages, batch)
        return self._windows[batch]

    def _stays(self, limits: Limits) -> Iterator[Iterable[_Stay]]:
        """For each step, where it can be done and in what time."""
        ready = self.market.ready(self.order)
        if self._stages is None:
            (only,) = self.operations
            yield (
                _Stay(source, ready, leaves - only.wait_ticks)
                for source in self.supply.sources(only)
                for leg in [self.market.delivery(self.order, source.supplier.id)]
                for leaves in [max(leg.last_departure(way, limits.due) for way in leg.ways)]
            )
        elif not limits.in_turn:
            yield from ([_Stay(s, ready, END_OF_TIME) for s in own] for own in self._stages)
        else:
            windows = self.windows_for(limits)
            ends = windows.earliest_starts, windows.latest_finishes(limits.due)
            for sources, starts, finishes in zip(self._stages, *ends, strict=True):
                yield [
                    _Stay(source, starts[name], finishes[name])
                    for source in sources
                    if (name := source.supplier.id) in starts and name in finishes
                ]

    def _total(self, operation: Operation, stays: Iterable[_Stay], limits: Limits) -> int:
        """The bound over all suppliers, counted no further than the order needs."""
        most_parts = self.supply.most_parts(self.order) if limits.splitting else None
        least_part = self.supply.least_part(self.order) if limits.splitting else 0
        largest: list[int] = []
        total = 0
        for stay in stays:
            part = self._part(operation, stay, limits)
            if part < least_part:
                continue
            total += part
            if len(largest) == most_parts:
                total -= heappushpop(largest, part)
            else:
                heappush(largest, part)
            if total >= self.whole_amount:
                break
        return min(total, self.whole_amount)

    def _part(self, operation: Operation, stay: _Stay, limits: Limits) -> int:
        """The bound at one supplier."""
        (supplier, modes), start, finish = stay
        if limits.splitting:
            # Trips may force it into several lots, and each of those is rounded up.
            padding = self._most_loads(supplier.id) - 1 if self.in_lots else 0
            modes = [
                p
                for p in modes
                if p.steps_for(self.whole_amount) + padding >= p.machine.least_steps
            ]
        if not (operation.is_last and limits.loads):
            return self._made(modes, start, finish, limits)

        def made_to_leave(departure: int) -> int:
            return self._made(modes, start, min(finish, departure - operation.wait_ticks), limits)

        return self._delivered(self.market.delivery(self.order, supplier.id), made_to_leave, limits)

    def _delivered(self, leg: Leg, made_to_leave: Callable[[int], int], limits: Limits) -> int:
        """The most that a supplier's trips bring, of what it can have made by their departures."""
        # With no pieces, a plan may cut finer than our amounts.
        is_fine = self.order.quantity is None
        ways = [
            (way, way.tariff.full_load(self._goods, round_up=is_fine), leaves)
            for way in leg.taking(1, round_up=is_fine)
            if (leaves := leg.last_departure(way, limits.due))
        ]
        if not self.in_lots:
            return max((min(load, made_to_leave(leaves)) for _, load, leaves in ways), default=0)
        # Carriers take all that is ready for the last of them.
        last_pickup = max((leaves for way, _, leaves in ways if way.carrier), default=0)
        made = made_to_leave(max((leaves for _, _, leaves in ways), default=0))
        for way, load, leaves in (own for own in ways if not own[0].carrier):
            # In its last n round trips a fleet carries n loads a truck; the rest left before.
            for rounds in range(1, _MOST_ROUNDS_COUNTED):
                carried = rounds * way.fleet.trucks * load
                if carried >= min(made, self.whole_amount):
                    break
                before = max(last_pickup, leaves - rounds * way.round_trip_ticks)
                made = min(made, carried + made_to_leave(before))
        return made

    def _most_loads(self, supplier: str) -> int:
        """How many batches the smallest trip on its way would cut the order into."""
        return self._loads_from([supplier]) if self._stages is None else self._most_loads_in_chain

    @cached_property
    def _most_loads_in_chain(self) -> int:
        return self._loads_from(s.supplier.id for stage in self._stages or () for s in stage)

    def _loads_from(self, suppliers: Iterable[str]) -> int:
        tariffs = (tariff for supplier in suppliers for tariff in self.market.tariffs(supplier))
        loads = filter(None, (tariff.full_load(self._goods) for tariff in tariffs))
        return divide_up(self.whole_amount, min(loads, default=self.whole_amount))

    def _made(self, modes: list[ProcessingMode], start: int, finish: int, limits: Limits) -> int:
        amounts = [0]
        for mode in modes:
            self.market.deadline.check()
            least = mode.machine.least_steps if limits.splitting else 0
            if not least or mode.machine.steps_by(finish, start) >= least:
                amounts.append(mode.most_between(start, finish))
        return max(amounts) if limits.splitting and not self.in_lots else sum(amounts)
