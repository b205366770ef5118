"""What the plan page shows: all of a small plan, or a filtered page of a large one."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple, TypeVar

from app.console.gantt.chart import MACHINES_PER_PAGE, Scene
from app.console.numbered import Numbered, page_number
from app.console.order_history import Move, moves_in
from millpool.domain.grouping import grouped
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.labels import Labels
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Change, Milestone, Plan
from millpool.domain.model.problem import Problem
from millpool.domain.model.schedule import Delivery, Transfer
from millpool.domain.model.values import resource_key
from millpool.domain.occupancy import Machine, Ride, Run, Span
from millpool.domain.rules.summaries import shares_by_step

Item = TypeVar("Item")

ROWS_PER_PAGE = 30


class Focus(NamedTuple):
    """The filters that narrow a plan's page."""

    supplier: str = ""
    customer: str = ""
    resource_type: str = ""
    order: str = ""  # Part of an id, a reference or a part's name.
    pick: str = ""  # An id.

    def admits(self, order: Order) -> bool:
        text = self.order.strip().casefold()
        kinds = (resource_key(step.resource_type) for step in order.work)
        return (
            self.pick in ("", order.id)
            and self.customer in ("", order.customer)
            and resource_key(self.resource_type) in ("", *kinds)
            and any(
                text in (own or "").casefold() for own in (order.id, order.reference, order.part)
            )
        )


class Changed(NamedTuple):
    """What a replan does to one booked order."""

    first: Change
    causes: list[str]
    moves: list[Move]


class PlanView:
    """A plan and its problem, arranged for a page or a report."""

    def __init__(self, problem: Problem, plan: Plan, query: Mapping[str, str] | None) -> None:
        """With no `query`, nothing is left for a later page."""
        self.problem, self.plan, self._query = problem, plan, query
        self.focus = focus = Focus(*((query or {}).get(name, "") for name in Focus._fields))
        self.names = Labels.of_problem(problem)
        self.orders = {order.id: order for order in problem.orders}
        self.suppliers = {supplier.id: supplier for supplier in problem.suppliers}
        kinds = {step.resource_type for order in problem.orders for step in order.work}
        self.resource_types = dict(sorted((resource_key(kind), kind) for kind in kinds))
        self.lots = {lot.id: lot for lot in plan.lots}
        wanted = {order.id for order in problem.orders if focus.admits(order)}
        lots = [x for x in plan.lots if x.order in wanted and focus.supplier in ("", x.supplier)]
        chosen, self._placed = {lot.id for lot in lots}, {lot.order for lot in lots}
        self._trips: list[Delivery | Transfer] = [*plan.transfers, *plan.deliveries]
        trips = [trip for trip in self._trips if not chosen.isdisjoint(trip.lots)]
        ends = [*(lot.finish for lot in lots), *(trip.arrival for trip in trips)]
        begin = min((lot.start for lot in lots), default=problem.start)
        self.extent: Span = begin, max(ends, default=problem.start)
        used = {lot.offer for lot in lots}
        by_shop = grouped((o for o in problem.offers if o.id in used), lambda o: o.supplier)
        offers = [offer for shop in self.suppliers for offer in by_shop.get(shop, ())]
        self.machines = self._page("chart", offers, MACHINES_PER_PAGE)
        self.placed = self._page("split", [o for o in plan.orders if o.order in self._placed])
        self._by_order = grouped(plan.lots, lambda lot: lot.order)
        self.trips = self._page("loads", sorted(trips, key=lambda trip: trip.leaves))
        shown = by_shop if any(focus) else self.suppliers
        self.utilisation = self._page("use", [s for s in plan.suppliers if s.supplier in shown])
        self.unplaced = self._page("unplaced", [u for u in plan.unplaced if u.order in wanted], 6)
        # Picking an order must not hide what the plan does to the others for its sake.
        booked_lots = problem.booked.lots if problem.booked else ()
        self._steps = {x.id: x.step for x in booked_lots} | {x.id: x.step for x in plan.lots}
        changes = grouped(plan.changes, lambda change: change.order)
        first = sorted(changes, key=lambda order: order not in wanted)
        self.changed = self._page("changed", [self._changed(changes[order]) for order in first])
        booked = {lot.order for lot in booked_lots}
        self.new_orders = sum(order.order not in booked for order in plan.orders)
        self.history = _falling_line(plan.solver.history, plan.solver.seconds)

    def scene(self) -> Scene:
        """All the plan's work on the machines of this page, whatever the filter."""
        machines = [Machine.of(o, self.suppliers[o.supplier]) for o in self.machines.items]
        carriers: dict[str | None, Carrier] = {own.id: own for own in self.problem.carriers}
        offers, shops = ({getattr(own, name) for own in machines} for name in ("offer", "supplier"))
        runs = [Run.of(x, self.orders[x.order]) for x in self.plan.lots if x.offer in offers]
        rides = [Ride.of(t, carriers.get(t.carrier)) for t in self._trips if t.supplier in shops]
        outages = grouped(
            self.problem.booked.outages if self.problem.booked else (), lambda o: o.offer
        )
        down = {offer: [(own.start, own.end) for own in spans] for offer, spans in outages.items()}
        return Scene(machines, runs, rides, down, self.focus.pick or None, self._placed)

    def arrival_of(self, order: str) -> datetime | None:
        """None where some of its work has no machine."""
        arrivals = (own.arrival for own in self.plan.orders if own.order == order)
        return None if order in self.plan.stranded else next(arrivals, None)

    def route(self, order: str) -> list[dict[str, Decimal]]:
        """For each step, each supplier's share of it."""
        return shares_by_step(self._by_order[order])

    def back_on_time(self, at_risk: Collection[str]) -> list[str]:
        """Of these orders, those that regain their booked times, and so are no change."""
        listed = {*(change.order for change in self.plan.changes), *self.plan.stranded}
        on_time = (own.order for own in self.plan.orders if not own.days_late)
        return [order for order in on_time if order in at_risk and order not in listed]

    def _changed(self, changes: Sequence[Change]) -> Changed:
        causes = list(dict.fromkeys(change.detail for change in changes))
        steps = self._steps if self.orders[changes[0].order].steps else {}
        moves = moves_in((steps.get(own.id, 0), own.before, own.after) for own in changes)
        return Changed(changes[0], causes, moves)

    def _page(self, name: str, items: Sequence[Item], size: int = ROWS_PER_PAGE) -> Numbered[Item]:
        size = max(1, len(items)) if self._query is None else size
        number = page_number(self._query or {}, name)
        return Numbered.read(name, number, size, lambda rows: (items[rows], len(items)))


def _falling_line(history: Sequence[Milestone], seconds: float) -> str:
    """The best cost over time as an SVG path, among the plans that place as many orders."""
    steps = [step for step in history if step.orders_placed == history[-1].orders_placed]
    totals = [float(step.total) for step in steps]
    if len(set(totals)) < 2:
        return ""
    heights = [2 + 26 * (max(totals) - total) / (max(totals) - min(totals)) for total in totals]
    moves = (
        f"H{100 * s.seconds / max(seconds, 1e-3):.2f}V{y:.2f}"
        for s, y in zip(steps, heights, strict=True)
    )
    return f"M0 {heights[0]:.2f}{''.join(moves)}H100"
