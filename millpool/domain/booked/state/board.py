"""Booked lots and trips, how they depend on each other, and the times that they hold.

A batch's lots of one step are a stage. It has several lots once part of its work has moved. All
the goods for a stage meet at one shop, and are forwarded from there to a lot that is elsewhere.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple

from millpool.domain.booked.state.timelines import NOBODY, Timeline
from millpool.domain.booked.state.working_time import WorkingTime
from millpool.domain.errors import InvalidInputError
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.records import Party
from millpool.domain.periods import Period
from millpool.domain.rules.market import Market
from millpool.domain.rules.transport import Journey, Tariff, TransportMode
from millpool.domain.units import END_OF_TIME, hours_to_ticks, to_ticks
from millpool.domain.wording import Fact

Names = dict[str, None]  # A set that keeps its order.


class Slot(NamedTuple):
    """When a lot runs, and the machine time that it holds."""

    start: int
    finish: int
    holds: tuple[Period, ...]  # Less its pauses for other lots; with its wait within a run.
    resetup: int = 0


def booked_slot(lot: HeldLot) -> Slot:
    span = to_ticks(lot.start), to_ticks(lot.finish)
    if lot.is_service:
        return Slot(*span, ())
    holds = (span,) if lot.holds is None else tuple(window.period for window in lot.holds)
    return Slot(*span, holds, hours_to_ticks(lot.resetup_hours))


def booked_journey(trip: HeldTrip) -> Journey:
    times = trip.departure, trip.arrival, trip.truck_back or trip.arrival
    departure, arrival, back = map(to_ticks, times)
    return Journey(departure, arrival, back, trip.truck)


class Board:
    """Booked work laid out on its machines and trucks.

    `lots` and `trips` keep their booked times; `slots` and `journeys` say where they now are.
    """

    def __init__(self, market: Market, booked: BookedWork) -> None:
        self.market, self.booked = market, booked
        self.time = WorkingTime(market, booked)
        self.lots: dict[str, HeldLot] = {}
        self.trips: dict[str, HeldTrip] = {}
        self.slots: dict[str, Slot] = {}
        self.journeys: dict[str, Journey] = {}
        self.machines: dict[str, Timeline] = defaultdict(Timeline)
        self.trucks: dict[tuple[str, int], Timeline] = defaultdict(Timeline)
        self.hours: dict[str, Decimal] = defaultdict(Decimal)  # By offer.
        self._groups: dict[object, Names] = defaultdict(dict)
        self._undo: list[tuple[Callable[[str, Any], None], str, Any]] = []
        self._trials = self._named = 0
        for lot in booked.lots:
            self.put_lot(lot.id, lot)
        for trip in booked.trips:
            self.put_trip(trip.id, trip)
        for past in booked.past_work:
            self.machines[past.offer].add(NOBODY, [past.period])
        for away in market.problem.booked_trips:
            self.trucks[away.supplier, away.truck].add(NOBODY, [away.period])
        self._known = {*self.lots, *self.trips}

    def put_lot(self, name: str, lot: HeldLot | None) -> None:
        """A lot that is taken away, or to another machine, must have no slot."""
        self._note(self.put_lot, name, old := self.lots.get(name))
        if old is not None:
            self.hours[old.offer] -= old.machine_hours
            for key in _keys_of(old):
                del self._groups[key][name]
        if lot is None:
            del self.lots[name]
            return
        self.lots[name] = lot
        self.hours[lot.offer] += lot.machine_hours
        for key in _keys_of(lot):
            self._groups[key][name] = None

    def put_trip(self, name: str, trip: HeldTrip | None) -> None:
        self._note(self.put_trip, name, old := self.trips.get(name))
        if old is not None and old.forwards:
            del self._groups["forwardings", old.forwards][name]
        if trip is None:
            del self.trips[name]
            return
        self.trips[name] = trip
        if trip.forwards:
            self._groups["forwardings", trip.forwards][name] = None

    def put_slot(self, name: str, slot: Slot | None) -> None:
        self._note(self.put_slot, name, self.slots.pop(name, None))
        machine = self.machines[self.lots[name].offer]
        machine.remove(name)
        if slot is not None:
            self.slots[name] = slot
            machine.add(name, slot.holds)

    def put_journey(self, name: str, journey: Journey | None) -> None:
        self._note(self.put_journey, name, old := self.journeys.pop(name, None))
        supplier = self.trips[name].supplier
        if old is not None:
            self.truck(supplier, old.truck).remove(name)
        if journey is not None:
            self.journeys[name] = journey
            self.truck(supplier, journey.truck).add(name, [(journey.start, journey.back)])

    def truck(self, supplier: str, number: int | None) -> Timeline:
        """A carrier's trip has none, and so is in the way of no other."""
        return Timeline() if number is None else self.trucks[supplier, number]

    def lift(self, name: str) -> None:
        (self.put_slot if name in self.lots else self.put_journey)(name, None)

    def record(self, name: str) -> HeldLot | HeldTrip | None:
        return self.lots.get(name) or self.trips.get(name)

    def place_of(self, name: str) -> Slot | Journey | None:
        return self.slots.get(name) or self.journeys.get(name)

    def new_name(self, letter: str) -> str:
        while True:
            self._named += 1
            if (name := f"{letter}{self._named}") not in self._known:
                return name

    def _note(self, put: Callable[[str, Any], None], name: str, old: object) -> None:
        if self._trials:
            self._undo.append((put, name, old))

    @contextmanager
    def trial(self) -> Iterator["Trial"]:
        """Whatever the block changes is taken back, unless it keeps the trial."""
        trial, named = Trial(self._undo, len(self._undo)), self._named
        self._trials += 1
        try:
            yield trial
        finally:
            trials, self._trials = self._trials - 1, 0
            while not trial.is_kept and len(self._undo) > trial.mark:
                put, name, old = self._undo.pop()
                put(name, old)
            self._trials, self._named = trials, self._named if trial.is_kept else named
            if not trials:
                self._undo.clear()

    def _lots_in(self, *key: object) -> list[HeldLot]:
        return [self.lots[name] for name in sorted(self._groups.get(key, ()))]

    def lots_of(self, order: str) -> list[HeldLot]:
        return sorted(self._lots_in("order", order), key=lambda lot: lot.step)

    def stage(self, lot: HeldLot, offset: int = 0) -> list[HeldLot]:
        return self._lots_in("stage", lot.batch_key, lot.step + offset)

    def ride(self, lot: HeldLot) -> str | None:
        """The trip that takes it from its shop, unless its next step is there."""
        goes_on = lot.transfer or self._groups.get(("stage", lot.batch_key, lot.step + 1))
        return lot.transfer if goes_on else lot.delivery

    def cargo(self, trip: str) -> list[HeldLot]:
        """A forwarding has none: it carries the material of the lot that it `forwards`."""
        return [lot for lot in self._lots_in("trip", trip) if self.ride(lot) == trip]

    def forwardings(self, lot: str) -> list[HeldTrip]:
        trips = [self.trips[name] for name in self._groups.get(("forwardings", lot), ())]
        return sorted(trips, key=lambda trip: (trip.departure, trip.arrival, trip.id))

    def orders_of(self, name: str) -> list[str]:
        """The orders that a lot or a trip serves."""
        if name in self.lots:
            return [self.lots[name].order]
        if forwards := self.trips[name].forwards:
            return [self.lots[forwards].order]
        return list(dict.fromkeys(lot.order for lot in self.cargo(name)))

    def receiver(self, trip: HeldTrip) -> Party:
        market = self.market
        return market.suppliers[trip.to] if trip.to else market.customers[str(trip.customer)]

    def mode_of(self, trip: HeldTrip, since: int) -> TransportMode:
        """A truck keeps its booked drive. Docks and carriers are as they are today."""
        parties = self.market.suppliers[trip.supplier], self.receiver(trip)
        sender, receiver = (self.time.dock(party, since) for party in parties)
        network = self.market.networks[trip.carrier] if trip.carrier else None
        drive, tariff = trip.drive_ticks, Tariff(trip.cost)
        if network is not None:
            sender, tariff = self.time.pickups(network, *parties, since), network.tariff(trip.km)
            # A parcel may have been booked with no distance, before its carrier became a van.
            if trip.km is not None or not network.drives:
                drive = network.drive_ticks(trip.km)
        fleet = self.market.fleet(trip.supplier)
        return TransportMode(fleet, network, sender, receiver, trip.km, drive, tariff)

    def before(self, name: str) -> list[str]:
        """The lots and trips that a lot or a trip waits for."""
        trip = self.trips.get(name)
        if trip is not None and trip.forwards is None:
            return [lot.id for lot in self.cargo(name)]
        lot = self.lots[name if trip is None else str(trip.forwards)]
        chain = [forwarding.id for forwarding in self.forwardings(lot.id)]
        chain = chain if trip is None else chain[: chain.index(name)]
        return [*{x.transfer or x.id: None for x in self.stage(lot, -1)}, *chain[-1:]]

    def after(self, name: str) -> list[str]:
        """The lots and trips that may wait for a lot or a trip."""
        if name in self.lots and (ride := self.ride(self.lots[name])):
            return [ride]
        if name in self.lots:
            fed = self.stage(self.lots[name], 1)
        elif forwards := self.trips[name].forwards:
            chain = [trip.id for trip in self.forwardings(forwards)]
            return [*chain, forwards][chain.index(name) + 1 :][:1]
        else:
            fed = [lot for carried in self.cargo(name) for lot in self.stage(carried, 1)]
        names = (n for lot in fed for n in (lot.id, *(x.id for x in self.forwardings(lot.id))))
        return list(dict.fromkeys(names))

    def done_at(self, name: str) -> int:
        """When a lot has finished and waited, or a trip's goods are there."""
        if name in self.lots:
            wait = hours_to_ticks(self.lots[name].wait_hours)
            return min(END_OF_TIME, self.slots[name].finish + wait)
        arrival, delivered = self.journeys[name].arrival, self.trips[name].delivered_at
        if delivered is None:
            return arrival
        return max(arrival, to_ticks(delivered)) if self.trips[name].to else to_ticks(delivered)

    def ready_at(self, name: str, before: list[str] | None = None) -> int:
        """When a lot has its material, or a trip its cargo."""
        lot = self.lots.get(name)
        ready = to_ticks(lot.ready) if lot and lot.ready else 0
        return max([ready, *map(self.done_at, self.before(name) if before is None else before)])

    def arrival(self, order: str) -> int:
        last = (lot.delivery for lot in self.lots_of(order) if self.ride(lot) == lot.delivery)
        return max(map(self.done_at, last), default=0)

    def in_turn(self, time_of: Callable[[str], int]) -> Iterator[tuple[str, list[str]]]:
        """Every lot and trip with what it waits for: after those, and otherwise by time."""
        waits = {name: self.before(name) for name in (*self.lots, *self.trips)}
        waiting, wakes = {name: len(own) for name, own in waits.items()}, defaultdict(list)
        for name, own in waits.items():
            for other in own:
                wakes[other].append(name)
        heapify(free := [(time_of(name), name) for name, own in waits.items() if not own])
        while free:
            name = heappop(free)[1]
            yield name, waits.pop(name)
            for other in wakes[name]:
                waiting[other] -= 1
                if not waiting[other]:
                    heappush(free, (time_of(other), other))
        if waits:
            raise InvalidInputError(Fact.WAITS_FOR_ITSELF(lot=next(iter(waits))))


class Trial:
    """Changes to a board that are taken back unless they are kept."""

    def __init__(self, undo: list[tuple[Any, str, Any]], mark: int) -> None:
        self._undo, self.mark, self.is_kept = undo, mark, False

    def keep(self) -> None:
        self.is_kept = True

    def touched(self) -> list[str]:
        return list(dict.fromkeys(name for _, name, _ in self._undo[self.mark :]))

    def old_places(self) -> dict[str, Slot | Journey]:
        """Where each lot or trip that it lifted was at first."""
        changes = reversed(self._undo[self.mark :])
        return {name: old for _, name, old in changes if isinstance(old, Slot | Journey)}


def _keys_of(lot: HeldLot) -> tuple[object, ...]:
    ride = lot.transfer or lot.delivery
    return ("order", lot.order), ("stage", lot.batch_key, lot.step), ("trip", ride)
