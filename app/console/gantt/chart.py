"""Lays out machines and trucks in rows, and joins the path of the order that is picked."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from app.console.gantt.axis import Axis
from app.console.languages import Language
from app.console.rendering import colour_of
from millpool.domain.grouping import grouped
from millpool.domain.model.labels import Labels
from millpool.domain.occupancy import Machine, Ride, Run, Span, hand_overs
from millpool.domain.units import as_instant, in_zone, to_ticks

MACHINES_PER_PAGE = 40
ROW_PIXELS = 28  # As in the style sheet.
_THINNEST = 0.2
# How many letters fit in one per cent of the width, at a desk and on a phone.
_LETTERS, _LETTERS_ON_A_PHONE = 1.45, 0.33
_FEWEST_LETTERS = 4
_LAST_WORD = re.compile(r"[^\W_]+$")
# Past this many in a row, neighbours that are too thin to tell apart are drawn as one.
_MOST_BARS = 150


class Scene(NamedTuple):
    """The machines, work and outages that a chart is to draw."""

    machines: Sequence[Machine]
    runs: Sequence[Run]
    rides: Sequence[Ride]
    outages: Mapping[str, Sequence[Span]] = {}
    picked: str | None = None
    wanted: Collection[str] | None = None  # The orders that stand out. The others are still drawn.


class Bar(NamedTuple):
    """One stretch of work or travel, as it is drawn."""

    x: float
    width: float
    style: str
    title: str
    label: str = ""
    short_label: str = ""
    order: str = ""


class Row(NamedTuple):
    """One line of the chart: a machine, a truck or a heading."""

    label: str
    bars: list[Bar] | None = None  # With none, it is a shop's heading.
    closed: str = ""  # An SVG path.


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
        pairs = list(hand_overs(path))
        self._on_path = {name for pair in pairs for name in pair}
        self.due = axis.x(path[0].due) if path and axis.shows(path[0].due, path[0].due) else None
        self.due_at = path[0].due if path else None
        self.rows, self._places = list[Row](), dict[str, Place]()
        self._lay_out(path)
        self.links = [
            (self._places[one].end, self._places[one].y, *self._places[two][::2])
            for one, two in dict.fromkeys(pairs)
            if one in self._places and two in self._places
        ]

    def _lay_out(self, path: Sequence[Run]) -> None:
        """The shops of a path stand in the order in which the goods reach them."""
        scene, shows = self._scene, self.axis.shows
        runs = grouped((r for r in scene.runs if shows(r.start, r.finish)), lambda run: run.offer)
        rides = (ride for ride in scene.rides if shows(ride.departure, ride.back))
        fleets = grouped(rides, lambda ride: ride.supplier)
        steps = {run.offer: run.step for run in sorted(path, key=lambda run: -run.step)}
        machines = sorted(scene.machines, key=lambda machine: steps.get(machine.offer, 0))
        for shop, own in grouped(machines, lambda machine: machine.supplier).items():
            self.rows.append(Row(self._names.supplier(shop)))
            for machine in own:
                self.rows.append(self._machine(machine, runs.get(machine.offer, [])))
            trucks = grouped(fleets.get(shop, ()), lambda ride: ride.truck)
            for truck in sorted(trucks):
                bars = [bar for ride in trucks[truck] for bar in self._trip(ride)]
                self.rows.append(
                    Row(self._("Truck %(number)s") % {"number": truck}, _thinned(bars))
                )

    def _machine(self, machine: Machine, runs: Sequence[Run]) -> Row:
        # The longest first: a lot that pauses around another must not cover it.
        bars = _thinned([self._lot(run) for run in runs])
        bars.sort(key=lambda bar: -bar.width)
        down = [
            self._bar(*span, "down", f"{self._('Down')}, {self._span(*span)}")
            for span in self._scene.outages.get(machine.offer, ())
            if self.axis.shows(*span)
        ]
        closed = machine.closed(*map(to_ticks, self.axis.span))
        spans = ((self.axis.x(as_instant(a)), self.axis.x(as_instant(b))) for a, b in closed)
        path = "".join(f"M{a} 0H{b}V1H{a}z" for a, b in spans if b - a >= _THINNEST / 2)
        label = self._names.names.get("offer", {}).get(machine.offer, machine.resource_type)
        return Row(label, bars + _thinned(down), path)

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
        title = self._("Truck to %(name)s") % {"name": to}
        title += f" \u00b7 {self._span(ride.departure, ride.arrival)}"
        if self.axis.shows(ride.arrival, ride.back):
            yield self._bar(ride.arrival, ride.back, f"back{faint}", self._("Truck back"))
        if self.axis.shows(ride.departure, ride.arrival):
            style = ("transfer" if ride.is_transfer else "out") + faint
            yield self._bar(ride.departure, ride.arrival, style, title, to, ride.id, is_cut=False)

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
        left, right = min(self.axis.x(start), 100 - _THINNEST), self.axis.x(end)
        width = round(max(_THINNEST, right - left), 2)
        if name is not None:
            self._places[name] = Place(left, right, ROW_PIXELS * len(self.rows) + ROW_PIXELS // 2)
        labels = (
            _fitted(label, int(width * own - 0.3), is_cut)
            for own in (_LETTERS, _LETTERS_ON_A_PHONE)
        )
        return Bar(left, width, style, title, *labels)

    def _time(self, moment: datetime) -> str:
        return self._language.date(in_zone(moment, self.axis.zone), "moment")

    def _span(self, start: datetime, end: datetime) -> str:
        return f"{self._time(start)} \u2013 {self._time(end)}"


def _fitted(label: str, letters: int, is_cut: bool) -> str:
    """References differ at their ends, so a narrow bar shows the end."""
    letters = letters if label.isascii() else letters // 2
    if len(label) <= letters:
        return label
    if is_cut and (last := _LAST_WORD.search(label)) and 1 < len(last[0]) <= letters:
        return last[0]
    return f"\u2026{label[1 - letters :]}" if is_cut and letters >= _FEWEST_LETTERS else ""


def _thinned(bars: list[Bar]) -> list[Bar]:
    if len(bars) <= _MOST_BARS:
        return bars
    kept, busy = [bar for bar in bars if bar.width > 2 * _THINNEST], list[Bar]()
    for bar in sorted(bar for bar in bars if bar.width <= 2 * _THINNEST):
        if busy and bar.x <= (end := busy[-1].x + busy[-1].width):
            width = round(max(end, bar.x + bar.width) - busy[-1].x, 2)
            busy[-1] = Bar(busy[-1].x, width, "down" if bar.style == "down" else "busy", "")
        else:
            busy.append(bar)
    return busy + kept
