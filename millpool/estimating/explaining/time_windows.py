"""For each step and supplier: no goods are there sooner, and none that finish later are in time.

Both ends follow the smallest batch along its fastest way through an empty market.
"""

from collections.abc import Sequence
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.rules.docks import FURTHEST_LOOK_BACK
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.rules.transport import Leg, TransportMode
from millpool.domain.units import END_OF_TIME

# With more pairs of shops than this between two steps, drives are taken to be instant.
_MOST_ROADS_TIMED = 900
_NEVER = 2 * END_OF_TIME

Times = dict[str, int]  # By supplier. One that the batch cannot pass has none.


class SmallestBatch(NamedTuple):
    """The least of an order that the limits let travel together."""

    amount: int  # 0: as small as one likes.
    is_whole_order: bool
    must_fit_trips: bool


class TimeWindows:
    """The earliest and the latest times of each step at each supplier."""

    def __init__(
        self,
        supply: Supply,
        operations: Sequence[Operation],
        stages: Sequence[Sequence[Source]],
        batch: SmallestBatch,
    ) -> None:
        self._market, self._batch = supply.market, batch
        self._order, self._steps = operations[0].order, list(zip(operations, stages, strict=True))
        self._least_load = max(1, batch.amount) if batch.must_fit_trips else 0
        self._is_fine = self._order.pieces is None  # A plan may then cut finer than its parts.
        self.earliest_starts: list[Times] = []
        self.earliest_releases: list[Times] = []
        starts = dict.fromkeys((s.supplier.id for s in stages[0]), self._market.ready(self._order))
        for operation, sources in self._steps:
            if self.earliest_releases:
                starts = self._arrivals(self.earliest_releases[-1], sources)
            self.earliest_starts.append(starts)
            self.earliest_releases.append(self._releases(operation, sources, starts))

    def _releases(self, operation: Operation, sources: Sequence[Source], starts: Times) -> Times:
        releases, amount = {}, self._batch.amount
        for supplier, modes in sources:
            self._market.deadline.check()
            if (start := starts.get(supplier.id)) is None:
                continue
            finishes = (mode.least_finish(start, amount) for mode in modes)
            if finish := min(filter(None, finishes), default=None):
                releases[supplier.id] = finish + operation.wait_ticks
        return releases

    def _can_send(self, supplier: str) -> bool:
        goods, least = self._market.goods(self._order), self._least_load
        loads = (
            own.full_load(goods, round_up=self._is_fine) for own in self._market.tariffs(supplier)
        )
        return any(load >= least for load in loads)

    def transfers(self, sender: str, receiver: str) -> list[TransportMode]:
        """The ways that the batch can take."""
        leg = self._market.transfer(self._order, sender, receiver)
        return leg.taking(self._least_load, round_up=self._is_fine)

    def deliveries(self, leg: Leg) -> list[TransportMode]:
        """The same. Where it fits none they all count, so that the last step gets the blame."""
        return leg.taking(self._least_load, round_up=self._is_fine) or leg.ways

    def _arrivals(self, releases: Times, receivers: Sequence[Source]) -> Times:
        senders = sorted((at, name) for name, at in releases.items() if self._can_send(name))
        is_timed, arrivals = len(senders) * len(receivers) <= _MOST_ROADS_TIMED, {}
        for name in (source.supplier.id for source in receivers):
            self._market.deadline.check()
            soonest = releases.get(name, _NEVER)
            for released, sender in senders:
                if released >= soonest:
                    break
                soonest = min(
                    soonest, self._arrival(sender, name, released) if is_timed else released
                )
            if soonest < _NEVER:
                arrivals[name] = soonest
        return arrivals

    def _arrival(self, sender: str, receiver: str, released: int) -> int:
        journeys = (way.unhindered(released) for way in self.transfers(sender, receiver))
        return min((journey.arrival for journey in journeys if journey), default=_NEVER)

    def earliest_arrival(self) -> int | None:
        """At the customer."""
        journeys = (
            leg.journey(way, released)
            for name, released in self.earliest_releases[-1].items()
            for leg in [self._market.delivery(self._order, name)]
            for way in self.deliveries(leg)
        )
        return min((journey.arrival for journey in journeys if journey), default=None)

    def latest_finishes(self, due: int) -> list[Times]:
        found: list[Times] = []
        starts: Times = {}
        for operation, sources in reversed(self._steps):
            finishes = {}
            for name in (source.supplier.id for source in sources):
                self._market.deadline.check()
                if operation.is_last:
                    leg = self._market.delivery(self._order, name)
                    leaves = max(leg.last_departure(way, due) for way in self.deliveries(leg))
                elif (onward := self._last_hand_over(name, starts, len(sources))) is not None:
                    leaves = onward
                else:
                    continue
                finishes[name] = leaves - operation.wait_ticks
            found.insert(0, finishes)
            starts = {
                source.supplier.id: max(self._last_start(p, finish) for p in source.modes)
                for source in sources
                if (finish := finishes.get(source.supplier.id)) is not None
            }
            starts = dict(sorted(starts.items(), key=lambda own: -own[1]))
        return found

    def _last_hand_over(self, sender: str, starts: Times, senders: int) -> int | None:
        """`starts` has the latest first."""
        if senders * len(starts) > _MOST_ROADS_TIMED and self._can_send(sender):
            return next(iter(starts.values()))
        latest = starts.get(sender, -_NEVER)
        for name, start in starts.items() if self._can_send(sender) else ():
            if start <= latest:
                break
            ways = self.transfers(sender, name)
            latest = max([latest, *(way.last_free_departure(start) for way in ways)])
        return None if latest == -_NEVER else latest

    def _last_start(self, mode: ProcessingMode, finish: int) -> int:
        if finish > self._market.start + FURTHEST_LOOK_BACK:
            return finish
        # The last of several batches may find its machine set up.
        return mode.last_start(finish, self._batch.amount, not self._batch.is_whole_order) or 0
