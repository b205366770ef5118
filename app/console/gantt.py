"""Lays out a Gantt chart of machines and trucks. Positions are per cent of its width."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta, tzinfo
from itertools import takewhile
from typing import NamedTuple, cast

from app.console.rendering import figure
from millpool.domain.calendars import free_periods, without
from millpool.domain.plan import Delivery, Lot, TransferTrip, Trip
from millpool.domain.records import Offer, Supplier
from millpool.domain.summaries import grouped
from millpool.domain.units import END_OF_TIME, TICKS_PER_HOUR, in_zone, to_ticks

COLOURS = 12
_MOST_TICKS = 9
_TICK_HOURS = (1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 672, 2_184, 8_736)
_THINNEST = 0.05
# Due dates beyond the chart are marked in its right margin, which starts here.
_FAR, _MOST_FAR_MARKS = 97.2, 4


class Bar(NamedTuple):
    x: float
    width: float
    style: str
    label: str
    title: str


class Lane(NamedTuple):
    label: str
    closed: str  # An SVG path.
    bars: list[Bar]
    dues: list[Bar]


class Chart(NamedTuple):
    ticks: list[tuple[float, str]]
    groups: dict[str, list[Lane]]


class Context(NamedTuple):
    """What is known about the work. A party knows less than the operator."""

    offers: Mapping[str, Offer]
    suppliers: Mapping[str, Supplier]
    order_names: Mapping[str, str]
    dues: Mapping[str, datetime]
    zone: tzinfo


def chart_of(
    start: datetime, lots: Sequence[Lot], trips: Sequence[Trip], context: Context
) -> Chart:
    layout = _Layout(start, lots, trips, context)
    sent = grouped(trips, lambda trip: trip.supplier)
    groups = {}
    for name, own in grouped(lots, lambda lot: lot.supplier).items():
        machines = grouped(own, lambda lot: lot.offer)
        trucks = grouped(sent.get(name, []), lambda trip: f"Truck {trip.truck}")
        groups[name] = [layout.machine(context.offers.get(o), run) for o, run in machines.items()]
        groups[name] += [layout.truck(truck, trucks[truck]) for truck in sorted(trucks)]
    return Chart(list(layout.ticks()), groups)


class _Layout:
    def __init__(
        self, start: datetime, lots: Sequence[Lot], trips: Sequence[Trip], context: Context
    ) -> None:
        self.start, self.first, self.context = start, to_ticks(start), context
        self.colours = {name: n % COLOURS for n, name in enumerate(context.order_names)}
        ends = [to_ticks(lot.finish) for lot in lots] + [trip.back_ticks for trip in trips]
        busy = max([self.first + TICKS_PER_HOUR, *ends]) - self.first
        # Due dates far beyond the work would squeeze it into a corner, so they do not widen it.
        dues = (to_ticks(context.dues.get(lot.order, start)) - self.first for lot in lots)
        self.span = int(1.04 * max([busy, *(due for due in dues if due < 1.5 * busy)]))

    def x(self, ticks: int) -> float:
        return round(100 * (ticks - self.first) / self.span, 3)

    def bar(self, start: int, end: int, style: str, label: str, title: str) -> Bar:
        width = round(max(0.15, self.x(end) - self.x(start)), 3)
        return Bar(self.x(start), width, style, label, title)

    def clock(self, moment: datetime) -> str:
        return f"{in_zone(moment, self.context.zone):%d %b %H:%M}"

    def ticks(self) -> Iterator[tuple[float, str]]:
        hours = self.span / TICKS_PER_HOUR
        fitting = (step for step in _TICK_HOURS if hours / step <= _MOST_TICKS)
        step = next(fitting, 24 * int(hours / 24 / _MOST_TICKS + 1))
        midnight = in_zone(self.start, self.context.zone).replace(hour=0, minute=0, second=0)
        left = (END_OF_TIME - to_ticks(midnight)) / TICKS_PER_HOUR - 24
        for offset in range(0, int(min(hours + 25, left)), step):
            moment = midnight + timedelta(hours=offset)
            if 0 <= (x := self.x(to_ticks(moment))) < 94:
                pattern = "%H:%M" if moment.hour else "%d %b" if step < 2_000 else "%b %Y"
                yield x, moment.strftime(pattern)

    def machine(self, offer: Offer | None, lots: Sequence[Lot]) -> Lane:
        label = lots[0].offer if offer is None else f"{offer.reference or offer.id}"
        lane = Lane(label, "" if offer is None else self._closed(offer), [], [])
        for lot in lots:
            name, style = self.context.order_names[lot.order], f"c{self.colours[lot.order]}"
            title = name + f", step {lot.step}" * (lot.step > 1 or lot.transfer is not None)
            title += f": {lot.pieces:,} pieces, " if lot.pieces else ": "
            title += f"{figure(lot.machine_hours)} h, {self.clock(lot.start)} to "
            title += f"{self.clock(lot.finish)}, on {lot.transfer or lot.delivery}"
            if due := self.context.dues.get(lot.order):
                title += f"; due {self.clock(due)}"
                x, note = self.x(to_ticks(due)), f"{name} is due {self.clock(due)}"
                far = sum(mark.x >= _FAR for mark in lane.dues)
                if x < _FAR or far < _MOST_FAR_MARKS:
                    lane.dues.append(
                        Bar(min(x, _FAR + 0.7 * far), 0, style, "far" * (x >= _FAR), note)
                    )
            lane.bars.append(
                self.bar(to_ticks(lot.start), to_ticks(lot.finish), style, name, title)
            )
        return lane

    def _closed(self, offer: Offer) -> str:
        supplier, last = self.context.suppliers.get(offer.supplier), self.first + self.span
        free = free_periods(
            self.first, offer.windows, offer.shifts, supplier.time_zone if supplier else None
        )
        shut = without([(self.first, last)], takewhile(lambda period: period[0] < last, free))
        spans = ((self.x(start), self.x(end)) for start, end in shut)
        return "".join(f"M{a} 0H{b}V1H{a}z" for a, b in spans if b - a >= _THINNEST)

    def truck(self, label: str, trips: Sequence[Trip]) -> Lane:
        lane = Lane(label, "", [], [])
        for trip in trips:
            title = f"{trip.id} to {receiver_of(trip)}: load {figure(trip.load)}, leaves "
            title += f"{self.clock(trip.departure)}, arrives {self.clock(trip.arrival)}"
            departure, arrival = to_ticks(trip.departure), to_ticks(trip.arrival)
            lane.bars.append(
                self.bar(arrival, trip.back_ticks, "back", "", f"{trip.id} drives back")
            )
            style = "transfer" if isinstance(trip, TransferTrip) else "out"
            lane.bars.append(self.bar(departure, arrival, style, "", title))
        return lane


def receiver_of(trip: Trip) -> str:
    return trip.to if isinstance(trip, TransferTrip) else cast(Delivery, trip).customer
