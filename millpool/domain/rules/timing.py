"""Times a draft: each lot and trip as early as its turn and its modes allow."""

from collections import defaultdict, deque
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise, repeat, takewhile
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.rules.drafts import Draft, DraftLot
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine, ProcessingMode
from millpool.domain.rules.transport import Journey, TransportMode, Yard
from millpool.domain.units import to_ticks


@dataclass(eq=False)
class TimedLot:
    """A draft's lot, with its mode, its times and where its goods go next."""

    draft: DraftLot
    mode: ProcessingMode
    material: int | None
    following: "TimedLot | None" = None
    trip: "TimedTrip | None" = None
    start: int = 0
    finish: int = 0

    @property
    def supplier(self) -> str:
        return self.mode.offer.supplier

    @property
    def released(self) -> int:
        return self.finish + self.mode.operation.wait_ticks

    @property
    def queue(self) -> object:
        """What it waits in. At a service, a lot is alone."""
        return self.draft.offer if self.mode.machine.has_queue else self


@dataclass(eq=False)
class TimedTrip:
    """A draft's trip, with its mode, its cargo and its journey."""

    supplier: str
    receiver: str
    mode: TransportMode
    cargo: list[TimedLot] = field(default_factory=list)
    journey: Journey = field(init=False)

    @property
    def queue(self) -> object:
        """What it waits in. With a carrier, a trip is alone."""
        return self if self.mode.network else self.supplier

    @property
    def ready(self) -> int:
        """When its cargo may leave."""
        ready = max(lot.released for lot in self.cargo) + self.cargo[0].draft.trip_delay
        orders = (lot.mode.operation.order for lot in self.cargo if lot.following is None)
        earliest = max((order.earliest for order in orders if order.earliest), default=None)
        return max(ready, self.mode.held_until(to_ticks(earliest))) if earliest else ready


class TimedDraft(NamedTuple):
    """A draft's lots, as it lists them, and its trips by supplier and number."""

    lots: list[TimedLot]
    trips: list[TimedTrip]


def time_draft(market: Market, draft: Draft) -> TimedDraft:
    """Raises `ValueError` for a draft that cannot be carried out."""
    lots = _linked_lots(market, draft)
    timed = TimedDraft(lots, _loaded_trips(market, lots))
    not_before = {lot: lot.draft.not_before for lot in lots}
    # Each pass that fails holds a run back by at least one booked time.
    while held_back := _Pass(timed, not_before).run():
        not_before |= held_back
    return timed


def _linked_lots(market: Market, draft: Draft) -> list[TimedLot]:
    machine = cache(lambda offer: Machine(market, market.offers[offer]))
    lots = []
    for lot in draft:
        order = market.orders[lot.order]
        mode = ProcessingMode(market, market.operations(order)[lot.step - 1], machine(lot.offer))
        lots.append(TimedLot(lot, mode, market.ready(order) if lot.step == 1 else None))
    chained = (lot for lot in lots if not lot.mode.operation.is_only)
    for batch in grouped(chained, lambda lot: (lot.draft.order, lot.draft.batch)).values():
        for earlier, following in pairwise(sorted(batch, key=lambda lot: lot.draft.step)):
            earlier.following = following
    return lots


def _loaded_trips(market: Market, lots: list[TimedLot]) -> list[TimedTrip]:
    trips = dict[tuple[str, int], TimedTrip]()
    for lot in lots:
        supplier, following = lot.supplier, lot.following
        if following and following.supplier == supplier:
            continue
        if (key := (supplier, lot.draft.trip)) not in trips:
            receiver = following.supplier if following else lot.mode.operation.order.customer
            route_of = market.transfer_route if following else market.route
            if (route := route_of(supplier, receiver, lot.draft.carrier)) is None:
                raise ValueError(f"the draft has no route from {supplier} to {receiver}")
            trips[key] = TimedTrip(supplier, receiver, route)
        lot.trip = trips[key]
        lot.trip.cargo.append(lot)
    position = {supplier: index for index, supplier in enumerate(market.suppliers)}
    return [trips[key] for key in sorted(trips, key=lambda key: (position[key[0]], key[1]))]


class _Pass:
    """Works through every machine's queue and every supplier's trips once."""

    def __init__(self, timed: TimedDraft, not_before: dict[TimedLot, int]) -> None:
        lots, trips = timed
        for lot in lots:
            if lot.following is not None:
                lot.following.material = None
        self._queues = {k: deque(v) for k, v in grouped(lots, lambda x: x.queue).items()}
        self._trips = {k: deque(v) for k, v in grouped(trips, lambda x: x.queue).items()}
        self._unfinished = {trip: len(trip.cargo) for trip in trips}
        self._yards = defaultdict[str, Yard](Yard)
        self._free = defaultdict[object, int](int)  # By queue.
        self._first_of_run: dict[str, TimedLot] = {}
        self._not_before, self._held_back = not_before, dict[TimedLot, int]()
        self._woken = list(self._queues)

    def run(self) -> dict[TimedLot, int]:
        """Gives the runs that a wait for material took into booked time, with a later start."""
        while self._woken:
            self._run_machine(self._queues[self._woken.pop()])
        if any(self._queues.values()) or any(self._trips.values()):
            raise ValueError("the draft has lots that wait for each other")
        return self._held_back

    def _run_machine(self, queue: deque[TimedLot]) -> None:
        while queue and (material := queue[0].material) is not None:
            lot = queue.popleft()
            own, mode = lot.draft, lot.mode
            since = max(self._free[lot.queue], material)
            if mode.gaps and not own.continues:
                # The later lots' material may depend on this one, so only their hours count here.
                run = (lot, *takewhile(lambda other: other.draft.continues, queue))
                since = max(since, self._not_before[lot])
                since = mode.start_of_run(since, repeat(0), (x.draft.amount for x in run))
            if (span := mode.span(since, own.amount, own.continues)) is None:
                raise ValueError(f"the draft runs past the free time of offer {own.offer}")
            lot.start, lot.finish = span
            self._free[lot.queue] = lot.finish
            if mode.gaps:
                self._keep_to_stretch(lot)
            if lot.trip is None:
                self._hand_on(lot, lot.released)
            else:
                self._unfinished[lot.trip] -= 1
                self._send(self._trips[lot.trip.queue])

    def _keep_to_stretch(self, lot: TimedLot) -> None:
        if not (lot.draft.continues and lot.draft.offer in self._first_of_run):
            self._first_of_run[lot.draft.offer] = lot
        first = self._first_of_run[lot.draft.offer]
        if lot.finish > lot.mode.stretch_of(first.start)[1]:
            self._held_back[first] = lot.mode.stretch_of(lot.finish)[0]

    def _send(self, trips: deque[TimedTrip]) -> None:
        while trips and not self._unfinished[trips[0]]:
            trip = trips.popleft()
            if (journey := self._yards[trip.supplier].dispatch(trip.mode, trip.ready)) is None:
                raise ValueError(f"no dock is open for the draft's trip from {trip.supplier}")
            trip.journey = journey
            for lot in trip.cargo:
                self._hand_on(lot, journey.arrival)

    def _hand_on(self, lot: TimedLot, moment: int) -> None:
        if lot.following is not None:
            lot.following.material = moment
            self._woken.append(lot.following.queue)
