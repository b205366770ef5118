"""Booked lots and trips: their amounts, their times, and what each waits for."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.periods import Period
from millpool.domain.units import END_OF_TIME, hours_to_ticks, to_micros, to_ticks


class Times(NamedTuple):
    """When a lot runs or a trip drives out, and the time that it holds its machine or truck."""

    start: int
    end: int
    holds: tuple[Period, ...]


def size_of(lot: HeldLot) -> int:
    """Its pieces, or else the micros of its work."""
    return to_micros(lot.work_hours) if lot.pieces is None else max(0, lot.pieces)


def reported_of(lot: HeldLot) -> int:
    """The part of its size that its shop has reported as made."""
    amount = to_micros(lot.done_hours or 0) if lot.pieces is None else lot.done_pieces or 0
    return min(amount, size_of(lot))


def reported_at(lot: HeldLot) -> int:
    return to_ticks(lot.progress_at) if lot.progress_at else 0


def making_ticks(lot: HeldLot) -> int:
    """Its machine time, less the set-up that is billed in it."""
    setup = 0 if lot.continues else lot.setup_hours
    return max(0, hours_to_ticks(lot.machine_hours - setup))


def ticks_to_go(lot: HeldLot) -> int:
    """The machine time that it needs after its last report. Once it has made any, it is set up."""
    if done := reported_of(lot):
        return making_ticks(lot) - making_ticks(lot) * done // size_of(lot)
    return hours_to_ticks(lot.machine_hours) + hours_to_ticks(lot.resetup_hours)


def way_of(trip: HeldTrip) -> tuple[str | None, ...]:
    return trip.supplier, trip.to, trip.customer, trip.carrier


class Bookings:
    """The lots and trips of a problem's booked work, or of a replan, as their records have them."""

    def __init__(self, lots: Iterable[HeldLot], trips: Iterable[HeldTrip]) -> None:
        self.lots = {lot.id: lot for lot in lots}
        self.trips = {trip.id: trip for trip in trips}
        self.times = {name: _lot_times(lot) for name, lot in self.lots.items()}
        self.times |= {name: _trip_times(trip) for name, trip in self.trips.items()}
        self.orders = grouped(self.lots.values(), lambda lot: lot.order)
        self.hours: dict[str, Decimal] = defaultdict(Decimal)  # By offer.
        for lot in self.lots.values():
            self.hours[lot.offer] += lot.machine_hours
        self._stages = grouped(self.lots.values(), _stage_of)
        self.cargo = defaultdict(list, grouped(self.lots.values(), self.ride))  # By trip.
        forwardings = [trip for trip in self.trips.values() if trip.forwards]
        forwardings.sort(key=lambda trip: (trip.departure, trip.arrival, trip.id))
        # By lot: the trips that take its material on from shop to shop.
        self.forwardings = defaultdict(list, grouped(forwardings, lambda trip: trip.forwards))

    def stage(self, lot: HeldLot, steps_on: int = 0) -> list[HeldLot]:
        """Its batch's lots of one step. There are several once part of the work has moved."""
        return self._stages.get(_stage_of(lot, steps_on), [])

    def ride(self, lot: HeldLot) -> str | None:
        return lot.transfer or (None if self.stage(lot, 1) else lot.delivery)

    def orders_of(self, name: str) -> set[str]:
        lot = name if name in self.lots else self.trips[name].forwards
        return {self.lots[lot].order} if lot else {own.order for own in self.cargo[name]}

    def inputs(self, name: str) -> list[str]:
        """The lots and trips that bring a lot its material, or a trip its cargo."""
        fed = name if name in self.lots else self.trips[name].forwards
        if fed is None:
            return [lot.id for lot in self.cargo[name]]
        way = [*(trip.id for trip in self.forwardings[fed]), fed]
        earlier = [lot.transfer or lot.id for lot in self.stage(self.lots[fed], -1)]
        return [*earlier, *way[: way.index(name)][-1:]]

    def goods_at(self, name: str, inputs: Iterable[str], times: Mapping[str, Times]) -> int:
        """When a lot or a trip has what these inputs bring it, if they keep these times."""
        ready = self.lots[name].ready if name in self.lots else None
        return max([to_ticks(ready) if ready else 0, *(self._over(x, times[x]) for x in inputs)])

    def arrival(self, order: str, times: Mapping[str, Times]) -> int:
        last = (lot.delivery for lot in self.orders.get(order, ()) if not self.stage(lot, 1))
        return max((self._over(name, times[name]) for name in last), default=0)

    def _over(self, name: str, times: Times) -> int:
        if name in self.lots:
            return min(END_OF_TIME, times.end + hours_to_ticks(self.lots[name].wait_hours))
        trip = self.trips[name]
        if trip.delivered_at is None:
            return times.end
        # A transfer that comes early brings no booked time forward.
        return max(to_ticks(trip.delivered_at), times.end if trip.to else 0)


def _stage_of(lot: HeldLot, steps_on: int = 0) -> tuple[object, ...]:
    return lot.order, lot.id if lot.batch is None else lot.batch, lot.step + steps_on


def _lot_times(lot: HeldLot) -> Times:
    span = to_ticks(lot.start), to_ticks(lot.finish)
    if lot.turnaround_days:
        return Times(*span, ())
    return Times(*span, (span,) if lot.holds is None else tuple(x.period for x in lot.holds))


def _trip_times(trip: HeldTrip) -> Times:
    departure, arrival = to_ticks(trip.departure), to_ticks(trip.arrival)
    if trip.carrier or trip.truck_back is None:
        return Times(departure, arrival, ())
    return Times(departure, arrival, ((departure, to_ticks(trip.truck_back)),))
