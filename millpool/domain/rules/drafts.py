"""A draft holds a plan's decisions. Its times follow from them, each as early as it can be."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, takewhile
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.operations import Operation
from millpool.domain.model.records import Offer
from millpool.domain.rules import costing
from millpool.domain.rules.fleet import Fleet, Journey
from millpool.domain.rules.gaps import Gaps
from millpool.domain.rules.market import Market
from millpool.domain.rules.roads import Route
from millpool.domain.units import hours_to_ticks


class DraftLot(NamedTuple):
    """Lots of one offer run in the order listed. A supplier's trips leave in order of number."""

    order: str
    offer: str
    amount: int  # In the order's grains.
    trip: int  # It is passed over where the next step is at the same supplier.
    batch: int | None = None  # Any number that the lots of one batch share within their order.
    step: int = 1
    continues: bool = False
    trip_delay: int = 0  # The ticks that its trip waits, once the cargo is ready.
    not_before: int = 0  # The end of a booked time that its run waits for, if that is decided.


Draft = Sequence[DraftLot]


@dataclass(eq=False)
class TimedLot:
    draft: DraftLot
    operation: Operation
    offer: Offer
    terms: costing.Terms
    share: Fraction
    machine_hours: Decimal
    following: "TimedLot | None" = None
    trip: "TimedTrip | None" = None
    material: int | None = None
    start: int = 0
    finish: int = 0

    @property
    def released(self) -> int:
        return self.finish + self.operation.wait_ticks


@dataclass(eq=False)
class TimedTrip:
    supplier: str
    receiver: str
    route: Route
    cargo: list[TimedLot] = field(default_factory=list)
    finished: int = 0  # How many of its lots are.
    journey: Journey = field(init=False)


class Timetable:
    """Raises `ValueError` for a draft that cannot be carried out."""

    def __init__(self, market: Market, draft: Draft) -> None:
        self._market = market
        self.lots = [self._untimed(lot) for lot in draft]
        self._link_batches()
        self.trips = self._loaded_trips()
        self._not_before = {lot: lot.draft.not_before for lot in self.lots if lot.draft.not_before}
        while not self._time_all():
            self._forget_times()

    def _time_all(self) -> bool:
        """False where a wait for material took a run out of its gap. It is then held back."""
        market = self._market
        self._queues = {k: deque(v) for k, v in grouped(self.lots, lambda x: x.offer.id).items()}
        self._yards = {k: deque(v) for k, v in grouped(self.trips, lambda x: x.supplier).items()}
        self._fleets = {supplier: Fleet(market, supplier) for supplier in self._yards}
        self._running: dict[str, int] = defaultdict(int)
        self._runs: dict[str, tuple[TimedLot, int]] = {}  # The first lot, and its gap's closing.
        self._is_settled = True
        self._woken = list(self._queues)
        while self._woken:
            self._run_machine(self._woken.pop())
        if any(self._queues.values()) or any(self._yards.values()):
            raise ValueError("the draft has lots that wait for each other")
        return self._is_settled

    def _forget_times(self) -> None:
        for lot in self.lots:
            if lot.following is not None:
                lot.following.material = None
        for trip in self.trips:
            trip.finished = 0

    def _untimed(self, lot: DraftLot) -> TimedLot:
        market = self._market
        order, offer = market.orders[lot.order], market.offers[lot.offer]
        operation = market.operations(order)[lot.step - 1]
        terms, share = market.terms(operation, offer), Fraction(lot.amount, market.grains(order))
        hours = terms.machine_hours(share, lot.continues, market.rules.billing_step_hours)
        material = market.ready(order) if lot.step == 1 else None
        return TimedLot(lot, operation, offer, terms, share, hours, material=material)

    def _link_batches(self) -> None:
        chained = (lot for lot in self.lots if not lot.operation.is_only)
        for batch in grouped(chained, lambda lot: (lot.draft.order, lot.draft.batch)).values():
            for lot, following in pairwise(sorted(batch, key=lambda lot: lot.draft.step)):
                lot.following = following

    def _loaded_trips(self) -> list[TimedTrip]:
        market, trips = self._market, dict[tuple[str, int], TimedTrip]()
        for lot in self.lots:
            supplier, following = lot.offer.supplier, lot.following
            if following and following.offer.supplier == supplier:
                continue
            if (key := (supplier, lot.draft.trip)) not in trips:
                receiver = following.offer.supplier if following else lot.operation.order.customer
                route = (market.transfer_route if following else market.route)(supplier, receiver)
                if route is None:
                    raise ValueError(f"the draft has no route from {supplier} to {receiver}")
                trips[key] = TimedTrip(supplier, receiver, route)
            lot.trip = trips[key]
            lot.trip.cargo.append(lot)
        position = {supplier: index for index, supplier in enumerate(market.suppliers)}
        return [trips[key] for key in sorted(trips, key=lambda key: (position[key[0]], key[1]))]

    def _run_machine(self, offer: str) -> None:
        queue, free_time = self._queues[offer], self._market.free_time(self._market.offers[offer])
        while queue and (material := queue[0].material) is not None:
            lot = queue.popleft()
            running = max(self._running[offer], free_time.running_by(material))
            gaps = self._market.gaps(lot.operation, lot.offer)
            if gaps and not lot.draft.continues:
                running = self._start_of_run(lot, max(material, self._not_before.get(lot, 0)), gaps)
            self._running[offer] = running + hours_to_ticks(lot.machine_hours)
            start, finish = free_time.resumes(running), free_time.reaches(self._running[offer])
            if start is None or finish is None:
                raise ValueError(f"the draft runs past the free time of offer {offer}")
            lot.start, lot.finish = start, finish
            if gaps:
                self._keep_to_gap(lot, gaps)
            if lot.trip is None:
                self._hand_on(lot, lot.released)
            else:
                lot.trip.finished += 1
                self._send_trucks(lot.offer.supplier)

    def _start_of_run(self, first: TimedLot, since: int, gaps: Gaps) -> int:
        """The later lots' material may depend on the first lot, so only their hours count here."""
        rest = takewhile(lambda lot: lot.draft.continues, self._queues[first.offer.id])
        ticks = sum(hours_to_ticks(lot.machine_hours) for lot in (first, *rest))
        return gaps.start_of_run(self._running[first.offer.id], [(since, ticks)])

    def _keep_to_gap(self, lot: TimedLot, gaps: Gaps) -> None:
        if not (lot.draft.continues and lot.offer.id in self._runs):
            self._runs[lot.offer.id] = lot, gaps.closing(lot.start)
        first, closes = self._runs[lot.offer.id]
        if lot.finish > closes:
            self._not_before[first], self._is_settled = gaps.opening(lot.finish), False

    def _send_trucks(self, supplier: str) -> None:
        yard = self._yards[supplier]
        while yard and yard[0].finished == len(yard[0].cargo):
            trip = yard.popleft()
            ready = max(lot.released for lot in trip.cargo) + trip.cargo[0].draft.trip_delay
            if (journey := self._fleets[supplier].dispatch(ready, trip.route)) is None:
                raise ValueError(f"the draft has a trip from {supplier} that no dock is open for")
            trip.journey = journey
            for lot in trip.cargo:
                self._hand_on(lot, journey.arrival)

    def _hand_on(self, lot: TimedLot, moment: int) -> None:
        if lot.following is not None:
            lot.following.material = moment
            self._woken.append(lot.following.offer.id)
