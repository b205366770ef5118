"""Lays out machines and trips in rows, and joins the path of the order that is picked."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from app.console.gantt.axis import Axis
from app.console.gantt.bars import THINNEST, Bar, in_lanes, thinned
from app.console.languages import Language
from app.console.rendering import colour_of
from millpool.domain.grouping import grouped
from millpool.domain.model.labels import Labels
from millpool.domain.occupancy import Machine, Ride, Run, Span, hand_overs
from millpool.domain.units import as_instant, in_zone, to_ticks

MACHINES_PER_PAGE = 40
ROW_PIXELS = 28  # As in the style sheet.
_MOST_LANES = 6


class Scene(NamedTuple):
    """The machines, work and outages that a chart is to draw."""

    machines: Sequence[Machine]
    runs: Sequence[Run]
    rides: Sequence[Ride]
    outages: Mapping[str, Sequence[Span]] = {}
    picked: str | None = None
    wanted: Collection[str] | None = None  # The orders that stand out. The others are still drawn.


class Row(NamedTuple):
    """One line of the chart: a heading, a machine, a truck, or a lane of a service or a carrier."""

    label: str
    bars: list[Bar] | None = None  # With none, it is a shop's heading.
    closed: str = ""  # An SVG path.
    is_labelled: bool = True  # Further lanes stand under the label of the first.


class Place(NamedTuple):
    """Where a bar lies, for the links between bars."""

    start: float
    end: float
    y: int


class Chart:
    """A Gantt chart, laid out for its template."""

    def __init__(
        self, scene: Scene, axis: Axis, names: Labels, language: Language, now: datetime | None
    ) -> None:
        self.axis, self.picked, self._scene = axis, scene.picked, scene
        self._names, self._language, self._ = names, language, language.gettext
        self.ticks, self.weekends = list(axis.ticks(language)), list(axis.weekends())
        self.now = axis.x(now) if now and axis.shows(now, now) else None
        self._wanted = {scene.picked} if scene.picked else scene.wanted
        path = [run for run in scene.runs if run.order == scene.picked]
        pairs = list(hand_overs(path, scene.rides))
        self._on_path = {name for pair in pairs for name in pair}
        self.due = axis.x(path[0].due) if path and axis.shows(path[0].due, path[0].due) else None
        self.due_at = path[0].due if path else None
        self.rows, self._places = list[Row](), dict[str, Place]()
        self._lay_out(path)
        self.styles = {bar.style.split()[0] for row in self.rows for bar in row.bars or ()}
        self.links = [
            (self._places[one].end, self._places[one].y, *self._places[two][::2])
            for one, two in dict.fromkeys(pairs)
            if one in self._places and two in self._places
        ]

    def _lay_out(self, path: Sequence[Run]) -> None:
        """The shops of a path stand in the order in which the goods reach them."""
        scene, shows = self._scene, self.axis.shows
        runs = grouped((r for r in scene.runs if shows(r.start, r.finish)), lambda run: run.offer)
        rides = (ride for ride in scene.rides if shows(ride.leaves, ride.back))
        fleets = grouped(rides, lambda ride: ride.supplier)
        steps = {run.offer: run.step for run in sorted(path, key=lambda run: -run.step)}
        machines = sorted(scene.machines, key=lambda machine: steps.get(machine.offer, 0))
        by_shop = grouped(machines, lambda machine: machine.supplier)
        for shop in dict.fromkeys([*by_shop, *fleets]):  # One may only forward the goods.
            self.rows.append(Row(self._names.supplier(shop)))
            for machine in by_shop.get(shop, ()):
                self._add_machine(machine, runs.get(machine.offer, []))
            sent = fleets.get(shop, ())
            trucks = grouped((ride for ride in sent if ride.truck), lambda ride: ride.truck or 0)
            for truck in sorted(trucks):
                self._add_trips(self._("Truck %(number)s") % {"number": truck}, [trucks[truck]])
            for carrier, taken in grouped(sent, lambda ride: ride.carrier).items():
                if carrier is not None:
                    lanes = in_lanes(taken, lambda ride: (ride.leaves, ride.arrival), _MOST_LANES)
                    self._add_trips(self._names.carrier(carrier), lanes)

    def _add_machine(self, machine: Machine, runs: Sequence[Run]) -> None:
        """A service's lots are there at the same time, so they take lanes."""
        is_service = bool(runs) and not any(run.machine_hours for run in runs)
        lanes = in_lanes(
            runs, lambda run: (run.start, run.finish), _MOST_LANES if is_service else 1
        )
        down = [
            self._bar(*span, "down", f"{self._('Down')}, {self._span(*span)}")
            for span in self._scene.outages.get(machine.offer, ())
            if self.axis.shows(*span)
        ]
        closed = machine.closed(*map(to_ticks, self.axis.span))
        spans = ((self.axis.x(as_instant(a)), self.axis.x(as_instant(b))) for a, b in closed)
        path = "".join(f"M{a} 0H{b}V1H{a}z" for a, b in spans if b - a >= THINNEST / 2)
        label = self._names.names.get("offer", {}).get(machine.offer, machine.resource_type)
        for number, lane in enumerate(lanes):
            # The longest first: a lot that pauses around another must not cover it.
            bars = sorted(thinned([self._lot(run) for run in lane]), key=lambda bar: -bar.width)
            if is_service:  # Nor may others cover the wanted ones in a lane that overflows.
                bars.sort(key=lambda bar: "faint" not in bar.style)
            self.rows.append(Row(label, bars + thinned(down), path, is_labelled=not number))

    def _add_trips(self, label: str, lanes: Sequence[Sequence[Ride]]) -> None:
        for number, lane in enumerate(lanes):
            bars = thinned([bar for ride in lane for bar in self._trip(ride)])
            bars.sort(key=lambda bar: "faint" not in bar.style)
            self.rows.append(Row(label, bars, is_labelled=not number))

    def _lot(self, run: Run) -> Bar:
        name, _ = self._names.order(run.order), self._
        parts = [
            name,
            _("step %(number)s, %(type)s") % {"number": run.step, "type": run.resource_type},
        ]
        parts += [_("pieces: %(count)s") % {"count": f"{run.pieces:,}"}] if run.pieces else []
        parts += [
            self._span(run.start, run.finish),
            _("due %(time)s") % {"time": self._time(run.due)},
        ]
        parts += [_("Waits for a machine")] * run.is_stranded
        style = colour_of(self._names, run.order) + " stranded" * run.is_stranded
        style += " faint" * (self._wanted is not None and run.order not in self._wanted)
        bar = self._bar(run.start, run.finish, style, " \u00b7 ".join(parts), name, run.id)
        return bar._replace(order=run.order)

    def _trip(self, ride: Ride) -> Iterator[Bar]:
        to = self._names.name("supplier" if ride.is_transfer else "customer", ride.receiver)
        faint = " faint" * (self.picked is not None and ride.id not in self._on_path)
        title, style = self._("Truck to %(name)s"), "transfer" if ride.is_transfer else "out"
        if ride.carrier is not None:
            title, style = self._("Carrier to %(name)s"), "carried"
        times = self._span(ride.leaves, ride.arrival)
        if is_loaded_early := ride.leaves < ride.sets_off:
            ends = {"start": self._time(ride.leaves), "end": self._time(ride.arrival)}
            times = self._("Loaded by %(start)s, there by %(end)s") % ends
        title = f"{title % {'name': to}} \u00b7 {times}"
        if is_loaded_early and self.axis.shows(ride.leaves, ride.leaves):
            yield self._bar(ride.leaves, ride.leaves, f"loaded{faint}", title)
        if ride.truck and self.axis.shows(ride.arrival, ride.back):
            yield self._bar(ride.arrival, ride.back, f"back{faint}", self._("Truck back"))
        if self.axis.shows(*(span := (ride.sets_off, ride.arrival))):
            yield self._bar(*span, style + faint, title, to, ride.id, is_cut=False)

    def _bar(
        self,
        start: datetime,
        end: datetime,
        style: str,
        title: str,
        label: str = "",
        name: str | None = None,
        *,
        is_cut: bool = True,
    ) -> Bar:
        left, right = min(self.axis.x(start), 100 - THINNEST), self.axis.x(end)
        if name is not None:
            self._places[name] = Place(left, right, ROW_PIXELS * len(self.rows) + ROW_PIXELS // 2)
        bar = Bar(left, round(max(THINNEST, right - left), 2), style, title)
        return bar.labelled(label, is_cut)

    def _time(self, moment: datetime) -> str:
        return self._language.date(in_zone(moment, self.axis.zone), "moment")

    def _span(self, start: datetime, end: datetime) -> str:
        return f"{self._time(start)} \u2013 {self._time(end)}"
